#include "plot/graph-geometry.h"

#include <math.h>

enum {
    N_SAMPLES = 24,
    N_BENDS = 8,     /* that are tried, to either side in turn */
    MOST_BENT = 150, /* with more arrows, bends would only add to the tangle */
};

/* Between a node and the ends of its arrows. */
static const double CLEARANCE = 3;

gboolean jt_rect_contains(JtRect rect, JtPlotPoint point, double margin)
{
    return point.x >= rect.x - margin && point.x <= rect.x + rect.width + margin &&
           point.y >= rect.y - margin && point.y <= rect.y + rect.height + margin;
}

/* Returns their number. They are listed from left to right. */
static guint list_row(const JtGraph *graph, guint row, guint *nodes)
{
    guint n = 0;
    for (guint v = 0; v < graph->n; v++) {
        if (graph->places[v].row != row)
            continue;
        guint i = n++;
        for (; i > 0 && graph->places[nodes[i - 1]].x > graph->places[v].x; i--)
            nodes[i] = nodes[i - 1];
        nodes[i] = v;
    }
    return n;
}

static double gap_before(const JtGraph *graph, const guint *nodes, guint i)
{
    return jt_graph_gap(graph, nodes[i - 1], nodes[i]) * graph->line;
}

/* At least one. */
static guint count_fitting(const JtGraph *graph, const guint *nodes, guint n, double width)
{
    double used = graph->widths[nodes[0]];
    for (guint i = 1; i < n; i++) {
        used += gap_before(graph, nodes, i) + graph->widths[nodes[i]];
        if (used > width + 0.5)
            return i;
    }
    return n;
}

/* Each node gives way to those on its left, and then, at the right edge, to those on its right. */
static void push_right(const double *wanted, const double *spaces, guint n, double last,
                       double *centres)
{
    for (guint i = 0; i < n; i++)
        centres[i] = fmax(wanted[i], (i > 0 ? centres[i - 1] : 0) + spaces[i]);
    for (guint i = n; i-- > 0;)
        centres[i] = fmin(centres[i], (i + 1 < n ? centres[i + 1] : last) - spaces[i + 1]);
}

/* Neighbours give way equally: their places are the mean of pushing right and pushing left. Returns
 * the height of the line. */
static double set_line(const JtGraph *graph, const guint *nodes, guint n, double top,
                       JtGraphBoxes *boxes)
{
    /* The second of each is the mirror image. The spaces are between centres, and at both edges. */
    double wanted[2][JT_SET_CAPACITY];
    double spaces[2][JT_SET_CAPACITY + 1];
    double centres[2][JT_SET_CAPACITY];
    double height = 0;
    for (guint i = 0; i < n; i++) {
        height = fmax(height, graph->heights[nodes[i]]);
        wanted[0][i] = graph->places[nodes[i]].x * boxes->width;
        wanted[1][n - 1 - i] = boxes->width - wanted[0][i];
        spaces[0][i] = spaces[1][n - i] =
            graph->widths[nodes[i]] / 2 +
            (i > 0 ? gap_before(graph, nodes, i) + graph->widths[nodes[i - 1]] / 2 : 0);
    }
    spaces[0][n] = spaces[1][0] = graph->widths[nodes[n - 1]] / 2;
    for (guint side = 0; side < 2; side++)
        push_right(wanted[side], spaces[side], n, boxes->width, centres[side]);
    for (guint i = 0; i < n; i++) {
        const guint v = nodes[i];
        const double centre = (centres[0][i] + boxes->width - centres[1][n - 1 - i]) / 2;
        boxes->boxes[v] =
            (JtRect){centre - graph->widths[v] / 2, top + (height - graph->heights[v]) / 2,
                     graph->widths[v], graph->heights[v]};
    }
    return height;
}

