/* The name of a fixed scan, such as "scan f g", or "scan f g / P(A, B) h" for a divided model. A
 * table's name may hold spaces, so only the model tells where one ends. */
#pragma once

#include "analysis/shared/named-model.h"

#define JT_SCAN_WORD "scan"

/* `phases` holds a JtPhase for each cycle of the plan, with its inputs in the scan's order. */
char *jt_name_scan(const JtNamedModel *named, const JtPlan *plan, const GArray *phases);

/* For the `follow` of a setting that may name a scan of its analysis's model. */
char *jt_follow_scan_name(const char *text, const JtDocument *before, const JtDocument *after,
                          guint analysis);
