/* A result's joint as bars for each variable. Clicking levels conditions on them. */
#pragma once

#include "analysis/result.h"

#include <gtk/gtk.h>

/* Whether the result has a joint that is small enough to follow a click at once. */
gboolean jt_ask_view_suits(const JtResult *result);

/* `picked` is a set of strings that it owns, in which the view keeps the selected levels by name.
 * So a question stays while the result is replaced. */
GtkWidget *jt_ask_view_new(const JtResult *result, GHashTable *picked);
