/* A product and a margin of it in one pass, without the product ever being stored: one step of
 * variable elimination (Koller and Friedman, “Probabilistic Graphical Models”). It takes
 * O(kept cells · terms), and no memory. Only the planning checks its arguments. */
#pragma once

#include "table/sweep.h"

/* Each term of a sum reads its own line of the cache, and with many more they evict one another. */
#define JT_SWEEP_TERMS 64

typedef struct {
    JtSweep kept;
    gboolean is_dots;                /* the terms lie side by side in both operands */
    gsize width;                     /* of the runs within a block */
    guint n_terms;                   /* in each sum */
    guint32 term[2][JT_SWEEP_TERMS]; /* what each adds to the places in the operands */
} JtContraction;

/* Returns FALSE if the operands' other variables have more than JT_SWEEP_TERMS combinations. */
gboolean jt_contraction_init(JtContraction *contraction, const JtSpace *space, JtVarSet kept,
                             JtVarSet first, JtVarSet second);

/* `kept` overlaps neither operand. */
void jt_contract(const JtContraction *contraction, const double *restrict first,
                 const double *restrict second, double *restrict kept);
