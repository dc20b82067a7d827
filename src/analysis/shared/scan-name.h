/* The name of a fixed scan, such as "scan f g", or "scan f g / P(A, B) h" for a divided model. A
 * table's name may hold spaces, so only the model tells where one ends. */
#pragma once

#include "analysis/shared/named-model.h"

#define JT_SCAN_WORD "scan"

/* `phases` holds a JtPhase for each cycle of the plan, with its inputs in the scan's order. */
char *jt_name_scan(const JtNamedModel *named, const JtPlan *plan, const GArray *phases);

/* For reading: "Order: Vote, Region". It names the variables that are updated, or the tables where
 * two update the same or the model has no document. */
char *jt_label_scan(const JtNamedModel *named, const JtPlan *plan, const GArray *phases);

/* The same from its name. NULL if that is no scan of the plan. */
char *jt_label_scan_name(const JtNamedModel *named, const JtPlan *plan, const char *name);

/* For the `follow` of a setting that may name a scan of its analysis's model. */
char *jt_follow_scan_name(const char *text, const JtDocument *before, const JtDocument *after,
                          guint analysis);
