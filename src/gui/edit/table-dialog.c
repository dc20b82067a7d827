#include "gui/edit/table-dialog.h"

#include "analysis/shared/named-model.h"
#include "document/edit.h"
#include "document/reshape.h"
#include "document/sheet.h"
#include "gui/dialog.h"
#include "gui/help/help-window.h"
#include "gui/widgets.h"

#define JT_TYPE_TABLE_DIALOG (jt_table_dialog_get_type())
G_DECLARE_FINAL_TYPE(JtTableDialog, jt_table_dialog, JT, TABLE_DIALOG, AdwWindow)

typedef enum {
    ROLE_OF,
    ROLE_GIVEN,
    ROLE_NONE,
} Role;

/* Something to derive the values from: a table of the document, or an analysis's. */
typedef struct {
    const char *name;
    JtSignature signature;
    JtTable *yield;
} Source;

struct _JtTableDialog {
    AdwWindow parent;
    GtkLabel *preview;
    GtkLabel *summary;
    GtkListBox *variables;
    GtkWidget *source_box;
    GtkWidget *add;
    GtkDropDown *source;
    GtkToggleButton *roles[JT_MAX_VARIABLES][3];
    JtSession *session;
    JtDocument *document;
    GArray *sources;
    int changed; /* the table whose variables are being changed, or -1 for a new one */
};

G_DEFINE_FINAL_TYPE(JtTableDialog, jt_table_dialog, ADW_TYPE_WINDOW)

static JtSignature chosen_signature(const JtTableDialog *self)
{
    JtSignature signature = {0};
    for (guint v = 0; v < self->document->variables->len; v++) {
        signature.of |= gtk_toggle_button_get_active(self->roles[v][ROLE_OF]) ? jt_set_of(v) : 0;
        signature.given |=
            gtk_toggle_button_get_active(self->roles[v][ROLE_GIVEN]) ? jt_set_of(v) : 0;
    }
    return signature;
}

static const Source *chosen_source(const JtTableDialog *self)
{
    const guint selected = self->source != NULL ? gtk_drop_down_get_selected(self->source) : 0;
    return selected > 0 && selected <= self->sources->len
               ? &g_array_index(self->sources, Source, selected - 1)
               : NULL;
}

/* The last of the choices. */
static gboolean wants_counts(const JtTableDialog *self)
{
    return self->source != NULL &&
           gtk_drop_down_get_selected(self->source) == self->sources->len + 1;
}

static gboolean check_choice(const JtTableDialog *self, GError **error)
{
    const JtSignature signature = chosen_signature(self);
    const JtSpace space = jt_document_space(self->document);
    const Source *source = chosen_source(self);
    if (signature.of == 0)
        return JT_REFUSE(error, _("Choose at least one variable that the table is of."));
    if (source != NULL) {
        g_autofree char *absent =
            jt_describe_variables(self->document, jt_signature_variables(signature) &
                                                      ~jt_signature_variables(source->signature));
        g_autofree char *needed =
            jt_describe_variables(self->document, source->signature.given & ~signature.given);
        if (*absent != '\0')
            return JT_REFUSE(error, _("“%s” says nothing about %s."), source->name, absent);
        if (*needed != '\0')
            return JT_REFUSE(error, _("“%s” is given %s, so this table must be too."), source->name,
                             needed);
    }
    return jt_space_check_size(&space, jt_signature_variables(signature), _("The table"), error);
}

static void show_problem(JtTableDialog *self, const GError *error)
{
    gtk_widget_set_sensitive(self->add, error == NULL);
    jt_set_class(GTK_WIDGET(self->summary), "error", error != NULL);
    jt_set_class(GTK_WIDGET(self->summary), "dim-label", error == NULL);
    if (error != NULL)
        gtk_label_set_text(self->summary, error->message);
}

static void refresh(JtTableDialog *self)
{
    const JtSignature signature = chosen_signature(self);
    const JtSpace space = jt_document_space(self->document);
    g_autofree char *name =
        wants_counts(self)
            ? jt_describe_variables(self->document, jt_signature_variables(signature))
            : jt_describe_signature(self->document, signature);
    gtk_label_set_text(self->preview, name);
    g_autoptr(GError) error = NULL;
    if (check_choice(self, &error)) {
        g_autofree char *size =
            g_strdup_printf(_("%zu × %zu cells"), jt_space_size(&space, signature.given),
                            jt_space_size(&space, signature.of));
        gtk_label_set_text(self->summary, size);
    }
    show_problem(self, error);
}

