/* A grid in a form, for a setting that has a number for each cell of the counts. */
#pragma once

#include "gui/form/form.h"
#include "gui/grid/grid.h"

#define JT_MOST_FORM_CELLS 65536

typedef struct {
    const char *name;  /* for the focus */
    const char *label; /* for screen readers */
    /* In the order of the counts' `values`. Any that is missing, or no number, is `blank`. */
    const json_t *values;
    /* If not NULL, these name several such lists, which `values` then holds. They stand side by
     * side, with a row for each cell. */
    GPtrArray *columns;
    double blank; /* also what an emptied cell gets; NaN is stored as null */
    double least;
    double most;
    /* The changes to the settings that store the whole list, which it takes ownership of. */
    json_t *(*store)(JtForm *form, const JtSetting *setting, json_t *values, guint tag);
    const JtSetting *setting;
    guint tag;
} JtCellGrid;

/* The analysis must have valid counts. Their structural zeros show as such, and stay blank. An edit
 * does not rebuild the form. Past JT_MOST_FORM_CELLS it adds a remark instead, and returns NULL. */
JtGrid *jt_form_add_cell_grid(JtForm *form, const JtCellGrid *spec);

/* Gives the selected cells of such a grid a number, as typing it would. */
void jt_cell_grid_fill(JtGrid *grid, double value);
