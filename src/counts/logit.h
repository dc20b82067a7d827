/* Conditional tables estimated from counts. */
#pragma once

#include "conditional/model.h"
#include "counts/loglinear.h"

typedef struct {
    JtTable *table;      /* a row that cannot be estimated is all zeros */
    JtVarSet predictors; /* the given variables that it depends on */
    double rank;         /* on the cells fitted as positive, not counting the rows' totals */
    double parameters;
    double associations; /* the parameters that tie it to its predictors */
    gboolean has_converged;
    gboolean is_separated;        /* some coefficient is infinite */
    JtCoefficients *coefficients; /* of a logit */
} JtEstimate;

void jt_estimate_free(JtEstimate *estimate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtEstimate, jt_estimate_free)

/* In each function the sample is over the variables of the signature, and no others. */

/* The observed shares, after adding `smoothing` to each cell that can occur. */
JtEstimate *jt_estimate_empirical(const JtSample *sample, JtSignature signature,
                                  JtVarSet predictors, double smoothing);

/* A baseline-category logit with main effects (multinomial.c). Each outcome but the first has a
 * block of coefficients: a constant, and then each later level of each predictor. */
JtEstimate *jt_estimate_multinomial(const JtSample *sample, JtSignature signature,
                                    JtVarSet predictors, GCancellable *cancellable, GError **error);

/* Proportional odds, logit P(Y ≤ k) = θₖ − x β, for one variable (cumulative.c). The coefficients
 * are the thresholds, and then each later level of each predictor. A row may be impossible only as
 * a whole. */
JtEstimate *jt_estimate_cumulative(const JtSample *sample, JtSignature signature,
                                   JtVarSet predictors, GCancellable *cancellable, GError **error);

/* The counts that an estimate expects in the observed rows. */
JtTable *jt_estimate_expect(const JtEstimate *estimate, const JtTable *counts, JtVarSet given);
JtGoodness jt_estimate_goodness(const JtEstimate *estimate, const JtTable *counts, JtVarSet given);

/* What the two logits share: the sample as rows of outcomes, and the features of a row. */
typedef struct {
    const JtSample *sample;
    JtSignature signature;
    JtVarSet predictors;
    gsize n_rows;
    guint n_outcomes;
    guint n_features; /* the constant, and each later level of each predictor */
    guint32 *row_starts;
    guint32 *outcome_offsets;
    GArray *seen; /* of gsize: the rows with data */
} JtRows;

/* Refuses a model of more than JT_MAX_COLUMNS. Each outcome has its own slopes, or none has. */
gboolean jt_rows_init(JtRows *rows, const JtSample *sample, JtSignature signature,
                      JtVarSet predictors, gboolean has_own_slopes, GCancellable *cancellable,
                      GError **error);
void jt_rows_clear(JtRows *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtRows, jt_rows_clear)

static inline gsize jt_rows_cell(const JtRows *rows, gsize row, guint outcome)
{
    return (gsize)rows->row_starts[row] + rows->outcome_offsets[outcome];
}

/* The features that are 1 in a row, in order. The first is the constant, number 0. */
typedef struct {
    guint n;
    guint items[JT_MAX_VARIABLES + 1];
} JtFeatures;

JtFeatures jt_rows_features(const JtRows *rows, gsize row);
double jt_features_sum(const JtFeatures *features, const double *coefficients);
