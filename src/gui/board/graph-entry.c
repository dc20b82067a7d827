#include "gui/board/graph-entry.h"

#include "document/edit.h"
#include "gui/widgets.h"

struct _JtGraphEntry {
    GtkEntry parent;
    JtSession *session;
    gboolean is_open;
    gboolean is_committing;
    char *edited;  /* the variable's name, or NULL for a new one */
    char *initial; /* the text, which changes nothing */
};

G_DEFINE_FINAL_TYPE(JtGraphEntry, jt_graph_entry, GTK_TYPE_ENTRY)

static int find_edited(JtGraphEntry *self)
{
    return jt_document_find_variable(jt_session_get_document(self->session), self->edited);
}

static void end(JtGraphEntry *self, int variable, gboolean has_focus)
{
    if (!self->is_open)
        return;
    self->is_open = FALSE;
    g_signal_emit_by_name(self, "ended", variable, has_focus);
}

static char *get_typed(JtGraphEntry *self)
{
    char *typed = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
    return g_strstrip(typed);
}

/* Returns FALSE if the text was refused. */
static gboolean commit(JtGraphEntry *self)
{
    g_autofree char *typed = get_typed(self);
    const int variable = find_edited(self);
    if (*typed == '\0' || g_str_equal(typed, self->initial) ||
        (self->edited != NULL && variable < 0))
        return TRUE;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    g_autoptr(GError) error = NULL;
    if (!(variable >= 0 ? jt_edit_set_variable_from_text(draft, (guint)variable, typed, &error)
                        : jt_edit_add_variable_from_text(draft, typed, &error))) {
        jt_toast(GTK_WIDGET(self), error->message, FALSE);
        return FALSE;
    }
    self->is_committing = TRUE;
    jt_session_commit(self->session, draft, variable >= 0 ? _("Edit Variable") : _("Add Variable"),
                      NULL);
    self->is_committing = FALSE;
    return TRUE;
}

static void on_activate(JtGraphEntry *self)
{
    g_autofree char *typed = get_typed(self);
    const int variable = find_edited(self);
    if (!commit(self))
        return;
    if (self->edited != NULL || *typed == '\0')
        end(self, variable, TRUE);
    else
        gtk_editable_set_text(GTK_EDITABLE(self), "");
}

static void finish(JtGraphEntry *self, gboolean has_focus)
{
    if (!self->is_open || self->is_committing)
        return;
    const int variable = find_edited(self);
    commit(self);
    end(self, variable, has_focus);
}

static void on_flush(JtGraphEntry *self)
{
    finish(self, gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL);
}

/* A look at another window must not make a variable of half a line. */
static void on_left(JtGraphEntry *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    if (GTK_IS_WINDOW(root) && gtk_window_is_active(GTK_WINDOW(root)))
        finish(self, FALSE);
}

static gboolean cancel(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    end(JT_GRAPH_ENTRY(widget), find_edited(JT_GRAPH_ENTRY(widget)), TRUE);
    return TRUE;
}

static void jt_graph_entry_finalize(GObject *object)
{
    JtGraphEntry *self = JT_GRAPH_ENTRY(object);
    g_object_unref(self->session);
    g_free(self->edited);
    g_free(self->initial);
    G_OBJECT_CLASS(jt_graph_entry_parent_class)->finalize(object);
}

static void jt_graph_entry_class_init(JtGraphEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_graph_entry_finalize;
    g_signal_new("ended", JT_TYPE_GRAPH_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 2, G_TYPE_INT, G_TYPE_BOOLEAN);
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, cancel, NULL);
}

static void jt_graph_entry_init(JtGraphEntry *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_left), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    g_signal_connect(self, "activate", G_CALLBACK(on_activate), NULL);
    jt_set_accessible_label(GTK_WIDGET(self), _("Name and levels of the variable"));
}

JtGraphEntry *jt_graph_entry_new(JtSession *session)
{
    JtGraphEntry *self = g_object_new(JT_TYPE_GRAPH_ENTRY, "placeholder-text",
                                      _("Age: young, middle, old"), "truncate-multiline", TRUE,
                                      "width-chars", 4, "valign", GTK_ALIGN_CENTER, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "flush", G_CALLBACK(on_flush), self, G_CONNECT_SWAPPED);
    return self;
}

void jt_graph_entry_begin(JtGraphEntry *self, int variable)
{
    const JtVariable *edited =
        variable >= 0
            ? jt_document_variable(jt_session_get_document(self->session), (guint)variable)
            : NULL;
    g_free(self->edited);
    g_free(self->initial);
    self->edited = edited != NULL ? g_strdup(edited->name) : NULL;
    self->initial = edited != NULL ? jt_variable_to_text(edited) : g_strdup("");
    gtk_editable_set_text(GTK_EDITABLE(self), self->initial);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->is_open = TRUE;
}
