/* The joints that keep some ranges, as a linear programme. They form a cone, so nothing is
 * normalised, and "this row can occur" is "its mass is at least 1".
 *
 * There is a column for each cell of the joint that can occur, and one for each margin that a
 * constraint names. That keeps every constraint to two coefficients. */
#pragma once

#include "conditional/constraints.h"
#include "numeric/linear-programme.h"

#define JT_RANGES_MOST_CELLS 4096
#define JT_RANGES_MOST_CONSTRAINTS 6000

typedef struct JtRangeColumns JtRangeColumns;

typedef struct {
    const JtRanges *ranges;
    JtProgramme *programme;
    JtTable *allowed;
    GArray *cells;       /* of guint32: the joint's cell in each of the first columns */
    GArray *constraints; /* in the first rows */
    JtRangeColumns *columns;
} JtRangeProgramme;

gboolean jt_range_programme_is_affordable(const JtRanges *ranges);

/* Without costs. NULL past the limits. The ranges outlive it. */
JtRangeProgramme *jt_range_programme_new(const JtRanges *ranges);
void jt_range_programme_free(JtRangeProgramme *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRangeProgramme, jt_range_programme_free)

/* The columns of p(a, b) and p(b). Each is added when it is first asked for. */
guint jt_range_programme_cell(const JtRangeProgramme *self, guint table, guint32 cell);
guint jt_range_programme_mass(const JtRangeProgramme *self, JtRow row);

/* The rows that must occur, as an array of JtRow. */
GArray *jt_range_programme_list_needed(const JtRangeProgramme *self);

/* After solving. It sums to 1 within each combination of Δ that has any mass. */
JtTable *jt_range_programme_joint(const JtRangeProgramme *self);
