#include "gui/grid/model.h"

#include "base/number.h"
#include "document/sheet.h"

enum {
    LONGEST_FRACTION = 15,
    LONGEST_DECIMAL = 9,
    LONGEST_RANGE = 18,
    MOST_SHADING_SAMPLES = 4096,
};

void jt_grid_header_init(JtGridHeader *header, const JtDocument *document, const JtAxes *axes)
{
    header->count = 1;
    header->depth = axes->n;
    for (guint i = axes->n; i-- > 0;) {
        const JtVariable *variable = jt_document_variable(document, axes->variables[i]);
        header->bands[i] = (JtGridBand){variable->name, variable->levels, header->count};
        header->count *= variable->levels->len;
    }
}

char *jt_grid_header_describe(const JtGridHeader *header, gsize position)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < header->depth; i++) {
        const JtGridBand *band = &header->bands[i];
        g_string_append_printf(
            text, "%s%s%s%s", i > 0 ? ", " : "", band->title != NULL ? band->title : "",
            band->title != NULL ? " = " : "", jt_grid_band_label(band, position));
    }
    return g_string_free(text, FALSE);
}

char *jt_grid_format_count(double count)
{
    return jt_number_format(count, count < 1 ? 4 : 7);
}

typedef struct {
    JtGridModel base;
    JtDocument *document;
    const JtSheet *sheet;
    JtPivotTable *pivoted;
    double largest;
    GArray *marks;
} SheetModel;

static JtCell sheet_value(const JtGridModel *model, gsize row, gsize column)
{
    const SheetModel *self = (const SheetModel *)model;
    return jt_cells_get(self->sheet->cells, jt_pivot_table_index(self->pivoted, row, column));
}

static gboolean is_marked(const SheetModel *self, gsize index)
{
    const JtPoint cell = jt_axes_point(&self->pivoted->axes, &self->pivoted->space, index);
    for (guint i = 0; self->marks != NULL && i < self->marks->len; i++) {
        const JtPoint *mark = &g_array_index(self->marks, JtPoint, i);
        gboolean agrees = TRUE;
        JT_FOR_EACH_MEMBER (v, mark->variables & cell.variables)
            agrees &= mark->level[v] == cell.level[v];
        if (agrees)
            return TRUE;
    }
    return FALSE;
}

static char *format_range(double lower, double upper)
{
    g_autofree char *from = jt_number_format(lower, 4);
    g_autofree char *to = jt_number_format(upper, 4);
    return g_strconcat(from, "..", to, NULL);
}

/* A range is shaded by its middle, and an unknown cell not at all. */
static void show_range(JtGridCell *cell, double lower, double upper)
{
    cell->state = JT_GRID_CELL_RANGE;
    cell->shade = upper - lower < 1 ? (lower + upper) / 2 : 0;
    if (strlen(cell->text) > LONGEST_RANGE) {
        g_free(cell->text);
        cell->text = format_range(lower, upper);
    }
}

static JtGridCell sheet_cell(const JtGridModel *model, gsize row, gsize column)
{
    const SheetModel *self = (const SheetModel *)model;
    const JtCell value = sheet_value(model, row, column);
    JtGridCell cell = {.text = jt_cell_to_local_text(value),
                       .is_marked =
                           is_marked(self, jt_pivot_table_index(self->pivoted, row, column))};
    double lower = 0;
    double upper = 0;
    if (jt_cell_is_impossible(value))
        cell.state = JT_GRID_CELL_IMPOSSIBLE;
    else if (self->sheet->kind == JT_SHEET_PROBABILITIES && jt_cell_range(value, &lower, &upper))
        show_range(&cell, lower, upper);
    else if (!jt_cell_is_good(value))
        cell.state = JT_GRID_CELL_BAD;
    else
        cell.shade = MIN(value.value / self->largest, 1);
    /* The whole text shows on hover, and when the cell is edited. */
    if (!isnan(value.value) &&
        strlen(cell.text) > (strchr(cell.text, '/') != NULL ? LONGEST_FRACTION : LONGEST_DECIMAL)) {
        g_free(cell.text);
        cell.text = jt_number_format(value.value, value.value < 1 && value.value > 0.9999 ? 12
                                                  : value.value < 1                       ? 4
                                                                                          : 7);
    }
    return cell;
}

