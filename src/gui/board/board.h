/* The page on which a model of conditionals opens: its graph, and all its tables as cards. */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

#define JT_TYPE_BOARD (jt_board_get_type())
G_DECLARE_FINAL_TYPE(JtBoard, jt_board, JT, BOARD, GtkBox)

/* It follows the session by itself, and rests while another page is shown. */
GtkWidget *jt_board_new(JtRunner *runner);

/* Scrolls to a table's card, and gives it the focus. A table without one opens on its own page. */
void jt_board_reach_table(JtBoard *self, const char *name);
