/* The parts of a synthesis's result that have files of their own. */
#pragma once

#include "analysis/synthesis/findings.h"
#include "conditional/synthesis.h"

/* The verdict in words unless rounding has answered, the witness, and every assumption or doubt
 * (verdict.c). */
void jt_report_verdict(const JtFindings *findings, const JtSynthesis *synthesis);

/* Its two values, as simple fractions or with enough digits to show that they differ. The caller
 * frees both (workings.c). */
void jt_witness_format_values(const JtWitness *witness, char *texts[2]);

/* The arithmetic of a loop of cells, table by table. Other witnesses have none (workings.c). */
void jt_report_workings(JtResult *result, const JtNamedModel *named, const JtWitness *witness);

/* The table `witness`, still empty (verdict.c). */
JtFrame *jt_witness_frame_new(void);

/* Each is NaN or UNKNOWN where it is not known. */
typedef struct {
    double gap;
    double period;
    double regions;
    JtAnswer converged;
} JtIterationFacts;

/* Once the answer is set (values.c). */
void jt_report_values(const JtFindings *findings, const JtIterationFacts *facts);

/* The table `plan`, which is empty for NULL (values.c). */
void jt_report_plan(JtResult *result, const JtNamedModel *named, const JtPlan *plan);

/* Fills in the findings of a model with unknown cells or ranges, and the result as far as its
 * verdict (partial.c). */
gboolean jt_judge_partial(JtFindings *findings, GError **error);

/* An empty table `trace` (trace.c). */
void jt_report_no_trace(JtResult *result);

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
