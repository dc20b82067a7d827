#include "bayes/algebra.h"

static JtIntegers *list_design(const JtPartitions *model)
{
    guint n_rows = 0;
    for (guint t = 0; t < model->n_terms; t++)
        n_rows += model->n_classes[t];
    JtIntegers *design = jt_integers_new(n_rows, model->n_cells);
    for (guint t = 0, first = 0; t < model->n_terms; first += model->n_classes[t++]) {
        for (guint i = 0; i < model->n_cells; i++)
            jt_integers_row(design, first + jt_partitions_class(model, t, i))[i] = 1;
    }
    return design;
}

static int compare_rows(gconstpointer first, gconstpointer second, gpointer width)
{
    const gint32 *a = first;
    const gint32 *b = second;
    for (guint i = 0; i < *(const guint *)width; i++) {
        if (a[i] != b[i])
            return a[i] > b[i] ? -1 : 1;
    }
    return 0;
}

/* In the order of the cells, which is easier to read than 4ti2's and the same in all its releases.
 */
static JtIntegers *find_sorted(const JtIntegers *matrix, JtBasisKind kind,
                               GCancellable *cancellable, GError **error)
{
    g_autoptr(JtIntegers) basis = jt_lattice_basis(matrix, kind, cancellable, error);
    if (basis == NULL)
        return NULL;
    JtIntegers *sorted = jt_integers_new(basis->n_rows, basis->n_columns);
    const gsize row_size = basis->n_columns * sizeof(gint32);
    memcpy(sorted->entries, basis->entries, basis->n_rows * row_size);
    g_qsort_with_data(sorted->entries, (int)sorted->n_rows, row_size, compare_rows,
                      &sorted->n_columns);
    return sorted;
}

gboolean jt_algebra_find(JtAlgebra *algebra, const JtPartitions *model, gboolean is_saturated,
                         GCancellable *cancellable, GError **error)
{
    const guint n = model->n_cells;
    *algebra = (JtAlgebra){0};
    if (n > JT_MOST_TORIC_CELLS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The table has %u cells that can occur, and instances are worked out for at "
                      "most %d."),
                    n, JT_MOST_TORIC_CELLS);
        return FALSE;
    }
    algebra->design = list_design(model);
    if (is_saturated) {
        algebra->kernel = jt_integers_new(0, n);
        algebra->generators = jt_integers_new(n, n);
        for (guint i = 0; i < n; i++)
            jt_integers_row(algebra->generators, i)[i] = 1;
        return TRUE;
    }
    algebra->kernel = find_sorted(algebra->design, JT_BASIS_KERNEL, cancellable, error);
    if (algebra->kernel != NULL)
        algebra->generators = find_sorted(algebra->kernel, JT_BASIS_HILBERT, cancellable, error);
    return algebra->generators != NULL;
}

void jt_algebra_clear(JtAlgebra *algebra)
{
    g_clear_pointer(&algebra->design, jt_integers_unref);
    g_clear_pointer(&algebra->kernel, jt_integers_unref);
    g_clear_pointer(&algebra->generators, jt_integers_unref);
}
