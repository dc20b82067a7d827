#include "gui/result/plot-view.h"

#include "export/image.h"
#include "gui/dialog.h"
#include "gui/files/exports.h"
#include "gui/result/data-dialog.h"
#include "gui/widgets.h"
#include "gui/zoom.h"

enum {
    LEAST_WIDTH = 240,
    NATURAL_WIDTH = 420,
    FULL_WIDTH = 720, /* a plot that fills the screen is this wide, enlarged */
};

#define JT_TYPE_PLOT_VIEW (jt_plot_view_get_type())
G_DECLARE_FINAL_TYPE(JtPlotView, jt_plot_view, JT, PLOT_VIEW, GtkWidget)

struct _JtPlotView {
    GtkWidget parent;
    JtSession *session; /* NULL if it fills the screen */
    JtPlot *plot;
    JtPlotPoint pointer;
    gboolean has_pointer;
    gboolean fills_screen;
};

G_DEFINE_FINAL_TYPE(JtPlotView, jt_plot_view, GTK_TYPE_WIDGET)

static double get_scale(const JtPlotView *self)
{
    const double width = gtk_widget_get_width(GTK_WIDGET(self));
    const double height = gtk_widget_get_height(GTK_WIDGET(self));
    return self->fills_screen
               ? fmax(1, fmin(width / FULL_WIDTH,
                              height / jt_plot_natural_height(self->plot, FULL_WIDTH)))
               : jt_zoom_get();
}

static GtkSizeRequestMode jt_plot_view_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void jt_plot_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                 int *least, int *natural, int *least_baseline,
                                 int *natural_baseline)
{
    const JtPlot *plot = JT_PLOT_VIEW(widget)->plot;
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        *least = LEAST_WIDTH;
        *natural = NATURAL_WIDTH;
    } else {
        *least = 0;
        const double width = for_size > 0 ? for_size : NATURAL_WIDTH;
        *natural = (int)(jt_zoom_get() * jt_plot_natural_height(plot, width / jt_zoom_get()));
    }
}

/* At its size before zooming, since the whole plot is enlarged. */
static char *describe_font(GtkWidget *widget)
{
    g_autoptr(PangoFontDescription) font = pango_font_description_copy(
        pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    if (pango_font_description_get_size_is_absolute(font))
        pango_font_description_set_absolute_size(font, pango_font_description_get_size(font) /
                                                           jt_zoom_get());
    return pango_font_description_to_string(font);
}

JtPlotStyle jt_plot_style_for_screen(void)
{
    AdwStyleManager *manager = adw_style_manager_get_default();
    return (JtPlotStyle){.is_dark = adw_style_manager_get_dark(manager),
                         .has_high_contrast = adw_style_manager_get_high_contrast(manager)};
}

static void jt_plot_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const JtPlotView *self = JT_PLOT_VIEW(widget);
    const float width = (float)gtk_widget_get_width(widget);
    const float height = (float)gtk_widget_get_height(widget);
    g_autofree char *font = describe_font(widget);
    JtPlotStyle style = jt_plot_style_for_screen();
    style.font = font;
    style.pointer = self->has_pointer ? &self->pointer : NULL;
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
    const double scale = get_scale(self);
    cairo_scale(cr, scale, scale);
    jt_plot_draw(self->plot, cr, width / scale, height / scale, &style);
    cairo_destroy(cr);
}

