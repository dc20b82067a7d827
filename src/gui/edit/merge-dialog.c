#include "gui/edit/count-dialogs.h"

#include "document/edit.h"
#include "gui/alert.h"
#include "gui/grid/model.h"
#include "gui/help/help-window.h"
#include "gui/widgets.h"

enum {
    MOST_NAMED_LEVELS = 4 /* the suggested name lists no more */
};

typedef struct {
    GtkWidget *parent;
    JtSession *session;
    JtDocument *document;
    const JtSheet *sheet;
    guint variable;
    JtPivotTable *margin; /* with the variable alone in its rows */
    gboolean *is_merged;
    GtkListView *levels;
    GtkEditable *name;
    char *suggestion;
    GtkLabel *outcome;
    GtkWidget *merge;
} MergeDialog;

static char *get_name(const MergeDialog *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
}

static void refresh(MergeDialog *self)
{
    guint n = 0;
    double total = 0;
    for (gsize level = 0; level < self->margin->rows.count; level++) {
        n += self->is_merged[level] ? 1 : 0;
        total += self->is_merged[level] ? self->margin->rows.totals[level].sum : 0;
    }
    g_autofree char *name = get_name(self);
    g_autoptr(GError) error = NULL;
    const gboolean is_ready =
        jt_edit_check_merge(self->document, self->variable, self->is_merged, name, &error);
    g_autofree char *count = jt_grid_format_count(total);
    g_autofree char *outcome = g_strdup_printf(_("The merged level has a total of %s."), count);
    gtk_label_set_text(self->outcome, is_ready ? outcome : error->message);
    jt_set_class(GTK_WIDGET(self->outcome), "error", !is_ready && n > 1);
    jt_set_class(GTK_WIDGET(self->outcome), "dim-label", is_ready || n <= 1);
    gtk_widget_set_sensitive(self->merge, is_ready);
}

/* The name follows the ticks until the user types another. */
static void suggest_name(MergeDialog *self)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint level = 0; level < self->margin->rows.count; level++) {
        if (self->is_merged[level])
            g_ptr_array_add(names,
                            (char *)jt_document_level(self->document, self->variable, level));
    }
    if (names->len > MOST_NAMED_LEVELS) {
        g_ptr_array_remove_range(names, 1, names->len - 2);
        g_ptr_array_insert(names, 1, (char *)"…");
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *old = self->suggestion;
    self->suggestion = g_strjoinv(" + ", (char **)names->pdata);
    const char *typed = gtk_editable_get_text(self->name);
    if (*typed == '\0' || g_strcmp0(typed, old) == 0)
        gtk_editable_set_text(self->name, self->suggestion);
    refresh(self);
}

static void on_toggled(GtkCheckButton *tick, MergeDialog *self)
{
    const guint level = gtk_list_item_get_position(g_object_get_data(G_OBJECT(tick), "item"));
    if (self->is_merged[level] == gtk_check_button_get_active(tick))
        return;
    self->is_merged[level] = gtk_check_button_get_active(tick);
    suggest_name(self);
}

static void bind_level(MergeDialog *self, GtkListItem *item)
{
    const guint level = gtk_list_item_get_position(item);
    const char *name = jt_document_level(self->document, self->variable, level);
    const JtTotal total = self->margin->rows.totals[level];
    g_autofree char *count = total.is_partial ? g_strdup("?") : jt_grid_format_count(total.sum);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_widget_set_hexpand(jt_append(line, jt_label_new(name, NULL)), TRUE);
    jt_add_classes(jt_append(line, gtk_label_new(count)), "dim-label numeric");
    GtkWidget *tick =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "child", line, "active", self->is_merged[level], NULL);
    jt_set_accessible_label(tick, name);
    g_object_set_data(G_OBJECT(tick), "item", item);
    g_signal_connect(tick, "toggled", G_CALLBACK(on_toggled), self);
    g_object_set(item, "child", tick, "activatable", FALSE, "selectable", FALSE, NULL);
    jt_set_accessible_label(gtk_widget_get_parent(tick), name);
}

