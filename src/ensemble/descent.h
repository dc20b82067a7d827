/* Lowering an error from a given point, with analytic gradients. Either finds a local minimum. */
#pragma once

#include "ensemble/divergence.h"
#include "numeric/minimise.h"

/* The error of a mixture as a function of x, where the weights are x². That reaches the edge of
 * the simplex at a finite x. */
typedef struct {
    JtObjective objective;
    JtMeter *meter;
    JtDivergence divergence;
    const GPtrArray *members; /* of JtTable; NULL for the joint itself, whose cells are exp(x) */
    JtTable *joint;
    JtTable *gradient;
} JtDescent;

void jt_descent_init(JtDescent *descent, const JtModel *model, JtMeter *meter,
                     JtDivergence divergence, const GPtrArray *members);
void jt_descent_clear(JtDescent *descent);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtDescent, jt_descent_clear)

/* Improves the members' weights, or the joint's cells, in place; zeros stay zero. They are left
 * summing to 1. Returns the error. */
double jt_descend(JtDescent *descent, double *values, guint most_evaluations,
                  GCancellable *cancellable);

/* Sets `joint` to the members' weighted sum. */
void jt_mix(const GPtrArray *members, const double *weights, JtTable *joint);

/* Weights in inverse proportion to errors, which sum to 1. Members without error share all the
 * weight. If every error is infinite the weights are equal, and FALSE is returned. */
gboolean jt_weigh_inversely(const double *errors, guint n, double *weights);
