#include "plot/plot.h"

#include <math.h>

static void free_series(JtPlotSeries *series)
{
    g_free(series->name);
    g_array_unref(series->points);
    g_ptr_array_unref(series->columns);
    g_ptr_array_unref(series->rows);
    g_free(series->columns_title);
    g_free(series->rows_title);
    g_free(series);
}

static void clear_mark(JtPlotMark *mark)
{
    g_free(mark->label);
}

JtPlot *jt_plot_new(JtPlotKind kind, const char *key, const char *title, const char *description)
{
    JtPlot *plot = g_atomic_rc_box_new0(JtPlot);
    plot->kind = kind;
    plot->key = g_strdup(key);
    plot->title = g_strdup(title);
    plot->description = g_strdup(description);
    plot->series = g_ptr_array_new_with_free_func((GDestroyNotify)free_series);
    plot->labels = g_ptr_array_new_with_free_func(g_free);
    plot->marks = g_array_new(FALSE, FALSE, sizeof(JtPlotMark));
    g_array_set_clear_func(plot->marks, (GDestroyNotify)clear_mark);
    return plot;
}

JtPlot *jt_plot_ref(const JtPlot *plot)
{
    return g_atomic_rc_box_acquire((JtPlot *)plot);
}

static void clear_plot(JtPlot *plot)
{
    g_free(plot->key);
    g_free(plot->title);
    g_free(plot->description);
    g_free(plot->x.title);
    g_free(plot->y.title);
    g_free(plot->guide_label);
    g_array_unref(plot->marks);
    g_ptr_array_unref(plot->series);
    g_ptr_array_unref(plot->labels);
}

void jt_plot_unref(JtPlot *plot)
{
    g_atomic_rc_box_release_full(plot, (GDestroyNotify)clear_plot);
}

JtPlotSeries *jt_plot_add_series(JtPlot *plot, const char *name)
{
    JtPlotSeries *series = g_new(JtPlotSeries, 1);
    *series = (JtPlotSeries){.name = g_strdup(name),
                             .points = g_array_new(FALSE, FALSE, sizeof(JtPlotPoint)),
                             .mark = NAN,
                             .columns = g_ptr_array_new_with_free_func(g_free),
                             .rows = g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(plot->series, series);
    return series;
}

void jt_plot_series_add(JtPlotSeries *series, double x, double y)
{
    const JtPlotPoint point = {x, y};
    g_array_append_val(series->points, point);
}

void jt_plot_add_mark(JtPlot *plot, char *label, double x)
{
    guint position = 0;
    while (position < plot->marks->len && jt_plot_mark(plot, position).x <= x)
        position++;
    g_array_insert_vals(plot->marks, position, &(JtPlotMark){label, x}, 1);
}

/* The change is then over three units of the last place. */
int jt_plot_percent_decimals(double change)
{
    return (int)fmax(ceil(0.5 - log10(100 * change)), 0);
}
