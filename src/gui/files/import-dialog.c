#include "gui/files/import-dialog.h"

#include "analysis/kinds.h"
#include "document/edit.h"
#include "gui/dialog.h"
#include "gui/files/import-columns.h"
#include "gui/grid/grid.h"
#include "gui/help/help-window.h"
#include "gui/widgets.h"

enum {
    MOST_MESSAGE_LINES = 9,
    LONG_MESSAGE_BYTES = 400,
};

#define JT_TYPE_IMPORT_DIALOG (jt_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(JtImportDialog, jt_import_dialog, JT, IMPORT_DIALOG, AdwWindow)

struct _JtImportDialog {
    AdwWindow parent;
    AdwWindowTitle *heading;
    GtkSpinner *spinner;
    GtkWidget *cancel;
    GtkWidget *accept;
    GtkWidget *choices;
    GtkWidget *variables;
    GtkWidget *preview;
    GtkWidget *messages;
    GtkDropDown *destination;
    GtkDropDown *sheet;
    GtkDropDown *content;
    GtkDropDown *layout;
    GtkDropDown *count;
    GtkDropDown *missing;
    GtkDropDown *separator;
    GtkDropDown *decimal;
    GtkDropDown *encoding;
    JtImportColumns *columns;
    GtkWidget *frame;
    JtGrid *grid;
    GBytes *bytes;
    char *title;
    gboolean chose_sheet;
    gboolean is_refreshing;
    GCancellable *job;
    JtDocument *into; /* that the latest job adds to, or NULL */
    JtImport *shown;
};

G_DEFINE_FINAL_TYPE(JtImportDialog, jt_import_dialog, ADW_TYPE_WINDOW)

/* Offered when a text is not Unicode. The first leaves it to the importer. */
static const struct {
    const char *name;
    const char *label;
} ENCODINGS[] = {
    {NULL, N_("Western")},
    {"Windows-1250", N_("Central European")},
    {"Windows-1251", N_("Cyrillic")},
    {"Windows-1253", N_("Greek")},
    {"Windows-1254", N_("Turkish")},
    {"Windows-1255", N_("Hebrew")},
    {"Windows-1256", N_("Arabic")},
    {"Windows-1257", N_("Baltic")},
    {"GB18030", N_("Simplified Chinese")},
    {"Big5", N_("Traditional Chinese")},
    {"CP932", N_("Japanese")},
    {"CP949", N_("Korean")},
    {"Macintosh", N_("Western, of old Macs")},
};

/* Owns what its options point to. */
typedef struct {
    GBytes *bytes;
    char *title;
    char *sheet;
    char *count;
    GStrv columns;
    GStrv given;
    GStrv matches;
    JtDocument *into;
    JtImportOptions options;
} Job;

static void free_job(Job *job)
{
    g_bytes_unref(job->bytes);
    g_free(job->title);
    g_free(job->sheet);
    g_free(job->count);
    g_strfreev(job->columns);
    g_strfreev(job->given);
    g_strfreev(job->matches);
    g_clear_pointer(&job->into, jt_document_unref);
    g_free(job);
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    job->options.cancellable = cancellable;
    g_task_return_pointer(task, jt_import(job->bytes, job->title, &job->options),
                          (GDestroyNotify)jt_import_free);
}

static void show_choice(GtkDropDown *choice, gboolean is_shown)
{
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(choice)), is_shown);
}

/* Replaces the entries from `first` on by the names, which end in NULL. */
static void set_entries(GtkDropDown *choice, guint first, const GPtrArray *names)
{
    GListModel *entries = gtk_drop_down_get_model(choice);
    /* The user may be reaching for the list just as a reading ends. */
    gboolean is_same = g_list_model_get_n_items(entries) == first + names->len;
    for (guint i = 0; i < names->len && is_same; i++)
        is_same = g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(entries), first + i),
                              names->pdata[i]);
    if (!is_same)
        gtk_string_list_splice(GTK_STRING_LIST(entries), first,
                               g_list_model_get_n_items(entries) - first,
                               (const char *const *)names->pdata);
}