void jt_graph_find_boxes(const JtGraph *graph, double width, JtGraphBoxes *boxes)
{
    const double gap = JT_GRAPH_ROW_GAP * graph->line;
    *boxes = (JtGraphBoxes){.width = width};
    for (guint v = 0; v < graph->n; v++)
        boxes->n_rows = MAX(boxes->n_rows, graph->places[v].row + 1);
    double top = 0;
    for (guint row = 0; row < boxes->n_rows; row++) {
        guint nodes[JT_SET_CAPACITY];
        const guint n = list_row(graph, row, nodes);
        top += n == 0 ? graph->line + gap : 0;
        for (guint first = 0, count = 0; first < n; first += count) {
            count = count_fitting(graph, nodes + first, n - first, width);
            top += set_line(graph, nodes + first, count, top, boxes) + gap;
        }
        boxes->tops[row + 1] = top;
    }
    boxes->height = fmax(top - gap, 0);
}

static JtPlotPoint mix(JtPlotPoint first, JtPlotPoint second, double share)
{
    return (JtPlotPoint){first.x + share * (second.x - first.x),
                         first.y + share * (second.y - first.y)};
}

/* The curve's polar form. For two equal arguments it is a point of the curve, and for two others
 * the control point of the piece between them. */
static JtPlotPoint blossom(const JtRoute *route, double first, double second)
{
    return mix(mix(route->tail, route->control, first), mix(route->control, route->tip, first),
               second);
}

JtPlotPoint jt_route_point(const JtRoute *route, double along)
{
    return blossom(route, along, along);
}

static JtPlotPoint centre_of(JtRect box)
{
    return (JtPlotPoint){box.x + box.width / 2, box.y + box.height / 2};
}

static gboolean is_near_node(JtRect box, JtPlotPoint point)
{
    /* So round, the margin still holds the corners of the box. */
    const double radius = 2 * CLEARANCE;
    const JtPlotPoint centre = centre_of(box);
    const double x = fmax(fabs(point.x - centre.x) - box.width / 2 + radius, 0);
    const double y = fmax(fabs(point.y - centre.y) - box.height / 2 + radius, 0);
    return x * x + y * y < (radius + CLEARANCE) * (radius + CLEARANCE);
}

/* Where the curve leaves a box, between a point inside and one outside. */
static double find_exit(const JtRoute *route, JtRect box, double inside, double outside)
{
    for (guint i = 0; i < 12; i++) {
        const double middle = (inside + outside) / 2;
        *(is_near_node(box, jt_route_point(route, middle)) ? &inside : &outside) = middle;
    }
    return outside;
}

/* From centre to centre but `shift` to the left, and with its middle `bend` further that way. */
static JtRoute join(JtRect from, JtRect to, double shift, double bend)
{
    const JtPlotPoint start = centre_of(from);
    const JtPlotPoint end = centre_of(to);
    const double length = fmax(hypot(end.x - start.x, end.y - start.y), 1);
    const JtPlotPoint left = {(end.y - start.y) / length, (start.x - end.x) / length};
    const JtPlotPoint middle = mix(start, end, 0.5);
    const JtRoute whole = {
        .tail = {start.x + shift * left.x, start.y + shift * left.y},
        .control = {middle.x + (shift + 2 * bend) * left.x, middle.y + (shift + 2 * bend) * left.y},
        .tip = {end.x + shift * left.x, end.y + shift * left.y}};
    const double first = find_exit(&whole, from, 0, 1);
    const double last = find_exit(&whole, to, 1, 0);
    return (JtRoute){.tail = jt_route_point(&whole, first),
                     .control = blossom(&whole, first, last),
                     .tip = jt_route_point(&whole, last),
                     .is_straight = bend == 0};
}

JtRoute jt_route_between(JtRect from, JtRect to)
{
    return join(from, to, 0, 0);
}

/* How much of a route is hidden by nodes other than its ends. One that leaves the graph is lost. */
static guint count_hidden(const JtGraph *graph, const JtGraphBoxes *boxes, const JtRoute *route,
                          JtSet ends)
{
    guint count = 0;
    for (guint i = 0; i <= N_SAMPLES; i++) {
        const JtPlotPoint point = jt_route_point(route, (double)i / N_SAMPLES);
        if (!jt_rect_contains((JtRect){0, 0, boxes->width, boxes->height}, point, graph->line / 2))
            return G_MAXUINT;
        JT_FOR_EACH_MEMBER (v, jt_set_below(graph->n) & ~ends)
            count += jt_rect_contains(boxes->boxes[v], point, CLEARANCE) ? 1 : 0;
    }
    return count;
}

