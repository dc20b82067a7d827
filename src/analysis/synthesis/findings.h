/* What is known of a model so far, exact or partial, and the parts of the result that follow from
 * it. */
#pragma once

#include "analysis/shared/named-ranges.h"
#include "conditional/witness.h"

typedef struct {
    JtRun *run;
    JtResult *result;
    const JtNamedModel *named;
    JtAnswer is_compatible;
    JtAnswer is_unique;
    gboolean is_witness_whole; /* its cells show the conflict without any others */
    JtTable *joint;            /* may be NULL */
    JtRanges *typed; /* NULL if they are not needed, do not suit the reading, or are too large */

    /* Set by jt_examine_rounding(). */
    JtAnswer is_within_rounding;
    JtRanges *rounded;            /* NULL unless a table is rounded, and `typed` is set */
    JtTable *unrounded;           /* if it is not known to be compatible, but within rounding */
    gboolean is_witness_rounding; /* rounding could explain the cells of the witness */
} JtFindings;

void jt_findings_clear(JtFindings *findings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtFindings, jt_findings_clear)

/* `witness` is that of an incompatible model, and may be NULL (rounding.c). */
void jt_examine_rounding(JtFindings *findings, const JtWitness *witness);

/* The table `unrounded`, with its answer. Returns whether there is one
 * (rounding.c). */
gboolean jt_report_rounding(const JtFindings *findings);

/* The value `least_change`, and of an incompatible model the tables `conflict` and `repair`, with a
 * remedy. It adds to the answer (conflict.c). */
void jt_report_conflict(const JtFindings *findings);

/* The repaired tables and their remedy (repair.c). */
void jt_report_repair(const JtFindings *findings, const JtTable *joint, const char *page,
                      gboolean offers_remedy);

/* If the only fault is rows for combinations that other tables rule out, says so and offers to
 * clear them. Returns whether it was (filler.c). */
gboolean jt_report_filler_rows(const JtFindings *findings);

/* "Smoker = yes", or NULL for the one row of a table that is given nothing (conflict.c). */
char *jt_describe_row(const JtFindings *findings, JtRow row);

/* The value of the setting `queries`, which may be NULL (questions.c). */
gboolean jt_check_questions(const JtNamedModel *named, const json_t *list, GError **error);

/* The table `margins`, and what Ask needs (questions.c). */
void jt_report_margins(const JtFindings *findings);

/* The table `answers` (questions.c). */
void jt_report_answers(const JtFindings *findings, const json_t *list);
