#include "document/sheet.h"

#include "base/number.h"

/* The bounds are inclusive, and 0.49 + 0.49 must not fall outside them by its rounding. */
static const double WIDEST_SUM_ERROR = 0.02 + 1e-12;
static const double UNNOTICED_SUM_ERROR = 1e-9;
/* A row with a range is never rescaled, so it may miss 1 only by the error of adding it up. */
static const double ADDING_ERROR = 1e-12;
static const double COARSEST_ROUNDING = 0.005;

gsize jt_sheet_row_length(const JtSheet *sheet, const JtSpace *space)
{
    return jt_space_size(space, jt_axes_set(&sheet->of));
}

gboolean jt_sheet_bound_cell(const JtSheet *sheet, gsize index, double *lower, double *upper)
{
    const JtCell cell = jt_cells_get(sheet->cells, index);
    *lower = *upper = jt_cell_weight(cell);
    return jt_cell_is_good(cell) ||
           (sheet->kind == JT_SHEET_PROBABILITIES && jt_cell_range(cell, lower, upper));
}

JtRowCheck jt_sheet_check_row(const JtSheet *sheet, gsize row, gsize row_length)
{
    JtRowCheck check = {.state = JT_ROW_EXACT};
    for (gsize i = (row + 1) * row_length; i-- > row * row_length;) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        double lower = 0;
        double upper = 0;
        if (jt_cell_is_good(cell)) {
            check.sum += jt_cell_weight(cell);
            check.most += jt_cell_weight(cell);
        } else if (jt_sheet_bound_cell(sheet, i, &lower, &upper)) {
            check.sum += lower;
            check.most += upper;
            check.has_range = TRUE;
        } else {
            check.state = JT_ROW_BAD_CELL;
            check.bad_cell = i;
        }
    }
    if (check.state == JT_ROW_BAD_CELL || sheet->kind == JT_SHEET_COUNTS)
        return check;
    if (check.has_range)
        check.state = check.sum <= 1 + ADDING_ERROR && check.most >= 1 - ADDING_ERROR
                          ? JT_ROW_OPEN
                          : JT_ROW_WRONG_SUM;
    else if (check.sum == 0)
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
    double lower = 0;
    double upper = 0;
    if (isnan(cell.value) && jt_range_parse(cell.text, &lower, &upper))
        return g_strdup_printf(
            fmin(lower, upper) < 0 || fmax(lower, upper) > 1
                ? _("In “%s”, the cell %s holds the range %s, which is not within 0 to 1.")
                : _("In “%s”, the cell %s holds the range %s, which is reversed. Put the lower end "
                    "first."),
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
    double lower = 0;
    double upper = 0;
    if (jt_sheet_bound_cell(sheet, index, &lower, &upper))
        return TRUE;
    g_autofree char *problem = explain_cell(document, sheet, index);
    return JT_REFUSE(error, "%s", problem);
}

static char *describe_row(const JtDocument *document, const JtSheet *sheet, gsize row)
{
    const JtSpace space = jt_document_space(document);
    const JtPoint point = jt_axes_point(&sheet->given, &space, row);
    return jt_document_describe_point(document, &point);
}

static char *explain_ranges(const JtDocument *document, const JtSheet *sheet, gsize row,
                            const JtRowCheck *check)
{
    const gboolean is_over = check->sum > 1;
    g_autofree char *sum = jt_number_format(is_over ? check->sum : check->most, 13);
    if (sheet->given.n == 0)
        return g_strdup_printf(is_over ? _("“%s” cannot sum to 1: its cells come to at least %s.")
                                       : _("“%s” cannot sum to 1: its cells come to at most %s."),
                               sheet->name, sum);
    g_autofree char *place = describe_row(document, sheet, row);
    return g_strdup_printf(
        is_over ? _("In “%s”, the row %s cannot sum to 1: its cells come to at least %s.")
                : _("In “%s”, the row %s cannot sum to 1: its cells come to at most %s."),
        sheet->name, place, sum);
}

char *jt_sheet_explain_row(const JtDocument *document, const JtSheet *sheet, gsize row,
                           const JtRowCheck *check)
{
    if (check->state == JT_ROW_BAD_CELL)
        return explain_cell(document, sheet, check->bad_cell);
    if (check->state != JT_ROW_WRONG_SUM)
        return NULL;
    if (check->has_range)
        return explain_ranges(document, sheet, row, check);
    g_autofree char *sum = jt_number_format(check->sum, 6);
    if (sheet->given.n == 0)
        return g_strdup_printf(_("“%s” sums to %s, not 1. Correct it, or normalise the table."),
                               sheet->name, sum);
    g_autofree char *place = describe_row(document, sheet, row);
    return g_strdup_printf(
        _("In “%s”, the row %s sums to %s, not 1. Correct it, or normalise the rows."), sheet->name,
        place, sum);
}

char *jt_sheet_explain_first_rows(const JtDocument *document, const JtSheet *sheet)
{
    static const gsize most_cells = 200000;
    const JtSpace space = jt_document_space(document);
    const gsize length = jt_sheet_row_length(sheet, &space);
    const gsize n_rows = MIN(jt_cells_count(sheet->cells), most_cells) / length;
    char *problem = NULL;
    for (gsize row = 0; problem == NULL && row < n_rows; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        problem = jt_sheet_explain_row(document, sheet, row, &check);
    }
    return problem;
}

gboolean jt_sheet_accept_row(const JtDocument *document, const JtSheet *sheet, gsize row,
                             const JtRowCheck *check, JtRescaling *rescaling, GError **error)
{
    g_autofree char *problem = jt_sheet_explain_row(document, sheet, row, check);
    if (problem != NULL)
        return JT_REFUSE(error, "%s", problem);
    if (check->state != JT_ROW_ROUNDED)
        return TRUE;
    if (rescaling->rows == 0 || fabs(check->sum - 1) > fabs(rescaling->farthest_sum - 1))
        rescaling->farthest_sum = check->sum;
    rescaling->rows++;
    return TRUE;
}

char *jt_rescaling_describe(const JtRescaling *rescaling, const JtSheet *sheet)
{
    const gsize rows = rescaling->rows;
    g_autofree char *sum = jt_number_format(rescaling->farthest_sum, 10);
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
    JtRescaling rescaling = {0};
    for (gsize row = 0; row < table->n_cells / length; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        if (!jt_sheet_accept_row(document, sheet, row, &check, &rescaling, error))
            return NULL;
        if (check.has_range) {
            g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                        _("“%s” has unknown cells or ranges, which only the analysis Joint takes."),
                        sheet->name);
            return NULL;
        }
        const double divisor =
            sheet->kind == JT_SHEET_PROBABILITIES && check.sum > 0 ? check.sum : 1;
        for (gsize i = row * length; i < (row + 1) * length; i++)
            table->cells[place[i]] = jt_cell_weight(jt_cells_get(sheet->cells, i)) / divisor;
    }
    if (rescaling.rows > 0 && note != NULL)
        *note = jt_rescaling_describe(&rescaling, sheet);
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
        if (isnan(cell.value) || (cell.text == NULL && ends_by(cell.value, scale)))
            continue;
        char buffer[JT_NUMBER_SIZE];
        const double rounding =
            jt_number_rounding(cell.text != NULL ? cell.text : jt_number_exact(cell.value, buffer));
        if (rounding > 0 && rounding < finest) {
            finest = rounding;
            scale = fmax(round(0.5 / finest), 1);
        }
    }
    return isinf(finest) ? 0 : fmin(finest, COARSEST_ROUNDING);
}
