/* How the cells of a sheet follow an edit of levels. */
#include "document/edit-private.h"

#include "base/number.h"

JtRegrouping jt_regrouping_new(const JtDocument *document, guint variable)
{
    const JtRegrouping regrouping = {jt_document_space(document), variable,
                                     g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    for (guint level = 0; level < regrouping.space.levels[variable]; level++) {
        GArray *group = g_array_new(FALSE, FALSE, sizeof(guint));
        g_ptr_array_add(regrouping.groups, g_array_append_val(group, level));
    }
    return regrouping;
}

void jt_regrouping_clear(JtRegrouping *regrouping)
{
    g_clear_pointer(&regrouping->groups, g_ptr_array_unref);
}

gsize jt_regrouping_count(const JtRegrouping *regrouping, const JtSheet *sheet)
{
    return jt_cells_count(sheet->cells) / regrouping->space.levels[regrouping->variable] *
           regrouping->groups->len;
}

gsize jt_regrouping_stride(const JtRegrouping *regrouping, const JtSheet *sheet)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    return jt_axes_stride(&axes, &regrouping->space, regrouping->variable);
}

JtParts jt_regrouping_parts(const JtRegrouping *regrouping, gsize stride, gsize index)
{
    const gsize run = index / stride;
    const gsize block = run / regrouping->groups->len;
    return (JtParts){
        regrouping->groups->pdata[run % regrouping->groups->len],
        block * regrouping->space.levels[regrouping->variable] * stride + index % stride, stride};
}

/* Keeps the weights 0.1 and 0.2 from adding up to 0.30000000000000004. */
static double tidy(double count)
{
    char buffer[JT_NUMBER_SIZE];
    return count == floor(count)
               ? count
               : g_ascii_strtod(g_ascii_formatd(buffer, sizeof buffer, "%.15g", count), NULL);
}

static void combine(const JtSheet *sheet, const JtParts *parts, JtCombination combination,
                    JtCells *cells, gsize index)
{
    const guint n = parts->levels->len;
    JtCell largest = jt_cells_get(sheet->cells, jt_part(parts, 0));
    gboolean are_equal = TRUE;
    double sum = 0;
    for (guint i = 0; i < n && n > 1; i++) {
        const JtCell part = jt_cells_get(sheet->cells, jt_part(parts, i));
        if (!jt_cell_is_good(part)) {
            jt_cells_set(cells, index, JT_CELL_EMPTY);
            return;
        }
        are_equal &= jt_cell_weight(part) == jt_cell_weight(largest);
        if (jt_cell_is_impossible(largest) || part.value > largest.value)
            largest = part;
        sum += jt_cell_weight(part);
    }
    if (n == 1 || jt_cell_is_impossible(largest) || combination == JT_COMBINE_LARGEST ||
        (combination == JT_COMBINE_MEAN && are_equal))
        jt_cells_set(cells, index, largest);
    else if (sheet->kind == JT_SHEET_COUNTS)
        jt_cells_set(cells, index, (JtCell){.value = tidy(sum)});
    else
        jt_cells_set_computed(cells, index, combination == JT_COMBINE_MEAN ? sum / n : sum);
}

JtSheet *jt_edit_regroup_sheet(JtDocument *draft, guint position, const JtRegrouping *regrouping,
                               JtCombination combination)
{
    JtSheet *sheet = jt_edit_open_sheet(draft, position);
    jt_edit_regroup_settings(draft, sheet, regrouping);
    const gsize stride = jt_regrouping_stride(regrouping, sheet);
    JtCells *cells =
        jt_cells_new(jt_regrouping_count(regrouping, sheet),
                     sheet->kind == JT_SHEET_COUNTS ? (JtCell){.value = 0} : JT_CELL_EMPTY);
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        const JtParts parts = jt_regrouping_parts(regrouping, stride, i);
        if (parts.levels->len > 0)
            combine(sheet, &parts, combination, cells, i);
    }
    jt_cells_free(sheet->cells);
    sheet->cells = cells;
    return sheet;
}
