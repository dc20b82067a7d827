#include "plot/canvas.h"

#include <math.h>

void jt_plot_draw(const JtPlot *plot, cairo_t *cr, double width, double height,
                  const JtPlotStyle *style)
{
    JtCanvas canvas;
    jt_canvas_init(&canvas, cr, width, height, style);
    /* The window's export button sits to the right of the title. */
    const double room = fmax(canvas.area.width - 2 * canvas.line, 1);
    jt_canvas_paragraph(&canvas, plot->title, JT_TEXT_TITLE,
                        (JtPlace){.x = canvas.area.x + 2, .y = canvas.area.y, .max_width = room},
                        2);
    const double title = jt_canvas_paragraph_size(&canvas, plot->title, JT_TEXT_TITLE, room, 2).y;
    jt_canvas_take_top(&canvas, (title > 1.8 * canvas.line ? 2.6 : 1.45) * canvas.line);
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

/* Long names need room to wrap. A letter is at most about eight pixels wide. */
static double find_band_height(const JtPlot *plot, double width)
{
    glong longest = 0;
    for (guint i = 0; i < plot->series->len; i++)
        longest =
            MAX(longest, g_utf8_strlen(((const JtPlotSeries *)plot->series->pdata[i])->name, -1));
    const double lines = fmin(ceil(8.0 * (double)longest / (0.4 * width)), 3);
    return fmax(plot->kind == JT_PLOT_BARS ? 22 : 31, 16 * lines + 2);
}

double jt_plot_natural_height(const JtPlot *plot, double width)
{
    if (plot->kind == JT_PLOT_GRAPH)
        return jt_graph_height(plot, width);
    if (plot->kind == JT_PLOT_BARS || plot->kind == JT_PLOT_BOXES)
        return 84 + (plot->guide_label != NULL ? 16 : 0) +
               find_band_height(plot, width) * plot->series->len;
    if (plot->kind == JT_PLOT_MOSAIC)
        return plot->series->len > 2 ? CLAMP(0.8 * width, 360, 620) : CLAMP(0.66 * width, 280, 620);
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
