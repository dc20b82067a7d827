/* The Gibbs sampler, partially collapsed where tables are not full (van Dyk and Park, as Kuo and
 * Wang's Corollary 11 states it). Each combination of Δ has a chain of its own. */
#pragma once

#include "conditional/model.h"

#include <gsl/gsl_rng.h>

typedef enum {
    JT_SCAN_FIXED,  /* the tables in their order; a draw is taken after the last full one */
    JT_SCAN_RANDOM, /* a draw follows as many random updates as there are tables, all full */
} JtScan;

typedef struct JtSampler JtSampler;

/* A fixed scan needs a permissible order with a full table. `probabilities` is for a random scan,
 * and may be NULL. The model and the generator outlive the sampler. */
JtSampler *jt_sampler_new(const JtModel *model, JtScan scan, const double *probabilities,
                          gsl_rng *rng);
void jt_sampler_free(JtSampler *sampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtSampler, jt_sampler_free)

/* A row of zeros, from which there is nothing to draw. */
typedef struct {
    const JtTable *table; /* one of the model's */
    JtPoint row;
} JtDeadEnd;

/* Takes draws in each chain, and counts them unless they are burn-in. Fails if it is cancelled,
 * or if a chain enters a dead end. Only that sets `dead_end`, which may be NULL. */
gboolean jt_sampler_run(JtSampler *sampler, gint64 draws, gboolean counts,
                        GCancellable *cancellable, JtDeadEnd *dead_end);

/* The shares of the draws counted so far. */
JtTable *jt_sampler_estimate(const JtSampler *sampler);
