/* The parts of a synthesis's result that have files of their own. */
#pragma once

#include "analysis/shared/named-model.h"
#include "conditional/synthesis.h"

/* The verdict in words, the witness, and every assumption or doubt (verdict.c). */
void jt_report_verdict(JtResult *result, const JtNamedModel *named, const JtSynthesis *synthesis);

/* The outcome from one start. */
typedef struct {
    char *key; /* the name in English, for scripts */
    char *name;
    JtSynthesis *synthesis;
} JtStartRun;

/* The trace and its plots, and the distances between the starts' joints. The first of the runs
 * is the analysis's own (trace.c). */
void jt_report_convergence(JtResult *result, const JtStartRun *runs, guint n_runs);

/* For two positive 2×2 tables, the joints that each allows and the iterates between them
 * (geometry.c). */
void jt_report_geometry(JtResult *result, const JtNamedModel *named);
