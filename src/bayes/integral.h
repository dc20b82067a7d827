/* The integral J(a) = ∫ Π μᵢ^aᵢ exp(−μᵢ) dβ over log μ = X β, by importance sampling.
 *
 * The first columns of X are the indicators of strata. Their coefficients are integrated exactly,
 * which leaves fewer dimensions and takes out most of the skew. The rest are drawn in antithetic
 * pairs from a multivariate t, which starts at the mode and is then fitted to weighted draws. */
#pragma once

#include "bayes/estimate.h"

typedef struct JtIntegral JtIntegral;

/* X has `per_row` ones in each row, at the ascending `columns`. The first is the row's stratum, and
 * the rows are in the order of the strata, which are numbered from 0. */
JtIntegral *jt_integral_new(guint n_rows, guint n_columns, guint per_row, const guint32 *columns,
                            GCancellable *cancellable);
void jt_integral_free(JtIntegral *integral);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtIntegral, jt_integral_free)

guint jt_integral_rank(const JtIntegral *integral);

/* For each row, 1 if the model leaves it free of all others, and otherwise less. */
double *jt_integral_leverages(const JtIntegral *integral, GCancellable *cancellable);

/* For positive powers `a`. Not known if it is cancelled, or if rounding leaves no curvature.
 * Recent answers are remembered, since a move of ξ asks for the same ones again. */
JtLogEstimate jt_integral_estimate(const JtIntegral *integral, const double *a,
                                   const JtEffort *effort);

/* Drops those answers, which changes no result. */
void jt_integral_forget(void);
