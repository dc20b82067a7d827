/* Draws the nodes and arrows of a document, and turns clicks, drags and keys into actions of the
 * editor that holds it. It changes no document itself.
 *
 * Signals:
 *   hinted (const char *text)   what dropping a node would do; NULL once the drag has ended */
#pragma once

#include "document/places.h"
#include "gui/board/graph-node.h"

#define JT_TYPE_GRAPH_VIEW (jt_graph_view_get_type())
G_DECLARE_FINAL_TYPE(JtGraphView, jt_graph_view, JT, GRAPH_VIEW, GtkWidget)

JtGraphView *jt_graph_view_new(void);
void jt_graph_view_show(JtGraphView *self, const JtDocument *document);

JtGraphNode *jt_graph_view_get_node(JtGraphView *self, guint variable);

/* Of every variable, whether the document or the automatic layout placed it. */
void jt_graph_view_get_places(JtGraphView *self, JtNodePlace *places);