static double choose_bend(const JtGraph *graph, const JtGraphBoxes *boxes, guint from, guint to)
{
    double best = 0;
    guint least = G_MAXUINT;
    for (guint i = 0; i <= 2 * N_BENDS && least > 0; i++) {
        const double bend = (i % 2 == 1 ? 0.55 : -0.55) * graph->line * ceil(i / 2.0);
        const JtRoute route = join(boxes->boxes[from], boxes->boxes[to], 0, bend);
        const guint hidden = count_hidden(graph, boxes, &route, jt_set_of(from) | jt_set_of(to));
        best = hidden < least ? bend : best;
        least = MIN(least, hidden);
    }
    return best;
}

GArray *jt_graph_find_routes(const JtGraph *graph, const JtGraphBoxes *boxes, double spacing)
{
    guint n_arrows = 0;
    for (guint v = 0; v < graph->n; v++)
        n_arrows += jt_set_size(graph->parents[v]);
    GArray *routes = g_array_sized_new(FALSE, FALSE, sizeof(JtRoute), n_arrows);
    for (guint to = 0; to < graph->n; to++) {
        JT_FOR_EACH_MEMBER (from, graph->parents[to]) {
            /* Opposite arrows choose their bend alike, and so stay side by side. */
            const double bend =
                n_arrows <= MOST_BENT ? choose_bend(graph, boxes, MIN(from, to), MAX(from, to)) : 0;
            JtRoute route = join(boxes->boxes[from], boxes->boxes[to],
                                 jt_set_has(graph->parents[from], to) ? spacing / 2 : 0,
                                 from < to ? bend : -bend);
            route.arrow = (JtArrow){from, to};
            g_array_append_val(routes, route);
        }
    }
    return routes;
}

static double distance_to_segment(JtPlotPoint from, JtPlotPoint to, JtPlotPoint point)
{
    const JtPlotPoint step = {to.x - from.x, to.y - from.y};
    const double along = ((point.x - from.x) * step.x + (point.y - from.y) * step.y) /
                         fmax(step.x * step.x + step.y * step.y, 1e-9);
    const JtPlotPoint nearest = mix(from, to, CLAMP(along, 0, 1));
    return hypot(nearest.x - point.x, nearest.y - point.y);
}

double jt_route_distance(const JtRoute *route, JtPlotPoint point)
{
    const guint n = route->is_straight ? 1 : N_SAMPLES;
    double least = INFINITY;
    for (guint i = 0; i < n; i++)
        least = fmin(least, distance_to_segment(jt_route_point(route, (double)i / n),
                                                jt_route_point(route, (i + 1.0) / n), point));
    return least;
}

void jt_route_draw(const JtRoute *route, cairo_t *cr, double head)
{
    static const double SPREAD = 0.38; /* the angle between the shaft and each side of the head */
    const JtPlotPoint tip = route->tip;
    const double angle = atan2(tip.y - route->control.y, tip.x - route->control.x);
    /* The shaft ends inside the head, or it would blunt the tip. */
    const JtPlotPoint end = {tip.x - 0.8 * head * cos(angle), tip.y - 0.8 * head * sin(angle)};
    const JtPlotPoint first = mix(route->tail, route->control, 2.0 / 3);
    const JtPlotPoint second = mix(end, route->control, 2.0 / 3);
    cairo_move_to(cr, route->tail.x, route->tail.y);
    if (route->is_straight)
        cairo_line_to(cr, end.x, end.y);
    else
        cairo_curve_to(cr, first.x, first.y, second.x, second.y, end.x, end.y);
    cairo_stroke(cr);
    cairo_move_to(cr, tip.x, tip.y);
    cairo_line_to(cr, tip.x - head * cos(angle - SPREAD), tip.y - head * sin(angle - SPREAD));
    cairo_line_to(cr, tip.x - head * cos(angle + SPREAD), tip.y - head * sin(angle + SPREAD));
    cairo_fill(cr);
}
