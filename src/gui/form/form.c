#include "gui/form/form.h"

#include "document/edit.h"
#include "gui/edit/editor.h"
#include "gui/form/parts.h"
#include "gui/widgets.h"

typedef enum {
    FOLD_UNDECIDED,
    FOLD_CLOSED,
    FOLD_OPEN,
} Fold;

struct _JtForm {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    GtkLabel *description;
    GtkWidget *body;
    GtkWidget *section; /* the body, or the inside of Advanced */
    GtkWidget *group;   /* that rows are added to */
    JtRun *run;         /* of the document that the form shows */
    guint position;
    int place;
    Fold advanced;
    gboolean keeps_rows;
    guint rebuild_source;
};

G_DEFINE_FINAL_TYPE(JtForm, jt_form, GTK_TYPE_BOX)

const json_t *jt_form_get_analysis(JtForm *self)
{
    return jt_document_analysis(jt_run_document(self->run), self->position);
}

const json_t *jt_form_get_value(JtForm *self, const JtSetting *setting)
{
    return jt_setting_get(jt_form_get_analysis(self), setting->key);
}

const char *jt_form_get_help(const JtSetting *setting)
{
    return setting->help != NULL ? _(setting->help) : NULL;
}

JtRun *jt_form_get_run(JtForm *self)
{
    return self->run;
}

void jt_form_change(JtForm *self, json_t *changes)
{
    g_autoptr(json_t) owned = changes;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    /* A control can still report while its analysis is being removed. */
    const int position =
        jt_document_find_analysis(draft, jt_analysis_name(jt_form_get_analysis(self)));
    if (position < 0)
        return;
    g_autoptr(json_t) before = json_incref(draft->analyses->pdata[position]);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (owned, key, value)
        jt_edit_set_setting(draft, (guint)position, key,
                            json_is_null(value) ? NULL : json_incref(value));
    if (!json_equal(before, jt_document_analysis(draft, (guint)position)))
        jt_session_commit(self->session, draft, _("Change Setting"), NULL);
}

void jt_form_change_quietly(JtForm *self, json_t *changes)
{
    self->keeps_rows = TRUE;
    jt_form_change(self, changes);
    self->keeps_rows = FALSE;
}

JtSession *jt_form_get_session(JtForm *self)
{
    return self->session;
}

void jt_form_add_heading(JtForm *self, const char *title, const char *help)
{
    GtkWidget *heading = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_widget_add_css_class(heading, "section");
    jt_append(heading, jt_label_new(title, "heading"));
    if (help != NULL)
        jt_append(heading, jt_paragraph_new(help, "dim-label caption"));
    jt_form_add_widget(self, heading);
}

void jt_form_add_title(JtForm *self, const JtSetting *setting)
{
    jt_form_add_heading(self, _(setting->title), jt_form_get_help(setting));
}

void jt_form_add_widget(JtForm *self, GtkWidget *widget)
{
    jt_append(self->section, widget);
    self->group = NULL;
}

static void on_advanced_toggled(GtkExpander *expander, GParamSpec *spec, JtForm *self)
{
    self->advanced = gtk_expander_get_expanded(expander) ? FOLD_OPEN : FOLD_CLOSED;
}

void jt_form_begin_advanced(JtForm *self, gboolean is_used, gboolean is_wrong)
{
    if (self->advanced == FOLD_UNDECIDED || is_wrong)
        self->advanced = is_used || is_wrong ? FOLD_OPEN : FOLD_CLOSED;
    GtkWidget *inside = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    GtkWidget *expander =
        g_object_new(GTK_TYPE_EXPANDER, "label-widget", jt_label_new(_("Advanced"), "heading"),
                     "expanded", self->advanced == FOLD_OPEN, NULL);
    /* It is not the expander's child, since GTK 4.18 lets Tab into that while it is folded away. */
    g_object_bind_property(expander, "expanded", inside, "visible", G_BINDING_SYNC_CREATE);
    jt_add_classes(expander, "section advanced");
    jt_set_accessible_label(expander, _("Advanced"));
    jt_set_focus_name(expander, "advanced");
    g_signal_connect(expander, "notify::expanded", G_CALLBACK(on_advanced_toggled), self);
    jt_form_add_widget(self, expander);
    jt_form_add_widget(self, inside);
    self->section = inside;
}

