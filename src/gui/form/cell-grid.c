#include "gui/form/cell-grid.h"

#include "analysis/shared/named-counts.h"
#include "base/decimal-mark.h"
#include "base/number.h"
#include "gui/widgets.h"

enum {
    MOST_HEIGHT = 300
};

/* It outlives each model of its grid. */
typedef struct {
    JtForm *form;
    JtCellGrid spec; /* without its texts and values */
    JtDocument *document;
    const JtSheet *counts; /* NULL if they come from an analysis */
    JtAxes axes;
    gsize n_lists;
    gsize n;
    double *numbers; /* cell by cell, and within that list by list */
} Cells;

typedef struct {
    JtGridModel base;
    const Cells *cells;
    double largest;
} Model;

static gboolean is_impossible(const Cells *cells, gsize index)
{
    return cells->counts != NULL &&
           jt_cell_is_impossible(jt_cells_get(cells->counts->cells, index / cells->n_lists));
}

static JtCell value_at(const JtGridModel *model, gsize row, gsize column)
{
    const Cells *cells = ((const Model *)model)->cells;
    const gsize index = row * model->columns.count + column;
    if (is_impossible(cells, index))
        return JT_CELL_IMPOSSIBLE;
    return isnan(cells->numbers[index]) ? JT_CELL_EMPTY : (JtCell){.value = cells->numbers[index]};
}

static JtGridCell cell_at(const JtGridModel *model, gsize row, gsize column)
{
    const JtCell value = value_at(model, row, column);
    return (JtGridCell){
        .text = jt_cell_to_local_text(value),
        .state = jt_cell_is_impossible(value) ? JT_GRID_CELL_IMPOSSIBLE : JT_GRID_CELL_NUMBER,
        .shade = value.value > 0 ? value.value / ((const Model *)model)->largest : 0};
}

static void free_model(JtGridModel *model)
{
    g_free(model);
}

static void show(JtGrid *grid, const Cells *cells)
{
    Model *model = g_new0(Model, 1);
    model->base =
        (JtGridModel){.is_editable = TRUE, .cell = cell_at, .value = value_at, .free = free_model};
    model->cells = cells;
    for (gsize i = 0; i < cells->n; i++)
        model->largest = fmax(model->largest, cells->numbers[i]);
    const JtSpace space = jt_document_space(cells->document);
    const JtPivot pivot = jt_pivot_for_axes(&cells->axes, &space);
    jt_grid_header_init(&model->base.rows, cells->document,
                        cells->spec.columns != NULL ? &cells->axes : &pivot.rows);
    jt_grid_header_init(&model->base.columns, cells->document, &pivot.columns);
    if (cells->spec.columns != NULL)
        model->base.columns = (JtGridHeader){cells->n_lists, 1, {{NULL, cells->spec.columns, 1}}};
    jt_grid_set_model(grid, &model->base);
}

static gboolean read_number(const JtCellGrid *spec, const char *text, double *value)
{
    *value = spec->blank;
    return *text == '\0' || g_str_equal(text, JT_IMPOSSIBLE_TEXT) ||
           (jt_number_parse(text, value) && *value >= spec->least && *value <= spec->most);
}

static void on_edited(JtGrid *grid, const JtGridEdit *edit, Cells *cells)
{
    const gsize width = jt_grid_get_model(grid)->columns.count;
    g_autofree double *numbers = g_memdup2(cells->numbers, cells->n * sizeof(double));
    for (gsize row = 0; row < edit->range.n_rows; row++) {
        for (gsize column = 0; column < edit->range.n_columns; column++) {
            const char *text = jt_grid_edit_text(edit, row, column);
            const gsize index = (edit->range.row + row) * width + edit->range.column + column;
            if (text == NULL || is_impossible(cells, index) ||
                read_number(&cells->spec, text, &numbers[index]))
                continue;
            g_autofree char *typed = jt_swap_decimal_marks(text);
            g_autofree char *message =
                g_strdup_printf(_("“%s” is not a number from %.10g to %.10g"), typed,
                                cells->spec.least, cells->spec.most);
            jt_toast(GTK_WIDGET(grid), message, FALSE);
            return;
        }
    }
    memcpy(cells->numbers, numbers, cells->n * sizeof(double));
    g_autoptr(json_t) lists = json_array();
    for (gsize k = 0; k < cells->n_lists; k++) {
        json_t *list = json_array();
        for (gsize i = k; i < cells->n; i += cells->n_lists)
            json_array_append_new(list, jt_json_number(numbers[i]));
        json_array_append_new(lists, list);
    }
    json_t *values = json_incref(cells->spec.columns != NULL ? lists : json_array_get(lists, 0));
    show(grid, cells);
    jt_form_change_quietly(
        cells->form, cells->spec.store(cells->form, cells->spec.setting, values, cells->spec.tag));
}

static void free_cells(Cells *cells)
{
    jt_document_unref(cells->document);
    g_clear_pointer(&cells->spec.columns, g_ptr_array_unref);
    g_free(cells->numbers);
    g_free(cells);
}

JtGrid *jt_form_add_cell_grid(JtForm *form, const JtCellGrid *spec)
{
    JtRun *run = jt_form_get_run(form);
    const JtSpace space = jt_document_space(jt_run_document(run));
    const JtAxes axes = jt_counts_axes(run, jt_form_get_analysis(form));
    const gsize n_lists = spec->columns != NULL ? spec->columns->len : 1;
    const gsize n = n_lists * jt_space_size(&space, jt_axes_set(&axes));
    if (n > JT_MOST_FORM_CELLS) {
        jt_form_add_widget(
            form,
            jt_paragraph_new(_("The table has too many cells to edit them here."), "dim-label"));
        return NULL;
    }
    Cells *cells = g_new(Cells, 1);
    *cells = (Cells){form,
                     *spec,
                     jt_document_ref(jt_run_document(run)),
                     jt_counts_sheet(jt_run_document(run), jt_form_get_analysis(form)),
                     axes,
                     n_lists,
                     n,
                     g_new(double, n)};
    if (spec->columns != NULL)
        g_ptr_array_ref(spec->columns);
    for (gsize i = 0; i < n; i++) {
        const json_t *value = json_array_get(
            spec->columns != NULL ? json_array_get(spec->values, i % n_lists) : spec->values,
            i / n_lists);
        cells->numbers[i] = json_is_number(value) ? json_number_value(value) : spec->blank;
    }
    JtGrid *grid = NULL;
    jt_form_add_widget(form, jt_grid_new_framed(&grid, spec->label, MOST_HEIGHT));
    jt_set_focus_name(GTK_WIDGET(grid), "%s", spec->name);
    g_object_set_data_full(G_OBJECT(grid), "cells", cells, (GDestroyNotify)free_cells);
    show(grid, cells);
    g_signal_connect(grid, "edited", G_CALLBACK(on_edited), cells);
    g_signal_connect_object(jt_form_get_session(form), "flush", G_CALLBACK(jt_grid_flush), grid,
                            G_CONNECT_SWAPPED);
    return grid;
}

void jt_cell_grid_fill(JtGrid *grid, double value)
{
    char text[JT_NUMBER_SIZE];
    jt_grid_flush(grid);
    jt_grid_fill_selection(grid, isnan(value) ? "" : jt_number_exact(value, text));
}
