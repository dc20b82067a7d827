/* Kuo and Wang's Figure 1: ICR, the power method and the sampler, racing to the exact joint. The
 * three run one after another, so that none slows another's clock. */
#include "analysis/study/study.h"

#include "base/number.h"
#include "conditional/icr.h"
#include "conditional/start.h"
#include "ensemble/sampler.h"
#include "numeric/random.h"

#include <gsl/gsl_blas.h>
#include <time.h>

enum {
    MOST_POWER_CELLS = 256,
    MOST_ITERATIONS = 1000,
};

static const double FINISH = 1e-16;
static const double MOST_WORK = 2e9;

static const JtChoice ICR = {.name = "icr", .label = N_("ICR")};
static const JtChoice POWER = {.name = "power", .label = N_("Power method")};
static const JtChoice GIBBS = {.name = "gibbs", .label = N_("Gibbs sampler")};

typedef struct {
    const JtChoice *method;
    gint64 iterations;
    double seconds;
    double distance;
} Lap;

typedef struct {
    JtRun *run;
    const JtResult *result;
    const JtNamedModel *named;
    JtModel cycle;
    JtTable *exact;
    GArray *laps;
    double started; /* when the clock was last let run */
    double seconds;
} Race;

static void clear_race(Race *race)
{
    jt_model_clear(&race->cycle);
    jt_table_unref(race->exact);
    g_array_unref(race->laps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Race, clear_race)

/* GLib's clock has microseconds, and a cycle takes less. */
static double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void start_clock(Race *race, double seconds)
{
    race->seconds = seconds;
    race->started = now();
}

/* Measuring is not timed. Returns whether to go on. */
static gboolean end_lap(Race *race, const JtChoice *method, gint64 iterations,
                        const JtTable *estimate)
{
    const Lap lap = {method, iterations, race->seconds + now() - race->started,
                     jt_table_kullback_leibler(estimate, race->exact) +
                         jt_table_kullback_leibler(race->exact, estimate)};
    g_array_append_val(race->laps, lap);
    start_clock(race, lap.seconds);
    return lap.distance > FINISH && !g_cancellable_is_cancelled(jt_run_cancellable(race->run));
}

static void race_icr(Race *race)
{
    const JtOutline *outline = &race->cycle.outline;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(&race->cycle);
    g_autoptr(JtTable) start =
        jt_start_over(&(JtStart){.allowed = allowed}, outline->variables, outline->delta);
    start_clock(race, 0);
    g_autoptr(JtIcr) icr = jt_icr_new(&race->cycle);
    jt_icr_start(icr, 0, start);
    gboolean goes_on = TRUE;
    for (guint t = 1; t <= MOST_ITERATIONS && goes_on; t++) {
        /* All full steps share one table, which is left as the last of them made it. */
        const JtTable *joint = start;
        for (guint j = 0; j < outline->n_tables; j++) {
            const JtTable *iterate = jt_icr_step(icr);
            joint = jt_outline_is_full(outline, j) ? iterate : joint;
        }
        goes_on = end_lap(race, &ICR, t, joint) && t * jt_icr_cycle_cost(&race->cycle) < MOST_WORK;
    }
}

/* The transition matrix T of a whole cycle, whose row i is where cell i leads. */
static double *make_matrix(const JtModel *cycle, JtTable *work)
{
    const gsize n = work->n_cells;
    double *matrix = g_new(double, n *n);
    g_autoptr(JtIcr) icr = jt_icr_new(cycle);
    jt_icr_set_rescaling(icr, FALSE);
    for (gsize i = 0; i < n; i++) {
        memset(work->cells, 0, n * sizeof(double));
        work->cells[i] = 1;
        jt_icr_start(icr, 0, work);
        const JtTable *iterate = work;
        for (guint j = 0; j < cycle->outline.n_tables; j++)
            iterate = jt_icr_step(icr);
        memcpy(matrix + i * n, iterate->cells, n * sizeof(double));
    }
    return matrix;
}

/* As in the paper, the estimate is the mean of the rows of Tᵗ. */
static void race_power(Race *race)
{
    const gsize n = race->exact->n_cells;
    g_autoptr(JtTable) mean = jt_table_copy(race->exact);
    start_clock(race, 0);
    g_autofree double *matrix = make_matrix(&race->cycle, mean);
    g_autofree double *power = g_memdup2(matrix, n * n * sizeof(double));
    g_autofree double *next = g_new0(double, n *n);
    for (guint t = 1; t <= MOST_ITERATIONS; t++) {
        memset(mean->cells, 0, n * sizeof(double));
        for (gsize i = 0; i < n; i++)
            cblas_daxpy((int)n, 1, power + i * n, 1, mean->cells, 1);
        jt_table_normalise(mean, race->cycle.outline.delta);
        if (!end_lap(race, &POWER, t, mean) || t * pow((double)n, 3) > MOST_WORK)
            return;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)n, (int)n, (int)n, 1, power,
                    (int)n, matrix, (int)n, 0, next, (int)n);
        memcpy(power, next, n * n * sizeof(double));
    }
}

static JtPlot *new_plot(const char *key, const char *title, const char *x_title)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, key, title,
                               _("Lower is closer to the exact joint. The sampler is infinitely "
                                 "far until it has visited every cell."));
    plot->x = (JtPlotAxis){.title = g_strdup(x_title), .is_logarithmic = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(_("Symmetric KL")), .is_logarithmic = TRUE};
    return plot;
}

