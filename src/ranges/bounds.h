/* The lowest and the highest answer to a question, over all joints that fit some ranges.
 *
 * P(E | G) is a ratio of linear functions, so each bound is a linear programme with p(G) = 1
 * (Charnes and Cooper, "Programming with linear fractional functionals"). The bounds are over the
 * closure of the joints that fit, so one may be approached and never reached. */
#pragma once

#include "conditional/ranges.h"

typedef struct {
    double lowest; /* both are NaN if they are not known, or what is given cannot occur */
    double highest;
} JtBounds;

/* Some joint must fit the ranges. `given` and each of the `events` is a table over some of their
 * variables, with 1 for the cells that belong to it; `given` may be NULL. It fills in the bounds of
 * each event, and asking for many at once is much faster than one by one. From any thread. */
void jt_ranges_bound(const JtRanges *ranges, const JtTable *given, const GPtrArray *events,
                     JtBounds *bounds, GCancellable *cancellable);

/* The values of one cell at which the model is compatible, if the other cells of its row keep their
 * proportions. That row must be exact. Returns NO if there is none. */
JtAnswer jt_ranges_bound_cell(const JtRanges *ranges, guint table, gsize cell, JtBounds *bounds,
                              GCancellable *cancellable);
