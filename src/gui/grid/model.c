#include "gui/grid/model.h"

#include "base/number.h"
#include "document/sheet.h"

enum {
    LONGEST_FRACTION = 15,
    LONGEST_DECIMAL = 9,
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

typedef struct {
    JtGridModel base;
    JtDocument *document;
    const JtSheet *sheet;
    JtSpace space;
    JtAxes axes;
    double largest;
    GArray *marks;
} SheetModel;

static JtCell sheet_value(const JtGridModel *model, gsize row, gsize column)
{
    return jt_cells_get(((const SheetModel *)model)->sheet->cells,
                        row * model->columns.count + column);
}

static gboolean is_marked(const SheetModel *self, gsize index)
{
    const JtPoint cell = jt_axes_point(&self->axes, &self->space, index);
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

static JtGridCell sheet_cell(const JtGridModel *model, gsize row, gsize column)
{
    const SheetModel *self = (const SheetModel *)model;
    const JtCell value = sheet_value(model, row, column);
    JtGridCell cell = {.text = jt_cell_to_text(value),
                       .is_marked = is_marked(self, row * model->columns.count + column)};
    if (jt_cell_is_impossible(value))
        cell.state = JT_GRID_CELL_IMPOSSIBLE;
    else if (!(value.value >= 0))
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

static JtGridCell sheet_total(const JtGridModel *model, gsize row)
{
    static const JtGridCellState states[] = {[JT_ROW_EXACT] = JT_GRID_CELL_GOOD,
                                             [JT_ROW_ROUNDED] = JT_GRID_CELL_NEARLY,
                                             [JT_ROW_IMPOSSIBLE] = JT_GRID_CELL_IMPOSSIBLE,
                                             [JT_ROW_WRONG_SUM] = JT_GRID_CELL_BAD,
                                             [JT_ROW_BAD_CELL] = JT_GRID_CELL_BAD};
    const SheetModel *self = (const SheetModel *)model;
    const JtRowCheck check = jt_sheet_check_row(self->sheet, row, model->columns.count);
    return (JtGridCell){.text = jt_number_format(check.sum, has_row_sums(self) ? 4 : 7),
                        .state = has_row_sums(self) ? states[check.state] : JT_GRID_CELL_NUMBER};
}

static char *sheet_remark(const JtGridModel *model, gsize row, gsize column)
{
    const SheetModel *self = (const SheetModel *)model;
    if (column < model->columns.count) {
        const JtRowCheck check =
            jt_sheet_check_row(self->sheet, row * model->columns.count + column, 1);
        if (check.state == JT_ROW_BAD_CELL)
            return jt_sheet_explain_row(self->document, self->sheet, row, &check);
        return jt_cell_is_impossible(sheet_value(model, row, column))
                   ? g_strdup(_("This cell cannot occur."))
                   : jt_cell_to_text(sheet_value(model, row, column));
    }
    if (!has_row_sums(self))
        return NULL;
    const JtRowCheck check = jt_sheet_check_row(self->sheet, row, model->columns.count);
    if (check.state == JT_ROW_IMPOSSIBLE)
        return g_strdup(_("A row of zeros says that this combination cannot occur."));
    if (check.state == JT_ROW_ROUNDED)
        return g_strdup(_("Close enough to 1. The row is rescaled when it is used."));
    return jt_sheet_explain_row(self->document, self->sheet, row, &check);
}

static void free_sheet_model(JtGridModel *model)
{
    SheetModel *self = (SheetModel *)model;
    jt_document_unref(self->document);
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

JtGridModel *jt_grid_model_for_sheet(const JtDocument *document, guint sheet, GArray *marks)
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
    self->space = jt_document_space(document);
    self->axes = jt_sheet_axes(self->sheet);
    self->marks = marks != NULL ? g_array_ref(marks) : NULL;

    /* A table that is given nothing is one long row, and reads better as a crosstab. */
    JtPivot pivot = {.rows = self->sheet->given, .columns = self->sheet->of};
    if (pivot.rows.n == 0) {
        pivot.rows = pivot.columns;
        pivot.columns = (JtAxes){.n = 1, .variables = {pivot.rows.variables[--pivot.rows.n]}};
    }
    jt_grid_header_init(&self->base.rows, document, &pivot.rows);
    jt_grid_header_init(&self->base.columns, document, &pivot.columns);
    self->largest = has_row_sums(self) ? 1 : sample_largest(self->sheet->cells);
    return &self->base;
}

typedef struct {
    JtGridModel base;
    JtDocument *document;
    JtTable *table;
    JtAxes axes;
    JtColumnType type;
    double largest;
} TableModel;

static JtCell table_value(const JtGridModel *model, gsize row, gsize column)
{
    const TableModel *self = (const TableModel *)model;
    const JtPoint point =
        jt_axes_point(&self->axes, &self->table->space, row * model->columns.count + column);
    return (JtCell){.value = jt_table_at(self->table, &point)};
}

static JtGridCell table_cell(const JtGridModel *model, gsize row, gsize column)
{
    const TableModel *self = (const TableModel *)model;
    const double value = table_value(model, row, column).value;
    return (JtGridCell){.text = jt_column_format(self->type, value),
                        .shade = isfinite(value) ? fabs(value) / self->largest : 0};
}

static JtGridCell table_total(const JtGridModel *model, gsize row)
{
    double sum = 0;
    for (gsize column = 0; column < model->columns.count; column++)
        sum += table_value(model, row, column).value;
    return (JtGridCell){.text = jt_column_format(((const TableModel *)model)->type, sum)};
}

static void free_table_model(JtGridModel *model)
{
    TableModel *self = (TableModel *)model;
    jt_document_unref(self->document);
    jt_table_unref(self->table);
    g_free(self);
}

JtGridModel *jt_grid_model_for_table(const JtDocument *document, const JtTable *table,
                                     const JtPivot *pivot, JtColumnType type)
{
    TableModel *self = g_new0(TableModel, 1);
    self->base = (JtGridModel){.cell = table_cell, .value = table_value, .free = free_table_model};
    self->document = jt_document_ref(document);
    self->table = jt_table_ref(table);
    self->axes = jt_axes_join(&pivot->rows, &pivot->columns);
    self->type = type;
    self->largest = G_MINDOUBLE;
    for (gsize i = 0; i < table->n_cells; i++) {
        if (fabs(table->cells[i]) > self->largest && isfinite(table->cells[i]))
            self->largest = fabs(table->cells[i]);
    }
    jt_grid_header_init(&self->base.rows, document, &pivot->rows);
    jt_grid_header_init(&self->base.columns, document, &pivot->columns);
    if (self->base.columns.count > 1 && self->base.columns.count <= MOST_SHADING_SAMPLES)
        self->base.total = table_total;
    return &self->base;
}
