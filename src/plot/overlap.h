/* Which curves of a plot would be hidden by others. */
#pragma once

#include "plot/plot.h"

/* Each curve is an array of JtPlotPoints on the page, broken where y is NaN, and they are drawn in
 * order. Returns for each how many later ones lie on it, one on top of the other. */
guint *jt_count_covers(const GPtrArray *curves);
