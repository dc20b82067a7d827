#include "document/pivot.h"

#include <string.h>

enum {
    FEW_COLUMNS = 4,
    MOST_ROW_VARIABLES = 4, /* the labels of more would leave no room for cells */
    MOST_COLUMN_VARIABLES = 6,
    MOST_FOLLOWED_CELLS = 4096,
};

JtPivot jt_pivot_for_axes(const JtAxes *axes, const JtSpace *space)
{
    JtPivot pivot = {.rows = *axes};
    for (gsize columns = 1; pivot.rows.n > 0; pivot.rows.n--) {
        const guint across = axes->n - pivot.rows.n;
        columns *= space->levels[axes->variables[pivot.rows.n - 1]];
        if (across > 0 && (across == MIN(axes->n / 2, MOST_COLUMN_VARIABLES) ||
                           (columns > FEW_COLUMNS && pivot.rows.n <= MOST_ROW_VARIABLES)))
            break;
    }
    for (guint i = pivot.rows.n; i < axes->n; i++)
        pivot.columns.variables[pivot.columns.n++] = axes->variables[i];
    return pivot;
}

JtPivot jt_pivot_for_sheet(const JtSheet *sheet, const JtSpace *space)
{
    return sheet->given.n > 0 ? (JtPivot){sheet->given, sheet->of}
                              : jt_pivot_for_axes(&sheet->of, space);
}

void jt_pivot_place(JtPivot *pivot, guint variable, gboolean is_across)
{
    JtAxes *side = is_across ? &pivot->columns : &pivot->rows;
    if (jt_axes_find(side, variable) >= 0)
        return;
    jt_axes_remove(is_across ? &pivot->rows : &pivot->columns, variable);
    side->variables[side->n++] = (guint8)variable;
}

void jt_pivot_shift(JtPivot *pivot, guint variable, gboolean is_earlier)
{
    JtAxes *side = jt_axes_find(&pivot->rows, variable) >= 0 ? &pivot->rows : &pivot->columns;
    const int from = jt_axes_find(side, variable);
    const int to = is_earlier ? from - 1 : from + 1;
    if (from < 0 || to < 0 || to >= (int)side->n)
        return;
    side->variables[from] = side->variables[to];
    side->variables[to] = (guint8)variable;
}

static JtLines new_lines(const JtAxes *side, const JtAxes *stored, const JtSpace *space)
{
    JtLines lines = {.count = jt_space_size(space, jt_axes_set(side))};
    lines.offsets = g_new0(guint32, lines.count);
    lines.totals = g_new0(JtTotal, lines.count);
    gsize filled = 1;
    for (guint i = side->n; i-- > 0;) {
        const guint v = side->variables[i];
        const guint32 stride = (guint32)jt_axes_stride(stored, space, v);
        for (gsize k = filled; k < filled * space->levels[v]; k++)
            lines.offsets[k] = lines.offsets[k - filled] + stride;
        filled *= space->levels[v];
    }
    return lines;
}

static void add_cell(JtTotal *total, JtCell cell)
{
    if (jt_cell_is_good(cell))
        total->sum += jt_cell_weight(cell);
    else
        total->is_partial = TRUE;
}

static void sum_totals(JtPivotTable *self)
{
    const JtLines *fewer = self->rows.count < self->columns.count ? &self->rows : &self->columns;
    self->total = (JtTotal){0};
    for (gsize i = 0; i < fewer->count; i++) {
        self->total.sum += fewer->totals[i].sum;
        self->total.is_partial |= fewer->totals[i].is_partial;
    }
}

static void sum_everything(JtPivotTable *self)
{
    self->n_impossible = self->n_empty = 0;
    memset(self->columns.totals, 0, self->columns.count * sizeof(JtTotal));
    for (gsize row = 0; row < self->rows.count; row++) {
        self->rows.totals[row] = (JtTotal){0};
        for (gsize column = 0; column < self->columns.count; column++) {
            const JtCell cell = jt_cells_get(self->cells, jt_pivot_table_index(self, row, column));
            add_cell(&self->rows.totals[row], cell);
            add_cell(&self->columns.totals[column], cell);
            self->n_impossible += jt_cell_is_impossible(cell) ? 1 : 0;
            self->n_empty += jt_cell_is_empty(cell) ? 1 : 0;
        }
    }
    sum_totals(self);
}

