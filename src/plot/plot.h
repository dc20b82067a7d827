/* A plot as data. draw.h turns it into a picture. */
#pragma once

#include <glib.h>

typedef enum {
    JT_PLOT_LINES,
    JT_PLOT_BARS,  /* a bar for each series, as long as the x of its one point */
    JT_PLOT_BOXES, /* a box for each series, of the x of its points */
    JT_PLOT_HEAT,  /* a panel for each series: x is a table's cell, and y the joint's */
    JT_PLOT_GRAPH, /* `labels` are the nodes; each point of the series is an arrow from x to y */
    /* `labels` are the nodes, and each series is a small graph whose points are its edges. */
    JT_PLOT_SUBGRAPHS,
    /* Each series names a variable, with its levels as `rows`. The points of the first are the
     * cells, row-major: x is the count, and y the residual. */
    JT_PLOT_MOSAIC,
    /* Each series is a small table with its `rows` written beneath it. A point is the cell of the
     * same position in `labels`: x is its place, row-major, and y a JtPatternCell. */
    JT_PLOT_PATTERNS,
    /* A scale of log₁₀ ratios with the grades `labels` on either side of 0. The x of the last
     * series are where they end, up to infinity. Each other series points at its one x. The titles
     * of the two axes name the two sides. */
    JT_PLOT_BALANCE,
} JtPlotKind;

typedef enum {
    JT_PATTERN_POSITIVE,
    JT_PATTERN_ZERO,
    JT_PATTERN_CONFLICT, /* a zero that the counts contradict */
} JtPatternCell;

typedef struct {
    char *title;
    gboolean is_logarithmic;
    gboolean is_whole; /* ticks only at whole numbers */
} JtPlotAxis;

typedef struct {
    double x;
    double y;
} JtPlotPoint;

typedef struct {
    char *name; /* for the legend, which a single series does without */
    GArray *points;
    gboolean stands_out; /* a bar or a pattern that is set off from the others */
    double mark;         /* drawn on a box, or the position of a panel's outlined point; or NaN */
    /* The headings of a panel, whose points run along each row in turn. */
    GPtrArray *columns;
    GPtrArray *rows;
    char *columns_title;
    char *rows_title;
    gboolean is_given_rows; /* the panel is a conditional, given its rows */
} JtPlotSeries;

/* An upright line in a plot of lines. */
typedef struct {
    char *label;
    double x;
} JtPlotMark;

typedef struct {
    JtPlotKind kind;
    char *key; /* names the exported file */
    char *title;
    char *description; /* what to see in it, in a sentence */
    JtPlotAxis x;
    JtPlotAxis y;
    GPtrArray *series;
    GPtrArray *labels;
    char *guide_label; /* if set, a line is drawn across the values at `guide` */
    double guide;
    GArray *marks; /* of JtPlotMark, from left to right */
    guint pattern_rows;
    guint pattern_columns;
} JtPlot;

/* Reference-counted. */
JtPlot *jt_plot_new(JtPlotKind kind, const char *key, const char *title, const char *description);
JtPlot *jt_plot_ref(const JtPlot *plot);
void jt_plot_unref(JtPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtPlot, jt_plot_unref)

JtPlotSeries *jt_plot_add_series(JtPlot *plot, const char *name);
void jt_plot_series_add(JtPlotSeries *series, double x, double y);

/* Takes over `label`. */
void jt_plot_add_mark(JtPlot *plot, char *label, double x);

static inline JtPlotMark jt_plot_mark(const JtPlot *plot, guint i)
{
    return g_array_index(plot->marks, JtPlotMark, i);
}

/* The decimals with which two percentages show a change, given as a positive share of 1. */
int jt_plot_percent_decimals(double change);

static inline JtPlotPoint jt_plot_series_point(const JtPlotSeries *series, guint i)
{
    return g_array_index(series->points, JtPlotPoint, i);
}
