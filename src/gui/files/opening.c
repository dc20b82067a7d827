#include "gui/files/opening.h"

#include "base/file.h"
#include "document/read.h"
#include "gui/files/file-dialog.h"
#include "gui/files/import-dialog.h"
#include "gui/files/saving.h"
#include "gui/gallery.h"
#include "gui/start-page.h"
#include "gui/widgets.h"
#include "import/import.h"

void jt_remember_file(GFile *file)
{
    g_autofree char *uri = g_file_get_uri(file);
    GtkRecentData data = {.mime_type = (char *)"application/x-jointly",
                          .app_name = (char *)"Jointly",
                          .app_exec = (char *)"jointly %u"};
    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

JtWindow *jt_window_find(GtkApplication *application, GFile *file)
{
    for (GList *link = gtk_application_get_windows(application); link != NULL; link = link->next) {
        JtSession *session = JT_IS_WINDOW(link->data) ? jt_window_get_session(link->data) : NULL;
        GFile *own = session != NULL ? jt_session_get_destination(session) : NULL;
        if (own != NULL && g_file_equal(own, file))
            return link->data;
    }
    return NULL;
}

static void show_document(JtWindow *self, const JtDocument *document, GFile *file)
{
    JtWindow *owner =
        file != NULL ? jt_window_find(gtk_window_get_application(GTK_WINDOW(self)), file) : NULL;
    if (owner == self) {
        jt_window_revert(self, document, file);
    } else if (owner != NULL) {
        gtk_window_present(GTK_WINDOW(owner));
    } else {
        JtWindow *window = jt_window_make_room(self, NULL);
        jt_window_show_document(window, document, file);
        jt_window_turn_to_opening(window);
    }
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
        jt_window_open_when_saved(self, opening->file);
    } else if (opening->data != NULL) {
        g_autofree char *title = jt_file_title(opening->file);
        jt_import_dialog_present(self, opening->data, title);
    } else if (opening->document != NULL) {
        jt_remember_file(opening->file);
        show_document(self, opening->document, opening->file);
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
                                   .type = _("Jointly documents"),
                                   .extension = "jointly"};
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
        show_document(window, document, NULL);
    else
        jt_show_error(window, _("Could Not Open"), error);
}

static void on_new(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(JtDocument) document = jt_start_new_model();
    show_document(window, document, NULL);
}

void jt_window_add_opening_actions(JtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "new", .activate = on_new},
        {.name = "open", .activate = on_open},
        {.name = "open-uri", .activate = on_open_uri, .parameter_type = "s"},
        {.name = "open-example", .activate = on_open_example, .parameter_type = "s"},
        {.name = "import", .activate = on_import},
        {.name = "import-clipboard", .activate = on_import_clipboard},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
