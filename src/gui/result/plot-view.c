#include "gui/result/plot-view.h"

#include "export/image.h"
#include "gui/widgets.h"
#include "plot/draw.h"

enum {
    LEAST_WIDTH = 240,
    NATURAL_WIDTH = 420,
};

#define JT_TYPE_PLOT_VIEW (jt_plot_view_get_type())
G_DECLARE_FINAL_TYPE(JtPlotView, jt_plot_view, JT, PLOT_VIEW, GtkWidget)

struct _JtPlotView {
    GtkWidget parent;
    JtPlot *plot;
    JtPlotPoint pointer;
    gboolean has_pointer;
};

G_DEFINE_FINAL_TYPE(JtPlotView, jt_plot_view, GTK_TYPE_WIDGET)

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
        *natural = (int)jt_plot_natural_height(plot, for_size > 0 ? for_size : NATURAL_WIDTH);
    }
}

static void jt_plot_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const JtPlotView *self = JT_PLOT_VIEW(widget);
    const float width = (float)gtk_widget_get_width(widget);
    const float height = (float)gtk_widget_get_height(widget);
    g_autofree char *font = pango_font_description_to_string(
        pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    const JtPlotStyle style = {.is_dark =
                                   adw_style_manager_get_dark(adw_style_manager_get_default()),
                               .font = font,
                               .pointer = self->has_pointer ? &self->pointer : NULL};
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
    jt_plot_draw(self->plot, cr, width, height, &style);
    cairo_destroy(cr);
}

static void on_motion(JtPlotView *self, double x, double y)
{
    self->pointer = (JtPlotPoint){x, y};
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

GMenu *jt_plot_export_menu_new(const JtPlot *plot)
{
    static const char *const labels[] = {[JT_IMAGE_SVG] = N_("Export as SVG…"),
                                         [JT_IMAGE_PDF] = N_("Export as PDF…"),
                                         [JT_IMAGE_PNG] = N_("Export as PNG…")};
    GMenu *menu = g_menu_new();
    for (guint format = 0; format < G_N_ELEMENTS(labels); format++)
        jt_menu_append(menu, _(labels[format]), "win.export-plot",
                       g_variant_new("(su)", plot->key, format));
    return menu;
}

GtkWidget *jt_plot_view_new(const JtPlot *plot)
{
    JtPlotView *self = g_object_new(JT_TYPE_PLOT_VIEW, NULL);
    self->plot = jt_plot_ref(plot);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, plot->title,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, plot->description, -1);
    GtkWidget *card = g_object_new(GTK_TYPE_OVERLAY, "child", self, NULL);
    gtk_widget_add_css_class(card, "framed");
    g_autoptr(GMenu) menu = jt_plot_export_menu_new(plot);
    GtkWidget *button = jt_menu_button_new("view-more-symbolic", _("Plot Menu"), menu);
    g_object_set(button, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, "margin-top", 2,
                 "margin-end", 2, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(card), button);
    return card;
}
