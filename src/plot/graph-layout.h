/* Places for the nodes of a directed graph, in rows of a given width.
 *
 * A pane has a fixed width and scrolls downwards, which the layouts of Graphviz and igraph do not
 * allow for: they choose their own width. This one anneals a cost of long, upward and crossing
 * arrows, after Davidson and Harel, “Drawing graphs nicely using simulated annealing”. Its work is
 * limited by a count, and the same graph always gets the same places. */
#pragma once

#include "document/places.h"

/* Lengths are in pixels. */
typedef struct {
    guint n;
    JtSet parents[JT_SET_CAPACITY]; /* the nodes from which an arrow leads to each */
    double widths[JT_SET_CAPACITY];
    double heights[JT_SET_CAPACITY];
    double line; /* the height of a line of text, which sets the gaps */
    JtSet placed;
    JtNodePlace places[JT_SET_CAPACITY];
} JtGraph;

/* The room between two rows, and the least beside a node for another, in lines. */
#define JT_GRAPH_ROW_GAP 1.5
double jt_graph_gap(const JtGraph *graph, guint first, guint second);

/* How many rows leave room for the arrows. Up to two nodes take one. */
guint jt_graph_count_rows(const JtGraph *graph, double width);

/* Gives a place to each node that is not `placed`, within `n_rows` unless the others leave no room
 * there. Nodes may still overlap where the rows are too few; graph-geometry.h parts them. */
void jt_graph_arrange(JtGraph *graph, double width, guint n_rows);
