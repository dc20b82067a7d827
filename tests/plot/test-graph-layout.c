/* The automatic layout of graphs, judged by the boxes and arrows that come of it. */
#include "plot/graph-geometry.h"
#include "support/support.h"

static const double WIDTH = 400;

static JtGraph new_graph(guint n)
{
    JtGraph graph = {.n = n, .line = 16};
    for (guint v = 0; v < n; v++) {
        graph.widths[v] = 50 + v * 37 % 60;
        graph.heights[v] = 24;
    }
    return graph;
}

/* A binary tree with six more arrows, and so about as dense as published Bayesian networks. The
 * order of its nodes gives nothing away. */
static JtGraph new_network(void)
{
    JtGraph graph = new_graph(40);
    for (guint i = 1; i < 40; i++) {
        graph.parents[i * 17 % 40] =
            jt_set_of((i - 1) / 2 * 17 % 40) | (i % 6 == 0 ? jt_set_of((i - 1) * 17 % 40) : 0);
    }
    return graph;
}

static void lay_out(JtGraph *graph, double width, JtGraphBoxes *boxes)
{
    jt_graph_arrange(graph, width, jt_graph_count_rows(graph, width));
    jt_graph_find_boxes(graph, width, boxes);
    for (guint v = 0; v < graph->n; v++) {
        const JtRect a = boxes->boxes[v];
        g_assert_true(a.x > -1 && a.x + a.width < width + 1);
        g_assert_true(a.y >= 0 && a.y + a.height <= boxes->height);
        for (guint w = 0; w < v; w++) {
            const JtRect b = boxes->boxes[w];
            g_assert_true(a.x >= b.x + b.width + 8 || b.x >= a.x + a.width + 8 ||
                          a.y >= b.y + b.height + 8 || b.y >= a.y + a.height + 8);
        }
    }
}

static const JtRoute *route_at(const GArray *routes, guint i)
{
    return &g_array_index(routes, JtRoute, i);
}

static guint count_hidden(const JtGraph *graph, const JtGraphBoxes *boxes, const GArray *routes)
{
    guint count = 0;
    for (guint i = 0; i < routes->len; i++) {
        const JtRoute *route = route_at(routes, i);
        gboolean is_hidden = FALSE;
        for (guint k = 0; k < 200 * graph->n; k++) {
            const guint v = k / 200;
            is_hidden |=
                v != route->arrow.from && v != route->arrow.to &&
                jt_rect_contains(boxes->boxes[v], jt_route_point(route, k % 200 / 200.0), 0);
        }
        count += is_hidden ? 1 : 0;
    }
    return count;
}

static gboolean separates(const JtRoute *line, const JtRoute *other)
{
    const double dx = line->tip.x - line->tail.x;
    const double dy = line->tip.y - line->tail.y;
    return (dx * (other->tail.y - line->tail.y) - dy * (other->tail.x - line->tail.x)) *
               (dx * (other->tip.y - line->tail.y) - dy * (other->tip.x - line->tail.x)) <
           0;
}

/* Random places would make about a quarter of the 990 pairs of arrows cross. */
static void test_forty(void)
{
    JtGraph graph = new_network();
    JtGraphBoxes boxes;
    lay_out(&graph, WIDTH, &boxes);
    g_autoptr(GArray) routes = jt_graph_find_routes(&graph, &boxes, 8);
    g_assert_cmpuint(routes->len, ==, 45);
    guint n_crossings = 0;
    for (guint i = 0; i < routes->len; i++) {
        const JtRoute *route = route_at(routes, i);
        g_assert_true(jt_rect_contains(boxes.boxes[route->arrow.from], route->tail, 4));
        g_assert_true(jt_rect_contains(boxes.boxes[route->arrow.to], route->tip, 4));
        g_assert_cmpfloat(hypot(route->tip.x - route->tail.x, route->tip.y - route->tail.y), >, 16);
        for (guint j = 0; j < i; j++)
            n_crossings +=
                separates(route, route_at(routes, j)) && separates(route_at(routes, j), route) ? 1
                                                                                               : 0;
    }
    g_assert_cmpuint(n_crossings, <=, 9);
    g_assert_cmpuint(count_hidden(&graph, &boxes, routes), <=, 2);
    g_assert_cmpfloat(boxes.height, <, 768);

    JtGraph again = new_network();
    lay_out(&again, WIDTH, &boxes);
    for (guint v = 0; v < graph.n; v++)
        g_assert_true(again.places[v].x == graph.places[v].x &&
                      again.places[v].row == graph.places[v].row);
}

/* Every size, without arrows and with all, and in a pane that is too narrow. */
static void test_extremes(void)
{
    for (guint n = 0; n <= JT_SET_CAPACITY; n += n < 18 ? 1 : 23) {
        for (guint kind = 0; kind < 4; kind++) {
            JtGraph graph = new_graph(n);
            for (guint v = 0; kind % 2 == 1 && v < n; v++)
                graph.parents[v] = jt_set_below(n) & ~jt_set_of(v);
            JtGraphBoxes boxes;
            lay_out(&graph, kind < 2 ? WIDTH : 120, &boxes);
            g_autoptr(GArray) routes = jt_graph_find_routes(&graph, &boxes, 8);
            g_assert_cmpuint(routes->len, ==, kind % 2 == 1 ? (gsize)n * (n - 1) : 0);
            if (kind == 1 && n <= 6)
                g_assert_cmpuint(count_hidden(&graph, &boxes, routes), ==, 0);
        }
    }
}

static void test_placed(void)
{
    JtGraph graph = new_graph(3);
    graph.placed = 3;
    graph.places[0] = (JtNodePlace){0.7, 0};
    graph.places[1] = (JtNodePlace){0.2, 0};
    JtGraphBoxes boxes;
    lay_out(&graph, WIDTH, &boxes);
    assert_near(boxes.boxes[0].x + graph.widths[0] / 2, 0.7 * WIDTH, 1e-9);
    assert_near(boxes.boxes[1].x + graph.widths[1] / 2, 0.2 * WIDTH, 1e-9);
    g_assert_cmpuint(graph.places[2].row, ==, 1);

    /* All in one spot, they still get room of their own. */
    graph = new_network();
    graph.placed = jt_set_below(graph.n);
    lay_out(&graph, WIDTH, &boxes);
}

static void test_routes(void)
{
    JtGraph graph = new_graph(3);
    graph.placed = 7;
    for (guint v = 0; v < 3; v++)
        graph.places[v] = (JtNodePlace){0.5, v};
    graph.parents[0] = jt_set_of(1);
    graph.parents[1] = graph.parents[2] = jt_set_of(0);
    JtGraphBoxes boxes;
    lay_out(&graph, WIDTH, &boxes);
    g_autoptr(GArray) routes = jt_graph_find_routes(&graph, &boxes, 8);
    assert_near(jt_route_distance(route_at(routes, 0), jt_route_point(route_at(routes, 1), 0.5)), 8,
                1e-9);
    g_assert_false(route_at(routes, 2)->is_straight);
    g_assert_cmpuint(count_hidden(&graph, &boxes, routes), ==, 0);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/graph-layout/forty", test_forty);
    g_test_add_func("/graph-layout/extremes", test_extremes);
    g_test_add_func("/graph-layout/placed", test_placed);
    g_test_add_func("/graph-layout/routes", test_routes);
    return g_test_run();
}
