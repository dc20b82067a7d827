#include "bayes/instances.h"

#include "base/budget.h"

enum {
    FIRST_CAPACITY = 64,
    CHECK_EVERY = 1 << 14,
};

/* A hash table with open addressing. GHashTable would need an allocation for each of millions. */
typedef struct {
    JtInstances *list;
    guint capacity; /* of the list; a power of two, and half the number of slots */
    guint32 *slots; /* a position in the list plus 1, or 0 */
    GCancellable *cancellable;
} Collection;

static JtSet *zeros_of(const JtInstances *instances, guint instance)
{
    return instances->zeros + (gsize)instance * instances->n_words;
}

JtInstances *jt_instances_new(guint n_cells)
{
    JtInstances *instances = g_new(JtInstances, 1);
    const guint n_words = (n_cells + JT_SET_CAPACITY - 1) / JT_SET_CAPACITY;
    *instances = (JtInstances){1, n_words, g_new0(JtSet, n_words)};
    return instances;
}

void jt_instances_free(JtInstances *instances)
{
    g_free(instances->zeros);
    g_free(instances);
}

guint jt_instance_count_zeros(const JtInstances *instances, guint instance)
{
    guint count = 0;
    for (guint w = 0; w < instances->n_words; w++)
        count += jt_set_size(zeros_of(instances, instance)[w]);
    return count;
}

static gboolean are_equal(const JtSet *a, const JtSet *b, guint n_words)
{
    JtSet difference = 0;
    for (guint w = 0; w < n_words; w++)
        difference |= a[w] ^ b[w];
    return difference == 0;
}

static guint32 *find_slot(const Collection *collection, const JtSet *zeros)
{
    const JtInstances *list = collection->list;
    const guint mask = 2 * collection->capacity - 1;
    guint64 hash = 0;
    for (guint w = 0; w < list->n_words; w++) {
        hash = (hash ^ zeros[w]) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
        hash = (hash ^ (hash >> 32)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    }
    guint at = (guint)(hash >> 32) & mask;
    while (collection->slots[at] != 0 &&
           !are_equal(zeros_of(list, collection->slots[at] - 1), zeros, list->n_words))
        at = (at + 1) & mask;
    return &collection->slots[at];
}

/* FALSE if cancelled. */
static gboolean grow(Collection *collection)
{
    JtInstances *list = collection->list;
    /* The list and its slots, twice as long, and about as much for what is later computed on it. */
    if (!jt_budget_claim_numbers(collection->cancellable,
                                 4.0 * collection->capacity * (list->n_words + 1)))
        return FALSE;
    collection->capacity = MAX(2 * collection->capacity, FIRST_CAPACITY);
    list->zeros = g_renew(JtSet, list->zeros, (gsize)collection->capacity * list->n_words);
    g_free(collection->slots);
    collection->slots = g_new0(guint32, 2 * (gsize)collection->capacity);
    for (guint i = 0; i < list->n; i++) {
        if (i % CHECK_EVERY == 0 && g_cancellable_is_cancelled(collection->cancellable))
            return FALSE;
        *find_slot(collection, zeros_of(list, i)) = i + 1;
    }
    return TRUE;
}

/* Adds the instance that one more parameter at zero makes of another. */
static void add_union(Collection *collection, guint instance, const JtSet *support, guint n_cells)
{
    JtInstances *list = collection->list;
    if (list->n == collection->capacity && !grow(collection))
        return;
    JtSet *zeros = zeros_of(list, list->n);
    for (guint w = 0; w < list->n_words; w++)
        zeros[w] = zeros_of(list, instance)[w] | support[w];
    if (are_equal(zeros, zeros_of(list, instance), list->n_words))
        return;
    guint32 *slot = find_slot(collection, zeros);
    if (*slot == 0 && jt_instance_count_zeros(list, list->n) < n_cells)
        *slot = ++list->n;
}

static int compare_sizes(gconstpointer first, gconstpointer second, gpointer n_words)
{
    int difference = 0;
    for (guint w = 0; w < *(const guint *)n_words; w++)
        difference += (int)jt_set_size(((const JtSet *)first)[w]) -
                      (int)jt_set_size(((const JtSet *)second)[w]);
    return difference;
}

/* Of the generators that leave the held cells alone. The smallest come first: they multiply the
 * instances fastest, so a model that is past the limit is soon found out. */
static GArray *list_supports(const JtIntegers *generators, const gboolean *is_held, guint n_words)
{
    GArray *supports = g_array_new(FALSE, FALSE, n_words * (guint)sizeof(JtSet));
    for (guint row = 0; row < generators->n_rows; row++) {
        g_autofree JtSet *support = g_new0(JtSet, n_words);
        gboolean is_allowed = TRUE;
        for (guint i = 0; i < generators->n_columns && is_allowed; i++) {
            if (jt_integers_row(generators, row)[i] == 0)
                continue;
            is_allowed = !is_held[i];
            support[i / JT_SET_CAPACITY] |= jt_set_of(i % JT_SET_CAPACITY);
        }
        if (is_allowed)
            g_array_append_vals(supports, support, 1);
    }
    g_array_sort_with_data(supports, compare_sizes, &n_words);
    return supports;
}

JtInstances *jt_instances_list(const JtIntegers *generators, const gboolean *is_held, guint most,
                               GCancellable *cancellable)
{
    g_autoptr(JtInstances) list = jt_instances_new(generators->n_columns);
    g_autoptr(GArray) supports = list_supports(generators, is_held, list->n_words);
    Collection collection = {.list = list, .cancellable = cancellable};
    grow(&collection);
    gboolean is_stopped = FALSE;
    for (gsize g = 0; g < supports->len && !is_stopped; g++) {
        const JtSet *support = &g_array_index(supports, JtSet, g * list->n_words);
        for (guint i = 0, before = list->n; i < before && !is_stopped; i++) {
            add_union(&collection, i, support, generators->n_columns);
            is_stopped =
                list->n > most || (i % CHECK_EVERY == 0 && g_cancellable_is_cancelled(cancellable));
        }
    }
    g_free(collection.slots);
    return is_stopped || g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&list);
}
