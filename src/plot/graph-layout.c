#include "plot/graph-layout.h"

#include <math.h>

enum {
    SMALL = 5, /* so few nodes always stand in a ring */
    LARGEST_RING = 16,
    N_SWEEPS = 120,
    N_UNTANGLING = 72, /* the last of those */
    N_TRIES = 12,      /* of each node in a sweep */
    /* Past so many lines some must cross and pass behind nodes, and counting them takes too long.
     */
    MOST_UNTANGLED = 100,
};

/* Costs, beside 1 for an arrow that is as long as the distance between two rows. */
static const double UPWARD = 1.5;
static const double LEVEL = 0.7;
static const double CROSSING = 2.5;
static const double BEHIND_NODE = 3;
static const double OVERLAP = 40;
static const double HOTTEST = 6;
static const double COLDEST = 0.15;

/* The share of a row that nodes are to fill. */
static const double DENSITY = 0.56;

typedef struct {
    double x;
    double y;
} Point;

/* One arrow, or two opposite ones. */
typedef struct {
    guint8 first;
    guint8 second;
} Line;

typedef struct {
    const JtGraph *graph;
    double width;
    double pitch; /* from row to row */
    guint n_rows;
    gboolean is_ring;
    gboolean untangles;
    JtSet present; /* the nodes that have a point so far */
    JtSet neighbours[JT_SET_CAPACITY];
    Point at[JT_SET_CAPACITY];
    guint n_lines; /* they are listed if there are at most MOST_UNTANGLED */
    Line lines[MOST_UNTANGLED];
} Layout;

static gboolean are_joined(const JtGraph *graph, guint v, guint w)
{
    return jt_set_has(graph->parents[v], w) || jt_set_has(graph->parents[w], v);
}

double jt_graph_gap(const JtGraph *graph, guint first, guint second)
{
    return are_joined(graph, first, second) ? 1.8 : 0.6;
}

static double find_widest(const JtGraph *graph)
{
    double widest = 0;
    for (guint v = 0; v < graph->n; v++)
        widest = fmax(widest, graph->widths[v]);
    return widest;
}

/* Where most pairs are joined, only a ring keeps the arrows clear of the nodes. */
static gboolean suits_ring(const JtGraph *graph)
{
    guint n_joined = 0;
    for (guint v = 0; v < graph->n; v++) {
        for (guint w = 0; w < v; w++)
            n_joined += are_joined(graph, v, w) ? 1 : 0;
    }
    return graph->n <= SMALL ||
           (graph->n <= LARGEST_RING && 4 * n_joined > graph->n * (graph->n - 1));
}

guint jt_graph_count_rows(const JtGraph *graph, double width)
{
    if (suits_ring(graph))
        return MAX((graph->n + 1) / 2, 1);
    double total = 0;
    for (guint v = 0; v < graph->n; v++)
        total += graph->widths[v] + 0.6 * graph->line;
    const double rows = fmax(total / (DENSITY * fmax(width, 1)), 1.3 * sqrt(graph->n));
    return (guint)fmin(ceil(rows), graph->n);
}

