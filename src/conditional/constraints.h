/* The intervals of a model as linear constraints on its joint: p(a, b) − bound · p(b) against 0. */
#pragma once

#include "conditional/ranges.h"

typedef enum {
    JT_AT_LEAST,
    JT_AT_MOST,
    JT_EXACTLY,
} JtRelation;

typedef struct {
    guint table;
    guint32 cell;
    guint32 row;
    JtRelation relation;
    double bound;
} JtConstraint;

/* Table by table, and within that row by row. It leaves out what the rest of a row implies, and the
 * cells that must be 0, which jt_ranges_allowed_cells() rules out. */
GArray *jt_ranges_list_constraints(const JtRanges *ranges);

static inline const JtConstraint *jt_constraint_at(const GArray *constraints, guint position)
{
    return &g_array_index(constraints, JtConstraint, position);
}

/* Adds to each cell of a table over the joint its coefficient in Σ multiplier · constraint. */
void jt_constraints_combine(const JtRanges *ranges, const GArray *constraints,
                            const double *multipliers, JtTable *sum);
