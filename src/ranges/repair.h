/* How far ranges that conflict must be widened, and the joint that then departs least from them. */
#pragma once

#include "conditional/ranges.h"

/* Whether they are small enough for the many linear programmes of a repair or a conflict. */
gboolean jt_ranges_can_repair(const JtRanges *ranges);

/* The least ε, from above, such that jt_ranges_widen() by ε lets a joint fit. It is found to within
 * `precision`. Infinite if no ε suffices, and NaN if it is not known. */
double jt_ranges_least_change(const JtRanges *ranges, double precision, GCancellable *cancellable);

/* The precision of a repair's least change. */
#define JT_CHANGE_PRECISION 2.5e-7

/* What a repair adds to the least change, if that leaves a row all but impossible. */
#define JT_STARVED_ALLOWANCE 0.001

typedef struct {
    double least_change; /* as above */
    gboolean starves;    /* a row's probability vanishes as the change falls to the least */
    JtTable *joint;      /* with the least total change found; NULL unless that is finite */
} JtRepair;

JtRepair jt_ranges_repair(const JtRanges *ranges, GCancellable *cancellable);
void jt_repair_clear(JtRepair *repair);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtRepair, jt_repair_clear)
