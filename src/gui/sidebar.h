/* The left pane: the document's variables, tables and analyses. */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

GtkWidget *jt_sidebar_new(JtRunner *runner);
