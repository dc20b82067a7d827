/* Exporting from the window. Each function asks where to, and writes what there was when it was
 * called, on a worker thread. */
#pragma once

#include "export/image.h"
#include "gui/runner.h"

#include <gtk/gtk.h>

void jt_export_frame(GtkWidget *widget, JtSession *session, const JtFrame *frame);
void jt_export_plot(GtkWidget *widget, JtSession *session, const JtPlot *plot,
                    JtImageFormat format);
void jt_export_selected_sheet(GtkWidget *widget, JtSession *session);
void jt_export_result(GtkWidget *widget, JtSession *session, const JtResult *result);

/* Everything that can be exported just now. */
GMenu *jt_export_menu_new(JtRunner *runner);
