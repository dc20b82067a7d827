#include "document/sheet-ranges.h"

#include "base/number.h"

gboolean jt_sheet_is_partial(const JtSheet *sheet)
{
    if (sheet->kind != JT_SHEET_PROBABILITIES)
        return FALSE;
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        if (jt_cell_is_range(jt_cells_get(sheet->cells, i)))
            return TRUE;
    }
    return FALSE;
}

void jt_sheet_ranges_clear(JtSheetRanges *ranges)
{
    g_clear_pointer(&ranges->lower, jt_table_unref);
    g_clear_pointer(&ranges->upper, jt_table_unref);
    g_clear_pointer(&ranges->is_impossible, jt_table_unref);
}

/* `rounding` is 0 to read the cell as typed. */
static void read_cell(JtCell cell, double divisor, double rounding, double *lower, double *upper)
{
    if (jt_cell_range(cell, lower, upper))
        return;
    *lower = *upper = jt_cell_weight(cell) / divisor;
    if (rounding == 0 || jt_cell_is_impossible(cell) ||
        (cell.text != NULL && jt_number_is_fraction(cell.text)))
        return;
    *lower = CLAMP(cell.value - rounding, 0, 1);
    *upper = fmin(cell.value + rounding, 1);
}

gboolean jt_sheet_to_ranges(const JtDocument *document, const JtSheet *sheet, JtCellReading reading,
                            JtSheetRanges *ranges, char **note, GError **error)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    const gsize length = jt_sheet_row_length(sheet, &space);
    const gboolean are_probabilities = sheet->kind == JT_SHEET_PROBABILITIES;
    const gboolean rescales = are_probabilities && reading == JT_CELLS_AS_TYPED;
    const double rounding = are_probabilities && !rescales ? jt_sheet_rounding(sheet) : 0;
    g_autofree guint32 *place = jt_axes_map(&axes, &space);
    *ranges = (JtSheetRanges){jt_table_new(&space, jt_axes_set(&axes)),
                              jt_table_new(&space, jt_axes_set(&axes)),
                              jt_table_new(&space, jt_axes_set(&axes))};
    JtRescaling rescaling = {0};
    for (gsize row = 0; row < ranges->lower->n_cells / length; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        if (!jt_sheet_accept_row(document, sheet, row, &check, &rescaling, error)) {
            jt_sheet_ranges_clear(ranges);
            return FALSE;
        }
        const double divisor = rescales && !check.has_range && check.sum > 0 ? check.sum : 1;
        for (gsize i = row * length; i < (row + 1) * length; i++) {
            const JtCell cell = jt_cells_get(sheet->cells, i);
            read_cell(cell, divisor, check.state == JT_ROW_IMPOSSIBLE ? 0 : rounding,
                      &ranges->lower->cells[place[i]], &ranges->upper->cells[place[i]]);
            ranges->is_impossible->cells[place[i]] = jt_cell_is_impossible(cell);
        }
    }
    if (rescales && rescaling.rows > 0 && note != NULL)
        *note = jt_rescaling_describe(&rescaling, sheet);
    return TRUE;
}
