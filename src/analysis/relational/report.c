#include "analysis/relational/report.h"

#include "analysis/shared/fit-report.h"
#include "base/number.h"
#include "base/vector.h"

enum {
    MOST_QUOTED_EQUATIONS = 3
};

static const JtValueInfo GAMMA = {"gamma", N_("Adjustment factor γ"),
                                  N_("Each subset's fitted sum, over its observed one.")};
static const JtValueInfo OVERALL_EFFECT = {
    "overall_effect", N_("Overall effect"),
    N_("Whether the subsets can express a factor common to all cells.")};
static const JtValueInfo FITTED_TOTAL = {
    "fitted_total", N_("Fitted total"),
    N_("For intensities without an overall effect, it need not be N.")};

static const char *name_of(const JtResult *result, guint subset)
{
    return json_string_value(json_object_get(
        json_array_get(json_object_get(result->analysis, "subsets"), subset), "name"));
}

static void report_overall_effect(JtResult *result, const JtRelational *fit, JtEstimand estimand)
{
    g_autofree char *gamma = jt_number_format(fit->gamma, 5);
    g_autofree char *total = jt_number_format(jt_table_total(fit->fitted), 5);
    jt_result_add_number(result, &GAMMA, fit->gamma);
    jt_result_add_answer(result, &OVERALL_EFFECT,
                         fit->has_overall_effect ? JT_ANSWER_YES : JT_ANSWER_NO);
    jt_result_add_number(result, &FITTED_TOTAL, jt_table_total(fit->fitted));
    if (fit->has_overall_effect)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("The model has an overall effect. So the fit keeps the total and each subset's "
              "sum, and is the same for probabilities and for intensities."));
    else if (estimand == JT_ESTIMAND_PROBABILITIES)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("The model has no overall effect: no factor is common to all cells. To sum to "
              "1, the fit gives each subset γ = %s times its observed sum. Intensities would "
              "be fitted differently."),
            gamma);
    else
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("The model has no overall effect: no factor is common to all cells. The fit "
              "keeps each subset's sum, and its total is %s. It depends on the unit of "
              "counting, and probabilities would be fitted differently."),
            total);
}

/* The powers of one sign, or 1 if there are none. */
static void append_side(GString *text, const JtResult *result, const JtRelationalReport *report,
                        const GArray *powers, gboolean is_left, gboolean is_fixed)
{
    const JtTable *counts = report->sample->counts;
    const gsize start = text->len;
    for (guint k = 0; k < powers->len; k++) {
        const JtPower power = g_array_index(powers, JtPower, k);
        if ((power.power > 0) != is_left)
            continue;
        const JtPoint point = jt_space_point(&counts->space, counts->variables, power.cell);
        g_autofree char *levels = jt_document_describe_levels(result->document, &point);
        g_string_append_printf(text, "%s%s(%s)", text->len > start ? " · " : "",
                               report->estimand == JT_ESTIMAND_PROBABILITIES ? "p" : "λ", levels);
        g_autofree char *exponent = jt_number_format(fabs(power.power), 6);
        g_autofree char *fixed = jt_frame_fix_numeral(exponent);
        if (fabs(power.power) != 1)
            g_string_append_printf(text, "^%s", is_fixed ? fixed : exponent);
    }
    g_string_append(text, text->len == start ? "1" : "");
}

static char *write_equation(const JtResult *result, const JtRelationalReport *report,
                            const GArray *powers, gboolean is_fixed)
{
    GString *text = g_string_new(NULL);
    append_side(text, result, report, powers, TRUE, is_fixed);
    g_string_append(text, " = ");
    append_side(text, result, report, powers, FALSE, is_fixed);
    return g_string_free(text, FALSE);
}

static void report_equations(JtRun *run, JtResult *result, const JtRelationalReport *report)
{
    const JtSample *sample = report->sample;
    g_autoptr(GPtrArray) equations =
        jt_relational_equations(sample->possible, report->subsets, jt_run_cancellable(run));
    const JtAxes axes = jt_axes_from_set(sample->counts->variables);
    g_autofree char *order = jt_document_describe_axes(result->document, &axes);
    JtFrame *frame = jt_frame_new("equations", _("The model as equations"));
    frame->caption =
        jt_table_count_positive(sample->possible) <= JT_MOST_EQUATION_CELLS
            ? g_strdup_printf(_("A cell is named by its levels of %s."), order)
            : g_strdup_printf(_("A cell is named by its levels of %s. Only the equations "
                                "among the %d simplest cells are listed."),
                              order, JT_MOST_EQUATION_CELLS);
    jt_frame_add_column(frame, "number", _("No."), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "equation", _("Equation"), JT_COLUMN_TEXT);
    for (guint e = 0; e < equations->len; e++) {
        g_autofree char *fixed = write_equation(result, report, equations->pdata[e], TRUE);
        g_autofree char *shown = write_equation(result, report, equations->pdata[e], FALSE);
        jt_frame_append_number(frame, e + 1);
        jt_frame_append_translated(frame, fixed, shown);
        if (equations->len <= MOST_QUOTED_EQUATIONS)
            jt_result_say(result, JT_MESSAGE_NOTE, _("The model says: %s"), shown);
    }
    jt_result_add_frame(result, N_("Model"), frame);
}

