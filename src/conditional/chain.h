/* What the zeros of the tables alone say about a cycle's long run. */
#pragma once

#include "conditional/model.h"

typedef struct {
    gboolean is_known; /* FALSE if the cycle is too large to examine */
    gsize regions;     /* parts of the support that no update connects, across all of Δ */
    guint period;      /* a multiple of the period from any start; 0 if past JT_LONGEST_PERIOD */
    gboolean leaks;    /* a table gives mass to another's row of zeros */
    gboolean forgets;  /* every start leads to the same stationary distribution */
    JtTable *lasting;  /* 1 for each state that keeps mass for ever; NULL if all do, or on leaks */
} JtChain;

#define JT_LONGEST_PERIOD 2520

/* Finds the strongly connected components of the graph whose nodes are the rows of the tables,
 * and whose edges are their positive cells. `lasting` is over what `step` is given. Linear. */
JtChain jt_chain_examine(const JtModel *cycle, guint step, GCancellable *cancellable);
void jt_chain_clear(JtChain *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtChain, jt_chain_clear)

/* For a model without one cycle: the parts of the allowed cells that share no row of any table. */
gsize jt_chain_count_regions(const JtModel *model, const JtTable *allowed,
                             GCancellable *cancellable);
