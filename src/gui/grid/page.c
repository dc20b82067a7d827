/* The frame of a grid that is part of a page, and so has no scrollbars of its own. */
#include "gui/grid/private.h"

#include "gui/widgets.h"

#define JT_TYPE_GRID_PAGE (jt_grid_page_get_type())
G_DECLARE_FINAL_TYPE(JtGridPage, jt_grid_page, JT, GRID_PAGE, GtkWidget)

struct _JtGridPage {
    GtkWidget parent;
    GtkWidget *grid;
    GtkWidget *more;
};

G_DEFINE_FINAL_TYPE(JtGridPage, jt_grid_page, GTK_TYPE_WIDGET)

static int natural_height(GtkWidget *widget, int width)
{
    int least = 0;
    int height = 0;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    gtk_widget_measure(widget, GTK_ORIENTATION_VERTICAL, width < 0 ? -1 : MAX(width, least), NULL,
                       &height, NULL, NULL);
    return height;
}

static gboolean leaves_out(const JtGridPage *self, int width)
{
    const JtGrid *grid = JT_GRID(self->grid);
    if (!jt_grid_has_cells(grid))
        return FALSE;
    const JtGridLayout layout = jt_grid_lay_out(grid, width);
    return layout.n_rows < grid->model->rows.count ||
           layout.fold_start[layout.n_folds] < grid->model->columns.count;
}

static void jt_grid_page_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                 int *least, int *natural, int *least_baseline,
                                 int *natural_baseline)
{
    const JtGridPage *self = JT_GRID_PAGE(widget);
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        gtk_widget_measure(self->more, orientation, -1, least, natural, NULL, NULL);
        return;
    }
    /* A page that scrolls gives the natural height. A least one would have to be searched for. */
    *least = 0;
    *natural = natural_height(self->grid, for_size) +
               (leaves_out(self, for_size) ? natural_height(self->more, for_size) : 0);
}

static GtkSizeRequestMode jt_grid_page_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void jt_grid_page_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    const JtGridPage *self = JT_GRID_PAGE(widget);
    const int top = natural_height(self->grid, width);
    const gboolean has_more = leaves_out(self, width);
    gtk_widget_allocate(self->grid, width, top, -1, NULL);
    gtk_widget_set_child_visible(self->more, has_more);
    if (has_more)
        gtk_widget_size_allocate(
            self->more, &(GtkAllocation){0, top, width, natural_height(self->more, width)}, -1);
}

static void jt_grid_page_dispose(GObject *object)
{
    g_clear_pointer(&JT_GRID_PAGE(object)->grid, gtk_widget_unparent);
    g_clear_pointer(&JT_GRID_PAGE(object)->more, gtk_widget_unparent);
    G_OBJECT_CLASS(jt_grid_page_parent_class)->dispose(object);
}

static void jt_grid_page_class_init(JtGridPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_grid_page_dispose;
    widget_class->measure = jt_grid_page_measure;
    widget_class->get_request_mode = jt_grid_page_get_request_mode;
    widget_class->size_allocate = jt_grid_page_size_allocate;
}

static void jt_grid_page_init(JtGridPage *self)
{
    self->grid = g_object_new(JT_TYPE_GRID, NULL);
    JT_GRID(self->grid)->is_folded = TRUE;
    self->more = gtk_button_new_with_label(_("Show the Whole Table…"));
    jt_add_classes(self->more, "flat more");
    gtk_widget_set_parent(self->grid, GTK_WIDGET(self));
    gtk_widget_set_parent(self->more, GTK_WIDGET(self));
    gtk_widget_set_child_visible(self->more, FALSE);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
    jt_add_classes(GTK_WIDGET(self), "framed grid-frame");
}

GtkWidget *jt_grid_new_folded(JtGrid **grid, const char *label, GtkWidget **more)
{
    JtGridPage *self = g_object_new(JT_TYPE_GRID_PAGE, NULL);
    jt_set_accessible_label(self->grid, label);
    *grid = JT_GRID(self->grid);
    *more = self->more;
    return GTK_WIDGET(self);
}
