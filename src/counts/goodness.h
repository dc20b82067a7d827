/* How well fitted counts agree with observed ones. */
#pragma once

#include "counts/regression.h"
#include "table/table.h"

/* Any of these is NaN where it is not known. */
typedef struct {
    double total;
    double G2; /* 2 Σ [n log(n/m) − (n − m)] */
    double X2;
    double df;
    double parameters; /* the free ones, counted as if no fitted count were zero */
    gsize n_positive;  /* cells with a positive fitted count */
    gsize n_below_5;   /* those of them with a small one */
    gsize n_below_1;
} JtGoodness;

/* `rank` is that of the model on the cells fitted as positive. */
JtGoodness jt_goodness_of(const JtTable *counts, const JtTable *fitted, double rank,
                          double parameters);

/* The upper tail of χ². NaN without a degree of freedom. */
double jt_chi_squared_p(double statistic, double df);

/* Cochran's rule: no expected count below 1, and at most a fifth of them below 5. */
gboolean jt_goodness_is_sparse(const JtGoodness *goodness);

typedef enum {
    JT_CRITERION_NONE,
    JT_CRITERION_AIC, /* G² + 2 k */
    JT_CRITERION_BIC, /* G² + k log N */
} JtCriterion;

double jt_goodness_criterion(const JtGoodness *goodness, JtCriterion criterion);

/* (n − m) / √m, and NaN where m is 0. */
JtTable *jt_pearson_residuals(const JtTable *counts, const JtTable *fitted);

/* Haberman's: each divided by its standard error. `variances` holds those of the logarithms of the
 * fitted counts. NaN where the model fits a cell exactly, whatever its count. */
JtTable *jt_adjusted_residuals(const JtTable *counts, const JtTable *fitted,
                               const double *variances);
