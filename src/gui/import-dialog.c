#include "gui/import-dialog.h"

#include "gui/grid/grid.h"
#include "gui/widgets.h"
#include "import/import.h"

enum {
    MOST_LISTED_COLUMNS = 200
};

#define JT_TYPE_IMPORT_DIALOG (jt_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(JtImportDialog, jt_import_dialog, JT, IMPORT_DIALOG, AdwWindow)

struct _JtImportDialog {
    AdwWindow parent;
    GtkWidget *choices;
    GtkWidget *columns;
    GtkWidget *preview;
    GtkLabel *problem;
    GtkLabel *notes;
    GtkDropDown *layout;
    GtkDropDown *separator;
    GtkDropDown *decimal;
    GtkDropDown *missing;
    GtkDropDown *count;
    GtkWidget *frame;
    JtGrid *grid;
    GBytes *bytes;
    char *title;
    gboolean chose_columns;
    gboolean is_refreshing;
    GCancellable *job;
    JtImport *shown;
};

G_DEFINE_FINAL_TYPE(JtImportDialog, jt_import_dialog, ADW_TYPE_WINDOW)

typedef struct {
    GBytes *bytes;
    char *title;
    char *count;
    GStrv columns;
    JtImportOptions options;
} Job;

static void free_job(Job *job)
{
    g_bytes_unref(job->bytes);
    g_free(job->title);
    g_free(job->count);
    g_strfreev(job->columns);
    g_free(job);
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    g_task_return_pointer(task, jt_import(job->bytes, job->title, &job->options),
                          (GDestroyNotify)jt_import_free);
}

static void reread(JtImportDialog *self);

static void on_column_toggled(JtImportDialog *self)
{
    self->chose_columns = TRUE;
    reread(self);
}

static void show_columns(JtImportDialog *self)
{
    const JtImport *import = self->shown;
    GtkStringList *counts = GTK_STRING_LIST(gtk_drop_down_get_model(self->count));
    const gboolean lists_counts = gtk_drop_down_get_selected(self->count) == 0;
    if (lists_counts) {
        gtk_string_list_splice(counts, 1, g_list_model_get_n_items(G_LIST_MODEL(counts)) - 1, NULL);
        if (import->count != NULL)
            gtk_string_list_append(counts, import->count);
    }
    g_free(jt_take_focus_name(self->columns));
    jt_remove_children(self->columns);
    for (guint i = 0; i < MIN(import->columns->len, MOST_LISTED_COLUMNS); i++) {
        const char *name = import->columns->pdata[i];
        GtkWidget *check = jt_append(self->columns, g_object_new(GTK_TYPE_CHECK_BUTTON, "child",
                                                                 jt_label_new(name, NULL), NULL));
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    import->document != NULL &&
                                        jt_document_find_variable(import->document, name) >= 0);
        jt_set_accessible_label(check, name);
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_column_toggled), self);
        if (lists_counts)
            gtk_string_list_append(counts, name);
    }
}

static void on_read(GObject *source, GAsyncResult *task, gpointer dialog)
{
    g_autoptr(JtImportDialog) self = dialog;
    JtImport *import = g_task_propagate_pointer(G_TASK(task), NULL);
    if (import == NULL)
        return;
    g_clear_pointer(&self->shown, jt_import_free);
    self->shown = import;
    g_autoptr(GString) notes = g_string_new(NULL);
    for (guint i = 0; i < import->notes->len; i++)
        g_string_append_printf(notes, "%s%s", i > 0 ? " " : "",
                               (const char *)import->notes->pdata[i]);
    gtk_label_set_text(self->notes, notes->str);
    gtk_label_set_text(self->problem, import->error != NULL ? import->error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), import->error != NULL);
    gtk_widget_set_visible(self->frame, import->document != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.accept", import->document != NULL);
    if (import->document != NULL) {
        JtGridModel *model = jt_grid_model_for_sheet(import->document, 0, NULL);
        model->is_editable = FALSE;
        jt_grid_set_model(self->grid, model);
    }
    self->is_refreshing = TRUE;
    if (!self->chose_columns)
        show_columns(self);
    self->is_refreshing = FALSE;
}

