/* The instances with their weights, and the cells that may be impossible. */
#include "analysis/bayes/bayes.h"

#include "base/number.h"

enum {
    MOST_LISTED = 200,
    MOST_DRAWN = 24,
};

static const JtValueInfo GENERATORS = {
    "generators", N_("Generators"),
    N_("The size of the Hilbert basis: the parameters of the maximal toric model.")};
static const JtValueInfo INSTANCES = {"instances", N_("Instances"),
                                      N_("The patterns of zeros that the model allows.")};
static const JtValueInfo AGREEING = {"agreeing_instances", N_("Instances that agree"),
                                     N_("Those in which every observed cell is positive.")};
static const JtValueInfo PRIOR_POSITIVE = {"prior_positive", N_("Prior weight without zeros"),
                                           N_("Of the model's all-positive instance.")};

typedef struct {
    const JtInstances *list;
    guint position;
    guint zeros;
    gboolean agrees;
    double prior;
    double posterior;
} Instance;

static void report_counts(const JtBayes *bayes, JtResult *result)
{
    const JtBelief *belief = &bayes->belief;
    const JtIntegers *generators = bayes->algebra.generators;
    double n_generators = generators != NULL ? (double)generators->n_rows : NAN;
    double all = bayes->mixture.all != NULL ? (double)bayes->mixture.all->n : NAN;
    double agreeing = bayes->mixture.agreeing != NULL ? (double)bayes->mixture.agreeing->n : NAN;
    if (jt_bayes_is_saturated(bayes)) {
        const guint uncertain = jt_belief_count_uncertain(belief);
        n_generators = belief->n;
        all = exp2(uncertain) - (uncertain == belief->n ? 1 : 0);
        agreeing = 1;
        for (guint i = 0; i < belief->n; i++)
            agreeing *= jt_belief_doubts(belief, i) ? 2 : 1;
    }
    jt_result_add_number(result, &GENERATORS, n_generators);
    jt_result_add_number(result, &INSTANCES, all);
    jt_result_add_number(result, &AGREEING, agreeing);
    jt_result_add_number(result, &PRIOR_POSITIVE, exp(jt_bayes_log_prior(bayes, belief->xi)));
}

