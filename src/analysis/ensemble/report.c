#include "analysis/ensemble/report.h"

enum {
    MOST_CHARTED_SCANS = 6,
    MOST_CHARTED_WEIGHTS = 12,
};

static const char *const JOINT_PAGE = N_("Joint");
static const char *const METHODS_PAGE = N_("Methods");

static guint count_members(const JtEnsemble *ensemble)
{
    return ensemble->members->members->len;
}

gboolean jt_ensemble_chose_nearest(const JtEnsembleReport *report)
{
    const JtMethod *chosen = jt_ensemble_method(report->ensemble, report->chosen);
    return chosen->kind == JT_METHOD_OPTIMUM && chosen->divergence == report->shown.items[0];
}

void jt_ensemble_rank_scans(const JtEnsemble *ensemble, JtDivergence divergence, guint *best,
                            guint *worst)
{
    *best = *worst = 0;
    for (guint m = 1; m < count_members(ensemble); m++) {
        const double error = jt_ensemble_method(ensemble, m)->errors[divergence];
        *best = error < jt_ensemble_method(ensemble, *best)->errors[divergence] ? m : *best;
        *worst = error > jt_ensemble_method(ensemble, *worst)->errors[divergence] ? m : *worst;
    }
}

static double find_observed_error(const JtEnsembleReport *report, guint method)
{
    return jt_observed_divergence(report->observed,
                                  jt_ensemble_method(report->ensemble, method)->joint,
                                  report->named->model.outline.delta);
}

