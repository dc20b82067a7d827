#include "analysis/conditional/conditional.h"

#include "analysis/shared/loglinear-report.h"
#include "analysis/shared/named-model.h"
#include "document/edit.h"

static const JtChoice FAMILIES[] = {
    [JT_FAMILY_EMPIRICAL] = {.name = "empirical",
                             .label = N_("Observed shares"),
                             .help = N_("Each row is the shares that were counted in it.")},
    [JT_FAMILY_MULTINOMIAL] = {.name = "multinomial",
                               .label = N_("Multinomial logit"),
                               .help =
                                   N_("Each given variable shifts the log odds of each outcome.")},
    [JT_FAMILY_CUMULATIVE] = {.name = "cumulative",
                              .label = N_("Cumulative logit"),
                              .help = N_(
                                  "For an outcome with ordered levels: each given variable shifts "
                                  "it up or down as a whole (proportional odds).")},
    [JT_FAMILY_LOGLINEAR] = {.name = "loglinear",
                             .label = N_("Log-linear"),
                             .help = N_("The conditional of any log-linear model of the counts.")},
    {0}};

static const JtSetting SETTINGS[] = {
    {JT_COUNTS_SETTING},
    {"of", JT_SETTING_VARIABLES, N_("Outcome"), N_("The table gives the probabilities of these."),
     JT_FIELD(JtConditionalSettings, of)},
    {"given", JT_SETTING_VARIABLES, N_("Given"), N_("Any other variable is summed over."),
     JT_FIELD(JtConditionalSettings, given)},
    {"family", JT_SETTING_CHOICE, N_("Family"), JT_FIELD(JtConditionalSettings, family),
     .choices = FAMILIES, .heading = N_("Estimate")},
    {"smoothing", JT_SETTING_REAL, N_("Smoothing"), N_("Added to each count"),
     JT_FIELD(JtConditionalSettings, smoothing), .most = 1e6, .step = 0.5,
     .is_shown = {"family", JT_WITH(JT_FAMILY_EMPIRICAL)}},
    {JT_SEARCH_SETTING, JT_FIELD(JtConditionalSettings, criterion)},
    {JT_TERMS_SETTING, JT_FIELD(JtConditionalSettings, terms),
     .applies = {"family", JT_WITH(JT_FAMILY_LOGLINEAR)}},
    {JT_MOSAIC_SETTING, JT_FIELD(JtConditionalSettings, mosaic)},
    {0}};

static const JtValueInfo PREDICTORS = {"predictors", N_("Predictors"),
                                       N_("The given variables that the table depends on.")};
static const JtValueInfo ASSOCIATIONS = {
    "association_parameters", N_("Association parameters"),
    N_("The parameters that tie the outcome to its predictors.")};

static const JtValueInfo GAIN = {"G2_gain", N_("G² explained"),
                                 N_("How much lower G² is than with no predictor at all.")};

typedef struct {
    JtSearch search; /* of predictors, each as a term of its own */
    JtRun *run;
    JtResult *result;
    JtSample sample;
    JtConditionalReport report;
    JtSignature signature;
    JtConditionalSettings settings;
    GArray *steps;
    gboolean is_complete;
    JtGoodness goodness;
    double gain; /* of G², over the table without predictors */
} Job;

