#include "conditional/witness.h"

void jt_witness_set(JtWitness *witness, JtWitnessKind kind, guint table, JtSet others,
                    const JtPoint *cell)
{
    jt_witness_clear(witness);
    *witness = (JtWitness){.kind = kind,
                           .first = jt_set_of(table),
                           .second = others,
                           .cells = g_array_new(FALSE, FALSE, sizeof(JtPoint))};
    g_array_append_vals(witness->cells, cell, 1);
}

void jt_witness_clear(JtWitness *witness)
{
    g_clear_pointer(&witness->cells, g_array_unref);
    g_clear_pointer(&witness->factors, g_array_unref);
    witness->kind = JT_WITNESS_NONE;
}

/* One table that rules out all that lies beneath the cell, or else all that rule out a part. */
static JtSet find_opponents(const JtModel *model, guint table, const JtPoint *cell)
{
    JtSet partial = 0;
    JT_FOR_EACH_MEMBER (k, jt_set_below(model->outline.n_tables) & ~jt_set_of(table)) {
        const JtTable *other = model->tables[k];
        g_autoptr(JtTable) positive = jt_table_support(other, other->variables);
        g_autoptr(JtTable) counts = jt_table_margin(positive, cell->variables);
        const double count = jt_table_at(counts, cell);
        if (count == 0)
            return jt_set_of(k);
        if (count * (double)counts->n_cells < (double)other->n_cells)
            partial |= jt_set_of(k);
    }
    return partial;
}

gboolean jt_witness_find_stranded(const JtModel *model, const JtTable *allowed, JtWitness *witness)
{
    if (jt_table_count_positive(allowed) == allowed->n_cells)
        return FALSE;
    for (guint j = 0; j < model->outline.n_tables; j++) {
        const JtTable *table = model->tables[j];
        g_autoptr(JtTable) beneath = jt_table_margin(allowed, table->variables);
        for (gsize i = 0; i < table->n_cells; i++) {
            if (table->cells[i] > 0 && beneath->cells[i] == 0) {
                const JtPoint cell = jt_space_point(&table->space, table->variables, i);
                jt_witness_set(witness, JT_WITNESS_ZERO, j, find_opponents(model, j, &cell), &cell);
                witness->first_value = table->cells[i];
                return TRUE;
            }
        }
    }
    return FALSE;
}
