#include "bayes/partitions.h"

static void sort_into_classes(JtPartitions *self, const JtTable *possible, guint term)
{
    g_autofree guint32 *map =
        jt_space_map(&possible->space, possible->variables, self->terms[term]);
    g_autofree guint32 *numbers = g_new0(guint32, possible->n_cells);
    for (guint i = 0; i < self->n_cells; i++) {
        guint32 *number = &numbers[map[self->places[i]]];
        if (*number == 0)
            *number = ++self->n_classes[term];
        self->classes[(gsize)term * self->n_cells + i] = *number - 1;
    }
}

JtPartitions *jt_partitions_new(const JtTable *possible, const JtTerms *terms, GError **error)
{
    /* A model without terms still has its constant, which is the empty term. */
    const guint n_terms = MAX(terms->len, 1);
    const gsize most = MIN(JT_MOST_BAYES_CELLS, JT_MOST_BAYES_ENTRIES / n_terms);
    if (possible->n_cells > most) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The table has %zu cells, and a Bayes factor for this model takes at most "
                      "%zu. Merge levels, or sum over a variable."),
                    possible->n_cells, most);
        return NULL;
    }
    JtPartitions *self = g_new(JtPartitions, 1);
    *self = (JtPartitions){.places = g_new0(guint32, possible->n_cells),
                           .n_terms = n_terms,
                           .terms = g_new0(JtVarSet, n_terms),
                           .n_classes = g_new0(guint32, n_terms),
                           .classes = g_new(guint32, possible->n_cells * n_terms)};
    for (guint32 place = 0; place < possible->n_cells; place++) {
        if (possible->cells[place] > 0)
            self->places[self->n_cells++] = place;
    }
    for (guint t = 0; t < n_terms; t++) {
        self->terms[t] = t < terms->len ? jt_terms_at(terms, t).factors : 0;
        sort_into_classes(self, possible, t);
    }
    return self;
}

void jt_partitions_free(JtPartitions *partitions)
{
    g_free(partitions->places);
    g_free(partitions->terms);
    g_free(partitions->n_classes);
    g_free(partitions->classes);
    g_free(partitions);
}
