#include "analysis/loglinear/loglinear.h"

#include "analysis/shared/loglinear-report.h"
#include "analysis/shared/references.h"
#include "base/number.h"

enum {
    MOST_SHOWN_TERMS = 256, /* past these, submodels are found only to be used */
};

enum {
    BY_SUBMODELS =
        JT_WITH(JT_ALGORITHM_SUBMODELS) | JT_WITH(JT_ALGORITHM_DAMPED) | JT_WITH(JT_ALGORITHM_EXACT)
};

typedef struct {
    const json_t *terms;
    JtCriterion criterion;
    const json_t *mosaic;
    JtScaling scaling;
    JtExactSettings exact;
    const json_t *submodels;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_COUNTS_SETTING},
    {JT_TERMS_SETTING, JT_FIELD(Settings, terms)},
    {JT_SEARCH_SETTING, JT_FIELD(Settings, criterion)},
    {JT_MOSAIC_SETTING, JT_FIELD(Settings, mosaic)},
    {"exact", JT_SETTING_FLAG, N_("Exact test"), N_("A p-value that holds for small counts"),
     JT_FIELD(Settings, exact.is_asked)},
    {"algorithm", JT_SETTING_CHOICE, N_("Algorithm"), JT_FIELD(Settings, scaling.algorithm),
     .choices = JT_ALGORITHMS, .heading = N_("Fitting"), .is_advanced = TRUE},
    {"alpha", JT_SETTING_REAL, N_("Power α"), N_("Each step's factor is raised to it"),
     JT_FIELD(Settings, scaling.alpha), .fallback = 0.5, .least = 0.01, .most = 2, .step = 0.1,
     .is_shown = {"algorithm", JT_WITH(JT_ALGORITHM_DAMPED)}, .is_advanced = TRUE},
    {"submodels", JT_SETTING_MODELS, N_("Submodels"), JT_FIELD(Settings, submodels),
     .none = N_("Automatic"), .is_shown = {"algorithm", BY_SUBMODELS}, .is_advanced = TRUE},
    {"draws", JT_SETTING_WHOLE, N_("Draws"), N_("More give a more precise p-value"),
     JT_FIELD(Settings, exact.draws), .fallback = 200000, .least = 1000, .most = 1e9, .step = 1000,
     .heading = N_("Exact test"), .is_shown = {"exact", JT_WITH(TRUE)}, .is_advanced = TRUE},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(Settings, exact.seed),
     .is_shown = {"exact", JT_WITH(TRUE)}},
    {0}};

static const JtValueInfo CONVERGED = {"converged", N_("Converged"),
                                      N_("Whether every fitted margin is within 10⁻¹⁰ of the total "
                                         "from the observed one.")};
static const JtValueInfo LARGEST_GAP = {
    "largest_gap", N_("Largest gap"),
    N_("Between a fitted margin and the observed one, in counts.")};
static const JtValueInfo FITTED_BY = {"fitted_by", N_("Fitted by"),
                                      N_("The method that finished the fit.")};
static const JtValueInfo STEPS = {"steps", N_("Steps"),
                                  N_("Of scaling and of Newton's method together.")};

static void report_method(JtResult *result, const JtTerms *terms, const JtScaling *scaling,
                          const JtLoglinear *fit)
{
    static const char *const keys[] = {"closed-form", "scaling", "newton"};
    static const char *const labels[] = {N_("a closed form"), N_("scaling"), N_("Newton's method")};

    jt_result_add_answer(result, &CONVERGED, fit->has_converged ? JT_ANSWER_YES : JT_ANSWER_NO);
    jt_result_add_number(result, &LARGEST_GAP, fit->gap);
    jt_result_add_value(result, &FITTED_BY, json_string(keys[fit->finish]), _(labels[fit->finish]));
    jt_result_add_number(result, &STEPS, fit->scaling_steps + fit->newton_steps);
    if (scaling->algorithm != JT_ALGORITHM_AUTO && jt_terms_scored(terms) != 0)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Scaling to margins cannot fit scores, so Newton's method was used."));
    else if (scaling->algorithm != JT_ALGORITHM_AUTO && fit->finish == JT_FINISH_NEWTON)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            ngettext("Scaling had not converged after %u step, so Newton's method was used.",
                     "Scaling had not converged after %u steps, so Newton's method was used.",
                     fit->scaling_steps),
            fit->scaling_steps);
    if (fit->halved_steps > 0)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Steps that were shortened to keep the likelihood rising: %u."),
                      fit->halved_steps);
    if (isnan(fit->goodness.df) && fit->matrix == NULL)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("With zeros in the table, the degrees of freedom are worked out only for "
                        "models of up to %d parameters, and for decomposable ones."),
                      JT_MAX_COLUMNS);

    if (fit->has_converged)
        return;
    g_autofree char *gap = jt_number_format(fit->gap, 2);
    jt_result_say(result, JT_MESSAGE_WARNING,
                  _("The fit did not converge. All its numbers are rough."));
    jt_result_set_answer(
        result, JT_TONE_UNSURE, _("Not converged"),
        g_strdup_printf(_("A fitted margin is still %s from the observed one."), gap));
}

