/* The boxes and arrows of a graph whose nodes have places, for the plot and for the editor. */
#pragma once

#include "document/arrows.h"
#include "plot/canvas.h"
#include "plot/graph-layout.h"

typedef struct {
    guint n_rows;
    double tops[JT_MAX_GRAPH_ROWS + 1]; /* of each row, and of one that would follow the last */
    double width;
    double height;
    JtRect boxes[JT_SET_CAPACITY];
} JtGraphBoxes;

/* No two boxes overlap: neighbours in a row give way to each other, and a row that is too full
 * wraps. A row is as high as its highest node. */
void jt_graph_find_boxes(const JtGraph *graph, double width, JtGraphBoxes *boxes);

/* A quadratic Bézier curve, from the edge of one box to that of another. */
typedef struct {
    JtArrow arrow;
    JtPlotPoint tail;
    JtPlotPoint control;
    JtPlotPoint tip;
    gboolean is_straight;
} JtRoute;

/* A JtRoute for each arrow. It is straight unless a bend takes it round other nodes. Two opposite
 * arrows run `spacing` apart. */
GArray *jt_graph_find_routes(const JtGraph *graph, const JtGraphBoxes *boxes, double spacing);

/* The straight one between any two boxes. */
JtRoute jt_route_between(JtRect from, JtRect to);

/* `along` runs from 0 at the tail to 1 at the tip. */
JtPlotPoint jt_route_point(const JtRoute *route, double along);
double jt_route_distance(const JtRoute *route, JtPlotPoint point);

/* In the source, width and dashes of `cr`, with a head of that length. */
void jt_route_draw(const JtRoute *route, cairo_t *cr, double head);

gboolean jt_rect_contains(JtRect rect, JtPlotPoint point, double margin);
