/* The lowest and highest value of every bar of the page Ask, from a worker thread. */
#pragma once

#include "ranges/bounds.h"

/* `known` is as for jt_query_new(), and is no longer to be changed. */
void jt_ask_bounds_async(const JtRanges *ranges, const JtTable *joint, GPtrArray *known,
                         GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);

/* The bounds of each level of each of the joint's variables, given what is known, and last those of
 * what is known. NULL if it was cancelled. */
JtBounds *jt_ask_bounds_finish(GAsyncResult *result);
