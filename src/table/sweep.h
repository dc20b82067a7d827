/* The one strided kernel behind every margin and every scaling.
 *
 * A sweep passes once over a table, in step with two smaller ones. Planning merges adjacent axes,
 * so the inner loop is a contiguous run; where runs are short it is a block with listed offsets.
 * A planned sweep neither divides nor allocates.
 *
 * The outer axes are counted through by the mixed-radix addition of Knuth, “The Art of Computer
 * Programming”, section 7.2.1.1. A pass takes O(cells), and planning O(variables + JT_SWEEP_BLOCK).
 * Only the planning checks its arguments. */
#pragma once

#include "table/space.h"

enum {
    JT_SWEEP_AXES = 27,   /* 2^26 cells have at most 26 axes longer than 1 */
    JT_SWEEP_BLOCK = 128, /* enough to hide the counting, and its offsets take only 1 KiB */
};

typedef struct {
    gsize n_cells;
    gsize first_cells;
    guint n_outer; /* axes outside the inner loop, the fastest first */
    gsize length[JT_SWEEP_AXES];
    gsize stride[2][JT_SWEEP_AXES];
    gsize inner;
    gboolean is_block;
    gboolean moves[2];                 /* in a run: whether the operand advances */
    guint32 offset[2][JT_SWEEP_BLOCK]; /* in a block: where the operand is */
} JtSweep;

/* Plans a pass over `whole`. Except in a contraction, `first` and `second` are subsets of it. */
void jt_sweep_init(JtSweep *sweep, const JtSpace *space, JtVarSet whole, JtVarSet first,
                   JtVarSet second);

/* Sets `first` to the margin of `whole`. */
void jt_sweep_sum(const JtSweep *sweep, const double *whole, double *first);

/* Adds to each cell of `whole` that of `first` above it. */
void jt_sweep_add(const JtSweep *sweep, const double *first, double *whole);

/* Sets `whole` to the product of the operands. Either may be `whole` itself. */
void jt_sweep_product(const JtSweep *sweep, const double *first, const double *second,
                      double *whole);

/* Where a pass is, outside its inner loop. It starts as zeros. */
typedef struct {
    gsize counter[JT_SWEEP_AXES];
    gsize at[2];
} JtOdometer;

static inline void jt_sweep_advance(const JtSweep *sweep, JtOdometer *odometer)
{
    for (guint axis = 0; axis < sweep->n_outer; axis++) {
        odometer->at[0] += sweep->stride[0][axis];
        odometer->at[1] += sweep->stride[1][axis];
        if (++odometer->counter[axis] < sweep->length[axis])
            return;
        odometer->counter[axis] = 0;
        odometer->at[0] -= sweep->length[axis] * sweep->stride[0][axis];
        odometer->at[1] -= sweep->length[axis] * sweep->stride[1][axis];
    }
}
