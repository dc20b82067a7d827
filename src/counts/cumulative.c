#include "base/vector.h"
#include "counts/logit.h"

#include <string.h>

enum {
    MOST_STEPS = 200,
    MOST_HALVINGS = 60,
};

/* The parameters are the thresholds between the outcomes that were seen, and then a slope for each
 * feature. The constant's slope stays at 0, and so does that of any redundant feature. */
typedef struct {
    JtRows rows;
    GCancellable *cancellable;
    guint n_seen;
    guint *seen_outcomes;
    guint n_thresholds;
    guint n;
    JtCholesky *features; /* their span on the rows with data */
} Problem;

static void clear_problem(Problem *problem)
{
    jt_rows_clear(&problem->rows);
    g_free(problem->seen_outcomes);
    g_clear_pointer(&problem->features, jt_cholesky_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Problem, clear_problem)

static double logistic(double x)
{
    return 1 / (1 + exp(-x));
}

/* An outcome lies between two cuts of the logistic distribution. */
typedef struct {
    double cuts[2];
    double probability;
} Band;

static Band find_band(const Problem *problem, const double *theta, double shift, guint k)
{
    Band band = {{k > 0 ? theta[k - 1] - shift : -INFINITY,
                  k < problem->n_thresholds ? theta[k] - shift : INFINITY},
                 0};
    /* This product has no cancellation in either tail. */
    band.probability =
        logistic(band.cuts[1]) * logistic(-band.cuts[0]) * -expm1(band.cuts[0] - band.cuts[1]);
    return band;
}

/* Each cut moves with its threshold, and against the slopes. */
static void add_cell(const Problem *problem, const JtFeatures *features, guint k, const Band *band,
                     double count, double *gradient, double *information)
{
    double first[2];
    double second[2];
    for (guint side = 0; side < 2; side++) {
        const double cut = band->cuts[side];
        first[side] = (side == 0 ? -1 : 1) * logistic(cut) * logistic(-cut) / band->probability;
        second[side] = first[side] * (logistic(-cut) - logistic(cut));
    }
    guint places[JT_MAX_VARIABLES + 3];
    double moves[2][JT_MAX_VARIABLES + 3] = {{0}};
    guint n = 0;
    for (guint side = k > 0 ? 0 : 1; side < 2 && k + side <= problem->n_thresholds; side++) {
        moves[side][n] = 1;
        places[n++] = k + side - 1;
    }
    for (guint f = 1; f < features->n; f++) {
        if (!problem->features->is_kept[features->items[f]])
            continue;
        moves[0][n] = moves[1][n] = -1;
        places[n++] = problem->n_thresholds + features->items[f];
    }
    for (guint i = 0; i < n; i++) {
        const double score = first[0] * moves[0][i] + first[1] * moves[1][i];
        gradient[places[i]] += count * score;
        for (guint j = 0; j <= i; j++)
            information[(gsize)places[i] * problem->n + places[j]] +=
                count *
                (score * (first[0] * moves[0][j] + first[1] * moves[1][j]) -
                 second[0] * moves[0][i] * moves[0][j] - second[1] * moves[1][i] * moves[1][j]);
    }
}

/* The log-likelihood. Its derivatives are added to the arrays, unless those are NULL. */
static double evaluate(const Problem *problem, const double *theta, double *gradient,
                       double *information)
{
    const JtRows *rows = &problem->rows;
    double sum = 0;
    for (guint i = 0; i < rows->seen->len && !jt_stops_at(i, problem->cancellable); i++) {
        const gsize row = g_array_index(rows->seen, gsize, i);
        const JtFeatures features = jt_rows_features(rows, row);
        const double shift = jt_features_sum(&features, theta + problem->n_thresholds);
        for (guint k = 0; k < problem->n_seen; k++) {
            const double count =
                rows->sample->counts->cells[jt_rows_cell(rows, row, problem->seen_outcomes[k])];
            if (count <= 0)
                continue;
            const Band band = find_band(problem, theta, shift, k);
            sum += count * log(band.probability);
            if (gradient != NULL && information != NULL)
                add_cell(problem, &features, k, &band, count, gradient, information);
        }
    }
    return sum;
}

/* Newton's method. `step` is left as the last one, which stays near 1 for a parameter that is on
 * its way to infinity. */
static gboolean maximise(const Problem *problem, double *theta, double *step, JtCholesky **factor,
                         GCancellable *cancellable)
{
    const gsize n = problem->n;
    const double total = jt_table_total(problem->rows.sample->counts);
    g_autofree double *gradient = g_new0(double, n);
    g_autofree double *trial = g_new0(double, n);
    for (guint steps = 0; steps < MOST_STEPS && !g_cancellable_is_cancelled(cancellable); steps++) {
        double *information = g_new0(double, n *n);
        memset(gradient, 0, n * sizeof *gradient);
        const double value = evaluate(problem, theta, gradient, information);
        g_clear_pointer(factor, jt_cholesky_free);
        *factor = jt_cholesky_new(information, problem->n, NULL, 0, cancellable);
        memcpy(step, gradient, n * sizeof *step);
        jt_cholesky_solve(*factor, step);
        if (jt_largest_size(gradient, n) <= 1e-13 * total || jt_largest_size(step, n) <= 1e-12)
            return TRUE;
        /* A long step can raise the likelihood, yet land in a tail that is too flat to leave. */
        const double share = fmin(1, 3 / jt_largest_size(step, n));
        int halvings = 0;
        do {
            memcpy(trial, theta, n * sizeof *trial);
            jt_add_multiple(trial, ldexp(share, -halvings), step, n);
        } while (!(evaluate(problem, trial, NULL, NULL) >= value - 1e-13 * (total - value)) &&
                 ++halvings < MOST_HALVINGS);
        if (halvings == MOST_HALVINGS)
            return FALSE;
        memcpy(theta, trial, n * sizeof *trial);
    }
    return FALSE;
}

/* Returns the parameters without any slope. */
static double *set_up(Problem *problem, GCancellable *cancellable)
{
    const JtRows *rows = &problem->rows;
    g_autoptr(JtTable) outcomes = jt_table_margin(rows->sample->counts, rows->signature.of);
    problem->seen_outcomes = g_new0(guint, rows->n_outcomes);
    double *theta = g_new0(double, rows->n_outcomes + rows->n_features);
    for (guint k = 0; k < rows->n_outcomes; k++) {
        if (outcomes->cells[k] <= 0)
            continue;
        if (problem->n_seen > 0)
            theta[problem->n_thresholds++] =
                log(jt_sum(outcomes->cells, k) / jt_sum(outcomes->cells + k, rows->n_outcomes - k));
        problem->seen_outcomes[problem->n_seen++] = k;
    }
    problem->n = problem->n_thresholds + rows->n_features;

    g_autoptr(JtMatrix) matrix = jt_sparse_matrix_new(rows->n_features, 0);
    g_autofree double *ones = g_new0(double, rows->seen->len);
    for (guint i = 0; i < rows->seen->len && !jt_stops_at(i, problem->cancellable); i++) {
        const JtFeatures features = jt_rows_features(rows, g_array_index(rows->seen, gsize, i));
        for (guint f = 0; f < features.n; f++)
            jt_sparse_matrix_add(matrix, features.items[f], 1);
        jt_sparse_matrix_end_row(matrix);
        ones[i] = 1;
    }
    problem->features = jt_matrix_span(matrix, ones, NULL, cancellable);
    return theta;
}

static JtTable *predict_rows(const Problem *problem, const double *theta, gboolean is_separated)
{
    const JtRows *rows = &problem->rows;
    const JtTable *counts = rows->sample->counts;
    JtTable *table = jt_table_new(&counts->space, counts->variables);
    g_autofree double *slack = jt_cholesky_slack(problem->features, NULL);
    for (gsize row = 0; row < rows->n_rows && !jt_stops_at(row, problem->cancellable); row++) {
        const JtFeatures features = jt_rows_features(rows, row);
        const double shift = jt_features_sum(&features, theta + problem->n_thresholds);
        for (guint k = 0; k < problem->n_seen && fabs(jt_features_sum(&features, slack)) < 1e-7;
             k++) {
            const gsize cell = jt_rows_cell(rows, row, problem->seen_outcomes[k]);
            const double probability = find_band(problem, theta, shift, k).probability;
            if (!is_separated || counts->cells[cell] > 0 || probability > 1e-8)
                table->cells[cell] = probability * rows->sample->possible->cells[cell];
        }
    }
    jt_table_normalise(table, rows->signature.given);
    return table;
}

/* The threshold above an outcome that was never seen is infinite, or the same as another. */
static void list_coefficients(const Problem *problem, const double *theta, const double *step,
                              const JtCholesky *factor, JtEstimate *estimate)
{
    const guint n_cuts = problem->rows.n_outcomes - 1;
    const guint n = n_cuts + problem->rows.n_features - 1;
    JtCoefficients *coefficients = estimate->coefficients = jt_coefficients_new(n);
    g_autofree double *inverse = jt_cholesky_inverse(factor, NULL);
    g_autofree guint *places = g_new0(guint, problem->n);
    coefficients->covariance = g_new0(double, (gsize)n *n + 1);
    for (guint j = 0; j < n; j++)
        coefficients->states[j] = j < n_cuts || problem->features->is_kept[j - n_cuts + 1]
                                      ? JT_COEFFICIENT_INESTIMABLE
                                      : JT_COEFFICIENT_REDUNDANT;
    for (guint i = 0; i < problem->n; i++) {
        if (!factor->is_kept[i])
            continue;
        places[i] = i < problem->n_thresholds ? problem->seen_outcomes[i]
                                              : n_cuts + i - problem->n_thresholds - 1;
        for (guint j = 0; j <= i; j++) {
            if (factor->is_kept[j])
                coefficients->covariance[(gsize)places[i] * n + places[j]] =
                    coefficients->covariance[(gsize)places[j] * n + places[i]] =
                        inverse[(gsize)i * problem->n + j];
        }
        coefficients->estimates[places[i]] = theta[i];
        /* The data say all but nothing of a parameter that is tied to an infinite one. */
        if (fabs(step[i]) < 1e-3 &&
            inverse[(gsize)i * problem->n + i] * jt_table_total(problem->rows.sample->counts) <
                1e11)
            coefficients->states[places[i]] = JT_COEFFICIENT_ESTIMATED;
    }
}

JtEstimate *jt_estimate_cumulative(const JtSample *sample, JtSignature signature,
                                   JtVarSet predictors, GCancellable *cancellable, GError **error)
{
    g_auto(Problem) problem = {.cancellable = cancellable};
    if (!jt_rows_init(&problem.rows, sample, signature, predictors, FALSE, cancellable, error))
        return NULL;
    g_autofree double *theta = set_up(&problem, cancellable);
    g_autofree double *step = g_new0(double, problem.n);
    g_autoptr(JtCholesky) factor = NULL;
    const gboolean has_converged = maximise(&problem, theta, step, &factor, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error) || factor == NULL)
        return NULL;
    JtEstimate *estimate = g_new0(JtEstimate, 1);
    estimate->predictors = predictors;
    estimate->has_converged = has_converged;
    estimate->is_separated = jt_largest_size(step, problem.n) >= 1e-3;
    estimate->associations = problem.features->rank - 1;
    estimate->parameters = problem.rows.n_outcomes - 1 + estimate->associations;
    /* How many parameters a separated fit has used up is not worked out. */
    estimate->rank = estimate->is_separated ? NAN : (double)factor->rank;
    estimate->table = predict_rows(&problem, theta, estimate->is_separated);
    list_coefficients(&problem, theta, step, factor, estimate);
    return estimate;
}