static void report_empty_cells(const JtBayes *bayes, JtResult *result)
{
    g_autofree double *saturated = jt_saturated_chances(&bayes->belief, bayes->effort.cancellable);
    g_autofree double *own =
        bayes->evidence != NULL ? jt_mixture_chances(&bayes->mixture, bayes->posterior) : NULL;
    const double weight = jt_bayes_model_posterior(bayes, bayes->factor.log);
    JtFrame *frame = jt_frame_new("empty_cells", _("Chance that an empty cell is impossible"));
    frame->caption =
        g_strdup(_("Given the counts. Overall weighs the two models by their posterior "
                   "probabilities."));
    jt_frame_add_column(frame, "cell", _("Cell"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "overall", _("Overall"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "model", _("This model"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "saturated", _("Saturated"), JT_COLUMN_PROBABILITY);
    for (guint i = 0; i < bayes->belief.n; i++) {
        if (bayes->counts[i] > 0)
            continue;
        g_autofree char *name = jt_bayes_name_cell(bayes, result->document, i);
        const double chance = own != NULL ? own[i] : saturated[i];
        jt_frame_append_text(frame, name);
        jt_frame_append_number(frame, weight * chance + (1 - weight) * saturated[i]);
        jt_frame_append_number(frame, chance);
        jt_frame_append_number(frame, saturated[i]);
    }
    jt_result_add_frame(result, N_("Evidence"), frame);
}

static gboolean agrees(const JtBayes *bayes, const JtInstances *list, guint position)
{
    for (guint i = 0; i < bayes->belief.n; i++) {
        if (bayes->counts[i] > 0 && jt_instance_lacks(list, position, i))
            return FALSE;
    }
    return TRUE;
}

static int compare_instances(gconstpointer first, gconstpointer second)
{
    const Instance *a = first;
    const Instance *b = second;
    if (a->posterior != b->posterior)
        return a->posterior > b->posterior ? -1 : 1;
    return (int)a->zeros - (int)b->zeros;
}

/* Those that agree by their posterior weight, and then the others with the fewest zeros. */
static GArray *choose_instances(const JtBayes *bayes)
{
    const JtMixture *mixture = &bayes->mixture;
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(Instance));
    for (guint i = 0; i < mixture->agreeing->n; i++) {
        const Instance instance = {.list = mixture->agreeing,
                                   .position = i,
                                   .zeros = jt_instance_count_zeros(mixture->agreeing, i),
                                   .agrees = TRUE,
                                   .posterior = bayes->posterior[i]};
        g_array_append_val(chosen, instance);
    }
    g_array_sort(chosen, compare_instances);
    g_array_set_size(chosen, MIN(chosen->len, MOST_LISTED));
    for (guint zeros = 1; zeros < mixture->n_cells; zeros++) {
        if (mixture->census[zeros] == 0 || g_cancellable_is_cancelled(bayes->effort.cancellable))
            continue;
        for (guint i = 0; i < mixture->all->n && chosen->len < MOST_LISTED; i++) {
            if (jt_instance_count_zeros(mixture->all, i) == zeros &&
                !agrees(bayes, mixture->all, i))
                g_array_append_vals(
                    chosen, &(Instance){.list = mixture->all, .position = i, .zeros = zeros}, 1);
        }
    }
    const double log_prior = jt_mixture_log_prior(mixture, bayes->belief.xi);
    for (guint i = 0; i < chosen->len; i++) {
        Instance *instance = &g_array_index(chosen, Instance, i);
        instance->prior = exp(log_prior + jt_log_weight(bayes->belief.xi, instance->zeros));
    }
    return chosen;
}

/* The last variables go across, as many as leave the pattern nearest to a square. */
static guint count_columns(const JtTable *table)
{
    const JtAxes axes = jt_axes_from_set(table->variables);
    gsize columns = 1;
    for (guint i = axes.n; i-- > 0;) {
        const gsize wider = columns * table->space.levels[axes.variables[i]];
        if (columns == 1 || (i > 0 && columns * wider <= table->n_cells))
            columns = wider;
        else
            break;
    }
    return (guint)columns;
}

static void add_pattern(const JtBayes *bayes, JtPlot *plot, const Instance *instance, guint number)
{
    g_autofree char *name = instance->agrees ? g_strdup_printf(_("No. %u"), number)
                                             : g_strdup_printf(_("No. %u, ruled out"), number);
    g_autofree char *prior = jt_number_format(instance->prior, 2);
    g_autofree char *posterior = jt_number_format(instance->posterior, 2);
    JtPlotSeries *series = jt_plot_add_series(plot, name);
    series->stands_out = instance->agrees;
    g_ptr_array_add(series->rows, g_strdup_printf(_("prior %s"), prior));
    g_ptr_array_add(series->rows, g_strdup_printf(_("posterior %s"), posterior));
    for (guint i = 0; i < bayes->belief.n; i++) {
        JtPatternCell state = JT_PATTERN_POSITIVE;
        if (jt_instance_lacks(instance->list, instance->position, i))
            state = bayes->counts[i] > 0 ? JT_PATTERN_CONFLICT : JT_PATTERN_ZERO;
        jt_plot_series_add(series, bayes->model->places[i], state);
    }
}

static void report_patterns(const JtBayes *bayes, JtResult *result, const GArray *chosen)
{
    const guint n = MIN(chosen->len, MOST_DRAWN);
    const JtTable *counts = bayes->sample.counts;
    g_autofree char *description = g_strdup_printf(
        _("Instances shown: %u of %u. Those that agree with the counts come first: %u in all. A "
          "filled cell is positive, a hollow one is zero, and a cross is a zero where something "
          "was observed."),
        n, bayes->mixture.all->n, bayes->mixture.agreeing->n);
    JtPlot *plot = jt_plot_new(JT_PLOT_PATTERNS, "patterns", _("Patterns of zeros"), description);
    plot->pattern_columns = count_columns(counts);
    plot->pattern_rows = (guint)(counts->n_cells / plot->pattern_columns);
    for (guint i = 0; i < bayes->belief.n; i++)
        g_ptr_array_add(plot->labels, jt_bayes_name_cell(bayes, result->document, i));
    for (guint i = 0; i < n; i++)
        add_pattern(bayes, plot, &g_array_index(chosen, Instance, i), i + 1);
    jt_result_add_plot(result, N_("Instances"), plot);
}

static void report_list(const JtBayes *bayes, JtResult *result, const GArray *chosen)
{
    JtFrame *frame = jt_frame_new("instances", _("Instances"));
    frame->caption = g_strdup_printf(
        _("At most %d are listed. Their zeros are the cells' numbers under Algebra."), MOST_LISTED);
    jt_frame_add_column(frame, "number", _("No."), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "prior", C_("weight", "Prior"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "posterior", _("Posterior"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "zeros", _("Zeros"), JT_COLUMN_TEXT);
    for (guint row = 0; row < chosen->len; row++) {
        const Instance *instance = &g_array_index(chosen, Instance, row);
        g_autoptr(GString) zeros = g_string_new(NULL);
        for (guint i = 0; i < bayes->belief.n; i++) {
            if (jt_instance_lacks(instance->list, instance->position, i))
                g_string_append_printf(zeros, "%s%u", zeros->len > 0 ? ", " : "", i + 1);
        }
        jt_frame_append_number(frame, row + 1);
        jt_frame_append_number(frame, instance->prior);
        jt_frame_append_number(frame, instance->posterior);
        if (zeros->len > 0)
            jt_frame_append_text(frame, zeros->str);
        else
            jt_frame_append_translated(frame, "none", C_("zeros", "none"));
    }
    jt_result_add_frame(result, N_("Instances"), frame);
}

void jt_bayes_report_instances(const JtBayes *bayes, JtResult *result)
{
    report_counts(bayes, result);
    if (!isnan(bayes->factor.log) && bayes->belief.n <= JT_MOST_TORIC_CELLS)
        report_empty_cells(bayes, result);
    if (bayes->evidence == NULL)
        return;
    g_autoptr(GArray) chosen = choose_instances(bayes);
    if (bayes->sample.counts->n_cells <= 4 * (gsize)JT_MOST_TORIC_CELLS)
        report_patterns(bayes, result, chosen);
    report_list(bayes, result, chosen);
}
