/* A slider for one cell of a table of probabilities. The rest of its row makes room, and one drag
 * is one undo step. */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

#define JT_TYPE_CELL_SLIDER (jt_cell_slider_get_type())
G_DECLARE_FINAL_TYPE(JtCellSlider, jt_cell_slider, JT, CELL_SLIDER, GtkBox)

GtkWidget *jt_cell_slider_new(JtSession *session);

/* A cell of the session's document. Call it again whenever that changes. */
void jt_cell_slider_show(JtCellSlider *self, guint sheet, gsize index);

/* The part that is visible only while the user sweeps. */
GtkWidget *jt_cell_slider_get_sweep(JtCellSlider *self);
