#include "analysis/bayes/bayes.h"

#include "analysis/shared/references.h"
#include "base/vector.h"

#define ALPHA_RANGE .least = 0.001, .most = 1e6

typedef struct {
    double xi;
    double alpha;
    double prior;
    const json_t *terms;
    gint64 seed;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_COUNTS_SETTING},
    {"xi", JT_SETTING_REAL, N_("ξ, the chance that a cell is impossible"),
     N_("At 0 the analysis is the conventional one."), JT_FIELD(Settings, xi), .fallback = 0.1,
     .most = 0.999, .heading = N_("Prior"), .slider = {.to = 0.95}},
    {"alpha", JT_SETTING_REAL, N_("α, the pseudo-count of each cell"),
     N_("1 gives the uniform prior, and 0.5 gives Jeffreys's."), JT_FIELD(Settings, alpha),
     .fallback = 1, ALPHA_RANGE, .slider = {.from = 0.1, .to = 10, .is_logarithmic = TRUE}},
    {"prior", JT_SETTING_REAL, N_("Prior probability of the model"),
     N_("The saturated model has the rest. The Bayes factor does "
        "not depend on this."),
     JT_FIELD(Settings, prior), .fallback = 0.5, .least = 0.001, .most = 0.999,
     .slider = {.from = 0.01, .to = 0.99}},
    {JT_TERMS_SETTING, JT_FIELD(Settings, terms)},
    {"possible", JT_SETTING_CELLS, N_("Certainly possible cells"),
     N_("A cell with 1 is known to be possible, so no instance lacks it."), .most = 1,
     .is_advanced = TRUE},
    {"cell_alpha", JT_SETTING_CELLS, N_("α cell by cell"), N_("A blank cell has the slider's α."),
     .fallback = NAN, ALPHA_RANGE, .is_advanced = TRUE},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(Settings, seed), .heading = N_("Sampling"),
     .heading_help = N_("Used only where there is no closed form.")},
    {0}};

/* A Bayes factor is a difference of log Γ, whose rounding error stays below 0.1% up to here. */
static const double MOST_TOTAL = 1e11;

static const double SAMPLING_ERROR = 0.002;
static const double SAMPLING_WORK = 6e9;

/* Maps the progress of one stage into that of the run. */
typedef struct {
    JtRun *run;
    JtResult *so_far;
    double from;
    double to;
    double told;
} Stage;

static void clear_stage(Stage *stage)
{
    g_clear_pointer(&stage->so_far, jt_result_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Stage, clear_stage)

static void clear_bayes(JtBayes *bayes)
{
    jt_sample_clear(&bayes->sample);
    g_clear_pointer(&bayes->terms, g_array_unref);
    g_clear_pointer(&bayes->model, jt_partitions_free);
    g_clear_pointer(&bayes->whole, jt_evidence_free);
    jt_algebra_clear(&bayes->algebra);
    jt_mixture_clear(&bayes->mixture);
    g_free(bayes->counts);
    g_free(bayes->own_alpha);
    g_free(bayes->alpha);
    g_free(bayes->is_certain);
    g_free(bayes->evidence);
    g_free(bayes->posterior);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtBayes, clear_bayes)

double jt_bayes_log_prior(const JtBayes *bayes, double xi)
{
    JtBelief belief = bayes->belief;
    belief.xi = xi;
    if (jt_bayes_is_saturated(bayes))
        return jt_saturated_log_prior(&belief);
    return bayes->mixture.census != NULL ? jt_mixture_log_prior(&bayes->mixture, xi) : NAN;
}

double *jt_bayes_alpha(const JtBayes *bayes, double common)
{
    double *alpha = g_new(double, bayes->model->n_cells);
    for (guint i = 0; i < bayes->model->n_cells; i++)
        alpha[i] = isnan(bayes->own_alpha[i]) ? common : bayes->own_alpha[i];
    return alpha;
}

JtPoint jt_bayes_point(const JtBayes *bayes, guint cell)
{
    const JtTable *counts = bayes->sample.counts;
    return jt_space_point(&counts->space, counts->variables, bayes->model->places[cell]);
}

char *jt_bayes_name_cell(const JtBayes *bayes, const JtDocument *document, guint cell)
{
    const JtPoint point = jt_bayes_point(bayes, cell);
    return jt_document_describe_levels(document, &point);
}

double jt_bayes_model_posterior(const JtBayes *bayes, double log_factor)
{
    return 1 / (1 + exp(-log_factor) * (1 - bayes->model_prior) / bayes->model_prior);
}

/* A setting with an entry for each of the counts' `values`, as numbers for the cells that can
 * occur. Null gives NaN. */
static double *read_cells(JtRun *run, const JtResult *result, const JtBayes *bayes, const char *key,
                          GError **error)
{
    const JtSetting *setting = jt_settings_find(SETTINGS, key);
    const JtTable *counts = bayes->sample.counts;
    const json_t *list = jt_setting_get(result->analysis, setting->key);
    if (list != NULL && json_array_size(list) != counts->n_cells) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                    ngettext("The setting “%s” must be a list of %zu entry, one for each cell.",
                             "The setting “%s” must be a list of %zu entries, one for each cell.",
                             counts->n_cells),
                    setting->key, counts->n_cells);
        return NULL;
    }
    const JtAxes axes = jt_counts_axes(run, result->analysis);
    g_autofree double *numbers = g_new(double, bayes->model->n_cells);
    for (guint i = 0; i < bayes->model->n_cells; i++) {
        const JtPoint point = jt_bayes_point(bayes, i);
        const json_t *entry = json_array_get(list, jt_axes_index(&axes, &counts->space, &point));
        numbers[i] = json_is_number(entry) ? json_number_value(entry) : NAN;
        if (entry == NULL || json_is_null(entry) ||
            (numbers[i] >= setting->least && numbers[i] <= setting->most))
            continue;
        g_autofree char *place = jt_document_describe_point(result->document, &point);
        g_set_error(
            error, JT_ERROR, JT_ERROR_INVALID,
            _("In the setting “%s”, the entry for %s must be a number from %.10g to %.10g."),
            setting->key, place, setting->least, setting->most);
        return NULL;
    }
    return g_steal_pointer(&numbers);
}

