#include "gui/files/saving.h"

#include "base/file.h"
#include "gui/alert.h"
#include "gui/files/file-dialog.h"
#include "gui/files/opening.h"

typedef enum {
    THEN_STAY,
    THEN_SHOW,
    THEN_READ,
    THEN_CLOSE,
} Then;

/* What is to happen once the present document is safe. */
typedef struct {
    Then then;
    JtDocument *document; /* NULL for the start page */
    GFile *file;
} Sequel;

/* The key under which a window holds the sequel that waits for its saves to end. */
static const char WAITING[] = "waiting-sequel";

/* The key under which a question about saving holds its window. */
static const char ASKS_FOR[] = "asks-for";

static gboolean must_wait(JtWindow *self, Sequel *sequel);
static void ask_to_replace(JtWindow *self, const GError *conflict, Sequel *sequel);

static Sequel *new_sequel(Then then, const JtDocument *document, GFile *file)
{
    Sequel *sequel = g_rc_box_new0(Sequel);
    sequel->then = then;
    sequel->document = document != NULL ? jt_document_ref(document) : NULL;
    g_set_object(&sequel->file, file);
    return sequel;
}

static void clear_sequel(Sequel *sequel)
{
    g_clear_pointer(&sequel->document, jt_document_unref);
    g_clear_object(&sequel->file);
}

static void release_sequel(Sequel *sequel)
{
    g_rc_box_release_full(sequel, (GDestroyNotify)clear_sequel);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sequel, release_sequel)

static void go_on(JtWindow *self, const Sequel *sequel)
{
    if (sequel->then == THEN_SHOW)
        jt_window_show_document(self, sequel->document, sequel->file);
    if (sequel->then == THEN_READ)
        jt_window_open_file(self, sequel->file);
    if (sequel->then == THEN_CLOSE)
        gtk_window_destroy(GTK_WINDOW(self));
}

/* Only the latest request is kept. */
static void postpone(JtWindow *self, Sequel *sequel)
{
    g_object_set_data_full(G_OBJECT(self), WAITING, g_rc_box_acquire(sequel),
                           (GDestroyNotify)release_sequel);
}

static void on_saved(GObject *source, GAsyncResult *result, gpointer window)
{
    g_autoptr(JtWindow) self = window;
    JtSession *session = JT_SESSION(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(GFile) file = jt_session_save_finish(session, result, &error);
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    g_autoptr(Sequel) sequel = g_object_steal_data(G_OBJECT(self), WAITING);
    if (!jt_session_is_saving(session))
        gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG)) {
        /* The last of several saves speaks for them all. */
        if (!jt_session_is_saving(session))
            ask_to_replace(self, error, sequel);
        return;
    }
    if (file == NULL) {
        jt_show_error(GTK_WINDOW(self), _("Could Not Save"), error);
        return;
    }
    jt_remember_file(file);
    /* A document that was waiting to be shown is out of date if its file was just replaced. */
    if (sequel == NULL ||
        (sequel->then == THEN_SHOW && sequel->file != NULL && g_file_equal(sequel->file, file)))
        return;
    /* The document may have been edited again while it was being written. */
    if (!must_wait(self, sequel))
        go_on(self, sequel);
}

static void save_to(JtWindow *self, GFile *file, JtSaveMode mode, Sequel *sequel)
{
    if (sequel->then != THEN_STAY)
        postpone(self, sequel);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "progress");
    jt_session_save_async(jt_window_get_session(self), file, mode, on_saved, g_object_ref(self));
}

static void on_save_file_chosen(GObject *window, GAsyncResult *task, gpointer unused)
{
    g_autoptr(GFile) file = jt_file_dialog_finish(task);
    /* A bare name gets the extension, unless that would replace a file without asking. */
    g_autofree char *base = g_file_get_basename(file);
    g_autofree char *uri = g_file_get_uri(file);
    g_autofree char *extended_uri = g_strconcat(uri, ".jointly", NULL);
    g_autoptr(GFile) extended = g_file_new_for_uri(extended_uri);
    const gboolean extends = strchr(base, '.') == NULL && !g_file_query_exists(file, NULL) &&
                             !g_file_query_exists(extended, NULL);
    if (jt_window_get_session(JT_WINDOW(window)) != NULL)
        save_to(JT_WINDOW(window), extends ? extended : file, JT_SAVE_CAREFULLY,
                g_task_get_task_data(G_TASK(task)));
}

static void save(JtWindow *self, gboolean asks, Sequel *sequel)
{
    JtSession *session = jt_window_get_session(self);
    jt_session_flush(session);
    GFile *file = jt_session_get_destination(session);
    if (file != NULL && !asks) {
        save_to(self, file, JT_SAVE_CAREFULLY, sequel);
        return;
    }
    g_autofree char *title = jt_window_describe_document(self);
    g_autofree char *stem = jt_file_name_from(title);
    g_autofree char *name =
        file != NULL ? jt_file_display_name(file) : g_strconcat(stem, ".jointly", NULL);
    const JtFileRequest request = {
        GTK_FILE_CHOOSER_ACTION_SAVE,   _("Save Document"),    name, file,
        .type = _("Jointly documents"), .extension = "jointly"};
    jt_file_dialog_ask(GTK_WIDGET(self), &request, on_save_file_chosen, g_rc_box_acquire(sequel),
                       (GDestroyNotify)release_sequel);
}

