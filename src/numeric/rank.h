#pragma once

#include <gio/gio.h>

/* Rounded input blurs a rank, so it is given as a range. */
typedef struct {
    gsize at_least;
    gsize at_most;
} JtRank;

/* The rank of a row-major matrix whose rows have their largest entries near 1, by elimination
 * with complete pivoting (Golub and Van Loan, “Matrix Computations”), which destroys it. GSL's
 * decompositions cannot be cancelled, and cannot stop at the rank. O(rows · columns · rank). */
JtRank jt_rank_bracket(double *matrix, gsize rows, gsize columns, GCancellable *cancellable);
