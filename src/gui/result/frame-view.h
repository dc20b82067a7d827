/* The tables of a result, on screen. */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

/* How the user has arranged a view. It outlives the view, which is rebuilt with each result. */
typedef struct {
    gboolean is_set;
    guint layer;     /* the table that is shown */
    JtVarSet across; /* the variables in columns */
    JtVarSet summed;
    JtVarSet given;
} JtViewState;

/* Frames of cells, shown one column at a time as a shaded table that can be pivoted and, unless it
 * holds residuals, summed to a margin or turned into a conditional (cells-view.c). */
GtkWidget *jt_cells_view_new(JtSession *session, GPtrArray *frames, JtViewState *state);

/* A frame of rows (rows-view.c). */
GtkWidget *jt_rows_view_new(JtSession *session, const JtFrame *frame);