static void show_choices(JtImportDialog *self)
{
    const JtImport *import = self->shown;
    self->is_refreshing = TRUE;
    if (!self->chose_sheet) {
        g_autoptr(GPtrArray) sheets = g_ptr_array_new_null_terminated(1, NULL, TRUE);
        g_ptr_array_extend(sheets, import->sheets, NULL, NULL);
        set_entries(self->sheet, 0, sheets);
        guint position = 0;
        if (g_ptr_array_find(sheets, import->sheet, &position))
            gtk_drop_down_set_selected(self->sheet, position);
        show_choice(self->sheet, sheets->len > 1);
    }
    if (gtk_drop_down_get_selected(self->count) == 0) {
        g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
        if (import->count != NULL)
            g_ptr_array_add(names, import->count);
        for (guint i = 0; i < import->columns->len; i++)
            g_ptr_array_add(names, jt_import_column(import, i)->name);
        set_entries(self->count, 1, names);
    }
    if (import->guessed_encoding)
        show_choice(self->encoding, TRUE);
    show_choice(self->separator, import->source == JT_SOURCE_TEXT);
    show_choice(self->decimal, import->source != JT_SOURCE_STATISTICS);
    self->is_refreshing = FALSE;
}

static void add_message(JtImportDialog *self, const char *text, const char *icon,
                        const char *classes)
{
    GtkWidget *line = jt_append(self->messages, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    jt_add_classes(line, classes);
    gtk_widget_set_valign(jt_append(line, gtk_image_new_from_icon_name(icon)), GTK_ALIGN_START);
    /* The table must keep its room, so a flood of words is whole only in the tooltip. */
    g_object_set(jt_append(line, jt_paragraph_new(text, NULL)), "lines", MOST_MESSAGE_LINES,
                 "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "tooltip-text",
                 strlen(text) > LONG_MESSAGE_BYTES ? text : NULL, NULL);
}

static void show_messages(JtImportDialog *self)
{
    const JtImport *import = self->shown;
    jt_remove_children(self->messages);
    if (import->error != NULL)
        add_message(self, import->error->message, "dialog-error-symbolic", "message error heading");
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GString) account = g_string_new(NULL);
    for (guint i = 0; i < import->notes->len; i++) {
        const JtImportNote *note = &g_array_index(import->notes, JtImportNote, i);
        GString *text = note->is_warning ? warnings : account;
        g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", note->text);
    }
    if (warnings->len > 0)
        add_message(self, warnings->str, "dialog-warning-symbolic", "message caution");
    if (account->len > 0)
        add_message(self, account->str, "dialog-information-symbolic", "message");
}

static void set_busy(JtImportDialog *self, gboolean is_busy)
{
    gtk_spinner_set_spinning(self->spinner, is_busy);
    jt_set_class(self->preview, "stale", is_busy && self->shown != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.accept",
                                  !is_busy && self->shown->document != NULL);
    /* The dialog opens with the focus on Cancel, where Enter would throw the file away. */
    if (gtk_widget_is_focus(self->cancel))
        gtk_widget_grab_focus(self->accept);
}

static void on_read(GObject *source, GAsyncResult *task, gpointer dialog)
{
    g_autoptr(JtImportDialog) self = dialog;
    JtImport *import = g_task_propagate_pointer(G_TASK(task), NULL);
    if (import == NULL)
        return;
    g_clear_pointer(&self->shown, jt_import_free);
    self->shown = import;
    set_busy(self, FALSE);
    show_messages(self);
    show_choices(self);
    jt_import_columns_show(self->columns, import, self->into);
    gtk_widget_set_visible(self->frame, import->document != NULL);
    if (import->document != NULL) {
        JtGridModel *model =
            jt_grid_model_for_sheet(import->document, import->document->sheets->len - 1, NULL);
        model->is_editable = FALSE;
        jt_grid_set_model(self->grid, model);
    }
}

static char *copy_selected(GtkDropDown *choice)
{
    return g_strdup(gtk_string_object_get_string(gtk_drop_down_get_selected_item(choice)));
}

static JtContent chosen_content(JtImportDialog *self)
{
    static const JtContent contents[] = {JT_CONTENT_AUTO, JT_CONTENT_COUNTS, JT_CONTENT_FEATURES,
                                         JT_CONTENT_PROBABILITIES};
    return contents[gtk_drop_down_get_selected(self->content)];
}

