/* The Bayes factors, in words, on Jeffreys's scale and as numbers. */
#include "analysis/bayes/bayes.h"

#include "analysis/shared/loglinear-report.h"
#include "base/number.h"

static const double LARGE_ERROR = 0.01;

static const JtValueInfo FACTOR = {
    "bayes_factor", N_("Bayes factor for the model"),
    N_("Against the saturated model, with both as mixtures of their instances.")};
static const JtValueInfo AGAINST = {"bayes_factor_against", N_("Bayes factor against it"),
                                    N_("The reciprocal.")};
static const JtValueInfo LOG_FACTOR = {"log10_bayes_factor", N_("log₁₀ of the Bayes factor"),
                                       N_("Above 0 it favours the model.")};
static const JtValueInfo ERROR = {"bayes_factor_error", N_("Monte Carlo error"),
                                  N_("One standard error, as a share of the Bayes factor. It is 0 "
                                     "for a closed form.")};
static const JtValueInfo POSTERIOR = {"posterior", N_("Posterior probability of the model"),
                                      N_("If either it or the saturated model holds.")};
static const JtValueInfo POSITIVE = {"bayes_factor_positive", N_("Conventional Bayes factor"),
                                     N_("For the model, if no further cell is impossible.")};
static const JtValueInfo POSITIVE_AGAINST = {
    "bayes_factor_positive_against", N_("Conventional factor against it"), N_("The reciprocal.")};
static const JtValueInfo LOG_POSITIVE = {"log10_bayes_factor_positive",
                                         N_("log₁₀ of the conventional factor"),
                                         N_("Above 0 it favours the model.")};
static const JtValueInfo POSITIVE_ERROR = {
    "bayes_factor_positive_error", N_("Conventional Monte Carlo error"),
    N_("One standard error, as a share of the conventional factor.")};
static const JtValueInfo POSITIVE_POSTERIOR = {
    "posterior_positive", N_("Conventional posterior probability"),
    N_("Of the model, if no further cell is impossible.")};

/* Jeffreys's scale, in the words of Consonni and Pistone. */
static const struct {
    double end; /* in log₁₀ */
    const char *name;
    const char *in_favour;
    const char *against;
} GRADES[] = {
    {0.5, NC_("evidence", "poor"), N_("That is poor evidence for this model."),
     N_("That is poor evidence against this model.")},
    {1, NC_("evidence", "substantial"), N_("That is substantial evidence for this model."),
     N_("That is substantial evidence against this model.")},
    {2, NC_("evidence", "strong"), N_("That is strong evidence for this model."),
     N_("That is strong evidence against this model.")},
    {INFINITY, NC_("evidence", "decisive"), N_("That is decisive evidence for this model."),
     N_("That is decisive evidence against this model.")},
};

static const char *name_grade(gsize grade)
{
    return g_dpgettext2(NULL, "evidence", GRADES[grade].name);
}

static guint grade_of(double log_factor)
{
    guint grade = 0;
    while (grade + 1 < G_N_ELEMENTS(GRADES) && fabs(log_factor) / G_LN10 > GRADES[grade].end)
        grade++;
    return grade;
}

/* The factor itself may be far beyond the range of a double. */
static char *format_factor(double log_factor, int digits)
{
    const double exponent = log_factor / G_LN10;
    if (isnan(exponent))
        return g_strdup(_("not known"));
    if (fabs(exponent) < 4)
        return jt_number_format(exp(log_factor), digits);
    if (fabs(exponent) >= G_MAXINT - 1) {
        g_autofree char *whole = jt_number_format(round(exponent), digits);
        return g_strdup_printf("10^%s", whole);
    }
    const double whole = floor(exponent - log10(1 - pow(10, -digits) / 2));
    g_autofree char *leading = jt_number_format(pow(10, exponent - whole), digits);
    g_autofree char *power = jt_number_format_power((int)whole);
    return g_strdup_printf("%s×%s", leading, power);
}

static char *format_error(JtLogEstimate factor)
{
    if (factor.variance == 0)
        return g_strdup(C_("error", "none"));
    g_autofree char *percent = jt_number_format(100 * sqrt(factor.variance), 2);
    return isnan(factor.log) ? g_strdup(_("not known")) : g_strdup_printf("%s%%", percent);
}

static void add_factor(JtResult *result, const JtValueInfo *info, double log_factor)
{
    g_autofree char *text = format_factor(log_factor, 5);
    jt_result_add_value(result, info, jt_json_number(exp(log_factor)), text);
}

static void add_error(JtResult *result, const JtValueInfo *info, JtLogEstimate factor)
{
    g_autofree char *text = format_error(factor);
    jt_result_add_value(result, info, jt_json_number(sqrt(factor.variance)), text);
}

static void report_values(const JtBayes *bayes, JtResult *result)
{
    const JtLogEstimate mixed = bayes->factor;
    const JtLogEstimate positive = bayes->positive_factor;
    add_factor(result, &FACTOR, mixed.log);
    add_factor(result, &AGAINST, -mixed.log);
    jt_result_add_number(result, &LOG_FACTOR, mixed.log / G_LN10);
    add_error(result, &ERROR, mixed);
    jt_result_add_number(result, &POSTERIOR, jt_bayes_model_posterior(bayes, mixed.log));
    add_factor(result, &POSITIVE, positive.log);
    add_factor(result, &POSITIVE_AGAINST, -positive.log);
    jt_result_add_number(result, &LOG_POSITIVE, positive.log / G_LN10);
    add_error(result, &POSITIVE_ERROR, positive);
    jt_result_add_number(result, &POSITIVE_POSTERIOR,
                         jt_bayes_model_posterior(bayes, positive.log));
}

