#include "gui/fold.h"

#include "gui/widgets.h"
#include "gui/zoom.h"

/* At the usual size of text. */
enum {
    LEAST_UNFOLDED_WIDTH = 960,
    DRAWER_WIDTH = 220,
};

struct _JtFold {
    GtkWidget parent;
    GtkPaned *panes;
    GtkWidget *sidebar;
    GtkWidget *shade; /* over the panes, while the drawer is open */
    GtkWidget *drawer;
    GtkToggleButton *button;
    int width;
    gboolean is_forced;
    guint idle;
};

G_DEFINE_FINAL_TYPE(JtFold, jt_fold, GTK_TYPE_WIDGET)

gboolean jt_fold_is_folded(JtFold *self)
{
    return gtk_paned_get_start_child(self->panes) == NULL;
}

void jt_fold_close(JtFold *self)
{
    gtk_toggle_button_set_active(self->button, FALSE);
}

static gboolean should_fold(const JtFold *self)
{
    return self->is_forced ||
           (self->width > 0 && self->width < LEAST_UNFOLDED_WIDTH * jt_zoom_get_text_scale());
}

static void update(JtFold *self)
{
    const gboolean folds = should_fold(self);
    if (folds == jt_fold_is_folded(self))
        return;
    jt_fold_close(self);
    g_free(jt_take_focus_name(self->sidebar));
    g_autoptr(GtkWidget) sidebar = g_object_ref(self->sidebar);
    if (folds) {
        gtk_paned_set_start_child(self->panes, NULL);
        adw_bin_set_child(ADW_BIN(self->drawer), sidebar);
    } else {
        adw_bin_set_child(ADW_BIN(self->drawer), NULL);
        gtk_paned_set_start_child(self->panes, sidebar);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->button), folds);
    g_signal_emit_by_name(self, "folded");
}

void jt_fold_set_forced(JtFold *self, gboolean is_forced)
{
    self->is_forced = is_forced;
    update(self);
}

static void on_toggled(JtFold *self)
{
    const gboolean opens = gtk_toggle_button_get_active(self->button);
    if (!opens && gtk_widget_get_focus_child(GTK_WIDGET(self)) == self->drawer)
        gtk_widget_grab_focus(GTK_WIDGET(self->button));
    gtk_widget_set_visible(self->shade, opens);
    gtk_widget_set_visible(self->drawer, opens);
    if (opens)
        gtk_widget_child_focus(self->drawer, GTK_DIR_TAB_FORWARD);
}

static gboolean on_escape(GtkWidget *drawer, GVariant *unused, gpointer fold)
{
    jt_fold_close(fold);
    return TRUE;
}

static gboolean on_idle(gpointer fold)
{
    JT_FOLD(fold)->idle = 0;
    update(fold);
    return G_SOURCE_REMOVE;
}

static GtkSizeRequestMode jt_fold_get_request_mode(GtkWidget *widget)
{
    return gtk_widget_get_request_mode(GTK_WIDGET(JT_FOLD(widget)->panes));
}

static void jt_fold_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                            int *natural, int *least_baseline, int *natural_baseline)
{
    gtk_widget_measure(GTK_WIDGET(JT_FOLD(widget)->panes), orientation, for_size, least, natural,
                       NULL, NULL);
}

static void place_drawer(const JtFold *self, int width, int height)
{
    int least = 0;
    gtk_widget_measure(self->drawer, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    const int own = MAX(least, (int)(DRAWER_WIDTH * jt_zoom_get_text_scale()));
    const int x = gtk_widget_get_direction(self->drawer) == GTK_TEXT_DIR_RTL ? width - own : 0;
    gtk_widget_size_allocate(self->drawer, &(GtkAllocation){x, 0, own, height}, -1);
    gtk_widget_measure(self->shade, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    gtk_widget_allocate(self->shade, width, height, -1, NULL);
}

/* No widget may change its parent during a layout. */
static void jt_fold_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    JtFold *self = JT_FOLD(widget);
    gtk_widget_allocate(GTK_WIDGET(self->panes), width, height, baseline, NULL);
    if (gtk_widget_get_visible(self->drawer))
        place_drawer(self, width, height);
    self->width = width;
    if (should_fold(self) != jt_fold_is_folded(self) && self->idle == 0)
        self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
}

static void jt_fold_dispose(GObject *object)
{
    JtFold *self = JT_FOLD(object);
    g_clear_handle_id(&self->idle, g_source_remove);
    g_clear_object(&self->button);
    for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL;)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(jt_fold_parent_class)->dispose(object);
}

static void jt_fold_class_init(JtFoldClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_fold_dispose;
    widget_class->get_request_mode = jt_fold_get_request_mode;
    widget_class->measure = jt_fold_measure;
    widget_class->size_allocate = jt_fold_size_allocate;
    g_signal_new("folded", JT_TYPE_FOLD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static GtkWidget *new_layer(const char *classes, GtkEventController *controller)
{
    GtkWidget *layer = g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
    jt_add_classes(layer, classes);
    gtk_widget_add_controller(layer, controller);
    return layer;
}

static void jt_fold_init(JtFold *self)
{
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "released", G_CALLBACK(jt_fold_close), self);
    self->shade = new_layer("shade", GTK_EVENT_CONTROLLER(click));
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                         gtk_callback_action_new(on_escape, self, NULL)));
    self->drawer = new_layer("drawer background", keys);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

JtFold *jt_fold_new(GtkPaned *panes, GtkToggleButton *button, int width)
{
    JtFold *self = g_object_new(JT_TYPE_FOLD, NULL);
    self->panes = panes;
    self->sidebar = gtk_paned_get_start_child(panes);
    self->button = g_object_ref(button);
    self->width = width;
    gtk_widget_set_parent(GTK_WIDGET(panes), GTK_WIDGET(self));
    gtk_widget_set_parent(self->shade, GTK_WIDGET(self));
    gtk_widget_set_parent(self->drawer, GTK_WIDGET(self));
    g_object_set(button, "active", FALSE, "visible", FALSE, NULL);
    g_signal_connect_object(button, "toggled", G_CALLBACK(on_toggled), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_settings_get_default(), "notify::gtk-xft-dpi", G_CALLBACK(update),
                            self, G_CONNECT_SWAPPED);
    update(self);
    return self;
}
