/* The joint of full conditionals without zeros, by Brook's lemma: change a reference cell into any
 * other, one table at a time, and multiply the ratios. That is the ratio walk along fixed paths, so
 * it needs only products of tables, and only those that share variables are compared. */
#pragma once

#include "conditional/model.h"

/* The joint, which sums to 1 within each combination of Δ. NULL if a table has a zero or is not
 * clearly reproduced, which leaves the verdict to the walk. The signatures cover the same
 * variables. */
JtTable *jt_brook_joint(const JtModel *model, GCancellable *cancellable);
