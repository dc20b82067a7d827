/* Bases of lattices and cones, from the programs of 4ti2. For kernels and Hilbert bases see
 * Schrijver, “Theory of Linear and Integer Programming”, and for Markov bases Diaconis and
 * Sturmfels, “Algebraic algorithms for sampling from conditional distributions”. A kernel takes
 * polynomial time, but the other two bases can be exponentially large. */
#pragma once

#include "base/error.h"

/* Nothing else can bound 4ti2's work, which may grow doubly exponentially. */
#define JT_LATTICE_SECONDS 30

/* Row-major. Reference-counted, and never changed once shared. */
typedef struct {
    guint n_rows;
    guint n_columns;
    gint32 *entries;
} JtIntegers;

JtIntegers *jt_integers_new(guint n_rows, guint n_columns);
void jt_integers_unref(JtIntegers *integers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtIntegers, jt_integers_unref)

static inline gint32 *jt_integers_row(const JtIntegers *integers, guint row)
{
    return integers->entries + (gsize)row * integers->n_columns;
}

/* Each is a set of integer vectors x with A x = 0. */
typedef enum {
    JT_BASIS_KERNEL,  /* all are integer combinations of these */
    JT_BASIS_HILBERT, /* all non-negative ones are sums of these */
    JT_BASIS_MARKOV,  /* these moves connect all non-negative tables with the same A x */
} JtBasisKind;

/* The vectors as rows, for a matrix with at least one row and column. The last few answers are
 * remembered, since an edit of the counts leaves them the same.
 *
 * Fails with JT_ERROR_UNSUPPORTED if 4ti2 is not installed, and with JT_ERROR_LIMIT past
 * JT_LATTICE_SECONDS of processor time. A cancellation ends all of its processes. */
JtIntegers *jt_lattice_basis(const JtIntegers *matrix, JtBasisKind kind, GCancellable *cancellable,
                             GError **error);

/* The path of 4ti2's program for a basis, or NULL. It is looked for in PATH under the names that
 * distributions give it, and then in their own folders for it below `root`. */
char *jt_lattice_find_program(JtBasisKind kind, const char *root);
