/* The facial set: the cells that are positive in some non-negative table with the observed
 * sufficient statistics. The likelihood is largest with every other cell at zero (Fienberg and
 * Rinaldo, "Maximum likelihood estimation in log-linear models"). */
#pragma once

#include "counts/matrix.h"

/* `support` is 1 for each candidate, and for every positive count. It is narrowed to the facial
 * set. `span` is the matrix's span on it as it was.
 *
 * `direction` may be NULL. Otherwise it receives coefficients along which the fitted counts stay
 * the same on the facial set, and fall to zero on the cells that were dropped.
 *
 * Returns FALSE if cancelled, or if the linear programme was too large or broke down. The support
 * then still holds the facial set, and perhaps more. */
gboolean jt_narrow_to_face(const JtMatrix *matrix, const double *counts, const JtCholesky *span,
                           double *support, double *direction, GCancellable *cancellable);
