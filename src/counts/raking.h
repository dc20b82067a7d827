/* Raking: the table with given margins that keeps all other interactions of a seed. */
#pragma once

#include "conditional/witness.h"

/* Two totals count as equal when they differ by no more than this, relatively. */
#define JT_TOTAL_TOLERANCE 1e-10

/* `targets` holds at most JT_MAX_MODEL_TABLES tables over some of the seed's variables, with one
 * positive total. Returns YES with the `fitted` table, NO if no table on the seed's support has
 * these margins, and UNKNOWN if scaling did not get there. `witness` may then name a cell of a
 * target that lies wholly over zeros. */
JtAnswer jt_rake(const JtTable *seed, const GPtrArray *targets, JtTable **fitted,
                 JtWitness *witness, GCancellable *cancellable);
