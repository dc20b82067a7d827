/* The menus of the graph, whose items are actions of its editor. `with_bars` are the variables
 * whose margins are shown. */
#pragma once

#include "document/arrows.h"

#include <gio/gio.h>

/* In the target of an action, in place of one table: a new one, or all that have the arrow. */
#define JT_GRAPH_NO_SINGLE_TABLE G_MAXUINT

GMenu *jt_graph_menu_new(const JtDocument *document, JtVarSet with_bars);
GMenu *jt_graph_node_menu_new(const JtDocument *document, guint variable, JtVarSet with_bars);

/* These offer a choice among `tables`, from jt_document_find_tables_of(). */
GMenu *jt_graph_tables_menu_new(const JtDocument *document, const GArray *tables);
GMenu *jt_graph_arrow_menu_new(const JtDocument *document, const GArray *tables, JtArrow arrow,
                               JtArrowChange change);
