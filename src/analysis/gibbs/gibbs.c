/* The analysis `gibbs`: a sampler, beside the exact joint that it estimates. */
#include "analysis/shared/methods.h"
#include "analysis/shared/references.h"
#include "base/number.h"
#include "conditional/chain.h"
#include "ensemble/sampler.h"
#include "numeric/random.h"

enum {
    MOST_LISTED_CELLS = 4096,
};

static const JtValueInfo DRAWS = {"draws", N_("Draws"),
                                  N_("Counted in each chain, after the burn-in.")};
static const JtValueInfo LARGEST_ERROR = {
    "largest_error", N_("Largest error"),
    N_("The largest difference between a sampled probability and the exact one.")};

typedef struct {
    JtNamedModel named;
    JtModel cycle; /* of a fixed scan */
    JtScan scan;
    double probabilities[JT_MAX_MODEL_TABLES];
    const json_t *scan_weights;
    JtSampling sampling;
    gint64 seed;
} Setup;

static const JtChoice SCANS[] = {[JT_SCAN_FIXED] = {.name = "fixed", .label = N_("Fixed order")},
                                 [JT_SCAN_RANDOM] = {.name = "random", .label = N_("Random order")},
                                 {0}};

static const JtSetting SETTINGS[] = {
    {"scan", JT_SETTING_CHOICE, N_("Order"), JT_FIELD(Setup, scan), .choices = SCANS,
     .heading = N_("Sampler"),
     .heading_help = N_("It draws from one table after another, in a fixed order or at random, "
                        "and counts where it lands.")},
    {JT_DRAWS_SETTING, JT_FIELD(Setup, sampling.draws)},
    {JT_BURN_IN_SETTING, JT_FIELD(Setup, sampling.burn_in)},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(Setup, seed)},
    {JT_READING_SETTING, .is_advanced = TRUE},
    {JT_CYCLE_SETTING, .is_shown = {"scan", JT_WITH(JT_SCAN_FIXED)}},
    {JT_SCAN_WEIGHTS_SETTING, JT_FIELD(Setup, scan_weights),
     .is_shown = {"scan", JT_WITH(JT_SCAN_RANDOM)}},
    {JT_TABLES_SETTING},
    {0}};

static void clear_setup(Setup *setup)
{
    jt_named_model_clear(&setup->named);
    jt_model_clear(&setup->cycle);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Setup, clear_setup)

static gboolean read_setup(Setup *setup, JtRun *run, JtResult *result, GError **error)
{
    if (!jt_settings_read(SETTINGS, result->analysis, setup, error) ||
        !jt_named_model_load(&setup->named, run, result, error) ||
        !jt_read_scan_probabilities(run, setup->scan_weights, &setup->named, setup->probabilities,
                                    error) ||
        !jt_check_sampling(&setup->sampling, &setup->named.model, 1, error) ||
        !jt_run_claim(run, jt_count_sampling_numbers(&setup->named.model), error))
        return FALSE;
    if (setup->scan == JT_SCAN_FIXED)
        return jt_find_sampled_cycle(&setup->named, &setup->cycle, error);
    return jt_outline_is_saturated(&setup->named.model.outline) ||
           JT_REFUSE(error, _("A random order needs every table to be full. Use a fixed order, or "
                              "the neighbours reading."));
}

static const JtModel *sampled_model(const Setup *setup)
{
    return setup->scan == JT_SCAN_FIXED ? &setup->cycle : &setup->named.model;
}

static JtTable *find_exact(const Setup *setup, JtResult *result, GCancellable *cancellable)
{
    const JtModel *model = &setup->named.model;
    gboolean converged = FALSE;
    JtTable *exact =
        setup->scan == JT_SCAN_RANDOM
            ? jt_random_scan_joint(model, setup->probabilities, &converged, cancellable)
            : jt_fixed_scan_joint(&setup->cycle, &converged, cancellable);
    if (exact == NULL)
        return NULL;
    if (g_cancellable_is_cancelled(cancellable))
        return exact;
    if (!converged)
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("The iteration for the exact joint did not converge, so the comparison is "
                        "with its last iterate."));
    g_autoptr(JtTable) support = jt_table_support(exact, exact->variables);
    g_autoptr(JtTable) slices = jt_table_margin(exact, model->outline.delta);
    if (jt_chain_count_regions(model, support, cancellable) > jt_table_count_positive(slices))
        jt_result_say(result, JT_MESSAGE_WARNING,
                      _("The support has regions that no update connects. A chain stays in the one "
                        "that it starts in, however many draws it takes."));
    if (model->outline.delta != 0)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("Each combination of the variables that are always given has a chain of its own."));
    return exact;
}

