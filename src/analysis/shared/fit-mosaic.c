/* The mosaic of a fit, and the choice of its variables. */
#include "analysis/shared/fit-report.h"

enum {
    MOST_MOSAIC_CELLS = 2500,
    MOST_AUTOMATIC_MOSAIC_CELLS = 400,
};

/* Sums out, one at a time, the variable whose loss hides the least misfit. */
static JtAxes choose_mosaic(const JtTable *counts, const JtTable *fitted, const JtAxes *order)
{
    g_autoptr(JtTable) observed = jt_table_ref(counts);
    g_autoptr(JtTable) expected = jt_table_ref(fitted);
    while (
        jt_set_size(observed->variables) > JT_MOST_MOSAIC_VARIABLES ||
        (observed->n_cells > MOST_AUTOMATIC_MOSAIC_CELLS && jt_set_size(observed->variables) > 2)) {
        JtVarSet best = observed->variables & (observed->variables - 1);
        double most = 0;
        /* In a huge table that choice would cost more than the fit. */
        JT_FOR_EACH_MEMBER (v, observed->n_cells <= 4096 ? observed->variables : 0) {
            g_autoptr(JtTable) p = jt_table_margin(observed, ~jt_set_of(v));
            g_autoptr(JtTable) q = jt_table_margin(expected, ~jt_set_of(v));
            const double misfit = jt_table_kullback_leibler(p, q);
            best = misfit > most + 1e-9 ? p->variables : best;
            most = fmax(most, misfit);
        }
        g_autoptr(JtTable) old_observed = observed;
        g_autoptr(JtTable) old_expected = expected;
        observed = jt_table_margin(old_observed, best);
        expected = jt_table_margin(old_expected, best);
    }
    JtAxes axes = {0};
    for (guint i = 0; i < order->n; i++) {
        if (jt_set_has(observed->variables, order->variables[i]))
            axes.variables[axes.n++] = order->variables[i];
    }
    return axes;
}

void jt_report_mosaic(JtResult *result, const JtTable *counts, const JtTable *fitted,
                      const JtAxes *chosen, const JtAxes *order)
{
    const JtAxes axes = chosen->n > 0 ? *chosen : choose_mosaic(counts, fitted, order);
    if (jt_space_size(&counts->space, jt_axes_set(&axes)) > MOST_MOSAIC_CELLS) {
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The mosaic is left out: it would have more than %d tiles."),
                      MOST_MOSAIC_CELLS);
        return;
    }
    g_autoptr(JtTable) observed = jt_table_margin(counts, jt_axes_set(&axes));
    g_autoptr(JtTable) expected = jt_table_margin(fitted, observed->variables);
    g_autoptr(JtTable) residuals = jt_pearson_residuals(observed, expected);
    const JtAxes others = jt_axes_from_set(counts->variables & ~observed->variables);
    g_autofree char *summed = jt_document_describe_axes(result->document, &others);
    g_autofree char *margin = g_strdup_printf(_("The counts are summed over %s."), summed);
    g_autofree char *description =
        g_strconcat(_("A tile's area is its count. Blue tiles hold more than the model expects, "
                      "and orange, dashed ones fewer."),
                    others.n > 0 ? " " : NULL, margin, NULL);
    JtPlot *plot = jt_plot_new(JT_PLOT_MOSAIC, "mosaic",
                               others.n > 0 ? _("Mosaic of a margin") : _("Mosaic of the counts"),
                               description);
    for (guint i = 0; i < axes.n; i++) {
        const JtVariable *variable = jt_document_variable(result->document, axes.variables[i]);
        JtPlotSeries *series = jt_plot_add_series(plot, variable->name);
        for (guint level = 0; level < variable->levels->len; level++)
            g_ptr_array_add(series->rows, g_strdup(variable->levels->pdata[level]));
    }
    g_autofree guint32 *map = jt_axes_map(&axes, &counts->space);
    for (gsize i = 0; i < observed->n_cells; i++)
        jt_plot_series_add(plot->series->pdata[0], observed->cells[map[i]],
                           residuals->cells[map[i]]);
    jt_result_add_plot(result, N_("Fit"), plot);
}
