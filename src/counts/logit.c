#include "counts/logit.h"

#include "base/budget.h"
#include "base/vector.h"

void jt_estimate_free(JtEstimate *estimate)
{
    jt_table_unref(estimate->table);
    g_clear_pointer(&estimate->coefficients, jt_coefficients_free);
    g_free(estimate);
}

/* The free probabilities of a table with these positive cells. */
static double count_free(const JtTable *table, JtVarSet given)
{
    g_autoptr(JtTable) rows = jt_table_margin(table, given);
    return (double)(jt_table_count_positive(table) - jt_table_count_positive(rows));
}

JtEstimate *jt_estimate_empirical(const JtSample *sample, JtSignature signature,
                                  JtVarSet predictors, double smoothing)
{
    g_autoptr(JtTable) pooled = jt_table_margin(sample->counts, signature.of | predictors);
    g_autoptr(JtTable) possible = jt_table_support(sample->possible, pooled->variables);
    g_autoptr(JtTable) seen_rows = jt_table_support(pooled, predictors);
    g_autoptr(JtTable) estimable = jt_table_product(possible, seen_rows);
    g_autoptr(JtTable) outcomes = jt_table_support(possible, signature.of);
    JtEstimate *estimate = g_new0(JtEstimate, 1);
    estimate->predictors = predictors;
    estimate->has_converged = TRUE;
    estimate->rank = smoothing > 0 ? NAN : count_free(pooled, predictors);
    estimate->parameters = count_free(estimable, predictors);
    estimate->associations = fmax(estimate->parameters - count_free(outcomes, 0), 0);
    jt_add_multiple(pooled->cells, smoothing, possible->cells, pooled->n_cells);
    estimate->table = jt_table_product(sample->possible, pooled);
    jt_table_normalise(estimate->table, signature.given);
    return estimate;
}

JtTable *jt_estimate_expect(const JtEstimate *estimate, const JtTable *counts, JtVarSet given)
{
    g_autoptr(JtTable) totals = jt_table_margin(counts, given);
    return jt_table_product(estimate->table, totals);
}

JtGoodness jt_estimate_goodness(const JtEstimate *estimate, const JtTable *counts, JtVarSet given)
{
    g_autoptr(JtTable) totals = jt_table_margin(counts, given);
    g_autoptr(JtTable) expected = jt_estimate_expect(estimate, counts, given);
    return jt_goodness_of(counts, expected,
                          estimate->rank + (double)jt_table_count_positive(totals),
                          estimate->parameters);
}

gboolean jt_rows_init(JtRows *rows, const JtSample *sample, JtSignature signature,
                      JtVarSet predictors, gboolean has_own_slopes, GCancellable *cancellable,
                      GError **error)
{
    const JtTable *counts = sample->counts;
    *rows = (JtRows){.sample = sample,
                     .signature = signature,
                     .predictors = predictors,
                     .n_rows = jt_space_size(&counts->space, signature.given),
                     .n_outcomes = (guint)jt_space_size(&counts->space, signature.of),
                     .n_features = 1,
                     .seen = g_array_new(FALSE, FALSE, sizeof(gsize))};
    JT_FOR_EACH_MEMBER (v, predictors)
        rows->n_features += counts->space.levels[v] - 1U;
    const gsize columns = has_own_slopes ? (gsize)(rows->n_outcomes - 1) * rows->n_features
                                         : rows->n_outcomes + rows->n_features - 2;
    if (MAX(columns, rows->n_features) > JT_MAX_COLUMNS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The logit has %zu parameters, and the limit is %d. Merge some levels."),
                    MAX(columns, rows->n_features), JT_MAX_COLUMNS);
        return FALSE;
    }
    rows->row_starts = jt_space_map(&counts->space, signature.given, counts->variables);
    rows->outcome_offsets = jt_space_map(&counts->space, signature.of, counts->variables);
    g_autoptr(JtTable) totals = jt_table_margin(counts, signature.given);
    for (gsize row = 0; row < rows->n_rows; row++) {
        if (totals->cells[row] > 0)
            g_array_append_val(rows->seen, row);
    }
    /* An entry of the sparse matrix is two numbers, in an array that grows by doubling. */
    const double seen = (double)rows->seen->len;
    const double entries =
        seen * (has_own_slopes ? rows->n_outcomes - 1 : 1) * (1 + jt_set_size(predictors));
    return jt_budget_claim_numbers(cancellable, 4 * entries + 10 * seen * rows->n_outcomes +
                                                    4 * (double)counts->n_cells +
                                                    jt_matrix_count_square_numbers(columns)) ||
           !g_cancellable_set_error_if_cancelled(cancellable, error);
}

void jt_rows_clear(JtRows *rows)
{
    g_free(rows->row_starts);
    g_free(rows->outcome_offsets);
    g_clear_pointer(&rows->seen, g_array_unref);
}

JtFeatures jt_rows_features(const JtRows *rows, gsize row)
{
    const JtSpace *space = &rows->sample->counts->space;
    const JtPoint point = jt_space_point(space, rows->signature.given, row);
    JtFeatures features = {.n = 1};
    guint before = 0;
    JT_FOR_EACH_MEMBER (v, rows->predictors) {
        if (point.level[v] > 0)
            features.items[features.n++] = before + point.level[v];
        before += space->levels[v] - 1U;
    }
    return features;
}

double jt_features_sum(const JtFeatures *features, const double *coefficients)
{
    double sum = 0;
    for (guint i = 0; i < features->n; i++)
        sum += coefficients[features->items[i]];
    return sum;
}
