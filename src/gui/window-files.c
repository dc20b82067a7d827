#include "gui/window.h"

#include "base/file.h"
#include "document/read.h"
#include "gui/file-dialog.h"
#include "gui/gallery.h"
#include "gui/import-dialog.h"
#include "gui/start-page.h"
#include "gui/widgets.h"
#include "import/import.h"

typedef enum {
    THEN_STAY,
    THEN_SHOW,
    THEN_SHOW_ANALYSIS,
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

static gboolean must_wait(JtWindow *self, Sequel *sequel);
static void start_reading(JtWindow *self, GFile *file, gboolean is_data);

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

static void remember(GFile *file)
{
    g_autofree char *uri = g_file_get_uri(file);
    GtkRecentData data = {.mime_type = (char *)"application/x-jointly",
                          .app_name = (char *)"Jointly",
                          .app_exec = (char *)"jointly %u"};
    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static void go_on(JtWindow *self, const Sequel *sequel)
{
    if (sequel->then == THEN_SHOW || sequel->then == THEN_SHOW_ANALYSIS)
        jt_window_show_document(self, sequel->document, sequel->file);
    if (sequel->then == THEN_SHOW_ANALYSIS)
        jt_session_select(jt_window_get_session(self), (JtItem){JT_ITEM_ANALYSIS, 0});
    if (sequel->then == THEN_READ)
        start_reading(self, sequel->file, FALSE);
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
    if (file == NULL) {
        jt_show_error(GTK_WINDOW(self), _("Could Not Save"), error);
        return;
    }
    remember(file);
    /* A document that was waiting to be shown is out of date if its file was just replaced. */
    if (sequel == NULL ||
        (sequel->then == THEN_SHOW && sequel->file != NULL && g_file_equal(sequel->file, file)))
        return;
    /* The document may have been edited again while it was being written. */
    if (!must_wait(self, sequel))
        go_on(self, sequel);
}

static void save_to(JtWindow *self, GFile *file, Sequel *sequel)
{
    if (sequel->then != THEN_STAY)
        postpone(self, sequel);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "progress");
    jt_session_save_async(jt_window_get_session(self), file, on_saved, g_object_ref(self));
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
        save_to(JT_WINDOW(window), extends ? extended : file, g_task_get_task_data(G_TASK(task)));
}

static void save(JtWindow *self, gboolean asks, Sequel *sequel)
{
    JtSession *session = jt_window_get_session(self);
    jt_session_flush(session);
    GFile *file = jt_session_get_destination(session);
    if (file != NULL && !asks) {
        save_to(self, file, sequel);
        return;
    }
    g_autofree char *title = jt_window_describe_document(self);
    g_autofree char *stem = jt_file_name_from(title);
    g_autofree char *name =
        file != NULL ? jt_file_display_name(file) : g_strconcat(stem, ".jointly", NULL);
    const JtFileRequest request = {GTK_FILE_CHOOSER_ACTION_SAVE, _("Save Document"), name, file,
                                   _("Jointly documents"),       "jointly"};
    jt_file_dialog_ask(GTK_WIDGET(self), &request, on_save_file_chosen, g_rc_box_acquire(sequel),
                       (GDestroyNotify)release_sequel);
}

static void on_unsaved_response(GtkWindow *dialog, const char *response, Sequel *sequel)
{
    JtWindow *self = JT_WINDOW(gtk_window_get_transient_for(dialog));
    if (g_str_equal(response, "save"))
        save(self, FALSE, sequel);
    else if (g_str_equal(response, "discard"))
        go_on(self, sequel);
}

static void release_sequel_of_closure(gpointer sequel, GClosure *closure)
{
    release_sequel(sequel);
}

static void ask_to_save(JtWindow *self, Sequel *sequel)
{
    g_autofree char *title = jt_window_describe_document(self);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), _("Save Changes?"), NULL));
    adw_message_dialog_format_body(
        dialog, _("“%s” has changes that are not saved. If you discard them, they are lost."),
        title);
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_data(dialog, "response", G_CALLBACK(on_unsaved_response),
                          g_rc_box_acquire(sequel), release_sequel_of_closure, G_CONNECT_DEFAULT);
    gtk_window_present(GTK_WINDOW(dialog));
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

void jt_window_replace_document(JtWindow *self, const JtDocument *document, GFile *file)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_SHOW, document, file);
    if (!must_wait(self, sequel))
        go_on(self, sequel);
}

void jt_window_open_at_analysis(JtWindow *self, const JtDocument *document)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_SHOW_ANALYSIS, document, NULL);
    if (!must_wait(self, sequel))
        go_on(self, sequel);
}

gboolean jt_window_may_close(JtWindow *self)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_CLOSE, NULL, NULL);
    return !must_wait(self, sequel);
}

/* A file that is read as a document, or as data to import. */
typedef struct {
    GFile *file;
    gboolean is_data;
    guint n_saves; /* that had ended when the reading began */
    JtDocument *document;
    GBytes *data;
    GError *error;
} Opening;

static void free_opening(Opening *opening)
{
    g_object_unref(opening->file);
    g_clear_pointer(&opening->document, jt_document_unref);
    g_clear_pointer(&opening->data, g_bytes_unref);
    g_clear_error(&opening->error);
    g_free(opening);
}

