#include "gui/files/import-columns.h"

#include "gui/widgets.h"

enum {
    MOST_LISTED_COLUMNS = 1000,
    INDENT = 26,
};

typedef struct {
    char *name;
    GtkWidget *box;
    GtkCheckButton *keep;
    GtkToggleButton *given;
    GtkDropDown *match; /* made when it is first needed, since a survey has hundreds of columns */
    gboolean chose_match;
} Row;

struct _JtImportColumns {
    GtkBox parent;
    GArray *rows;
    JtDocument *into;
    gboolean chose_kept;
    gboolean chose_given;
    gboolean is_refreshing;
};

G_DEFINE_FINAL_TYPE(JtImportColumns, jt_import_columns, GTK_TYPE_BOX)

static Row *row_at(const JtImportColumns *self, guint position)
{
    return &g_array_index(self->rows, Row, position);
}

static void on_choice_made(GtkWidget *control, GParamSpec *spec, JtImportColumns *self)
{
    if (self->is_refreshing)
        return;
    self->chose_kept |= GTK_IS_CHECK_BUTTON(control);
    self->chose_given |= GTK_IS_TOGGLE_BUTTON(control);
    for (guint i = 0; i < self->rows->len; i++)
        row_at(self, i)->chose_match |= control == (GtkWidget *)row_at(self, i)->match;
    g_signal_emit_by_name(self, "changed");
}

static void add_row(JtImportColumns *self, const char *name)
{
    GtkWidget *box = jt_append(GTK_WIDGET(self), gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
    GtkWidget *line = jt_append(box, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkWidget *keep =
        jt_append(line, g_object_new(GTK_TYPE_CHECK_BUTTON, "child", jt_label_new(name, NULL),
                                     "hexpand", TRUE, NULL));
    jt_set_accessible_label(keep, name);
    GtkWidget *given = jt_append(line, gtk_toggle_button_new_with_label(_("Given")));
    g_autofree char *purpose = g_strdup_printf(_("The probabilities are given “%s”"), name);
    jt_set_tooltip(given, purpose);
    jt_set_accessible_label(given, purpose);
    jt_add_classes(line, "roles");
    jt_add_classes(given, "small role");
    g_signal_connect(keep, "notify::active", G_CALLBACK(on_choice_made), self);
    g_signal_connect(given, "notify::active", G_CALLBACK(on_choice_made), self);
    const Row row = {.name = g_strdup(name),
                     .box = box,
                     .keep = GTK_CHECK_BUTTON(keep),
                     .given = GTK_TOGGLE_BUTTON(given)};
    g_array_append_val(self->rows, row);
}

static void add_match(JtImportColumns *self, Row *row)
{
    g_autoptr(GPtrArray) entries = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_ptr_array_add(entries, g_strdup(_("New variable")));
    for (guint v = 0; v < self->into->variables->len; v++)
        g_ptr_array_add(
            entries, g_strdup_printf(_("Same as “%s”"), jt_document_variable(self->into, v)->name));
    g_autofree char *purpose = g_strdup_printf(_("What “%s” is in the document"), row->name);
    GtkWidget *match =
        jt_append(row->box, jt_drop_down_new((const char *const *)entries->pdata, 0, purpose));
    g_object_set(match, "margin-start", INDENT, "margin-bottom", 6, "tooltip-text", purpose, NULL);
    g_signal_connect(match, "notify::selected", G_CALLBACK(on_choice_made), self);
    row->match = GTK_DROP_DOWN(match);
}

static gboolean lists(const JtImportColumns *self, const JtImport *import)
{
    gboolean is_same = self->rows->len == MIN(import->columns->len, MOST_LISTED_COLUMNS);
    for (guint i = 0; i < self->rows->len && is_same; i++)
        is_same = g_str_equal(row_at(self, i)->name, jt_import_column(import, i)->name);
    return is_same;
}

static void rebuild(JtImportColumns *self, const JtImport *import)
{
    g_free(jt_take_focus_name(GTK_WIDGET(self)));
    jt_remove_children(GTK_WIDGET(self));
    g_array_set_size(self->rows, 0);
    for (guint i = 0; i < MIN(import->columns->len, MOST_LISTED_COLUMNS); i++)
        add_row(self, jt_import_column(import, i)->name);
    if (import->columns->len > MOST_LISTED_COLUMNS) {
        g_autofree char *rest = g_strdup_printf(_("Only the first %d of %u columns are listed."),
                                                MOST_LISTED_COLUMNS, import->columns->len);
        jt_append(GTK_WIDGET(self), jt_paragraph_new(rest, "dim-label"));
    }
}

static void refresh_row(JtImportColumns *self, Row *row, const JtImport *import,
                        const JtImportColumn *column)
{
    if (!self->chose_kept)
        gtk_check_button_set_active(row->keep, column->is_kept);
    if (!self->chose_given)
        gtk_toggle_button_set_active(row->given, column->is_given);
    const gboolean is_kept = gtk_check_button_get_active(row->keep);
    gtk_widget_set_visible(GTK_WIDGET(row->given), is_kept && import->kind != JT_SHEET_COUNTS);
    if (row->match == NULL && is_kept && self->into != NULL)
        add_match(self, row);
    if (row->match == NULL)
        return;
    gtk_widget_set_visible(GTK_WIDGET(row->match), is_kept);
    if (!row->chose_match)
        gtk_drop_down_set_selected(row->match, (guint)(column->match + 1));
}

/* The matches list the variables of one document, and go with it. */
static void set_document(JtImportColumns *self, const JtDocument *into)
{
    if (into == self->into)
        return;
    g_clear_pointer(&self->into, jt_document_unref);
    self->into = into != NULL ? jt_document_ref(into) : NULL;
    for (guint i = 0; i < self->rows->len; i++) {
        Row *row = row_at(self, i);
        if (row->match != NULL)
            gtk_box_remove(GTK_BOX(row->box), GTK_WIDGET(g_steal_pointer(&row->match)));
        row->chose_match = FALSE;
    }
}

void jt_import_columns_show(JtImportColumns *self, const JtImport *import, const JtDocument *into)
{
    self->is_refreshing = TRUE;
    set_document(self, into);
    if (!lists(self, import)) {
        jt_import_columns_forget(self);
        rebuild(self, import);
    }
    for (guint i = 0; i < self->rows->len; i++)
        refresh_row(self, row_at(self, i), import, jt_import_column(import, i));
    self->is_refreshing = FALSE;
}

void jt_import_columns_forget(JtImportColumns *self)
{
    self->chose_kept = FALSE;
    self->chose_given = FALSE;
    for (guint i = 0; i < self->rows->len; i++)
        row_at(self, i)->chose_match = FALSE;
}

static GStrv list_names(const JtImportColumns *self, gboolean only_given)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = row_at(self, i);
        if (gtk_check_button_get_active(row->keep) &&
            (!only_given || gtk_toggle_button_get_active(row->given)))
            g_strv_builder_add(names, row->name);
    }
    return g_strv_builder_end(names);
}

