#include "base/vector.h"
#include "counts/relational.h"

enum {
    LARGEST_DENOMINATOR = 24
};

static int compare_sizes(gconstpointer first, gconstpointer second)
{
    const double a = ((const JtPower *)first)->power;
    const double b = ((const JtPower *)second)->power;
    return (a > b) - (a < b);
}

/* The possible cells with their total weights, the lightest first. */
static GArray *list_cells(const JtTable *possible, const GPtrArray *subsets)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(JtPower));
    for (gsize i = 0; i < possible->n_cells; i++) {
        JtPower cell = {i, 0};
        for (guint j = 0; j < subsets->len; j++)
            cell.power += ((const JtTable *)subsets->pdata[j])->cells[i];
        g_array_append_vals(cells, &cell, possible->cells[i] > 0);
    }
    g_array_sort(cells, compare_sizes);
    return g_array_set_size(cells, MIN(cells->len, JT_MOST_EQUATION_CELLS));
}

static GArray *new_equation(const GArray *cells, const double *null, guint own)
{
    const int scale = MAX(jt_least_denominator(null, own, LARGEST_DENOMINATOR), 1);

    GArray *equation = g_array_new(FALSE, FALSE, sizeof(JtPower));
    for (guint k = 0; k <= own; k++) {
        const guint i = (own + k) % (own + 1);
        const double power = jt_is_nearly_whole(scale * null[i]) ? round(scale * null[i]) : null[i];
        g_array_append_vals(equation, &(JtPower){g_array_index(cells, JtPower, i).cell, power},
                            power != 0);
    }
    return equation;
}

/* The null vectors of A are those of the matrix that has the cells as its columns. */
GPtrArray *jt_relational_equations(const JtTable *possible, const GPtrArray *subsets,
                                   GCancellable *cancellable)
{
    g_autoptr(GArray) cells = list_cells(possible, subsets);
    g_autoptr(JtMatrix) matrix = jt_sparse_matrix_new(cells->len, 0);
    g_autofree double *ones = g_new0(double, subsets->len);
    for (guint j = 0; j < subsets->len; j++) {
        const JtTable *weights = subsets->pdata[j];
        const double unit = jt_largest_size(weights->cells, weights->n_cells);
        for (guint i = 0; i < cells->len && unit > 0; i++)
            jt_sparse_matrix_add(matrix, i,
                                 weights->cells[g_array_index(cells, JtPower, i).cell] / unit);
        jt_sparse_matrix_end_row(matrix);
        ones[j] = 1;
    }
    g_autoptr(JtCholesky) span = jt_matrix_span(matrix, ones, NULL, cancellable);
    GPtrArray *equations = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree double *null = g_new0(double, cells->len + 1);
    for (guint i = 0; i < cells->len && !g_cancellable_is_cancelled(cancellable); i++) {
        if (span->is_kept[i])
            continue;
        jt_cholesky_null_vector(span, i, null);
        g_ptr_array_add(equations, new_equation(cells, null, i));
    }
    return equations;
}
