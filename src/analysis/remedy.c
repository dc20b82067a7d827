#include "analysis/remedy.h"

#include "document/edit.h"

typedef struct {
    char *table;
    gsize index;
    double value;
    char *text;
} Change;

static void clear_change(Change *change)
{
    g_free(change->table);
    g_free(change->text);
}

JtRemedy *jt_remedy_new(const char *label)
{
    JtRemedy *remedy = g_atomic_rc_box_new(JtRemedy);
    *remedy = (JtRemedy){label, g_array_new(FALSE, FALSE, sizeof(Change))};
    g_array_set_clear_func(remedy->changes, (GDestroyNotify)clear_change);
    return remedy;
}

JtRemedy *jt_remedy_ref(const JtRemedy *remedy)
{
    return g_atomic_rc_box_acquire((JtRemedy *)remedy);
}

static void clear_remedy(JtRemedy *remedy)
{
    g_array_unref(remedy->changes);
}

void jt_remedy_unref(JtRemedy *remedy)
{
    g_atomic_rc_box_release_full(remedy, (GDestroyNotify)clear_remedy);
}

void jt_remedy_set_cell(JtRemedy *remedy, const char *table, gsize index, JtCell cell)
{
    const Change change = {g_strdup(table), index, cell.value, g_strdup(cell.text)};
    g_array_append_val(remedy->changes, change);
}

void jt_remedy_apply(const JtRemedy *remedy, JtDocument *draft)
{
    JtSheet *sheet = NULL;
    for (guint i = 0; i < remedy->changes->len; i++) {
        const Change *change = &g_array_index(remedy->changes, Change, i);
        if (sheet == NULL || !g_str_equal(sheet->name, change->table))
            sheet = jt_edit_open_sheet(draft, (guint)jt_document_find_sheet(draft, change->table));
        jt_cells_set(sheet->cells, change->index, (JtCell){change->value, change->text});
    }
}
