/* The toric model behind a design (Consonni and Pistone, "Algebraic Bayesian analysis of
 * contingency tables with possibly zero-probability cells", section 2). */
#pragma once

#include "bayes/partitions.h"
#include "numeric/lattice.h"

#define JT_MOST_TORIC_CELLS 256

/* Each has a column for every cell that can occur. */
typedef struct {
    JtIntegers *design;     /* the indicators of the classes, term by term */
    JtIntegers *kernel;     /* each row is a binomial equation */
    JtIntegers *generators; /* each row holds the powers of one parameter of the maximal model */
} JtAlgebra;

/* A saturated model needs no 4ti2. A failure leaves what was found before it, and NULL for the
 * rest. It fails past JT_MOST_TORIC_CELLS, and as jt_lattice_basis() does. */
gboolean jt_algebra_find(JtAlgebra *algebra, const JtPartitions *model, gboolean is_saturated,
                         GCancellable *cancellable, GError **error);
void jt_algebra_clear(JtAlgebra *algebra);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtAlgebra, jt_algebra_clear)
