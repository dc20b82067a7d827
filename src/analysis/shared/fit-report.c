#include "analysis/shared/fit-report.h"

#include "analysis/shared/formula.h"
#include "base/number.h"

#include <gsl/gsl_cdf.h>

enum {
    MOST_NAMED_CELLS = 3,
    MOST_LISTED_CELLS = 1000,
};

static const double SIGNIFICANT = 0.05;

static const JtValueInfo G2 = {"G2", N_("G²"),
                               N_("The likelihood-ratio statistic, or deviance: how far the fitted "
                                  "counts are from the observed ones.")};
static const JtValueInfo X2 = {"X2", N_("X²"),
                               N_("Pearson's statistic: the squared residuals, added up.")};
static const JtValueInfo DF = {
    "df", N_("Degrees of freedom"),
    N_("The cells fitted as positive, less the parameters that those cells determine.")};
static const JtValueInfo P = {
    "p", N_("p of G²"),
    N_("The chance of so large a G² if the model is true, by the χ² approximation.")};
static const JtValueInfo P_X2 = {"p_X2", N_("p of X²"),
                                 N_("The same chance for Pearson's statistic.")};
static const JtValueInfo AIC = {
    "AIC", N_("AIC"),
    N_("G² plus 2 for each parameter. Of two models of the same counts, "
       "the one with the lower value predicts better.")};
static const JtValueInfo BIC = {
    "BIC", N_("BIC"),
    N_("G² plus log N for each parameter. It favours simpler models than AIC does.")};
static const JtValueInfo PARAMETERS = {"parameters", N_("Parameters"),
                                       N_("The free ones, infinite ones included. A total that is "
                                          "fixed does not count.")};
static const JtValueInfo TOTAL = {"total", N_("Total"), N_("N, the sum of the counts.")};

static const JtValueInfo MLE_EXISTS = {
    "mle_exists", N_("Finite estimate exists"),
    N_("Whether the likelihood is largest with every possible cell above zero.")};

gboolean jt_check_goodness(const JtGoodness *goodness, GError **error)
{
    if (!isfinite(goodness->G2))
        g_set_error(
            error, JT_ERROR, JT_ERROR_NUMERIC,
            _("The fit broke down, as the counts, scores or weights differ too much in size."));
    return isfinite(goodness->G2);
}

/* Near the least double, a p-value loses its digits and then becomes 0. */
static void add_p_value(JtResult *result, const JtValueInfo *info, double p)
{
    if (p < 1e-300)
        jt_result_add_value(result, info, json_real(p), "<10⁻³⁰⁰");
    else
        jt_result_add_number(result, info, p);
}

void jt_report_goodness(JtResult *result, const JtGoodness *goodness)
{
    jt_result_add_number(result, &G2, goodness->G2);
    jt_result_add_number(result, &X2, goodness->X2);
    jt_result_add_number(result, &DF, goodness->df);
    add_p_value(result, &P, jt_chi_squared_p(goodness->G2, goodness->df));
    add_p_value(result, &P_X2, jt_chi_squared_p(goodness->X2, goodness->df));
    jt_result_add_number(result, &AIC, jt_goodness_criterion(goodness, JT_CRITERION_AIC));
    jt_result_add_number(result, &BIC, jt_goodness_criterion(goodness, JT_CRITERION_BIC));
    jt_result_add_number(result, &PARAMETERS, goodness->parameters);
    jt_result_add_number(result, &TOTAL, goodness->total);
}

char *jt_describe_test(const JtGoodness *goodness)
{
    const double p = jt_chi_squared_p(goodness->G2, goodness->df);
    g_autofree char *statistic = jt_number_format_fixed(round(100 * goodness->G2) / 100, 2);
    g_autofree char *chance = jt_number_format(CLAMP(p, 1e-4, 0.999), p < 0.01 ? 2 : 3);
    if (isnan(p))
        return g_strdup_printf("G² = %s", statistic);
    return g_strdup_printf(_("G² = %s on %.0f df, p %s %s"), statistic, goodness->df,
                           p < 1e-4    ? "<"
                           : p > 0.999 ? ">"
                                       : "=",
                           chance);
}

void jt_report_sparseness(JtResult *result, const JtGoodness *goodness, JtMessageLevel level)
{
    if (goodness->df > 0 && jt_goodness_is_sparse(goodness))
        jt_result_say(
            result, level,
            ngettext(
                "The p-value may be far off: of %zu fitted counts, %zu is below 5 and %zu below 1.",
                "The p-value may be far off: of %zu fitted counts, %zu are below 5 and %zu below "
                "1.",
                goodness->n_below_5),
            goodness->n_positive, goodness->n_below_5, goodness->n_below_1);
}

