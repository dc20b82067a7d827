/* The frame that scrolls a grid. Its scrollbars lie beside the cells, since one that lay over them
 * would take the clicks in the last row or column. */
#include "gui/grid/private.h"

#include "gui/widgets.h"

#define JT_TYPE_GRID_SCROLLER (jt_grid_scroller_get_type())
G_DECLARE_FINAL_TYPE(JtGridScroller, jt_grid_scroller, JT, GRID_SCROLLER, GtkWidget)

struct _JtGridScroller {
    GtkWidget parent;
    GtkWidget *window;
    GtkWidget *grid;
    gboolean is_whole;
};

G_DEFINE_FINAL_TYPE(JtGridScroller, jt_grid_scroller, GTK_TYPE_WIDGET)

static int natural_size(GtkWidget *widget, GtkOrientation orientation)
{
    int natural = 0;
    gtk_widget_measure(widget, orientation, -1, NULL, &natural, NULL, NULL);
    return natural;
}

/* A scrolled window asks for no room for headings that wrap, nor for a bar that comes and goes.
 * Either would cost the last row. */
static int find_height(const JtGridScroller *self, int width)
{
    GtkScrolledWindow *window = GTK_SCROLLED_WINDOW(self->window);
    const int most = gtk_scrolled_window_get_max_content_height(window);
    int height = 0;
    gtk_widget_measure(self->grid, GTK_ORIENTATION_VERTICAL, width, NULL, &height, NULL, NULL);
    const int bar =
        natural_size(self->grid, GTK_ORIENTATION_HORIZONTAL) > width
            ? natural_size(gtk_scrolled_window_get_hscrollbar(window), GTK_ORIENTATION_VERTICAL)
            : 0;
    return (most >= 0 ? MIN(height, most) : height) + bar;
}

static void jt_grid_scroller_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                     int *least, int *natural, int *least_baseline,
                                     int *natural_baseline)
{
    const JtGridScroller *self = JT_GRID_SCROLLER(widget);
    gtk_widget_measure(self->window, orientation, -1, least, natural, NULL, NULL);
    if (orientation == GTK_ORIENTATION_HORIZONTAL && self->is_whole)
        *natural = MAX(*natural, jt_grid_find_whole_width(JT_GRID(self->grid)));
    if (orientation == GTK_ORIENTATION_VERTICAL && for_size >= 0)
        *natural = MAX(find_height(self, for_size), *least);
}

static GtkSizeRequestMode jt_grid_scroller_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void jt_grid_scroller_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    gtk_widget_allocate(JT_GRID_SCROLLER(widget)->window, width, height, -1, NULL);
}

static void jt_grid_scroller_dispose(GObject *object)
{
    g_clear_pointer(&JT_GRID_SCROLLER(object)->window, gtk_widget_unparent);
    G_OBJECT_CLASS(jt_grid_scroller_parent_class)->dispose(object);
}

static void jt_grid_scroller_class_init(JtGridScrollerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_grid_scroller_dispose;
    widget_class->measure = jt_grid_scroller_measure;
    widget_class->get_request_mode = jt_grid_scroller_get_request_mode;
    widget_class->size_allocate = jt_grid_scroller_size_allocate;
}

static void jt_grid_scroller_init(JtGridScroller *self)
{
    self->grid = g_object_new(JT_TYPE_GRID, NULL);
    self->window = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->grid,
                                "propagate-natural-height", TRUE, "overlay-scrolling", FALSE, NULL);
    gtk_widget_set_parent(self->window, GTK_WIDGET(self));
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
    jt_add_classes(GTK_WIDGET(self), "framed grid-frame");
}

GtkWidget *jt_grid_new_framed(JtGrid **grid, const char *label, int most_height)
{
    JtGridScroller *self = g_object_new(JT_TYPE_GRID_SCROLLER, NULL);
    gtk_scrolled_window_set_max_content_height(GTK_SCROLLED_WINDOW(self->window), most_height);
    jt_set_accessible_label(self->grid, label);
    *grid = JT_GRID(self->grid);
    return GTK_WIDGET(self);
}

GtkWidget *jt_grid_new_whole(JtGrid **grid, const char *label, int most_height)
{
    GtkWidget *frame = jt_grid_new_framed(grid, label, most_height);
    JT_GRID_SCROLLER(frame)->is_whole = TRUE;
    return frame;
}