/* The board shows the table where it is. From any other page, the table's own is opened. */
static void finish(JtTableDialog *self, const JtDocument *draft, const char *label, guint position)
{
    const gboolean is_on_board = jt_session_get_selection(self->session).kind == JT_ITEM_MODEL &&
                                 jt_document_sheet(draft, position)->kind == JT_SHEET_PROBABILITIES;
    jt_session_commit(self->session, draft, label,
                      is_on_board ? NULL : &(JtItem){JT_ITEM_SHEET, position});
    gtk_widget_activate_action(GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(self))),
                               "win.focus-table", "s", jt_document_sheet(draft, position)->name);
    gtk_window_close(GTK_WINDOW(self));
}

static void change(JtTableDialog *self)
{
    const JtSignature signature = chosen_signature(self);
    const JtSheet *sheet = jt_document_sheet(self->document, (guint)self->changed);
    g_autoptr(JtDocument) draft = jt_document_copy(self->document);
    g_autoptr(GError) error = NULL;
    if (signature.of == jt_axes_set(&sheet->of) && signature.given == jt_axes_set(&sheet->given))
        gtk_window_close(GTK_WINDOW(self));
    else if (jt_edit_reshape_sheet(draft, (guint)self->changed, signature.of, signature.given,
                                   &error))
        finish(self, draft, _("Change Of and Given"), (guint)self->changed);
    else
        show_problem(self, error);
}

static void add(JtTableDialog *self)
{
    const JtSignature signature = chosen_signature(self);
    const Source *source = chosen_source(self);
    g_autoptr(GError) error = NULL;
    g_autoptr(JtTable) joint = NULL;
    if (source != NULL) {
        const int sheet = jt_document_find_sheet(self->document, source->name);
        joint = sheet >= 0 ? jt_sheet_to_table(self->document,
                                               jt_document_sheet(self->document, (guint)sheet),
                                               NULL, &error)
                           : jt_table_ref(source->yield);
    }
    g_autoptr(JtDocument) draft = jt_document_copy(self->document);
    if (error != NULL || !check_choice(self, &error) ||
        !(wants_counts(self)
              ? jt_edit_add_counts(draft, jt_signature_variables(signature), NULL, &error)
              : jt_edit_add_sheet(draft, signature.of, signature.given, joint, &error))) {
        show_problem(self, error);
        return;
    }
    if (!wants_counts(self))
        jt_named_model_join(draft, jt_session_get_analysis(self->session));
    finish(self, draft, _("Add Table"), draft->sheets->len - 1);
}

static void accept(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtTableDialog *self = JT_TABLE_DIALOG(widget);
    (self->changed >= 0 ? change : add)(self);
}

static void add_variable_row(JtTableDialog *self, guint v, Role initial)
{
    static const char *const labels[] = {
        [ROLE_OF] = N_("Of"), [ROLE_GIVEN] = N_("Given"), [ROLE_NONE] = N_("Left Out")};
    const char *name = jt_document_variable(self->document, v)->name;
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_widget_add_css_class(line, "role-line");
    gtk_widget_set_hexpand(jt_append(line, jt_label_new(name, NULL)), TRUE);
    GtkWidget *choice = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
    jt_add_classes(choice, "linked roles");
    for (guint role = 0; role < G_N_ELEMENTS(labels); role++) {
        GtkWidget *button = jt_append(choice, gtk_toggle_button_new_with_label(_(labels[role])));
        g_autofree char *spoken = g_strdup_printf("%s: %s", name, _(labels[role]));
        jt_set_accessible_label(button, spoken);
        jt_set_focus_name(button, "role-%u-%u", v, role);
        self->roles[v][role] = GTK_TOGGLE_BUTTON(button);
        gtk_toggle_button_set_group(self->roles[v][role], role > 0 ? self->roles[v][0] : NULL);
        gtk_toggle_button_set_active(self->roles[v][role], role == initial);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(refresh), self);
    }
    jt_append(line, choice);
    gtk_list_box_append(self->variables,
                        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", line, "activatable", FALSE,
                                     "focusable", FALSE, NULL));
}

