/* Anderson acceleration of a fixed-point iteration x ← g(x). Each new point is an affine
 * combination of recent images, so whatever linear quantity g conserves is conserved.
 *
 * See Anderson, “Iterative procedures for nonlinear integral equations”. The least squares are
 * solved by Gram–Schmidt on differences, as in Walker and Ni, “Anderson acceleration for
 * fixed-point iterations”, but a full memory is emptied rather than shifted. */
#pragma once

#include <glib.h>

typedef struct JtAnderson JtAnderson;

/* Remembers `depth` steps of a vector of length n, in 2 (depth + 1) copies of it. */
JtAnderson *jt_anderson_new(gsize n, guint depth);
void jt_anderson_free(JtAnderson *anderson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtAnderson, jt_anderson_free)

/* Given `point` and its `image`, moves `point` to the next one to try. O(n · depth). */
void jt_anderson_step(JtAnderson *anderson, double *point, const double *image);

/* The largest ratio seen between a move and the change of residual that it caused. It estimates
 * 1 / (1 − rate), by which a residual understates the error. */
double jt_anderson_amplification(const JtAnderson *anderson);
