#include "plot/box.h"

#include "base/error.h"
#include "base/number.h"
#include "plot/axes.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* An outlier is given room only within this share of the whiskers' whole span. */
static const double OUTLIER_ROOM = 0.5;

JtBox jt_box_of(const JtPlotSeries *series)
{
    g_autofree double *values = g_new(double, series->points->len + 1);
    guint n = 0;
    for (guint i = 0; i < series->points->len; i++) {
        if (isfinite(jt_plot_series_point(series, i).x))
            values[n++] = jt_plot_series_point(series, i).x;
    }
    if (n == 0)
        return (JtBox){0, NAN, NAN, NAN, NAN, NAN};
    gsl_sort(values, 1, n);
    JtBox box = {.n = n,
                 .first_quartile = gsl_stats_quantile_from_sorted_data(values, 1, n, 0.25),
                 .median = gsl_stats_quantile_from_sorted_data(values, 1, n, 0.5),
                 .third_quartile = gsl_stats_quantile_from_sorted_data(values, 1, n, 0.75)};
    const double reach = 1.5 * (box.third_quartile - box.first_quartile);
    box.low = box.first_quartile;
    box.high = box.third_quartile;
    for (guint i = 0; i < n; i++) {
        if (values[i] >= box.first_quartile - reach && values[i] <= box.third_quartile + reach) {
            box.low = fmin(box.low, values[i]);
            box.high = fmax(box.high, values[i]);
        }
    }
    return box;
}

static JtScale make_scale(const JtPlot *plot, const JtBox *boxes)
{
    JtScale scale = jt_scale_new(&plot->x);
    for (guint s = 0; s < plot->series->len; s++) {
        jt_scale_include(&scale, boxes[s].low);
        jt_scale_include(&scale, boxes[s].high);
        jt_scale_include(&scale, ((const JtPlotSeries *)plot->series->pdata[s])->mark);
    }
    if (plot->guide_label != NULL)
        jt_scale_include(&scale, plot->guide);
    const double room = OUTLIER_ROOM * (scale.high - scale.low);
    const double bounds[2] = {scale.low - room, scale.high + room};
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *series = plot->series->pdata[s];
        for (guint i = 0; i < series->points->len; i++) {
            const double value = jt_plot_series_point(series, i).x;
            if (value >= bounds[0] && value <= bounds[1])
                jt_scale_include(&scale, value);
        }
    }
    return scale;
}

static char *describe_box(const JtPlotSeries *series, const JtBox *box)
{
    const double values[] = {box->median, box->first_quartile, box->third_quartile,
                             box->low,    box->high,           series->mark};
    g_auto(GStrv) texts = g_new0(char *, G_N_ELEMENTS(values) + 1);
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        texts[i] = jt_number_format(values[i], 4);
    GString *text = g_string_append_c(g_string_new(series->name), '\n');
    g_string_append_printf(text, _("Median: %s\nQuartiles: %s and %s\nWhiskers: %s and %s"),
                           texts[0], texts[1], texts[2], texts[3], texts[4]);
    if (!isnan(series->mark))
        g_string_append_printf(g_string_append_c(text, '\n'), _("Exact: %s"), texts[5]);
    return g_string_free(text, FALSE);
}

static void draw_box(JtCanvas *canvas, const JtPlotSeries *series, const JtBox *box,
                     const JtScale *scale, JtRect band)
{
    cairo_t *cr = canvas->cr;
    const double middle = band.y + band.height / 2;
    const double left = jt_scale_position(scale, box->first_quartile);
    const JtRect body = {left, band.y + 0.2 * band.height,
                         jt_scale_position(scale, box->third_quartile) - left, 0.6 * band.height};
    const double ends[2][2] = {{jt_scale_position(scale, box->low), body.x},
                               {jt_scale_position(scale, box->high), body.x + body.width}};
    jt_canvas_set_colour(canvas, 0, 0.25);
    cairo_rectangle(cr, body.x, body.y, body.width, body.height);
    cairo_fill_preserve(cr);
    for (guint side = 0; side < 2; side++) {
        cairo_move_to(cr, ends[side][1], middle);
        cairo_line_to(cr, ends[side][0], middle);
        cairo_move_to(cr, ends[side][0], middle - body.height / 4);
        cairo_rel_line_to(cr, 0, body.height / 2);
    }
    jt_canvas_set_colour(canvas, 0, 1);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
    cairo_move_to(cr, jt_scale_position(scale, box->median), body.y);
    cairo_rel_line_to(cr, 0, body.height);
    cairo_set_line_width(cr, 2.6);
    cairo_stroke(cr);
    if (jt_canvas_claims_hover(canvas,
                               (JtRect){ends[0][0], body.y, ends[1][0] - ends[0][0], body.height}))
        canvas->hover_text = describe_box(series, box);
}

