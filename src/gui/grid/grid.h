/* A spreadsheet-like grid: one scrollable widget that draws only the cells in view, with one
 * floating entry. A widget for each cell would be thirty times slower.
 *
 * Signals:
 *   edited (const JtGridEdit *)     the handler changes the document, and sets a new model
 *   allowed (const JtGridRange *)   likewise, to make the structural zeros there possible again
 *   moved                           the cursor or the selection did
 *   ran-out                         Enter was pressed in the last row
 *
 * The property `impossible` says whether all selected cells are structural zeros. Setting it is an
 * edit. */
#pragma once

#include "gui/grid/model.h"

#include <gtk/gtk.h>

#define JT_TYPE_GRID (jt_grid_get_type())
G_DECLARE_FINAL_TYPE(JtGrid, jt_grid, JT, GRID, GtkWidget)

typedef struct {
    gsize row;
    gsize column;
    gsize n_rows;
    gsize n_columns;
} JtGridRange;

/* Texts for a range of cells. `lines` holds a GStrv for each row, padded with NULL to the width of
 * the range, or one text for all cells. Numbers have the marks of a document, whatever the locale.
 */
typedef struct {
    JtGridRange range;
    const GPtrArray *lines;
} JtGridEdit;

/* The text for a cell of the range, counted from its corner. NULL leaves the cell alone. */
const char *jt_grid_edit_text(const JtGridEdit *edit, gsize row, gsize column);

/* Returns the grid in a frame that scrolls it, and is as high as it up to `most_height`. */
GtkWidget *jt_grid_new_framed(JtGrid **grid, const char *label, int most_height);

/* The same, in a frame that also asks for the width of all its cells and headings. */
GtkWidget *jt_grid_new_whole(JtGrid **grid, const char *label, int most_height);

/* Returns a grid for reading, in a frame that never scrolls: it has all its rows, and columns that
 * do not fit go on beneath them. Of a table that would fill several screens it has the beginning,
 * and then shows the button `more`, which the caller connects. */
GtkWidget *jt_grid_new_folded(JtGrid **grid, const char *label, GtkWidget **more);

/* Takes ownership. The cursor stays where it was, if it can. */
void jt_grid_set_model(JtGrid *self, JtGridModel *model);
const JtGridModel *jt_grid_get_model(JtGrid *self);

/* Moves the cursor, and scrolls to it. */
void jt_grid_move_to(JtGrid *self, gsize row, gsize column);

void jt_grid_get_cursor(JtGrid *self, gsize *row, gsize *column);

/* Edits every selected cell. */
void jt_grid_fill_selection(JtGrid *self, const char *text);

/* Commits what is being typed. */
void jt_grid_flush(JtGrid *self);

/* Copies the whole table with its headers. */
void jt_grid_copy_table(JtGrid *self);

/* Where a cell is, in the widget's coordinates. */
graphene_rect_t jt_grid_get_cell_bounds(JtGrid *self, gsize row, gsize column);
