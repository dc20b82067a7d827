#include "plot/axes.h"

#include "base/number.h"
#include "plot/overlap.h"

#include <math.h>

enum {
    MOST_MARKERS = 30
};

static const double RIM = 2.2;
static const double WIDEST_RIM = 6;

typedef struct {
    JtScale x;
    JtScale y;
} Scales;

static JtPlotPoint place(const Scales *scales, JtPlotPoint point)
{
    return (JtPlotPoint){jt_scale_position(&scales->x, point.x),
                         jt_scale_position(&scales->y, point.y)};
}

static char *describe_point(const JtPlot *plot, const JtPlotSeries *series, JtPlotPoint point)
{
    g_autofree char *x = jt_number_format(point.x, 4);
    g_autofree char *y = jt_number_format(point.y, 3);
    const gboolean is_named = plot->series->len > 1;
    return g_strdup_printf("%s%s%s: %s\n%s: %s", is_named ? series->name : "", is_named ? "\n" : "",
                           plot->x.title, x, plot->y.title, y);
}

static GArray *place_series(const Scales *scales, const JtPlotSeries *series)
{
    GArray *curve = g_array_sized_new(FALSE, FALSE, sizeof(JtPlotPoint), series->points->len);
    for (guint i = 0; i < series->points->len; i++) {
        const JtPlotPoint point = jt_plot_series_point(series, i);
        const JtPlotPoint at = isnan(point.y) ? (JtPlotPoint){NAN, NAN} : place(scales, point);
        g_array_append_val(curve, at);
    }
    return curve;
}

/* A curve that others lie on is wider by `rim` on each side, and so shows around them. */
static void stroke_curve(const JtCanvas *canvas, const GArray *curve, guint number, double rim)
{
    cairo_new_path(canvas->cr);
    for (guint i = 0; i < curve->len; i++) {
        const JtPlotPoint at = g_array_index(curve, JtPlotPoint, i);
        if (isnan(at.y))
            cairo_new_sub_path(canvas->cr);
        else
            cairo_line_to(canvas->cr, at.x, at.y);
    }
    if (rim > 0) {
        jt_canvas_set_paper(canvas, 1);
        cairo_set_line_width(canvas->cr, 1.8 + 2 * rim);
        cairo_stroke_preserve(canvas->cr);
        jt_canvas_set_colour(canvas, number, 0.5);
        cairo_stroke_preserve(canvas->cr);
    }
    jt_canvas_stroke_series(canvas, number);
}

static void draw_marker(const JtCanvas *canvas, guint number, JtPlotPoint at, gboolean is_hollow,
                        double rim)
{
    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, at.x, at.y);
    cairo_scale(canvas->cr, 1 + rim / 3, 1 + rim / 3);
    jt_canvas_marker(canvas, number, (JtPlotPoint){0, 0}, is_hollow);
    cairo_restore(canvas->cr);
}

static void draw_markers(JtCanvas *canvas, const JtPlot *plot, const Scales *scales, guint number,
                         double rim)
{
    const JtPlotSeries *series = plot->series->pdata[number];
    const guint every = 1 + series->points->len / MOST_MARKERS * 2;
    for (guint i = 0; i < series->points->len; i++) {
        const JtPlotPoint point = jt_plot_series_point(series, i);
        const JtPlotPoint at = place(scales, point);
        if (isnan(point.y))
            continue;
        if (i % every == 0)
            draw_marker(canvas, number, at, !jt_scale_holds(&scales->y, point.y), rim);
        if (jt_canvas_claims_hover(canvas, (JtRect){at.x, at.y, 0, 0}))
            canvas->hover_text = describe_point(plot, series, point);
    }
}

static void draw_curves(JtCanvas *canvas, const JtPlot *plot, const Scales *scales)
{
    g_autoptr(GPtrArray) curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint s = 0; s < plot->series->len; s++)
        g_ptr_array_add(curves, place_series(scales, plot->series->pdata[s]));
    g_autofree guint *covers = jt_count_covers(curves);
    guint most = 1;
    for (guint s = 0; s < curves->len; s++)
        most = MAX(most, covers[s]);
    const double rim = fmin(RIM, WIDEST_RIM / most);
    for (guint s = 0; s < curves->len; s++)
        stroke_curve(canvas, curves->pdata[s], s, rim * covers[s]);
    for (guint s = 0; s < curves->len; s++)
        draw_markers(canvas, plot, scales, s, rim * covers[s]);
}

