/* Shared by graph-view.c and graph-input.c. */
#pragma once

#include "gui/board/graph-view.h"
#include "plot/graph-geometry.h"

#define JT_GRAPH_NONE (-1)

/* A node that is being dragged stays where it is. Dropped on another it gets an arrow to that, and
 * anywhere else it moves there. */
typedef struct {
    int node; /* that was pressed, or JT_GRAPH_NONE */
    gboolean has_begun;
    JtPlotPoint start;
    int target;     /* the node under the pointer, or JT_GRAPH_NONE */
    gboolean moves; /* there is none, and the pointer is near enough to the graph */
    int row;        /* where it would go, from −1 for a new first one */
    JtRect outline;
} JtGraphDrag;

/* GTK asks for the height at several widths, and arranging a large graph takes a while. */
typedef struct {
    JtGraph asked;
    double width;
    JtGraph arranged;
} JtGraphArrangement;

struct _JtGraphView {
    GtkWidget parent;
    JtDocument *document;
    JtGraph stored; /* its arrows and places, without sizes */
    JtVarSet described;
    JtGraphNode *nodes[JT_MAX_VARIABLES];
    JtGraphArrangement arrangements[4];
    guint n_arranged;
    /* As last allocated. From a change of the graph until then it has no nodes and no routes. */
    JtGraph graph;
    JtGraphBoxes boxes;
    GArray *routes;
    int hovered; /* these two are of the routes, or JT_GRAPH_NONE */
    int selected;
    GtkWidget *remove; /* the button on the selected arrow */
    JtGraphDrag drag;
};

void jt_graph_view_add_input(JtGraphView *self);

/* Ends a drag without its effect, and selects no arrow. */
void jt_graph_view_reset_input(JtGraphView *self);
