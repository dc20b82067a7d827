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

typedef struct {
    char *sentence;   /* at which values the model is compatible */
    JtPlot *plot;     /* with the present value marked; NULL if it would be flat or empty */
    JtRemedy *remedy; /* takes the nearest compatible value; NULL if it has one, or there is none */
    char *button;     /* "Take 3/7", with the remedy */
} JtSweepOutcome;

/* The rest of the cell's row keeps its proportions. NULL if cancelled. */
JtSweepOutcome *jt_cell_sweep(const JtDocument *document, JtCellSweep sweep,
                              GCancellable *cancellable);
void jt_sweep_outcome_free(JtSweepOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtSweepOutcome, jt_sweep_outcome_free)