/* Quitting from another window can ask while a question is open. Only the latest is kept, since its
 * answer may take away the document that the other speaks of. */
static JtAlert *new_question(JtWindow *self, const char *heading, const char *body, Sequel *sequel)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) other = g_list_model_get_item(windows, i);
        if (g_object_get_data(G_OBJECT(other), ASKS_FOR) == self)
            gtk_window_destroy(other);
    }
    JtAlert *alert =
        jt_alert_new(heading, body, g_rc_box_acquire(sequel), (GDestroyNotify)release_sequel);
    g_object_set_data(G_OBJECT(alert), ASKS_FOR, self);
    jt_alert_add_answer(alert, _("_Cancel"), JT_ANSWER_PLAIN, NULL);
    return alert;
}

static void answer_discard(GtkWindow *window, gpointer sequel)
{
    go_on(JT_WINDOW(window), sequel);
}

static void answer_save(GtkWindow *window, gpointer sequel)
{
    save(JT_WINDOW(window), FALSE, sequel);
}

static void ask_to_save(JtWindow *self, Sequel *sequel)
{
    g_autofree char *title = jt_window_describe_document(self);
    g_autofree char *body = g_strdup_printf(
        _("“%s” has changes that are not saved. If you discard them, they are lost."), title);
    JtAlert *alert = new_question(self, _("Save Changes?"), body, sequel);
    jt_alert_add_answer(alert, _("_Discard"), JT_ANSWER_HARMFUL, answer_discard);
    jt_alert_add_answer(alert, _("_Save"), JT_ANSWER_SUGGESTED, answer_save);
    jt_alert_present(alert, GTK_WIDGET(self));
}

static void answer_replace(GtkWindow *window, gpointer sequel)
{
    JtWindow *self = JT_WINDOW(window);
    save_to(self, jt_session_get_file(jt_window_get_session(self)), JT_SAVE_REGARDLESS, sequel);
}

static void answer_save_as(GtkWindow *window, gpointer sequel)
{
    save(JT_WINDOW(window), TRUE, sequel);
}

static void ask_to_replace(JtWindow *self, const GError *conflict, Sequel *sequel)
{
    g_autoptr(Sequel) stay = new_sequel(THEN_STAY, NULL, NULL);
    JtAlert *alert = new_question(self, _("File Changed on Disk"), conflict->message,
                                  sequel != NULL ? sequel : stay);
    jt_alert_add_answer(alert, _("_Replace"), JT_ANSWER_HARMFUL, answer_replace);
    jt_alert_add_answer(alert, _("Save _As…"), JT_ANSWER_SUGGESTED, answer_save_as);
    jt_alert_present(alert, GTK_WIDGET(self));
}

/* Returns TRUE if a save is under way or the user is being asked, in which case the end of the
 * save or the answer carries out the sequel. */
static gboolean must_wait(JtWindow *self, Sequel *sequel)
{
    JtSession *session = jt_window_get_session(self);
    if (session == NULL)
        return FALSE;
    if (jt_session_is_saving(session)) {
        postpone(self, sequel);
        return TRUE;
    }
    /* Reading loses nothing. The question comes when there is a document to show. */
    if (sequel->then == THEN_READ)
        return FALSE;
    jt_session_flush(session);
    if (!jt_session_is_modified(session))
        return FALSE;
    ask_to_save(self, sequel);
    return TRUE;
}

static void request(JtWindow *self, Then then, const JtDocument *document, GFile *file)
{
    g_autoptr(Sequel) sequel = new_sequel(then, document, file);
    if (!must_wait(self, sequel))
        go_on(self, sequel);
}

void jt_window_revert(JtWindow *self, const JtDocument *document, GFile *file)
{
    request(self, THEN_SHOW, document, file);
}

void jt_window_open_when_saved(JtWindow *self, GFile *file)
{
    request(self, THEN_READ, NULL, file);
}

gboolean jt_window_may_close(JtWindow *self)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_CLOSE, NULL, NULL);
    return !must_wait(self, sequel);
}

static void on_home(GSimpleAction *action, GVariant *unused, gpointer window)
{
    request(window, THEN_SHOW, NULL, NULL);
}

static void on_save(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_STAY, NULL, NULL);
    save(window, g_str_equal(g_action_get_name(G_ACTION(action)), "save-as"), sequel);
}

void jt_window_add_saving_actions(JtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "home", .activate = on_home},
        {.name = "save", .activate = on_save},
        {.name = "save-as", .activate = on_save},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
