#include "numeric/cholesky.h"

#include "base/vector.h"

static double *row_of(const JtCholesky *factor, guint row)
{
    return factor->lower + (gsize)row * factor->n;
}

/* Solves L y = x in the places from `from` to before `to`. */
JT_VECTORISED static void substitute_forward(const JtCholesky *factor, double *x, guint from,
                                             guint to)
{
    for (guint j = from; j < to; j++) {
        const double *row = row_of(factor, j);
        x[j] = factor->is_kept[j] ? (x[j] - jt_dot(row + from, x + from, j - from)) / row[j] : 0;
    }
}

/* The same for Lᵀ y = x. */
JT_VECTORISED static void substitute_back(const JtCholesky *factor, double *x, guint from, guint to)
{
    for (guint j = to; j-- > from;) {
        const double *row = row_of(factor, j);
        x[j] = factor->is_kept[j] ? x[j] / row[j] : 0;
        if (x[j] != 0)
            jt_add_multiple(x + from, -x[j], row + from, j - from);
    }
}

JtCholesky *jt_cholesky_new(double *matrix, guint n, const JtCholesky *within, double floor,
                            GCancellable *cancellable)
{
    g_return_val_if_fail((matrix != NULL || n == 0) && !(floor < 0), NULL);
    g_return_val_if_fail(within == NULL || within->n == n, NULL);
    JtCholesky *factor = g_new(JtCholesky, 1);
    *factor =
        (JtCholesky){.n = n, .is_kept = g_new0(gboolean, n + 1), .lower = matrix, .least_share = 1};
    for (guint i = 0; i < n && !g_cancellable_is_cancelled(cancellable); i++) {
        if (within != NULL && !within->is_kept[i])
            continue;
        double *row = row_of(factor, i);
        substitute_forward(factor, row, 0, i);
        const double pivot = row[i] - jt_dot(row, row, i);
        if (pivot > floor) {
            factor->least_share = fmin(factor->least_share, pivot / row[i]);
            factor->is_kept[i] = TRUE;
            factor->rank++;
            row[i] = sqrt(pivot);
        }
    }
    return factor;
}

JtCholesky *jt_cholesky_copy(const JtCholesky *factor)
{
    g_return_val_if_fail(factor != NULL, NULL);
    JtCholesky *copy = g_memdup2(factor, sizeof *factor);
    copy->is_kept = g_memdup2(factor->is_kept, (factor->n + 1) * sizeof(gboolean));
    copy->lower = g_memdup2(factor->lower, (gsize)factor->n * factor->n * sizeof(double));
    return copy;
}

void jt_cholesky_free(JtCholesky *factor)
{
    g_free(factor->is_kept);
    g_free(factor->lower);
    g_free(factor);
}

void jt_cholesky_solve(const JtCholesky *factor, double *x)
{
    g_return_if_fail(x != NULL || factor->n == 0);
    substitute_forward(factor, x, 0, factor->n);
    substitute_back(factor, x, 0, factor->n);
}

void jt_cholesky_null_vector(const JtCholesky *factor, guint column, double *vector)
{
    g_return_if_fail(column < factor->n && !factor->is_kept[column]);
    for (guint j = 0; j < factor->n; j++)
        vector[j] = j < column ? -row_of(factor, column)[j] : j == column;
    substitute_back(factor, vector, 0, column);
}

double *jt_cholesky_slack(const JtCholesky *factor, const JtCholesky *within)
{
    g_return_val_if_fail(within == NULL || within->n == factor->n, NULL);
    double *slack = g_new0(double, factor->n + 1);
    g_autofree double *null = g_new0(double, factor->n + 1);
    for (guint j = 0; j < factor->n; j++) {
        if (factor->is_kept[j] || (within != NULL && !within->is_kept[j]))
            continue;
        jt_cholesky_null_vector(factor, j, null);
        /* Weights from 1 to 3, of which no rational combination is 0, so that null vectors of small
         * fractions cannot cancel. */
        jt_add_multiple(slack, 2 + sin(1 + j * (1.0 + j)), null, factor->n);
    }
    return slack;
}

double *jt_cholesky_inverse(const JtCholesky *factor, GCancellable *cancellable)
{
    g_return_val_if_fail(factor != NULL, NULL);
    const gsize n = factor->n;
    double *inverse = g_new0(double, n *n + 1);
    for (guint i = 0; i < n && !g_cancellable_is_cancelled(cancellable); i++) {
        double *row = inverse + i * n;
        row[i] = 1;
        substitute_forward(factor, row, i, factor->n);
        substitute_back(factor, row, i, factor->n);
        for (gsize j = i + 1; j < n; j++)
            inverse[j * n + i] = row[j];
    }
    return inverse;
}
