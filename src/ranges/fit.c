#include "ranges/fit.h"

#include "conditional/entropy.h"
#include "numeric/random.h"
#include "ranges/decision.h"
#include "ranges/programme.h"

#include <math.h>

void jt_range_fit_clear(JtRangeFit *fit)
{
    g_clear_pointer(&fit->joint, jt_table_unref);
}

/* With t ≤ 1 and t ≤ its cell, the largest Σ t has t = 1 wherever any joint in the cone is
 * positive.
 */
static JtTable *find_largest_support(const JtRanges *ranges, GCancellable *cancellable)
{
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(ranges);
    for (guint k = 0; k < self->cells->len; k++) {
        const guint row = jt_programme_add_row(self->programme, 0, INFINITY);
        jt_programme_set(self->programme, row, k, 1);
        jt_programme_set(self->programme, row, jt_programme_add_column(self->programme, 0, 1, -1),
                         -1);
    }
    if (!jt_programme_solve(self->programme, cancellable, NULL))
        return NULL;
    g_autoptr(JtTable) joint = jt_range_programme_joint(self);
    for (guint k = 0; k < self->cells->len; k++) {
        if (jt_programme_value(self->programme, k) < 0.5)
            joint->cells[g_array_index(self->cells, guint32, k)] = 0;
    }
    return jt_ranges_misfit(ranges, joint).largest <= JT_RANGE_TOLERANCE ? g_steal_pointer(&joint)
                                                                         : NULL;
}

static gboolean strands_a_row(const JtRanges *ranges, const JtTable *allowed)
{
    return jt_table_count_positive(allowed) == 0 ||
           isinf(jt_ranges_misfit(ranges, allowed).largest);
}

static JtRangeFit find_fit(const JtRanges *ranges, GCancellable *cancellable)
{
    g_autoptr(JtTable) allowed = jt_ranges_allowed_cells(ranges);
    if (strands_a_row(ranges, allowed))
        return (JtRangeFit){.fits = JT_ANSWER_NO};
    JtRangeFit fit = {.has_most_entropy = TRUE};
    JtRow unused;
    fit.fits = jt_entropy_maximise(ranges, allowed, &fit.joint, &unused, cancellable);
    if (fit.fits != JT_ANSWER_UNKNOWN)
        return fit;

    g_auto(JtDecision) decision = jt_ranges_decide(ranges, cancellable);
    fit.fits = decision.is_checked ? decision.fits : JT_ANSWER_UNKNOWN;
    if (fit.fits != JT_ANSWER_YES)
        return fit;
    g_autoptr(JtTable) widest = find_largest_support(ranges, cancellable);
    g_autoptr(JtTable) support =
        widest != NULL ? jt_table_support(widest, widest->variables) : NULL;
    fit.has_most_entropy =
        support != NULL &&
        jt_entropy_maximise(ranges, support, &fit.joint, &unused, cancellable) == JT_ANSWER_YES;
    if (!fit.has_most_entropy)
        fit.joint = jt_table_ref(widest != NULL ? widest : decision.joint);
    return fit;
}

JtRangeFit jt_ranges_fit(const JtRanges *ranges, GCancellable *cancellable)
{
    JtRangeFit fit = find_fit(ranges, cancellable);
    if (fit.joint == NULL ||
        jt_ranges_misfit(ranges, fit.joint).largest_share <= 10 * JT_RATIO_TOLERANCE)
        return fit;
    jt_range_fit_clear(&fit);
    return (JtRangeFit){0};
}

JtRangeFit jt_ranges_unround(const JtRanges *rounded, const JtRanges *typed,
                             GCancellable *cancellable)
{
    static const double shares[] = {0.5, 0.8, 0.95, 0.999};
    const JtAnswer fits = jt_ranges_can_fit(rounded, cancellable);
    if (fits == JT_ANSWER_NO)
        return (JtRangeFit){.fits = fits};
    /* Without the programme each try is costly, so there is one. */
    const gsize first = fits == JT_ANSWER_YES ? 0 : G_N_ELEMENTS(shares) - 1;
    for (gsize i = first; i < G_N_ELEMENTS(shares); i++) {
        g_autoptr(JtRanges) narrow = jt_ranges_narrow(rounded, typed, shares[i]);
        if (fits == JT_ANSWER_YES && jt_ranges_can_fit(narrow, cancellable) != JT_ANSWER_YES)
            continue;
        const JtRangeFit fit = jt_ranges_fit(narrow, cancellable);
        if (fit.fits == JT_ANSWER_YES)
            return fit;
    }
    return jt_ranges_fit(rounded, cancellable);
}

/* Constraints that do not bind at the joint leave it free in every direction. */
static gsize count_binding(const JtRanges *ranges, const GArray *constraints, const JtTable *joint)
{
    gsize count = 0;
    for (guint k = 0; k < constraints->len;) {
        const guint j = jt_constraint_at(constraints, k)->table;
        const JtSignature signature = ranges->outline.signatures[j];
        g_autoptr(JtTable) found = jt_table_conditional(joint, signature.of, signature.given);
        for (; k < constraints->len && jt_constraint_at(constraints, k)->table == j; k++)
            count += fabs(found->cells[jt_constraint_at(constraints, k)->cell] -
                          jt_constraint_at(constraints, k)->bound) < 1e-6;
    }
    return count;
}

/* Gives each combination of Δ that the joint has the total 1. */
static void add_totals(const JtRangeProgramme *self, const JtTable *slices)
{
    g_autofree guint32 *slice_of =
        jt_space_map(&slices->space, self->allowed->variables, slices->variables);
    g_autofree guint *rows = g_new(guint, slices->n_cells);
    for (gsize s = 0; s < slices->n_cells; s++)
        rows[s] = jt_programme_add_row(self->programme, slices->cells[s], slices->cells[s]);
    for (guint k = 0; k < self->cells->len; k++)
        jt_programme_set(self->programme, rows[slice_of[g_array_index(self->cells, guint32, k)]], k,
                         1);
}

/* A convex set is a point if it has no width in a random direction. */
JtAnswer jt_ranges_pin_down(const JtRanges *ranges, const JtTable *joint, GCancellable *cancellable)
{
    g_autoptr(GArray) constraints = jt_ranges_list_constraints(ranges);
    g_autoptr(JtTable) slices = jt_table_support(joint, ranges->outline.delta);
    if (count_binding(ranges, constraints, joint) + jt_table_count_positive(slices) <
        jt_table_count_positive(joint))
        return JT_ANSWER_NO;
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(ranges);
    if (self == NULL)
        return JT_ANSWER_UNKNOWN;
    add_totals(self, slices);
    const guint n = self->cells->len;
    g_autofree double *costs = g_new(double, 2 * (gsize)n);
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    for (guint k = 0; k < n; k++) {
        costs[k] = gsl_rng_uniform(rng);
        costs[n + k] = -costs[k];
    }
    double least[2];
    jt_programme_minimise_each(self->programme, costs, 2, n, least, cancellable);
    const double width = -least[1] - least[0];
    return width < 1e-12 ? JT_ANSWER_YES : width > 1e-8 ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
}
