/* An axis with round ticks, and the map from values to positions along it. */
#pragma once

#include "plot/plot.h"

typedef struct {
    gboolean is_logarithmic;
    /* Of the values, or of their logarithms. */
    double low;
    double high;
    double step;
    /* A value that the axis cannot hold lies in a strip beyond its end. */
    gboolean has_floor;
    gboolean has_ceiling;
    double from; /* the positions of the two ends, strips included */
    double to;
    double strip;
} JtScale;

/* An empty scale, to be shown every value and then rounded. */
JtScale jt_scale_new(const JtPlotAxis *axis);
void jt_scale_include(JtScale *scale, double value);

/* Widens the range to round numbers, with at most about `ticks` steps. */
void jt_scale_round(JtScale *scale, const JtPlotAxis *axis, double ticks);

guint jt_scale_count_ticks(const JtScale *scale);
double jt_scale_tick(const JtScale *scale, guint tick);
char *jt_scale_tick_label(const JtScale *scale, guint tick);

/* What the strip below a logarithmic axis stands for. */
char *jt_scale_floor_label(const JtScale *scale);

gboolean jt_scale_holds(const JtScale *scale, double value);
double jt_scale_position(const JtScale *scale, double value);
