#include "analysis/shared/loglinear-report.h"

#include "analysis/shared/fit-report.h"
#include "analysis/shared/formula.h"
#include "counts/odds.h"

enum {
    MOST_QUOTED_TERMS = 16
};

static const double NORMAL_975 = 1.959963984540054;

const JtChoice JT_ALGORITHMS[] = {
    [JT_ALGORITHM_AUTO] = {.name = "auto",
                           .label = N_("Automatic"),
                           .help = N_(
                               "A closed form, Newton's method or scaling, whichever is fastest.")},
    [JT_ALGORITHM_IPS] = {.name = "ips",
                          .label = N_("0: margins"),
                          .help = N_("Ordinary proportional scaling, to one margin at a time.")},
    [JT_ALGORITHM_SUBMODELS] = {.name = "submodels",
                                .label = N_("1: submodels"),
                                .help = N_("Each step scales by a whole decomposable submodel.")},
    [JT_ALGORITHM_DAMPED] = {.name = "submodels-damped",
                             .label = N_("2: damped"),
                             .help = N_("Each step scales by a submodel, to a fixed power α.")},
    [JT_ALGORITHM_EXACT] =
        {.name = "submodels-exact",
         .label = N_("3: exact α"),
         .help = N_("Each step scales by a submodel, to the power that keeps the total.")},
    {0}};

static const JtValueInfo TERMS = {"terms", N_("Model"),
                                  N_("Its highest terms. Each implies its subsets.")};
static const JtValueInfo GRAPHICAL = {
    "graphical", N_("Graphical"), N_("Whether its terms are exactly the cliques of its graph.")};
static const JtValueInfo DECOMPOSABLE = {
    "decomposable", N_("Decomposable"),
    N_("Whether it is also chordal, which gives a closed form unless there are structural zeros.")};

void jt_report_terms(JtResult *result, const JtTerms *terms, const JtSample *sample)
{
    g_autofree char *formula = jt_formula_format(result->document, terms);
    g_autofree char *stated =
        jt_describe_independences(result->document, terms, sample->counts->variables);
    g_autofree char *meaning =
        jt_table_count_positive(sample->possible) < sample->possible->n_cells
            ? g_strdup_printf(_("%s That holds among the cells that can occur."), stated)
            : g_strdup(stated);
    jt_result_add_value(result, &TERMS, jt_terms_to_json(result->document, terms), formula);
    jt_result_add_answer(result, &GRAPHICAL,
                         jt_terms_are_graphical(terms) ? JT_ANSWER_YES : JT_ANSWER_NO);
    jt_result_add_answer(result, &DECOMPOSABLE,
                         jt_terms_decompose(terms, NULL) ? JT_ANSWER_YES : JT_ANSWER_NO);
    /* A long formula would bury the meaning, and the value holds it anyway. */
    if (terms->len > MOST_QUOTED_TERMS)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            ngettext("The model has %u term. %s", "The model has %u terms. %s", terms->len),
            terms->len, meaning);
    else
        jt_result_say(result, JT_MESSAGE_NOTE, _("The model is %s. %s"), formula, meaning);
}

static char *name_column(const JtDocument *document, const JtTermColumn *column,
                         gboolean translates)
{
    g_autofree char *levels = jt_document_describe_point(document, &column->levels);
    g_autofree char *scores = (translates ? jt_describe_term : jt_name_term)(
        document, (JtTerm){.scored = column->effect.scored});
    if (jt_term_variables(column->effect) == 0)
        return g_strdup(translates ? C_("intercept", "Constant") : "Constant");
    return g_strconcat(levels, *levels != '\0' && *scores != '\0' ? " × " : "", scores, NULL);
}

static void report_parameters(JtResult *result, const JtLoglinear *fit)
{
    if (fit->matrix == NULL)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Parameters and adjusted residuals are left out, as the model has more "
                        "than %d parameters."),
                      JT_MAX_COLUMNS);
    if (fit->coefficients == NULL)
        return;
    JtFrame *frame = jt_parameters_frame_new(
        _("On the scale of logarithms, against each variable's first level. A parameter of two "
          "variables is a log odds ratio."));
    for (guint j = 0; j < fit->coefficients->n; j++) {
        const JtTermColumn *column = jt_term_matrix_column(fit->matrix, j);
        g_autofree char *key = name_column(result->document, column, FALSE);
        g_autofree char *name = name_column(result->document, column, TRUE);
        jt_parameters_frame_add(frame, key, name, fit->coefficients, j, column->unit);
    }
    jt_result_add_frame(result, N_("Effects"), frame);
}

static char *describe_step(const JtDocument *document, const JtPoint *levels, guint variable)
{
    return g_strdup_printf("%s: %s → %s", jt_document_variable(document, variable)->name,
                           jt_document_level(document, variable, levels->level[variable]),
                           jt_document_level(document, variable, levels->level[variable] + 1U));
}

static void report_odds_ratios(JtResult *result, const JtTerms *terms, const JtLoglinear *fit)
{
    g_autoptr(GArray) ratios = jt_local_odds_ratios(fit, terms);
    JtFrame *frame = jt_frame_new("odds_ratios", _("Local odds ratios"));
    frame->caption = g_strdup_printf(
        _("Between neighbouring levels of two variables, with the others held fixed, and with a "
          "95%% interval. Any pair that is not listed has a ratio of 1, unless the list is cut off "
          "at %d rows."),
        JT_MOST_ODDS_RATIOS);
    jt_frame_add_column(frame, "first", _("First variable"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "second", _("Second variable"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "odds_ratio", _("Ratio"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "lower", C_("interval", "From"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "upper", C_("interval", "To"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "at", _("Where"), JT_COLUMN_TEXT);
    for (guint i = 0; i < ratios->len; i++) {
        const JtOddsRatio *ratio = &g_array_index(ratios, JtOddsRatio, i);
        JtPoint others = ratio->levels;
        others.variables &= ~(jt_set_of(ratio->first) | jt_set_of(ratio->second));
        g_autofree char *first = describe_step(result->document, &ratio->levels, ratio->first);
        g_autofree char *second = describe_step(result->document, &ratio->levels, ratio->second);
        g_autofree char *place = jt_document_describe_point(result->document, &others);
        jt_frame_append_text(frame, first);
        jt_frame_append_text(frame, second);
        jt_frame_append_number(frame, exp(ratio->log_ratio));
        jt_frame_append_number(frame, exp(ratio->log_ratio - NORMAL_975 * ratio->error));
        jt_frame_append_number(frame, exp(ratio->log_ratio + NORMAL_975 * ratio->error));
        jt_frame_append_text(frame, place);
    }
    jt_result_add_frame(result, ratios->len > 0 ? N_("Effects") : NULL, frame);
}

void jt_report_effects(JtResult *result, const JtTerms *terms, const JtLoglinear *fit)
{
    report_parameters(result, fit);
    report_odds_ratios(result, terms, fit);
}
