/* Fitting a hierarchical log-linear model to counts that may have zeros of either kind. */
#pragma once

#include "base/error.h"
#include "counts/goodness.h"
#include "counts/scaler.h"
#include "counts/term-matrix.h"

/* What every model of one table shares. */
typedef struct {
    JtTable *counts;   /* with a positive total */
    JtTable *possible; /* 0 for a structural zero, and 1 elsewhere */
    JtScores scores;
} JtSample;

void jt_sample_clear(JtSample *sample);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtSample, jt_sample_clear)

/* Sums over the other variables. A cell stays impossible if all its parts are. */
void jt_sample_keep(JtSample *sample, JtVarSet variables);

typedef enum {
    JT_FINISH_CLOSED_FORM,
    JT_FINISH_SCALING,
    JT_FINISH_NEWTON,
} JtFinish;

typedef struct {
    JtTable *fitted;
    JtTable *face; /* 1 on the facial set, or on a set that holds it if that is not settled */
    gboolean is_settled;

    JtGoodness goodness;
    gboolean has_converged;
    double gap; /* the largest between a fitted margin and the observed one */
    JtFinish finish;
    guint scaling_steps;
    guint halved_steps;
    guint newton_steps;
    /* These are NULL past JT_MAX_COLUMNS, and where the fit did not need them. */
    JtMatrix *matrix;
    JtCholesky *nominal; /* the span on all possible cells */
    JtCholesky *span;    /* on the face */
    double *beta;
    JtCoefficients *coefficients;
} JtLoglinear;

/* Scaling that cannot fit the model's scores, or that runs out of steps, is finished by Newton's
 * method. Fails if cancelled, and if a model with scores has more than JT_MAX_COLUMNS. */
JtLoglinear *jt_loglinear_fit(const JtSample *sample, const JtTerms *terms,
                              const JtScaling *scaling, GCancellable *cancellable, GError **error);
void jt_loglinear_free(JtLoglinear *fit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtLoglinear, jt_loglinear_free)

/* Fills in the matrix and the coefficients, unless there are too many. */
void jt_loglinear_infer(JtLoglinear *fit, const JtSample *sample, const JtTerms *terms,
                        GCancellable *cancellable);

/* The rank of a model on the cells where `support` is 1, or NaN if it has too many parameters. */
double jt_loglinear_rank(const JtSample *sample, const JtTerms *terms, const JtTable *support,
                         GCancellable *cancellable);
