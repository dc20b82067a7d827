/* A sheet laid out in rows and columns, with its totals. The sheet's own order never changes. */
#pragma once

#include "document/document.h"

/* Which variables run down the side, and which across the top. The first of each is outermost. */
typedef struct {
    JtAxes rows;
    JtAxes columns;
} JtPivot;

/* Keeps the order of the axes, and puts as many of the last across as suit a narrow pane. */
JtPivot jt_pivot_for_axes(const JtAxes *axes, const JtSpace *space);

/* What the sheet is given runs down. One that is given nothing is split like any other axes. */
JtPivot jt_pivot_for_sheet(const JtSheet *sheet, const JtSpace *space);

/* Makes a variable the innermost of the other side, unless it is on the wanted side already. */
void jt_pivot_place(JtPivot *pivot, guint variable, gboolean is_across);

/* Swaps a variable with the one before or after it on its side, if there is one. */
void jt_pivot_shift(JtPivot *pivot, guint variable, gboolean is_earlier);

typedef struct {
    double sum;          /* of the good cells */
    gboolean is_partial; /* a cell is empty, negative, a range or no number, and was left out */
} JtTotal;

/* The rows, or the columns. */
typedef struct {
    gsize count;
    guint32 *offsets; /* those of a row and a column add up to the number of their cell */
    JtTotal *totals;
} JtLines;

/* Reference-counted. */
typedef struct {
    JtPivot pivot;
    JtAxes axes;
    JtSpace space;
    JtCells *cells;
    JtLines rows;
    JtLines columns;
    JtTotal total;
    gsize n_impossible;
    gsize n_empty;
} JtPivotTable;

/* The pivot holds each variable of the sheet once. Linear in the number of cells. */
JtPivotTable *jt_pivot_table_new(const JtSheet *sheet, const JtSpace *space, const JtPivot *pivot);
JtPivotTable *jt_pivot_table_ref(JtPivotTable *pivoted);
void jt_pivot_table_unref(JtPivotTable *pivoted);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtPivotTable, jt_pivot_table_unref)

/* Takes on the cells of another state of the sheet, and sums only the rows and columns in which
 * one differs. Returns FALSE, having changed nothing, if the shape or the pivot is another. */
gboolean jt_pivot_table_follow(JtPivotTable *pivoted, const JtSheet *sheet, const JtSpace *space,
                               const JtPivot *pivot);

/* The number in the sheet of the cell at a row and a column. */
static inline gsize jt_pivot_table_index(const JtPivotTable *pivoted, gsize row, gsize column)
{
    return (gsize)pivoted->rows.offsets[row] + pivoted->columns.offsets[column];
}

/* The number in the sheet of the first bad cell in reading order. The total must be partial. */
gsize jt_pivot_table_find_bad_cell(const JtPivotTable *pivoted);
