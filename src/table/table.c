#include "table/table.h"

#include "table/sweep.h"

#include <float.h>
#include <math.h>
#include <string.h>

JtTable *jt_table_new(const JtSpace *space, JtVarSet variables)
{
    JtTable *table = g_atomic_rc_box_new(JtTable);
    table->space = *space;
    table->variables = variables;
    table->n_cells = jt_space_size(space, variables);
    table->cells = g_new0(double, table->n_cells);
    return table;
}

JtTable *jt_table_new_filled(const JtSpace *space, JtVarSet variables, double value)
{
    JtTable *table = jt_table_new(space, variables);
    for (gsize i = 0; i < table->n_cells; i++)
        table->cells[i] = value;
    return table;
}

JtTable *jt_table_copy(const JtTable *table)
{
    JtTable *copy = jt_table_new(&table->space, table->variables);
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
    double total = 0;
    for (gsize i = 0; i < table->n_cells; i++)
        total += table->cells[i];
    return total;
}

gsize jt_table_count_positive(const JtTable *table)
{
    gsize count = 0;
    for (gsize i = 0; i < table->n_cells; i++)
        count += table->cells[i] > 0;
    return count;
}

JtTable *jt_table_margin(const JtTable *table, JtVarSet variables)
{
    JtTable *margin = jt_table_new(&table->space, variables & table->variables);
    JtSweep sweep;
    jt_sweep_init(&sweep, &table->space, table->variables, margin->variables, 0);
    jt_sweep_sum(&sweep, table->cells, margin->cells);
    return margin;
}

JtTable *jt_table_conditional(const JtTable *table, JtVarSet of, JtVarSet given)
{
    JtTable *conditional = jt_table_margin(table, of | given);
    jt_table_normalise(conditional, given);
    return conditional;
}

JtTable *jt_table_product(const JtTable *first, const JtTable *second)
{
    JtTable *product = jt_table_new(&first->space, first->variables | second->variables);
    JtSweep sweep;
    jt_sweep_init(&sweep, &first->space, product->variables, first->variables, second->variables);
    jt_sweep_product(&sweep, first->cells, second->cells, product->cells);
    return product;
}

void jt_table_scale(JtTable *table, const JtTable *factor)
{
    JtSweep sweep;
    jt_sweep_init(&sweep, &table->space, table->variables, table->variables, factor->variables);
    jt_sweep_product(&sweep, table->cells, factor->cells, table->cells);
}

void jt_table_normalise(JtTable *table, JtVarSet given)
{
    g_autoptr(JtTable) factor = jt_table_margin(table, given);
    /* The reciprocal of a subnormal total would be infinite. */
    for (gsize i = 0; i < factor->n_cells; i++)
        factor->cells[i] = factor->cells[i] >= DBL_MIN ? 1 / factor->cells[i] : 0;
    jt_table_scale(table, factor);
}

JtTable *jt_table_support(const JtTable *table, JtVarSet variables)
{
    JtTable *support = jt_table_margin(table, variables);
    for (gsize i = 0; i < support->n_cells; i++)
        support->cells[i] = support->cells[i] > 0;
    return support;
}

double jt_kullback_leibler_term(double p, double q)
{
    if (p <= 0)
        return q;
    if (q <= 0)
        return INFINITY;
    const double excess = (q - p) / p;
    if (fabs(excess) < 1e-3)
        return p * excess * excess * (0.5 - excess * (1.0 / 3 - excess * (0.25 - excess * 0.2)));
    if (fabs(excess) < 0.5)
        return p * (excess - log1p(excess));
    return p * (log(p) - log(q)) + (q - p);
}

double jt_table_kullback_leibler(const JtTable *p, const JtTable *q)
{
    double sum = 0;
    for (gsize i = 0; i < p->n_cells; i++)
        sum += jt_kullback_leibler_term(p->cells[i], q->cells[i]);
    return sum;
}

double jt_table_distance(const JtTable *p, const JtTable *q)
{
    double sum = 0;
    for (gsize i = 0; i < p->n_cells; i++)
        sum += fabs(p->cells[i] - q->cells[i]);
    return sum;
}

double jt_table_largest_difference(const JtTable *p, const JtTable *q)
{
    double largest = 0;
    for (gsize i = 0; i < p->n_cells; i++)
        largest = MAX(largest, fabs(p->cells[i] - q->cells[i]));
    return largest;
}
