/* The means and the products of constraints under a joint, from its margins over pairs of tables.
 */
#pragma once

#include "conditional/constraints.h"

typedef struct JtConstraintMoments JtConstraintMoments;

/* The ranges and the constraints outlive it. */
JtConstraintMoments *jt_constraint_moments_new(const JtRanges *ranges, const GArray *constraints);
void jt_constraint_moments_free(JtConstraintMoments *moments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtConstraintMoments, jt_constraint_moments_free)

/* The cells of all those margins. */
double jt_constraint_moments_count_cells(const JtConstraintMoments *moments);

/* With a for a constraint's coefficients: Σ p a in `means`, the mass of its row in `masses`, and Σ
 * p a a′ in the lower triangle of the square `products`. */
void jt_constraint_moments_find(const JtConstraintMoments *moments, const JtTable *joint,
                                double *means, double *masses, double *products);
