/* The model matrix X of log m = X β, with a row for each cell and a column for each parameter.
 * It is known only by what it does, so that a table's structure can make that fast. A matrix keeps
 * scratch space, and serves one thread. */
#pragma once

#include "base/error.h"
#include "numeric/cholesky.h"

/* Whatever needs a square matrix of the parameters is limited to this many. */
#define JT_MAX_COLUMNS 2000

typedef struct JtMatrix JtMatrix;

/* The start of a larger struct that holds the data. Entries are at most about 1 in size. */
struct JtMatrix {
    gsize n_cells;
    guint n_columns;
    /* If not 0, each run of this many cells also has a constant of its own, which is eliminated
     * instead of being listed. That makes the model one of conditional probabilities. */
    gsize stratum;
    /* cells = X β */
    void (*apply)(const JtMatrix *matrix, const double *beta, double *cells);
    /* columns = Xᵀ cells */
    void (*project)(const JtMatrix *matrix, const double *cells, double *columns);
    /* Adds Xᵀ W X to the lower triangle of `square`. */
    void (*weigh)(const JtMatrix *matrix, const double *weights, double *square,
                  GCancellable *cancellable);
    /* cells = the diagonal of X S Xᵀ, for a symmetric S. The constants of strata are left out. */
    void (*spread)(const JtMatrix *matrix, const double *square, double *cells);
    void (*free)(JtMatrix *matrix);
};

void jt_matrix_free(JtMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtMatrix, jt_matrix_free)

/* The columns that are independent on the cells where `support` is 1, among those that `within`
 * keeps. `within` may be NULL. */
JtCholesky *jt_matrix_span(const JtMatrix *matrix, const double *support, const JtCholesky *within,
                           GCancellable *cancellable);

/* The factor of Xᵀ W X on the columns of a span, with the diagonal raised by the share `ridge`. */
JtCholesky *jt_matrix_information(const JtMatrix *matrix, const double *weights,
                                  const JtCholesky *span, double ridge, GCancellable *cancellable);

/* A matrix that is listed entry by entry, a row at a time (sparse-matrix.c). */
JtMatrix *jt_sparse_matrix_new(guint n_columns, gsize stratum);
void jt_sparse_matrix_add(JtMatrix *matrix, guint column, double value);
void jt_sparse_matrix_end_row(JtMatrix *matrix);

/* The doubles that a fit takes for the Cholesky factors and the covariance of so many columns. */
static inline double jt_matrix_count_square_numbers(gsize columns)
{
    return columns <= JT_MAX_COLUMNS ? 5.5 * (double)columns * (double)columns : 0;
}
