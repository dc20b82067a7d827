/* A table in a window of its own: the numbers behind a plot, or one too large for its page. */
#pragma once

#include "gui/grid/model.h"
#include "gui/session.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

void jt_data_dialog_present(GtkWidget *parent, JtSession *session, const JtPlot *plot);

/* Takes the model, which shows the frame. */
void jt_data_dialog_present_table(GtkWidget *parent, JtSession *session, const JtFrame *frame,
                                  JtGridModel *model);
