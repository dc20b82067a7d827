/* Chen, Ip and Wang's Tables 2, 3, 5 and 9: the noise of the sampled methods on one model. */
#include "analysis/study/study.h"

#include "analysis/shared/method-labels.h"
#include "base/number.h"
#include "ensemble/sampler.h"
#include "numeric/random.h"

enum {
    MOST_SCANS = 120,
    PLOTTED_SCANS = 6,
    MOST_CELLS = 1 << 16,
    OBSERVED = JT_N_DIVERGENCES, /* the design's own number */
};

typedef struct {
    JtStudy base;
    JtNamedModel named;
    JtTable *observed;
    JtSampling sampling;
    JtMembers *members;
    JtEnsemble *exact;
    gboolean has_random_scan;
    GError *failure; /* of the replication with the lowest number, whichever thread is first */
    guint failed;
} Study;

G_LOCK_DEFINE_STATIC(failure);

static void clear_study(Study *study)
{
    jt_study_clear(&study->base);
    jt_named_model_clear(&study->named);
    jt_table_unref(study->observed);
    g_clear_pointer(&study->members, jt_members_free);
    g_clear_pointer(&study->exact, jt_ensemble_free);
    g_clear_error(&study->failure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, clear_study)

static JtTable *sample(const Study *study, const JtModel *model, JtScan scan, gsl_rng *rng,
                       GError **error)
{
    GCancellable *cancellable = jt_run_cancellable(study->base.run);
    g_autoptr(JtSampler) sampler = jt_sampler_new(model, scan, NULL, rng);
    if (!jt_take_draws(&study->named, sampler, study->sampling.burn_in, FALSE, cancellable,
                       error) ||
        !jt_take_draws(&study->named, sampler, study->sampling.draws, TRUE, cancellable, error))
        return NULL;
    return jt_sampler_estimate(sampler);
}

static JtEnsemble *sample_ensemble(const Study *study, guint replication, GError **error)
{
    const JtModel *model = &study->named.model;
    g_autoptr(gsl_rng) rng = jt_random_new(study->base.seed, replication);
    g_autoptr(GPtrArray) scans = jt_table_array_new();
    for (guint m = 0; m < study->members->members->len; m++) {
        const JtPhase *order =
            &g_array_index(jt_members_get(study->members, m)->phases, JtPhase, 0);
        g_auto(JtModel) cycle = {0};
        for (guint i = 0; i < order->n_inputs; i++)
            jt_model_add(&cycle, model->outline.signatures[order->inputs[i]],
                         model->tables[order->inputs[i]]);
        g_ptr_array_add(scans, sample(study, &cycle, JT_SCAN_FIXED, rng, error));
        if (scans->pdata[m] == NULL)
            return NULL;
    }
    g_autoptr(JtTable) random_scan =
        study->has_random_scan ? sample(study, model, JT_SCAN_RANDOM, rng, error) : NULL;
    if (study->has_random_scan && random_scan == NULL)
        return NULL;
    return jt_ensemble_of_joints(model, scans, random_scan, &study->base.divergences);
}

static double measure(const Study *study, const JtMethod *method, guint field)
{
    if (field != OBSERVED)
        return method->errors[field];
    return study->observed != NULL ? jt_observed_divergence(study->observed, method->joint,
                                                            study->named.model.outline.delta)
                                   : NAN;
}

static gboolean follows_a_failure(const Study *study, guint replication)
{
    G_LOCK(failure);
    const gboolean follows = study->failure != NULL && study->failed < replication;
    G_UNLOCK(failure);
    return follows;
}

static void note_failure(Study *study, guint replication, const GError *error)
{
    G_LOCK(failure);
    if (study->failure == NULL || replication < study->failed) {
        g_clear_error(&study->failure);
        study->failure = g_error_copy(error);
        study->failed = replication;
    }
    G_UNLOCK(failure);
}

static void work(JtBatch *batch, guint replication)
{
    Study *study = (Study *)batch;
    if (follows_a_failure(study, replication))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(JtEnsemble) ensemble = sample_ensemble(study, replication, &error);
    if (ensemble == NULL)
        note_failure(study, replication, error);
    for (guint m = 0; ensemble != NULL && m < ensemble->methods->len; m++) {
        for (guint field = 0; field < JT_STUDY_FIELDS; field++)
            jt_study_numbers(&study->base, replication, m)[field] =
                measure(study, jt_ensemble_method(ensemble, m), field);
    }
}

static JtPlotSeries *add_errors(const Study *study, JtPlot *plot, guint method, guint field,
                                guint done)
{
    JtPlotSeries *series = jt_plot_add_series(plot, study->base.labels->pdata[method]);
    series->mark = measure(study, jt_ensemble_method(study->exact, method), field);
    for (guint r = 0; r < done; r++)
        jt_plot_series_add(series, jt_study_numbers(&study->base, r, method)[field], 0);
    return series;
}

/* Summarises one field for every method, and returns its boxplots. */
static JtPlot *summarise(const Study *study, JtFrame *summary, guint field, guint done)
{
    const char *name = field == OBSERVED ? "observed_G2" : JT_DIVERGENCES[field].name;
    const char *label = field == OBSERVED ? _("Observed G2") : name;
    g_autofree char *key = g_strconcat("errors_", name, NULL);
    g_autofree char *title = field == OBSERVED ? g_strdup(_("Distance from the observed counts"))
                                               : jt_label_divergence((JtDivergence)field);
    JtPlot *plot = jt_plot_new(
        JT_PLOT_BOXES, key, title,
        _("Further left is better. A triangle marks the exact value, without sampling noise."));
    plot->x.title = g_strdup_printf(_("%s error"), label);
    for (guint m = 0; m < study->base.names->len; m++) {
        const JtMethod *method = jt_ensemble_method(study->exact, m);
        const JtPlotSeries *series = add_errors(study, plot, m, field, done);
        const JtMoments moments = jt_moments_of(series);
        jt_frame_append_translated(summary, study->base.names->pdata[m], series->name);
        jt_frame_append_translated(summary, name, label);
        jt_frame_append_number(summary, moments.mean);
        jt_frame_append_number(summary, moments.sd);
        jt_frame_append_number(summary, series->mark);
        if ((method->kind == JT_METHOD_SCAN && m >= PLOTTED_SCANS) ||
            (method->kind == JT_METHOD_WEIGHTED && field != OBSERVED &&
             method->divergence != field))
            g_ptr_array_remove_index(plot->series, plot->series->len - 1);
    }
    return plot;
}

static void give_answer(const Study *study, JtResult *result, guint done)
{
    const JtDivergence d = study->base.divergences.items[0];
    g_autoptr(JtPlot) scratch = jt_plot_new(JT_PLOT_BOXES, "", "", "");
    g_autofree char *single =
        jt_number_format(jt_moments_of(add_errors(study, scratch, 0, d, done)).mean, 3);
    g_autofree char *weighted = jt_number_format(
        jt_moments_of(add_errors(study, scratch,
                                 (guint)jt_ensemble_find(study->exact, JT_METHOD_WEIGHTED, d), d,
                                 done))
            .mean,
        3);
    jt_result_set_answer(
        result, JT_TONE_NEUTRAL, _("Noise measured"),
        g_strdup_printf(
            ngettext("Over %u replication, the mean %s error is %s for the first order, "
                     "and %s for the weighted average.",
                     "Over %u replications, the mean %s error is %s for the first "
                     "order, and %s for the weighted average.",
                     done),
            done, JT_DIVERGENCES[d].name, single, weighted));
}

static void describe(const JtStudy *base, JtResult *result, guint done)
{
    const Study *study = (const Study *)base;
    JtFrame *summary = jt_frame_new("summary", _("Errors of the sampled methods"));
    jt_frame_add_column(summary, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_column(summary, "divergence", C_("divergence", "Error"), JT_COLUMN_TEXT);
    jt_frame_add_column(summary, "mean", _("Mean"), JT_COLUMN_NUMBER);
    jt_frame_add_column(summary, "sd", _("SD"), JT_COLUMN_NUMBER);
    jt_frame_add_column(summary, "exact", _("Exact"), JT_COLUMN_NUMBER);
    for (guint i = 0; i < base->divergences.n; i++)
        jt_result_add_plot(result, N_("Boxplots"),
                           summarise(study, summary, base->divergences.items[i], done));
    if (study->observed != NULL)
        jt_result_add_plot(result, N_("Boxplots"), summarise(study, summary, OBSERVED, done));
    jt_result_add_frame(result, N_("Summary"), summary);
    jt_study_add_replications(base, result, done, study->observed != NULL ? "observed_G2" : NULL);
    give_answer(study, result, done);
}

/* Each replication samples every scan, and the random one. */
static gboolean check_sampling(const Study *study, guint n_scans, GError **error)
{
    return jt_check_sampling(&study->sampling, &study->named.model,
                             (double)study->base.batch.n * (n_scans + 1), error);
}

static gboolean find_exact(Study *study, const JtModel *cycle, GError **error)
{
    const JtModel *model = &study->named.model;
    GCancellable *cancellable = jt_run_cancellable(study->base.run);
    const gsize cells = jt_model_count_joint_cells(model);
    if (cells > MOST_CELLS)
        return JT_REFUSE(error, _("The joint has %zu cells, and the limit for this study is %d."),
                         cells, MOST_CELLS);
    study->base.scratch =
        (fmin(jt_members_count_most(model), MOST_SCANS) + 3 * JT_N_DIVERGENCES) * (double)cells +
        jt_count_sampling_numbers(model);
    /* Finding the scans takes long, and there is at least one. */
    if (!check_sampling(study, 1, error) ||
        !jt_run_claim(study->base.run,
                      study->base.scratch + jt_members_count_most(model) * (double)cells, error))
        return FALSE;
    study->members = jt_members_find(model, study->base.seed, cancellable);
    GArray *members = study->members->members;
    if (members->len == 0)
        return jt_refuse_lost_scan(&study->named, cycle, JT_SCAN_FIXED, cancellable, error);
    if (members->len > MOST_SCANS) {
        g_array_set_size(members, MOST_SCANS);
        jt_result_say(study->base.result, JT_MESSAGE_NOTE,
                      _("Only the first %d orders are sampled."), MOST_SCANS);
    }
    if (!check_sampling(study, members->len, error))
        return FALSE;
    g_autoptr(GPtrArray) scans = g_ptr_array_new();
    for (guint m = 0; m < members->len; m++)
        g_ptr_array_add(scans, jt_members_get(study->members, m)->joint);
    gboolean converged = TRUE;
    g_autoptr(JtTable) random_scan =
        jt_outline_is_saturated(&model->outline)
            ? jt_random_scan_joint(model, NULL, &converged, cancellable)
            : NULL;
    if (!converged || !study->members->converged)
        jt_result_say(
            study->base.result, JT_MESSAGE_WARNING,
            _("An iteration did not converge, so some exact values are only last iterates."));
    study->has_random_scan = random_scan != NULL;
    study->exact = jt_ensemble_of_joints(model, scans, random_scan, &study->base.divergences);
    study->base.names = jt_name_methods(&study->named, study->members, study->exact);
    study->base.labels = jt_label_methods(&study->named, study->members, study->exact,
                                          study->base.divergences.items[0]);
    return TRUE;
}

gboolean jt_study_monte_carlo(JtRun *run, JtResult *result, const JtStudySettings *settings,
                              GError **error)
{
    g_auto(Study) study = {.base = {.replicate = work, .describe = describe},
                           .sampling = settings->sampling};
    g_auto(JtModel) cycle = {0};
    if (!jt_study_init(&study.base, run, result, settings, error) ||
        !jt_named_model_load(&study.named, run, result, error) ||
        !jt_find_sampled_cycle(&study.named, &cycle, error) ||
        !jt_read_observed(run, result, settings->observed, &study.named, &study.observed, error) ||
        !find_exact(&study, &cycle, error) || !jt_study_replicate(&study.base, error))
        return FALSE;
    if (study.failure == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&study.failure));
    return FALSE;
}
