/* Relational models, log p = Aᵀ β for a non-negative matrix A of subsets of cells (Klimova and
 * Rudas, "Analysis of association on non-product spaces"). */
#pragma once

#include "counts/loglinear.h"

typedef enum {
    JT_ESTIMAND_PROBABILITIES,
    JT_ESTIMAND_INTENSITIES,
} JtEstimand;

typedef struct {
    double gamma;
    double total; /* of the probabilities that have γ times the observed subset sums */
} JtAdjustment;

typedef struct {
    JtTable *fitted; /* on the scale of counts */
    JtTable *face;
    gboolean is_settled;
    gboolean has_overall_effect;
    gboolean has_converged;
    gboolean needed_newton;
    double gamma;
    JtGoodness goodness;
    JtCoefficients *coefficients; /* β, for the weights as given */
    double *variances;            /* for jt_adjusted_residuals(); may be NULL */
    GArray *adjustments;          /* of JtAdjustment, by γ */
    GArray *gaps; /* of double: the largest relative gap of a subset in each round of G-IPF at γ */
} JtRelational;

/* `subsets` holds from 1 to JT_MAX_COLUMNS tables of weights, which are 0 on structural zeros. For
 * probabilities, every possible cell has a positive weight in one. NULL if cancelled. */
JtRelational *jt_relational_fit(const JtSample *sample, const GPtrArray *subsets,
                                JtEstimand estimand, GCancellable *cancellable);
void jt_relational_free(JtRelational *fit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRelational, jt_relational_free)

/* One step of G-IPF: scales the cells until their sum with these weights is the target. */
void jt_relational_step(const JtTable *weights, double target, JtTable *cells);

/* A cell raised to a power. */
typedef struct {
    gsize cell;
    double power;
} JtPower;

#define JT_MOST_EQUATION_CELLS 400

/* Equations Π pᵖᵒʷᵉʳ = 1 that say the same as the model, each as a GArray of JtPower. Each starts
 * with a cell of its own, and ties it to cells of fewer subsets. Only the JT_MOST_EQUATION_CELLS
 * simplest cells are looked at (binomials.c). */
GPtrArray *jt_relational_equations(const JtTable *possible, const GPtrArray *subsets,
                                   GCancellable *cancellable);
