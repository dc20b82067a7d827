#include "table/table.h"

#include "base/vector.h"
#include "table/contraction.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* 64 KiB of cells, more than the fastest cache holds. A smaller table does not repay the
     * planning of a contraction, or a second pass. */
    LARGE_TABLE = 8192
};

static JtTable *new_table(const JtSpace *space, JtVarSet variables, gboolean is_zeroed)
{
    JtTable *table = g_atomic_rc_box_new(JtTable);
    table->space = *space;
    table->variables = variables;
    table->n_cells = jt_space_size(space, variables);
    table->cells = is_zeroed ? g_new0(double, table->n_cells) : g_new(double, table->n_cells);
    return table;
}

static JtTable *new_unfilled(const JtSpace *space, JtVarSet variables)
{
    return new_table(space, variables, FALSE);
}

JtTable *jt_table_new(const JtSpace *space, JtVarSet variables)
{
    g_return_val_if_fail(jt_space_is_tabulable(space, variables), NULL);
    return new_table(space, variables, TRUE);
}

JtTable *jt_table_new_filled(const JtSpace *space, JtVarSet variables, double value)
{
    g_return_val_if_fail(jt_space_is_tabulable(space, variables), NULL);
    JtTable *table = new_unfilled(space, variables);
    for (gsize i = 0; i < table->n_cells; i++)
        table->cells[i] = value;
    return table;
}

JtTable *jt_table_copy(const JtTable *table)
{
    g_return_val_if_fail(table != NULL, NULL);
    JtTable *copy = new_unfilled(&table->space, table->variables);
    memcpy(copy->cells, table->cells, table->n_cells * sizeof(double));
    return copy;
}

JtTable *jt_table_ref(const JtTable *table)
{
    return g_atomic_rc_box_acquire((JtTable *)table);
}

static void clear_table(JtTable *table)
{
    g_free(table->cells);
}

void jt_table_unref(JtTable *table)
{
    if (table != NULL)
        g_atomic_rc_box_release_full(table, (GDestroyNotify)clear_table);
}

GPtrArray *jt_table_array_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)jt_table_unref);
}

double jt_table_at(const JtTable *table, const JtPoint *point)
{
    return table->cells[jt_space_index(&table->space, table->variables, point)];
}

double jt_table_total(const JtTable *table)
{
    g_return_val_if_fail(table != NULL, NAN);
    return jt_sum(table->cells, table->n_cells);
}

JT_VECTORISED gsize jt_table_count_positive(const JtTable *table)
{
    g_return_val_if_fail(table != NULL, 0);
    gsize count = 0;
    for (gsize i = 0; i < table->n_cells; i++)
        count += table->cells[i] > 0;
    return count;
}

/* Sums that crowd into a few cells must wait for one another. So a large table first loses its slow
 * axes, in long runs, and only then its fast ones. */
static JtVarSet find_halfway(const JtTable *table, JtVarSet variables)
{
    JtVarSet fast = 0;
    while (jt_space_size(&table->space, fast) < JT_SWEEP_BLOCK)
        fast |= jt_set_of(jt_set_last(table->variables & ~fast));
    return (fast & variables) != 0 ? variables | fast : variables;
}

JtTable *jt_table_margin(const JtTable *table, JtVarSet variables)
{
    g_return_val_if_fail(table != NULL, NULL);
    variables &= table->variables;
    const gboolean is_large = table->n_cells >= LARGE_TABLE;
    JtContraction contraction;
    if (is_large &&
        jt_contraction_init(&contraction, &table->space, variables, table->variables, 0)) {
        JtTable *margin = new_unfilled(&table->space, variables);
        jt_contract(&contraction, table->cells, &(double){1}, margin->cells);
        return margin;
    }
    const JtVarSet halfway = is_large ? find_halfway(table, variables) : variables;
    g_autoptr(JtTable) margin =
        new_unfilled(&table->space, halfway != table->variables ? halfway : variables);
    JtSweep sweep;
    jt_sweep_init(&sweep, &table->space, table->variables, margin->variables, 0);
    jt_sweep_sum(&sweep, table->cells, margin->cells);
    return margin->variables == variables ? g_steal_pointer(&margin)
                                          : jt_table_margin(margin, variables);
}

