#include "gui/name-entry.h"

#include "gui/widgets.h"

/* In pixels. */
static const double LEAST_DRAG = 4;

struct _JtNameEntry {
    GtkEntry parent;
    JtSession *session;
    char *stored;
    gboolean is_committing;
    gboolean was_entered; /* by the click that is under way */
    double pressed_at;
};

G_DEFINE_FINAL_TYPE(JtNameEntry, jt_name_entry, GTK_TYPE_ENTRY)

static gboolean revert(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    JtNameEntry *self = JT_NAME_ENTRY(widget);
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self)), self->stored))
        gtk_editable_set_text(GTK_EDITABLE(self), self->stored);
    return TRUE;
}

/* Returns FALSE if what was typed was refused. */
static gboolean commit(JtNameEntry *self)
{
    g_autofree char *typed = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
    if (self->is_committing || g_str_equal(typed, self->stored))
        return TRUE;
    g_autoptr(JtNameEntry) alive = g_object_ref(self);
    const JtDocument *before = jt_session_get_document(self->session);
    const gboolean is_new = !g_str_equal(g_strstrip(typed), self->stored);
    self->is_committing = TRUE;
    if (is_new)
        g_signal_emit_by_name(self, "committed", typed);
    revert(GTK_WIDGET(alive), NULL, NULL);
    self->is_committing = FALSE;
    return !is_new || jt_session_get_document(self->session) != before;
}

static void on_activated(JtNameEntry *self)
{
    g_autofree char *typed = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
    if (commit(self))
        g_signal_emit_by_name(self, "entered", typed);
}

/* The click that gives it the focus selects all, unless it has dragged over a part. */
static gboolean on_event(JtNameEntry *self, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    double x = 0;
    gdk_event_get_position(event, &x, &(double){0});
    if (type == GDK_BUTTON_PRESS) {
        self->was_entered =
            (gtk_widget_get_state_flags(GTK_WIDGET(self)) & GTK_STATE_FLAG_FOCUS_WITHIN) == 0;
        self->pressed_at = x;
    } else if (type == GDK_BUTTON_RELEASE && self->was_entered &&
               fabs(x - self->pressed_at) < LEAST_DRAG) {
        gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
    }
    return GDK_EVENT_PROPAGATE;
}

static void jt_name_entry_finalize(GObject *object)
{
    g_free(JT_NAME_ENTRY(object)->stored);
    g_object_unref(JT_NAME_ENTRY(object)->session);
    G_OBJECT_CLASS(jt_name_entry_parent_class)->finalize(object);
}

static void jt_name_entry_class_init(JtNameEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_name_entry_finalize;
    g_signal_new("committed", JT_TYPE_NAME_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
    g_signal_new("entered", JT_TYPE_NAME_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, revert, NULL);
}

static void jt_name_entry_init(JtNameEntry *self)
{
    self->stored = g_strdup("");
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    g_signal_connect(self, "activate", G_CALLBACK(on_activated), NULL);
    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
    gtk_widget_add_controller(GTK_WIDGET(self), events);
}

GtkWidget *jt_name_entry_new(JtSession *session, const char *label, const char *classes)
{
    GtkWidget *self = g_object_new(JT_TYPE_NAME_ENTRY, "hexpand", TRUE, "width-chars", 4,
                                   "placeholder-text", label, "truncate-multiline", TRUE, NULL);
    JT_NAME_ENTRY(self)->session = g_object_ref(session);
    jt_add_classes(self, "name");
    jt_add_classes(self, classes);
    jt_set_accessible_label(self, label);
    g_signal_connect_object(session, "flush", G_CALLBACK(commit), self, G_CONNECT_SWAPPED);
    return self;
}

void jt_name_entry_set(JtNameEntry *self, const char *text)
{
    if (g_str_equal(self->stored, text))
        return;
    g_free(self->stored);
    self->stored = g_strdup(text);
    revert(GTK_WIDGET(self), NULL, NULL);
}
