/* The tables of a calculation with the signs between them, and the arithmetic of the cell that the
 * user picks in its result. */
#pragma once

#include "analysis/calculation.h"

#include <gtk/gtk.h>

#define JT_TYPE_CALCULATION_VIEW (jt_calculation_view_get_type())
G_DECLARE_FINAL_TYPE(JtCalculationView, jt_calculation_view, JT, CALCULATION_VIEW, GtkBox)

/* The arithmetic goes into the box `worked`, which can so stay in view while the tables scroll. */
GtkWidget *jt_calculation_view_new(GtkWidget *worked);

/* A cell that the user picked stays picked, in every result that has the same variables. */
void jt_calculation_view_show(JtCalculationView *self, const JtCalculation *calculation);
