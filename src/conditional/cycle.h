/* Which orders of updating are permissible (Kuo and Wang, "Iterative conditional replacement
 * algorithm for conditionally specified models", Algorithm 1 and Definition 6). */
#pragma once

#include "conditional/model.h"

typedef enum {
    JT_RULE_KEPT,
    JT_RULE_A, /* broken: the next table is given a variable that this one does not cover */
    JT_RULE_B, /* broken: the next table is given nothing that this one updates */
} JtRule;

/* Tables by their positions in an outline, none twice. */
typedef struct {
    guint length;
    guint8 tables[JT_MAX_MODEL_TABLES];
} JtOrder;

JtSet jt_order_members(const JtOrder *order);

/* Whether `next` may follow `previous`. */
JtRule jt_cycle_check_step(JtSignature previous, JtSignature next);

/* Checks every step, the closing one last. `position` receives the start of a broken step. */
JtRule jt_cycle_check(const JtOutline *outline, const JtOrder *order, guint *position);

/* The number of permissible cycles through all tables, rotations counted once. NaN past 2^53, or
 * where counting would be too slow. O(2^L L²) at worst, by dynamic programming over subsets. */
double jt_cycle_count(const JtOutline *outline, GCancellable *cancellable);

/* Extends an order, which may be empty, to the first permissible cycle through all tables.
 * The search is bounded; the order changes only when the answer is yes. */
JtAnswer jt_cycle_complete(const JtOutline *outline, JtOrder *order);

/* Moves a complete cycle to the next with the same first table, in lexicographic order. */
JtAnswer jt_cycle_advance(const JtOutline *outline, JtOrder *order);

/* The longest cycle through some of the tables that a bounded search finds. Empty if none. */
JtOrder jt_cycle_find_group(const JtOutline *outline);

/* Fills an empty model with the tables of another in an order. */
void jt_cycle_arrange(const JtModel *model, const JtOrder *order, JtModel *cycle);
