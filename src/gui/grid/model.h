/* What a grid shows: nested headers, and cells that are asked for only when they are in view. */
#pragma once

#include "analysis/frame.h"
#include "document/pivot.h"

/* One variable of a header. Each of its labels spans some rows or columns. */
typedef struct {
    const char *title; /* may be NULL */
    const GPtrArray *labels;
    gsize span;
} JtGridBand;

static inline const char *jt_grid_band_label(const JtGridBand *band, gsize position)
{
    return band->labels->pdata[position / band->span % band->labels->len];
}

typedef struct {
    gsize count;
    guint depth;
    JtGridBand bands[JT_MAX_VARIABLES];
} JtGridHeader;

typedef enum {
    JT_GRID_CELL_NUMBER,
    JT_GRID_CELL_TEXT,
    JT_GRID_CELL_RANGE, /* or unknown */
    JT_GRID_CELL_IMPOSSIBLE,
    JT_GRID_CELL_BAD,
    JT_GRID_CELL_GOOD, /* these two are for totals */
    JT_GRID_CELL_NEARLY,
} JtGridCellState;

typedef struct {
    char *text;
    JtGridCellState state;
    double shade; /* from 0 to 1, or down to −1 in the colour of negative values */
    gboolean is_marked;
    gboolean is_lit; /* it goes into a calculation that is written out */
} JtGridCell;

typedef struct JtGridModel JtGridModel;

/* The start of a larger struct that holds the data. */
struct JtGridModel {
    JtGridHeader rows;
    JtGridHeader columns;
    gboolean is_editable;
    gboolean is_counts;
    gsize widest_column; /* the one to measure, where there are too many to measure all */
    JtGridCell (*cell)(const JtGridModel *model, gsize row, gsize column);
    JtGridCell (*total)(const JtGridModel *model, gsize row); /* may be NULL */
    /* The total of a column, or the grand total at `columns.count`. May be NULL. */
    JtGridCell (*column_total)(const JtGridModel *model, gsize column);
    JtCell (*value)(const JtGridModel *model, gsize row, gsize column);
    /* What to say on hover of a cell, or of the total at `columns.count`. May be NULL, or give it.
     */
    char *(*remark)(const JtGridModel *model, gsize row, gsize column);
    /* Sorts the rows by a column, or by their labels at `columns.count`. Again, it reverses; a
     * third time, it restores the order. May be NULL. */
    void (*sort)(JtGridModel *model, gsize column);
    void (*free)(JtGridModel *model);
};

void jt_grid_header_init(JtGridHeader *header, const JtDocument *document, const JtAxes *axes);

/* "Vote = yes, Region = North", for a row or a column. */
char *jt_grid_header_describe(const JtGridHeader *header, gsize position);

/* A whole count in full, and a weighted one rounded for reading. */
char *jt_grid_format_count(double count);

/* A table of the document, for editing: in its default pivot, or as `pivoted` has it.
 * `marks` holds JtPoints, and may be NULL. */
JtGridModel *jt_grid_model_for_sheet(const JtDocument *document, guint sheet, GArray *marks);
JtGridModel *jt_grid_model_for_pivoted(const JtDocument *document, guint sheet,
                                       JtPivotTable *pivoted, GArray *marks);

/* A table of a result, shaded. The pivot holds each of its variables once. Counts have totals on
 * both sides, and residuals have none. */
JtGridModel *jt_grid_model_for_table(const JtDocument *document, const JtTable *table,
                                     const JtPivot *pivot, JtColumnType type);

/* A frame that has no cells. Its first column stays in view. */
JtGridModel *jt_grid_model_for_frame(const JtFrame *frame);
