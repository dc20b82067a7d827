#include "export/plot-table.h"

static const JtPlotSeries *series_at(const JtPlot *plot, guint position)
{
    return plot->series->pdata[position];
}

static const char *or_else(const char *text, const char *otherwise)
{
    return text != NULL && *text != '\0' ? text : otherwise;
}

static void add_text_column(JtFrame *frame, const char *key, const char *label)
{
    jt_frame_add_column(frame, key, label, JT_COLUMN_TEXT);
}

static void add_axis_column(JtFrame *frame, const char *key, const JtPlotAxis *axis)
{
    jt_frame_add_column(frame, key, or_else(axis->title, _("Value")),
                        axis->is_whole ? JT_COLUMN_WHOLE : JT_COLUMN_NUMBER);
}

static void list_points(JtFrame *frame, const JtPlot *plot)
{
    const gboolean has_y = plot->kind == JT_PLOT_LINES;
    const gboolean has_names = !has_y || plot->series->len > 1;
    if (has_names)
        add_text_column(frame, "series", _("Series"));
    add_axis_column(frame, "x", &plot->x);
    if (has_y)
        add_axis_column(frame, "y", &plot->y);
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *series = series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            if (has_names)
                jt_frame_append_text(frame, or_else(series->name, ""));
            jt_frame_append_number(frame, jt_plot_series_point(series, i).x);
            if (has_y)
                jt_frame_append_number(frame, jt_plot_series_point(series, i).y);
        }
    }
}

static void list_departures(JtFrame *frame, const JtPlot *plot)
{
    add_text_column(frame, "table", _("Table"));
    add_text_column(frame, "given", _("Given"));
    add_text_column(frame, "of", _("Of"));
    jt_frame_add_column(frame, "typed", _("In the table"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "fitted", _("In the joint"), JT_COLUMN_PROBABILITY);
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *panel = series_at(plot, s);
        for (guint i = 0; i < panel->points->len; i++) {
            const char *row = panel->rows->pdata[i / panel->columns->len];
            const char *column = panel->columns->pdata[i % panel->columns->len];
            g_autofree char *both = g_strconcat(row, *row != '\0' ? ", " : "", column, NULL);
            jt_frame_append_text(frame, panel->name);
            jt_frame_append_text(frame, panel->is_given_rows ? row : "");
            jt_frame_append_text(frame, panel->is_given_rows ? column : both);
            jt_frame_append_number(frame, jt_plot_series_point(panel, i).x);
            jt_frame_append_number(frame, jt_plot_series_point(panel, i).y);
        }
    }
}

static void list_edges(JtFrame *frame, const JtPlot *plot)
{
    const gboolean has_several = plot->kind == JT_PLOT_SUBGRAPHS;
    if (has_several)
        add_text_column(frame, "graph", _("Graph"));
    add_text_column(frame, "from", _("First variable"));
    add_text_column(frame, "to", _("Second variable"));
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *edges = series_at(plot, s);
        for (guint i = 0; i < edges->points->len; i++) {
            const JtPlotPoint edge = jt_plot_series_point(edges, i);
            if (has_several)
                jt_frame_append_text(frame, or_else(edges->name, ""));
            jt_frame_append_text(frame, plot->labels->pdata[(guint)edge.x]);
            jt_frame_append_text(frame, plot->labels->pdata[(guint)edge.y]);
        }
    }
}

static void list_tiles(JtFrame *frame, const JtPlot *plot)
{
    for (guint v = 0; v < plot->series->len; v++)
        add_text_column(frame, series_at(plot, v)->name, series_at(plot, v)->name);
    jt_frame_add_column(frame, "count", _("Count"), JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "residual", _("Residual"), JT_COLUMN_RESIDUAL);
    const JtPlotSeries *tiles = series_at(plot, 0);
    for (guint i = 0; i < tiles->points->len; i++) {
        guint stride = tiles->points->len;
        for (guint v = 0; v < plot->series->len; v++) {
            const GPtrArray *levels = series_at(plot, v)->rows;
            stride /= levels->len;
            jt_frame_append_text(frame, levels->pdata[i / stride % levels->len]);
        }
        jt_frame_append_number(frame, jt_plot_series_point(tiles, i).x);
        jt_frame_append_number(frame, jt_plot_series_point(tiles, i).y);
    }
}

static void list_patterns(JtFrame *frame, const JtPlot *plot)
{
    static const char *const states[] = {[JT_PATTERN_POSITIVE] = N_("positive"),
                                         [JT_PATTERN_ZERO] = N_("zero"),
                                         [JT_PATTERN_CONFLICT] = N_("zero, yet observed")};
    add_text_column(frame, "instance", _("Instance"));
    add_text_column(frame, "cell", _("Cell"));
    add_text_column(frame, "probability", _("Probability"));
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *pattern = series_at(plot, s);
        for (guint i = 0; i < pattern->points->len; i++) {
            jt_frame_append_text(frame, pattern->name);
            jt_frame_append_text(frame, plot->labels->pdata[i]);
            jt_frame_append_word(frame, states[(JtPatternCell)jt_plot_series_point(pattern, i).y]);
        }
    }
}

/* The last series is the scale itself. */
static void list_pointers(JtFrame *frame, const JtPlot *plot)
{
    add_text_column(frame, "series", _("Series"));
    jt_frame_add_column(frame, "log10_ratio", _("log₁₀ of the ratio"), JT_COLUMN_NUMBER);
    for (guint s = 0; s + 1 < plot->series->len; s++) {
        jt_frame_append_text(frame, series_at(plot, s)->name);
        jt_frame_append_number(frame, jt_plot_series_point(series_at(plot, s), 0).x);
    }
}

JtFrame *jt_plot_to_frame(const JtPlot *plot)
{
    JtFrame *frame = jt_frame_new(plot->key, plot->title);
    switch (plot->kind) {
    case JT_PLOT_LINES:
    case JT_PLOT_BARS:
    case JT_PLOT_BOXES:
        list_points(frame, plot);
        break;
    case JT_PLOT_HEAT:
        list_departures(frame, plot);
        break;
    case JT_PLOT_GRAPH:
    case JT_PLOT_SUBGRAPHS:
        list_edges(frame, plot);
        break;
    case JT_PLOT_MOSAIC:
        list_tiles(frame, plot);
        break;
    case JT_PLOT_PATTERNS:
        list_patterns(frame, plot);
        break;
    case JT_PLOT_BALANCE:
        list_pointers(frame, plot);
        break;
    }
    return frame;
}