/* The table stands beside the charts only for someone who asked for more than one kind of error. */
static void add_errors(const JtEnsembleReport *report)
{
    JtFrame *frame = jt_frame_new("errors", _("Error of each method"));
    frame->caption = g_strdup(_("Lower is closer to the tables. Click a heading to sort."));
    jt_frame_add_column(frame, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_error_columns(frame, report->observed != NULL);
    for (guint i = 0; i < report->names->len; i++) {
        const JtMethod *method = jt_ensemble_method(report->ensemble, i);
        jt_frame_append_translated(frame, report->names->pdata[i], report->labels->pdata[i]);
        for (guint d = 0; d < JT_N_DIVERGENCES; d++)
            jt_frame_append_number(frame, method->errors[d]);
        if (report->observed != NULL)
            jt_frame_append_number(frame, find_observed_error(report, i));
    }
    const gboolean is_asked_for = report->shown.n > 1 || report->observed != NULL;
    jt_result_add_frame(report->result, is_asked_for ? METHODS_PAGE : N_("Details"), frame);
}

static void add_bar(JtPlot *plot, const char *name, double value, gboolean stands_out)
{
    JtPlotSeries *bar = jt_plot_add_series(plot, name);
    bar->stands_out = stands_out;
    jt_plot_series_add(bar, value, 0);
}

static int compare_bars(gconstpointer first, gconstpointer second)
{
    const double a = jt_plot_series_point(*(JtPlotSeries *const *)first, 0).x;
    const double b = jt_plot_series_point(*(JtPlotSeries *const *)second, 0).x;
    return (a > b) - (a < b);
}

/* `page` is NULL for a divergence that was only computed. */
static void add_chart(const JtEnsembleReport *report, JtDivergence d, const char *page)
{
    const gboolean is_crowded = count_members(report->ensemble) > MOST_CHARTED_SCANS;
    guint best = 0;
    guint worst = 0;
    jt_ensemble_rank_scans(report->ensemble, d, &best, &worst);
    g_autofree char *key = g_strconcat("errors_", JT_DIVERGENCES[d].name, NULL);
    g_autofree char *title = jt_label_divergence(d);
    JtPlot *plot = jt_plot_new(
        JT_PLOT_BARS, key, title,
        _("The shorter the bar, the closer to the tables. The chosen method's value is in bold."));
    plot->x.title = g_strdup_printf(_("%s error"), JT_DIVERGENCES[d].name);
    for (guint i = 0; i < report->names->len; i++) {
        const JtMethod *method = jt_ensemble_method(report->ensemble, i);
        const gboolean is_one_of_many =
            method->kind == JT_METHOD_SCAN && is_crowded && i != report->chosen;
        if ((is_one_of_many && i != best && i != worst) ||
            (jt_method_has_divergence(method->kind) && method->divergence != d &&
             i != report->chosen))
            continue;
        g_autofree char *label = method->kind == JT_METHOD_SCAN
                                     ? g_strdup(report->labels->pdata[i])
                                     : jt_label_method(method->kind, method->divergence, d);
        add_bar(plot,
                !is_one_of_many ? label
                : i == best     ? _("Best single order")
                                : _("Worst single order"),
                method->errors[d], i == report->chosen);
    }
    g_ptr_array_sort(plot->series, compare_bars);
    jt_result_add_plot(report->result, page, plot);
}

static gboolean is_shown(const JtEnsembleReport *report, JtDivergence divergence)
{
    for (guint i = 0; i < report->shown.n; i++) {
        if (report->shown.items[i] == divergence)
            return TRUE;
    }
    return FALSE;
}

static void add_charts(const JtEnsembleReport *report)
{
    for (guint i = 0; i < report->shown.n; i++)
        add_chart(report, report->shown.items[i], METHODS_PAGE);
    for (guint i = 0; i < report->divergences.n; i++) {
        if (!is_shown(report, report->divergences.items[i]))
            add_chart(report, report->divergences.items[i], NULL);
    }
}

static void add_weight_chart(const JtEnsembleReport *report, guint shown)
{
    const guint n = count_members(report->ensemble);
    g_autofree double *left =
        g_memdup2(jt_ensemble_method(report->ensemble, shown)->weights, n * sizeof(double));
    g_autofree char *title =
        g_strdup_printf(_("Weights in “%s”"), (const char *)report->labels->pdata[shown]);
    JtPlot *plot = jt_plot_new(JT_PLOT_BARS, "weights", title,
                               _("The orders of updates whose joints count the most."));
    plot->x.title = g_strdup(_("Weight"));
    while (plot->series->len < MIN(n, MOST_CHARTED_WEIGHTS)) {
        guint heaviest = 0;
        for (guint m = 1; m < n; m++)
            heaviest = left[m] > left[heaviest] ? m : heaviest;
        add_bar(plot, report->labels->pdata[heaviest], left[heaviest] < 1e-6 ? 0 : left[heaviest],
                FALSE);
        left[heaviest] = -1;
    }
    jt_result_add_plot(report->result, N_("Weights"), plot);
}

static void add_weights(const JtEnsembleReport *report)
{
    const JtEnsemble *ensemble = report->ensemble;
    const gboolean chosen_mixes = jt_ensemble_method(ensemble, report->chosen)->weights != NULL;
    add_weight_chart(report, chosen_mixes ? report->chosen
                                          : (guint)jt_ensemble_find(ensemble, JT_METHOD_MIXTURE,
                                                                    report->divergences.items[0]));
    JtFrame *frame = jt_frame_new("weights", _("Weight of each order"));
    jt_frame_add_column(frame, "member", _("Order of updates"), JT_COLUMN_TEXT);
    for (guint i = 0; i < report->names->len; i++) {
        if (jt_ensemble_method(ensemble, i)->weights != NULL)
            jt_frame_add_column(frame, report->names->pdata[i], report->labels->pdata[i],
                                JT_COLUMN_PROBABILITY);
    }
    for (guint m = 0; m < count_members(ensemble); m++) {
        jt_frame_append_translated(frame, report->names->pdata[m], report->labels->pdata[m]);
        for (guint i = count_members(ensemble); i < report->names->len; i++) {
            if (jt_ensemble_method(ensemble, i)->weights != NULL)
                jt_frame_append_number(frame, jt_ensemble_method(ensemble, i)->weights[m]);
        }
    }
    jt_result_add_frame(report->result, N_("Details"), frame);
}

static void add_joints(const JtEnsembleReport *report)
{
    const JtOutline *outline = &report->named->model.outline;
    JtFrame *frame =
        jt_frame_new_cells("joints", _("Joint of each method"), report->named->document,
                           outline->variables, outline->delta);
    for (guint i = 0; i < report->names->len; i++) {
        const JtMethod *method = jt_ensemble_method(report->ensemble, i);
        JtColumn *column = jt_frame_add_column(frame, report->names->pdata[i],
                                               report->labels->pdata[i], JT_COLUMN_PROBABILITY);
        column->table = jt_table_ref(method->joint);
        column->is_export_only =
            jt_method_has_divergence(method->kind) && !is_shown(report, method->divergence);
    }
    jt_result_add_frame(report->result, JOINT_PAGE, frame);
}

void jt_report_ensemble(const JtEnsembleReport *report)
{
    const JtOutline *outline = &report->named->model.outline;
    const JtDocument *document = report->named->document;
    const JtTable *chosen = jt_ensemble_method(report->ensemble, report->chosen)->joint;
    jt_result_add_frame(
        report->result, JOINT_PAGE,
        jt_frame_new_distribution("joint", _("Chosen joint"), document, chosen, outline->delta));
    add_joints(report);
    add_charts(report);
    add_errors(report);
    if (count_members(report->ensemble) > 0)
        add_weights(report);
}
