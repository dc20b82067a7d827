#include "gui/dialog.h"

/* A destroyed window is unrealized at once, but lives on while an event or a job holds it.
 * destroy-with-parent waits for the end of the parent's life, and in GTK 4.8 then leaves a dangling
 * pointer in a dialog that has closed but is still held. Without it, GTK clears the pointer. */
void jt_dialog_attach(GtkWindow *dialog, GtkWidget *parent)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
    gtk_window_set_transient_for(dialog, window);
    gtk_window_set_destroy_with_parent(dialog, FALSE);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(gtk_window_destroy), dialog,
                            G_CONNECT_SWAPPED);
}
