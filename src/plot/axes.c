#include "plot/axes.h"

#include <math.h>

/* The title of the left axis is centred on the data, and may reach down beside the other's. */
static double left_title_room(const JtCanvas *canvas)
{
    return fmax(canvas->area.height - canvas->line, 1);
}

double jt_axis_left_room(const JtCanvas *canvas, const JtScale *scale, const JtPlotAxis *axis)
{
    double widest = canvas->line;
    for (guint i = 0; i < jt_scale_count_ticks(scale); i++) {
        g_autofree char *label = jt_scale_tick_label(scale, i);
        widest = fmax(widest, jt_canvas_text_width(canvas, label, JT_TEXT_MUTED));
    }
    if (axis->title == NULL)
        return widest + 8;
    return widest + 8 + 0.3 * canvas->line +
           jt_canvas_paragraph_size(canvas, axis->title, JT_TEXT_SMALL, left_title_room(canvas), 2)
               .y;
}

double jt_axis_bottom_room(const JtCanvas *canvas, const JtPlotAxis *axis)
{
    return 5 + canvas->line * (axis->title != NULL ? 2 : 1);
}

static void draw_tick(const JtCanvas *canvas, gboolean is_left, JtRect data, double at,
                      const char *label, gboolean is_strip)
{
    static const double dots[] = {1, 3};
    jt_canvas_set_ink(canvas, is_strip ? 0.35 : 0.1);
    cairo_set_dash(canvas->cr, dots, is_strip ? 2 : 0, 0);
    if (is_left)
        jt_canvas_line(canvas, (JtPlotPoint){data.x, at}, (JtPlotPoint){data.x + data.width, at});
    else
        jt_canvas_line(canvas, (JtPlotPoint){at, data.y}, (JtPlotPoint){at, data.y + data.height});
    cairo_set_dash(canvas->cr, NULL, 0, 0);
    jt_canvas_text(canvas, label, JT_TEXT_MUTED,
                   is_left ? (JtPlace){.x = data.x - 7, .y = at, .align_x = 1, .align_y = 0.5}
                           : (JtPlace){.x = at, .y = data.y + data.height + 5, .align_x = 0.5});
}

static void draw_ticks(const JtCanvas *canvas, const JtScale *scale, gboolean is_left, JtRect data)
{
    for (guint i = 0; i < jt_scale_count_ticks(scale); i++) {
        g_autofree char *label = jt_scale_tick_label(scale, i);
        draw_tick(canvas, is_left, data, jt_scale_position(scale, jt_scale_tick(scale, i)), label,
                  FALSE);
    }
    g_autofree char *floor_label = jt_scale_floor_label(scale);
    if (scale->has_floor)
        draw_tick(canvas, is_left, data, scale->from, floor_label, TRUE);
    if (scale->has_ceiling)
        draw_tick(canvas, is_left, data, scale->to, "∞", TRUE);
}

void jt_axis_draw_left(const JtCanvas *canvas, JtScale *scale, const JtPlotAxis *axis, JtRect data)
{
    scale->from = data.y + data.height;
    scale->to = data.y;
    scale->strip = 1.1 * canvas->line;
    draw_ticks(canvas, scale, TRUE, data);
    if (axis->title != NULL) {
        jt_canvas_paragraph(canvas, axis->title, JT_TEXT_SMALL,
                            (JtPlace){.x = canvas->area.x,
                                      .y = data.y + data.height / 2,
                                      .align_x = 0.5,
                                      .max_width = left_title_room(canvas),
                                      .is_upright = TRUE},
                            2);
    }
}

void jt_axis_draw_bottom(const JtCanvas *canvas, JtScale *scale, const JtPlotAxis *axis,
                         JtRect data)
{
    scale->from = data.x;
    scale->to = data.x + data.width;
    scale->strip = 2 * canvas->line;
    draw_ticks(canvas, scale, FALSE, data);
    if (axis->title != NULL) {
        const double width = jt_canvas_text_width(canvas, axis->title, JT_TEXT_SMALL);
        const double right = canvas->area.x + canvas->area.width;
        jt_canvas_text(canvas, axis->title, JT_TEXT_SMALL,
                       (JtPlace){.x = fmin(data.x + (data.width + width) / 2, right),
                                 .y = data.y + data.height + 5 + canvas->line,
                                 .align_x = 1,
                                 .max_width = canvas->area.width});
    }
}

JtRect jt_axes_draw_bands(const JtCanvas *canvas, const JtPlot *plot, JtScale *scale,
                          double right_room)
{
    const double room = 0.4 * canvas->area.width;
    const double band =
        (canvas->area.height - jt_axis_bottom_room(canvas, &plot->x)) / plot->series->len;
    const guint lines = (guint)CLAMP(band / canvas->line + 0.15, 1, 3);
    double left = 0;
    for (guint i = 0; i < plot->series->len; i++) {
        const JtPlotSeries *series = plot->series->pdata[i];
        left = fmax(left,
                    jt_canvas_paragraph_size(canvas, series->name, JT_TEXT_SMALL, room, lines).x);
    }
    JtRect data = canvas->area;
    data.x += left + canvas->line;
    data.width -= left + canvas->line + right_room;
    data.height -= jt_axis_bottom_room(canvas, &plot->x);
    jt_scale_round(scale, &plot->x, data.width / (3.2 * canvas->line));
    if (scale->step < 1e-3 && !scale->is_logarithmic)
        jt_scale_round(scale, &plot->x, data.width / (5.5 * canvas->line));
    jt_axis_draw_bottom(canvas, scale, &plot->x, data);
    for (guint i = 0; i < plot->series->len; i++) {
        jt_canvas_paragraph(canvas, ((const JtPlotSeries *)plot->series->pdata[i])->name,
                            JT_TEXT_SMALL,
                            (JtPlace){.x = canvas->area.x + left + 2,
                                      .y = data.y + data.height * (i + 0.5) / plot->series->len,
                                      .align_x = 1,
                                      .align_y = 0.5,
                                      .max_width = room},
                            lines);
    }
    return data;
}
