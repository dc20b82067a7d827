/* What every window that belongs to another has in common. */
#pragma once

#include <gtk/gtk.h>

/* Keeps the dialog above the window of `parent`, which is any widget in it, and destroys it with
 * that window. Call it before the dialog is shown. */
void jt_dialog_attach(GtkWindow *dialog, GtkWidget *parent);