static void on_motion(JtPlotView *self, double x, double y)
{
    self->pointer = (JtPlotPoint){x / get_scale(self), y / get_scale(self)};
    self->has_pointer = TRUE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(JtPlotView *self)
{
    self->has_pointer = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void jt_plot_view_finalize(GObject *object)
{
    g_clear_object(&JT_PLOT_VIEW(object)->session);
    jt_plot_unref(JT_PLOT_VIEW(object)->plot);
    G_OBJECT_CLASS(jt_plot_view_parent_class)->finalize(object);
}

static void jt_plot_view_class_init(JtPlotViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_plot_view_finalize;
    widget_class->get_request_mode = jt_plot_view_get_request_mode;
    widget_class->measure = jt_plot_view_measure;
    widget_class->snapshot = jt_plot_view_snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void jt_plot_view_init(JtPlotView *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
}

static JtPlotView *new_drawing(const JtPlot *plot)
{
    JtPlotView *self = g_object_new(JT_TYPE_PLOT_VIEW, NULL);
    self->plot = jt_plot_ref(plot);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, plot->title,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, plot->description, -1);
    return self;
}

static GtkWidget *overlay_button(JtPlotView *self, GtkWidget *button)
{
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self, NULL);
    g_object_set(button, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, "margin-top", 2,
                 "margin-end", 2, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), button);
    return overlay;
}

static void on_copy(GSimpleAction *action, GVariant *unused, gpointer view)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) image = jt_image_render(JT_PLOT_VIEW(view)->plot, JT_IMAGE_PNG, &error);
    if (image != NULL) {
        g_autoptr(GdkContentProvider) content =
            gdk_content_provider_new_for_bytes("image/png", image);
        gdk_clipboard_set_content(gtk_widget_get_clipboard(view), content);
    }
    jt_toast(view, image != NULL ? _("Plot copied") : error->message, FALSE);
}

static void on_full_screen(GSimpleAction *action, GVariant *unused, gpointer view)
{
    JtPlotView *large = new_drawing(JT_PLOT_VIEW(view)->plot);
    large->fills_screen = TRUE;
    GtkWidget *content =
        overlay_button(large, jt_icon_button_new("view-restore-symbolic", _("Leave Full Screen"),
                                                 "window.close", NULL));
    gtk_widget_add_css_class(content, "view");
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "title", large->plot->title, "child", content,
                                     "modal", TRUE, NULL);
    jt_dialog_attach(window, view);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string("Escape|F11"),
                         gtk_named_action_new("window.close")));
    gtk_widget_add_controller(GTK_WIDGET(window), keys);
    gtk_window_fullscreen(window);
    gtk_window_present(window);
}

static void on_show_data(GSimpleAction *action, GVariant *unused, gpointer view)
{
    jt_data_dialog_present(view, JT_PLOT_VIEW(view)->session, JT_PLOT_VIEW(view)->plot);
}

static void on_export(GSimpleAction *action, GVariant *target, gpointer view)
{
    const JtPlotView *self = view;
    guint format = 0;
    g_variant_get_child(target, 1, "u", &format);
    jt_export_plot(view, self->session, self->plot, (JtImageFormat)MIN(format, JT_IMAGE_PNG));
}

GtkWidget *jt_plot_view_new(JtSession *session, const JtPlot *plot)
{
    static const GActionEntry entries[] = {
        {.name = "copy", .activate = on_copy},
        {.name = "data", .activate = on_show_data},
        {.name = "export", .activate = on_export, .parameter_type = "(su)"},
        {.name = "full-screen", .activate = on_full_screen}};
    JtPlotView *self = new_drawing(plot);
    self->session = g_object_ref(session);
    g_autoptr(GMenu) exports = jt_export_plot_menu_new(plot, "plot.export");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, _("Full Screen"), "plot.full-screen");
    g_menu_append(menu, _("Show Data"), "plot.data");
    g_menu_append(menu, _("Copy as Image"), "plot.copy");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(exports));
    GtkWidget *button = jt_menu_button_new("view-more-symbolic", _("Plot Menu"), menu);
    /* The picture takes no focus, so its button speaks for it. */
    g_autofree char *description = g_strdup_printf("%s\n%s", plot->title, plot->description);
    jt_set_accessible_description(button, description);
    GtkWidget *card = overlay_button(self, button);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), self);
    gtk_widget_insert_action_group(card, "plot", G_ACTION_GROUP(actions));
    gtk_widget_add_css_class(card, "framed");
    return card;
}
