#include "counts/regression.h"

#include "base/vector.h"

#include <string.h>

enum {
    MOST_STEPS = 300,
    MOST_HALVINGS = 70,
};

/* Keeps a step finite where fitted counts have all but vanished. */
static const double RIDGE = 1e-14;

typedef struct {
    double *beta;
    double *logs;
    double *fitted;
} Iterate;

static void clear_iterate(Iterate *iterate)
{
    g_free(iterate->beta);
    g_free(iterate->logs);
    g_free(iterate->fitted);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Iterate, clear_iterate)

static Iterate new_iterate(const JtMatrix *matrix)
{
    return (Iterate){g_new0(double, matrix->n_columns + 1), g_new0(double, matrix->n_cells + 1),
                     g_new0(double, matrix->n_cells + 1)};
}

/* Gives a stratum the constant at which it has its observed total. */
static void balance(const JtRegression *regression, double *logs, gsize first, gsize end)
{
    double highest = -INFINITY;
    double total = 0;
    double sum = 0;
    for (gsize i = first; i < end; i++)
        highest = regression->support[i] > 0 ? fmax(highest, logs[i]) : highest;
    for (gsize i = first; i < end; i++) {
        total += regression->counts[i];
        sum += regression->support[i] > 0 ? exp(logs[i] - highest) : 0;
    }
    const double shift = log(total / sum) - highest;
    for (gsize i = first; i < end; i++)
        logs[i] += shift;
}

static void evaluate(const JtRegression *regression, Iterate *iterate)
{
    const JtMatrix *matrix = regression->matrix;
    matrix->apply(matrix, iterate->beta, iterate->logs);
    for (gsize first = 0; matrix->stratum > 0 && first < matrix->n_cells; first += matrix->stratum)
        balance(regression, iterate->logs, first, first + matrix->stratum);
    for (gsize i = 0; i < matrix->n_cells; i++)
        iterate->fitted[i] = regression->support[i] > 0 ? exp(iterate->logs[i]) : 0;
}

/* The rise of the log-likelihood, cell by cell so that it is not lost in rounding. */
static double gain(const JtRegression *regression, const Iterate *from, const Iterate *to)
{
    double sum = 0;
    for (gsize i = 0; i < regression->matrix->n_cells; i++)
        sum += regression->counts[i] * (to->logs[i] - from->logs[i]) -
               (to->fitted[i] - from->fitted[i]);
    return sum;
}

static void swap(Iterate *first, Iterate *second)
{
    const Iterate kept = *first;
    *first = *second;
    *second = kept;
}

/* Starts from a level table, or from weighted least squares on the logarithms if that is likelier.
 */
static void start(const JtRegression *regression, double total, Iterate *now, Iterate *other,
                  GCancellable *cancellable)
{
    const JtMatrix *matrix = regression->matrix;
    if (matrix->stratum > 0) {
        evaluate(regression, now);
        return;
    }
    const double mean = total / jt_sum(regression->support, matrix->n_cells);
    matrix->project(matrix, regression->support, now->beta);
    jt_cholesky_solve(regression->span, now->beta);
    for (guint j = 0; j < matrix->n_columns; j++)
        now->beta[j] *= log(mean);
    evaluate(regression, now);

    const double nudge = fmin(mean, 1) / 2;
    for (gsize i = 0; i < matrix->n_cells; i++) {
        other->fitted[i] = regression->support[i] * (regression->counts[i] + nudge);
        other->logs[i] = other->fitted[i] * log(regression->counts[i] + nudge);
    }
    g_autoptr(JtCholesky) information =
        jt_matrix_information(matrix, other->fitted, regression->span, RIDGE, cancellable);
    if (g_cancellable_is_cancelled(cancellable))
        return;
    matrix->project(matrix, other->logs, other->beta);
    jt_cholesky_solve(information, other->beta);
    evaluate(regression, other);
    if (gain(regression, now, other) > 0)
        swap(now, other);
}

/* Takes the step, or the largest half of it under which the likelihood does not fall. */
static gboolean advance(const JtRegression *regression, double total, const double *step,
                        Iterate *now, Iterate *other, GCancellable *cancellable)
{
    const guint n = regression->matrix->n_columns;
    for (int halvings = 0; halvings < MOST_HALVINGS && !g_cancellable_is_cancelled(cancellable);
         halvings++) {
        memcpy(other->beta, now->beta, n * sizeof *step);
        jt_add_multiple(other->beta, ldexp(1, -halvings), step, n);
        evaluate(regression, other);
        if (gain(regression, now, other) >= -1e-13 * total) {
            swap(now, other);
            return TRUE;
        }
    }
    return FALSE;
}

