/* The joint of greatest entropy that keeps some ranges, by Newton's method on the dual.
 *
 * That joint is exp(Σ multiplier · constraint), so there is one unknown for each constraint and not
 * for each cell. The multipliers of inequalities are kept positive by a barrier, as in the
 * primal-dual method of Boyd and Vandenberghe, "Convex Optimization", chapter 11. A step takes
 * O(constraints³), and a margin of the joint for each pair of tables. */
#pragma once

#include "conditional/ranges.h"

#define JT_ENTROPY_MOST_CELLS (1 << 20)
#define JT_ENTROPY_MOST_CONSTRAINTS 1500

/* Looks for the joint closest to `start` that is positive wherever that is. The start is uniform
 * for the greatest entropy, and must be 0 on the cells that the ranges rule out.
 *
 * YES comes with a `joint` that has been checked, and sums to 1 within each combination of Δ. NO
 * comes with a `row` that cannot occur, and is proved by multipliers whose sum is negative on every
 * cell of that row's combination. Where only a smaller support fits, and past the limits, the
 * answer is UNKNOWN. */
JtAnswer jt_entropy_maximise(const JtRanges *ranges, const JtTable *start, JtTable **joint,
                             JtRow *row, GCancellable *cancellable);