static void clear_job(Job *job)
{
    jt_sample_clear(&job->sample);
    g_array_unref(job->steps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static gboolean read_roles(JtRun *run, const json_t *analysis, JtAxes *of, JtAxes *given,
                           GError **error)
{
    const JtDocument *document = jt_run_document(run);
    JtVarSet variables = 0;
    JtConditionalSettings settings;
    /* A wrong setting of another sort leaves the table its shape. */
    jt_settings_read(SETTINGS, analysis, &settings, NULL);
    if (!jt_read_counts_variables(run, analysis, &variables, error) ||
        !jt_read_axes(document, settings.of, variables, of, error) ||
        !jt_read_axes(document, settings.given, variables, given, error))
        return FALSE;
    if (of->n == 0)
        return JT_REFUSE(error, _("Choose the outcome: the variable that the table is of."));
    g_autofree char *both = jt_describe_variables(document, jt_axes_set(of) & jt_axes_set(given));
    return *both == '\0' || JT_REFUSE(error, _("%s cannot be both the outcome and given."), both);
}

static gboolean read_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                               GError **error)
{
    JtAxes of;
    JtAxes given;
    if (!read_roles(run, analysis, &of, &given, error))
        return FALSE;
    *signature = (JtSignature){jt_axes_set(&of), jt_axes_set(&given)};
    return TRUE;
}

static JtEstimate *estimate_with(const Job *job, JtVarSet predictors, GError **error)
{
    if (job->report.family == JT_FAMILY_EMPIRICAL)
        return jt_estimate_empirical(&job->sample, job->signature, predictors,
                                     job->settings.smoothing);
    return (job->report.family == JT_FAMILY_MULTINOMIAL ? jt_estimate_multinomial
                                                        : jt_estimate_cumulative)(
        &job->sample, job->signature, predictors, jt_run_cancellable(job->run), error);
}

static gboolean judge(const JtSearch *search, const JtTerms *terms, JtGoodness *goodness)
{
    const Job *job = (const Job *)search;
    g_autoptr(JtEstimate) estimate = estimate_with(job, jt_terms_variables(terms), NULL);
    if (estimate == NULL || !estimate->has_converged)
        return FALSE;
    *goodness = jt_estimate_goodness(estimate, job->sample.counts, job->signature.given);
    return TRUE;
}

static gboolean check_cumulative(const Job *job, GError **error)
{
    if (job->report.of.n > 1)
        return JT_REFUSE(error,
                         _("A cumulative logit needs a single outcome with ordered levels."));
    const JtTable *possible = job->sample.possible;
    g_autoptr(JtTable) rows = jt_table_support(possible, job->signature.given);
    g_autoptr(JtTable) outcomes = jt_table_support(possible, job->signature.of);
    return jt_table_count_positive(rows) * jt_table_count_positive(outcomes) ==
               jt_table_count_positive(possible) ||
           JT_REFUSE(error, _("A cumulative logit cannot leave out single cells that are "
                              "impossible. Choose the multinomial logit."));
}

static JtEstimate *fit_directly(Job *job, GError **error)
{
    jt_sample_keep(&job->sample, jt_signature_variables(job->signature));
    if (job->report.family == JT_FAMILY_CUMULATIVE && !check_cumulative(job, error))
        return NULL;
    g_autoptr(JtTerms) predictors = jt_terms_new_uniform(job->signature.given, 1);
    job->search = (JtSearch){
        job->search.criterion, job->signature.given, job->sample.counts->n_cells, 1, 1, judge};
    if (job->search.criterion != JT_CRITERION_NONE)
        job->is_complete =
            jt_search_run(&job->search, predictors, job->steps, jt_run_cancellable(job->run));
    JtEstimate *estimate = estimate_with(job, jt_terms_variables(predictors), error);
    if (estimate != NULL)
        job->goodness = jt_estimate_goodness(estimate, job->sample.counts, job->signature.given);
    return estimate;
}

JtTerms *jt_read_conditional_terms(const JtDocument *document, const json_t *list,
                                   JtVarSet variables, JtSignature signature, GError **error)
{
    if (list != NULL)
        return jt_read_terms(document, list, variables, error);
    JtTerms *terms = jt_terms_new();
    jt_terms_add(terms, (JtTerm){.factors = signature.given});
    jt_terms_add(terms, (JtTerm){.factors = signature.of});
    JT_FOR_EACH_MEMBER (v, signature.given)
        jt_terms_add(terms, (JtTerm){.factors = signature.of | jt_set_of(v)});
    return terms;
}

static double count_columns_within(const JtTerms *terms, const JtSpace *space, JtVarSet variables)
{
    g_autoptr(JtTerms) part = jt_terms_new();
    for (guint i = 0; i < terms->len; i++)
        jt_terms_add(part, (JtTerm){jt_terms_at(terms, i).factors & variables,
                                    jt_terms_at(terms, i).scored & variables});
    return (double)jt_terms_count_columns(part, space);
}

/* A given variable matters if the graph links it to the outcome, perhaps through variables that are
 * summed over. */
static JtVarSet find_predictors(const JtTerms *terms, JtSignature signature)
{
    JtVarSet reached = signature.of;
    for (JtVarSet before = 0; before != reached;) {
        before = reached;
        JT_FOR_EACH_MEMBER (v, before & ~signature.given)
            reached |= jt_terms_neighbours(terms, v);
    }
    return reached & signature.given;
}

static JtEstimate *fit_loglinear(Job *job, GError **error)
{
    const JtDocument *document = job->result->document;
    GCancellable *cancellable = jt_run_cancellable(job->run);
    const JtSignature signature = job->signature;
    g_autoptr(JtTerms) terms = jt_read_conditional_terms(
        document, job->settings.terms, job->sample.counts->variables, signature, error);
    if (terms == NULL || !jt_load_scores(document, terms, &job->sample, error))
        return NULL;
    jt_sample_keep(&job->sample, jt_signature_variables(signature) | jt_terms_variables(terms));
    if (job->search.criterion != JT_CRITERION_NONE)
        job->is_complete = jt_search_loglinear(&job->sample, job->search.criterion, terms,
                                               job->steps, cancellable);
    g_autoptr(JtLoglinear) fit =
        jt_loglinear_fit(&job->sample, terms, &(JtScaling){0}, cancellable, error);
    if (fit == NULL)
        return NULL;
    jt_loglinear_infer(fit, &job->sample, terms, cancellable);
    jt_report_terms(job->result, terms, &job->sample);
    job->goodness = fit->goodness;
    const JtSpace *space = &fit->fitted->space;
    JtEstimate *estimate = g_new0(JtEstimate, 1);
    estimate->table = jt_table_conditional(fit->fitted, signature.of, signature.given);
    estimate->predictors = find_predictors(terms, signature);
    estimate->has_converged = fit->has_converged;
    estimate->associations = count_columns_within(terms, space, ~(JtVarSet)0) + 1 -
                             count_columns_within(terms, space, signature.of) -
                             count_columns_within(terms, space, ~signature.of);
    jt_sample_keep(&job->sample, jt_signature_variables(signature));
    job->report.estimate = estimate;
    jt_report_conditional_table(job->result, &job->report);
    jt_report_effects(job->result, terms, fit);
    return estimate;
}

static gboolean find_gain(Job *job, const JtEstimate *estimate, GError **error)
{
    g_autoptr(JtEstimate) bare = jt_estimate_empirical(&job->sample, job->signature, 0, 0);
    const JtGoodness before = jt_estimate_goodness(bare, job->sample.counts, job->signature.given);
    const JtGoodness after =
        jt_estimate_goodness(estimate, job->sample.counts, job->signature.given);
    job->gain = before.G2 - after.G2;
    return jt_check_goodness(&before, error) && jt_check_goodness(&after, error);
}

static char *describe_fit(const Job *job, const JtAxes *predictors, double p)
{
    g_autofree char *of = jt_document_describe_axes(job->result->document, &job->report.of);
    g_autofree char *from = jt_document_describe_axes(job->result->document, predictors);
    g_autofree char *test = jt_describe_test(&job->goodness);
    if (job->goodness.df == 0)
        return predictors->n > 0
                   ? g_strdup_printf(_("%s is predicted from %s, exactly as counted."), of, from)
                   : g_strdup_printf(_("%s has no predictor, exactly as counted."), of);
    if (predictors->n == 0)
        return g_strdup_printf(isnan(p) ? _("%s has no predictor: %s.")
                               : p < 0.05
                                   ? _("%s has no predictor, and the counts stray from that: %s.")
                                   : _("%s has no predictor, and the counts agree: %s."),
                               of, test);
    return g_strdup_printf(isnan(p) ? _("%s is predicted from %s: %s.")
                           : p < 0.05
                               ? _("%s is predicted from %s, and the counts stray from that: %s.")
                               : _("%s is predicted from %s, and the counts agree: %s."),
                           of, from, test);
}

static void answer(const Job *job)
{
    static const char *const families[] = {N_("Observed shares"), N_("Multinomial logit"),
                                           N_("Cumulative logit"), N_("From a log-linear model")};
    JtResult *result = job->result;
    const JtEstimate *estimate = job->report.estimate;
    const JtAxes axes = jt_axes_from_set(estimate->predictors);
    const double p = jt_chi_squared_p(job->goodness.G2, job->goodness.df);
    const gboolean is_doubtful = p < 0.05 || !estimate->has_converged;
    jt_result_set_answer(result, is_doubtful ? JT_TONE_UNSURE : JT_TONE_GOOD,
                         _(families[job->report.family]), describe_fit(job, &axes, p));
    jt_report_goodness(result, &job->goodness);
    jt_result_add_variables(result, &PREDICTORS, &axes);
    jt_result_add_number(result, &ASSOCIATIONS, estimate->associations);
    jt_result_add_number(result, &GAIN, job->gain);
    /* As a warning it would follow the table into every joint, where no p-value is at stake. */
    jt_report_sparseness(result, &job->goodness, JT_MESSAGE_NOTE);
    if (!estimate->has_converged)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("The fit did not converge. All its numbers are rough."));
}

