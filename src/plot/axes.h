/* Drawing axes, with their grid lines, labels and titles. */
#pragma once

#include "plot/canvas.h"
#include "plot/scale.h"

/* The room that an axis needs to the left of the data, and below it. */
double jt_axis_left_room(const JtCanvas *canvas, const JtScale *scale, const JtPlotAxis *axis);
double jt_axis_bottom_room(const JtCanvas *canvas, const JtPlotAxis *axis);

/* These also place the scale along `data`. */
void jt_axis_draw_left(const JtCanvas *canvas, JtScale *scale, const JtPlotAxis *axis, JtRect data);
void jt_axis_draw_bottom(const JtCanvas *canvas, JtScale *scale, const JtPlotAxis *axis,
                         JtRect data);

/* Draws the names of the series down the left and the x axis below, and returns the rectangle for
 * the data, one band a series. The scale holds the values, and is rounded here. */
JtRect jt_axes_draw_bands(const JtCanvas *canvas, const JtPlot *plot, JtScale *scale,
                          double right_room);
