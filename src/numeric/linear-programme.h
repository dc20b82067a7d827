/* Linear programmes, through GLPK. A solve can be cancelled, runs on any thread, and never
 * aborts the program.
 *
 * The method is the primal simplex, and the dual one if that fails; see Chvátal, “Linear
 * Programming”. Each is given O(rows + columns) pivots, and a pivot may pass over all coefficients.
 */
#pragma once

#include "base/error.h"

/* Minimise Σ cost · x. Bounds may be infinite. */
typedef struct JtProgramme JtProgramme;

JtProgramme *jt_programme_new(void);
void jt_programme_free(JtProgramme *programme);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtProgramme, jt_programme_free)

/* Columns and rows are numbered from 0, in the order of adding. */
guint jt_programme_add_column(JtProgramme *programme, double lower, double upper, double cost);
guint jt_programme_add_row(JtProgramme *programme, double lower, double upper);

void jt_programme_set_cost(JtProgramme *programme, guint column, double cost);
void jt_programme_set_bounds(JtProgramme *programme, guint column, double lower, double upper);

/* Tries the dual simplex first. It suits costs that are least where every column is at its lower
 * bound. */
void jt_programme_prefer_dual(JtProgramme *programme);

/* Sets a coefficient, at most once for each place. */
void jt_programme_set(JtProgramme *programme, guint row, guint column, double value);

/* Fails with JT_ERROR_NUMERIC unless an optimum was reached. The work is limited by a count of
 * pivots and not by time, so that the outcome is the same on every computer. */
gboolean jt_programme_solve(JtProgramme *programme, GCancellable *cancellable, GError **error);

/* The least value of each of `n` other objectives, or NaN. Each is `width` costs, of the first
 * columns. One starts from the optimum of the last, which is much faster than starting anew. */
void jt_programme_minimise_each(JtProgramme *programme, const double *costs, guint n, guint width,
                                double *least, GCancellable *cancellable);

double jt_programme_value(const JtProgramme *programme, guint column);

/* The multiplier y of a row: a column's reduced cost is its cost − Σ y · coefficient. */
double jt_programme_dual(const JtProgramme *programme, guint row);
