/* The one path from a plot to a picture, for the screen and for files. */
#pragma once

#include "plot/plot.h"

#include <cairo.h>

typedef struct {
    gboolean is_dark;
    gboolean has_high_contrast;
    const char *font;           /* a Pango description; NULL for the default */
    const JtPlotPoint *pointer; /* the value nearest to it is shown; may be NULL */
} JtPlotStyle;

/* Draws in the rectangle from the origin. The background is left to the caller. */
void jt_plot_draw(const JtPlot *plot, cairo_t *cr, double width, double height,
                  const JtPlotStyle *style);

/* The height at which the plot looks right, for a width. */
double jt_plot_natural_height(const JtPlot *plot, double width);
