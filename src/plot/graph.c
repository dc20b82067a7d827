#include "plot/graph-geometry.h"

#include <math.h>

/* In lines. */
static const double NODE_HEIGHT = 1.5;
static const double WIDEST_NODE = 10;

/* A plot's height is asked for before its font is known. */
static const double USUAL_LINE = 16;
static const double USUAL_LETTER = 7.5;

/* Without a canvas the widths of the names are estimated. */
static void read_graph(const JtPlot *plot, const JtCanvas *canvas, double width, JtGraph *graph)
{
    *graph = (JtGraph){.n = MIN(plot->labels->len, JT_SET_CAPACITY),
                       .line = canvas != NULL ? canvas->line : USUAL_LINE};
    const double widest = fmin(width / 2 - graph->line, WIDEST_NODE * graph->line);
    for (guint v = 0; v < graph->n; v++) {
        const char *name = plot->labels->pdata[v];
        const double text = canvas != NULL ? jt_canvas_text_width(canvas, name, JT_TEXT_SMALL)
                                           : USUAL_LETTER * (double)g_utf8_strlen(name, -1);
        graph->widths[v] = fmax(fmin(text + 18, widest), 2 * graph->line);
        graph->heights[v] = NODE_HEIGHT * graph->line;
    }
    const JtPlotSeries *arrows = plot->series->pdata[0];
    for (guint i = 0; i < arrows->points->len; i++) {
        const JtPlotPoint arrow = jt_plot_series_point(arrows, i);
        graph->parents[(guint)arrow.y] |= jt_set_of((guint)arrow.x);
    }
}

double jt_graph_height(const JtPlot *plot, double width)
{
    JtGraph graph;
    read_graph(plot, NULL, width, &graph);
    const guint n_rows = jt_graph_count_rows(&graph, width - 1.2 * USUAL_LINE);
    return (2.75 + n_rows * (NODE_HEIGHT + JT_GRAPH_ROW_GAP)) * USUAL_LINE;
}

static void draw_node(const JtCanvas *canvas, const char *name, JtRect box)
{
    jt_canvas_rounded_rectangle(canvas, box, box.height / 2);
    jt_canvas_set_paper(canvas, 1);
    cairo_fill_preserve(canvas->cr);
    jt_canvas_set_colour(canvas, 0, 0.14);
    cairo_fill_preserve(canvas->cr);
    jt_canvas_set_colour(canvas, 0, 0.9);
    cairo_stroke(canvas->cr);
    jt_canvas_text(canvas, name, JT_TEXT_SMALL,
                   (JtPlace){.x = box.x + box.width / 2,
                             .y = box.y + box.height / 2,
                             .align_x = 0.5,
                             .align_y = 0.5,
                             .max_width = box.width - 10});
}

void jt_draw_graph(JtCanvas *canvas, const JtPlot *plot)
{
    const JtRect area = canvas->area;
    JtGraph graph;
    JtGraphBoxes boxes;
    read_graph(plot, canvas, area.width, &graph);
    jt_graph_arrange(&graph, area.width, jt_graph_count_rows(&graph, area.width));
    jt_graph_find_boxes(&graph, area.width, &boxes);
    g_autoptr(GArray) routes = jt_graph_find_routes(&graph, &boxes, 0);

    /* A graph that is too high shrinks as a whole. */
    const double scale = CLAMP(area.height / fmax(boxes.height, 1), 0.1, 1);
    const double grey = canvas->style->is_dark ? 0.62 : 0.48;
    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, round(area.x + (1 - scale) * area.width / 2),
                    round(area.y + (area.height - scale * boxes.height) / 2));
    cairo_scale(canvas->cr, scale, scale);
    cairo_set_source_rgb(canvas->cr, grey, grey, grey);
    cairo_set_line_width(canvas->cr, 1.2);
    for (guint i = 0; i < routes->len; i++)
        jt_route_draw(&g_array_index(routes, JtRoute, i), canvas->cr, 9);
    for (guint v = 0; v < graph.n; v++)
        draw_node(canvas, plot->labels->pdata[v], boxes.boxes[v]);
    cairo_restore(canvas->cr);
}
