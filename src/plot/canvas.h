/* What every kind of plot draws with: text, colours, markers, the legend and values on hover. */
#pragma once

#include "plot/draw.h"

#include <pango/pangocairo.h>

typedef struct {
    double x;
    double y;
    double width;
    double height;
} JtRect;

typedef enum {
    JT_TEXT_SMALL,
    JT_TEXT_MUTED,
    JT_TEXT_TITLE,
} JtTextRole;

/* Where a text goes: `align_x` and `align_y` run from 0 to 1 across its box. */
typedef struct {
    double x;
    double y;
    double align_x;
    double align_y;
    double max_width;    /* 0 for any */
    gboolean is_upright; /* turned to read upwards */
} JtPlace;

typedef struct {
    cairo_t *cr;
    const JtPlotStyle *style;
    PangoLayout *layout;
    PangoFontDescription *font;
    double line; /* the height of a line of small text: the unit of every margin */
    JtRect whole;
    JtRect area; /* what is still free */
    char *hover_text;
    JtPlotPoint hover_at;
    double hover_distance;
} JtCanvas;

void jt_canvas_init(JtCanvas *canvas, cairo_t *cr, double width, double height,
                    const JtPlotStyle *style);

/* Draws the value on hover, over everything else, and frees the canvas. */
void jt_canvas_finish(JtCanvas *canvas);

void jt_canvas_set_ink(const JtCanvas *canvas, double opacity);
void jt_canvas_set_paper(const JtCanvas *canvas, double opacity);

/* A colour from the palette of Okabe and Ito, which colour-blind readers can tell apart. */
void jt_canvas_set_colour(const JtCanvas *canvas, guint series, double opacity);

/* Text is never read as markup. */
double jt_canvas_text_width(const JtCanvas *canvas, const char *text, JtTextRole role);
void jt_canvas_text(const JtCanvas *canvas, const char *text, JtTextRole role, JtPlace place);

/* The same for a text that may wrap to so many lines. The last of these gives the least width at
 * which it is whole. */
void jt_canvas_paragraph(const JtCanvas *canvas, const char *text, JtTextRole role, JtPlace place,
                         guint lines);
JtPlotPoint jt_canvas_paragraph_size(const JtCanvas *canvas, const char *text, JtTextRole role,
                                     double max_width, guint lines);
double jt_canvas_narrowest(const JtCanvas *canvas, const char *text, JtTextRole role, guint lines);

/* Each series also has its own marker and dashes, so that colour is never the only signal. */
void jt_canvas_marker(const JtCanvas *canvas, guint series, JtPlotPoint at, gboolean is_hollow);
void jt_canvas_stroke_series(const JtCanvas *canvas, guint series);

void jt_canvas_line(const JtCanvas *canvas, JtPlotPoint from, JtPlotPoint to);
void jt_canvas_rounded_rectangle(const JtCanvas *canvas, JtRect rect, double radius);

/* Takes room from the top of the area. */
void jt_canvas_take_top(JtCanvas *canvas, double height);

/* Draws the names of the series above the area, where they hide no data. */
void jt_canvas_legend(JtCanvas *canvas, const JtPlot *plot);

/* Whether a mark is the nearest to the pointer so far. If so, the caller sets `hover_text`. */
gboolean jt_canvas_claims_hover(JtCanvas *canvas, JtRect mark);

/* The kinds, a file each. */
void jt_draw_lines(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_graph(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_bars(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_boxes(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_heat(JtCanvas *canvas, const JtPlot *plot);

void jt_draw_subgraphs(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_mosaic(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_patterns(JtCanvas *canvas, const JtPlot *plot);
void jt_draw_balance(JtCanvas *canvas, const JtPlot *plot);

/* The height that gives every pattern its full size. */
double jt_patterns_height(const JtPlot *plot, double width);

/* The height that gives every row of a graph its room. */
double jt_graph_height(const JtPlot *plot, double width);

/* How many small graphs stand side by side. */
guint jt_subgraphs_across(const JtPlot *plot, double width);

/* The height of a heat map's panels, in lines. */
double jt_heat_lines(const JtPlot *plot);