static gboolean read_belief(JtRun *run, const JtResult *result, JtBayes *bayes, GError **error)
{
    const guint n = bayes->model->n_cells;
    bayes->own_alpha = read_cells(run, result, bayes, "cell_alpha", error);
    if (bayes->own_alpha == NULL)
        return FALSE;
    g_autofree double *marks = read_cells(run, result, bayes, "possible", error);
    if (marks == NULL)
        return FALSE;
    bayes->alpha = jt_bayes_alpha(bayes, bayes->common_alpha);
    bayes->counts = g_new(double, n);
    bayes->is_certain = g_new(gboolean, n);
    for (guint i = 0; i < n; i++) {
        if (marks[i] > 0 && marks[i] < 1)
            return JT_REFUSE(error,
                             _("A cell is marked as certainly possible by 1, and otherwise "
                               "has 0. The setting “possible” holds %.10g."),
                             marks[i]);
        bayes->counts[i] = bayes->sample.counts->cells[bayes->model->places[i]];
        bayes->is_certain[i] = marks[i] == 1;
    }
    bayes->belief = (JtBelief){n, bayes->counts, bayes->alpha, bayes->is_certain, bayes->belief.xi};
    if (jt_sum(bayes->counts, n) > MOST_TOTAL)
        return JT_REFUSE(error, _("The counts total more than 10¹¹, where rounding would spoil a "
                                  "Bayes factor."));
    return TRUE;
}

static gboolean read_settings(JtRun *run, JtResult *result, JtBayes *bayes, GError **error)
{
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_load_sample(run, result, &bayes->sample, error))
        return FALSE;
    bayes->belief.xi = settings.xi;
    bayes->common_alpha = settings.alpha;
    bayes->model_prior = settings.prior;
    bayes->effort = (JtEffort){SAMPLING_ERROR, SAMPLING_WORK, (guint64)settings.seed, 0,
                               jt_run_cancellable(run)};
    bayes->terms =
        jt_read_terms(result->document, settings.terms, bayes->sample.counts->variables, error);
    if (bayes->terms == NULL)
        return FALSE;
    const JtVarSet scored = jt_terms_scored(bayes->terms);
    if (scored != 0)
        return JT_REFUSE(error,
                         _("The model uses the scores of “%s”, and a Bayes factor takes terms "
                           "without scores. Use the variable itself."),
                         jt_document_variable(result->document, jt_set_next(scored, 0))->name);
    /* Each term numbers the cells by its margin, and so does the evidence of an instance. */
    if (!jt_run_claim(run, (12.0 + 2 * bayes->terms->len) * (double)bayes->sample.counts->n_cells,
                      error))
        return FALSE;
    bayes->model = jt_partitions_new(bayes->sample.possible, bayes->terms, error);
    return bayes->model != NULL && read_belief(run, result, bayes, error);
}

