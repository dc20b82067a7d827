/* The tables and plots of the analysis `ensemble`. */
#pragma once

#include "analysis/shared/methods.h"
#include "conditional/synthesis.h"

typedef struct {
    JtResult *result;
    const JtNamedModel *named;
    const JtSynthesis *synthesis;
    const JtEnsemble *ensemble;
    const GPtrArray *names; /* of the methods */
    guint chosen;
    JtDivergences divergences;
    const JtTable *observed; /* may be NULL */
} JtEnsembleReport;

/* The scans with the least and the greatest error. There must be one. */
void jt_ensemble_rank_scans(const JtEnsemble *ensemble, JtDivergence divergence, guint *best,
                            guint *worst);

void jt_report_ensemble(const JtEnsembleReport *report);
