/* The right pane: the answer of the current analysis, then its pictures and numbers. */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

GtkWidget *jt_result_view_new(JtRunner *runner);

/* Turns to a page, by its English name, in each result that has it. */
void jt_result_view_show_page(GtkWidget *view, const char *page);
