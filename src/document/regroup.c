/* How the cells of a sheet follow an edit of levels. */
#include "document/edit-private.h"

#include "base/number.h"
#include "document/sheet.h"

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

typedef struct {
    const JtSheet *sheet;
    JtCombination combination;
    const gboolean *is_left_out; /* for each row, or NULL */
    gsize row_length;
} Combining;

/* A row that cannot occur must not dilute the mean of the others. */
static gboolean *find_impossible_rows(const JtSheet *sheet, gsize length)
{
    const gsize n = jt_cells_count(sheet->cells) / length;
    gboolean *is_impossible = g_new0(gboolean, n);
    for (gsize row = 0; row < n; row++)
        is_impossible[row] = jt_sheet_check_row(sheet, row, length).state == JT_ROW_IMPOSSIBLE;
    return is_impossible;
}

typedef struct {
    JtCell largest;
    guint n; /* these are of the parts that are not left out */
    double lower;
    double upper;
    gboolean are_equal;
    gboolean has_range;
} Sum;

/* FALSE if one is bad. */
static gboolean add_parts(const Combining *combining, const JtParts *parts, Sum *sum)
{
    *sum = (Sum){.largest = JT_CELL_IMPOSSIBLE, .are_equal = TRUE};
    double most = 0;
    double first[2] = {0};
    for (guint i = 0; i < parts->levels->len; i++) {
        const gsize index = jt_part(parts, i);
        const JtCell part = jt_cells_get(combining->sheet->cells, index);
        double lower = 0;
        double upper = 0;
        if (!jt_sheet_bound_cell(combining->sheet, index, &lower, &upper))
            return FALSE;
        if (jt_cell_is_impossible(sum->largest) || upper > most) {
            sum->largest = part;
            most = upper;
        }
        if (combining->is_left_out != NULL && combining->is_left_out[index / combining->row_length])
            continue;
        if (sum->n++ == 0) {
            first[0] = lower;
            first[1] = upper;
        }
        sum->are_equal &= lower == first[0] && upper == first[1];
        sum->has_range |= !jt_cell_is_good(part);
        sum->lower += lower;
        sum->upper += upper;
    }
    return TRUE;
}

static void combine(const Combining *combining, const JtParts *parts, JtCells *cells, gsize index)
{
    const gboolean averages = combining->combination == JT_COMBINE_MEAN;
    Sum sum;
    if (!add_parts(combining, parts, &sum)) {
        jt_cells_set(cells, index, JT_CELL_EMPTY);
    } else if (jt_cell_is_impossible(sum.largest) || combining->combination == JT_COMBINE_LARGEST ||
               (averages && sum.are_equal)) {
        jt_cells_set(cells, index, sum.largest);
    } else if (combining->sheet->kind == JT_SHEET_COUNTS) {
        jt_cells_set(cells, index, (JtCell){.value = tidy(sum.lower)});
    } else if (sum.has_range) {
        const double divisor = averages ? sum.n : 1;
        const double lower = sum.lower / divisor;
        /* A lower end above 1 stays, so that the row is still seen to be wrong. */
        g_autofree char *text = jt_range_to_text(lower, fmax(lower, fmin(sum.upper / divisor, 1)));
        jt_cells_set(cells, index, jt_cell_from_text(text));
    } else {
        jt_cells_set_computed(cells, index, averages ? sum.lower / sum.n : sum.lower);
    }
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
    const gsize length = jt_sheet_row_length(sheet, &regrouping->space);
    g_autofree gboolean *is_left_out =
        combination == JT_COMBINE_MEAN ? find_impossible_rows(sheet, length) : NULL;
    const Combining combining = {sheet, combination, is_left_out, length};
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        const JtParts parts = jt_regrouping_parts(regrouping, stride, i);
        if (parts.levels->len == 1)
            jt_cells_set(cells, i, jt_cells_get(sheet->cells, jt_part(&parts, 0)));
        else if (parts.levels->len > 1)
            combine(&combining, &parts, cells, i);
    }
    jt_cells_free(sheet->cells);
    sheet->cells = cells;
    return sheet;
}