static Job *new_job(JtImportDialog *self)
{
    Job *job = g_new0(Job, 1);
    job->bytes = g_bytes_ref(self->bytes);
    job->title = g_strdup(self->title);
    job->sheet = self->chose_sheet ? copy_selected(self->sheet) : NULL;
    job->count = gtk_drop_down_get_selected(self->count) > 0 ? copy_selected(self->count) : NULL;
    job->columns = jt_import_columns_list_kept(self->columns);
    job->given = jt_import_columns_list_given(self->columns);
    job->matches = jt_import_columns_list_matches(self->columns);
    job->into = self->into != NULL ? jt_document_ref(self->into) : NULL;
    job->options = (JtImportOptions){
        .layout = (JtLayout)gtk_drop_down_get_selected(self->layout),
        .separator = JT_SEPARATORS[gtk_drop_down_get_selected(self->separator)],
        .decimal = (JtDecimal)gtk_drop_down_get_selected(self->decimal),
        .encoding = ENCODINGS[gtk_drop_down_get_selected(self->encoding)].name,
        .sheet = job->sheet,
        .count = job->count,
        .columns = (const char *const *)job->columns,
        .keeps_missing = gtk_drop_down_get_selected(self->missing) == 1,
        .content = job->given != NULL ? JT_CONTENT_PROBABILITIES : chosen_content(self),
        .given = (const char *const *)job->given,
        .into = job->into,
        .matches = (const char *const *)job->matches};
    return job;
}

static JtWindow *get_window(JtImportDialog *self)
{
    return JT_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(self)));
}

static const JtDocument *find_destination(JtImportDialog *self)
{
    JtSession *session = jt_window_get_session(get_window(self));
    return session != NULL && gtk_drop_down_get_selected(self->destination) == 0
               ? jt_session_get_document(session)
               : NULL;
}

static void reread(JtImportDialog *self)
{
    const JtDocument *into = find_destination(self);
    g_clear_pointer(&self->into, jt_document_unref);
    self->into = into != NULL ? jt_document_ref(into) : NULL;
    g_cancellable_cancel(self->job);
    g_clear_object(&self->job);
    self->job = g_cancellable_new();
    set_busy(self, TRUE);
    g_autoptr(GTask) task = g_task_new(NULL, self->job, on_read, g_object_ref(self));
    g_task_set_task_data(task, new_job(self), (GDestroyNotify)free_job);
    g_task_run_in_thread(task, work);
}

/* A choice that gives other columns undoes those that were made among the old ones. */
static void on_choice_made(JtImportDialog *self, GParamSpec *spec, GtkDropDown *choice)
{
    if (self->is_refreshing)
        return;
    self->is_refreshing = TRUE;
    self->chose_sheet |= choice == self->sheet;
    if (choice == self->separator || choice == self->encoding)
        self->chose_sheet = FALSE;
    if (choice == self->sheet || choice == self->separator || choice == self->encoding)
        gtk_drop_down_set_selected(self->count, 0);
    self->is_refreshing = FALSE;
    if (choice != self->missing && choice != self->decimal && choice != self->destination)
        jt_import_columns_forget(self->columns);
    reread(self);
}

static GtkDropDown *add_choice(JtImportDialog *self, const char *title, const char *const *entries)
{
    GtkWidget *box = jt_append(self->choices, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    jt_append(box, jt_label_new(title, "caption-heading"));
    GtkWidget *choice = jt_append(box, jt_drop_down_new(entries, 0, title));
    g_signal_connect_swapped(choice, "notify::selected", G_CALLBACK(on_choice_made), self);
    return GTK_DROP_DOWN(choice);
}

static void open_as_new(JtWindow *window, const JtDocument *imported, const JtKind *kind)
{
    const JtSheet *sheet = jt_document_sheet(imported, 0);
    g_autoptr(JtDocument) document = jt_document_copy(imported);
    if (sheet->kind == JT_SHEET_COUNTS) {
        g_autoptr(json_t) analysis = jt_kind_new_analysis(kind, document, sheet->name);
        jt_edit_add_analysis(document, analysis);
    }
    g_autoptr(JtSession) session = jt_session_new_unsaved(document, NULL, NULL);
    if (document->analyses->len > 0)
        jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, 0});
    jt_window_show_session(jt_window_make_room(window, NULL), session, NULL);
}

static void add_to_open(JtWindow *window, const JtDocument *document)
{
    const JtItem item = {JT_ITEM_SHEET, document->sheets->len - 1};
    jt_session_commit(jt_window_get_session(window), document, _("Import Table"), &item);
    g_autofree char *message =
        g_strdup_printf(_("Imported “%s”"), jt_document_sheet(document, item.position)->name);
    jt_toast(GTK_WIDGET(window), message, TRUE);
}