JtPivotTable *jt_pivot_table_new(const JtSheet *sheet, const JtSpace *space, const JtPivot *pivot)
{
    JtPivotTable *self = g_rc_box_new0(JtPivotTable);
    self->pivot = *pivot;
    self->axes = jt_sheet_axes(sheet);
    self->space = *space;
    self->cells = jt_cells_copy(sheet->cells);
    self->rows = new_lines(&pivot->rows, &self->axes, space);
    self->columns = new_lines(&pivot->columns, &self->axes, space);
    sum_everything(self);
    return self;
}

JtPivotTable *jt_pivot_table_ref(JtPivotTable *pivoted)
{
    return g_rc_box_acquire(pivoted);
}

static void clear_pivoted(JtPivotTable *self)
{
    jt_cells_free(self->cells);
    g_free(self->rows.offsets);
    g_free(self->rows.totals);
    g_free(self->columns.offsets);
    g_free(self->columns.totals);
}

void jt_pivot_table_unref(JtPivotTable *pivoted)
{
    g_rc_box_release_full(pivoted, (GDestroyNotify)clear_pivoted);
}

/* A line is summed afresh, because adding the difference would keep the rounding of old values:
 * after 1e20 was typed and taken back, nothing would be left of the true total. */
static void sum_changed_lines(const JtPivotTable *self, const GArray *changed, gboolean are_rows)
{
    const JtLines *lines = are_rows ? &self->rows : &self->columns;
    const JtLines *crossing = are_rows ? &self->columns : &self->rows;
    const JtAxes *side = are_rows ? &self->pivot.rows : &self->pivot.columns;
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < changed->len; i++) {
        const JtPoint point =
            jt_axes_point(&self->axes, &self->space, g_array_index(changed, gsize, i));
        const gsize line = jt_axes_index(side, &self->space, &point);
        if (!g_hash_table_add(done, &lines->totals[line]))
            continue;
        JtTotal total = {0};
        for (gsize k = 0; k < crossing->count; k++)
            add_cell(&total,
                     jt_cells_get(self->cells, (gsize)lines->offsets[line] + crossing->offsets[k]));
        lines->totals[line] = total;
    }
}

static gboolean are_same_axes(const JtAxes *first, const JtAxes *second)
{
    return first->n == second->n && memcmp(first->variables, second->variables, first->n) == 0;
}

gboolean jt_pivot_table_follow(JtPivotTable *pivoted, const JtSheet *sheet, const JtSpace *space,
                               const JtPivot *pivot)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    if (!are_same_axes(&axes, &pivoted->axes) ||
        !are_same_axes(&pivot->rows, &pivoted->pivot.rows) ||
        !are_same_axes(&pivot->columns, &pivoted->pivot.columns) ||
        memcmp(space, &pivoted->space, sizeof *space) != 0)
        return FALSE;
    g_autoptr(JtCells) old = pivoted->cells;
    pivoted->cells = jt_cells_copy(sheet->cells);
    g_autoptr(GArray) changed = g_array_new(FALSE, FALSE, sizeof(gsize));
    for (gsize i = 0; (i = jt_cells_find_change(old, sheet->cells, i)) < jt_cells_count(old); i++) {
        if (changed->len == MOST_FOLLOWED_CELLS) {
            sum_everything(pivoted);
            return TRUE;
        }
        g_array_append_val(changed, i);
        pivoted->n_impossible += jt_cell_is_impossible(jt_cells_get(sheet->cells, i)) ? 1 : 0;
        pivoted->n_impossible -= jt_cell_is_impossible(jt_cells_get(old, i)) ? 1 : 0;
        pivoted->n_empty += jt_cell_is_empty(jt_cells_get(sheet->cells, i)) ? 1 : 0;
        pivoted->n_empty -= jt_cell_is_empty(jt_cells_get(old, i)) ? 1 : 0;
    }
    sum_changed_lines(pivoted, changed, TRUE);
    sum_changed_lines(pivoted, changed, FALSE);
    sum_totals(pivoted);
    return TRUE;
}

gsize jt_pivot_table_find_bad_cell(const JtPivotTable *pivoted)
{
    gsize row = 0;
    gsize column = 0;
    while (!pivoted->rows.totals[row].is_partial)
        row++;
    while (
        jt_cell_is_good(jt_cells_get(pivoted->cells, jt_pivot_table_index(pivoted, row, column))))
        column++;
    return jt_pivot_table_index(pivoted, row, column);
}