JtTable *jt_table_conditional(const JtTable *table, JtVarSet of, JtVarSet given)
{
    g_return_val_if_fail(table != NULL, NULL);
    JtTable *conditional = jt_table_margin(table, of | given);
    jt_table_normalise(conditional, given);
    return conditional;
}

/* Whether two tables give some variables the same numbers of levels. */
static gboolean agree_on(const JtTable *first, const JtTable *second, JtVarSet variables)
{
    gboolean agree = TRUE;
    JT_FOR_EACH_MEMBER (v, variables)
        agree &= first->space.levels[v] == second->space.levels[v];
    return agree;
}

JtTable *jt_table_product(const JtTable *first, const JtTable *second)
{
    g_return_val_if_fail(first != NULL && second != NULL, NULL);
    g_return_val_if_fail(agree_on(first, second, second->variables), NULL);
    g_return_val_if_fail(jt_space_is_tabulable(&first->space, first->variables | second->variables),
                         NULL);
    JtTable *product = new_unfilled(&first->space, first->variables | second->variables);
    JtSweep sweep;
    jt_sweep_init(&sweep, &first->space, product->variables, first->variables, second->variables);
    jt_sweep_product(&sweep, first->cells, second->cells, product->cells);
    return product;
}

void jt_table_scale(JtTable *table, const JtTable *factor)
{
    g_return_if_fail(table != NULL && factor != NULL);
    g_return_if_fail(jt_set_is_within(factor->variables, table->variables));
    g_return_if_fail(agree_on(table, factor, factor->variables));
    JtSweep sweep;
    jt_sweep_init(&sweep, &table->space, table->variables, table->variables, factor->variables);
    jt_sweep_product(&sweep, table->cells, factor->cells, table->cells);
}

void jt_table_normalise(JtTable *table, JtVarSet given)
{
    g_return_if_fail(table != NULL);
    g_autoptr(JtTable) factor = jt_table_margin(table, given);
    /* The reciprocal of a subnormal total would be infinite. */
    for (gsize i = 0; i < factor->n_cells; i++)
        factor->cells[i] = factor->cells[i] >= DBL_MIN ? 1 / factor->cells[i] : 0;
    jt_table_scale(table, factor);
}

JtTable *jt_table_support(const JtTable *table, JtVarSet variables)
{
    g_return_val_if_fail(table != NULL, NULL);
    JtTable *support = jt_table_margin(table, variables);
    for (gsize i = 0; i < support->n_cells; i++)
        support->cells[i] = support->cells[i] > 0;
    return support;
}

double jt_table_kullback_leibler(const JtTable *p, const JtTable *q)
{
    g_return_val_if_fail(p->n_cells == q->n_cells, NAN);
    double sum = 0;
    for (gsize first = 0; first < p->n_cells; first += JT_LOG_BATCH) {
        double terms[JT_LOG_BATCH];
        const gsize n = MIN(p->n_cells - first, JT_LOG_BATCH);
        jt_divergence_terms(p->cells + first, q->cells + first, n, terms);
        sum += jt_sum(terms, n);
    }
    return sum;
}

JT_VECTORISED double jt_table_distance(const JtTable *p, const JtTable *q)
{
    g_return_val_if_fail(p->n_cells == q->n_cells, NAN);
    /* Eight partial sums fill two vector registers, and do not wait for one another. */
    double part[8] = {0};
    gsize i = 0;
    for (; i + 8 <= p->n_cells; i += 8) {
        for (gsize k = 0; k < 8; k++)
            part[k] += fabs(p->cells[i + k] - q->cells[i + k]);
    }
    for (; i < p->n_cells; i++)
        part[0] += fabs(p->cells[i] - q->cells[i]);
    return jt_sum(part, 8);
}

double jt_table_largest_difference(const JtTable *p, const JtTable *q)
{
    g_return_val_if_fail(p->n_cells == q->n_cells, NAN);
    double largest = 0;
    for (gsize i = 0; i < p->n_cells; i++)
        largest = MAX(largest, fabs(p->cells[i] - q->cells[i]));
    return largest;
}
