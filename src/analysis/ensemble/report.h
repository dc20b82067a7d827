/* The tables and plots of the analysis `ensemble`. */
#pragma once

#include "analysis/shared/method-labels.h"
#include "conditional/synthesis.h"

typedef struct {
    JtResult *result;
    const JtNamedModel *named;
    const JtSynthesis *synthesis;
    const JtEnsemble *ensemble;
    const GPtrArray *names;  /* of the methods, for scripts */
    const GPtrArray *labels; /* and for reading */
    guint chosen;
    JtDivergences divergences; /* that were computed */
    JtDivergences shown;       /* in the window: the leading one, and any that the settings list */
    const JtTable *observed;   /* may be NULL */
} JtEnsembleReport;

/* Whether the chosen joint is the optimum under the leading divergence. */
gboolean jt_ensemble_chose_nearest(const JtEnsembleReport *report);

/* The scans with the least and the greatest error. There must be one. */
void jt_ensemble_rank_scans(const JtEnsemble *ensemble, JtDivergence divergence, guint *best,
                            guint *worst);

void jt_report_ensemble(const JtEnsembleReport *report);
