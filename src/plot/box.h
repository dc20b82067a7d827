/* The numbers behind a boxplot. */
#pragma once

#include "plot/plot.h"

/* Quartiles interpolate linearly, as R's default does. A whisker ends at the furthest value within
 * 1.5 times the box's length of it. All are of the finite values, and NaN if there are none. */
typedef struct {
    guint n;
    double low;
    double first_quartile;
    double median;
    double third_quartile;
    double high;
} JtBox;

JtBox jt_box_of(const JtPlotSeries *series);
