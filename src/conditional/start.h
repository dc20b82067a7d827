/* Where an iteration starts. */
#pragma once

#include "table/table.h"

typedef struct {
    const JtTable *allowed; /* the cells of the joint that no table rules out */
    const JtTable *chosen;  /* the user's start, over any variables; NULL for the default */
} JtStart;

/* The start over some of the joint's variables, summing to 1 within each combination of `delta`.
 *
 * The default is uniform over the allowed cells, or over all in a combination that has none. A
 * chosen start is summed over the variables that it has too many, and spread as the default is
 * over those that it lacks. The default stands in where it leaves a combination empty. */
JtTable *jt_start_over(const JtStart *start, JtVarSet variables, JtVarSet delta);
