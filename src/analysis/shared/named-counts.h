/* Counts and a model of them as an analysis names them, in the settings `counts` and `terms`. */
#pragma once

#include "analysis/run.h"
#include "counts/loglinear.h"

/* By JtCriterion. */
extern const JtChoice JT_CRITERIA[];

/* The functions below read this one themselves. */
#define JT_COUNTS_SETTING                                                                          \
    .key = "counts", .type = JT_SETTING_TABLE, .title = N_("Counts"), .offer = JT_OFFER_COUNTS,    \
    .gives_cells = TRUE,                                                                           \
    .missing = N_("Choose a table of counts. Import one, or add one to type in.")
#define JT_TERMS_SETTING .key = "terms", .type = JT_SETTING_TERMS, .title = N_("Model")
#define JT_SEARCH_SETTING                                                                          \
    .key = "search", .type = JT_SETTING_CHOICE, .title = N_("Stepwise search"),                    \
    .help = N_("Adds and drops terms for you"), .choices = JT_CRITERIA

/* Whether a search replaces the analysis's terms. */
gboolean jt_is_searched(const json_t *analysis);

/* The variables of the table of counts. It looks at no cell. */
gboolean jt_read_counts_variables(JtRun *run, const json_t *analysis, JtVarSet *variables,
                                  GError **error);

/* The table that the setting names, or NULL if it names none of the document's own. */
const JtSheet *jt_counts_sheet(const JtDocument *document, const json_t *analysis);

/* The order of the counts' `values`, which a setting with a number for each cell follows. */
JtAxes jt_counts_axes(JtRun *run, const json_t *analysis);

/* For the JtKind of an analysis that yields fitted counts. */
gboolean jt_counts_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                             GError **error);

/* The same kind's first settings: only the counts, which may be NULL. */
json_t *jt_counts_preset(const JtDocument *document, const char *counts);

/* The counts with their structural zeros. It reads no scores. */
gboolean jt_load_sample(JtRun *run, JtResult *result, JtSample *sample, GError **error);

/* Adds the scores that a model needs. */
gboolean jt_load_scores(const JtDocument *document, const JtTerms *terms, JtSample *sample,
                        GError **error);

/* The checked value of a setting that lists some of `variables`, in the order given. */
gboolean jt_read_axes(const JtDocument *document, const json_t *list, JtVarSet variables,
                      JtAxes *axes, GError **error);

/* A list of terms over some of `variables`. NULL stands for their independence. */
JtTerms *jt_read_terms(const JtDocument *document, const json_t *list, JtVarSet variables,
                       GError **error);
json_t *jt_terms_to_json(const JtDocument *document, const JtTerms *terms);