static gboolean has_row_sums(const SheetModel *self)
{
    return self->sheet->kind == JT_SHEET_PROBABILITIES &&
           self->base.rows.depth == self->sheet->given.n;
}

/* The sum of the good cells alone could be taken for the whole. */
static JtGridCell show_total(JtTotal total)
{
    return total.is_partial ? (JtGridCell){.text = g_strdup("?"), .state = JT_GRID_CELL_BAD}
                            : (JtGridCell){.text = jt_grid_format_count(total.sum)};
}

static JtGridCell sheet_column_total(const JtGridModel *model, gsize column)
{
    const JtPivotTable *pivoted = ((const SheetModel *)model)->pivoted;
    return show_total(column < model->columns.count ? pivoted->columns.totals[column]
                                                    : pivoted->total);
}

/* For a row in view that is only part of a distribution. NULL if it has a bad cell. */
static char *sum_ranges(const SheetModel *self, gsize row)
{
    double least = 0;
    double most = 0;
    for (gsize column = 0; column < self->base.columns.count; column++) {
        double lower = 0;
        double upper = 0;
        if (!jt_sheet_bound_cell(self->sheet, jt_pivot_table_index(self->pivoted, row, column),
                                 &lower, &upper))
            return NULL;
        least += lower;
        most += upper;
    }
    return format_range(least, fmax(least, fmin(most, 1)));
}

static char *format_row_sum(const JtRowCheck *check)
{
    if (check->state == JT_ROW_OPEN)
        return g_strdup("1");
    if (!check->has_range || check->state == JT_ROW_BAD_CELL)
        return jt_number_format(check->sum, 4);
    g_autofree char *end = jt_number_format(check->sum > 1 ? check->sum : check->most, 4);
    return g_strconcat(check->sum > 1 ? "≥" : "≤", end, NULL);
}

static JtGridCell sheet_total(const JtGridModel *model, gsize row)
{
    static const JtGridCellState states[] = {[JT_ROW_EXACT] = JT_GRID_CELL_GOOD,
                                             [JT_ROW_ROUNDED] = JT_GRID_CELL_NEARLY,
                                             [JT_ROW_IMPOSSIBLE] = JT_GRID_CELL_IMPOSSIBLE,
                                             [JT_ROW_OPEN] = JT_GRID_CELL_GOOD,
                                             [JT_ROW_WRONG_SUM] = JT_GRID_CELL_BAD,
                                             [JT_ROW_BAD_CELL] = JT_GRID_CELL_BAD};
    const SheetModel *self = (const SheetModel *)model;
    if (!has_row_sums(self)) {
        const JtTotal total = self->pivoted->rows.totals[row];
        char *range = total.is_partial && !model->is_counts ? sum_ranges(self, row) : NULL;
        return range != NULL ? (JtGridCell){.text = range} : show_total(total);
    }
    const JtRowCheck check = jt_sheet_check_row(self->sheet, row, model->columns.count);
    return (JtGridCell){.text = format_row_sum(&check), .state = states[check.state]};
}

static char *explain_good_cell(JtCell cell)
{
    double lower = 0;
    double upper = 0;
    if (jt_cell_is_impossible(cell))
        return g_strdup(_("This cell cannot occur."));
    if (!jt_cell_range(cell, &lower, &upper))
        return jt_cell_to_local_text(cell);
    if (upper - lower == 1)
        return g_strdup(_("Unknown: it may be whatever the rest of the model allows."));
    g_autofree char *from = jt_number_format(lower, 15);
    g_autofree char *to = jt_number_format(upper, 15);
    return g_strdup_printf(_("At least %s and at most %s."), from, to);
}

