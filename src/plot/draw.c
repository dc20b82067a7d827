#include "plot/canvas.h"

#include <math.h>

void jt_plot_draw(const JtPlot *plot, cairo_t *cr, double width, double height,
                  const JtPlotStyle *style)
{
    JtCanvas canvas;
    jt_canvas_init(&canvas, cr, width, height, style);
    /* The window's export button sits to the right of the title. */
    jt_canvas_text(&canvas, plot->title, JT_TEXT_TITLE,
                   (JtPlace){.x = canvas.area.x + 2,
                             .y = canvas.area.y,
                             .max_width = fmax(canvas.area.width - 2 * canvas.line, 1)});
    jt_canvas_take_top(&canvas, 1.45 * canvas.line);
    switch (plot->kind) {
    case JT_PLOT_LINES:
        jt_draw_lines(&canvas, plot);
        break;
    case JT_PLOT_BARS:
        jt_draw_bars(&canvas, plot);
        break;
    case JT_PLOT_BOXES:
        jt_draw_boxes(&canvas, plot);
        break;
    case JT_PLOT_HEAT:
        jt_draw_heat(&canvas, plot);
        break;
    case JT_PLOT_GRAPH:
        jt_draw_graph(&canvas, plot);
        break;
    case JT_PLOT_SUBGRAPHS:
        jt_draw_subgraphs(&canvas, plot);
        break;
    case JT_PLOT_MOSAIC:
        jt_draw_mosaic(&canvas, plot);
        break;
    case JT_PLOT_PATTERNS:
        jt_draw_patterns(&canvas, plot);
        break;
    case JT_PLOT_BALANCE:
        jt_draw_balance(&canvas, plot);
        break;
    }
    jt_canvas_finish(&canvas);
}

double jt_plot_natural_height(const JtPlot *plot, double width)
{
    if (plot->kind == JT_PLOT_GRAPH)
        return jt_graph_height(plot, width);
    if (plot->kind == JT_PLOT_BARS || plot->kind == JT_PLOT_BOXES)
        return 84 + (plot->kind == JT_PLOT_BARS ? 22.0 : 31.0) * plot->series->len;
    if (plot->kind == JT_PLOT_MOSAIC)
        return CLAMP((plot->series->len > 2 ? 0.8 : 0.66) * width, 280, 620);
    if (plot->kind == JT_PLOT_SUBGRAPHS)
        return 44 + 160 * ceil((double)plot->series->len / jt_subgraphs_across(plot, width));
    if (plot->kind == JT_PLOT_PATTERNS)
        return jt_patterns_height(plot, width);
    if (plot->kind == JT_PLOT_BALANCE)
        return 82 + 19.0 * plot->series->len;
    if (plot->kind == JT_PLOT_HEAT)
        return 70 + 16 * jt_heat_lines(plot);
    const double legend_rows = plot->series->len > 1 ? ceil(plot->series->len * 140 / width) : 0;
    return CLAMP(0.48 * width, 210, 400) + 17 * legend_rows;
}
