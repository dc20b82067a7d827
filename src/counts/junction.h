/* Proportional scaling on a junction tree (Jiroušek and Přeučil, "On the effective implementation
 * of the iterative proportional fitting procedure"). Where a model's graph can be made chordal with
 * small cliques, the iteration touches only their margins, and the table is formed once at the end.
 */
#pragma once

#include "counts/terms.h"

#include <gio/gio.h>

/* The fit of a model without scores or structural zeros. NULL where the cliques are not much
 * smaller than the table, where one has an empty cell, and where scaling proves slow. Otherwise the
 * estimate exists. */
JtTable *jt_junction_fit(const JtTable *counts, const JtTerms *terms, guint *steps,
                         GCancellable *cancellable);

/* The table like `counts` that has these margins on the cliques, and is otherwise level. */
JtTable *jt_join_cliques(const JtPerfectSequence *sequence, const GPtrArray *margins,
                         const JtTable *counts);
