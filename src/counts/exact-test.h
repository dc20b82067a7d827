/* The exact conditional test of a log-linear model, by a random walk over the tables with the
 * observed margins (Diaconis and Sturmfels, "Algebraic algorithms for sampling from conditional
 * distributions"). */
#pragma once

#include "counts/loglinear.h"

#define JT_MOST_EXACT_CELLS 1024
#define JT_EXACT_KEPT 2000

typedef struct {
    double p;     /* the share of tables with at least the observed G² */
    double error; /* its Monte Carlo standard error, by batch means */
    guint n_moves;
    gboolean has_mixed; /* the walk moved often enough for the error to mean something */
    guint n_kept;
    double kept[JT_EXACT_KEPT]; /* the G² of evenly spaced draws */
} JtExactTest;

/* The fit must have its matrix and span. Fails, naming the cause, unless the counts are whole and
 * the scores are simple decimals, and where 4ti2 is absent or gives up. */
gboolean jt_exact_test(const JtTable *counts, const JtLoglinear *fit, gint64 draws, guint64 seed,
                       JtExactTest *test, GCancellable *cancellable, GError **error);
