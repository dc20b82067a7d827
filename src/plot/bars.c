#include "plot/axes.h"

#include "base/number.h"

#include <math.h>

static JtTextRole role_of(const JtPlotSeries *series)
{
    return series->stands_out ? JT_TEXT_TITLE : JT_TEXT_MUTED;
}

void jt_draw_bars(JtCanvas *canvas, const JtPlot *plot)
{
    JtScale scale = jt_scale_new(&plot->x);
    jt_scale_include(&scale, 0);
    double widest = 2 * canvas->line;
    for (guint i = 0; i < plot->series->len; i++) {
        const JtPlotSeries *series = plot->series->pdata[i];
        g_autofree char *number = jt_number_format(jt_plot_series_point(series, 0).x, 3);
        jt_scale_include(&scale, jt_plot_series_point(series, 0).x);
        widest = fmax(widest, jt_canvas_text_width(canvas, number, role_of(series)));
    }
    const JtRect data = jt_axes_draw_bands(canvas, plot, &scale, widest + 5);
    const double band = data.height / plot->series->len;
    for (guint i = 0; i < plot->series->len; i++) {
        const JtPlotSeries *series = plot->series->pdata[i];
        const double value = jt_plot_series_point(series, 0).x;
        const JtRect bar = {data.x, data.y + band * (i + 0.17),
                            jt_scale_position(&scale, value) - data.x, 0.66 * band};
        /* Not orange, which beside blue means less. */
        jt_canvas_set_colour(canvas, series->stands_out ? 2 : 0, isinf(value) ? 0.3 : 0.85);
        cairo_rectangle(canvas->cr, bar.x, bar.y, bar.width, bar.height);
        cairo_fill(canvas->cr);
        g_autofree char *number = jt_number_format(value, 3);
        jt_canvas_text(
            canvas, number, role_of(series),
            (JtPlace){.x = bar.x + bar.width + 5, .y = bar.y + bar.height / 2, .align_y = 0.5});
        g_autofree char *exact = jt_number_format(value, 6);
        if (jt_canvas_claims_hover(canvas, bar))
            canvas->hover_text = g_strdup_printf("%s\n%s: %s", series->name, plot->x.title, exact);
    }
}
