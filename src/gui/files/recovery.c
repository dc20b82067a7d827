#include "gui/files/recovery.h"

#include "gui/files/file-dialog.h"

enum {
    MOST_LISTED = 8
};

typedef struct {
    JtBackup *backup;
    JtWork work;
    GError *error;
} Restoring;

static void free_restoring(Restoring *restoring)
{
    jt_backup_unref(restoring->backup);
    jt_work_clear(&restoring->work);
    g_clear_error(&restoring->error);
    g_free(restoring);
}

static void read_backup(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Restoring *restoring = data;
    g_task_return_boolean(task,
                          jt_backup_read(restoring->backup, &restoring->work, &restoring->error));
}

static void on_read(GObject *source, GAsyncResult *task, gpointer parent)
{
    g_autoptr(JtWindow) window = parent;
    const Restoring *restoring = g_task_get_task_data(G_TASK(task));
    const JtWork *work = &restoring->work;
    if (!gtk_widget_get_visible(GTK_WIDGET(window)))
        return;
    if (!g_task_propagate_boolean(G_TASK(task), NULL)) {
        jt_show_error(GTK_WINDOW(window), _("Could Not Restore"), restoring->error);
        return;
    }
    g_autoptr(JtSession) session = jt_session_new_unsaved(work->document, work->file, work->saved);
    jt_window_show_session(jt_window_make_room(window, work->file), session, restoring->backup);
}

static void restore(JtWindow *window, JtBackup *backup)
{
    Restoring *restoring = g_new(Restoring, 1);
    *restoring = (Restoring){.backup = jt_backup_ref(backup)};
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_read, g_object_ref(window));
    g_task_set_task_data(task, restoring, (GDestroyNotify)free_restoring);
    g_task_run_in_thread(task, read_backup);
}

static void on_response(GtkWindow *dialog, const char *response, GPtrArray *backups)
{
    for (guint i = 0; i < backups->len; i++) {
        if (g_str_equal(response, "restore"))
            restore(JT_WINDOW(gtk_window_get_transient_for(dialog)), backups->pdata[i]);
        else if (g_str_equal(response, "discard"))
            jt_backup_remove(backups->pdata[i]);
    }
    g_ptr_array_set_size(backups, 0);
}

void jt_recovery_offer(JtWindow *window)
{
    g_autoptr(GPtrArray) backups = jt_backup_claim_abandoned();
    if (backups->len == 0)
        return;
    /* The rest wait for the next start, since nothing may be discarded unseen. */
    g_ptr_array_set_size(backups, (int)MIN(backups->len, MOST_LISTED));
    g_autoptr(GString) body = g_string_new(_("Jointly ended before this work was saved:"));
    g_string_append_c(body, '\n');
    for (guint i = 0; i < backups->len; i++) {
        g_autofree char *line = jt_backup_describe(backups->pdata[i]);
        g_string_append_printf(body, "\n%s", line);
    }
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(window), _("Restore Unsaved Work?"), body->str));
    adw_message_dialog_add_responses(dialog, "later", _("_Not Now"), "discard", _("_Discard"),
                                     "restore", _("_Restore"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "restore", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "restore");
    adw_message_dialog_set_close_response(dialog, "later");
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), backups);
    g_object_set_data_full(G_OBJECT(dialog), "backups", g_ptr_array_ref(backups),
                           (GDestroyNotify)g_ptr_array_unref);
    gtk_window_present(GTK_WINDOW(dialog));
}