AdwActionRow *jt_form_add_plain_row(JtForm *self, const char *title, const char *help)
{
    if (self->group == NULL) {
        self->group = jt_append(self->section, g_object_new(GTK_TYPE_LIST_BOX, "selection-mode",
                                                            GTK_SELECTION_NONE, NULL));
        gtk_widget_add_css_class(self->group, "boxed-list");
    }
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "focusable", FALSE, NULL);
    g_object_set(row, "title", title, "subtitle", help != NULL ? help : "", NULL);
    gtk_list_box_append(GTK_LIST_BOX(self->group), row);
    return ADW_ACTION_ROW(row);
}

GtkWidget *jt_form_add_row(JtForm *self, const char *title, const char *help, GtkWidget *control)
{
    AdwActionRow *row = jt_form_add_plain_row(self, title, help);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    jt_set_accessible_label(control, title);
    adw_action_row_add_suffix(row, control);
    return GTK_WIDGET(row);
}

static void take_document(JtForm *self)
{
    if (self->position != jt_session_get_selection(self->session).position) {
        self->place = 0;
        self->advanced = FOLD_UNDECIDED;
    }
    g_clear_pointer(&self->run, jt_run_free);
    self->run = jt_run_new(jt_session_get_document(self->session), NULL);
    self->position = jt_session_get_selection(self->session).position;
}

static gboolean rebuild(gpointer data)
{
    JtForm *self = data;
    self->rebuild_source = 0;
    g_autofree char *focus = jt_take_focus_name(self->body);
    jt_remove_children(self->body);
    self->section = self->body;
    self->group = NULL;
    if (jt_session_get_selection(self->session).kind != JT_ITEM_ANALYSIS) {
        g_clear_pointer(&self->run, jt_run_free);
        self->advanced = FOLD_UNDECIDED;
        return G_SOURCE_REMOVE;
    }
    take_document(self);
    const JtKind *kind = jt_kind_of(jt_form_get_analysis(self));
    gtk_label_set_text(
        self->description,
        kind != NULL ? _(kind->description)
                     : _("This kind of analysis needs a later release. It is saved unchanged."));
    if (kind != NULL)
        jt_form_fill(self, kind);
    jt_restore_focus(self->body, focus);
    return G_SOURCE_REMOVE;
}

/* The change may come from a control that must outlive its own signal. */
static void queue_rebuild(JtForm *self)
{
    if (self->rebuild_source == 0)
        self->rebuild_source = g_idle_add_full(G_PRIORITY_HIGH, rebuild, self, NULL);
}

int jt_form_get_place(JtForm *self)
{
    return self->place;
}

void jt_form_set_place(JtForm *self, int place)
{
    jt_session_flush(self->session);
    self->place = place;
    queue_rebuild(self);
}

static void on_session_changed(JtForm *self)
{
    const JtItem item = jt_session_get_selection(self->session);
    const gboolean is_selected = item.kind == JT_ITEM_ANALYSIS;
    if (is_selected && self->keeps_rows && self->rebuild_source == 0)
        take_document(self);
    const gboolean is_current =
        is_selected ? self->run != NULL &&
                          jt_run_document(self->run) == jt_session_get_document(self->session) &&
                          self->position == item.position
                    : self->run == NULL;
    if (!is_current)
        queue_rebuild(self);
}

static void jt_form_dispose(GObject *object)
{
    g_clear_handle_id(&JT_FORM(object)->rebuild_source, g_source_remove);
    G_OBJECT_CLASS(jt_form_parent_class)->dispose(object);
}

static void jt_form_finalize(GObject *object)
{
    g_clear_pointer(&JT_FORM(object)->run, jt_run_free);
    g_object_unref(JT_FORM(object)->runner);
    G_OBJECT_CLASS(jt_form_parent_class)->finalize(object);
}

static void jt_form_class_init(JtFormClass *class)
{
    G_OBJECT_CLASS(class)->dispose = jt_form_dispose;
    G_OBJECT_CLASS(class)->finalize = jt_form_finalize;
}

static void jt_form_init(JtForm *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

GtkWidget *jt_analysis_editor_new(JtRunner *runner)
{
    JtForm *self = g_object_new(JT_TYPE_FORM, NULL);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    GtkWidget *column = NULL;
    jt_append(GTK_WIDGET(self), jt_scrolled_column_new(&column));
    GtkWidget *top = jt_append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_append(top, jt_item_header_new(self->session, JT_ITEM_ANALYSIS));
    self->description = GTK_LABEL(jt_append(top, jt_paragraph_new("", "dim-label")));
    self->body = jt_append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 8));
    g_signal_connect_object(self->session, "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    on_session_changed(self);
    return GTK_WIDGET(self);
}
