#include "counts/scaler.h"

#include "base/vector.h"
#include "counts/regression.h"
#include "table/margins.h"
#include "table/sweep.h"

static const double MOST_POWER = 4096;

/* A margin of the iterate, beside the observed one. */
typedef struct {
    JtSweep sweep;
    JtTable *target;
    JtTable *found; /* and then the ratio that it is scaled by */
} Margin;

typedef struct {
    Margin clique;
    Margin separator; /* taken from the clique */
    gboolean ends_submodel;
} Part;

struct JtScaler {
    JtScaling scaling;
    GCancellable *cancellable;
    JtTable *table;
    GArray *parts; /* of all submodels in turn */
    guint n_submodels;
    guint next_part;
    guint quiet_steps;
    guint halved;
    /* Of the next step, once it is aimed. */
    gboolean is_aimed;
    JtTable *logs; /* of its factor */
    double gap;
    double observed_slope; /* F′: the mean of the logs under the observed table */
    double own_slope;      /* g′(0): their mean under the iterate */
};

static void init_margin(Margin *margin, JtVarSet whole, const JtTable *target)
{
    /* With the whole as the second operand, one plan serves for summing and for scaling. */
    jt_sweep_init(&margin->sweep, &target->space, whole, target->variables, whole);
    margin->target = jt_table_conditional(target, target->variables, 0);
    margin->found = jt_table_new(&target->space, target->variables);
}

static void clear_part(Part *part)
{
    jt_table_unref(part->clique.target);
    jt_table_unref(part->clique.found);
    jt_table_unref(part->separator.target);
    jt_table_unref(part->separator.found);
}

static void add_part(JtScaler *scaler, const JtTable *observed, JtVarSet separator,
                     gboolean ends_submodel)
{
    Part part = {.ends_submodel = ends_submodel};
    g_autoptr(JtTable) shared = jt_table_margin(observed, separator);
    init_margin(&part.clique, scaler->table->variables, observed);
    init_margin(&part.separator, observed->variables, shared);
    g_array_append_val(scaler->parts, part);
    scaler->n_submodels += ends_submodel ? 1 : 0;
}

JtScaler *jt_scaler_new(const JtTable *counts, const JtTable *support, const JtTerms *terms,
                        const JtScaling *scaling, GCancellable *cancellable)
{
    JtScaler *scaler = g_new0(JtScaler, 1);
    scaler->scaling = *scaling;
    scaler->cancellable = cancellable;
    scaler->table = jt_table_conditional(support, support->variables, 0);
    scaler->parts = g_array_new(FALSE, FALSE, sizeof(Part));
    g_array_set_clear_func(scaler->parts, (GDestroyNotify)clear_part);
    if (scaling->algorithm == JT_ALGORITHM_IPS) {
        g_autoptr(GPtrArray) margins = jt_terms_margins(terms, counts);
        for (guint i = 0; i < margins->len; i++)
            add_part(scaler, margins->pdata[i], 0, TRUE);
        return scaler;
    }
    scaler->logs = jt_table_new(&counts->space, counts->variables);
    for (guint i = 0;
         i < scaling->family->len && (i == 0 || !g_cancellable_is_cancelled(cancellable)); i++) {
        JtPerfectSequence sequence = {0};
        jt_terms_decompose(scaling->family->pdata[i], &sequence);
        g_autoptr(GPtrArray) margins = jt_table_margins(counts, sequence.cliques, sequence.n);
        for (guint k = 0; k < sequence.n; k++)
            add_part(scaler, margins->pdata[k], sequence.separators[k], k + 1 == sequence.n);
    }
    return scaler;
}

void jt_scaler_free(JtScaler *scaler)
{
    jt_table_unref(scaler->table);
    jt_table_unref(scaler->logs);
    g_array_unref(scaler->parts);
    g_free(scaler);
}

static Part *take_part(JtScaler *scaler)
{
    Part *part = &g_array_index(scaler->parts, Part, scaler->next_part);
    scaler->next_part = (scaler->next_part + 1) % scaler->parts->len;
    jt_sweep_sum(&part->clique.sweep, scaler->table->cells, part->clique.found->cells);
    scaler->gap =
        fmax(scaler->gap, jt_table_largest_difference(part->clique.target, part->clique.found));
    return part;
}

/* Where either is zero, the iterate is zero in every cell, and any ratio will do. */
static void divide(const JtTable *numerator, const JtTable *denominator, JtTable *ratio)
{
    for (gsize i = 0; i < ratio->n_cells; i++)
        ratio->cells[i] = numerator->cells[i] > 0 && denominator->cells[i] > 0
                              ? numerator->cells[i] / denominator->cells[i]
                              : 1;
}

/* The slopes are sums of divergences between margins, which keep their precision where a plain sum
 * over the cells would be all rounding. */
static void add_slopes(JtScaler *scaler, const Margin *margin, double sign)
{
    scaler->observed_slope += sign * jt_table_kullback_leibler(margin->target, margin->found);
    scaler->own_slope -= sign * jt_table_kullback_leibler(margin->found, margin->target);
}

static void aim(JtScaler *scaler)
{
    if (scaler->is_aimed)
        return;
    scaler->is_aimed = TRUE;
    scaler->gap = scaler->observed_slope = scaler->own_slope = 0;
    double *factor = scaler->logs->cells;
    for (gsize i = 0; i < scaler->logs->n_cells; i++)
        factor[i] = 1;
    for (gboolean is_done = FALSE; !is_done;) {
        Part *part = take_part(scaler);
        JtTable *ratio = part->clique.found;
        JtTable *shared = part->separator.found;
        jt_sweep_sum(&part->separator.sweep, ratio->cells, shared->cells);
        add_slopes(scaler, &part->clique, 1);
        add_slopes(scaler, &part->separator, -1);
        divide(part->clique.target, ratio, ratio);
        divide(shared, part->separator.target, shared);
        jt_sweep_product(&part->separator.sweep, shared->cells, ratio->cells, ratio->cells);
        jt_sweep_product(&part->clique.sweep, ratio->cells, factor, factor);
        if (g_cancellable_is_cancelled(scaler->cancellable))
            return;
        is_done = part->ends_submodel;
    }
    for (gsize i = 0; i < scaler->logs->n_cells; i++)
        factor[i] = scaler->table->cells[i] > 0 ? log(factor[i]) : 0;
}

