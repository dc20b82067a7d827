#include "gui/files/autosave.h"

#include "gui/discard.h"

static const guint DELAY_MILLISECONDS = 1000;

struct _JtAutosave {
    GObject parent;
    JtSession *session;
    JtBackup *backup;
    guint timer;
    gboolean is_writing;
    gboolean is_due;     /* the session has changed since the last write began */
    gboolean is_on_disk; /* or on its way there */
    gboolean has_failed;
    JtDocument *seen;
};

G_DEFINE_FINAL_TYPE(JtAutosave, jt_autosave, G_TYPE_OBJECT)

/* Work without a document removes the backup. */
typedef struct {
    JtBackup *backup;
    JtWork work;
    GWeakRef owner;
    GError *error;
} Order;

/* One thread, so that orders are carried out in turn. */
static GThreadPool *worker;

static void schedule(JtAutosave *self);

static void free_order(Order *order)
{
    g_weak_ref_clear(&order->owner);
    g_clear_error(&order->error);
    g_free(order);
}

static gboolean on_written(gpointer data)
{
    Order *order = data;
    g_autoptr(JtAutosave) self = g_weak_ref_get(&order->owner);
    if (self == NULL)
        return G_SOURCE_REMOVE;
    const gboolean is_news = order->error != NULL && !self->has_failed;
    self->is_writing = FALSE;
    self->has_failed = order->error != NULL;
    schedule(self);
    if (is_news)
        g_signal_emit_by_name(self, "failed", order->error->message);
    return G_SOURCE_REMOVE;
}

static void carry_out(gpointer data, gpointer unused)
{
    Order *order = data;
    g_autoptr(JtBackup) backup = g_steal_pointer(&order->backup);
    if (order->work.document == NULL) {
        jt_backup_remove(backup);
        free_order(order);
        return;
    }
    (void)jt_backup_write(backup, &order->work, &order->error);
    jt_work_clear(&order->work);
    g_idle_add_full(G_PRIORITY_DEFAULT, on_written, order, (GDestroyNotify)free_order);
}

static void give_order(JtAutosave *self, JtWork work)
{
    if (worker == NULL)
        worker = g_thread_pool_new(carry_out, NULL, 1, FALSE, NULL);
    Order *order = g_new(Order, 1);
    *order = (Order){.backup = jt_backup_ref(self->backup), .work = work};
    self->is_on_disk = work.document != NULL;
    g_weak_ref_init(&order->owner, self->is_on_disk ? self : NULL);
    g_thread_pool_push(worker, order, NULL);
}

static gboolean on_timer(gpointer data)
{
    JtAutosave *self = data;
    self->timer = 0;
    self->is_due = FALSE;
    self->is_writing = TRUE;
    JtWork work = {.document = jt_document_ref(jt_session_get_document(self->session))};
    if (g_set_object(&work.file, jt_session_get_file(self->session)))
        work.saved = jt_document_ref(jt_session_get_saved(self->session));
    give_order(self, work);
    return G_SOURCE_REMOVE;
}

/* Further edits do not put the write off, or steady typing would never be kept. */
static void schedule(JtAutosave *self)
{
    if (!jt_session_is_modified(self->session)) {
        g_clear_handle_id(&self->timer, g_source_remove);
        if (self->is_on_disk)
            give_order(self, (JtWork){0});
    } else if (self->is_due && self->timer == 0 && !self->is_writing) {
        self->timer = g_timeout_add(DELAY_MILLISECONDS, on_timer, self);
    }
}

static void on_saved(JtAutosave *self)
{
    self->is_due = TRUE;
    schedule(self);
}

static void on_changed(JtAutosave *self)
{
    if (self->seen == jt_session_get_document(self->session))
        return;
    jt_discard_document(self->seen);
    self->seen = jt_document_ref(jt_session_get_document(self->session));
    on_saved(self);
}

static void jt_autosave_finalize(GObject *object)
{
    JtAutosave *self = JT_AUTOSAVE(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->is_on_disk)
        give_order(self, (JtWork){0});
    jt_backup_unref(self->backup);
    jt_discard_document(self->seen);
    g_object_unref(self->session);
    G_OBJECT_CLASS(jt_autosave_parent_class)->finalize(object);
}

static void jt_autosave_class_init(JtAutosaveClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_autosave_finalize;
    g_signal_new("failed", JT_TYPE_AUTOSAVE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void jt_autosave_init(JtAutosave *self)
{
}

JtAutosave *jt_autosave_new(JtSession *session, JtBackup *backup)
{
    JtAutosave *self = g_object_new(JT_TYPE_AUTOSAVE, NULL);
    self->session = g_object_ref(session);
    self->is_on_disk = backup != NULL;
    self->backup = backup != NULL ? jt_backup_ref(backup) : jt_backup_new();
    g_signal_connect_object(session, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "saved", G_CALLBACK(on_saved), self, G_CONNECT_SWAPPED);
    on_changed(self);
    return self;
}

void jt_autosave_wait_for_all(void)
{
    if (worker != NULL)
        g_thread_pool_free(g_steal_pointer(&worker), FALSE, TRUE);
}
