#include "analysis/synthesis/cell-sweep.h"

#include "analysis/run.h"
#include "base/number.h"
#include "document/edit.h"

enum {
    INTERVALS = 50,
    HALVINGS = 16, /* of an interval, which leaves the least within 10⁻⁶ */
};

static gboolean judges(const JtDocument *document, guint analysis, guint sheet)
{
    const json_t *kind = json_object_get(jt_document_analysis(document, analysis), "kind");
    return g_strcmp0(json_string_value(kind), JT_SYNTHESIS_KIND.name) == 0 &&
           jt_analysis_reads_sheet(document, analysis, sheet);
}

int jt_cell_sweep_find_analysis(const JtDocument *document, guint sheet, int preferred)
{
    if (preferred >= 0 && judges(document, (guint)preferred, sheet))
        return preferred;
    for (guint i = 0; i < document->analyses->len; i++) {
        if (judges(document, i, sheet))
            return (int)i;
    }
    return -1;
}

/* Infinite where there is none. */
static JtPlotPoint find_gap(const JtDocument *document, JtCellSweep sweep, double value,
                            GCancellable *cancellable)
{
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    const JtSpace space = jt_document_space(draft);
    if (value < 0 || value > 1 || g_cancellable_is_cancelled(cancellable) ||
        !jt_edit_slide_cell(jt_edit_open_sheet(draft, sweep.sheet), &space, sweep.index, value))
        return (JtPlotPoint){value, INFINITY};
    g_autoptr(JtRun) run = jt_run_new(draft, cancellable);
    g_autoptr(JtResult) result = jt_run_analysis(run, sweep.analysis);
    const json_t *gap = jt_result_find_value(result, "largest_gap");
    return (JtPlotPoint){value, json_is_number(gap) ? json_number_value(gap) : INFINITY};
}

static int compare_points(gconstpointer a, gconstpointer b)
{
    const double difference = ((const JtPlotPoint *)a)->x - ((const JtPlotPoint *)b)->x;
    return (difference > 0) - (difference < 0);
}

JtPlot *jt_cell_sweep_plot(const JtDocument *document, JtCellSweep sweep, GCancellable *cancellable)
{
    g_autoptr(JtPlot) plot = jt_plot_new(
        JT_PLOT_LINES, "sweep", _("Incompatibility along this cell"),
        _("The largest gap between a table and the joint, for each value of the selected cell. It "
          "is 0 where the tables are compatible."));
    plot->x.title = g_strdup(_("Probability"));
    plot->y.title = g_strdup(_("Largest gap"));
    JtPlotSeries *series = jt_plot_add_series(plot, _("Largest gap"));
    JtPlotPoint least = {0, INFINITY};
    for (guint i = 0; i <= INTERVALS; i++) {
        const JtPlotPoint point = find_gap(document, sweep, (double)i / INTERVALS, cancellable);
        if (isfinite(point.y))
            jt_plot_series_add(series, point.x, point.y);
        least = point.y < least.y ? point : least;
    }
    /* The least is a corner, which the grid would cut off. */
    const double coarse = least.x;
    for (int i = 1; i <= HALVINGS && isfinite(least.y); i++) {
        const double centre = least.x;
        for (int side = -1; side <= 1; side += 2) {
            const JtPlotPoint point =
                find_gap(document, sweep, centre + ldexp(side, -i) / INTERVALS, cancellable);
            least = point.y < least.y ? point : least;
        }
    }
    if (g_cancellable_is_cancelled(cancellable) || !isfinite(least.y))
        return NULL;
    if (least.x != coarse)
        jt_plot_series_add(series, least.x, least.y);
    g_array_sort(series->points, compare_points);
    g_autofree char *place = jt_number_format_fixed(least.x, 4);
    plot->mark_label = g_strdup_printf(_("Least at %s"), place);
    plot->mark = least.x;
    return g_steal_pointer(&plot);
}