static gboolean run_conditional(JtRun *run, JtResult *result, GError **error)
{
    g_auto(Job) job = {
        .run = run, .result = result, .steps = g_array_new(FALSE, FALSE, sizeof(JtSearchStep))};
    if (!jt_settings_read(SETTINGS, result->analysis, &job.settings, error) ||
        !read_roles(run, result->analysis, &job.report.of, &job.report.given, error) ||
        !jt_load_sample(run, result, &job.sample, error))
        return FALSE;
    job.signature = (JtSignature){jt_axes_set(&job.report.of), jt_axes_set(&job.report.given)};
    JtAxes mosaic = {0};
    if (!jt_read_axes(result->document, job.settings.mosaic, jt_signature_variables(job.signature),
                      &mosaic, error))
        return FALSE;
    const JtCriterion criterion = job.search.criterion = job.settings.criterion;
    const JtFamily family = job.report.family = job.settings.family;
    job.report.sample = &job.sample;
    g_autoptr(JtEstimate) estimate =
        (family == JT_FAMILY_LOGLINEAR ? fit_loglinear : fit_directly)(&job, error);
    if (estimate == NULL || g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error) ||
        !jt_check_goodness(&job.goodness, error) || !find_gain(&job, estimate, error))
        return FALSE;
    job.report.estimate = estimate;
    if (family != JT_FAMILY_LOGLINEAR)
        jt_report_conditional_table(result, &job.report);
    answer(&job);
    jt_report_conditional_effects(result, &job.report);
    g_autoptr(JtTable) expected =
        jt_estimate_expect(estimate, job.sample.counts, job.signature.given);
    const JtAxes order = jt_axes_join(&job.report.given, &job.report.of);
    jt_report_mosaic(result, job.sample.counts, expected, &mosaic, &order);
    if (criterion != JT_CRITERION_NONE)
        jt_report_search(result, N_("Fit"), job.steps, criterion, job.is_complete);
    result->yield = jt_table_ref(estimate->table);
    result->yield_signature = job.signature;
    return !g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error);
}

