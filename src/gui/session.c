#include "gui/session.h"

#include "analysis/run.h"
#include "base/file.h"
#include "document/write.h"
#include "gui/discard.h"
#include "gui/files/fingerprint.h"
#include "gui/history.h"

/* One state of the document, on its way to a file. */
typedef struct {
    JtDocument *document;
    GFile *file;
    GTask *task; /* of the caller */
    JtSaveMode mode;
    const JtDocument *expected; /* in the file, unless that is NULL; the session keeps it alive */
} Save;

struct _JtSession {
    GObject parent;
    JtState state;
    JtDocument *saved;
    GFile *file;
    GQueue saves; /* the first is being written */
    guint n_saves_ended;
    JtHistory *history;
    gboolean is_recovered;
};

G_DEFINE_FINAL_TYPE(JtSession, jt_session, G_TYPE_OBJECT)

static void jt_session_finalize(GObject *object)
{
    JtSession *self = JT_SESSION(object);
    jt_discard_document(self->state.document);
    jt_discard_document(self->saved);
    g_clear_object(&self->file);
    jt_history_free(self->history);
    G_OBJECT_CLASS(jt_session_parent_class)->finalize(object);
}

static void jt_session_class_init(JtSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_session_finalize;
    g_signal_new("changed", JT_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("saved", JT_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("flush", JT_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void jt_session_init(JtSession *self)
{
    self->history = jt_history_new();
}

static void follow_sheet(JtState *state)
{
    const JtDocument *document = state->document;
    if (document->analyses->len == 0 ||
        jt_analysis_reads_sheet(document, state->analysis, state->selection.position))
        return;
    for (guint i = 0; i < document->analyses->len; i++) {
        if (jt_analysis_reads_sheet(document, i, state->selection.position)) {
            state->analysis = i;
            return;
        }
    }
}

static gboolean is_of_model(const JtDocument *document, guint analysis)
{
    const JtKind *kind = jt_kind_of(jt_document_analysis(document, analysis));
    return kind != NULL && kind->reads_every_table != NULL;
}

static void follow_model(JtState *state)
{
    const JtDocument *document = state->document;
    if (document->analyses->len == 0 || is_of_model(document, state->analysis))
        return;
    for (guint i = 0; i < document->analyses->len; i++) {
        if (is_of_model(document, i)) {
            state->analysis = i;
            return;
        }
    }
}

static gboolean has_board(const JtDocument *document)
{
    for (guint i = 0; i < document->sheets->len; i++) {
        if (jt_document_sheet(document, i)->kind == JT_SHEET_PROBABILITIES)
            return TRUE;
    }
    return document->sheets->len == 0 &&
           (document->variables->len > 0 || document->analyses->len == 0);
}

/* Moves the selection onto something that exists. */
static void place_selection(JtState *state, JtItem item)
{
    const JtDocument *document = state->document;
    const guint n = (item.kind == JT_ITEM_SHEET ? document->sheets : document->analyses)->len;
    if (item.kind == JT_ITEM_MODEL || item.kind == JT_ITEM_VARIABLES)
        state->selection = (JtItem){item.kind, 0};
    else if (n == 0)
        state->selection = (JtItem){has_board(document) ? JT_ITEM_MODEL : JT_ITEM_VARIABLES, 0};
    else
        state->selection = (JtItem){item.kind, MIN(item.position, n - 1)};
    state->analysis = MIN(state->analysis, MAX(document->analyses->len, 1) - 1);
    if (state->selection.kind == JT_ITEM_ANALYSIS)
        state->analysis = state->selection.position;
    else if (state->selection.kind == JT_ITEM_SHEET)
        follow_sheet(state);
    else if (state->selection.kind == JT_ITEM_MODEL)
        follow_model(state);
}

static JtItemKind choose_first_page(const JtDocument *document)
{
    if (document->sheets->len == 0)
        return JT_ITEM_ANALYSIS;
    const gboolean is_model = jt_document_sheet(document, 0)->kind == JT_SHEET_PROBABILITIES &&
                              (document->analyses->len == 0 || is_of_model(document, 0));
    return is_model ? JT_ITEM_MODEL : JT_ITEM_SHEET;
}

JtSession *jt_session_new(const JtDocument *document, GFile *file)
{
    return jt_session_new_unsaved(document, file, document);
}

JtSession *jt_session_new_unsaved(const JtDocument *document, GFile *file, const JtDocument *saved)
{
    JtSession *self = g_object_new(JT_TYPE_SESSION, NULL);
    self->state.document = jt_document_ref(document);
    self->saved = saved != NULL ? jt_document_ref(saved) : NULL;
    g_set_object(&self->file, file);
    place_selection(&self->state, (JtItem){choose_first_page(document), 0});
    return self;
}

void jt_session_mark_recovered(JtSession *self)
{
    self->is_recovered = TRUE;
}

gboolean jt_session_is_recovered(JtSession *self)
{
    return self->is_recovered;
}

const JtDocument *jt_session_get_document(JtSession *self)
{
    return self->state.document;
}

GFile *jt_session_get_file(JtSession *self)
{
    return self->file;
}

const JtDocument *jt_session_get_saved(JtSession *self)
{
    return self->saved;
}

gboolean jt_session_is_modified(JtSession *self)
{
    /* An undo may have led back to what the file holds, but will not hold for much longer. */
    for (const GList *link = self->saves.head; link != NULL; link = link->next) {
        if (((const Save *)link->data)->document != self->state.document)
            return TRUE;
    }
    return self->state.document != self->saved;
}

JtDocument *jt_session_draft(JtSession *self)
{
    return jt_document_copy(self->state.document);
}

/* `state` may be NULL, which changes nothing. */
static void enter_state(JtSession *self, const JtState *state)
{
    if (state == NULL)
        return;
    JtDocument *old = self->state.document;
    self->state = *state;
    jt_document_ref(state->document);
    jt_discard_document(old);
    g_signal_emit_by_name(self, "changed");
}

void jt_session_commit(JtSession *self, const JtDocument *draft, const char *label,
                       const JtItem *select)
{
    JtState after = self->state;
    after.document = (JtDocument *)draft;
    after.is_sketching = FALSE;
    place_selection(&after, select != NULL ? *select : self->state.selection);
    jt_history_add(self->history, &self->state, &after, label);
    enter_state(self, &after);
}

const JtAgenda *jt_session_get_sketch(JtSession *self)
{
    return self->state.is_sketching ? &self->state.sketch : NULL;
}

void jt_session_sketch(JtSession *self, const JtAgenda *agenda, const char *label)
{
    jt_session_flush(self);
    JtState after = self->state;
    after.is_sketching = TRUE;
    after.sketch = *agenda;
    place_selection(&after, (JtItem){JT_ITEM_MODEL, 0});
    jt_history_add(self->history, &self->state, &after, label);
    enter_state(self, &after);
}

/* All those steps are of the present document. The first may have been forgotten. */
static void rewind_sketch(JtSession *self)
{
    while (self->state.is_sketching) {
        const JtState *before = jt_history_undo(self->history);
        if (before != NULL)
            self->state = *before;
        else
            self->state.is_sketching = FALSE;
    }
}

void jt_session_give_up_sketch(JtSession *self)
{
    rewind_sketch(self);
    g_signal_emit_by_name(self, "changed");
}

void jt_session_join_steps(JtSession *self)
{
    jt_history_join(self->history);
}

const char *jt_session_get_undo_label(JtSession *self)
{
    return jt_history_undo_label(self->history);
}

const char *jt_session_get_redo_label(JtSession *self)
{
    return jt_history_redo_label(self->history);
}

void jt_session_undo(JtSession *self)
{
    jt_session_flush(self);
    enter_state(self, jt_history_undo(self->history));
}

void jt_session_redo(JtSession *self)
{
    jt_session_flush(self);
    enter_state(self, jt_history_redo(self->history));
}

void jt_session_flush(JtSession *self)
{
    g_signal_emit_by_name(self, "flush");
}

static gboolean write_file(const Save *save, GError **error)
{
    const char *path = g_file_peek_path(save->file);
    if (path == NULL)
        return JT_REFUSE(error, _("Documents can be saved only to folders on this computer."));
    if (save->expected == NULL || !jt_file_differs(save->file, save->expected))
        return jt_document_save(save->document, path, error);
    g_autofree char *name = jt_file_display_name(save->file);
    g_set_error(
        error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
        _("Another program has changed “%s”. If you replace the file, those changes are lost."),
        name);
    return FALSE;
}

static void write_save(GTask *writing, gpointer source, gpointer save, GCancellable *cancellable)
{
    GError *error = NULL;
    if (write_file(save, &error))
        g_task_return_boolean(writing, TRUE);
    else
        g_task_return_error(writing, error);
}

static void start_writing(JtSession *self);

static void on_written(GObject *source, GAsyncResult *writing, gpointer session)
{
    JtSession *self = session;
    g_autofree Save *save = g_queue_pop_head(&self->saves);
    g_autoptr(JtDocument) document = save->document;
    g_autoptr(GFile) file = save->file;
    g_autoptr(GTask) task = save->task;
    GError *error = NULL;
    if (g_task_propagate_boolean(G_TASK(writing), &error)) {
        g_set_object(&self->file, file);
        jt_discard_document(self->saved);
        self->saved = g_steal_pointer(&document);
    }
    self->n_saves_ended++;
    if (jt_session_is_saving(self))
        start_writing(self);
    g_signal_emit_by_name(self, "saved");
    if (error == NULL)
        g_task_return_pointer(task, g_steal_pointer(&file), g_object_unref);
    else
        g_task_return_error(task, error);
}

/* The caller's task keeps the session alive. This one must not, or a worker could finalise it. */
static void start_writing(JtSession *self)
{
    g_autoptr(GTask) writing = g_task_new(NULL, NULL, on_written, self);
    Save *save = g_queue_peek_head(&self->saves);
    if (save->mode == JT_SAVE_CAREFULLY && self->file != NULL &&
        g_file_equal(self->file, save->file))
        save->expected = self->saved;
    g_task_set_task_data(writing, save, NULL);
    g_task_set_priority(writing, G_PRIORITY_HIGH);
    g_task_run_in_thread(writing, write_save);
}

void jt_session_save_async(JtSession *self, GFile *file, JtSaveMode mode,
                           GAsyncReadyCallback callback, gpointer data)
{
    jt_session_flush(self);
    Save *save = g_new(Save, 1);
    *save = (Save){jt_document_ref(self->state.document), g_object_ref(file),
                   g_task_new(self, NULL, callback, data), .mode = mode};
    g_queue_push_tail(&self->saves, save);
    if (self->saves.length == 1)
        start_writing(self);
}

GFile *jt_session_save_finish(JtSession *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

gboolean jt_session_is_saving(JtSession *self)
{
    return self->saves.length > 0;
}

guint jt_session_count_ended_saves(JtSession *self)
{
    return self->n_saves_ended;
}

GFile *jt_session_get_destination(JtSession *self)
{
    const Save *last = g_queue_peek_tail(&self->saves);
    return last != NULL ? last->file : self->file;
}

JtItem jt_session_get_selection(JtSession *self)
{
    return self->state.selection;
}

void jt_session_select(JtSession *self, JtItem item)
{
    jt_session_flush(self);
    rewind_sketch(self);
    place_selection(&self->state, item);
    g_signal_emit_by_name(self, "changed");
}

gboolean jt_session_has_board(JtSession *self)
{
    return self->state.selection.kind == JT_ITEM_MODEL || has_board(self->state.document);
}

const char *jt_session_get_selected_name(JtSession *self)
{
    const JtItem item = self->state.selection;
    if (item.kind == JT_ITEM_SHEET)
        return jt_document_sheet(self->state.document, item.position)->name;
    if (item.kind == JT_ITEM_ANALYSIS)
        return jt_analysis_name(jt_document_analysis(self->state.document, item.position));
    return NULL;
}

int jt_session_get_analysis(JtSession *self)
{
    return self->state.document->analyses->len > 0 ? (int)self->state.analysis : -1;
}
