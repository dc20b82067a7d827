/* A result's joint as bars for each variable. Clicking levels conditions on them. */
#pragma once

#include "analysis/result.h"
#include "gui/session.h"

#include <gtk/gtk.h>

/* Whether the result has a joint that is small enough to follow a click at once. */
gboolean jt_ask_view_suits(const JtResult *result);

/* What stays while the result is replaced. */
typedef struct {
    GHashTable *picked; /* a set of strings that it owns: the selected levels, by name */
    gboolean lists_likeliest;
} JtAskState;

/* The state must outlive the view. */
GtkWidget *jt_ask_view_new(JtSession *session, const JtResult *result, JtAskState *state);
