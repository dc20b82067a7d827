/* Whether any joint fits some ranges, by one linear programme. */
#pragma once

#include "ranges/programme.h"

typedef struct {
    JtAnswer fits;
    gboolean is_checked; /* by its joint, or by multipliers that pass Farkas's lemma */
    JtTable *joint;      /* if one fits: any, often with many zeros */
    GArray *blamed;      /* if none does: the JtRows behind the multipliers, and those with zeros */
} JtDecision;

JtDecision jt_ranges_decide(const JtRanges *ranges, GCancellable *cancellable);
/* The same for a programme that has more rows. Its refusal is checked without those. */
JtDecision jt_range_programme_decide(const JtRangeProgramme *self, GCancellable *cancellable);

void jt_decision_clear(JtDecision *decision);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtDecision, jt_decision_clear)

/* UNKNOWN unless it is checked. */
JtAnswer jt_ranges_can_fit(const JtRanges *ranges, GCancellable *cancellable);