static void show_variable(MergeDialog *self, guint variable)
{
    const JtSpace space = jt_document_space(self->document);
    JtPivot pivot = {.columns = jt_sheet_axes(self->sheet)};
    jt_pivot_place(&pivot, variable, FALSE);
    gtk_list_view_set_model(self->levels, NULL);
    self->variable = variable;
    g_clear_pointer(&self->margin, jt_pivot_table_unref);
    self->margin = jt_pivot_table_new(self->sheet, &space, &pivot);
    g_free(self->is_merged);
    self->is_merged = g_new0(gboolean, space.levels[variable]);

    GtkStringList *names = gtk_string_list_new(NULL);
    for (guint level = 0; level < space.levels[variable]; level++)
        gtk_string_list_append(names, jt_document_level(self->document, variable, level));
    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(names));
    gtk_list_view_set_model(self->levels, GTK_SELECTION_MODEL(model));
    suggest_name(self);
}

static void on_variable_chosen(GtkDropDown *chooser, GParamSpec *spec, MergeDialog *self)
{
    show_variable(self, jt_sheet_axes(self->sheet).variables[gtk_drop_down_get_selected(chooser)]);
}

static void answer_merge(GtkWindow *window, gpointer data)
{
    MergeDialog *self = data;
    g_autofree char *name = get_name(self);
    g_autoptr(JtDocument) draft = jt_document_copy(self->document);
    g_autoptr(GError) error = NULL;
    if (jt_edit_merge_levels(draft, self->variable, self->is_merged, name, &error))
        jt_session_commit(self->session, draft, _("Merge Levels"), NULL);
    else
        jt_toast(self->parent, error->message, FALSE);
    gtk_widget_grab_focus(self->parent);
}

static void free_dialog(MergeDialog *self)
{
    g_object_unref(self->parent);
    jt_pivot_table_unref(self->margin);
    jt_document_unref(self->document);
    g_object_unref(self->session);
    g_free(self->is_merged);
    g_free(self->suggestion);
    g_free(self);
}

static GtkWidget *new_content(MergeDialog *self, guint variable)
{
    const JtAxes axes = jt_sheet_axes(self->sheet);
    const char *names[JT_MAX_VARIABLES + 1] = {0};
    for (guint i = 0; i < axes.n; i++)
        names[i] = jt_document_variable(self->document, axes.variables[i])->name;
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    GtkWidget *chooser = jt_append(
        content, jt_drop_down_new(names, (guint)jt_axes_find(&axes, variable), _("Variable")));
    g_signal_connect(chooser, "notify::selected", G_CALLBACK(on_variable_chosen), self);

    /* A list view makes widgets only for the levels near the view, of which there may be 10,000. */
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_level), self);
    self->levels = GTK_LIST_VIEW(gtk_list_view_new(NULL, factory));
    gtk_widget_add_css_class(GTK_WIDGET(self->levels), "ticks");
    jt_set_accessible_label(GTK_WIDGET(self->levels), _("Levels to merge"));
    jt_add_classes(jt_append(content, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->levels,
                                                   "hscrollbar-policy", GTK_POLICY_NEVER,
                                                   "propagate-natural-height", TRUE,
                                                   "max-content-height", 270, "overlay-scrolling",
                                                   FALSE, "overflow", GTK_OVERFLOW_HIDDEN, NULL)),
                   "framed");

    const char *label = _("Name of the merged level");
    self->name = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", label, "activates-default", TRUE,
                              "truncate-multiline", TRUE, "name", "merged-name", NULL);
    jt_set_accessible_label(jt_append(content, GTK_WIDGET(self->name)), label);
    g_signal_connect_swapped(self->name, "changed", G_CALLBACK(refresh), self);
    self->outcome = GTK_LABEL(jt_append(content, jt_paragraph_new("", NULL)));
    return content;
}

void jt_merge_dialog_present(GtkWidget *parent, JtSession *session, guint sheet, guint variable)
{
    MergeDialog *self = g_new0(MergeDialog, 1);
    self->parent = g_object_ref(parent);
    self->session = g_object_ref(session);
    self->document = jt_document_ref(jt_session_get_document(session));
    self->sheet = jt_document_sheet(self->document, sheet);
    JtAlert *alert = jt_alert_new(
        _("Merge Levels"), _("The ticked levels become one, in every table that has the variable."),
        self, (GDestroyNotify)free_dialog);
    jt_alert_add_answer(alert, _("_Cancel"), JT_ANSWER_PLAIN, NULL);
    self->merge = jt_alert_add_answer(alert, _("_Merge"), JT_ANSWER_SUGGESTED, answer_merge);
    GtkWidget *content = new_content(self, variable);
    jt_alert_set_controls(alert, content);
    show_variable(self, variable);
    jt_help_offer(GTK_WINDOW(alert), "counts.md#merging-levels");
    jt_alert_present(alert, parent);
    gtk_widget_grab_focus(gtk_widget_get_first_child(content));
}
