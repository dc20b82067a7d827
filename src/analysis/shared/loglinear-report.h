/* What every result with a log-linear model in it says of that model. */
#pragma once

#include "analysis/shared/named-counts.h"

/* By JtAlgorithm. */
extern const JtChoice JT_ALGORITHMS[];

/* The value `terms`, and what the model states. */
void jt_report_terms(JtResult *result, const JtTerms *terms, const JtSample *sample);

/* The parameters and the local odds ratios. */
void jt_report_effects(JtResult *result, const JtTerms *terms, const JtLoglinear *fit);