/* The values that lie off the axis on one side: an arrowhead, and how many. */
static void draw_edge(JtCanvas *canvas, JtPlotPoint at, double direction, guint count,
                      double furthest)
{
    jt_canvas_set_ink(canvas, 0.75);
    cairo_move_to(canvas->cr, at.x + 2 * direction, at.y - 4.5);
    cairo_rel_line_to(canvas->cr, 7 * direction, 4.5);
    cairo_rel_line_to(canvas->cr, -7 * direction, 4.5);
    cairo_fill(canvas->cr);
    g_autofree char *number = g_strdup_printf("%u", count);
    jt_canvas_text(canvas, number, JT_TEXT_MUTED,
                   (JtPlace){.x = at.x - 2 * direction,
                             .y = at.y - 1,
                             .align_x = (1 + direction) / 2,
                             .align_y = 1});
    g_autofree char *value = jt_number_format(furthest, 4);
    if (jt_canvas_claims_hover(canvas, (JtRect){at.x + 5 * direction, at.y, 0, 0}))
        canvas->hover_text = g_strdup_printf(
            ngettext("%u value off the axis, at %s", "%u values off the axis, as far as %s", count),
            count, value);
}

static void draw_outliers(JtCanvas *canvas, const JtPlotSeries *series, const JtBox *box,
                          const JtScale *scale, JtRect band)
{
    const double middle = band.y + band.height / 2;
    guint beyond[2] = {0};
    double furthest[2] = {INFINITY, -INFINITY};
    for (guint i = 0; i < series->points->len; i++) {
        const double value = jt_plot_series_point(series, i).x;
        if (isnan(value) || (value >= box->low && value <= box->high))
            continue;
        if (!jt_scale_holds(scale, value)) {
            beyond[value > scale->low ? 1 : 0]++;
            furthest[0] = fmin(furthest[0], value);
            furthest[1] = fmax(furthest[1], value);
            continue;
        }
        const double x = jt_scale_position(scale, value);
        jt_canvas_set_colour(canvas, 0, 0.55);
        cairo_set_line_width(canvas->cr, 1);
        cairo_arc(canvas->cr, x, middle, 2.3, 0, 2 * G_PI);
        cairo_stroke(canvas->cr);
        if (jt_canvas_claims_hover(canvas, (JtRect){x, middle, 0, 0}))
            canvas->hover_text = jt_number_format(value, 4);
    }
    for (guint side = 0; side < 2; side++) {
        if (beyond[side] > 0)
            draw_edge(canvas, (JtPlotPoint){band.x + side * band.width, middle}, 2.0 * side - 1,
                      beyond[side], furthest[side]);
    }
}

/* The line is at zero, unless the plot has a guide of its own. */
static void draw_guide(const JtCanvas *canvas, const JtPlot *plot, const JtScale *scale,
                       JtRect data)
{
    const double value = plot->guide_label != NULL ? plot->guide : 0;
    if (!jt_scale_holds(scale, value))
        return;
    const double x = jt_scale_position(scale, value);
    jt_canvas_set_ink(canvas, 0.65);
    jt_canvas_line(canvas, (JtPlotPoint){x, data.y}, (JtPlotPoint){x, data.y + data.height});
    if (plot->guide_label == NULL)
        return;
    const double half = jt_canvas_text_width(canvas, plot->guide_label, JT_TEXT_MUTED) / 2;
    jt_canvas_text(canvas, plot->guide_label, JT_TEXT_MUTED,
                   (JtPlace){.x = fmin(x, canvas->area.x + canvas->area.width - half),
                             .y = data.y,
                             .align_x = 0.5,
                             .align_y = 1});
}

void jt_draw_boxes(JtCanvas *canvas, const JtPlot *plot)
{
    g_autofree JtBox *boxes = g_new0(JtBox, plot->series->len + 1);
    for (guint s = 0; s < plot->series->len; s++)
        boxes[s] = jt_box_of(plot->series->pdata[s]);
    JtScale scale = make_scale(plot, boxes);
    jt_canvas_take_top(canvas, plot->guide_label != NULL ? canvas->line : 0);
    const JtRect data = jt_axes_draw_bands(canvas, plot, &scale, 1.3 * canvas->line);
    draw_guide(canvas, plot, &scale, data);
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *series = plot->series->pdata[s];
        const JtRect band = {data.x, data.y + data.height * s / plot->series->len, data.width,
                             data.height / plot->series->len};
        if (boxes[s].n > 0)
            draw_box(canvas, series, &boxes[s], &scale, band);
        draw_outliers(canvas, series, &boxes[s], &scale, band);
        if (!isnan(series->mark))
            jt_canvas_marker(
                canvas, 2,
                (JtPlotPoint){jt_scale_position(&scale, series->mark), band.y + band.height * 0.86},
                FALSE);
    }
}
