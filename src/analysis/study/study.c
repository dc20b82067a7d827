#include "analysis/study/study.h"

#include "analysis/shared/references.h"

static const JtChoice DESIGNS[] = {
    [JT_DESIGN_RANDOM_CONDITIONALS] =
        {"random-conditionals", N_("Random tables"),
         N_("Draws random tables that conflict, and compares how "
            "much each method cuts the error of a single order of updates."),
         JT_CHEN_IP_WANG},
    [JT_DESIGN_MONTE_CARLO] = {"monte-carlo", N_("Sampling noise"),
                               N_("Samples your own model again and again, to show the noise of "
                                  "each method beside its exact value."),
                               JT_CHEN_IP_WANG},
    [JT_DESIGN_RACE] = {"race", N_("Race"),
                        N_("Races ICR, the power method and the sampler to the "
                           "exact joint of your model."),
                        JT_KUO_WANG},
    [JT_DESIGN_SCALING] = {"scaling", N_("Scaling steps"),
                           N_("Fits a cycle of binary variables to random counts, and compares "
                              "scaling by margins with scaling by submodels."),
                           JT_ENDO_TAKEMURA},
    {0}};

enum {
    RANDOM = JT_WITH(JT_DESIGN_RANDOM_CONDITIONALS),
    MONTE_CARLO = JT_WITH(JT_DESIGN_MONTE_CARLO),
    RACE = JT_WITH(JT_DESIGN_RACE),
    SCALING = JT_WITH(JT_DESIGN_SCALING),
    OWN_MODEL = MONTE_CARLO | RACE,
};

static const JtSetting SETTINGS[] = {
    {"design", JT_SETTING_CHOICE, N_("Design"), JT_FIELD(JtStudySettings, design),
     .choices = DESIGNS, .missing = N_("A study needs the setting “design”."),
     .heading = N_("Experiment")},
    {"shape", JT_SETTING_OTHER, N_("Shape"), N_("Levels of each variable"),
     JT_FIELD(JtStudySettings, shape), .applies = {"design", RANDOM}},
    {JT_DRAWS_SETTING, JT_FIELD(JtStudySettings, sampling.draws), .applies = {"design", OWN_MODEL}},
    {JT_BURN_IN_SETTING, JT_FIELD(JtStudySettings, sampling.burn_in),
     .applies = {"design", OWN_MODEL}},
    {"replications", JT_SETTING_WHOLE, N_("Replications"),
     N_("How often the experiment is repeated"), JT_FIELD(JtStudySettings, replications),
     .fallback = 100, .least = 1, .most = 100000,
     .applies = {"design", RANDOM | MONTE_CARLO | SCALING}},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(JtStudySettings, seed)},
    {JT_READING_SETTING, .applies = {"design", OWN_MODEL}, .is_advanced = TRUE},
    {"drop_lp_zeros", JT_SETTING_FLAG, N_("Leave out LP joints with zeros"),
     N_("As Chen, Ip and Wang did"), JT_FIELD(JtStudySettings, drops_lp_zeros),
     .applies = {"design", RANDOM}, .is_advanced = TRUE},
    {JT_OBSERVED_SETTING, JT_FIELD(JtStudySettings, observed), .applies = {"design", MONTE_CARLO}},
    {JT_DIVERGENCES_SETTING, JT_FIELD(JtStudySettings, divergences),
     .applies = {"design", RANDOM | MONTE_CARLO}},
    {"dimensions", JT_SETTING_OTHER, N_("Variables in the cycle"),
     N_("The algorithms are compared at each of these sizes."),
     JT_FIELD(JtStudySettings, dimensions), .applies = {"design", SCALING}},
    {JT_CYCLE_SETTING, .applies = {"design", OWN_MODEL}, .is_shown = {"design", RACE}},
    {JT_TABLES_SETTING, .applies = {"design", OWN_MODEL}},
    {0}};

static const double MOST_ROWS = 5e6;

/* In doubles: a row of the table `replications` with its share of the plots, in arrays that grow
 * by doubling, and a thread's usual stack of 8 MiB. */
static const double ROW_NUMBERS = 32;
static const double STACK_NUMBERS = 1 << 20;

static const JtValueInfo REPLICATIONS = {
    "replications", N_("Replications"),
    N_("How many were run. Each has a random stream of its own.")};

gboolean jt_study_init(JtStudy *study, JtRun *run, JtResult *result,
                       const JtStudySettings *settings, GError **error)
{
    study->batch.n = (guint)settings->replications;
    study->n_fields = JT_STUDY_FIELDS;
    study->run = run;
    study->result = result;
    study->seed = (guint64)settings->seed;
    return jt_read_divergences(settings->divergences, &study->divergences, error);
}

void jt_study_clear(JtStudy *study)
{
    g_clear_pointer(&study->names, g_ptr_array_unref);
    g_clear_pointer(&study->labels, g_ptr_array_unref);
    g_free(study->numbers);
}

static void describe(const JtStudy *study, JtResult *result, guint done)
{
    jt_result_add_number(result, &REPLICATIONS, done);
    study->describe(study, result, done);
}