static void report_cells(JtResult *result, const JtSample *sample, const JtLoglinear *fit)
{
    g_autofree double *variances = NULL;
    if (fit->coefficients != NULL && fit->coefficients->covariance != NULL) {
        variances = g_new(double, fit->fitted->n_cells);
        fit->matrix->spread(fit->matrix, fit->coefficients->covariance, variances);
    }
    jt_report_cells(result, sample->counts, fit->fitted, variances);
    jt_report_lost_cells(result, sample, fit->face);
}

static void offer_found_model(JtResult *result, const JtTerms *terms)
{
    result->sequel = json_pack("{s:o, s:n, s:n}", "terms",
                               jt_terms_to_json(result->document, terms), "search", "submodels");
    result->sequel_label = _("Keep This Model");
}

/* A family that the user made belongs to the terms as typed, and matters only to Algorithms 1 to 3.
 */
static gboolean choose_family(JtResult *result, const JtTerms *terms, JtAlgorithm algorithm,
                              const json_t *submodels, GPtrArray **family, GError **error)
{
    if (jt_terms_scored(terms) != 0 || terms->len == 0 ||
        (algorithm < JT_ALGORITHM_SUBMODELS && terms->len > MOST_SHOWN_TERMS))
        return TRUE;
    g_autoptr(GError) flaw = NULL;
    *family = jt_read_family(result->document, submodels, terms, &flaw);
    if (*family != NULL && jt_check_family(result->document, *family, terms, &flaw))
        return TRUE;
    if (algorithm >= JT_ALGORITHM_SUBMODELS) {
        g_propagate_error(error, g_steal_pointer(&flaw));
        return FALSE;
    }
    jt_result_say(result, JT_MESSAGE_NOTE, _("%s The automatic submodels are shown instead."),
                  flaw->message);
    g_clear_pointer(family, g_ptr_array_unref);
    *family = jt_terms_span(terms);
    return TRUE;
}

static gboolean run_loglinear(JtRun *run, JtResult *result, GError **error)
{
    GCancellable *cancellable = jt_run_cancellable(run);
    g_auto(JtSample) sample = {0};
    Settings settings = {0};
    JtAxes mosaic = {0};
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_load_sample(run, result, &sample, error) ||
        !jt_read_axes(result->document, settings.mosaic, sample.counts->variables, &mosaic, error))
        return FALSE;
    const JtVarSet variables = sample.counts->variables;
    g_autoptr(JtTerms) terms = jt_read_terms(result->document, settings.terms, variables, error);
    if (terms == NULL || !jt_load_scores(result->document, terms, &sample, error))
        return FALSE;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(JtSearchStep));
    const JtCriterion criterion = settings.criterion;
    const gboolean is_searched = criterion != JT_CRITERION_NONE;
    const gboolean is_complete =
        is_searched && jt_search_loglinear(&sample, criterion, terms, steps, cancellable);
    g_autoptr(GPtrArray) family = NULL;
    if (!choose_family(result, terms, settings.scaling.algorithm,
                       is_searched ? NULL : settings.submodels, &family, error))
        return FALSE;
    JtScaling scaling = settings.scaling;
    scaling.family = family;
    g_autoptr(JtLoglinear) fit = jt_loglinear_fit(&sample, terms, &scaling, cancellable, error);
    if (fit == NULL || !jt_check_goodness(&fit->goodness, error))
        return FALSE;
    jt_loglinear_infer(fit, &sample, terms, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;

    jt_report_goodness(result, &fit->goodness);
    jt_report_terms(result, terms, &sample);

    const JtAxes order = jt_axes_from_set(variables);
    jt_report_mosaic(result, sample.counts, fit->fitted, &mosaic, &order);
    jt_report_tests(run, result, &sample, fit, &settings.exact);
    jt_report_existence(result, &sample, fit->face, fit->is_settled);
    report_method(result, terms, &scaling, fit);
    if (is_searched) {
        jt_report_search(result, N_("Fit"), steps, criterion, is_complete);
        offer_found_model(result, terms);
    }
    report_cells(result, &sample, fit);
    jt_report_effects(result, terms, fit);
    if (family != NULL)
        jt_report_scaling(result, &sample, terms, &scaling, fit, cancellable);
    if (jt_terms_scored(terms) == 0 && sample.counts->n_cells <= JT_MOST_REPLAY_CELLS) {
        g_autoptr(GPtrArray) margins = jt_terms_margins(terms, sample.counts);
        result->replay = jt_replay_scaling(
            result->document, jt_analysis_cells_source(result->analysis), sample.possible, margins);
    }
    result->yield = jt_table_ref(fit->fitted);
    result->yield_signature = (JtSignature){.of = variables};
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}

const JtKind JT_LOGLINEAR_KIND = {
    .name = "loglinear",
    .title = N_("Log-linear model"),
    .command = N_("Log-Linear Model"),
    .manual = "loglinear.md",
    .description = N_("Which associations do the counts need?"),
    .reference = JT_ENDO_TAKEMURA,
    .settings = SETTINGS,
    .run = run_loglinear,
    .signature = jt_counts_signature,
    .yields_counts = TRUE,
    .preset = jt_counts_preset,
};
