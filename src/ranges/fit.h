/* Whether a joint fits some ranges, and the one that assumes least. */
#pragma once

#include "conditional/ranges.h"

typedef struct {
    JtAnswer fits;
    JtTable *joint;            /* if one fits; it sums to 1 within each combination of Δ */
    gboolean has_most_entropy; /* otherwise it is just one of the largest support */
} JtRangeFit;

/* Either answer is checked. It is UNKNOWN past the limits of size, and after a cancellation. */
JtRangeFit jt_ranges_fit(const JtRanges *ranges, GCancellable *cancellable);
void jt_range_fit_clear(JtRangeFit *fit);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtRangeFit, jt_range_fit_clear)

/* Whether the joint that fits is the only one. */
JtAnswer jt_ranges_pin_down(const JtRanges *ranges, const JtTable *joint,
                            GCancellable *cancellable);

/* The same for the ranges that rounding makes of `typed`. The joint keeps as far from their ends as
 * a few tries allow, so that its conditionals round to what was typed under any rule for halves. */
JtRangeFit jt_ranges_unround(const JtRanges *rounded, const JtRanges *typed,
                             GCancellable *cancellable);
