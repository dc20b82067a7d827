/* The saturated model as a mixture. Its instances are never listed: their evidence differs only by
 * the sum of α over the cells that they lack. */
#pragma once

#include "bayes/estimate.h"

#define JT_MOST_ALPHA_SUMS 20000

/* Counts with a prior. Each array has an entry for every cell that can occur. */
typedef struct {
    guint n;
    const double *counts;
    const double *alpha;
    const gboolean *is_certain; /* known not to be impossible */
    double xi;                  /* the chance that any other cell is */
} JtBelief;

/* Whether an instance can lack the cell, and still agree with the counts and the prior. */
static inline gboolean jt_belief_doubts(const JtBelief *belief, guint cell)
{
    return belief->counts[cell] == 0 && !belief->is_certain[cell];
}

/* log (ξ / (1 − ξ))^zeros, to which an instance's prior weight is proportional. */
static inline double jt_log_weight(double xi, guint zeros)
{
    return zeros > 0 ? zeros * log(xi / (1 - xi)) : 0;
}

guint jt_belief_count_uncertain(const JtBelief *belief);

/* The logarithm of the prior weight of the instance without zeros. */
double jt_saturated_log_prior(const JtBelief *belief);

/* The logarithm of that instance's evidence, without the multinomial coefficient. */
double jt_saturated_log_positive(const JtBelief *belief);

/* The same of the mixture. NaN if cancelled, or if the α of the doubted cells have more than
 * JT_MOST_ALPHA_SUMS different sums. O(doubted cells · sums). */
double jt_saturated_log_mixture(const JtBelief *belief, GCancellable *cancellable);

/* Each cell's posterior probability of being impossible, or NaN likewise. */
double *jt_saturated_chances(const JtBelief *belief, GCancellable *cancellable);
