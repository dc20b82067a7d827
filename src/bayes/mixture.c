#include "bayes/mixture.h"

static const double ROUGH_ERROR = 0.08;

gboolean jt_mixture_list(JtMixture *mixture, const JtIntegers *generators, const JtBelief *belief,
                         GCancellable *cancellable, GError **error)
{
    *mixture = (JtMixture){.n_cells = belief->n};
    mixture->all =
        jt_instances_list(generators, belief->is_certain, JT_MOST_INSTANCES, cancellable);
    if (mixture->all != NULL) {
        mixture->census = g_new0(guint, belief->n);
        for (guint i = 0; i < mixture->all->n; i++)
            mixture->census[jt_instance_count_zeros(mixture->all, i)]++;
        g_autofree gboolean *is_held = g_new(gboolean, belief->n);
        for (guint i = 0; i < belief->n; i++)
            is_held[i] = !jt_belief_doubts(belief, i);
        mixture->agreeing =
            jt_instances_list(generators, is_held, JT_MOST_AGREEING_INSTANCES, cancellable);
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (mixture->all == NULL)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The model has more instances than the limit of %d. Marking cells as "
                      "certainly possible leaves fewer."),
                    JT_MOST_INSTANCES);
    else if (mixture->agreeing == NULL)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("More instances agree with the counts than the limit of %d. Marking empty "
                      "cells as certainly possible leaves fewer."),
                    JT_MOST_AGREEING_INSTANCES);
    return mixture->agreeing != NULL;
}

void jt_mixture_clear(JtMixture *mixture)
{
    g_clear_pointer(&mixture->all, jt_instances_free);
    g_clear_pointer(&mixture->agreeing, jt_instances_free);
    g_clear_pointer(&mixture->census, g_free);
}

double jt_mixture_log_prior(const JtMixture *mixture, double xi)
{
    double total = -INFINITY;
    for (guint zeros = 0; zeros < mixture->n_cells; zeros++) {
        if (mixture->census[zeros] > 0)
            total = jt_log_add(total, log(mixture->census[zeros]) + jt_log_weight(xi, zeros));
    }
    return -total;
}

static double log_share(const JtMixture *mixture, const JtLogEstimate *evidence, double xi, guint i)
{
    return evidence[i].log + jt_log_weight(xi, jt_instance_count_zeros(mixture->agreeing, i));
}

JtLogEstimate jt_mixture_sum(const JtMixture *mixture, const JtLogEstimate *evidence, double xi,
                             double *posterior)
{
    JtLogEstimate sum = {-INFINITY, 0};
    for (guint i = 0; i < mixture->agreeing->n; i++)
        sum.log = jt_log_add(sum.log, log_share(mixture, evidence, xi, i));
    for (guint i = 0; i < mixture->agreeing->n; i++) {
        const double share = exp(log_share(mixture, evidence, xi, i) - sum.log);
        sum.variance += share * share * evidence[i].variance;
        if (posterior != NULL)
            posterior[i] = share;
    }
    sum.log += jt_mixture_log_prior(mixture, xi);
    return sum;
}

static JtLogEstimate weigh_instance(const JtMixture *mixture, const JtPartitions *model,
                                    const JtBelief *belief, guint instance, JtEffort effort)
{
    g_autoptr(JtEvidence) evidence =
        jt_evidence_new(model, mixture->agreeing, instance, effort.cancellable, NULL);
    effort.stream += instance;
    return evidence != NULL ? jt_evidence_estimate(evidence, belief->alpha, belief->counts, &effort)
                            : JT_NO_ESTIMATE;
}

static gboolean goes_on(const JtEffort *effort, const JtProgress *progress, double fraction)
{
    if (progress != NULL)
        progress->tell(fraction, progress->data);
    return !g_cancellable_is_cancelled(effort->cancellable);
}

JtLogEstimate *jt_mixture_weigh(const JtMixture *mixture, const JtPartitions *model,
                                const JtBelief *belief, JtLogEstimate positive,
                                const JtEffort *effort, const JtProgress *progress)
{
    const guint n = mixture->agreeing->n;
    g_autofree JtLogEstimate *evidence = g_new(JtLogEstimate, n);
    g_autofree double *posterior = g_new0(double, n);
    JtEffort share = *effort;
    /* A few instances can all be close enough for the sum at any other ξ. */
    share.error = CLAMP(effort->error * 2 * sqrt(n), effort->error, ROUGH_ERROR);
    share.work = effort->work / n;
    evidence[0] = positive;
    for (guint i = 1; i < n; i++) {
        evidence[i] = weigh_instance(mixture, model, belief, i, share);
        if (!goes_on(effort, progress, 0.7 * i / n))
            return NULL;
    }
    jt_mixture_sum(mixture, evidence, belief->xi, posterior);
    /* Variances in inverse proportion to the weights meet the goal with the fewest draws. */
    share.stream += n;
    double done = posterior[0];
    for (guint i = 1; i < n; i++) {
        done += posterior[i];
        if (!(posterior[i] * evidence[i].variance > effort->error * effort->error))
            continue;
        share.error = effort->error / sqrt(posterior[i]);
        share.work = effort->work * fmax(posterior[i], 1.0 / n);
        evidence[i] = weigh_instance(mixture, model, belief, i, share);
        if (!goes_on(effort, progress, 0.7 + 0.3 * done))
            return NULL;
    }
    return g_steal_pointer(&evidence);
}

double *jt_mixture_chances(const JtMixture *mixture, const double *posterior)
{
    double *chances = g_new0(double, mixture->n_cells);
    for (guint i = 0; i < mixture->agreeing->n; i++) {
        for (guint cell = 0; cell < mixture->n_cells; cell++)
            chances[cell] += jt_instance_lacks(mixture->agreeing, i, cell) ? posterior[i] : 0;
    }
    return chances;
}
