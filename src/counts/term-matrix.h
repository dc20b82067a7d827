/* The model matrix of a hierarchical model, with each variable's first level as the baseline.
 *
 * It is never stored. Along each axis in turn, adding all levels into the first turns a table into
 * every sum that Xᵀ w and Xᵀ W X need, and the transposed pass gives X β. Each takes
 * O(cells · variables), however many parameters there are. */
#pragma once

#include "counts/matrix.h"
#include "counts/terms.h"

typedef struct {
    JtTerm effect;
    JtPoint levels; /* of its factors */
    /* Scores are measured from the first and shrunk to a range of 1. A coefficient times this is
     * in the user's units again. */
    double unit;
} JtTermColumn;

/* The number of columns, the constant included. */
gsize jt_terms_count_columns(const JtTerms *terms, const JtSpace *space);

/* For the cells of `table`. Lower effects come first. NULL past JT_MAX_COLUMNS. */
JtMatrix *jt_term_matrix_new(const JtTable *table, const JtTerms *terms, const JtScores *scores);

const JtTermColumn *jt_term_matrix_column(const JtMatrix *matrix, guint column);
double jt_term_matrix_entry(const JtMatrix *matrix, const JtPoint *cell, guint column);
