/* The Cholesky factor of a positive semi-definite matrix. Columns are taken in order, and one that
 * depends on those before it is passed over, so a model keeps its simplest parameters. GSL's
 * factorisations reorder or fail there, and cannot be cancelled.
 *
 * The factor is built row by row. Higham, “Accuracy and Stability of Numerical Algorithms”, treats
 * this and the semi-definite case. */
#pragma once

#include <gio/gio.h>

typedef struct {
    guint n;
    guint rank;
    gboolean *is_kept;
    double *lower;      /* n × n, row-major */
    double least_share; /* the smallest part of a kept diagonal entry that was left as its pivot */
} JtCholesky;

/* Takes ownership of the n × n matrix, and reads its lower triangle. A column is passed over if
 * `within` passed over it, or if its pivot is at most `floor`. `within` may be NULL. After a
 * cancellation the remaining columns are passed over. O(n³). */
JtCholesky *jt_cholesky_new(double *matrix, guint n, const JtCholesky *within, double floor,
                            GCancellable *cancellable);
JtCholesky *jt_cholesky_copy(const JtCholesky *factor);
void jt_cholesky_free(JtCholesky *factor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtCholesky, jt_cholesky_free)

/* Replaces a right-hand side by the solution that is 0 in the columns passed over. O(n²). */
void jt_cholesky_solve(const JtCholesky *factor, double *x);

/* For a column passed over for its pivot: the null vector that is 1 there, and otherwise lies in
 * the kept columns before it. O(n²). */
void jt_cholesky_null_vector(const JtCholesky *factor, guint column, double *vector);

/* An uneven mixture of the null vectors of the columns that the factor passed over and `within`
 * kept. A linear function that it leaves at 0 is 0 on all of them. `within` may be NULL. O(n²) for
 * each such column. */
double *jt_cholesky_slack(const JtCholesky *factor, const JtCholesky *within);

/* The inverse on the kept columns, and 0 elsewhere. O(n³). */
double *jt_cholesky_inverse(const JtCholesky *factor, GCancellable *cancellable);
