/* M(t) and Π(t) of the plain iteration, as Kuo and Wang define them. They are for showing:
 * nothing stops or decides on them, because a small M does not mean convergence. */
#pragma once

#include "conditional/model.h"

typedef struct {
    double m;  /* how far cycle t moved the margins that its steps update */
    double pi; /* how far its steps moved the whole distribution */
} JtTracePoint;

/* The threshold at which the paper stops. */
#define JT_PAPER_THRESHOLD 1e-10

/* The cells from which Π may be worked out from small margins. */
#define JT_LEAST_LOCAL_TRACE 16384

/* Returns a JtTracePoint for each cycle from `start`, a table over all of the cycle's variables.
 * It runs at least until M(t) is below the paper's threshold, or a cap on the work is reached. */
GArray *jt_trace_cycle(const JtModel *cycle, const JtTable *start, GCancellable *cancellable);
