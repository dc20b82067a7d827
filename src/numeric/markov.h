/* The long run of a small Markov chain, without iterating it. */
#pragma once

#include "base/error.h"

/* Replaces the distribution `state` by the limit of state · Pᵗ, rescaled to sum to 1, or by the
 * mean over a period if there is no limit. `matrix` is P, n × n and row-major, and is destroyed.
 * A row that sums to less than 1 loses mass; if all is lost at once, the state becomes zero.
 *
 * This is the elimination of Grassmann, Taksar and Heyman, “Regenerative analysis and steady state
 * distributions for Markov chains”, extended to transient states and to several closed classes. It
 * never subtracts, so even the smallest probabilities keep their relative accuracy however slowly
 * the chain mixes. O(n³).
 *
 * Where all mass leaks away in time, the limit is that of Darroch and Seneta, “On quasi-stationary
 * distributions in absorbing discrete-time finite Markov chains”. It takes up to 60 products of
 * matrices.
 *
 * Returns FALSE, with `state` undefined, if cancelled or if no limit could be computed. */
gboolean jt_markov_limit(double *matrix, gsize n, double *state, GCancellable *cancellable);
