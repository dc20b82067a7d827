#include "plot/canvas.h"

#include <math.h>

guint jt_subgraphs_across(const JtPlot *plot, double width)
{
    return CLAMP((guint)(width / 210), 1, MAX(plot->series->len, 1));
}

static double angle_of(const JtPlot *plot, double node)
{
    const guint n = plot->labels->len;
    return 2 * G_PI * node / n - (n == 2 ? G_PI : G_PI / 2);
}

static JtPlotPoint place_node(const JtPlot *plot, JtRect panel, double radius, double node)
{
    return (JtPlotPoint){panel.x + panel.width / 2 + radius * cos(angle_of(plot, node)),
                         panel.y + panel.height / 2 + radius * sin(angle_of(plot, node))};
}

static void trace_edges(const JtCanvas *canvas, const JtPlot *plot, const JtPlotSeries *edges,
                        JtRect panel, double radius)
{
    for (guint i = 0; i < edges->points->len; i++) {
        const JtPlotPoint from = place_node(plot, panel, radius, jt_plot_series_point(edges, i).x);
        const JtPlotPoint to = place_node(plot, panel, radius, jt_plot_series_point(edges, i).y);
        cairo_move_to(canvas->cr, from.x, from.y);
        cairo_line_to(canvas->cr, to.x, to.y);
    }
}

static void draw_panel(const JtCanvas *canvas, const JtPlot *plot, guint number, JtRect panel)
{
    const JtPlotSeries *series = plot->series->pdata[number];
    const double radius = fmin(panel.height / 2 - 1.7 * canvas->line, panel.width / 4);
    for (guint s = 0; s < plot->series->len; s++)
        trace_edges(canvas, plot, plot->series->pdata[s], panel, radius);
    jt_canvas_set_ink(canvas, 0.14);
    cairo_set_line_width(canvas->cr, 1);
    cairo_stroke(canvas->cr);
    trace_edges(canvas, plot, series, panel, radius);
    jt_canvas_stroke_series(canvas, 0);
    jt_canvas_text(canvas, series->name, JT_TEXT_TITLE,
                   (JtPlace){.x = panel.x + 6, .y = panel.y + 4});
    for (guint node = 0; node < plot->labels->len; node++) {
        const double angle = angle_of(plot, node);
        const JtPlotPoint at = place_node(plot, panel, radius + 6, node);
        const gboolean is_beside = fabs(cos(angle)) > 0.2;
        jt_canvas_marker(canvas, 0, place_node(plot, panel, radius, node), FALSE);
        jt_canvas_paragraph(
            canvas, plot->labels->pdata[node], JT_TEXT_MUTED,
            (JtPlace){.x = at.x,
                      .y = at.y,
                      .align_x = is_beside ? cos(angle) < 0 : 0.5,
                      .align_y = is_beside ? 0.5 : sin(angle) < 0,
                      .max_width = is_beside ? panel.width / 2 - fabs(cos(angle)) * (radius + 6) - 3
                                             : panel.width - 4 * canvas->line},
            is_beside ? 3 : 1);
    }
}

void jt_draw_subgraphs(JtCanvas *canvas, const JtPlot *plot)
{
    const guint across = jt_subgraphs_across(plot, canvas->whole.width);
    const double width = canvas->area.width / across;
    const double height = canvas->area.height / ceil((double)plot->series->len / across);
    for (guint i = 0; i < plot->series->len; i++) {
        const guint row = i / across;
        draw_panel(canvas, plot, i,
                   (JtRect){canvas->area.x + width * (i % across), canvas->area.y + height * row,
                            width, height});
    }
}
