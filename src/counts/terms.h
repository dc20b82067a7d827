/* Hierarchical log-linear models, as lists of their highest terms. */
#pragma once

#include "table/table.h"

#define JT_MAX_TERMS 4096

/* An interaction, which implies its subsets. A variable enters by its levels or by its scores. */
typedef struct {
    JtVarSet factors;
    JtVarSet scored;
} JtTerm;

static inline JtVarSet jt_term_variables(JtTerm term)
{
    return term.factors | term.scored;
}

/* Whether `whole` can express all that `part` can. */
static inline gboolean jt_term_is_within(JtTerm part, JtTerm whole)
{
    return jt_set_is_within(part.factors, whole.factors) &&
           jt_set_is_within(part.scored, jt_term_variables(whole));
}

/* The numeric scores of the variables that have been scored, each as a table of one variable. */
typedef struct {
    JtTable *of[JT_MAX_VARIABLES];
} JtScores;

void jt_scores_clear(JtScores *scores);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtScores, jt_scores_clear)

/* An array of JtTerm, none within another. */
typedef GArray JtTerms;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtTerms, g_array_unref)

JtTerms *jt_terms_new(void);
JtTerms *jt_terms_copy(const JtTerms *terms);

/* Every term of `order` variables, or NULL if those are more than JT_MAX_TERMS. */
JtTerms *jt_terms_new_uniform(JtVarSet variables, guint order);

static inline JtTerm jt_terms_at(const JtTerms *terms, guint position)
{
    return g_array_index(terms, JtTerm, position);
}

gboolean jt_terms_imply(const JtTerms *terms, JtTerm term);
gboolean jt_terms_are_within(const JtTerms *part, const JtTerms *whole);
JtVarSet jt_terms_variables(const JtTerms *terms);
JtVarSet jt_terms_scored(const JtTerms *terms);

/* Appends a term unless it is implied, and drops those that it implies. */
void jt_terms_add(JtTerms *terms, JtTerm term);

/* Takes out a term and all that hold it, and keeps whatever else those implied. */
void jt_terms_remove(JtTerms *terms, JtTerm term);

/* The lowest terms that are absent although all their subsets are present. */
JtTerms *jt_terms_list_additions(const JtTerms *terms, JtVarSet variables);

/* The variables that share a term with one. */
JtVarSet jt_terms_neighbours(const JtTerms *terms, guint variable);

/* The cliques of the model's graph, or NULL if those are more than JT_MAX_TERMS. */
JtTerms *jt_terms_cliques(const JtTerms *terms);
gboolean jt_terms_are_graphical(const JtTerms *terms);

/* A decomposable model's terms in an order with the running intersection property. */
typedef struct {
    guint n;
    JtVarSet cliques[JT_MAX_VARIABLES];
    JtVarSet separators[JT_MAX_VARIABLES]; /* what each shares with those before it */
} JtPerfectSequence;

/* Returns whether the model is decomposable. `sequence` may be NULL. */
gboolean jt_terms_decompose(const JtTerms *terms, JtPerfectSequence *sequence);

/* An array that owns models. */
GPtrArray *jt_family_new(void);

/* Decomposable submodels, each grown greedily until no term fits, that together hold every term of
 * a model without scores. */
GPtrArray *jt_terms_span(const JtTerms *terms);

/* For each term, the table's margin over its variables. */
GPtrArray *jt_terms_margins(const JtTerms *terms, const JtTable *table);
