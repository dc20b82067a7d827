/* A box whose children wrap like words. */
#include "gui/widgets.h"

enum {
    WRAP_GAP = 6,
    WIDE_GAP = 12,
    UNLIMITED = G_MAXINT / 2,
};

static int child_width(GtkWidget *child, int available)
{
    int least = 0;
    int natural = 0;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL, NULL);
    return MAX(MIN(natural, available), least);
}

static int gap_of(GtkWidget *box)
{
    return gtk_widget_has_css_class(box, "spacious") ? WIDE_GAP : WRAP_GAP;
}

/* The children from `first` to before `end`. */
typedef struct {
    GtkWidget *first;
    GtkWidget *end;
    int share; /* of the spare width, for each child that expands */
    int height;
} Line;

static int width_in_line(GtkWidget *child, const Line *line, int available)
{
    return child_width(child, available) + (gtk_widget_get_hexpand(child) ? line->share : 0);
}

static Line fill_line(GtkWidget *first, int width, int gap)
{
    Line line = {.first = first, .end = first};
    int used = 0;
    int n_expanding = 0;
    for (; line.end != NULL; line.end = gtk_widget_get_next_sibling(line.end)) {
        if (!gtk_widget_should_layout(line.end))
            continue;
        const int own = child_width(line.end, width);
        if (used > 0 && used + own > width)
            break;
        used += own + gap;
        n_expanding += gtk_widget_get_hexpand(line.end);
    }
    line.share = width < UNLIMITED ? MAX(width + gap - used, 0) / MAX(n_expanding, 1) : 0;
    for (GtkWidget *child = first; child != line.end; child = gtk_widget_get_next_sibling(child)) {
        int natural = 0;
        if (gtk_widget_should_layout(child))
            gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, width_in_line(child, &line, width),
                               NULL, &natural, NULL, NULL);
        line.height = MAX(line.height, natural);
    }
    return line;
}

/* Returns the height. */
static int flow(GtkWidget *box, int width, gboolean allocates)
{
    const int gap = gap_of(box);
    int y = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(box); child != NULL;) {
        const Line line = fill_line(child, width, gap);
        GtkAllocation at = {.y = y, .height = line.height};
        for (; child != line.end; child = gtk_widget_get_next_sibling(child)) {
            if (!allocates || !gtk_widget_should_layout(child))
                continue;
            at.width = width_in_line(child, &line, width);
            gtk_widget_size_allocate(child, &at, -1);
            at.x += at.width + gap;
        }
        y += line.height + gap;
    }
    return MAX(y - gap, 0);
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
        *least = *natural = flow(box, for_size >= 0 ? for_size : UNLIMITED, FALSE);
        return;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(box); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        *least = MAX(*least, child_width(child, 0));
        *natural += child_width(child, G_MAXINT) + gap_of(box);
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
