/* The instances of a toric model: the non-empty supports that are left when some of its parameters
 * are zero. */
#pragma once

#include "numeric/lattice.h"
#include "table/set.h"

/* The first has no zero. */
typedef struct {
    guint n;
    guint n_words;
    JtSet *zeros; /* n_words for each */
} JtInstances;

/* Only the one without zeros. */
JtInstances *jt_instances_new(guint n_cells);

/* Those that hold every cell for which `is_held` is set, or NULL if they are more than `most` or it
 * is cancelled. O(instances · generators). */
JtInstances *jt_instances_list(const JtIntegers *generators, const gboolean *is_held, guint most,
                               GCancellable *cancellable);
void jt_instances_free(JtInstances *instances);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtInstances, jt_instances_free)

static inline gboolean jt_instance_lacks(const JtInstances *instances, guint instance, guint cell)
{
    return jt_set_has(
        instances->zeros[(gsize)instance * instances->n_words + cell / JT_SET_CAPACITY],
        cell % JT_SET_CAPACITY);
}

guint jt_instance_count_zeros(const JtInstances *instances, guint instance);