/* g(α) − 1, and its derivative. Near convergence the series is the paper's equation (14). */
static double excess(const JtScaler *scaler, double alpha, double *slope)
{
    double bend = 0;
    *slope = scaler->own_slope;
    for (gsize i = 0; i < scaler->table->n_cells && !jt_stops_at(i, scaler->cancellable); i++) {
        const double x = alpha * scaler->logs->cells[i];
        const double rest = fabs(x) < 1e-3 ? x * x * (0.5 + x * (1.0 / 6 + x / 24)) : expm1(x) - x;
        bend += scaler->table->cells[i] * rest;
        *slope += scaler->table->cells[i] * scaler->logs->cells[i] * (x + rest);
    }
    return alpha * scaler->own_slope + bend;
}

JtStepEffect jt_scaler_try(JtScaler *scaler, double alpha)
{
    aim(scaler);
    double slope = 0;
    const double log_total = log1p(excess(scaler, alpha, &slope));
    return (JtStepEffect){log_total, alpha * scaler->observed_slope - log_total};
}

/* Newton's method on the convex (g(α) − 1) / α, within a bracket. */
double jt_scaler_root(JtScaler *scaler)
{
    aim(scaler);
    double low = 0;
    double high = INFINITY;
    double alpha = 1;
    for (guint i = 0; i < 100 && scaler->own_slope < 0 && scaler->gap > 1e-15; i++) {
        double slope = 0;
        const double value = excess(scaler, alpha, &slope);
        *(value < 0 ? &low : &high) = alpha;
        const double next = alpha - value / (slope - value / alpha);
        if (fabs(next - alpha) <= 1e-9 * alpha)
            break;
        alpha = next > low && next < fmin(high, 4 * alpha) ? next
                : isinf(high)                              ? 4 * alpha
                                                           : (low + high) / 2;
    }
    return alpha;
}

static gboolean gains(JtScaler *scaler, double alpha)
{
    return jt_scaler_try(scaler, alpha).gain > 0;
}

static gboolean gain_rises(JtScaler *scaler, double alpha)
{
    aim(scaler);
    double slope = 0;
    const double total = 1 + excess(scaler, alpha, &slope);
    return scaler->observed_slope > slope / total;
}

/* The gain is concave and starts at 0, so either condition holds up to one power and no further. */
static double find_end(JtScaler *scaler, gboolean (*holds)(JtScaler *, double))
{
    double low = 0;
    double high = 1;
    while (holds(scaler, high)) {
        if (high >= MOST_POWER)
            return NAN;
        low = high;
        high *= 2;
    }
    for (guint i = 0; i < 60 && high - low > 1e-6 * high; i++) {
        const double middle = (low + high) / 2;
        *(holds(scaler, middle) ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

double jt_scaler_best_power(JtScaler *scaler)
{
    return find_end(scaler, gain_rises);
}

double jt_scaler_last_power(JtScaler *scaler)
{
    return find_end(scaler, gains);
}

static double choose_power(JtScaler *scaler)
{
    if (scaler->scaling.algorithm == JT_ALGORITHM_EXACT)
        return jt_scaler_root(scaler);
    const double wanted =
        scaler->scaling.algorithm == JT_ALGORITHM_DAMPED ? scaler->scaling.alpha : 1;
    const double least_slope = 0.01 * (scaler->observed_slope - scaler->own_slope);
    double alpha = wanted;
    while (scaler->gap > 1e-14 && alpha > 1e-9 &&
           !(jt_scaler_try(scaler, alpha).gain >= alpha * least_slope))
        alpha /= 2;
    scaler->halved += alpha < wanted;
    return alpha;
}

void jt_scaler_step(JtScaler *scaler)
{
    double *cells = scaler->table->cells;
    if (scaler->scaling.algorithm == JT_ALGORITHM_IPS) {
        scaler->gap = 0;
        Margin *margin = &take_part(scaler)->clique;
        divide(margin->target, margin->found, margin->found);
        jt_sweep_product(&margin->sweep, margin->found->cells, cells, cells);
    } else {
        aim(scaler);
        const double alpha = choose_power(scaler);
        for (gsize i = 0; i < scaler->table->n_cells; i++)
            cells[i] *= exp(alpha * scaler->logs->cells[i]);
        const double total = jt_sum(cells, scaler->table->n_cells);
        for (gsize i = 0; i < scaler->table->n_cells; i++)
            cells[i] /= total;
        scaler->is_aimed = FALSE;
    }
    scaler->quiet_steps = scaler->gap <= JT_FIT_TOLERANCE ? scaler->quiet_steps + 1 : 0;
}

const JtTable *jt_scaler_table(const JtScaler *scaler)
{
    return scaler->table;
}

gboolean jt_scaler_has_converged(const JtScaler *scaler)
{
    return scaler->quiet_steps >= scaler->n_submodels;
}

guint jt_scaler_count_halved(const JtScaler *scaler)
{
    return scaler->halved;
}

double jt_scaler_cost(const JtScaler *scaler)
{
    const double logarithms = scaler->logs != NULL ? 40 : 0;
    return logarithms + 2.0 * scaler->parts->len / scaler->n_submodels;
}
