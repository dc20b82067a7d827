/* Where a variable of the graph is typed, as "Age: young, middle, old". What was typed is committed
 * on Enter, on losing the focus, and when the session is flushed. Escape drops it.
 *
 * Signals:
 *   ended (int variable, gboolean has_focus)   it is to be hidden, and the focus that it still has
 *                                              handed on; the variable was edited, or is -1 */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

#define JT_TYPE_GRAPH_ENTRY (jt_graph_entry_get_type())
G_DECLARE_FINAL_TYPE(JtGraphEntry, jt_graph_entry, JT, GRAPH_ENTRY, GtkEntry)

JtGraphEntry *jt_graph_entry_new(JtSession *session);

/* Takes the focus, to edit a variable. For -1 each line adds one, until an empty line. */
void jt_graph_entry_begin(JtGraphEntry *self, int variable);
