/* The margin of each variable in the result that is shown. They are summed on a worker, and only
 * while they are wanted.
 *
 * Signals:
 *   changed   the margins, their caption or their staleness may have */
#pragma once

#include "gui/runner.h"

#define JT_TYPE_GRAPH_MARGINS (jt_graph_margins_get_type())
G_DECLARE_FINAL_TYPE(JtGraphMargins, jt_graph_margins, JT, GRAPH_MARGINS, GObject)

JtGraphMargins *jt_graph_margins_new(JtRunner *runner);
void jt_graph_margins_set_wanted(JtGraphMargins *self, gboolean is_wanted);

/* Of a variable of the session's document, or NULL if the result has none. */
const JtTable *jt_graph_margins_get(JtGraphMargins *self, guint variable);

/* Whether they are still those of an earlier result. */
gboolean jt_graph_margins_are_stale(JtGraphMargins *self);

/* Which joint they are of, or why there are none. */
char *jt_graph_margins_describe(JtGraphMargins *self);
