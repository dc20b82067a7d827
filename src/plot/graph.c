#include "plot/canvas.h"

#include <math.h>

/* Nodes stand round an ellipse, the first at the top. Two stand side by side. */
static JtRect place_node(const JtCanvas *canvas, const JtPlot *plot, guint node)
{
    const guint n = plot->labels->len;
    const JtRect area = canvas->area;
    const double widest = fmin(area.width / 3, 7 * canvas->line);
    const double width =
        CLAMP(jt_canvas_text_width(canvas, plot->labels->pdata[node], JT_TEXT_SMALL) + 18,
              2 * canvas->line, widest);
    const double height = 1.5 * canvas->line;
    const double angle = 2 * G_PI * node / n - (n == 2 ? G_PI : G_PI / 2);
    const double across =
        n == 1 ? 0 : fmin((area.width - widest) / 2, fmax(area.height, 6 * canvas->line));
    /* With an odd count no node is at the very bottom, so the ellipse reaches below the area. */
    const double lowest = n % 2 == 1 ? cos(G_PI / n) : 1;
    const double down = (area.height - height) / (1 + lowest);
    const double y =
        n <= 2 ? area.y + (area.height - height) / 2 : area.y + down * (1 + sin(angle));
    return (JtRect){area.x + area.width / 2 + across * cos(angle) - width / 2, y, width, height};
}

/* Where the line from a node's centre in a direction leaves its box, with a small gap. */
static JtPlotPoint leave(JtRect node, double dx, double dy)
{
    const double along = fmin((node.width / 2 + 3) / fmax(fabs(dx), 1e-9),
                              (node.height / 2 + 3) / fmax(fabs(dy), 1e-9));
    return (JtPlotPoint){node.x + node.width / 2 + along * dx,
                         node.y + node.height / 2 + along * dy};
}

static void draw_arrow(const JtCanvas *canvas, JtRect from, JtRect to)
{
    const double angle = atan2(to.y - from.y, to.x + to.width / 2 - from.x - from.width / 2);
    const JtPlotPoint tail = leave(from, cos(angle), sin(angle));
    const JtPlotPoint tip = leave(to, -cos(angle), -sin(angle));
    const double grey = canvas->style->is_dark ? 0.62 : 0.48;
    cairo_set_source_rgb(canvas->cr, grey, grey, grey);
    cairo_set_line_width(canvas->cr, 1.2);
    cairo_move_to(canvas->cr, tail.x + 3 * cos(angle), tail.y + 3 * sin(angle));
    cairo_line_to(canvas->cr, tip.x - 6 * cos(angle), tip.y - 6 * sin(angle));
    cairo_stroke(canvas->cr);
    cairo_move_to(canvas->cr, tip.x, tip.y);
    cairo_line_to(canvas->cr, tip.x - 9 * cos(angle - 0.38), tip.y - 9 * sin(angle - 0.38));
    cairo_line_to(canvas->cr, tip.x - 9 * cos(angle + 0.38), tip.y - 9 * sin(angle + 0.38));
    cairo_fill(canvas->cr);
}

void jt_draw_graph(JtCanvas *canvas, const JtPlot *plot)
{
    g_autofree JtRect *nodes = g_new0(JtRect, plot->labels->len + 1);
    for (guint i = 0; i < plot->labels->len; i++)
        nodes[i] = place_node(canvas, plot, i);
    const JtPlotSeries *arrows = plot->series->pdata[0];
    for (guint i = 0; i < arrows->points->len; i++) {
        const JtPlotPoint arrow = jt_plot_series_point(arrows, i);
        draw_arrow(canvas, nodes[(guint)arrow.x], nodes[(guint)arrow.y]);
    }
    for (guint i = 0; i < plot->labels->len; i++) {
        jt_canvas_rounded_rectangle(canvas, nodes[i], nodes[i].height / 2);
        jt_canvas_set_paper(canvas, 1);
        cairo_fill_preserve(canvas->cr);
        jt_canvas_set_colour(canvas, 0, 0.14);
        cairo_fill_preserve(canvas->cr);
        jt_canvas_set_colour(canvas, 0, 0.9);
        cairo_set_line_width(canvas->cr, 1.2);
        cairo_stroke(canvas->cr);
        jt_canvas_text(canvas, plot->labels->pdata[i], JT_TEXT_SMALL,
                       (JtPlace){.x = nodes[i].x + nodes[i].width / 2,
                                 .y = nodes[i].y + nodes[i].height / 2,
                                 .align_x = 0.5,
                                 .align_y = 0.5,
                                 .max_width = nodes[i].width - 10});
    }
}
