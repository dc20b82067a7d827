/* Exporting from the window. Each function asks where to, and writes what there was when it was
 * called, on a worker thread. */
#pragma once

#include "export/image.h"
#include "export/report.h"
#include "gui/runner.h"

#include <gtk/gtk.h>

void jt_export_frame(GtkWidget *widget, JtSession *session, const JtFrame *frame);
void jt_export_plot(GtkWidget *widget, JtSession *session, const JtPlot *plot,
                    JtImageFormat format);
void jt_export_selected_sheet(GtkWidget *widget, JtSession *session);
void jt_export_result(GtkWidget *widget, JtSession *session, const JtResult *result);

/* The whole document. A study that has not been run to its end is reported as not run. */
void jt_export_report(GtkWidget *widget, JtRunner *runner, const char *title,
                      JtReportFormat format);

/* The formats of a plot. The action is given the plot's key and the format. */
GMenu *jt_export_plot_menu_new(const JtPlot *plot, const char *action);

/* Everything that can be exported just now. */
GMenu *jt_export_menu_new(JtRunner *runner);
