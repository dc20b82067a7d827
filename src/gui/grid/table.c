/* The grid model of a table of a result. */
#include "gui/grid/model.h"

#include "base/number.h"

static const double FULL_RESIDUAL = 4;

/* Fitting stops short of the exact counts by less than this. */
static const double FITTING_ERROR = 1e-6;

enum {
    OWN_FORMAT = -1,
    /* The totals of more rows could take half the memory of the table itself. So many rows are
     * short, and each is added up when it is shown. */
    MOST_STORED_TOTALS = 1 << 20,
};

typedef struct {
    JtGridModel base;
    JtDocument *document;
    JtTable *table;
    JtPivot pivot;
    JtTable *row_totals;
    JtTable *column_totals;
    double total;
    JtColumnType type;
    int decimals; /* or OWN_FORMAT for that of the type */
    double largest;
} TableModel;

static double number_at(const TableModel *self, gsize row, gsize column)
{
    const JtAxes axes = jt_axes_join(&self->pivot.rows, &self->pivot.columns);
    const JtPoint point =
        jt_axes_point(&axes, &self->table->space, row * self->base.columns.count + column);
    return jt_table_at(self->table, &point);
}

static double margin_at(const JtTable *margin, const JtAxes *side, gsize position)
{
    const JtPoint point = jt_axes_point(side, &margin->space, position);
    return jt_table_at(margin, &point);
}

static char *format(const TableModel *self, double value)
{
    if (self->type == JT_COLUMN_RESIDUAL && isnan(value))
        return g_strdup("");
    if (self->decimals == OWN_FORMAT)
        return jt_column_format(self->type, value);
    const double unit = pow(10, -self->decimals);
    if (self->decimals == 0 && fabs(value) <= FITTING_ERROR)
        return g_strdup("0");
    /* A small count must not pass for a zero, nor widen every column with a power of ten. */
    if (value > 0 && value < unit)
        return g_strdup_printf("%s%.*f", value < unit / 2 ? "<" : "", self->decimals, unit);
    return jt_number_format_fixed(value, self->decimals);
}

static JtCell table_value(const JtGridModel *model, gsize row, gsize column)
{
    const double value = number_at((const TableModel *)model, row, column);
    return isnan(value) ? JT_CELL_EMPTY : (JtCell){.value = value};
}

static JtGridCell table_cell(const JtGridModel *model, gsize row, gsize column)
{
    const TableModel *self = (const TableModel *)model;
    const double value = number_at(self, row, column);
    JtGridCell cell = {.text = format(self, value)};
    if (self->type == JT_COLUMN_RESIDUAL && !isnan(value))
        cell.shade = CLAMP(value / FULL_RESIDUAL, -1, 1);
    else if (isfinite(value))
        cell.shade = value / self->largest;
    return cell;
}

static JtGridCell table_total(const JtGridModel *model, gsize row)
{
    const TableModel *self = (const TableModel *)model;
    double total =
        self->row_totals != NULL ? margin_at(self->row_totals, &self->pivot.rows, row) : 0;
    for (gsize column = 0; self->row_totals == NULL && column < model->columns.count; column++)
        total += number_at(self, row, column);
    return (JtGridCell){.text = format(self, total)};
}

static JtGridCell table_column_total(const JtGridModel *model, gsize column)
{
    const TableModel *self = (const TableModel *)model;
    const double total = column < model->columns.count
                             ? margin_at(self->column_totals, &self->pivot.columns, column)
                             : self->total;
    return (JtGridCell){.text = format(self, total)};
}

static void free_table_model(JtGridModel *model)
{
    TableModel *self = (TableModel *)model;
    jt_document_unref(self->document);
    jt_table_unref(self->table);
    jt_table_unref(self->row_totals);
    jt_table_unref(self->column_totals);
    g_free(self);
}

/* The largest count gets about five digits, and whole counts get no decimals. */
static int choose_decimals(const JtTable *counts, double largest)
{
    if (largest < 1 - FITTING_ERROR)
        return OWN_FORMAT;
    for (gsize i = 0; i < counts->n_cells && largest < 1e6; i++) {
        if (fabs(counts->cells[i] - round(counts->cells[i])) > FITTING_ERROR)
            return largest >= 1000 ? 1 : largest >= 10 ? 2 : 3;
    }
    return 0;
}

static void add_totals_of_counts(TableModel *self)
{
    self->column_totals = jt_table_margin(self->table, jt_axes_set(&self->pivot.columns));
    self->total = jt_table_total(self->column_totals);
    self->base.is_counts = TRUE;
    if (self->base.rows.count > 1)
        self->base.column_total = table_column_total;
    double most = 0;
    for (gsize column = 0; column < self->base.columns.count; column++) {
        const double total = margin_at(self->column_totals, &self->pivot.columns, column);
        if (total > most) {
            most = total;
            self->base.widest_column = column;
        }
    }
}

JtGridModel *jt_grid_model_for_table(const JtDocument *document, const JtTable *table,
                                     const JtPivot *pivot, JtColumnType type)
{
    TableModel *self = g_new0(TableModel, 1);
    self->base = (JtGridModel){.cell = table_cell, .value = table_value, .free = free_table_model};
    self->document = jt_document_ref(document);
    self->table = jt_table_ref(table);
    self->pivot = *pivot;
    self->type = type;
    self->largest = G_MINDOUBLE;
    for (gsize i = 0; i < table->n_cells; i++) {
        if (fabs(table->cells[i]) > self->largest && isfinite(table->cells[i]))
            self->largest = fabs(table->cells[i]);
    }
    self->decimals = type == JT_COLUMN_NUMBER ? choose_decimals(table, self->largest) : OWN_FORMAT;
    jt_grid_header_init(&self->base.rows, document, &pivot->rows);
    jt_grid_header_init(&self->base.columns, document, &pivot->columns);
    if (self->base.columns.count > 1 && type != JT_COLUMN_RESIDUAL) {
        if (self->base.rows.count <= MOST_STORED_TOTALS)
            self->row_totals = jt_table_margin(table, jt_axes_set(&pivot->rows));
        self->base.total = table_total;
    }
    if (type == JT_COLUMN_NUMBER || type == JT_COLUMN_WHOLE)
        add_totals_of_counts(self);
    return &self->base;
}
