/* Where repeated updates lead, to a checked accuracy. */
#pragma once

#include "conditional/chain.h"

typedef enum {
    JT_SOLVER_KNOWN,       /* the ratio walk had already given the joint */
    JT_SOLVER_ELIMINATION, /* exact up to rounding, however slowly the cycle mixes */
    JT_SOLVER_ITERATION,
    JT_SOLVER_ACCELERATION,
} JtSolver;

typedef struct JtProcess JtProcess;

/* An aperiodic process that never mixes the combinations of Δ. The start of a larger struct. */
struct JtProcess {
    const JtModel *model;
    JtVarSet variables; /* of its state */
    /* Takes a state one stride on. That is linear unless it rescales after a loss of mass. */
    void (*advance)(const JtProcess *process, JtTable *state, gboolean rescales);
    double cost; /* of a stride, in cells passed over */
    const JtChain *chain;
    GCancellable *cancellable;
};

/* Moves a state to its limit, and returns whether it got there. */
gboolean jt_limit_find(const JtProcess *process, JtTable *state, JtSolver *used);