static void report_answer(const JtBayes *bayes, JtResult *result)
{
    if (jt_bayes_is_saturated(bayes)) {
        jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Nothing to test"),
                             g_strdup(_("On the cells that can occur this is the saturated model, "
                                        "so its Bayes factor is 1.")));
        return;
    }
    const gboolean is_mixed = !isnan(bayes->factor.log);
    const double log_factor = is_mixed ? bayes->factor.log : bayes->positive_factor.log;
    const gboolean favours = log_factor > 0;
    const guint grade = grade_of(log_factor);
    g_autofree char *times = format_factor(fabs(log_factor), 3);
    g_autofree char *ratio = NULL;
    if (is_mixed)
        ratio = g_strdup_printf(favours ? _("The counts are %s times as likely under this model as "
                                            "under the saturated one.")
                                        : _("The counts are %s times as likely under the saturated "
                                            "model as under this one."),
                                times);
    else
        ratio = g_strdup_printf(favours ? _("If every cell is positive, the counts are %s times as "
                                            "likely under this model as under the saturated one.")
                                        : _("If every cell is positive, the counts are %s times as "
                                            "likely under the saturated model as under this one."),
                                times);
    char *answer =
        g_strconcat(ratio, " ", _(favours ? GRADES[grade].in_favour : GRADES[grade].against), NULL);
    const JtTone tone = favours ? JT_TONE_GOOD : JT_TONE_BAD;
    const char *headline = favours ? _("Evidence in favour") : _("Evidence against");
    jt_result_set_answer(result, grade == 0 || !is_mixed ? JT_TONE_UNSURE : tone,
                         grade == 0 ? _("Little evidence") : headline, answer);
}

static void add_pointer(JtPlot *plot, const char *name, double log_factor)
{
    g_autofree char *factor = format_factor(log_factor, 3);
    g_autofree char *label = g_strdup_printf("%s: %s", name, factor);
    if (!isnan(log_factor))
        jt_plot_series_add(jt_plot_add_series(plot, label), log_factor / G_LN10, 0);
}

static void report_scale(const JtBayes *bayes, JtResult *result)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_BALANCE, "jeffreys", _("Bayes factor on Jeffreys's scale"),
                               _("The conventional factor takes every cell as positive, apart from "
                                 "those marked as impossible."));
    plot->x.title = g_strdup(_("← Saturated model"));
    plot->y.title = g_strdup(_("This model →"));
    add_pointer(plot, _("With possible zeros"), bayes->factor.log);
    add_pointer(plot, _("Conventional"), bayes->positive_factor.log);
    JtPlotSeries *grades = jt_plot_add_series(plot, "");
    for (gsize i = 0; i < G_N_ELEMENTS(GRADES); i++) {
        jt_plot_series_add(grades, GRADES[i].end, 0);
        g_ptr_array_add(plot->labels, g_strdup(name_grade(i)));
    }
    jt_result_add_plot(result, N_("Evidence"), plot);
}

/* Takes ownership of the text. */
static void append_numeral(JtFrame *frame, char *text)
{
    g_autofree char *fixed = jt_frame_fix_numeral(text);
    jt_frame_append_translated(frame, fixed, text);
    g_free(text);
}

static void append_error(JtFrame *frame, JtLogEstimate factor)
{
    if (factor.variance == 0)
        jt_frame_append_translated(frame, "none", C_("error", "none"));
    else
        append_numeral(frame, format_error(factor));
}

static void report_factors(const JtBayes *bayes, JtResult *result)
{
    const JtLogEstimate both[] = {bayes->factor, bayes->positive_factor};
    const guint first = isnan(bayes->factor.log) ? 1U : 0U;
    JtFrame *frame = jt_frame_new("factors", _("Bayes factors"));
    jt_frame_add_column(frame, "quantity", _("Quantity"), JT_COLUMN_TEXT);
    if (first == 0)
        jt_frame_add_column(frame, "mixture", _("With zeros"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "positive", _("Conventional"), JT_COLUMN_TEXT);
    jt_frame_append_word(frame, N_("For the model"));
    for (guint i = first; i < 2; i++)
        append_numeral(frame, format_factor(both[i].log, 4));
    jt_frame_append_word(frame, N_("Against it"));
    for (guint i = first; i < 2; i++)
        append_numeral(frame, format_factor(-both[i].log, 4));
    jt_frame_append_word(frame, N_("Evidence"));
    for (guint i = first; i < 2; i++)
        jt_frame_append_translated(frame, GRADES[grade_of(both[i].log)].name,
                                   name_grade(grade_of(both[i].log)));
    jt_frame_append_word(frame, N_("P(model | counts)"));
    for (guint i = first; i < 2; i++)
        append_numeral(frame, jt_number_format(jt_bayes_model_posterior(bayes, both[i].log), 3));
    jt_frame_append_word(frame, N_("Monte Carlo error"));
    for (guint i = first; i < 2; i++)
        append_error(frame, both[i]);
    jt_result_add_frame(result, N_("Evidence"), frame);
}

void jt_bayes_report_evidence(const JtBayes *bayes, JtResult *result)
{
    report_answer(bayes, result);
    report_values(bayes, result);
    jt_report_terms(result, bayes->terms, &bayes->sample);
    report_scale(bayes, result);
    report_factors(bayes, result);
    const double variance = fmax(bayes->factor.variance, bayes->positive_factor.variance);
    if (variance > LARGE_ERROR * LARGE_ERROR) {
        g_autofree char *error = format_error((JtLogEstimate){0, variance});
        jt_result_say(
            result, JT_MESSAGE_WARNING,
            _("The Monte Carlo error is at least %s. Try another random seed to see how far the "
              "factor moves. A larger α or a smaller model is easier to sample."),
            error);
    }
}
