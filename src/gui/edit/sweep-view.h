/* The values of one cell at which the model is compatible, in words and as a plot. They are
 * computed on a worker thread, and only while the view is visible. */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

#define JT_TYPE_SWEEP_VIEW (jt_sweep_view_get_type())
G_DECLARE_FINAL_TYPE(JtSweepView, jt_sweep_view, JT, SWEEP_VIEW, GtkBox)

GtkWidget *jt_sweep_view_new(JtSession *session);

/* A cell of the session's document. Call it again whenever that changes. */
void jt_sweep_view_show(JtSweepView *self, guint sheet, gsize index);