static GStrv list_chosen_columns(const JtImportDialog *self)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (GtkWidget *check = gtk_widget_get_first_child(self->columns); check != NULL;
         check = gtk_widget_get_next_sibling(check)) {
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
            g_strv_builder_add(names, gtk_label_get_text(GTK_LABEL(
                                          gtk_check_button_get_child(GTK_CHECK_BUTTON(check)))));
    }
    return g_strv_builder_end(names);
}

static void reread(JtImportDialog *self)
{
    Job *job = g_new0(Job, 1);
    job->bytes = g_bytes_ref(self->bytes);
    job->title = g_strdup(self->title);
    if (gtk_drop_down_get_selected(self->count) > 0)
        job->count =
            g_strdup(gtk_string_object_get_string(gtk_drop_down_get_selected_item(self->count)));
    job->columns = self->chose_columns ? list_chosen_columns(self) : NULL;
    job->options = (JtImportOptions){(JtLayout)gtk_drop_down_get_selected(self->layout),
                                     JT_SEPARATORS[gtk_drop_down_get_selected(self->separator)],
                                     (JtDecimal)gtk_drop_down_get_selected(self->decimal),
                                     job->count,
                                     (const char *const *)job->columns,
                                     gtk_drop_down_get_selected(self->missing) == 1};
    g_cancellable_cancel(self->job);
    g_clear_object(&self->job);
    self->job = g_cancellable_new();
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.accept", FALSE);
    g_autoptr(GTask) task = g_task_new(NULL, self->job, on_read, g_object_ref(self));
    g_task_set_task_data(task, job, (GDestroyNotify)free_job);
    g_task_run_in_thread(task, work);
}

/* Another layout, separator or count column gives other columns to choose from. */
static void on_choice_made(JtImportDialog *self, GParamSpec *spec, GtkDropDown *choice)
{
    if (self->is_refreshing)
        return;
    self->chose_columns &= choice == self->missing || choice == self->decimal;
    reread(self);
}

static GtkDropDown *add_choice(JtImportDialog *self, const char *title, const char *const *entries)
{
    jt_append(self->choices, jt_label_new(title, "caption-heading"));
    GtkWidget *choice = jt_append(self->choices, jt_drop_down_new(entries, 0, title));
    gtk_widget_set_margin_bottom(choice, 6);
    g_signal_connect_swapped(choice, "notify::selected", G_CALLBACK(on_choice_made), self);
    return GTK_DROP_DOWN(choice);
}

static void on_accept(GtkWidget *widget, const char *action, GVariant *unused)
{
    g_autoptr(JtDocument) document = jt_document_ref(JT_IMPORT_DIALOG(widget)->shown->document);
    JtWindow *parent = JT_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(widget)));
    gtk_window_close(GTK_WINDOW(widget));
    jt_window_replace_document(parent, document, NULL);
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
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, choices);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, columns);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, JtImportDialog, notes);
    gtk_widget_class_install_action(widget_class, "dialog.accept", NULL, on_accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void jt_import_dialog_init(JtImportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    const char *automatic = _("Automatic");
    self->layout = add_choice(self, _("Layout"),
                              (const char *const[]){automatic, _("One case a row"),
                                                    _("One cell a row"), _("Crosstab"), NULL});
    self->count = add_choice(self, _("Column of counts"), (const char *const[]){automatic, NULL});
    self->missing = add_choice(
        self, _("Missing values"),
        (const char *const[]){_("Leave their rows out"), _("Keep them as a level"), NULL});
    self->separator =
        add_choice(self, _("Separator"),
                   (const char *const[]){automatic, _("Comma"), _("Semicolon"), _("Tab"), _("Bar"),
                                         _("Spaces"), _("None"), NULL});
    self->decimal = add_choice(self, _("Decimal mark"),
                               (const char *const[]){automatic, _("Point"), _("Comma"), NULL});
    self->frame =
        jt_append(self->preview, jt_grid_new_framed(&self->grid, _("Preview of the table"), -1));
}

void jt_import_dialog_present(JtWindow *parent, GBytes *bytes, const char *title)
{
    JtImportDialog *self = g_object_new(JT_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
    self->bytes = g_bytes_ref(bytes);
    self->title = g_strdup(title);
    reread(self);
    gtk_window_present(GTK_WINDOW(self));
}
