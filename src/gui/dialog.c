#include "gui/dialog.h"

static void leave_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

/* A destroyed window is unrealized at once, but lives on while an event or a job holds it. GTK
 * parts the two windows only at the end of their lives, and leaves a dangling pointer in a closed
 * dialog that outlives its parent. So both ends are tied to the earlier moment. */
void jt_dialog_attach(GtkWindow *dialog, GtkWidget *parent)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
    gtk_window_set_transient_for(dialog, window);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(gtk_window_destroy), dialog,
                            G_CONNECT_SWAPPED);
    g_signal_connect(dialog, "unrealize", G_CALLBACK(leave_parent), NULL);
}