typedef enum {
    REMARK_NONE,
    REMARK_IMPOSSIBLE,
    REMARK_EMPTY,
    REMARK_REDUNDANT,
    REMARK_INESTIMABLE,
} Remark;

static Remark remark_on(const JtRelational *fit, const JtTable *weights, guint subset,
                        double observed)
{
    if (jt_table_count_positive(weights) == 0)
        return REMARK_IMPOSSIBLE;
    if (observed == 0)
        return REMARK_EMPTY;
    if (fit->coefficients->states[subset] == JT_COEFFICIENT_REDUNDANT)
        return REMARK_REDUNDANT;
    return fit->coefficients->states[subset] == JT_COEFFICIENT_INESTIMABLE ? REMARK_INESTIMABLE
                                                                           : REMARK_NONE;
}

static void append_remark(JtFrame *frame, Remark remark)
{
    static const char *const words[] = {
        [REMARK_IMPOSSIBLE] = N_("has no possible cell"),
        [REMARK_EMPTY] = N_("has no count, so its parameter is 0"),
        [REMARK_REDUNDANT] = N_("follows from earlier subsets, so its parameter is fixed at 1"),
        [REMARK_INESTIMABLE] = N_("has a parameter that cannot be estimated")};
    if (remark == REMARK_NONE)
        jt_frame_append_text(frame, "");
    else
        jt_frame_append_word(frame, words[remark]);
}

static void say_remark(JtResult *result, const char *name, Remark remark)
{
    jt_result_say(
        result, JT_MESSAGE_NOTE,
        remark == REMARK_IMPOSSIBLE ? _("The subset “%s” has no possible cell.")
        : remark == REMARK_EMPTY    ? _("The subset “%s” has no count, so its parameter is 0.")
        : remark == REMARK_REDUNDANT
            ? _("The subset “%s” follows from earlier subsets, so its parameter is fixed at 1.")
            : _("The subset “%s” has a parameter that cannot be estimated."),
        name);
}

