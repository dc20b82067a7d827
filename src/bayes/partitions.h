/* A hierarchical model as partitions: each term sorts the cells that can occur into the cells of
 * its margin, here called classes. Their indicators are the columns of the design. */
#pragma once

#include "base/error.h"
#include "counts/terms.h"

#define JT_MOST_BAYES_CELLS 65536
#define JT_MOST_BAYES_ENTRIES (1 << 20) /* cells times terms */

typedef struct {
    guint n_cells;
    guint32 *places; /* of the cells in their table */
    guint n_terms;
    JtVarSet *terms;
    guint32 *n_classes;
    guint32 *classes; /* term by term, numbered in order of appearance */
} JtPartitions;

/* Of the positive cells of `possible`, for terms without scores. Fails past the limits above. */
JtPartitions *jt_partitions_new(const JtTable *possible, const JtTerms *terms, GError **error);
void jt_partitions_free(JtPartitions *partitions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtPartitions, jt_partitions_free)

static inline guint32 jt_partitions_class(const JtPartitions *partitions, guint term, guint cell)
{
    return partitions->classes[(gsize)term * partitions->n_cells + cell];
}
