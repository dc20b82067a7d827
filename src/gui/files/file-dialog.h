/* Asking for a file. The only place that knows GTK's file chooser, which later versions replace. */
#pragma once

#include "export/csv.h"

#include <gtk/gtk.h>

typedef struct {
    GtkFileChooserAction action;
    const char *title;
    const char *name; /* suggested, when saving */
    GFile *near;      /* a file in the folder to start in; may be NULL */
    const char *type; /* these two make the filter, and may be NULL */
    const char *extension;
    gboolean offers_csv_forms;
} JtFileRequest;

/* Calls `done` with the widget's window, and a task whose result is the file. The task's data is
 * `data`. Nothing is called if the user cancels, or the window closes. */
void jt_file_dialog_ask(GtkWidget *widget, const JtFileRequest *request, GAsyncReadyCallback done,
                        gpointer data, GDestroyNotify free_data);
GFile *jt_file_dialog_finish(GAsyncResult *task);

/* The form of CSV that was chosen last, or else that of the user's locale. */
JtSeparator jt_file_dialog_get_csv_form(void);

/* An error that the user must acknowledge. `window` may be NULL. */
void jt_show_error(GtkWindow *window, const char *heading, const GError *error);