static json_t *new_settings(const JtDocument *document, const char *counts, JtVarSet variables,
                            guint outcome)
{
    const JtAxes of = jt_axes_from_set(jt_set_of(outcome));
    const JtAxes given = jt_axes_from_set(variables & ~jt_set_of(outcome));
    return json_pack("{s:s, s:o, s:o, s:s}", "counts", counts, "of", jt_axes_to_json(document, &of),
                     "given", jt_axes_to_json(document, &given), "family",
                     FAMILIES[JT_FAMILY_MULTINOMIAL].name);
}

static json_t *preset(const JtDocument *document, const char *counts)
{
    const int sheet = counts != NULL ? jt_document_find_sheet(document, counts) : -1;
    if (sheet < 0)
        return jt_counts_preset(document, counts);
    const JtAxes axes = jt_sheet_axes(jt_document_sheet(document, (guint)sheet));
    return new_settings(document, counts, jt_axes_set(&axes), axes.variables[axes.n - 1]);
}

/* Takes ownership of the settings, and returns the name that the analysis got. */
static const char *add_analysis(JtDocument *draft, const JtKind *kind, const char *name,
                                json_t *settings)
{
    g_autoptr(json_t) analysis = json_pack("{s:s, s:s}", "name", name, "kind", kind->name);
    json_object_update_new(analysis, settings);
    jt_edit_add_analysis(draft, analysis);
    return jt_analysis_name(jt_document_analysis(draft, draft->analyses->len - 1));
}

/* A conditional of each variable given the others, then their synthesis, and their best joint. */
static void add_network(JtDocument *draft, const char *counts, JtVarSet variables)
{
    g_autoptr(json_t) tables = json_array();
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *outcome = jt_document_variable(draft, v)->name;
        g_autofree char *name =
            jt_set_size(variables) > 2
                ? g_strdup_printf(_("P(%s | rest)"), outcome)
                : jt_describe_signature(draft,
                                        (JtSignature){jt_set_of(v), variables & ~jt_set_of(v)});
        json_array_append_new(tables,
                              json_string(add_analysis(draft, &JT_CONDITIONAL_KIND, name,
                                                       new_settings(draft, counts, variables, v))));
    }
    add_analysis(draft, &JT_SYNTHESIS_KIND, _(JT_SYNTHESIS_KIND.title),
                 json_pack("{s:O}", "tables", tables));
    /* Fitted by likelihood, the tables are best judged by it; and one divergence keeps it live. */
    add_analysis(
        draft, &JT_ENSEMBLE_KIND, _(JT_ENSEMBLE_KIND.title),
        json_pack("{s:O, s:s, s:[s]}", "tables", tables, "observed", counts, "divergences", "G2"));
}

static const JtBundle NETWORK = {N_("Every Conditional, and Their Joint"), add_network};

const JtKind JT_CONDITIONAL_KIND = {
    .name = "conditional",
    .title = N_("Conditional from counts"),
    .command = N_("Conditional from Counts"),
    .manual = "conditional.md",
    .description = N_("How does one variable depend on others?"),
    .settings = SETTINGS,
    .run = run_conditional,
    .signature = read_signature,
    .preset = preset,
    .bundle = &NETWORK,
};
