/* Running the analyses of one state of a document, on one thread. An analysis that others name
 * as a table is run once. */
#pragma once

#include "analysis/kinds.h"

#define JT_LONGEST_CHAIN 64

JtRun *jt_run_new(const JtDocument *document, GCancellable *cancellable);
void jt_run_free(JtRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRun, jt_run_free)

const JtDocument *jt_run_document(const JtRun *run);
GCancellable *jt_run_cancellable(const JtRun *run);

/* Is told of a long analysis's progress, on the run's thread, with its result so far. */
typedef void (*JtObserver)(double fraction, const JtResult *so_far, gpointer data);
void jt_run_observe(JtRun *run, JtObserver observer, gpointer data);
gboolean jt_run_is_observed(const JtRun *run);
void jt_run_report(const JtRun *run, double fraction, const JtResult *so_far);

/* A failure is a result too. So is a cancelled run, whose result is to be dropped. It may wait for
 * other threads' analyses to leave it memory. */
JtResult *jt_run_analysis(JtRun *run, guint position);

/* Claims memory for so many doubles; see base/budget.h. The methods claim their own. */
gboolean jt_run_claim(const JtRun *run, double numbers, GError **error);

/* Refuses a name that no table or analysis has. */
gboolean jt_run_check_name(const JtRun *run, const char *name, GError **error);

/* What a name stands for: a table of the document, or the one that an analysis yields. */
typedef struct {
    JtSheetKind kind;
    JtSignature signature;
} JtShape;

gboolean jt_run_shape(JtRun *run, const char *name, JtShape *shape, GError **error);

/* Notes about the table, such as a rescaled row, go to `result` unless that is NULL. */
JtTable *jt_run_table(JtRun *run, const char *name, JtResult *result, GError **error);

/* Whether an analysis is sure to give the same result in two states of a document (inputs.c). */
gboolean jt_analysis_is_unchanged(const JtDocument *before, const JtDocument *after,
                                  const char *name);

/* Whether the result of an analysis may depend on a table (inputs.c). */
gboolean jt_analysis_reads_sheet(const JtDocument *document, guint analysis, guint sheet);