static void list_sources(JtTableDialog *self, JtRunner *runner)
{
    const JtDocument *document = self->document;
    for (guint i = 0; i < document->analyses->len; i++) {
        const JtResult *result = jt_runner_get_current(runner, (int)i);
        if (result != NULL && result->yield != NULL)
            g_array_append_vals(self->sources,
                                &(Source){jt_analysis_name(jt_document_analysis(document, i)),
                                          result->yield_signature, jt_table_ref(result->yield)},
                                1);
    }
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        if (sheet->of.n > 1)
            g_array_append_vals(
                self->sources,
                &(Source){sheet->name, {jt_axes_set(&sheet->of), jt_axes_set(&sheet->given)}, NULL},
                1);
    }
    g_auto(GStrv) labels = g_new0(char *, self->sources->len + 3);
    labels[self->sources->len + 1] = g_strdup(_("Counts, to be typed"));
    labels[0] = g_strdup(_("Uniform, to be typed"));
    for (guint i = 0; i < self->sources->len; i++)
        labels[i + 1] =
            g_strdup_printf(_("Derived from “%s”"), g_array_index(self->sources, Source, i).name);
    self->source = GTK_DROP_DOWN(
        jt_append(self->source_box, jt_drop_down_new((const char *const *)labels, 0, _("Values"))));
    gtk_widget_set_hexpand(GTK_WIDGET(self->source), TRUE);
    g_signal_connect_swapped(self->source, "notify::selected", G_CALLBACK(refresh), self);
}

static void clear_source(Source *source)
{
    jt_table_unref(source->yield);
}

static void jt_table_dialog_finalize(GObject *object)
{
    JtTableDialog *self = JT_TABLE_DIALOG(object);
    g_array_unref(self->sources);
    jt_document_unref(self->document);
    g_object_unref(self->session);
    G_OBJECT_CLASS(jt_table_dialog_parent_class)->finalize(object);
}

static void jt_table_dialog_class_init(JtTableDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_table_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, JT_RESOURCE("ui/table-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, JtTableDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, JtTableDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, JtTableDialog, variables);
    gtk_widget_class_bind_template_child(widget_class, JtTableDialog, source_box);
    gtk_widget_class_bind_template_child(widget_class, JtTableDialog, add);
    gtk_widget_class_install_action(widget_class, "dialog.accept", NULL, accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void jt_table_dialog_init(JtTableDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->sources = g_array_new(FALSE, FALSE, sizeof(Source));
    g_array_set_clear_func(self->sources, (GDestroyNotify)clear_source);
}

static JtTableDialog *new_dialog(GtkWidget *parent, JtSession *session, int changed)
{
    JtTableDialog *self = g_object_new(JT_TYPE_TABLE_DIALOG, NULL);
    jt_help_offer(GTK_WINDOW(self), "guide.md#tables");
    jt_dialog_attach(GTK_WINDOW(self), parent);
    self->session = g_object_ref(session);
    self->document = jt_document_ref(jt_session_get_document(session));
    self->changed = changed;
    return self;
}

static void present(JtTableDialog *self, JtSignature initial)
{
    for (guint v = 0; v < self->document->variables->len; v++)
        add_variable_row(self, v,
                         jt_set_has(initial.of, v)      ? ROLE_OF
                         : jt_set_has(initial.given, v) ? ROLE_GIVEN
                                                        : ROLE_NONE);
    refresh(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(self->add);
}

void jt_table_dialog_present(GtkWindow *parent, JtRunner *runner)
{
    JtTableDialog *self = new_dialog(GTK_WIDGET(parent), jt_runner_get_session(runner), -1);
    const JtDocument *document = self->document;

    /* The likeliest wish is the full conditional of the first variable that has none. */
    const JtVarSet all = jt_set_below(document->variables->len);
    JtVarSet unpredicted = all;
    for (guint i = 0; i < document->sheets->len; i++)
        unpredicted &= ~jt_axes_set(&jt_document_sheet(document, i)->of);
    const JtVarSet suggested = jt_set_of(unpredicted != 0 ? jt_set_next(unpredicted, 0) : 0);
    list_sources(self, runner);
    present(self, (JtSignature){.of = suggested, .given = all & ~suggested});
}

void jt_table_dialog_present_change(GtkWidget *parent, JtSession *session, guint position)
{
    jt_session_flush(session);
    JtTableDialog *self = new_dialog(parent, session, (int)position);
    const JtSheet *sheet = jt_document_sheet(self->document, position);
    gtk_window_set_title(GTK_WINDOW(self), _("Change Of and Given"));
    gtk_button_set_label(GTK_BUTTON(self->add), _("C_hange"));
    jt_remove_children(self->source_box);
    GtkWidget *note =
        jt_append(self->source_box,
                  jt_paragraph_new(
                      _("The cells follow. Rows are repeated for a variable that is newly given, "
                        "and averaged over one that is no longer given."),
                      "dim-label caption"));
    gtk_label_set_max_width_chars(GTK_LABEL(note), 44);
    present(self, (JtSignature){jt_axes_set(&sheet->of), jt_axes_set(&sheet->given)});
}
