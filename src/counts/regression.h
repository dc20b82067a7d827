/* Poisson regression on a model matrix, and its coefficients. */
#pragma once

#include "counts/matrix.h"

/* A fit has converged when each sufficient statistic is this close, as a share of the total. */
#define JT_FIT_TOLERANCE 1e-10

typedef struct {
    const JtMatrix *matrix;
    const double *counts;
    const double *support;  /* 1 on the facial set, and 0 elsewhere */
    const JtCholesky *span; /* of the matrix on it */
} JtRegression;

/* Maximises the likelihood by Newton's method, and returns whether it converged. `beta` and
 * `fitted` receive the last iterate. */
gboolean jt_regress(const JtRegression *regression, double *beta, double *fitted, guint *steps,
                    GCancellable *cancellable);

/* The coefficients behind counts that some other method fitted. */
void jt_regression_recover(const JtRegression *regression, const double *fitted, double *beta);

typedef enum {
    JT_COEFFICIENT_ESTIMATED,
    JT_COEFFICIENT_REDUNDANT,   /* earlier ones say the same on every possible cell; fixed at 0 */
    JT_COEFFICIENT_INESTIMABLE, /* infinite, or left open by the cells that are fitted as zero */
} JtCoefficientState;

typedef struct {
    guint n;
    JtCoefficientState *states;
    double *estimates;
    double *covariance; /* n × n; NULL if rounding would spoil it */
} JtCoefficients;

JtCoefficients *jt_coefficients_new(guint n);
void jt_coefficients_free(JtCoefficients *coefficients);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtCoefficients, jt_coefficients_free)

/* `nominal` is the span on all possible cells, within which the regression's was found. */
JtCoefficients *jt_regression_infer(const JtRegression *regression, const JtCholesky *nominal,
                                    const double *beta, const double *fitted,
                                    GCancellable *cancellable);

/* NaN where there is none. */
double jt_coefficients_estimate(const JtCoefficients *coefficients, guint column);
double jt_coefficients_error(const JtCoefficients *coefficients, guint column);
