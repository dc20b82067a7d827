#include "conditional/start.h"

/* Adds `fallback` to each combination of `given` in which `table` has no mass. */
static void fill_empty(JtTable *table, JtVarSet given, const JtTable *fallback)
{
    g_autoptr(JtTable) is_empty = jt_table_margin(table, given);
    if (jt_table_count_positive(is_empty) == is_empty->n_cells)
        return;
    for (gsize i = 0; i < is_empty->n_cells; i++)
        is_empty->cells[i] = is_empty->cells[i] <= 0;
    g_autoptr(JtTable) filling = jt_table_new_filled(&table->space, table->variables, 1);
    jt_table_scale(filling, is_empty);
    if (fallback != NULL)
        jt_table_scale(filling, fallback);
    for (gsize i = 0; i < table->n_cells; i++)
        table->cells[i] += filling->cells[i];
}

static JtTable *uniform_given(const JtTable *allowed, JtVarSet variables, JtVarSet given)
{
    JtTable *uniform = jt_table_support(allowed, variables);
    fill_empty(uniform, given, NULL);
    jt_table_normalise(uniform, given);
    return uniform;
}

JtTable *jt_start_over(const JtStart *start, JtVarSet variables, JtVarSet delta)
{
    g_autoptr(JtTable) uniform = uniform_given(start->allowed, variables, delta);
    if (start->chosen == NULL)
        return g_steal_pointer(&uniform);
    g_autoptr(JtTable) chosen = jt_table_margin(start->chosen, variables);
    JtTable *table = uniform_given(start->allowed, variables, chosen->variables | delta);
    jt_table_scale(table, chosen);
    fill_empty(table, delta, uniform);
    jt_table_normalise(table, delta);
    return table;
}