GStrv jt_import_columns_list_kept(JtImportColumns *self)
{
    return self->chose_kept ? list_names(self, FALSE) : NULL;
}

GStrv jt_import_columns_list_given(JtImportColumns *self)
{
    return self->chose_given ? list_names(self, TRUE) : NULL;
}

GStrv jt_import_columns_list_matches(JtImportColumns *self)
{
    g_autoptr(GStrvBuilder) pairs = g_strv_builder_new();
    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = row_at(self, i);
        if (!row->chose_match)
            continue;
        const guint choice = gtk_drop_down_get_selected(row->match);
        g_strv_builder_add(pairs, row->name);
        g_strv_builder_add(pairs,
                           choice > 0 ? jt_document_variable(self->into, choice - 1)->name : "");
    }
    return g_strv_builder_end(pairs);
}

static void clear_row(Row *row)
{
    g_free(row->name);
}

static void jt_import_columns_finalize(GObject *object)
{
    JtImportColumns *self = JT_IMPORT_COLUMNS(object);
    g_array_unref(self->rows);
    g_clear_pointer(&self->into, jt_document_unref);
    G_OBJECT_CLASS(jt_import_columns_parent_class)->finalize(object);
}

static void jt_import_columns_class_init(JtImportColumnsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_import_columns_finalize;
    g_signal_new("changed", JT_TYPE_IMPORT_COLUMNS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void jt_import_columns_init(JtImportColumns *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(self->rows, (GDestroyNotify)clear_row);
}

GtkWidget *jt_import_columns_new(void)
{
    return g_object_new(JT_TYPE_IMPORT_COLUMNS, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                        2, NULL);
}
