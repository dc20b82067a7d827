#include "analysis/ensemble/report.h"

enum {
    MOST_CHARTED_SCANS = 6,
    MOST_CHARTED_WEIGHTS = 12,
    MOST_HEAT_CELLS = 4096,
};

static const char *const FIRST_PAGE = N_("Joint");
static const char *const METHODS_PAGE = N_("Methods");
static const char *const WEIGHTS_PAGE = N_("Weights");

static guint count_members(const JtEnsemble *ensemble)
{
    return ensemble->members->members->len;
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

static void add_errors(const JtEnsembleReport *report)
{
    JtFrame *frame = jt_frame_new("errors", _("Error of each method"));
    frame->caption = g_strdup(_("Lower is closer to the tables. Click a heading to sort."));
    jt_frame_add_column(frame, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_error_columns(frame, report->observed != NULL);
    for (guint i = 0; i < report->names->len; i++) {
        const JtMethod *method = jt_ensemble_method(report->ensemble, i);
        jt_frame_append_text(frame, report->names->pdata[i]);
        for (guint d = 0; d < JT_N_DIVERGENCES; d++)
            jt_frame_append_number(frame, method->errors[d]);
        if (report->observed != NULL)
            jt_frame_append_number(frame,
                                   jt_observed_divergence(report->observed, method->joint,
                                                          report->named->model.outline.delta));
    }
    jt_result_add_frame(report->result, METHODS_PAGE, frame);
}

static void add_bar(JtPlot *plot, const char *name, double value, gboolean stands_out)
{
    JtPlotSeries *bar = jt_plot_add_series(plot, name);
    bar->stands_out = stands_out;
    jt_plot_series_add(bar, value, 0);
}

static void add_chart(const JtEnsembleReport *report, JtDivergence d)
{
    const gboolean is_crowded = count_members(report->ensemble) > MOST_CHARTED_SCANS;
    guint best = 0;
    guint worst = 0;
    jt_ensemble_rank_scans(report->ensemble, d, &best, &worst);
    g_autofree char *key = g_strconcat("errors_", JT_DIVERGENCES[d].name, NULL);
    g_autofree char *title =
        g_strdup_printf("%s: %s", JT_DIVERGENCES[d].name, jt_describe_divergence(d));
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
        add_bar(plot,
                !is_one_of_many ? report->names->pdata[i]
                : i == best     ? _("best scan")
                                : _("worst scan"),
                method->errors[d], i == report->chosen);
    }
    jt_result_add_plot(report->result, METHODS_PAGE, plot);
}

static void add_weight_chart(const JtEnsembleReport *report, guint shown)
{
    const guint n = count_members(report->ensemble);
    g_autofree double *left =
        g_memdup2(jt_ensemble_method(report->ensemble, shown)->weights, n * sizeof(double));
    g_autofree char *title =
        g_strdup_printf(_("Weights in “%s”"), (const char *)report->names->pdata[shown]);
    JtPlot *plot = jt_plot_new(
        JT_PLOT_BARS, "weights", title,
        _("The heaviest members. Each is the joint where one order of updates ends up."));
    plot->x.title = g_strdup(_("Weight"));
    while (plot->series->len < MIN(n, MOST_CHARTED_WEIGHTS)) {
        guint heaviest = 0;
        for (guint m = 1; m < n; m++)
            heaviest = left[m] > left[heaviest] ? m : heaviest;
        add_bar(plot, report->names->pdata[heaviest], left[heaviest] < 1e-6 ? 0 : left[heaviest],
                FALSE);
        left[heaviest] = -1;
    }
    jt_result_add_plot(report->result, WEIGHTS_PAGE, plot);
}

static void add_weights(const JtEnsembleReport *report)
{
    const JtEnsemble *ensemble = report->ensemble;
    const gboolean chosen_mixes = jt_ensemble_method(ensemble, report->chosen)->weights != NULL;
    add_weight_chart(report, chosen_mixes ? report->chosen
                                          : (guint)jt_ensemble_find(ensemble, JT_METHOD_MIXTURE,
                                                                    report->divergences.items[0]));
    JtFrame *frame = jt_frame_new("weights", _("Weight of each member"));
    jt_frame_add_column(frame, "member", _("Member"), JT_COLUMN_TEXT);
    for (guint i = 0; i < report->names->len; i++) {
        if (jt_ensemble_method(ensemble, i)->weights != NULL)
            jt_frame_add_column(frame, report->names->pdata[i], report->names->pdata[i],
                                JT_COLUMN_PROBABILITY);
    }
    for (guint m = 0; m < count_members(ensemble); m++) {
        jt_frame_append_text(frame, report->names->pdata[m]);
        for (guint i = count_members(ensemble); i < report->names->len; i++) {
            if (jt_ensemble_method(ensemble, i)->weights != NULL)
                jt_frame_append_number(frame, jt_ensemble_method(ensemble, i)->weights[m]);
        }
    }
    jt_result_add_frame(report->result, WEIGHTS_PAGE, frame);
}

static void list_points(const JtDocument *document, const JtSpace *space, JtVarSet variables,
                        GPtrArray *labels)
{
    for (gsize i = 0; i < jt_space_size(space, variables); i++) {
        const JtPoint point = jt_space_point(space, variables, i);
        g_ptr_array_add(labels, jt_document_describe_levels(document, &point));
    }
}

static void add_panel(const JtEnsembleReport *report, guint j, JtPlot *plot, JtFrame *frame)
{
    const JtModel *model = &report->named->model;
    const JtTable *table = model->tables[j];
    const JtVarSet of = model->outline.signatures[j].of;
    const JtVarSet given = jt_model_typed_given(model, j);
    g_autoptr(JtTable) found = jt_model_conditional_of(
        model, j, jt_ensemble_method(report->ensemble, report->chosen)->joint);
    g_autofree guint32 *row_cell = jt_space_map(&table->space, given, table->variables);
    g_autofree guint32 *step = jt_space_map(&table->space, of, table->variables);
    const char *name = report->named->names->pdata[j];
    g_autofree char *signature =
        jt_describe_signature(report->named->document, (JtSignature){of, given});
    g_autofree char *title = g_str_has_prefix(name, signature)
                                 ? g_strdup(name)
                                 : g_strdup_printf("%s: %s", name, signature);
    JtPlotSeries *panel = jt_plot_add_series(plot, title);
    list_points(report->named->document, &table->space, of, panel->rows);
    list_points(report->named->document, &table->space, given, panel->columns);
    for (guint c = 0; c < panel->columns->len; c++) {
        for (guint r = 0; r < panel->rows->len; r++) {
            const gsize cell = row_cell[c] + step[r];
            jt_plot_series_add(panel, table->cells[cell], found->cells[cell]);
            jt_frame_append_text(frame, name);
            jt_frame_append_text(frame, panel->columns->pdata[c]);
            jt_frame_append_text(frame, panel->rows->pdata[r]);
            jt_frame_append_number(frame, table->cells[cell]);
            jt_frame_append_number(frame, found->cells[cell]);
        }
    }
}

static void add_departures(const JtEnsembleReport *report)
{
    g_autoptr(JtPlot) plot =
        jt_plot_new(JT_PLOT_HEAT, "departures", _("Where it departs from each table"),
                    _("Each cell is the joint's conditional minus the table's value."));
    JtFrame *frame = jt_frame_new("departures", _("Departures from each table"));
    jt_frame_add_column(frame, "table", _("Table"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "given", _("Given"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "of", _("Of"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "typed", _("In the table"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "fitted", _("In the joint"), JT_COLUMN_PROBABILITY);
    for (guint j = 0; j < report->named->names->len; j++) {
        if (report->named->model.tables[j]->n_cells <= MOST_HEAT_CELLS)
            add_panel(report, j, plot, frame);
    }
    if (plot->series->len < report->named->names->len)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("The heat map leaves out tables of more than %d cells."), MOST_HEAT_CELLS);
    if (plot->series->len > 0)
        jt_result_add_plot(report->result, FIRST_PAGE, g_steal_pointer(&plot));
    jt_result_add_frame(report->result, N_("Details"), frame);
}

void jt_report_ensemble(const JtEnsembleReport *report)
{
    const JtOutline *outline = &report->named->model.outline;
    const JtDocument *document = report->named->document;
    const JtTable *chosen = jt_ensemble_method(report->ensemble, report->chosen)->joint;
    jt_result_add_frame(
        report->result, FIRST_PAGE,
        jt_frame_new_distribution("joint", _("Chosen joint"), document, chosen, outline->delta));
    add_departures(report);
    add_errors(report);
    for (guint i = 0; i < report->divergences.n; i++)
        add_chart(report, report->divergences.items[i]);
    if (count_members(report->ensemble) > 0)
        add_weights(report);

    JtFrame *joints = jt_frame_new_cells("joints", _("Joint of each method"), document,
                                         outline->variables, outline->delta);
    for (guint i = 0; i < report->names->len; i++)
        jt_frame_add_table(joints, report->names->pdata[i], report->names->pdata[i],
                           JT_COLUMN_PROBABILITY, jt_ensemble_method(report->ensemble, i)->joint);
    jt_result_add_frame(report->result, N_("Others"), joints);
}
