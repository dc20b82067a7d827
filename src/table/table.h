/* Dense tables of non-negative numbers. Every function is linear in the number of cells. Products
 * and margins are those of factors in Koller and Friedman, “Probabilistic Graphical Models”. */
#pragma once

#include "table/logarithm.h"
#include "table/space.h"

/* Reference-counted. Whoever shares a table stops changing it. */
typedef struct {
    JtSpace space;
    JtVarSet variables;
    gsize n_cells;
    double *cells;
} JtTable;

/* The variables of a new table, here and below, must pass jt_space_is_tabulable(). */
JtTable *jt_table_new(const JtSpace *space, JtVarSet variables);
JtTable *jt_table_new_filled(const JtSpace *space, JtVarSet variables, double value);
JtTable *jt_table_copy(const JtTable *table);
JtTable *jt_table_ref(const JtTable *table);
void jt_table_unref(JtTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtTable, jt_table_unref)

/* An array that owns tables, and may hold NULL. */
GPtrArray *jt_table_array_new(void);

/* The cell at a point that sets all of the table's variables. For inner loops: it checks
 * nothing. */
double jt_table_at(const JtTable *table, const JtPoint *point);

double jt_table_total(const JtTable *table);
gsize jt_table_count_positive(const JtTable *table);

/* Sums over every variable of the table that is not in `variables`. */
JtTable *jt_table_margin(const JtTable *table, JtVarSet variables);

/* P(of | given) of a joint or of counts. A row without mass is a row of zeros. */
JtTable *jt_table_conditional(const JtTable *table, JtVarSet of, JtVarSet given);

/* The product, over the variables of both. */
JtTable *jt_table_product(const JtTable *first, const JtTable *second);

/* Multiplies in place by a table over some of its variables. */
void jt_table_scale(JtTable *table, const JtTable *factor);

/* Makes the table sum to 1 within each combination of `given` that has any mass. */
void jt_table_normalise(JtTable *table, JtVarSet given);

/* 1 for each cell over `variables` that holds a positive cell of the table, else 0. */
JtTable *jt_table_support(const JtTable *table, JtVarSet variables);

/* Σ p log(p/q) over two tables of the same cells and total. Infinite if q lacks a cell of p. */
double jt_table_kullback_leibler(const JtTable *p, const JtTable *q);

/* Σ |p − q| over two tables of the same cells. */
double jt_table_distance(const JtTable *p, const JtTable *q);

/* The largest |p − q| over two tables of the same cells. */
double jt_table_largest_difference(const JtTable *p, const JtTable *q);