static double side_of(Point from, Point to, Point point)
{
    return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

static gboolean cross(Point a, Point b, Point c, Point d)
{
    return side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0;
}

static gboolean passes_behind(const Layout *layout, Point from, Point to, guint node)
{
    const Point centre = layout->at[node];
    if (centre.y < MIN(from.y, to.y) || centre.y > MAX(from.y, to.y))
        return FALSE;
    if (from.y == to.y)
        return (centre.x - from.x) * (centre.x - to.x) < 0;
    const double reach = fabs(to.y - from.y) * (layout->graph->widths[node] / 2 + 4) +
                         fabs(to.x - from.x) * 0.6 * layout->graph->line;
    return fabs(side_of(from, to, centre)) < reach;
}

/* What a node's place costs in overlaps, and in the lengths and directions of its arrows. */
static double weigh_place(const Layout *layout, guint v)
{
    const JtGraph *graph = layout->graph;
    const Point here = layout->at[v];
    /* A slight pull to the middle decides between places that are otherwise as good. */
    double cost = 0.3 * fabs(here.x / layout->width - 0.5);
    for (guint w = 0; w < graph->n; w++) {
        if (layout->at[w].y != here.y || w == v || !jt_set_has(layout->present, w))
            continue;
        const double least =
            (graph->widths[v] + graph->widths[w]) / 2 + jt_graph_gap(graph, v, w) * graph->line;
        const double lack = 1 - fabs(layout->at[w].x - here.x) / least;
        cost += lack > 0 ? OVERLAP * (0.3 + lack) : 0;
    }
    JT_FOR_EACH_MEMBER (w, layout->neighbours[v] & layout->present) {
        const double across = 0.6 * (layout->at[w].x - here.x);
        const double down = layout->at[w].y - here.y;
        const gboolean enters = jt_set_has(graph->parents[v], w);
        cost += sqrt(across * across + down * down) / layout->pitch;
        if (enters != jt_set_has(graph->parents[w], v))
            cost += down == 0 ? LEVEL : (down > 0) == enters ? UPWARD : 0;
    }
    return cost;
}

/* What it costs in lines that cross, or pass behind a node. */
static double weigh_tangle(const Layout *layout, guint v)
{
    const Point *at = layout->at;
    double cost = 0;
    for (guint i = 0; i < layout->n_lines; i++) {
        const Line line = layout->lines[i];
        if (line.first != v && line.second != v) {
            cost += passes_behind(layout, at[line.first], at[line.second], v) ? BEHIND_NODE : 0;
            continue;
        }
        const guint w = line.first == v ? line.second : line.first;
        for (guint u = 0; u < layout->graph->n; u++)
            cost += u != v && u != w && passes_behind(layout, at[v], at[w], u) ? BEHIND_NODE : 0;
        for (guint j = 0; j < layout->n_lines; j++) {
            const Line other = layout->lines[j];
            cost += cross(at[v], at[w], at[other.first], at[other.second]) ? CROSSING : 0;
        }
    }
    return cost;
}

static double keep_inside(const Layout *layout, guint v, double x)
{
    const double half = fmin(layout->graph->widths[v], layout->width) / 2;
    return CLAMP(x, half, layout->width - half);
}

/* Nodes v and w, which may be the same, go to new points. They stay there unless that raises the
 * cost by more than `allowance`. */
static void try_move(Layout *layout, guint v, Point for_v, guint w, Point for_w, double allowance)
{
    const Point old[] = {layout->at[v], layout->at[w]};
    double rise = -weigh_place(layout, v) - (w != v ? weigh_place(layout, w) : 0);
    layout->at[v] = for_v;
    layout->at[w] = for_w;
    rise += weigh_place(layout, v) + (w != v ? weigh_place(layout, w) : 0);
    /* Most moves are so bad that untangling would hardly make up for it. */
    if (layout->untangles && rise < allowance + 2 * CROSSING) {
        rise += weigh_tangle(layout, v) + (w != v ? weigh_tangle(layout, w) : 0);
        layout->at[v] = old[0];
        layout->at[w] = old[1];
        rise -= weigh_tangle(layout, v) + (w != v ? weigh_tangle(layout, w) : 0);
    }
    layout->at[v] = rise < allowance ? for_v : old[0];
    layout->at[w] = rise < allowance ? for_w : old[1];
}

static void try_at_random(Layout *layout, guint v, double temperature, GRand *random)
{
    const double allowance = -temperature * log(1 - g_rand_double(random));
    const Point here = layout->at[v];
    if (layout->is_ring || g_rand_int_range(random, 0, 3) == 0) {
        const guint w = (guint)g_rand_int_range(random, 0, (int)layout->graph->n);
        const Point there = layout->at[w];
        try_move(layout, v, (Point){keep_inside(layout, v, there.x), there.y}, w,
                 (Point){keep_inside(layout, w, here.x), here.y}, allowance);
        return;
    }
    const double row = round(here.y / layout->pitch) + g_rand_int_range(random, -2, 3);
    const double shift = g_rand_double_range(random, -0.5, 0.5) * layout->width;
    const Point there = {keep_inside(layout, v, here.x + shift),
                         CLAMP(row, 0, layout->n_rows - 1) * layout->pitch};
    try_move(layout, v, there, v, there, allowance);
}

/* Lengths alone settle which nodes belong together, and cost far less to weigh than crossings. */
static void anneal(Layout *layout)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const guint n_sweeps = N_SWEEPS * MOST_UNTANGLED / MAX(layout->n_lines, MOST_UNTANGLED);
    for (guint sweep = 0; sweep < n_sweeps; sweep++) {
        const double temperature = HOTTEST * pow(COLDEST / HOTTEST, (double)sweep / n_sweeps);
        layout->untangles = layout->n_lines <= MOST_UNTANGLED && sweep + N_UNTANGLING >= n_sweeps;
        for (guint i = 0; i < N_TRIES * layout->graph->n; i++)
            try_at_random(layout, i / N_TRIES, temperature, random);
    }
}

