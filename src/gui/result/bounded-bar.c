#include "gui/result/bounded-bar.h"

#include "base/number.h"
#include "gui/widgets.h"

enum {
    LINE_WIDTH = 2,
    LINE_HEIGHT = 16,
};

struct _JtBoundedBar {
    GtkBox parent;
    GtkProgressBar *bar;
    GtkWidget *line;
    GtkLabel *numbers;
    JtBounds bounds;
};

G_DEFINE_FINAL_TYPE(JtBoundedBar, jt_bounded_bar, GTK_TYPE_BOX)

static gboolean are_apart(JtBounds bounds)
{
    return bounds.highest - bounds.lowest > 10 * JT_RANGE_TOLERANCE;
}

char *jt_bounds_describe(JtBounds bounds)
{
    if (isnan(bounds.lowest) || isnan(bounds.highest))
        return g_strdup(_("bounds not known"));
    if (!are_apart(bounds))
        return NULL;
    g_autofree char *lowest = jt_number_format_fixed(bounds.lowest, 4);
    g_autofree char *highest = jt_number_format_fixed(bounds.highest, 4);
    return g_strdup_printf(C_("bounds", "%s to %s"), lowest, highest);
}

static void draw_line(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const JtBoundedBar *self = data;
    if (!are_apart(self->bounds))
        return;
    GdkRGBA colour;
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &colour);
    gdk_cairo_set_source_rgba(cr, &colour);
    if (gtk_widget_get_direction(GTK_WIDGET(area)) == GTK_TEXT_DIR_RTL) {
        cairo_translate(cr, width, 0);
        cairo_scale(cr, -1, 1);
    }
    const double left = round(self->bounds.lowest * (width - LINE_WIDTH));
    const double right = round(self->bounds.highest * (width - LINE_WIDTH));
    cairo_rectangle(cr, left, 0, LINE_WIDTH, height);
    cairo_rectangle(cr, right, 0, LINE_WIDTH, height);
    cairo_rectangle(cr, left, floor((height - LINE_WIDTH) / 2.0), right - left, LINE_WIDTH);
    cairo_fill(cr);
}

void jt_bounded_bar_set_bounds(JtBoundedBar *self, JtBounds bounds)
{
    g_autofree char *text = jt_bounds_describe(bounds);
    self->bounds = bounds;
    gtk_label_set_text(self->numbers, text != NULL ? text : "");
    gtk_widget_queue_draw(self->line);
}

void jt_bounded_bar_set_value(JtBoundedBar *self, double value)
{
    gtk_progress_bar_set_fraction(self->bar, value);
    jt_bounded_bar_set_bounds(self, (JtBounds){value, value});
}

static void jt_bounded_bar_class_init(JtBoundedBarClass *class)
{
}

static void jt_bounded_bar_init(JtBoundedBar *self)
{
    GtkWidget *box = GTK_WIDGET(self);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, "valign",
                 GTK_ALIGN_CENTER, NULL);
    self->bar = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
    self->line = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role",
                              GTK_ACCESSIBLE_ROLE_PRESENTATION, "can-target", FALSE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->line), draw_line, self, NULL);
    GtkWidget *overlay = jt_append(box, g_object_new(GTK_TYPE_OVERLAY, "child", self->bar,
                                                     "height-request", LINE_HEIGHT, NULL));
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->line);
    self->numbers = GTK_LABEL(jt_append(box, jt_label_new("", "caption numeric")));
    gtk_label_set_ellipsize(self->numbers, PANGO_ELLIPSIZE_NONE);
}

GtkWidget *jt_bounded_bar_new(gboolean has_bounds)
{
    JtBoundedBar *self = g_object_new(JT_TYPE_BOUNDED_BAR, NULL);
    gtk_widget_set_visible(self->line, has_bounds);
    gtk_widget_set_visible(GTK_WIDGET(self->numbers), has_bounds);
    return GTK_WIDGET(self);
}
