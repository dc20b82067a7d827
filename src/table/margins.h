/* Many margins of one table at once. */
#pragma once

#include "table/table.h"

/* The margin for each of `n` sets, in an array from jt_table_array_new(). Margins that lack the
 * same variable share the sum over it, so all pairs of 20 variables cost about ten passes over the
 * table instead of 190, and no n sets cost more than O(n · cells). Summing from a margin that is
 * already known follows Gray and others, “Data cube: a relational aggregation operator generalizing
 * group-by, cross-tab, and sub-totals”. */
GPtrArray *jt_table_margins(const JtTable *table, const JtVarSet *sets, guint n);
