/* The numbers behind a plot. */
#pragma once

#include "analysis/frame.h"
#include "plot/plot.h"

/* A row for each mark that the plot draws. */
JtFrame *jt_plot_to_frame(const JtPlot *plot);
