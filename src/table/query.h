/* What a joint says once some of its variables are known to be among certain levels. */
#pragma once

#include "table/table.h"

typedef struct {
    double probability; /* of what is known */
    /* Each variable's distribution given that, by variable; zeros if it cannot occur. */
    JtTable *margins[JT_MAX_VARIABLES];
} JtQuery;

/* `known` holds tables of one variable, with 1 for a level that is admitted and else 0. The joint
 * may have any positive total. O((known + variables) · cells). */
JtQuery *jt_query_new(const JtTable *joint, const GPtrArray *known);
void jt_query_free(JtQuery *query);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtQuery, jt_query_free)
