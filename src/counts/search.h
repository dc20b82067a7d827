/* Stepwise search: add or drop whichever one term lowers a criterion most, until none does. */
#pragma once

#include "counts/loglinear.h"

/* A search tries at most this many models, and fewer on a large table. */
#define JT_MOST_SEARCH_FITS 20000

typedef struct {
    JtTerm term; /* empty for the start */
    gboolean is_added;
    JtGoodness goodness;
} JtSearchStep;

typedef struct JtSearch JtSearch;

/* The start of a larger struct that holds the data. */
struct JtSearch {
    JtCriterion criterion;
    JtVarSet variables;
    gsize n_cells;
    guint lowest_order; /* terms of fewer variables are never dropped */
    guint highest_order;
    /* Returns FALSE if the model could not be fitted. */
    gboolean (*judge)(const JtSearch *search, const JtTerms *terms, JtGoodness *goodness);
};

/* Moves `terms` to the best model found, and appends a JtSearchStep for the start and for each
 * move. Terms with scores can be dropped, and are never added. Returns FALSE if it ran out of work,
 * was cancelled, or could not judge the start. */
gboolean jt_search_run(const JtSearch *search, JtTerms *terms, GArray *steps,
                       GCancellable *cancellable);

/* The same among the log-linear models of a sample that keep their main effects. */
gboolean jt_search_loglinear(const JtSample *sample, JtCriterion criterion, JtTerms *terms,
                             GArray *steps, GCancellable *cancellable);
