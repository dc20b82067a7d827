#include "document/sheet.h"

#include "base/number.h"

/* The bounds are inclusive, and 0.49 + 0.49 must not fall outside them by its rounding. */
static const double WIDEST_SUM_ERROR = 0.02 + 1e-12;
static const double UNNOTICED_SUM_ERROR = 1e-9;

gsize jt_sheet_row_length(const JtSheet *sheet, const JtSpace *space)
{
    return jt_space_size(space, jt_axes_set(&sheet->of));
}

JtRowCheck jt_sheet_check_row(const JtSheet *sheet, gsize row, gsize row_length)
{
    JtRowCheck check = {.state = JT_ROW_EXACT};
    for (gsize i = (row + 1) * row_length; i-- > row * row_length;) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (jt_cell_is_good(cell)) {
            check.sum += jt_cell_weight(cell);
        } else {
            check.state = JT_ROW_BAD_CELL;
            check.bad_cell = i;
        }
    }
    if (check.state == JT_ROW_BAD_CELL || sheet->kind == JT_SHEET_COUNTS)
        return check;
    if (check.sum == 0)
        check.state = JT_ROW_IMPOSSIBLE;
    else if (fabs(check.sum - 1) > WIDEST_SUM_ERROR)
        check.state = JT_ROW_WRONG_SUM;
    else if (fabs(check.sum - 1) > UNNOTICED_SUM_ERROR)
        check.state = JT_ROW_ROUNDED;
    return check;
}

static char *describe_cell(const JtDocument *document, const JtSheet *sheet, gsize index)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    JtPoint point = jt_axes_point(&axes, &space, index);
    point.variables = jt_axes_set(&sheet->of);
    g_autofree char *column = jt_document_describe_point(document, &point);
    if (sheet->given.n == 0)
        return g_steal_pointer(&column);
    point.variables = jt_axes_set(&sheet->given);
    g_autofree char *row = jt_document_describe_point(document, &point);
    return g_strdup_printf(_("%s in the row %s"), column, row);
}

static char *explain_cell(const JtDocument *document, const JtSheet *sheet, gsize index)
{
    const JtCell cell = jt_cells_get(sheet->cells, index);
    g_autofree char *place = describe_cell(document, sheet, index);
    g_autofree char *text = jt_cell_to_local_text(cell);
    if (*g_strstrip(text) == '\0')
        return g_strdup_printf(_("In “%s”, the cell %s is not filled in."), sheet->name, place);
    if (isnan(cell.value) && sheet->kind == JT_SHEET_COUNTS)
        return g_strdup_printf(
            _("In “%s”, the cell %s holds “%s”, which is not a number such as 1200 or 2.5."),
            sheet->name, place, text);
    if (isnan(cell.value))
        return g_strdup_printf(
            _("In “%s”, the cell %s holds “%s”, which is not a number such as 0.25, 1/4 or 25%%."),
            sheet->name, place, text);
    if (cell.value < 0)
        return g_strdup_printf(_("In “%s”, the cell %s holds %s, which is negative."), sheet->name,
                               place, text);
    return g_strdup_printf(_("In “%s”, the cell %s holds %s, which is too large."), sheet->name,
                           place, text);
}

gboolean jt_sheet_check_cell(const JtDocument *document, const JtSheet *sheet, gsize index,
                             GError **error)
{
    if (jt_cell_is_good(jt_cells_get(sheet->cells, index)))
        return TRUE;
    g_autofree char *problem = explain_cell(document, sheet, index);
    return JT_REFUSE(error, "%s", problem);
}

char *jt_sheet_explain_row(const JtDocument *document, const JtSheet *sheet, gsize row,
                           const JtRowCheck *check)
{
    if (check->state == JT_ROW_BAD_CELL)
        return explain_cell(document, sheet, check->bad_cell);
    if (check->state != JT_ROW_WRONG_SUM)
        return NULL;
    g_autofree char *sum = jt_number_format(check->sum, 6);
    if (sheet->given.n == 0)
        return g_strdup_printf(_("“%s” sums to %s, not 1. Correct it, or normalise the table."),
                               sheet->name, sum);
    const JtSpace space = jt_document_space(document);
    const JtPoint point = jt_axes_point(&sheet->given, &space, row);
    g_autofree char *place = jt_document_describe_point(document, &point);
    return g_strdup_printf(
        _("In “%s”, the row %s sums to %s, not 1. Correct it, or normalise the rows."), sheet->name,
        place, sum);
}

static char *describe_rescaling(const JtSheet *sheet, gsize rows, double farthest_sum)
{
    g_autofree char *sum = jt_number_format(farthest_sum, 10);
    if (rows == 1)
        return g_strdup_printf(_("A row of “%s” sums to %s, and was rescaled to 1."), sheet->name,
                               sum);
    return g_strdup_printf(
        ngettext("%zu row of “%s” was rescaled to sum to 1; the farthest summed to %s.",
                 "%zu rows of “%s” were rescaled to sum to 1; the farthest summed to %s.", rows),
        rows, sheet->name, sum);
}

JtTable *jt_sheet_to_table(const JtDocument *document, const JtSheet *sheet, char **note,
                           GError **error)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    const gsize length = jt_sheet_row_length(sheet, &space);
    g_autoptr(JtTable) table = jt_table_new(&space, jt_axes_set(&axes));
    g_autofree guint32 *place = jt_axes_map(&axes, &space);
    gsize rescaled = 0;
    double farthest = 1;
    for (gsize row = 0; row < table->n_cells / length; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        if (check.state == JT_ROW_BAD_CELL || check.state == JT_ROW_WRONG_SUM) {
            g_autofree char *problem = jt_sheet_explain_row(document, sheet, row, &check);
            g_set_error_literal(error, JT_ERROR, JT_ERROR_INVALID, problem);
            return NULL;
        }
        if (check.state == JT_ROW_ROUNDED) {
            rescaled++;
            farthest = fabs(check.sum - 1) > fabs(farthest - 1) ? check.sum : farthest;
        }
        const double divisor =
            sheet->kind == JT_SHEET_PROBABILITIES && check.sum > 0 ? check.sum : 1;
        for (gsize i = row * length; i < (row + 1) * length; i++)
            table->cells[place[i]] = jt_cell_weight(jt_cells_get(sheet->cells, i)) / divisor;
    }
    if (rescaled > 0 && note != NULL)
        *note = describe_rescaling(sheet, rescaled, farthest);
    return g_steal_pointer(&table);
}

/* Whether a number is written in full by at most 15 digits, none finer than 1 / `scale`, which is
 * a power of ten. */
static gboolean ends_by(double value, double scale)
{
    const double units = round(value * scale);
    return fabs(units) < 1e15 && units / scale == value;
}

double jt_sheet_rounding(const JtSheet *sheet)
{
    /* The finest cell decides: beside 0.33, a typed 0.5 means 0.50. */
    double finest = INFINITY;
    double scale = 1;
    for (gsize i = 0; i < jt_cells_count(sheet->cells) && finest > 1e-15; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (cell.text == NULL && (isnan(cell.value) || ends_by(cell.value, scale)))
            continue;
        char buffer[JT_NUMBER_SIZE];
        const double rounding =
            jt_number_rounding(cell.text != NULL ? cell.text : jt_number_exact(cell.value, buffer));
        if (rounding > 0 && rounding < finest) {
            finest = rounding;
            scale = fmax(round(0.5 / finest), 1);
        }
    }
    return isinf(finest) ? 0 : finest;
}
