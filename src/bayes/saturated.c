#include "bayes/saturated.h"

#include "base/vector.h"

#include <gsl/gsl_sf_gamma.h>

/* The instances whose doubted cells hold the same sum of α. */
typedef struct {
    double sum;
    double log_weight;
} Bundle;

guint jt_belief_count_uncertain(const JtBelief *belief)
{
    guint count = 0;
    for (guint i = 0; i < belief->n; i++)
        count += belief->is_certain[i] ? 0 : 1;
    return count;
}

double jt_saturated_log_prior(const JtBelief *belief)
{
    const guint uncertain = jt_belief_count_uncertain(belief);
    /* The table without any cell is no instance. */
    return uncertain * log1p(-belief->xi) -
           (uncertain == belief->n ? log1p(-pow(belief->xi, uncertain)) : 0);
}

static double log_rising(double from, double steps)
{
    return steps > 0 ? gsl_sf_lngamma(from + steps) - gsl_sf_lngamma(from) : 0;
}

static double log_numerator(const JtBelief *belief)
{
    double value = 0;
    for (guint i = 0; i < belief->n; i++)
        value += log_rising(belief->alpha[i], belief->counts[i]);
    return value;
}

double jt_saturated_log_positive(const JtBelief *belief)
{
    return log_numerator(belief) -
           log_rising(jt_sum(belief->alpha, belief->n), jt_sum(belief->counts, belief->n));
}

/* Splits every bundle by whether it holds one more cell. They stay in the order of their sums. */
static GArray *split(const GArray *bundles, double alpha, double log_odds)
{
    const Bundle *old = (const Bundle *)(gconstpointer)bundles->data;
    Bundle *merged = g_new(Bundle, 2 * (gsize)bundles->len);
    guint n = 0;
    for (guint lacking = 0, holding = 0; holding < bundles->len;) {
        Bundle next = {old[holding].sum + alpha, old[holding].log_weight};
        if (lacking < bundles->len && old[lacking].sum <= next.sum) {
            next = (Bundle){old[lacking].sum, old[lacking].log_weight + log_odds};
            lacking++;
        } else {
            holding++;
        }
        if (n > 0 && next.sum - merged[n - 1].sum <= 1e-12 * next.sum)
            merged[n - 1].log_weight = jt_log_add(merged[n - 1].log_weight, next.log_weight);
        else
            merged[n++] = next;
    }
    GArray *result = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Bundle)), merged, n);
    g_free(merged);
    return result;
}

/* log Σ weight · Γ(A) / Γ(A + N) over the instances that agree with the counts and lack the cell
 * `lacked`, unless that is past the last. */
static double sum_instances(const JtBelief *belief, guint lacked, GCancellable *cancellable)
{
    const double log_odds = jt_log_weight(belief->xi, 1);
    g_autoptr(GArray) bundles = g_array_new(FALSE, FALSE, sizeof(Bundle));
    g_array_append_vals(bundles, &(Bundle){0, lacked < belief->n ? log_odds : 0}, 1);
    double held = 0;
    for (guint i = 0; i < belief->n; i++) {
        if (!jt_belief_doubts(belief, i)) {
            held += belief->alpha[i];
        } else if (i != lacked) {
            g_autoptr(GArray) before = bundles;
            bundles = split(before, belief->alpha[i], log_odds);
            if (bundles->len > JT_MOST_ALPHA_SUMS || g_cancellable_is_cancelled(cancellable))
                return NAN;
        }
    }
    const double total = jt_sum(belief->counts, belief->n);
    double value = -INFINITY;
    for (guint i = 0; i < bundles->len; i++) {
        const Bundle *bundle = &g_array_index(bundles, Bundle, i);
        value = jt_log_add(value, bundle->log_weight - log_rising(held + bundle->sum, total));
    }
    return value;
}

double jt_saturated_log_mixture(const JtBelief *belief, GCancellable *cancellable)
{
    return jt_saturated_log_prior(belief) + log_numerator(belief) +
           sum_instances(belief, belief->n, cancellable);
}

double *jt_saturated_chances(const JtBelief *belief, GCancellable *cancellable)
{
    double *chances = g_new0(double, belief->n);
    const double whole = sum_instances(belief, belief->n, cancellable);
    for (guint i = 0; i < belief->n; i++) {
        if (!jt_belief_doubts(belief, i))
            continue;
        guint alike = 0;
        while (!jt_belief_doubts(belief, alike) || belief->alpha[alike] != belief->alpha[i])
            alike++;
        if (alike < i)
            chances[i] = chances[alike];
        else
            chances[i] = isnan(whole) ? NAN : exp(sum_instances(belief, i, cancellable) - whole);
    }
    return chances;
}
