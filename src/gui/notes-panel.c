#include "gui/notes-panel.h"

#include "gui/widgets.h"

/* Longer notes scroll. */
enum {
    MOST_HEIGHT = 250
};

#define JT_TYPE_NOTES_PANEL (jt_notes_panel_get_type())
G_DECLARE_FINAL_TYPE(JtNotesPanel, jt_notes_panel, JT, NOTES_PANEL, GtkGrid)

struct _JtNotesPanel {
    GtkGrid parent;
    JtSession *session;
    GtkToggleButton *button;
    GtkLabel *text;
};

G_DEFINE_FINAL_TYPE(JtNotesPanel, jt_notes_panel, GTK_TYPE_GRID)

static void refresh(JtNotesPanel *self)
{
    const char *notes = jt_session_get_document(self->session)->notes;
    const gboolean is_written = jt_session_get_selection(self->session).kind == JT_ITEM_VARIABLES;
    if (!g_str_equal(gtk_label_get_text(self->text), notes))
        gtk_label_set_text(self->text, notes);
    g_object_set(self->button, "visible", *notes != '\0', "sensitive", !is_written, NULL);
    gtk_widget_set_visible(GTK_WIDGET(self), *notes != '\0' && !is_written &&
                                                 gtk_toggle_button_get_active(self->button));
}

static void on_close(JtNotesPanel *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->button));
    gtk_toggle_button_set_active(self->button, FALSE);
}

static GtkSizeRequestMode get_frame_mode(GtkWidget *frame)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* A scrolled window would ask for the height of its text without wrapping it. */
static void measure_frame(GtkWidget *frame, GtkOrientation orientation, int for_size, int *least,
                          int *natural, int *least_baseline, int *natural_baseline)
{
    GtkWidget *scroller = gtk_widget_get_first_child(frame);
    gtk_widget_measure(scroller, orientation, -1, least, natural, NULL, NULL);
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        return;
    gtk_widget_measure(gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(scroller)), orientation,
                       for_size, NULL, natural, NULL, NULL);
    *natural = MAX(*least, MIN(*natural, MOST_HEIGHT));
}

static void allocate_frame(GtkWidget *frame, int width, int height, int baseline)
{
    gtk_widget_allocate(gtk_widget_get_first_child(frame), width, height, baseline, NULL);
}

static void jt_notes_panel_finalize(GObject *object)
{
    g_object_unref(JT_NOTES_PANEL(object)->session);
    g_object_unref(JT_NOTES_PANEL(object)->button);
    G_OBJECT_CLASS(jt_notes_panel_parent_class)->finalize(object);
}

static void jt_notes_panel_class_init(JtNotesPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_notes_panel_finalize;
}

static void jt_notes_panel_init(JtNotesPanel *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "notes-panel");
    gtk_grid_attach(GTK_GRID(self), jt_label_new(_("Notes"), "heading"), 0, 0, 1, 1);
    GtkWidget *close = jt_icon_button_new("window-close-symbolic", _("Hide Notes"), NULL, NULL);
    gtk_widget_set_halign(close, GTK_ALIGN_END);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(on_close), self);
    gtk_grid_attach(GTK_GRID(self), close, 1, 0, 1, 1);
    self->text = GTK_LABEL(jt_paragraph_new("", NULL));
    gtk_label_set_yalign(self->text, 0);
    GtkWidget *scroller = jt_scroller_new(GTK_WIDGET(self->text), _("Notes"));
    gtk_scrolled_window_set_overlay_scrolling(GTK_SCROLLED_WINDOW(scroller), FALSE);
    GtkWidget *frame = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, "vexpand", FALSE, NULL);
    gtk_widget_set_layout_manager(
        frame, gtk_custom_layout_new(get_frame_mode, measure_frame, allocate_frame));
    jt_append(frame, scroller);
    gtk_grid_attach(GTK_GRID(self), frame, 0, 1, 2, 1);
}

GtkWidget *jt_notes_panel_new(JtSession *session, GtkToggleButton *button)
{
    JtNotesPanel *self = g_object_new(JT_TYPE_NOTES_PANEL, "hexpand", FALSE, NULL);
    self->session = g_object_ref(session);
    self->button = g_object_ref(button);
    g_signal_connect_object(session, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(button, "toggled", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}
