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

/* Ends in NULL. */
extern const char *const JT_FAMILY_NAMES[];
extern const JtRealSetting JT_SMOOTHING_SETTING;

/* The setting `terms`. By default they are those of the multinomial logit. */
JtTerms *jt_read_conditional_terms(const JtDocument *document, const json_t *analysis,
                                   JtVarSet variables, JtSignature signature, GError **error);

/* Adds a conditional of each variable of a table of counts given the others, then their synthesis,
 * and then their best joint. */
void jt_add_network(JtDocument *draft, const char *counts, JtVarSet variables);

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
