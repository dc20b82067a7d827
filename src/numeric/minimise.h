/* Unconstrained minimisation by limited-memory BFGS. GSL's minimisers remember a single step, and
 * their line searches fail on an infinite value, which a divergence takes wherever a cell reaches
 * zero.
 *
 * See Nocedal, “Updating quasi-Newton matrices with limited storage”. The line search halves the
 * step until Armijo's condition holds, as in Nocedal and Wright, “Numerical Optimization”. A step
 * takes O(n) besides its evaluations, and the memory is 20 vectors. */
#pragma once

#include <gio/gio.h>

typedef struct JtObjective JtObjective;

/* The start of a larger struct that holds the data. */
struct JtObjective {
    gsize n;
    /* Returns the value, which may be infinite. The gradient matters only where it is finite. */
    double (*evaluate)(JtObjective *objective, const double *x, double *gradient);
};

/* Moves x downhill until that stops paying, and returns the value there. */
double jt_minimise(JtObjective *objective, double *x, guint most_evaluations,
                   GCancellable *cancellable);
