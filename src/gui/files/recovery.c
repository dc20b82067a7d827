#include "gui/files/recovery.h"

#include "gui/alert.h"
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
    jt_session_mark_recovered(session);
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

static void restore_all(GtkWindow *window, gpointer data)
{
    const GPtrArray *backups = data;
    for (guint i = 0; i < backups->len; i++)
        restore(JT_WINDOW(window), backups->pdata[i]);
}

static void discard_all(GtkWindow *window, gpointer data)
{
    const GPtrArray *backups = data;
    for (guint i = 0; i < backups->len; i++)
        jt_backup_remove(backups->pdata[i]);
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
    JtAlert *alert = jt_alert_new(_("Restore Unsaved Work?"), body->str, g_ptr_array_ref(backups),
                                  (GDestroyNotify)g_ptr_array_unref);
    jt_alert_add_answer(alert, _("_Not Now"), JT_ANSWER_PLAIN, NULL);
    jt_alert_add_answer(alert, _("_Discard"), JT_ANSWER_HARMFUL, discard_all);
    jt_alert_add_answer(alert, _("_Restore"), JT_ANSWER_SUGGESTED, restore_all);
    jt_alert_present(alert, GTK_WIDGET(window));
}