static JtFrame *new_frame(const char *key, const char *title)
{
    JtFrame *frame = jt_frame_new(key, title);
    jt_frame_add_column(frame, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "distance", _("Distance"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "seconds", _("Seconds"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "iterations", _("Iterations"), JT_COLUMN_WHOLE);
    return frame;
}

static void append_lap(JtFrame *frame, const Lap *lap)
{
    jt_frame_append_translated(frame, lap->method->name, _(lap->method->label));
    jt_frame_append_number(frame, lap->distance);
    jt_frame_append_number(frame, lap->seconds);
    jt_frame_append_number(frame, (double)lap->iterations);
}

static void describe(const Race *race, JtResult *result)
{
    JtPlot *plots[2] = {
        new_plot("iterations", _("Distance against iterations"), _("Cycles or draws")),
        new_plot("time", _("Distance against time"), _("Seconds"))};
    JtFrame *summary = new_frame("summary", _("Where each ended"));
    JtFrame *all = new_frame("replications", _("Every measurement"));
    const Lap *laps = &g_array_index(race->laps, Lap, 0);
    const Lap *last_of_icr = laps;
    const guint n = race->laps->len;
    JtPlotSeries *series[2] = {jt_plot_add_series(plots[0], _(laps->method->label)),
                               jt_plot_add_series(plots[1], _(laps->method->label))};
    for (guint i = 0; i < n; i++) {
        for (guint k = 0; k < 2 && i > 0 && laps[i].method != laps[i - 1].method; k++)
            series[k] = jt_plot_add_series(plots[k], _(laps[i].method->label));
        jt_plot_series_add(series[0], (double)laps[i].iterations, laps[i].distance);
        jt_plot_series_add(series[1], laps[i].seconds, laps[i].distance);
        append_lap(all, &laps[i]);
        if (i + 1 == n || laps[i + 1].method != laps[i].method)
            append_lap(summary, &laps[i]);
        last_of_icr = laps[i].method == laps->method ? &laps[i] : last_of_icr;
    }
    jt_result_add_plot(result, N_("Race"), plots[0]);
    jt_result_add_plot(result, N_("Race"), plots[1]);
    jt_result_add_frame(result, N_("Race"), summary);
    jt_result_add_frame(result, N_("Details"), all);
    g_autofree char *icr = jt_number_format(last_of_icr->distance, 2);
    g_autofree char *gibbs = jt_number_format(laps[n - 1].distance, 2);
    jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Race run"),
                         g_strdup_printf(_("The distance to the exact joint is %s at cycle %lld of "
                                           "ICR, and %s at draw %lld of the sampler."),
                                         icr, (long long)last_of_icr->iterations, gibbs,
                                         (long long)laps[n - 1].iterations));
}

static gboolean race_sampler(Race *race, const JtSampling *sampling, gint64 seed, GError **error)
{
    GCancellable *cancellable = jt_run_cancellable(race->run);
    g_autoptr(gsl_rng) rng = jt_random_new((guint64)seed, 0);
    start_clock(race, 0);
    g_autoptr(JtSampler) sampler = jt_sampler_new(&race->cycle, JT_SCAN_FIXED, NULL, rng);
    if (!jt_take_draws(race->named, sampler, sampling->burn_in, FALSE, cancellable, error))
        return FALSE;
    for (gint64 drawn = 0; drawn < sampling->draws;) {
        const gint64 goal = jt_next_checkpoint(drawn, sampling->draws);
        if (!jt_take_draws(race->named, sampler, goal - drawn, TRUE, cancellable, error))
            return FALSE;
        drawn = goal;
        g_autoptr(JtTable) estimate = jt_sampler_estimate(sampler);
        end_lap(race, &GIBBS, drawn, estimate);
        if (jt_run_is_observed(race->run) && race->seconds > 0.1) {
            g_autoptr(JtResult) so_far =
                jt_result_new(race->result->document, race->result->analysis);
            describe(race, so_far);
            jt_run_report(race->run, (double)drawn / (double)sampling->draws, so_far);
            start_clock(race, race->seconds);
        }
    }
    return TRUE;
}

gboolean jt_study_race(JtRun *run, JtResult *result, const JtStudySettings *settings,
                       GError **error)
{
    g_auto(JtNamedModel) named = {0};
    g_auto(Race) race = {.run = run,
                         .result = result,
                         .named = &named,
                         .laps = g_array_new(FALSE, FALSE, sizeof(Lap))};
    if (!jt_named_model_load(&named, run, result, error) ||
        !jt_find_sampled_cycle(&named, &race.cycle, error) ||
        !jt_check_sampling(&settings->sampling, &named.model, 1, error) ||
        !jt_run_claim(run, jt_count_sampling_numbers(&named.model), error))
        return FALSE;
    gboolean converged = FALSE;
    race.exact = jt_fixed_scan_joint(&race.cycle, &converged, jt_run_cancellable(run));
    if (race.exact == NULL)
        return jt_refuse_lost_scan(&named, &race.cycle, JT_SCAN_FIXED, jt_run_cancellable(run),
                                   error);
    if (!converged)
        return JT_REFUSE(
            error,
            _("The exact joint of this cycle could not be found, so there is nothing to race to."));

    race_icr(&race);
    if (!jt_outline_is_saturated(&race.cycle.outline))
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The power method is left out: it needs every table to be full."));
    else if (race.exact->n_cells > MOST_POWER_CELLS)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The power method is left out: the joint has more than %d cells."),
                      MOST_POWER_CELLS);
    else
        race_power(&race);
    if (!race_sampler(&race, &settings->sampling, settings->seed, error))
        return FALSE;
    describe(&race, result);
    return TRUE;
}
