#include "plot/canvas.h"

#include "base/number.h"

#include <math.h>

/* The share of its band that a value beyond the last finite end approaches. */
static const double FURTHEST = 0.9;

static const JtPlotSeries *grades_of(const JtPlot *plot)
{
    return plot->series->pdata[plot->series->len - 1];
}

/* What the names of the first grades need, side by side. */
static double room_for(const JtCanvas *canvas, const JtPlot *plot, guint n_grades)
{
    double room = 0;
    for (guint i = 0; i < n_grades; i++)
        room += jt_canvas_text_width(canvas, plot->labels->pdata[i], JT_TEXT_SMALL) +
                0.6 * canvas->line;
    return room;
}

/* A grade is as wide as its name needs, in proportion. This is where one starts, from 0 to 1. */
static double start_of(const JtCanvas *canvas, const JtPlot *plot, guint grade)
{
    return room_for(canvas, plot, grade) / room_for(canvas, plot, plot->labels->len);
}

/* From −1 to 1. */
static double position_of(const JtCanvas *canvas, const JtPlot *plot, double value)
{
    const JtPlotSeries *grades = grades_of(plot);
    guint grade = 0;
    double start = 0;
    while (fabs(value) > jt_plot_series_point(grades, grade).x)
        start = jt_plot_series_point(grades, grade++).x;
    const double end = jt_plot_series_point(grades, grade).x;
    const double within =
        isinf(end) ? FURTHEST * (1 - start / fabs(value)) : (fabs(value) - start) / (end - start);
    return copysign((1 - within) * start_of(canvas, plot, grade) +
                        within * start_of(canvas, plot, grade + 1),
                    value);
}

static void draw_side(const JtCanvas *canvas, const JtPlot *plot, JtRect band, double sign)
{
    const JtPlotSeries *grades = grades_of(plot);
    const guint n = grades->points->len;
    const double half = band.width / 2;
    /* In a narrow pane the names shrink, since cut short they would all look alike. */
    const double shrink = CLAMP(half / room_for(canvas, plot, n), 0.1, 1);
    for (guint i = 0; i < n; i++) {
        const double inner = half * start_of(canvas, plot, i);
        const double width = half * start_of(canvas, plot, i + 1) - inner;
        const double middle = band.x + half + sign * (inner + width / 2);
        jt_canvas_set_colour(canvas, sign < 0 ? 1 : 0, 0.1 + 0.4 * i / n);
        cairo_rectangle(canvas->cr, middle - width / 2 + 0.5, band.y, width - 1, band.height);
        cairo_fill(canvas->cr);
        cairo_save(canvas->cr);
        cairo_translate(canvas->cr, middle, band.y + band.height / 2);
        cairo_scale(canvas->cr, shrink, shrink);
        jt_canvas_text(canvas, plot->labels->pdata[i], JT_TEXT_SMALL,
                       (JtPlace){.align_x = 0.5, .align_y = 0.5});
        cairo_restore(canvas->cr);
        const double start = i > 0 ? jt_plot_series_point(grades, i - 1).x : 0;
        g_autofree char *ratio = jt_number_format(pow(10, start), 2);
        g_autofree char *tick = g_strdup_printf(sign < 0 ? "1/%s" : "%s", ratio);
        if (i > 0 || sign > 0)
            jt_canvas_text(canvas, tick, JT_TEXT_MUTED,
                           (JtPlace){.x = middle - sign * width / 2,
                                     .y = band.y + band.height + 2,
                                     .align_x = 0.5});
    }
    jt_canvas_text(canvas, sign < 0 ? plot->x.title : plot->y.title, JT_TEXT_SMALL,
                   (JtPlace){.x = band.x + (sign < 0 ? 0 : band.width),
                             .y = band.y + band.height + 2 + canvas->line,
                             .align_x = sign < 0 ? 0 : 1,
                             .max_width = band.width / 2});
}

/* A label runs away from the other pointer, so that no stem crosses it. */
static void draw_pointer(const JtCanvas *canvas, const JtPlot *plot, guint number, JtRect band)
{
    const JtPlotSeries *series = plot->series->pdata[number];
    const JtTextRole role = number == 0 ? JT_TEXT_TITLE : JT_TEXT_SMALL;
    const double value = jt_plot_series_point(series, 0).x;
    const double x = band.x + band.width * (1 + position_of(canvas, plot, value)) / 2;
    const double y = canvas->area.y + canvas->line * (0.6 + 1.2 * number);
    const double width = jt_canvas_text_width(canvas, series->name, role) + 8;
    gboolean goes_left = value > 0;
    if (number > 0) {
        const gboolean is_left = value < jt_plot_series_point(plot->series->pdata[0], 0).x;
        if (width < (is_left ? x - band.x : band.x + band.width - x))
            goes_left = is_left;
    }
    jt_canvas_set_ink(canvas, 0.7);
    jt_canvas_line(canvas, (JtPlotPoint){x, y}, (JtPlotPoint){x, band.y + 3});
    cairo_new_path(canvas->cr);
    jt_canvas_set_paper(canvas, 1);
    cairo_rectangle(canvas->cr, goes_left ? x - width : x + 5, y - canvas->line / 2, width - 5,
                    canvas->line);
    cairo_fill(canvas->cr);
    jt_canvas_set_ink(canvas, 1);
    cairo_arc(canvas->cr, round(x), y, number == 0 ? 4 : 2.5, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
    jt_canvas_text(canvas, series->name, role,
                   (JtPlace){.x = x + (goes_left ? -8 : 8),
                             .y = y,
                             .align_x = goes_left ? 1 : 0,
                             .align_y = 0.5,
                             .max_width = goes_left ? x - band.x : band.x + band.width - x});
}

void jt_draw_balance(JtCanvas *canvas, const JtPlot *plot)
{
    const guint n_pointers = plot->series->len - 1;
    const JtRect band = {canvas->area.x, canvas->area.y + canvas->line * (0.4 + 1.2 * n_pointers),
                         canvas->area.width, 1.7 * canvas->line};
    draw_side(canvas, plot, band, -1);
    draw_side(canvas, plot, band, 1);
    for (guint i = 0; i < n_pointers; i++)
        draw_pointer(canvas, plot, i, band);
}