static void draw_guide(const JtCanvas *canvas, const JtPlot *plot, const Scales *scales,
                       JtRect data)
{
    static const double dashes[] = {4, 4};
    const double y = jt_scale_position(&scales->y, plot->guide);
    jt_canvas_set_ink(canvas, 0.5);
    cairo_set_dash(canvas->cr, dashes, 2, 0);
    jt_canvas_line(canvas, (JtPlotPoint){data.x, y}, (JtPlotPoint){data.x + data.width, y});
    cairo_set_dash(canvas->cr, NULL, 0, 0);
    jt_canvas_text(canvas, plot->guide_label, JT_TEXT_MUTED,
                   (JtPlace){.x = data.x + data.width - 2,
                             .y = y,
                             .align_x = 1,
                             .align_y = 1,
                             .max_width = data.width});
}

static double half_width(const JtCanvas *canvas, JtPlotMark mark)
{
    return jt_canvas_text_width(canvas, mark.label, JT_TEXT_SMALL) / 2;
}

/* Each label stands over its line, unless it must give way to a neighbour or to an edge. */
static double *place_labels(const JtCanvas *canvas, const JtPlot *plot, const JtScale *scale,
                            JtRect data)
{
    const double gap = canvas->line / 4;
    double *middles = g_new(double, plot->marks->len);
    double left = data.x;
    for (guint i = 0; i < plot->marks->len; i++) {
        const JtPlotMark mark = jt_plot_mark(plot, i);
        const double half = half_width(canvas, mark);
        double x = jt_scale_position(scale, mark.x);
        if (i + 1 < plot->marks->len) {
            const JtPlotMark next = jt_plot_mark(plot, i + 1);
            const double room = jt_scale_position(scale, next.x) - x;
            x -= fmax(0, half + gap + half_width(canvas, next) - room) / 2;
        }
        middles[i] = fmax(x, left + half);
        left = middles[i] + half + gap;
    }
    double right = data.x + data.width;
    for (guint i = plot->marks->len; i-- > 0;) {
        const double half = half_width(canvas, jt_plot_mark(plot, i));
        middles[i] = fmin(middles[i], right - half);
        right = middles[i] - half - gap;
    }
    return middles;
}

static void draw_marks(const JtCanvas *canvas, const JtPlot *plot, const JtScale *scale,
                       JtRect data)
{
    g_autofree double *middles = place_labels(canvas, plot, scale, data);
    for (guint i = 0; i < plot->marks->len; i++) {
        const JtPlotMark mark = jt_plot_mark(plot, i);
        const double x = jt_scale_position(scale, mark.x);
        jt_canvas_set_ink(canvas, 0.55);
        jt_canvas_line(canvas, (JtPlotPoint){x, data.y}, (JtPlotPoint){x, data.y + data.height});
        jt_canvas_text(canvas, mark.label, JT_TEXT_SMALL,
                       (JtPlace){.x = middles[i], .y = data.y - 1, .align_x = 0.5, .align_y = 1});
    }
}

void jt_draw_lines(JtCanvas *canvas, const JtPlot *plot)
{
    Scales scales = {jt_scale_new(&plot->x), jt_scale_new(&plot->y)};
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *series = plot->series->pdata[s];
        for (guint i = 0; i < series->points->len; i++) {
            jt_scale_include(&scales.x, jt_plot_series_point(series, i).x);
            jt_scale_include(&scales.y, jt_plot_series_point(series, i).y);
        }
    }
    if (plot->guide_label != NULL)
        jt_scale_include(&scales.y, plot->guide);
    for (guint i = 0; i < plot->marks->len; i++)
        jt_scale_include(&scales.x, jt_plot_mark(plot, i).x);

    jt_canvas_legend(canvas, plot);
    jt_canvas_take_top(canvas, canvas->line * (plot->marks->len > 0 ? 1 : 0.5));
    JtRect data = canvas->area;
    data.height -= jt_axis_bottom_room(canvas, &plot->x);
    jt_scale_round(&scales.y, &plot->y, data.height / (1.5 * canvas->line));
    const double left = jt_axis_left_room(canvas, &scales.y, &plot->y);
    data.x += left;
    data.width -= left + canvas->line * 0.7;
    if (data.width < 3 * canvas->line || data.height < 3 * canvas->line)
        return;
    jt_scale_round(&scales.x, &plot->x, data.width / (2.6 * canvas->line));

    jt_axis_draw_left(canvas, &scales.y, &plot->y, data);
    jt_axis_draw_bottom(canvas, &scales.x, &plot->x, data);
    if (plot->guide_label != NULL)
        draw_guide(canvas, plot, &scales, data);
    draw_marks(canvas, plot, &scales.x, data);
    draw_curves(canvas, plot, &scales);
}