gboolean jt_regress(const JtRegression *regression, double *beta, double *fitted, guint *steps,
                    GCancellable *cancellable)
{
    const JtMatrix *matrix = regression->matrix;
    const double total = jt_sum(regression->counts, matrix->n_cells);
    g_auto(Iterate) now = new_iterate(matrix);
    g_auto(Iterate) other = new_iterate(matrix);
    g_autofree double *step = g_new0(double, matrix->n_columns + 1);
    if (!g_cancellable_is_cancelled(cancellable))
        start(regression, total, &now, &other, cancellable);
    double gap = INFINITY;
    double move = INFINITY;
    for (*steps = 0; !g_cancellable_is_cancelled(cancellable); ++*steps) {
        for (gsize i = 0; i < matrix->n_cells; i++)
            other.fitted[i] = regression->counts[i] - now.fitted[i];
        matrix->project(matrix, other.fitted, step);
        const double before = gap;
        gap = jt_largest_size(step, matrix->n_columns) / total;
        /* The tolerance alone would neglect small cells beside huge ones. */
        if ((gap <= JT_FIT_TOLERANCE / 100 &&
             (move <= 1e-6 || gap <= 1e-16 || gap > 0.9 * before)) ||
            *steps == MOST_STEPS)
            break;
        g_autoptr(JtCholesky) information =
            jt_matrix_information(matrix, now.fitted, regression->span, RIDGE, cancellable);
        jt_cholesky_solve(information, step);
        move = jt_largest_size(step, matrix->n_columns);
        if (!advance(regression, total, step, &now, &other, cancellable))
            break;
    }
    memcpy(beta, now.beta, matrix->n_columns * sizeof *beta);
    memcpy(fitted, now.fitted, matrix->n_cells * sizeof *fitted);
    return gap <= JT_FIT_TOLERANCE;
}

void jt_regression_recover(const JtRegression *regression, const double *fitted, double *beta)
{
    const JtMatrix *matrix = regression->matrix;
    g_autofree double *logs = g_new0(double, matrix->n_cells);
    for (gsize i = 0; i < matrix->n_cells; i++)
        logs[i] = regression->support[i] > 0 ? log(fitted[i]) : 0;
    matrix->project(matrix, logs, beta);
    jt_cholesky_solve(regression->span, beta);
}

JtCoefficients *jt_coefficients_new(guint n)
{
    JtCoefficients *coefficients = g_new0(JtCoefficients, 1);
    coefficients->n = n;
    coefficients->states = g_new0(JtCoefficientState, n + 1);
    coefficients->estimates = g_new0(double, n + 1);
    return coefficients;
}

void jt_coefficients_free(JtCoefficients *coefficients)
{
    g_free(coefficients->states);
    g_free(coefficients->estimates);
    g_free(coefficients->covariance);
    g_free(coefficients);
}

JtCoefficients *jt_regression_infer(const JtRegression *regression, const JtCholesky *nominal,
                                    const double *beta, const double *fitted,
                                    GCancellable *cancellable)
{
    const guint n = regression->matrix->n_columns;
    JtCoefficients *coefficients = jt_coefficients_new(n);
    memcpy(coefficients->estimates, beta, n * sizeof *beta);
    if (g_cancellable_is_cancelled(cancellable))
        return coefficients;
    g_autofree double *slack = jt_cholesky_slack(regression->span, nominal);
    for (guint j = 0; j < n; j++) {
        if (!nominal->is_kept[j])
            coefficients->states[j] = JT_COEFFICIENT_REDUNDANT;
        else if (fabs(slack[j]) > 1e-8)
            coefficients->states[j] = JT_COEFFICIENT_INESTIMABLE;
    }
    g_autoptr(JtCholesky) information =
        jt_matrix_information(regression->matrix, fitted, regression->span, 0, cancellable);
    if (information->rank == regression->span->rank && information->least_share > 1e-12)
        coefficients->covariance = jt_cholesky_inverse(information, cancellable);
    return coefficients;
}

double jt_coefficients_estimate(const JtCoefficients *coefficients, guint column)
{
    return coefficients->states[column] == JT_COEFFICIENT_ESTIMATED
               ? coefficients->estimates[column]
               : NAN;
}

double jt_coefficients_error(const JtCoefficients *coefficients, guint column)
{
    if (coefficients->covariance == NULL ||
        coefficients->states[column] != JT_COEFFICIENT_ESTIMATED)
        return NAN;
    return sqrt(coefficients->covariance[(gsize)column * coefficients->n + column]);
}
