/* A box whose children wrap like words. */
#include "gui/widgets.h"

enum {
    WRAP_GAP = 6
};

static int child_width(GtkWidget *child, int available)
{
    int least = 0;
    int natural = 0;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL, NULL);
    return MAX(MIN(natural, available), least);
}

/* Lays out the children from `first` to before `end`. Those that expand share what is spare. */
static void allocate_line(GtkWidget *first, GtkWidget *end, GtkAllocation line, int spare)
{
    int n_expanding = 0;
    for (GtkWidget *child = first; child != end; child = gtk_widget_get_next_sibling(child))
        n_expanding += gtk_widget_should_layout(child) && gtk_widget_get_hexpand(child);
    const int share = MAX(spare, 0) / MAX(n_expanding, 1);
    GtkAllocation at = line;
    for (GtkWidget *child = first; child != end; child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_should_layout(child))
            continue;
        at.width = child_width(child, line.width) + (gtk_widget_get_hexpand(child) ? share : 0);
        gtk_widget_size_allocate(child, &at, -1);
        at.x += at.width + WRAP_GAP;
    }
}

/* All lines are as high as the highest child. Returns the height. */
static int flow(GtkWidget *box, int width, gboolean allocates)
{
    int line = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(box); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        int natural = 0;
        gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, -1, NULL, &natural, NULL, NULL);
        line = MAX(line, natural);
    }
    GtkAllocation at = {.width = width, .height = line};
    GtkWidget *first = gtk_widget_get_first_child(box);
    int used = 0;
    for (GtkWidget *child = first; child != NULL; child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_should_layout(child))
            continue;
        const int own = child_width(child, width);
        if (used > 0 && used + own > width) {
            if (allocates)
                allocate_line(first, child, at, width + WRAP_GAP - used);
            first = child;
            used = 0;
            at.y += line + WRAP_GAP;
        }
        used += own + WRAP_GAP;
    }
    if (allocates)
        allocate_line(first, NULL, at, width + WRAP_GAP - used);
    return at.y + line;
}

static GtkSizeRequestMode wrap_request_mode(GtkWidget *box)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void wrap_measure(GtkWidget *box, GtkOrientation orientation, int for_size, int *least,
                         int *natural, int *least_baseline, int *natural_baseline)
{
    *least_baseline = *natural_baseline = -1;
    *least = *natural = 0;
    if (orientation == GTK_ORIENTATION_VERTICAL) {
        *least = *natural = flow(box, for_size >= 0 ? for_size : G_MAXINT / 2, FALSE);
        return;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(box); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        *least = MAX(*least, child_width(child, 0));
        *natural += child_width(child, G_MAXINT) + WRAP_GAP;
    }
}

static void wrap_allocate(GtkWidget *box, int width, int height, int baseline)
{
    flow(box, width, TRUE);
}

/* GtkFlowBox lines its children up in columns, and libadwaita 1.2 has no wrap box. */
void jt_box_wrap(GtkWidget *box)
{
    gtk_widget_set_layout_manager(
        box, gtk_custom_layout_new(wrap_request_mode, wrap_measure, wrap_allocate));
}

GtkWidget *jt_wrap_box_new(void)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    jt_box_wrap(box);
    return box;
}
