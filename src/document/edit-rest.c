/* The cell that completes a row of probabilities. */
#include "document/edit.h"

#include "base/number.h"
#include "document/sheet.h"

#include <string.h>

enum {
    MOST_DECIMALS = 15
};

/* The cells of a row but one, and how they are written. */
typedef struct {
    double sum; /* NaN if one is no number */
    int decimals;
    gboolean has_fraction;
    gboolean has_percentage;
} Others;

static Others read_others(const JtSheet *sheet, gsize first, gsize length, gsize left_out)
{
    Others others = {0};
    for (gsize i = first; i < first + length && !isnan(others.sum); i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (i == left_out || jt_cell_is_impossible(cell))
            continue;
        g_autofree char *text = jt_cell_to_text(cell);
        const double rounding = jt_cell_is_good(cell) ? jt_number_rounding(text) : 0;
        others.sum += jt_cell_is_good(cell) ? cell.value : NAN;
        others.has_fraction |= jt_cell_is_good(cell) && jt_number_is_fraction(text);
        others.has_percentage |= strchr(text, '%') != NULL;
        if (rounding > 0)
            others.decimals = MAX(others.decimals, (int)lround(-log10(2 * rounding)));
    }
    return others;
}

/* The places of a table's cells say how it was rounded, so the rest has as many as the others. */
static void put_rest(JtSheet *sheet, gsize index, const Others *others)
{
    const double rest = fmax(round((1 - others->sum) * 1e15) / 1e15, 0);
    if (others->has_fraction || others->decimals > MOST_DECIMALS) {
        jt_cells_set_computed(sheet->cells, index, rest);
        return;
    }
    g_autofree char *format =
        g_strdup_printf("%%.%df", MAX(others->decimals - (others->has_percentage ? 2 : 0), 0));
    char digits[JT_NUMBER_SIZE];
    g_ascii_formatd(digits, sizeof digits, format, others->has_percentage ? 100 * rest : rest);
    g_autofree char *text = g_strconcat(digits, others->has_percentage ? "%" : "", NULL);
    const JtTyped typed = jt_edit_read_typed(sheet, text);
    jt_edit_put_typed(sheet, index, &typed);
    g_free(typed.text);
}

/* The first empty cell of a row, or else its last that is possible. */
static gsize find_open_cell(const JtSheet *sheet, gsize first, gsize length)
{
    gsize last = first;
    for (gsize i = first; i < first + length; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (jt_cell_is_empty(cell))
            return i;
        last = jt_cell_is_impossible(cell) ? last : i;
    }
    return last;
}

gboolean jt_edit_put_and_complete(JtSheet *sheet, const JtSpace *space, gsize index,
                                  const JtTyped *typed)
{
    if (sheet->kind != JT_SHEET_PROBABILITIES || isnan(typed->cell.value))
        return jt_edit_put_typed(sheet, index, typed);
    const gsize length = jt_sheet_row_length(sheet, space);
    const gsize row = index / length;
    const JtRowState before = jt_sheet_check_row(sheet, row, length).state;
    if (!jt_edit_put_typed(sheet, index, typed))
        return FALSE;
    const JtRowCheck now = jt_sheet_check_row(sheet, row, length);
    const gsize open = find_open_cell(sheet, row * length, length);
    const JtCell cell = jt_cells_get(sheet->cells, open);
    g_autofree char *uniform = g_strdup_printf("1/%zu", length);
    const gboolean stands = now.state == JT_ROW_EXACT
                                ? g_strcmp0(cell.text, uniform) != 0
                                : now.state == JT_ROW_ROUNDED && before != JT_ROW_EXACT;
    if (open == index || stands || !(jt_cell_is_empty(cell) || jt_cell_is_good(cell)))
        return TRUE;
    const Others others = read_others(sheet, row * length, length, open);
    if (others.sum <= 1 + 1e-12)
        put_rest(sheet, open, &others);
    return TRUE;
}