static void add_comparison(JtResult *result, const JtTable *estimate, const JtTable *exact)
{
    JtFrame *frame = jt_frame_new("comparison", _("Sampled and exact"));
    jt_frame_add_column(frame, "cell", _("Cell"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "sampled", C_("probability", "Sampled"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "exact", _("Exact"), JT_COLUMN_PROBABILITY);
    for (gsize i = 0; i < exact->n_cells && exact->n_cells <= MOST_LISTED_CELLS; i++) {
        const JtPoint point = jt_space_point(&exact->space, exact->variables, i);
        g_autofree char *cell = jt_document_describe_point(result->document, &point);
        jt_frame_append_text(frame, cell);
        jt_frame_append_number(frame, estimate->cells[i]);
        jt_frame_append_number(frame, exact->cells[i]);
    }
    jt_result_add_frame(result, N_("Joint"), frame);
}

/* Draws in growing stretches, and notes the error after each. */
static JtTable *sample(const Setup *setup, const JtTable *exact, JtPlotSeries *errors,
                       GCancellable *cancellable, GError **error)
{
    g_autoptr(gsl_rng) rng = jt_random_new((guint64)setup->seed, 0);
    g_autoptr(JtSampler) sampler =
        jt_sampler_new(sampled_model(setup), setup->scan,
                       setup->scan == JT_SCAN_RANDOM ? setup->probabilities : NULL, rng);
    if (!jt_take_draws(&setup->named, sampler, setup->sampling.burn_in, FALSE, cancellable, error))
        return NULL;
    for (gint64 drawn = 0; drawn < setup->sampling.draws;) {
        const gint64 goal = jt_next_checkpoint(drawn, setup->sampling.draws);
        if (!jt_take_draws(&setup->named, sampler, goal - drawn, TRUE, cancellable, error))
            return NULL;
        drawn = goal;
        g_autoptr(JtTable) estimate = jt_sampler_estimate(sampler);
        jt_plot_series_add(errors, (double)drawn, jt_table_largest_difference(estimate, exact));
    }
    return jt_sampler_estimate(sampler);
}

static gboolean run_gibbs(JtRun *run, JtResult *result, GError **error)
{
    g_auto(Setup) setup = {0};
    if (!read_setup(&setup, run, result, error))
        return FALSE;
    g_autoptr(JtTable) exact = find_exact(&setup, result, jt_run_cancellable(run));
    if (g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error))
        return FALSE;
    if (exact == NULL)
        return jt_refuse_lost_scan(&setup.named, sampled_model(&setup), setup.scan,
                                   jt_run_cancellable(run), error);
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_LINES, "error", _("How the error shrinks"),
                                         _("A hundred times the draws buy about one more digit."));
    plot->x = (JtPlotAxis){.title = g_strdup(_("Draws")), .is_logarithmic = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(_("Largest error")), .is_logarithmic = TRUE};
    g_autoptr(JtTable) estimate =
        sample(&setup, exact, jt_plot_add_series(plot, ""), jt_run_cancellable(run), error);
    if (estimate == NULL)
        return FALSE;

    const double largest = jt_table_largest_difference(estimate, exact);
    g_autofree char *number = jt_number_format(largest, 2);
    jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Sampled"),
                         g_strdup_printf(ngettext("After %lld draw, the largest error of a cell "
                                                  "against this order's exact joint is %s.",
                                                  "After %lld draws, the largest error of a cell "
                                                  "against this order's exact joint is %s.",
                                                  (gulong)setup.sampling.draws),
                                         (long long)setup.sampling.draws, number));
    jt_result_add_number(result, &DRAWS, (double)setup.sampling.draws);
    jt_result_add_number(result, &LARGEST_ERROR, largest);
    add_comparison(result, estimate, exact);
    jt_result_add_plot(result, N_("Joint"), g_steal_pointer(&plot));
    const JtVarSet delta = setup.named.model.outline.delta;
    jt_result_add_frame(
        result, N_("Tables"),
        jt_frame_new_distribution("joint", _("Sampled joint"), result->document, estimate, delta));
    jt_result_add_frame(
        result, N_("Tables"),
        jt_frame_new_distribution("exact", _("Exact joint"), result->document, exact, delta));
    jt_named_model_yield(&setup.named, result, estimate);
    return TRUE;
}

const JtKind JT_GIBBS_KIND = {
    .name = "gibbs",
    .title = N_("Gibbs sampler"),
    .command = N_("Gibbs Sampler"),
    .manual = "methods.md#sampling-and-studies",
    .description = N_("How close does sampling come to the exact joint?"),
    .reference = JT_CHEN_IP_WANG,
    .settings = SETTINGS,
    .run = run_gibbs,
    .signature = jt_named_model_signature,
    .reads_every_table = jt_named_model_reads_every_table,
};