static void load(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Opening *opening = data;
    if (opening->is_data)
        opening->data = jt_file_read(opening->file, &opening->error);
    else
        opening->document = jt_document_load(opening->file, &opening->error);
    /* A workbook or a statistics file is known by its content, whatever it is called. */
    if (!opening->is_data && opening->document == NULL &&
        g_file_query_file_type(opening->file, G_FILE_QUERY_INFO_NONE, NULL) ==
            G_FILE_TYPE_REGULAR) {
        g_autoptr(GBytes) bytes = jt_file_read(opening->file, NULL);
        if (bytes != NULL && jt_import_recognises(bytes))
            opening->data = g_steal_pointer(&bytes);
    }
    g_task_return_boolean(task, TRUE);
}

static guint count_ended_saves(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    return session != NULL ? jt_session_count_ended_saves(session) : 0;
}

/* A save that overlapped the reading may have replaced the file, or be about to. */
static gboolean may_be_outdated(JtWindow *self, const Opening *opening)
{
    JtSession *session = jt_window_get_session(self);
    return opening->data == NULL && !opening->is_data && session != NULL &&
           (jt_session_is_saving(session) || count_ended_saves(self) != opening->n_saves);
}

static void on_loaded(GObject *source, GAsyncResult *task, gpointer window)
{
    g_autoptr(JtWindow) self = window;
    const Opening *opening = g_task_get_task_data(G_TASK(task));
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
    if (may_be_outdated(self, opening)) {
        g_autoptr(Sequel) sequel = new_sequel(THEN_READ, NULL, opening->file);
        if (!must_wait(self, sequel))
            go_on(self, sequel);
    } else if (opening->data != NULL) {
        g_autofree char *title = jt_file_title(opening->file);
        jt_import_dialog_present(self, opening->data, title);
    } else if (opening->document != NULL) {
        remember(opening->file);
        jt_window_replace_document(self, opening->document, opening->file);
    } else {
        jt_show_error(GTK_WINDOW(self), _("Could Not Open"), opening->error);
    }
}

static void start_reading(JtWindow *self, GFile *file, gboolean is_data)
{
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "progress");
    Opening *opening = g_new(Opening, 1);
    *opening = (Opening){
        .file = g_object_ref(file), .is_data = is_data, .n_saves = count_ended_saves(self)};
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_loaded, g_object_ref(self));
    g_task_set_task_data(task, opening, (GDestroyNotify)free_opening);
    g_task_run_in_thread(task, load);
}

void jt_window_open_file(JtWindow *self, GFile *file)
{
    g_autofree char *name = jt_file_display_name(file);
    start_reading(self, file,
                  g_regex_match_simple("\\.(csv|tsv|tab|txt|dat|lst|xls[xm]?|ods|z?sav|por|dta)$",
                                       name, G_REGEX_CASELESS, 0));
}

static void on_data_file_chosen(GObject *window, GAsyncResult *task, gpointer unused)
{
    g_autoptr(GFile) file = jt_file_dialog_finish(task);
    start_reading(JT_WINDOW(window), file, TRUE);
}

static void on_import(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_file_dialog_ask(
        window,
        &(JtFileRequest){.action = GTK_FILE_CHOOSER_ACTION_OPEN, .title = _("Import Counts")},
        on_data_file_chosen, NULL, NULL);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer window)
{
    g_autoptr(JtWindow) self = window;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    g_autoptr(GBytes) bytes = text != NULL ? g_bytes_new(text, strlen(text)) : NULL;
    if (bytes != NULL)
        jt_import_dialog_present(self, bytes, _("Pasted counts"));
    else
        jt_toast(GTK_WIDGET(self), _("The clipboard holds no text"), FALSE);
}

static void on_import_clipboard(GSimpleAction *action, GVariant *unused, gpointer window)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(window), NULL, on_clipboard_read,
                                  g_object_ref(window));
}

static void on_open_file_chosen(GObject *window, GAsyncResult *task, gpointer unused)
{
    g_autoptr(GFile) file = jt_file_dialog_finish(task);
    jt_window_open_file(JT_WINDOW(window), file);
}

static void on_open(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = jt_window_get_session(window);
    const JtFileRequest request = {GTK_FILE_CHOOSER_ACTION_OPEN,
                                   _("Open Document"),
                                   NULL,
                                   session != NULL ? jt_session_get_file(session) : NULL,
                                   _("Jointly documents"),
                                   "jointly"};
    jt_file_dialog_ask(window, &request, on_open_file_chosen, NULL, NULL);
}

static void on_open_uri(GSimpleAction *action, GVariant *uri, gpointer window)
{
    g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));
    jt_window_open_file(window, file);
}

static void on_open_example(GSimpleAction *action, GVariant *name, gpointer window)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(JtDocument) document =
        jt_gallery_load_example(g_variant_get_string(name, NULL), &error);
    if (document != NULL)
        jt_window_replace_document(window, document, NULL);
    else
        jt_show_error(window, _("Could Not Open"), error);
}

static void on_new(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(JtDocument) document = jt_start_new_model();
    jt_window_replace_document(window, document, NULL);
}

static void on_home(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_window_replace_document(window, NULL, NULL);
}

static void on_save(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(Sequel) sequel = new_sequel(THEN_STAY, NULL, NULL);
    save(window, g_str_equal(g_action_get_name(G_ACTION(action)), "save-as"), sequel);
}

void jt_window_add_file_actions(JtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "new", .activate = on_new},
        {.name = "home", .activate = on_home},
        {.name = "open", .activate = on_open},
        {.name = "open-uri", .activate = on_open_uri, .parameter_type = "s"},
        {.name = "open-example", .activate = on_open_example, .parameter_type = "s"},
        {.name = "import", .activate = on_import},
        {.name = "import-clipboard", .activate = on_import_clipboard},
        {.name = "save", .activate = on_save},
        {.name = "save-as", .activate = on_save},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