static char *describe_exact_test(const JtGoodness *goodness, const JtExactTest *exact)
{
    g_autofree char *p = jt_number_format(exact->p, exact->p < 0.01 ? 2 : 3);
    g_autofree char *error = jt_number_format(exact->error, 1);
    return g_strdup_printf(_("G² = %.2f, exact p = %s ± %s"), goodness->G2, p, error);
}

void jt_report_existence(JtResult *result, const JtSample *sample, const JtTable *face,
                         gboolean is_settled)
{
    const gboolean loses_cells =
        jt_table_count_positive(face) < jt_table_count_positive(sample->possible);
    jt_result_add_answer(result, &MLE_EXISTS,
                         loses_cells  ? JT_ANSWER_NO
                         : is_settled ? JT_ANSWER_YES
                                      : JT_ANSWER_UNKNOWN);
    if (!is_settled)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("It could not be settled which empty cells must be fitted as zero."));
}

void jt_report_fit(JtResult *result, const JtGoodness *goodness, const JtExactTest *exact)
{
    g_autofree char *test =
        exact != NULL ? describe_exact_test(goodness, exact) : jt_describe_test(goodness);
    const double p = exact != NULL ? exact->p : jt_chi_squared_p(goodness->G2, goodness->df);
    /* No failure of the approximation explains away a p-value below 10⁻⁶ with so large a G². */
    const gboolean is_doubtful = exact != NULL ? fabs(p - SIGNIFICANT) < 2 * exact->error
                                               : jt_goodness_is_sparse(goodness) &&
                                                     !(p < 1e-6 && goodness->G2 > 3 * goodness->df);
    if (exact == NULL)
        jt_report_sparseness(result, goodness, JT_MESSAGE_WARNING);
    if (isnan(goodness->df))
        jt_result_set_answer(
            result, JT_TONE_UNSURE, _("Fitted, but not tested"),
            /* Translators: %s is a statistic, as in "G² = 3.20". */
            g_strdup_printf(_("%s, and its degrees of freedom are not known."), test));
    else if (goodness->df == 0)
        jt_result_set_answer(
            result, JT_TONE_NEUTRAL, _("Nothing to test"),
            g_strdup(_("The model has a parameter for every cell that it fits, so it matches "
                       "any counts.")));
    else if (p >= SIGNIFICANT)
        jt_result_set_answer(
            result, is_doubtful ? JT_TONE_UNSURE : JT_TONE_GOOD,
            is_doubtful ? _("Seems to fit") : _("Fits"),
            g_strdup_printf(
                _("The counts differ from the model by no more than chance explains: %s."), test));
    else
        jt_result_set_answer(
            result, is_doubtful ? JT_TONE_UNSURE : JT_TONE_BAD,
            is_doubtful ? _("Seems not to fit") : _("Does not fit"),
            g_strdup_printf(_("The counts stray from the model by more than chance explains: %s."),
                            test));
}

void jt_report_cells(JtResult *result, const JtTable *counts, const JtTable *fitted,
                     const double *variances)
{
    JtFrame *frame =
        jt_frame_new_cells("cells", _("Fitted counts"), result->document, counts->variables, 0);
    frame->caption = g_strdup(_("The residuals show where the model misses. An adjusted one beyond "
                                "±2 is unusual if the model is true."));
    g_autoptr(JtTable) pearson = jt_pearson_residuals(counts, fitted);
    g_autoptr(JtTable) adjusted =
        variances != NULL ? jt_adjusted_residuals(counts, fitted, variances) : NULL;
    jt_frame_add_table(frame, "fitted", _("Fitted counts"), JT_COLUMN_NUMBER, fitted);
    jt_frame_add_table(frame, "observed", _("Observed counts"), JT_COLUMN_NUMBER, counts);
    jt_frame_add_table(frame, "pearson", _("Pearson residuals"), JT_COLUMN_RESIDUAL, pearson);
    if (adjusted != NULL)
        jt_frame_add_table(frame, "adjusted", _("Adjusted residuals"), JT_COLUMN_RESIDUAL,
                           adjusted);
    jt_result_add_frame(result, N_("Cells"), frame);
}

