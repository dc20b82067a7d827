/* Proportional scaling of a table to given margins or conditionals. */
#pragma once

#include "conditional/model.h"

/* Scales `table` in place, sweep after sweep, until it has each table of `targets` as a
 * conditional, and returns whether it got there. Each step is an I-projection, so the limit is
 * the solution closest to the table: it keeps whatever interactions the targets leave open.
 *
 * A target that is given only `delta` is a margin, and its step is that of ordinary iterative
 * proportional fitting. The table is left summing to 1 within each combination of `delta`. */
gboolean jt_scale_to_targets(JtTable *table, const JtModel *targets, JtVarSet delta,
                             GCancellable *cancellable);
