#include "counts/matrix.h"

#include <math.h>

void jt_matrix_free(JtMatrix *matrix)
{
    matrix->free(matrix);
}

static double *weigh(const JtMatrix *matrix, const double *weights, GCancellable *cancellable)
{
    double *square = g_new0(double, (gsize)matrix->n_columns * matrix->n_columns + 1);
    if (!g_cancellable_is_cancelled(cancellable))
        matrix->weigh(matrix, weights, square, cancellable);
    return square;
}

/* A pivot is the squared distance of a column from those before it. With entries near 1 that is
 * either far above this floor, or rounding error in proportion to the number of cells. */
JtCholesky *jt_matrix_span(const JtMatrix *matrix, const double *support, const JtCholesky *within,
                           GCancellable *cancellable)
{
    const gsize n = matrix->n_columns;
    double *square = weigh(matrix, support, cancellable);
    double largest = 0;
    for (gsize j = 0; j < n; j++)
        largest = fmax(largest, square[j * n + j]);
    return jt_cholesky_new(square, matrix->n_columns, within, 1e-9 + 1e-11 * largest, cancellable);
}

JtCholesky *jt_matrix_information(const JtMatrix *matrix, const double *weights,
                                  const JtCholesky *span, double ridge, GCancellable *cancellable)
{
    const gsize n = matrix->n_columns;
    double *square = weigh(matrix, weights, cancellable);
    for (gsize j = 0; j < n; j++)
        square[j * n + j] *= 1 + ridge;
    return jt_cholesky_new(square, matrix->n_columns, span, 0, cancellable);
}
