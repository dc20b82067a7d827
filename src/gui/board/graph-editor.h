/* The model as a graph that can be edited: a node for each variable, and an arrow from each that a
 * table is given to each that it is of.
 *
 * Signals:
 *   table-chosen (const char *name)   the user wants to get to that table */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

GtkWidget *jt_graph_editor_new(JtRunner *runner);