static gboolean compare_positive(JtBayes *bayes, JtLogEstimate *evidence, GError **error)
{
    g_autoptr(JtInstances) whole = jt_instances_new(bayes->model->n_cells);
    bayes->whole = jt_evidence_new(bayes->model, whole, 0, bayes->effort.cancellable, error);
    if (bayes->whole == NULL)
        return FALSE;
    if (jt_bayes_is_saturated(bayes)) {
        bayes->factor = bayes->positive_factor = (JtLogEstimate){0, 0};
        return TRUE;
    }
    *evidence = jt_evidence_estimate(bayes->whole, bayes->alpha, bayes->counts, &bayes->effort);
    bayes->positive_factor = (JtLogEstimate){
        evidence->log - jt_saturated_log_positive(&bayes->belief), evidence->variance};
    if (g_cancellable_set_error_if_cancelled(bayes->effort.cancellable, error))
        return FALSE;
    if (!isfinite(evidence->log))
        g_set_error(error, JT_ERROR, JT_ERROR_NUMERIC,
                    _("The counts and α differ too much in size to sample this model. Raise α."));
    return isfinite(evidence->log);
}

static void tell_progress(double fraction, gpointer data)
{
    Stage *stage = data;
    const double overall = stage->from + fraction * (stage->to - stage->from);
    if (overall < stage->told + 0.02)
        return;
    stage->told = overall;
    jt_run_report(stage->run, overall, stage->so_far);
}

/* Only a window shows a result so far. */
static void begin_stage(Stage *stage, const JtBayes *bayes, const JtResult *result, double to)
{
    JtResult *so_far = jt_result_new(result->document, result->analysis);
    if (jt_run_is_observed(stage->run))
        jt_bayes_report_evidence(bayes, so_far);
    clear_stage(stage);
    *stage = (Stage){stage->run, so_far, stage->to, to, -1};
    tell_progress(0, stage);
}

static gboolean compare_mixtures(JtBayes *bayes, JtLogEstimate positive, const JtProgress *progress,
                                 GError **error)
{
    GCancellable *cancellable = bayes->effort.cancellable;
    if (!jt_algebra_find(&bayes->algebra, bayes->model, jt_bayes_is_saturated(bayes), cancellable,
                         error))
        return FALSE;
    if (jt_bayes_is_saturated(bayes))
        return TRUE;
    if (!jt_mixture_list(&bayes->mixture, bayes->algebra.generators, &bayes->belief, cancellable,
                         error))
        return FALSE;
    const double saturated = jt_saturated_log_mixture(&bayes->belief, cancellable);
    if (isnan(saturated))
        return JT_REFUSE(error,
                         _("The empty cells have too many different α: at most %d different sums "
                           "of them are allowed. Round them."),
                         JT_MOST_ALPHA_SUMS);
    g_autofree JtLogEstimate *evidence = jt_mixture_weigh(
        &bayes->mixture, bayes->model, &bayes->belief, positive, &bayes->effort, progress);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    bayes->posterior = g_new0(double, bayes->mixture.agreeing->n);
    const JtLogEstimate sum =
        jt_mixture_sum(&bayes->mixture, evidence, bayes->belief.xi, bayes->posterior);
    if (!isfinite(sum.log))
        return JT_REFUSE(error, _("The counts and α differ too much in size to sample every "
                                  "instance. Raise α."));
    bayes->factor = (JtLogEstimate){sum.log - saturated, sum.variance};
    bayes->evidence = g_steal_pointer(&evidence);
    return TRUE;
}

static gboolean run_bayes(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtBayes) bayes = {.factor = JT_NO_ESTIMATE};
    JtLogEstimate positive = JT_NO_ESTIMATE;
    if (!read_settings(run, result, &bayes, error) || !compare_positive(&bayes, &positive, error))
        return FALSE;
    g_auto(Stage) stage = {.run = run, .to = 0.15};
    const JtProgress progress = {tell_progress, &stage};
    begin_stage(&stage, &bayes, result, 0.8);
    g_autoptr(GError) obstacle = NULL;
    if (!compare_mixtures(&bayes, positive, &progress, &obstacle) && !jt_bayes_is_saturated(&bayes))
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("The Bayes factor with possibly-zero cells is left out. %s"),
                      obstacle->message);
    if (g_cancellable_set_error_if_cancelled(bayes.effort.cancellable, error))
        return FALSE;
    begin_stage(&stage, &bayes, result, 0.99);
    jt_bayes_report_evidence(&bayes, result);
    jt_bayes_report_instances(&bayes, result);
    jt_bayes_report_priors(&bayes, result, &progress);
    jt_bayes_report_algebra(&bayes, result);
    return !g_cancellable_set_error_if_cancelled(bayes.effort.cancellable, error);
}

const JtKind JT_BAYES_KIND = {
    .name = "bayes",
    .title = N_("Bayes factor"),
    .command = N_("Bayes Factor"),
    .manual = "bayes.md",
    .description = N_("Does a model hold, if empty cells may be impossible?"),
    .reference = JT_CONSONNI_PISTONE,
    .settings = SETTINGS,
    .run = run_bayes,
    .preset = jt_counts_preset,
};
