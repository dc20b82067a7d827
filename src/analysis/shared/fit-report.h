/* The parts of a result that every model of counts has. */
#pragma once

#include "analysis/shared/named-counts.h"
#include "counts/exact-test.h"
#include "counts/search.h"

#define JT_MOST_MOSAIC_VARIABLES 4

#define JT_MOSAIC_SETTING                                                                          \
    .key = "mosaic", .type = JT_SETTING_VARIABLES, .title = N_("Mosaic"),                          \
    .help = N_("Pick up to four variables, in the order of splitting."),                           \
    .most = JT_MOST_MOSAIC_VARIABLES, .none = N_("Automatic")

/* The true G² of a fit is finite. Refuses one in which a fitted count overflowed or vanished. */
gboolean jt_check_goodness(const JtGoodness *goodness, GError **error);

/* The values G2, X2, df, p, p_X2, AIC, BIC, parameters and total. */
void jt_report_goodness(JtResult *result, const JtGoodness *goodness);

/* "G² = 6.76 on 9 df, p = 0.662" */
char *jt_describe_test(const JtGoodness *goodness);

/* Answers whether the model fits, and warns if the counts are too small to tell. `exact` may be
 * NULL. */
void jt_report_fit(JtResult *result, const JtGoodness *goodness, const JtExactTest *exact);

/* The value `mle_exists`, with a warning if the facial set is in doubt. */
void jt_report_existence(JtResult *result, const JtSample *sample, const JtTable *face,
                         gboolean is_settled);

/* Says so if expected counts are too small for the p-value. */
void jt_report_sparseness(JtResult *result, const JtGoodness *goodness, JtMessageLevel level);

/* The table `cells`, with `fitted`, `observed` and the residuals. `variances` holds those of the
 * logarithms of the fitted counts, and may be NULL. */
void jt_report_cells(JtResult *result, const JtTable *counts, const JtTable *fitted,
                     const double *variances);

/* Names the cells that can occur and are fitted as zero, and marks them in the counts. */
void jt_report_lost_cells(JtResult *result, const JtSample *sample, const JtTable *face);

/* A mosaic of the chosen variables, or else of those in `order` that show the most misfit
 * (fit-mosaic.c). */
void jt_report_mosaic(JtResult *result, const JtTable *counts, const JtTable *fitted,
                      const JtAxes *chosen, const JtAxes *order);

/* The table `parameters`, and a row of it. `key` is the name in English. The estimate is multiplied
 * by `unit`. */
JtFrame *jt_parameters_frame_new(const char *caption);
void jt_parameters_frame_add(JtFrame *frame, const char *key, const char *name,
                             const JtCoefficients *coefficients, guint column, double unit);

/* The table `search`, from an array of JtSearchStep. */
void jt_report_search(JtResult *result, const char *page, const GArray *steps,
                      JtCriterion criterion, gboolean is_complete);
