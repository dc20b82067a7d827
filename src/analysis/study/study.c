#include "analysis/study/study.h"

const char *const JT_DESIGN_NAMES[] = {"random-conditionals", "monte-carlo", "race", "scaling",
                                       NULL};
const JtWholeSetting JT_REPLICATIONS_SETTING = {"replications", 100, 1, 100000};

static const double MOST_ROWS = 5e6;
static const JtValueInfo REPLICATIONS = {
    "replications", N_("Replications"),
    N_("How many were run. Each has a random stream of its own.")};

gboolean jt_study_init(JtStudy *study, JtRun *run, JtResult *result, GError **error)
{
    gint64 replications = 0;
    gint64 seed = 0;
    if (!jt_setting_whole(result->analysis, &JT_REPLICATIONS_SETTING, &replications, error) ||
        !jt_setting_whole(result->analysis, &JT_SEED_SETTING, &seed, error))
        return FALSE;
    study->batch.n = (guint)replications;
    study->n_fields = JT_STUDY_FIELDS;
    study->run = run;
    study->result = result;
    study->seed = (guint64)seed;
    return jt_read_divergences(result->analysis, &study->divergences, error);
}

void jt_study_clear(JtStudy *study)
{
    g_clear_pointer(&study->names, g_ptr_array_unref);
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
    static gboolean (*const designs[])(JtRun *, JtResult *, GError **) = {
        [JT_DESIGN_RANDOM_CONDITIONALS] = jt_study_random_conditionals,
        [JT_DESIGN_MONTE_CARLO] = jt_study_monte_carlo,
        [JT_DESIGN_RACE] = jt_study_race,
        [JT_DESIGN_SCALING] = jt_study_scaling};
    guint design = 0;
    if (jt_setting_get(result->analysis, "design") == NULL)
        return JT_REFUSE(error, _("A study needs the setting “design”."));
    return jt_setting_choice(result->analysis, "design", JT_DESIGN_NAMES, &design, error) &&
           designs[design](run, result, error);
}

static gboolean reads_every_table(const json_t *analysis)
{
    guint design = 0;
    jt_setting_choice(analysis, "design", JT_DESIGN_NAMES, &design, NULL);
    return (design == JT_DESIGN_MONTE_CARLO || design == JT_DESIGN_RACE) &&
           jt_named_model_reads_every_table(analysis);
}

static json_t *preset(const JtDocument *document, const char *counts)
{
    return json_pack("{s:s, s:[i, i]}", "design", JT_DESIGN_NAMES[JT_DESIGN_RANDOM_CONDITIONALS],
                     "shape", 3, 4);
}

const JtKind JT_STUDY_KIND = {
    .name = "study",
    .title = N_("Study"),
    .description = N_("How much does the choice of method matter?"),
    .run = run_study,
    .reads_every_table = reads_every_table,
    .preset = preset,
    .waits = TRUE,
};
