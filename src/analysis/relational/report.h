/* The result of a relational model, once it is fitted. */
#pragma once

#include "analysis/run.h"
#include "counts/relational.h"

typedef struct {
    const JtSample *sample;
    const GPtrArray *subsets; /* a table of weights for each of the setting's */
    JtEstimand estimand;
    JtAxes mosaic;
    const JtRelational *fit;
} JtRelationalReport;

void jt_report_relational(JtRun *run, JtResult *result, const JtRelationalReport *report);
