/* A variable in the graph: a button with its name, and perhaps its margin as bars. */
#pragma once

#include "document/document.h"
#include "table/table.h"

#include <gtk/gtk.h>

#define JT_TYPE_GRAPH_NODE (jt_graph_node_get_type())
G_DECLARE_FINAL_TYPE(JtGraphNode, jt_graph_node, JT, GRAPH_NODE, GtkButton)

/* It stands for the variable at that position in whichever document it is shown. */
JtGraphNode *jt_graph_node_new(guint variable);
guint jt_graph_node_get_variable(JtGraphNode *self);

/* `parents` and `described` are from jt_document_read_arrows(). */
void jt_graph_node_show(JtGraphNode *self, const JtDocument *document, const JtVarSet *parents,
                        JtVarSet described);

/* `margin` is over the variable and sums to 1. With NULL the bars keep their room, but are empty.
 */
void jt_graph_node_show_bars(JtGraphNode *self, const JtTable *margin, gboolean is_stale);
int jt_graph_node_measure_without_bars(JtGraphNode *self);
gboolean jt_graph_node_has_bars(JtGraphNode *self);
void jt_graph_node_hide_bars(JtGraphNode *self);
