/* A graph of variables whose edges are switched by clicking them, or by pressing two nodes in turn.
 *
 * Signals:
 *   toggled (guint first, guint second)   the handler changes the model, and makes a new graph */
#pragma once

#include "counts/terms.h"
#include "document/document.h"

#include <gtk/gtk.h>

GtkWidget *jt_model_graph_new(const JtDocument *document, JtVarSet variables, const JtTerms *terms);
