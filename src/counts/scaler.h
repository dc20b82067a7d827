/* The four algorithms of Endo and Takemura, "Iterative proportional scaling via decomposable
 * submodels for contingency tables", one step at a time. */
#pragma once

#include "counts/terms.h"

#include <gio/gio.h>

typedef enum {
    JT_ALGORITHM_AUTO,      /* not one of these: whatever is fastest */
    JT_ALGORITHM_IPS,       /* 0: scale to one margin */
    JT_ALGORITHM_SUBMODELS, /* 1: scale by a whole decomposable submodel */
    JT_ALGORITHM_DAMPED,    /* 2: raise that factor to a fixed power α */
    JT_ALGORITHM_EXACT,     /* 3: raise it to the power α₀ that keeps the total */
} JtAlgorithm;

typedef struct {
    JtAlgorithm algorithm;
    const GPtrArray *family; /* decomposable submodels that span the model; for Algorithms 1 to 3 */
    double alpha;            /* for Algorithm 2 */
} JtScaling;

typedef struct JtScaler JtScaler;

/* Starts uniform on the cells where `support` is 1. The model has a term, and no scores.
 * After a cancellation, steps end early and the iterate means nothing. */
JtScaler *jt_scaler_new(const JtTable *counts, const JtTable *support, const JtTerms *terms,
                        const JtScaling *scaling, GCancellable *cancellable);
void jt_scaler_free(JtScaler *scaler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtScaler, jt_scaler_free)

/* Algorithm 1 can swing for ever. So a power is halved, for that step, until the likelihood rises
 * by a fair share of what its slope promises. */
void jt_scaler_step(JtScaler *scaler);

/* The present iterate, which sums to 1. */
const JtTable *jt_scaler_table(const JtScaler *scaler);

/* Whether, for a whole round of steps, every margin was already within JT_FIT_TOLERANCE. */
gboolean jt_scaler_has_converged(const JtScaler *scaler);

/* The steps whose power had to be halved. */
guint jt_scaler_count_halved(const JtScaler *scaler);

/* About how many passes over the table a step takes. */
double jt_scaler_cost(const JtScaler *scaler);

/* What the next step of Algorithms 1 to 3 would do with a power: the paper's Figure 2. */
typedef struct {
    double log_total; /* log g(α) */
    double gain; /* F(α) − log g(α): the rise of the log-likelihood, for each observation */
} JtStepEffect;

JtStepEffect jt_scaler_try(JtScaler *scaler, double alpha);

/* The α₀ of the next step. */
double jt_scaler_root(JtScaler *scaler);

/* Its α₁, which gains most, and its α₂, past which the step loses. They are good to six digits, and
 * NaN past 4,096. */
double jt_scaler_best_power(JtScaler *scaler);
double jt_scaler_last_power(JtScaler *scaler);
