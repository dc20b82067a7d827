/* The analysis `conditional`: a table of probabilities fitted to counts. */
#pragma once

#include "analysis/shared/fit-report.h"
#include "counts/logit.h"

typedef enum {
    JT_FAMILY_EMPIRICAL,
    JT_FAMILY_MULTINOMIAL,
    JT_FAMILY_CUMULATIVE,
    JT_FAMILY_LOGLINEAR,
} JtFamily;

typedef struct {
    const json_t *of;
    const json_t *given;
    JtFamily family;
    double smoothing;
    JtCriterion criterion;
    const json_t *terms;
    const json_t *mosaic;
} JtConditionalSettings;

/* The value of the setting `terms`. By default they are those of the multinomial logit. */
JtTerms *jt_read_conditional_terms(const JtDocument *document, const json_t *list,
                                   JtVarSet variables, JtSignature signature, GError **error);

/* The parts of the result that any family has (report.c). */
typedef struct {
    JtAxes of;
    JtAxes given;
    JtFamily family;
    const JtSample *sample; /* over those variables alone */
    const JtEstimate *estimate;
} JtConditionalReport;

void jt_report_conditional_table(JtResult *result, const JtConditionalReport *report);
void jt_report_conditional_effects(JtResult *result, const JtConditionalReport *report);