void jt_report_lost_cells(JtResult *result, const JtSample *sample, const JtTable *face)
{
    const gsize n = jt_table_count_positive(sample->possible) - jt_table_count_positive(face);
    if (n == 0)
        return;
    JtFrame *frame = jt_frame_new("zeros", _("Cells fitted as zero"));
    frame->caption = g_strdup_printf(
        _("The likelihood keeps rising as these empty cells approach zero. At most %d are listed."),
        MOST_LISTED_CELLS);
    jt_frame_add_column(frame, "number", _("No."), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "cell", _("Cell"), JT_COLUMN_TEXT);
    g_autoptr(GString) named = g_string_new(NULL);
    for (gsize i = 0, found = 0; i < face->n_cells && found < MOST_LISTED_CELLS; i++) {
        if (face->cells[i] > 0 || sample->possible->cells[i] <= 0)
            continue;
        const JtPoint point = jt_space_point(&face->space, face->variables, i);
        g_autofree char *place = jt_document_describe_point(result->document, &point);
        jt_frame_append_number(frame, (double)++found);
        jt_frame_append_text(frame, place);
        jt_result_mark(result, json_string_value(json_object_get(result->analysis, "counts")),
                       &point);
        if (n <= MOST_NAMED_CELLS)
            g_string_append_printf(named, "%s%s", found > 1 ? "; " : "", place);
    }
    if (n <= MOST_NAMED_CELLS)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      ngettext("No finite estimate exists, as %zu empty cell must be fitted as "
                               "zero: %s. The fit and its degrees of freedom leave it out.",
                               "No finite estimate exists, as %zu empty cells must be fitted as "
                               "zero: %s. The fit and its degrees of freedom leave them out.",
                               n),
                      n, named->str);
    else
        jt_result_say(result, JT_MESSAGE_WARNING,
                      ngettext("No finite estimate exists, as %zu empty cell must be fitted as "
                               "zero. The fit and its degrees of freedom leave it out.",
                               "No finite estimate exists, as %zu empty cells must be fitted as "
                               "zero. The fit and its degrees of freedom leave them out.",
                               n),
                      n);
    jt_result_add_frame(result, N_("Cells"), frame);
}

JtFrame *jt_parameters_frame_new(const char *caption)
{
    JtFrame *frame = jt_frame_new("parameters", _("Parameters"));
    frame->caption =
        g_strconcat(caption, " ", _("A dash marks one that the data cannot fix."), NULL);
    jt_frame_add_column(frame, "parameter", _("Parameter"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "estimate", C_("of a parameter", "Estimate"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "se", _("Std. error"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "z", "z", JT_COLUMN_RESIDUAL);
    jt_frame_add_column(frame, "p", "p", JT_COLUMN_P_VALUE);
    jt_frame_add_column(frame, "remark", _("Remark"), JT_COLUMN_TEXT);
    return frame;
}

void jt_parameters_frame_add(JtFrame *frame, const char *key, const char *name,
                             const JtCoefficients *coefficients, guint column, double unit)
{
    const double estimate = jt_coefficients_estimate(coefficients, column);
    const double error = jt_coefficients_error(coefficients, column);
    jt_frame_append_translated(frame, key, name);
    jt_frame_append_number(frame, unit * estimate);
    jt_frame_append_number(frame, fabs(unit) * error);
    jt_frame_append_number(frame, estimate / error);
    jt_frame_append_number(frame,
                           isnan(error) ? NAN : 2 * gsl_cdf_ugaussian_Q(fabs(estimate / error)));
    if (coefficients->states[column] == JT_COEFFICIENT_REDUNDANT)
        jt_frame_append_word(frame, N_("redundant"));
    else if (coefficients->states[column] == JT_COEFFICIENT_INESTIMABLE)
        jt_frame_append_word(frame, N_("cannot be estimated"));
    else if (isnan(error))
        jt_frame_append_word(frame, N_("error lost in rounding"));
    else
        jt_frame_append_text(frame, "");
}

static void append_move(JtFrame *frame, const JtDocument *document, const JtSearchStep *step)
{
    const char *sign = step->is_added ? "+ " : "− ";
    g_autofree char *key = jt_name_term(document, step->term);
    g_autofree char *name = jt_describe_term(document, step->term);
    g_autofree char *fixed = g_strconcat(sign, key, NULL);
    g_autofree char *shown = g_strconcat(sign, name, NULL);
    jt_frame_append_translated(frame, fixed, shown);
}

void jt_report_search(JtResult *result, const char *page, const GArray *steps,
                      JtCriterion criterion, gboolean is_complete)
{
    const char *name = criterion == JT_CRITERION_AIC ? "AIC" : "BIC";
    JtFrame *frame = jt_frame_new("search", _("Steps of the search"));
    frame->caption =
        g_strdup(_("Each step adds or drops the one term that helps most. The p-values "
                   "of a model chosen from the data are too flattering."));
    jt_frame_add_column(frame, "step", _("Step"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "criterion", name, JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "G2", "G²", JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "df", _("df"), JT_COLUMN_WHOLE);
    for (guint i = 0; i < steps->len; i++) {
        const JtSearchStep *step = &g_array_index(steps, JtSearchStep, i);
        if (i > 0)
            append_move(frame, result->document, step);
        else
            jt_frame_append_translated(frame, "Start", C_("first step of a search", "Start"));
        jt_frame_append_number(frame, jt_goodness_criterion(&step->goodness, criterion));
        jt_frame_append_number(frame, step->goodness.G2);
        jt_frame_append_number(frame, step->goodness.df);
    }
    jt_result_add_frame(result, page, frame);
    if (!is_complete)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("The search reached its limit of work, so a model with a lower %s may be "
                        "near."),
                      name);
}