static void review(JtBatch *batch, guint done)
{
    const JtStudy *study = (const JtStudy *)batch;
    if (!jt_run_is_observed(study->run))
        return;
    g_autoptr(JtResult) so_far = jt_result_new(study->result->document, study->result->analysis);
    describe(study, so_far, done);
    jt_run_report(study->run, (double)done / batch->n, so_far);
}

/* Memory is touched only as it is needed, so that a huge study starts and stops at once. */
static void replicate(JtBatch *batch, guint number)
{
    const JtStudy *study = (const JtStudy *)batch;
    double *numbers = jt_study_numbers(study, number, 0);
    for (gsize i = 0; i < (gsize)study->names->len * study->n_fields; i++)
        numbers[i] = NAN;
    study->replicate(batch, number);
}

gboolean jt_study_replicate(JtStudy *study, GError **error)
{
    const gsize rows = (gsize)study->batch.n * study->names->len;
    const double most_rows = floor(MOST_ROWS * JT_STUDY_FIELDS / study->n_fields);
    if ((double)rows > most_rows)
        return JT_REFUSE(error,
                         _("The study would have %zu rows of results, and the limit is %.0f. Ask "
                           "for fewer replications."),
                         rows, most_rows);
    /* The window holds one result so far while the next is made. */
    const double results = jt_run_is_observed(study->run) ? 3 : 1;
    if (!jt_run_claim(study->run,
                      (double)rows * (study->n_fields + results * ROW_NUMBERS) +
                          jt_batch_count_threads() * (study->scratch + STACK_NUMBERS),
                      error))
        return FALSE;
    study->numbers = g_new(double, rows * study->n_fields);

    study->batch.work = replicate;
    study->batch.review = review;
    jt_batch_run(&study->batch, jt_run_cancellable(study->run));
    if (g_cancellable_set_error_if_cancelled(jt_run_cancellable(study->run), error))
        return FALSE;
    describe(study, study->result, study->batch.n);
    return TRUE;
}

void jt_study_add_replications(const JtStudy *study, JtResult *result, guint done,
                               const char *extra)
{
    JtFrame *frame = jt_frame_new("replications", _("Every replication"));
    jt_frame_add_column(frame, "replication", _("Replication"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_error_columns(frame, FALSE);
    if (extra != NULL)
        jt_frame_add_column(frame, extra, extra, JT_COLUMN_NUMBER);
    for (guint r = 0; r < done; r++) {
        for (guint m = 0; m < study->names->len; m++) {
            jt_frame_append_number(frame, r + 1);
            jt_frame_append_text(frame, study->names->pdata[m]);
            for (guint field = 0; field + 2 < frame->columns->len; field++)
                jt_frame_append_number(frame, jt_study_numbers(study, r, m)[field]);
        }
    }
    jt_result_add_frame(result, NULL, frame);
}

JtMoments jt_moments_of(const JtPlotSeries *series)
{
    JtMoments moments = {0};
    double sum = 0;
    for (guint i = 0; i < series->points->len; i++) {
        const double value = jt_plot_series_point(series, i).x;
        moments.n += isnan(value) ? 0 : 1;
        sum += isnan(value) ? 0 : value;
    }
    moments.mean = moments.n > 0 ? sum / moments.n : NAN;
    double squares = 0;
    for (guint i = 0; i < series->points->len; i++) {
        const double value = jt_plot_series_point(series, i).x;
        squares += isnan(value) ? 0 : (value - moments.mean) * (value - moments.mean);
    }
    moments.sd = moments.n > 1 ? sqrt(squares / (moments.n - 1)) : NAN;
    return moments;
}

static gboolean run_study(JtRun *run, JtResult *result, GError **error)
{
    static gboolean (*const designs[])(JtRun *, JtResult *, const JtStudySettings *, GError **) = {
        [JT_DESIGN_RANDOM_CONDITIONALS] = jt_study_random_conditionals,
        [JT_DESIGN_MONTE_CARLO] = jt_study_monte_carlo,
        [JT_DESIGN_RACE] = jt_study_race,
        [JT_DESIGN_SCALING] = jt_study_scaling};
    JtStudySettings settings;
    return jt_settings_read(SETTINGS, result->analysis, &settings, error) &&
           designs[settings.design](run, result, &settings, error);
}

static gboolean reads_every_table(const json_t *analysis)
{
    return jt_condition_holds((JtCondition){"design", OWN_MODEL}, SETTINGS, analysis) &&
           jt_named_model_reads_every_table(analysis);
}

static json_t *preset(const JtDocument *document, const char *counts)
{
    return json_pack("{s:s, s:[i, i]}", "design", DESIGNS[JT_DESIGN_RANDOM_CONDITIONALS].name,
                     "shape", 3, 4);
}

const JtKind JT_STUDY_KIND = {
    .name = "study",
    .title = N_("Study"),
    .command = N_("Study"),
    .manual = "methods.md#sampling-and-studies",
    .description = N_("How much does the choice of method matter?"),
    .settings = SETTINGS,
    .run = run_study,
    .reads_every_table = reads_every_table,
    .preset = preset,
    .waits = TRUE,
};
