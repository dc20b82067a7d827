#include "base/vector.h"
#include "counts/face.h"
#include "counts/logit.h"

/* Coefficients, and directions in which the data do not fix them. */
typedef struct {
    double *beta;
    double *escape;   /* along which the likelihood rises for ever */
    double *unseen;   /* which no row with data responds to */
    double *off_face; /* which only cells fitted as zero respond to */
} Solution;

static void clear_solution(Solution *solution)
{
    g_free(solution->beta);
    g_free(solution->escape);
    g_free(solution->unseen);
    g_free(solution->off_face);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solution, clear_solution)

static JtMatrix *list_seen_rows(const JtRows *rows, double *counts, double *support,
                                GCancellable *cancellable)
{
    JtMatrix *matrix =
        jt_sparse_matrix_new((rows->n_outcomes - 1) * rows->n_features, rows->n_outcomes);
    for (guint i = 0; i < rows->seen->len && !jt_stops_at(i, cancellable); i++) {
        const gsize row = g_array_index(rows->seen, gsize, i);
        const JtFeatures features = jt_rows_features(rows, row);
        for (guint k = 0; k < rows->n_outcomes; k++) {
            counts[matrix->n_cells] = rows->sample->counts->cells[jt_rows_cell(rows, row, k)];
            support[matrix->n_cells] = rows->sample->possible->cells[jt_rows_cell(rows, row, k)];
            for (guint f = 0; f < features.n && k > 0; f++)
                jt_sparse_matrix_add(matrix, (k - 1) * rows->n_features + features.items[f], 1);
            jt_sparse_matrix_end_row(matrix);
        }
    }
    return matrix;
}

/* Sets `values` to each outcome's linear predictor, less the highest among the `alive` ones.
 * Returns their range. */
static double predict(const JtRows *rows, const JtFeatures *features, const double *coefficients,
                      const gboolean *alive, double *values)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (guint k = 0; k < rows->n_outcomes; k++) {
        values[k] =
            k > 0 ? jt_features_sum(features, coefficients + (gsize)(k - 1) * rows->n_features) : 0;
        lowest = alive[k] ? fmin(lowest, values[k]) : lowest;
        highest = alive[k] ? fmax(highest, values[k]) : highest;
    }
    for (guint k = 0; k < rows->n_outcomes; k++)
        values[k] -= highest;
    return highest - lowest;
}

/* Fills in each row without data that the coefficients determine, in the limit if some are
 * infinite. */
static void predict_rows(const JtRows *rows, const Solution *solution, JtTable *table,
                         GCancellable *cancellable)
{
    g_autofree gboolean *alive = g_new0(gboolean, rows->n_outcomes);
    g_autofree double *values = g_new0(double, rows->n_outcomes);
    for (gsize row = 0, seen = 0; row < rows->n_rows && !jt_stops_at(row, cancellable); row++) {
        if (seen < rows->seen->len && g_array_index(rows->seen, gsize, seen) == row) {
            seen++;
            continue;
        }
        const JtFeatures features = jt_rows_features(rows, row);
        for (guint k = 0; k < rows->n_outcomes; k++)
            alive[k] = rows->sample->possible->cells[jt_rows_cell(rows, row, k)] > 0;
        if (predict(rows, &features, solution->unseen, alive, values) > 1e-7)
            continue;
        predict(rows, &features, solution->escape, alive, values);
        for (guint k = 0; k < rows->n_outcomes; k++)
            alive[k] &= values[k] > -1e-9;
        if (predict(rows, &features, solution->off_face, alive, values) > 1e-7)
            continue;
        predict(rows, &features, solution->beta, alive, values);
        for (guint k = 0; k < rows->n_outcomes; k++)
            table->cells[jt_rows_cell(rows, row, k)] = alive[k] ? exp(values[k]) : 0;
    }
}

JtEstimate *jt_estimate_multinomial(const JtSample *sample, JtSignature signature,
                                    JtVarSet predictors, GCancellable *cancellable, GError **error)
{
    g_auto(JtRows) rows = {0};
    if (!jt_rows_init(&rows, sample, signature, predictors, TRUE, cancellable, error))
        return NULL;
    const gsize n = (gsize)rows.seen->len * rows.n_outcomes;
    g_autofree double *counts = g_new0(double, n);
    g_autofree double *support = g_new0(double, n);
    g_autofree double *fitted = g_new0(double, n);
    g_autoptr(JtMatrix) matrix = list_seen_rows(&rows, counts, support, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    g_auto(Solution) solution = {.beta = g_new0(double, matrix->n_columns + 1),
                                 .escape = g_new0(double, matrix->n_columns + 1)};
    g_autoptr(JtCholesky) nominal = jt_matrix_span(matrix, support, NULL, cancellable);
    const double n_possible = jt_sum(support, n);
    const gboolean is_settled =
        jt_narrow_to_face(matrix, counts, nominal, support, solution.escape, cancellable);
    g_autoptr(JtCholesky) span = jt_matrix_span(matrix, support, nominal, cancellable);
    const JtRegression regression = {matrix, counts, support, span};

    g_autoptr(JtEstimate) estimate = g_new0(JtEstimate, 1);
    guint steps = 0;
    estimate->has_converged =
        jt_regress(&regression, solution.beta, fitted, &steps, cancellable) && is_settled;
    estimate->coefficients =
        jt_regression_infer(&regression, nominal, solution.beta, fitted, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    estimate->predictors = predictors;
    estimate->rank = is_settled ? (double)span->rank : NAN;
    estimate->parameters = nominal->rank;
    for (guint j = 0; j < matrix->n_columns; j++)
        estimate->associations += nominal->is_kept[j] && j % rows.n_features > 0;
    estimate->is_separated = jt_sum(support, n) < n_possible;

    solution.unseen = jt_cholesky_slack(nominal, NULL);
    solution.off_face = jt_cholesky_slack(span, nominal);
    estimate->table = jt_table_new(&sample->counts->space, sample->counts->variables);
    predict_rows(&rows, &solution, estimate->table, cancellable);
    for (gsize i = 0; i < rows.seen->len; i++) {
        for (guint k = 0; k < rows.n_outcomes; k++)
            estimate->table->cells[jt_rows_cell(&rows, g_array_index(rows.seen, gsize, i), k)] =
                fitted[i * rows.n_outcomes + k];
    }
    jt_table_normalise(estimate->table, signature.given);
    return g_steal_pointer(&estimate);
}