/* Clockwise and two to a row, further apart in the inner rows, like the points of an ellipse. */
static void start_in_ring(Layout *layout)
{
    const JtGraph *graph = layout->graph;
    const double widest = find_widest(graph);
    const guint last = (graph->n - 1) / 2;
    const double most = fmin((layout->width - widest) / 2, widest / 2 + 2.4 * graph->line * last);
    const double outer =
        fmin(widest / 2 + (last < 2 ? 2.4 : 1) * graph->line, (layout->width - widest) / 2);
    for (guint v = 0; v < graph->n; v++) {
        const guint row = v == 0 ? 0 : MIN(v - 1, graph->n - v);
        const double bulge = last > 0 ? sin(G_PI * row / last) : 0;
        const double offset = outer + bulge * fmax(most - outer, 0);
        const double side = 2 * v == graph->n + 1 || graph->n == 1 ? 0 : v == row + 1 ? 1 : -1;
        layout->at[v] = (Point){layout->width / 2 + side * offset, row * layout->pitch};
    }
    layout->present = jt_set_below(graph->n);
}

static guint count_in_row(const Layout *layout, guint row)
{
    guint count = 0;
    JT_FOR_EACH_MEMBER (v, layout->present)
        count += layout->at[v].y == row * layout->pitch ? 1 : 0;
    return count;
}

/* The best point that the nodes so far leave, in a new row if need be. A ring keeps to two in a
 * row, since a third would hide the arrow between the outer ones. */
static void insert(Layout *layout, guint v)
{
    enum {
        N_STEPS = 24
    };
    Point best = {0};
    double least = INFINITY;
    for (guint row = 0; row < JT_MAX_GRAPH_ROWS; row++) {
        if (row >= layout->n_rows && least < 0.3 * OVERLAP)
            break;
        if (layout->is_ring && count_in_row(layout, row) >= 2)
            continue;
        for (guint step = 0; step <= N_STEPS; step++) {
            layout->at[v] = (Point){keep_inside(layout, v, layout->width * step / N_STEPS),
                                    row * layout->pitch};
            const double cost = weigh_place(layout, v) + 0.01 * row;
            best = cost < least ? layout->at[v] : best;
            least = fmin(least, cost);
        }
    }
    layout->at[v] = best;
    layout->present |= jt_set_of(v);
}

static void start_in_rows(Layout *layout)
{
    const guint n = layout->graph->n;
    for (guint v = 0; v < n; v++) {
        const double along = (v + 0.5) * layout->n_rows / n;
        layout->at[v] = (Point){keep_inside(layout, v, (along - floor(along)) * layout->width),
                                floor(along) * layout->pitch};
    }
    layout->present = jt_set_below(n);
}

