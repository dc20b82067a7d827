/* The stationary distributions of a cycle, to a checked accuracy. */
#pragma once

#include "conditional/limit.h"

typedef struct {
    GPtrArray *steps; /* the distribution after each step, or NULL where it was not kept */
    JtSolver solver;
    gboolean converged;
    guint period;       /* of the iterates, whose mean the steps are; 0 if too long to find */
    double regions;     /* NaN if not known */
    int leaking_step;   /* a step that lost mass, or -1 */
    gboolean is_forced; /* these are the only distributions that the cycle leaves unchanged */
} JtStationary;

/* Finds the limit of the iteration from `start`, a table over all of the cycle's variables that
 * sums to 1 within each combination of Δ. Only the steps in `kept` are stored. The result is
 * meaningless if the work was cancelled. */
JtStationary *jt_stationary_find(const JtModel *cycle, const JtTable *start, JtSet kept,
                                 GCancellable *cancellable);

/* The stationary distributions of a cycle whose tables are all conditionals of `joint`. */
JtStationary *jt_stationary_of_joint(const JtModel *cycle, const JtTable *joint, JtSet kept);

void jt_stationary_free(JtStationary *stationary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtStationary, jt_stationary_free)