static void report_parameters(JtResult *result, const JtSample *sample, const GPtrArray *subsets,
                              const JtRelational *fit)
{
    JtFrame *frame = jt_frame_new("parameters", _("Parameters"));
    frame->caption =
        g_strdup(_("A cell's value is the product of the θ of its subsets, each to the "
                   "power of its weight there."));
    jt_frame_add_column(frame, "subset", _("Subset"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "theta", "θ", JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "se", _("Std. error"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "observed", _("Observed sum"), JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "fitted", _("Fitted sum"), JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "remark", _("Remark"), JT_COLUMN_TEXT);
    guint remarks = 0;
    for (guint j = 0; j < subsets->len; j++) {
        const JtTable *weights = subsets->pdata[j];
        const double observed = jt_dot(weights->cells, sample->counts->cells, weights->n_cells);
        const Remark remark = remark_on(fit, weights, j, observed);
        const gboolean is_zero = observed == 0 && jt_table_count_positive(weights) > 0;
        const double theta = is_zero ? 0 : exp(jt_coefficients_estimate(fit->coefficients, j));
        jt_frame_append_text(frame, name_of(result, j));
        jt_frame_append_number(frame, theta);
        jt_frame_append_number(frame, theta * jt_coefficients_error(fit->coefficients, j));
        jt_frame_append_number(frame, observed);
        jt_frame_append_number(frame, jt_dot(weights->cells, fit->fitted->cells, weights->n_cells));
        append_remark(frame, remark);
        if (remark != REMARK_NONE && remarks++ < MOST_QUOTED_EQUATIONS)
            say_remark(result, name_of(result, j), remark);
    }
    jt_result_add_frame(result, N_("Model"), frame);
}

static void report_adjustments(JtResult *result, const JtRelational *fit)
{
    JtPlot *plot =
        jt_plot_new(JT_PLOT_LINES, "gamma", _("The search for γ"),
                    _("For each γ, scaling gives every subset γ times its observed share. "
                      "The fit is where those probabilities sum to 1."));
    plot->x.title = g_strdup(_("Adjustment factor γ"));
    plot->y.title = g_strdup(_("Total probability"));
    plot->guide_label = g_strdup("");
    plot->guide = 1;
    JtPlotSeries *totals = jt_plot_add_series(plot, _("Total"));
    g_autofree char *gamma = jt_number_format(fit->gamma, 5);
    jt_plot_add_mark(plot, g_strdup_printf("γ = %s", gamma), fit->gamma);
    JtFrame *frame = jt_frame_new("adjustments", plot->title);
    jt_frame_add_column(frame, "gamma", "γ", JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "total", _("Total"), JT_COLUMN_NUMBER);
    for (guint i = 0; i < fit->adjustments->len; i++) {
        const JtAdjustment point = g_array_index(fit->adjustments, JtAdjustment, i);
        jt_plot_series_add(totals, point.gamma, point.total);
        jt_frame_append_number(frame, point.gamma);
        jt_frame_append_number(frame, point.total);
    }
    jt_result_add_plot(result, N_("Scaling"), plot);
    jt_result_add_frame(result, NULL, frame);
}

static void report_convergence(JtResult *result, const JtRelational *fit)
{
    JtPlot *plot = jt_plot_new(
        JT_PLOT_LINES, "convergence", _("Convergence of G-IPF"),
        fit->needed_newton ? _("Each round scales to every subset in turn. That was too slow "
                               "here, so Newton's method finished the fit.")
                           : _("Each round scales to every subset in turn, at the final γ."));
    plot->x = (JtPlotAxis){.title = g_strdup(C_("iteration", "Round")), .is_whole = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(_("Largest relative gap")), .is_logarithmic = TRUE};
    JtPlotSeries *series = jt_plot_add_series(plot, "");
    JtFrame *frame = jt_frame_new("trace", plot->title);
    jt_frame_add_column(frame, "round", plot->x.title, JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "gap", plot->y.title, JT_COLUMN_NUMBER);
    for (guint i = 0; i < fit->gaps->len; i++) {
        jt_plot_series_add(series, i + 1, g_array_index(fit->gaps, double, i));
        jt_frame_append_number(frame, i + 1);
        jt_frame_append_number(frame, g_array_index(fit->gaps, double, i));
    }
    jt_result_add_plot(result, N_("Scaling"), plot);
    jt_result_add_frame(result, NULL, frame);
}

static void add_replay(JtResult *result, const JtSample *sample, const GPtrArray *subsets,
                       const JtRelational *fit, JtEstimand estimand)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint j = 0; j < subsets->len; j++)
        g_ptr_array_add(names, (char *)name_of(result, j));
    g_autoptr(JtTable) observed = jt_table_copy(sample->counts);
    const gboolean sums_to_one = estimand == JT_ESTIMAND_PROBABILITIES;
    if (sums_to_one)
        jt_table_normalise(observed, 0);
    result->replay =
        jt_replay_subsets(result->document, jt_analysis_cells_source(result->analysis), fit->face,
                          &(JtReplaySubsets){subsets, names, observed, fit->gamma});
    if (result->replay != NULL && sums_to_one)
        result->replay->type = JT_COLUMN_PROBABILITY;
}

void jt_report_relational(JtRun *run, JtResult *result, const JtRelationalReport *report)
{
    const JtSample *sample = report->sample;
    const GPtrArray *subsets = report->subsets;
    const JtEstimand estimand = report->estimand;
    const JtRelational *fit = report->fit;
    report_overall_effect(result, fit, estimand);
    jt_report_goodness(result, &fit->goodness);
    jt_report_fit(result, &fit->goodness, NULL);
    jt_report_existence(result, sample, fit->face, fit->is_settled);
    const JtAxes order = jt_axes_from_set(sample->counts->variables);
    jt_report_mosaic(result, sample->counts, fit->fitted, &report->mosaic, &order);
    jt_report_cells(result, sample->counts, fit->fitted, fit->variances);
    jt_report_lost_cells(result, sample, fit->face);
    report_equations(run, result, report);
    if (fit->coefficients != NULL)
        report_parameters(result, sample, subsets, fit);
    if (estimand == JT_ESTIMAND_PROBABILITIES)
        report_adjustments(result, fit);
    report_convergence(result, fit);
    add_replay(result, sample, subsets, fit, estimand);
}