static void list_lines(Layout *layout)
{
    const JtGraph *graph = layout->graph;
    for (guint v = 0; v < graph->n; v++) {
        layout->neighbours[v] |= graph->parents[v];
        JT_FOR_EACH_MEMBER (w, graph->parents[v])
            layout->neighbours[w] |= jt_set_of(v);
    }
    for (guint v = 0; v < graph->n; v++) {
        JT_FOR_EACH_MEMBER (w, layout->neighbours[v] & jt_set_below(v)) {
            if (layout->n_lines < MOST_UNTANGLED)
                layout->lines[layout->n_lines] = (Line){(guint8)v, (guint8)w};
            layout->n_lines++;
        }
    }
}

/* Keeps the places that there are. */
static void fill_in(Layout *layout)
{
    const JtGraph *graph = layout->graph;
    JT_FOR_EACH_MEMBER (v, graph->placed) {
        layout->at[v] =
            (Point){graph->places[v].x * layout->width, graph->places[v].row * layout->pitch};
    }
    layout->present = graph->placed;
    JT_FOR_EACH_MEMBER (v, jt_set_below(graph->n) & ~graph->placed)
        insert(layout, v);
}

static void shift_to_middle(Layout *layout)
{
    double left = layout->width;
    double right = 0;
    for (guint v = 0; v < layout->graph->n; v++) {
        left = fmin(left, layout->at[v].x - layout->graph->widths[v] / 2);
        right = fmax(right, layout->at[v].x + layout->graph->widths[v] / 2);
    }
    for (guint v = 0; v < layout->graph->n; v++)
        layout->at[v].x += (layout->width - left - right) / 2;
}

/* Nodes keep the document's order unless another may be clearer. */
static gboolean can_improve(const Layout *layout)
{
    const guint n = layout->graph->n;
    if (layout->n_lines == 0 || 2 * layout->n_lines == n * (n - 1))
        return FALSE;
    if (!layout->is_ring || layout->n_lines > MOST_UNTANGLED)
        return TRUE;
    double tangle = 0;
    for (guint v = 0; v < n; v++)
        tangle += weigh_tangle(layout, v);
    return n > 3 && tangle > 0;
}

/* The numbers of the rows skip those that were left empty. */
static void close_rows(JtGraph *graph)
{
    JtSet used = 0;
    for (guint v = 0; v < graph->n; v++)
        used |= jt_set_of(graph->places[v].row);
    for (guint v = 0; v < graph->n; v++)
        graph->places[v].row = jt_set_size(used & jt_set_below(graph->places[v].row));
}

void jt_graph_arrange(JtGraph *graph, double width, guint n_rows)
{
    g_return_if_fail(graph->n <= JT_SET_CAPACITY && graph->line > 0);
    const JtSet unplaced = jt_set_below(graph->n) & ~graph->placed;
    if (unplaced == 0)
        return;
    Layout layout = {.graph = graph,
                     .width = fmax(width, 1),
                     .pitch = (1.4 + JT_GRAPH_ROW_GAP) * graph->line,
                     .n_rows = CLAMP(n_rows, 1, graph->n),
                     .is_ring = suits_ring(graph)};
    list_lines(&layout);
    if (graph->placed != 0)
        fill_in(&layout);
    else
        (layout.is_ring ? start_in_ring : start_in_rows)(&layout);
    if (graph->placed == 0 && can_improve(&layout))
        anneal(&layout);
    if (graph->placed == 0 && !layout.is_ring)
        shift_to_middle(&layout);
    JT_FOR_EACH_MEMBER (v, unplaced) {
        graph->places[v] = (JtNodePlace){layout.at[v].x / layout.width,
                                         (guint)round(layout.at[v].y / layout.pitch)};
    }
    if (graph->placed == 0)
        close_rows(graph);
    graph->placed |= unplaced;
}
