/* The marginal likelihood of counts under one instance, with the conjugate prior Π p(θ)^α over its
 * canonical parameter (Diaconis and Ylvisaker 1979). The multinomial coefficient is left out.
 *
 * It is J(α + n) Γ(A) / (J(α) Γ(A + N)), with J as in integral.h. Three rules take J apart:
 *   - a cell that the model leaves free of the others gives Γ(a);
 *   - classes of one term whose cells agree in all other terms give a Dirichlet integral, and
 * merge;
 *   - cells that share no class with the rest give a factor of their own.
 * Nothing is left of a decomposable model on a whole table, nor of many patterns of zeros. What is
 * left is sampled. */
#pragma once

#include "bayes/estimate.h"
#include "bayes/instances.h"
#include "bayes/partitions.h"

/* The classes of all terms together, in a part that has to be sampled. */
#define JT_MOST_SAMPLED_COLUMNS 600

/* The way to J, which holds for any counts and α. It serves one thread. */
typedef struct JtEvidence JtEvidence;

/* Fails past JT_MOST_SAMPLED_COLUMNS, or if cancelled. */
JtEvidence *jt_evidence_new(const JtPartitions *model, const JtInstances *instances, guint instance,
                            GCancellable *cancellable, GError **error);
void jt_evidence_free(JtEvidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtEvidence, jt_evidence_free)

/* Of the design on the instance's cells. */
guint jt_evidence_rank(const JtEvidence *evidence);

/* The part of that rank that has no closed form. */
guint jt_evidence_sampled_rank(const JtEvidence *evidence);

/* Both have a number for each cell of the model. Cells that the instance lacks are not read. */
JtLogEstimate jt_evidence_estimate(const JtEvidence *evidence, const double *alpha,
                                   const double *counts, const JtEffort *effort);
