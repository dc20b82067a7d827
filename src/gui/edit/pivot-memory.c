#include "gui/edit/pivot-memory.h"

struct JtPivotMemory {
    /* By name. These hold positions among a table's axes, which outlast moving a variable. */
    GHashTable *pivots;
    char *last_name;
    guint last_position;
    guint last_n_sheets;
};

JtPivotMemory *jt_pivot_memory_new(void)
{
    JtPivotMemory *memory = g_new0(JtPivotMemory, 1);
    memory->pivots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return memory;
}

void jt_pivot_memory_free(JtPivotMemory *memory)
{
    g_hash_table_unref(memory->pivots);
    g_free(memory->last_name);
    g_free(memory);
}

static JtAxes to_positions(JtAxes side, const JtAxes *axes)
{
    for (guint i = 0; i < side.n; i++)
        side.variables[i] = (guint8)jt_axes_find(axes, side.variables[i]);
    return side;
}

static JtAxes to_variables(JtAxes side, const JtAxes *axes)
{
    for (guint i = 0; i < side.n; i++)
        side.variables[i] = axes->variables[side.variables[i]];
    return side;
}

void jt_pivot_memory_keep(JtPivotMemory *memory, const JtSheet *sheet, const JtPivot *pivot)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    const JtPivot kept = {to_positions(pivot->rows, &axes), to_positions(pivot->columns, &axes)};
    g_hash_table_insert(memory->pivots, g_strdup(sheet->name), g_memdup2(&kept, sizeof kept));
}

static void follow_renaming(JtPivotMemory *memory, const JtDocument *document, guint position)
{
    const char *name = jt_document_sheet(document, position)->name;
    g_autofree char *old = memory->last_name;
    const JtPivot *kept = old != NULL ? g_hash_table_lookup(memory->pivots, old) : NULL;
    if (kept != NULL && position == memory->last_position &&
        document->sheets->len == memory->last_n_sheets && jt_document_find_sheet(document, old) < 0)
        g_hash_table_insert(memory->pivots, g_strdup(name), g_memdup2(kept, sizeof *kept));
    memory->last_name = g_strdup(name);
    memory->last_position = position;
    memory->last_n_sheets = document->sheets->len;
}

JtPivot jt_pivot_memory_recall(JtPivotMemory *memory, const JtDocument *document, guint sheet)
{
    follow_renaming(memory, document, sheet);
    const JtSheet *shown = jt_document_sheet(document, sheet);
    const JtAxes axes = jt_sheet_axes(shown);
    const JtSpace space = jt_document_space(document);
    const JtPivot *kept = g_hash_table_lookup(memory->pivots, shown->name);
    if (kept == NULL || shown->kind != JT_SHEET_COUNTS || kept->rows.n + kept->columns.n != axes.n)
        return jt_pivot_for_sheet(shown, &space);
    return (JtPivot){to_variables(kept->rows, &axes), to_variables(kept->columns, &axes)};
}