static void on_accept(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtImportDialog *self = JT_IMPORT_DIALOG(widget);
    /* A file that was still loading may have replaced the document behind the preview. */
    if (find_destination(self) != self->into) {
        reread(self);
        return;
    }
    g_autoptr(JtDocument) document = jt_document_ref(self->shown->document);
    JtWindow *window = get_window(self);
    const gboolean is_new = self->into == NULL;
    const JtKind *kind =
        chosen_content(self) == JT_CONTENT_FEATURES ? &JT_RELATIONAL_KIND : &JT_LOGLINEAR_KIND;
    gtk_window_close(GTK_WINDOW(widget));
    if (is_new)
        open_as_new(window, document, kind);
    else
        add_to_open(window, document);
}

static void jt_import_dialog_unmap(GtkWidget *widget)
{
    g_cancellable_cancel(JT_IMPORT_DIALOG(widget)->job);
    GTK_WIDGET_CLASS(jt_import_dialog_parent_class)->unmap(widget);
}

static void jt_import_dialog_finalize(GObject *object)
{
    JtImportDialog *self = JT_IMPORT_DIALOG(object);
    g_clear_pointer(&self->shown, jt_import_free);
    g_clear_pointer(&self->into, jt_document_unref);
    g_clear_object(&self->job);
    g_bytes_unref(self->bytes);
    g_free(self->title);
    G_OBJECT_CLASS(jt_import_dialog_parent_class)->finalize(object);
}

static void jt_import_dialog_class_init(JtImportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_import_dialog_finalize;
    widget_class->unmap = jt_import_dialog_unmap;
    gtk_widget_class_set_template_from_resource(widget_class, JT_RESOURCE("ui/import-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, heading);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, spinner);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, cancel);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, accept);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, choices);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, variables);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, messages);
    gtk_widget_class_install_action(widget_class, "dialog.accept", NULL, on_accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

#define ENTRIES(...) ((const char *const[]){__VA_ARGS__, NULL})

static void jt_import_dialog_init(JtImportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    const char *automatic = _("Automatic");
    self->destination =
        add_choice(self, _("Import into"), ENTRIES(_("The open document"), _("A new document")));
    self->sheet = add_choice(self, _("Sheet"), (const char *const[]){NULL});
    const char *scripts[G_N_ELEMENTS(ENCODINGS) + 1] = {NULL};
    for (gsize i = 0; i < G_N_ELEMENTS(ENCODINGS); i++)
        scripts[i] = _(ENCODINGS[i].label);
    self->encoding = add_choice(self, _("Encoding"), scripts);
    self->layout =
        add_choice(self, _("Layout"),
                   ENTRIES(automatic, _("One case a row"), _("One cell a row"), _("Crosstab")));
    self->content = add_choice(self, _("Kind of table"),
                               ENTRIES(automatic, _("Counts"), _("Features"), _("Probabilities")));
    self->count = add_choice(self, _("Column of counts"), ENTRIES(automatic));
    self->missing = add_choice(self, _("Missing values"),
                               ENTRIES(_("Leave their rows out"), _("Keep them as a level")));
    self->separator = add_choice(self, _("Separator"),
                                 ENTRIES(automatic, _("Comma"), _("Semicolon"), _("Tab"), _("Bar"),
                                         _("Spaces"), C_("separator", "None")));
    self->decimal = add_choice(self, _("Decimal mark"), ENTRIES(automatic, _("Point"), _("Comma")));
    show_choice(self->sheet, FALSE);
    show_choice(self->encoding, FALSE);
    self->columns = JT_IMPORT_COLUMNS(jt_append(self->variables, jt_import_columns_new()));
    g_signal_connect_swapped(self->columns, "changed", G_CALLBACK(reread), self);
    self->frame =
        jt_append(self->preview, jt_grid_new_framed(&self->grid, _("Preview of the table"), -1));
    gtk_widget_set_visible(self->frame, FALSE);
    add_message(self, _("Reading…"), "dialog-information-symbolic", "message");
}

void jt_import_dialog_present(JtWindow *parent, GBytes *bytes, const char *title)
{
    JtSession *session = jt_window_get_session(parent);
    if (session != NULL)
        jt_session_flush(session);
    JtImportDialog *self = g_object_new(JT_TYPE_IMPORT_DIALOG, NULL);
    jt_help_offer(GTK_WINDOW(self), "import.md");
    jt_dialog_attach(GTK_WINDOW(self), GTK_WIDGET(parent));
    self->bytes = g_bytes_ref(bytes);
    self->title = g_strdup(title);
    adw_window_title_set_subtitle(self->heading, title);
    show_choice(self->destination, session != NULL);
    reread(self);
    gtk_window_present(GTK_WINDOW(self));
}
