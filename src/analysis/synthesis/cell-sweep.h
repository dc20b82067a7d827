/* How far the tables are from one joint, as one probability runs from 0 to 1. */
#pragma once

#include "analysis/result.h"

/* The synthesis that would judge a table: `preferred` if it is one that reads it, else the first
 * that does, else -1. */
int jt_cell_sweep_find_analysis(const JtDocument *document, guint sheet, int preferred);

typedef struct {
    guint analysis;
    guint sheet;
    gsize index; /* of a cell that jt_edit_can_slide_cell() accepts */
} JtCellSweep;

/* The largest gap against the cell, with its least marked. NULL if cancelled, or if no value gives
 * a joint. */
JtPlot *jt_cell_sweep_plot(const JtDocument *document, JtCellSweep sweep,
                           GCancellable *cancellable);