static char *sheet_remark(const JtGridModel *model, gsize row, gsize column)
{
    const SheetModel *self = (const SheetModel *)model;
    if (column < model->columns.count) {
        g_autoptr(GError) error = NULL;
        if (!jt_sheet_check_cell(self->document, self->sheet,
                                 jt_pivot_table_index(self->pivoted, row, column), &error))
            return g_strdup(error->message);
        return explain_good_cell(sheet_value(model, row, column));
    }
    if (!has_row_sums(self)) {
        const JtGridCell total = sheet_total(model, row);
        g_free(total.text);
        return total.state == JT_GRID_CELL_BAD
                   ? g_strdup(_("A cell of this row is empty, negative or no number."))
                   : NULL;
    }
    const JtRowCheck check = jt_sheet_check_row(self->sheet, row, model->columns.count);
    if (check.state == JT_ROW_IMPOSSIBLE)
        return g_strdup(_("A row of zeros says that this combination cannot occur."));
    if (check.state == JT_ROW_OPEN)
        return g_strdup(_("The cells can sum to 1, and only values that do are used."));
    if (check.state == JT_ROW_ROUNDED)
        return g_strdup(_("Close enough to 1. The row is rescaled when it is used."));
    return jt_sheet_explain_row(self->document, self->sheet, row, &check);
}

static void free_sheet_model(JtGridModel *model)
{
    SheetModel *self = (SheetModel *)model;
    jt_document_unref(self->document);
    jt_pivot_table_unref(self->pivoted);
    g_clear_pointer(&self->marks, g_array_unref);
    g_free(self);
}

/* A sample is enough to set the scale of the shading, and keeps an edit from reading every cell. */
static double sample_largest(const JtCells *cells)
{
    double largest = G_MINDOUBLE;
    for (gsize i = 0; i < jt_cells_count(cells);
         i += jt_cells_count(cells) / MOST_SHADING_SAMPLES | 1)
        largest = fmax(largest, jt_cells_get(cells, i).value);
    return largest;
}

static void add_totals_of_counts(JtGridModel *model, const JtLines *columns)
{
    model->is_counts = TRUE;
    if (model->rows.count > 1)
        model->column_total = sheet_column_total;
    if (model->columns.count == 1)
        model->total = NULL;
    for (gsize column = 1; column < columns->count; column++) {
        if (columns->totals[column].sum > columns->totals[model->widest_column].sum)
            model->widest_column = column;
    }
}

JtGridModel *jt_grid_model_for_pivoted(const JtDocument *document, guint sheet,
                                       JtPivotTable *pivoted, GArray *marks)
{
    SheetModel *self = g_new0(SheetModel, 1);
    self->base = (JtGridModel){.is_editable = TRUE,
                               .cell = sheet_cell,
                               .total = sheet_total,
                               .value = sheet_value,
                               .remark = sheet_remark,
                               .free = free_sheet_model};
    self->document = jt_document_ref(document);
    self->sheet = jt_document_sheet(document, sheet);
    self->pivoted = jt_pivot_table_ref(pivoted);
    self->marks = marks != NULL ? g_array_ref(marks) : NULL;
    jt_grid_header_init(&self->base.rows, document, &pivoted->pivot.rows);
    jt_grid_header_init(&self->base.columns, document, &pivoted->pivot.columns);
    self->largest = has_row_sums(self) ? 1 : sample_largest(self->sheet->cells);
    if (self->sheet->kind == JT_SHEET_COUNTS)
        add_totals_of_counts(&self->base, &pivoted->columns);
    return &self->base;
}

JtGridModel *jt_grid_model_for_sheet(const JtDocument *document, guint sheet, GArray *marks)
{
    const JtSpace space = jt_document_space(document);
    const JtPivot pivot = jt_pivot_for_sheet(jt_document_sheet(document, sheet), &space);
    g_autoptr(JtPivotTable) pivoted =
        jt_pivot_table_new(jt_document_sheet(document, sheet), &space, &pivot);
    return jt_grid_model_for_pivoted(document, sheet, pivoted, marks);
}
