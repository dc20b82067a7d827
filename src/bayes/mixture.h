/* A model as a mixture of its instances, and its Bayes factor against the saturated model
 * (Consonni and Pistone, section 4.2). */
#pragma once

#include "bayes/evidence.h"
#include "bayes/saturated.h"

#define JT_MOST_INSTANCES 2000000
#define JT_MOST_AGREEING_INSTANCES 100000

typedef struct {
    JtInstances *all;      /* that hold the certain cells */
    JtInstances *agreeing; /* that hold the observed cells too */
    guint n_cells;
    guint *census; /* how many of all have each number of zeros */
} JtMixture;

/* Fails past the limits above, or if cancelled. A failure leaves what was listed before it. */
gboolean jt_mixture_list(JtMixture *mixture, const JtIntegers *generators, const JtBelief *belief,
                         GCancellable *cancellable, GError **error);
void jt_mixture_clear(JtMixture *mixture);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtMixture, jt_mixture_clear)

/* The logarithm of the prior weight of the instance without zeros. It needs only the census. */
double jt_mixture_log_prior(const JtMixture *mixture, double xi);

typedef struct {
    void (*tell)(double fraction, gpointer data);
    gpointer data;
} JtProgress;

/* The evidence of each agreeing instance, of which the first is given as `positive`. All are
 * estimated roughly, and then again as closely as their posterior weight calls for. `progress` may
 * be NULL. Returns NULL if cancelled. */
JtLogEstimate *jt_mixture_weigh(const JtMixture *mixture, const JtPartitions *model,
                                const JtBelief *belief, JtLogEstimate positive,
                                const JtEffort *effort, const JtProgress *progress);

/* The evidence of the whole mixture. `posterior`, unless NULL, receives each instance's share. */
JtLogEstimate jt_mixture_sum(const JtMixture *mixture, const JtLogEstimate *evidence, double xi,
                             double *posterior);

/* Each cell's posterior probability of being impossible. */
double *jt_mixture_chances(const JtMixture *mixture, const double *posterior);
