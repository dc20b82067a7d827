/* Chen, Ip and Wang's Table 6 and Figure 2: every method on random full conditionals. */
#include "analysis/study/study.h"

#include "analysis/shared/method-labels.h"
#include "base/number.h"
#include "numeric/random.h"

enum {
    MOST_CELLS = 4096,
    MOST_BASELINES = 24,
    PLOTTED_BASELINES = 2,
    LARGEST_ENTRY = 100,
    ZERO_CELLS = JT_N_DIVERGENCES, /* the design's own number */
};

static const JtValueInfo LP_ZEROS = {
    "lp_with_zeros", N_("LP joints with zeros"),
    N_("Replications in which the LP's joint has a zero, although no table does.")};

typedef struct {
    JtStudy base;
    JtSpace space;
    guint n_variables;
    gboolean drops_zeros;
    guint n_baselines; /* the first methods */
    GArray *methods;   /* of JtMethod, without their numbers */
    int lp;
} Study;

static void clear_study(Study *study)
{
    jt_study_clear(&study->base);
    g_clear_pointer(&study->methods, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, clear_study)

static gboolean read_shape(Study *study, const json_t *shape, GError **error)
{
    double cells = 1;
    gboolean is_valid = json_array_size(shape) >= 2;
    for (gsize v = 0; v < json_array_size(shape); v++) {
        const double levels = json_number_value(json_array_get(shape, v));
        is_valid &= levels >= 2 && levels == floor(levels);
        cells *= levels;
    }
    if (!is_valid)
        return JT_REFUSE(
            error, _("The “shape” must list two or more numbers of levels, each at least 2."));
    g_autofree char *asked = jt_number_format(cells, 3);
    if (cells > MOST_CELLS)
        return JT_REFUSE(error, _("The “shape” has %s cells, and the limit for this study is %d."),
                         asked, MOST_CELLS);
    for (; study->n_variables < json_array_size(shape); study->n_variables++)
        study->space.levels[study->n_variables] =
            (guint16)json_number_value(json_array_get(shape, study->n_variables));
    return TRUE;
}

static JtEnsemble *draw_ensemble(const Study *study, guint replication)
{
    const JtVarSet all = jt_set_below(study->n_variables);
    g_autoptr(gsl_rng) rng = jt_random_new(study->base.seed, replication);
    g_auto(JtModel) model = {0};
    for (guint v = 0; v < study->n_variables; v++) {
        g_autoptr(JtTable) table = jt_table_new(&study->space, all);
        for (gsize i = 0; i < table->n_cells; i++)
            table->cells[i] = (double)(1 + gsl_rng_uniform_int(rng, LARGEST_ENTRY));
        jt_table_normalise(table, all & ~jt_set_of(v));
        jt_model_add(&model, (JtSignature){jt_set_of(v), all & ~jt_set_of(v)}, table);
    }
    /* One seed for all, so that a sample of cycles is the same in each replication. */
    return jt_ensemble_new(
        &model,
        &(JtEnsembleOptions){.divergences = study->base.divergences, .seed = study->base.seed},
        jt_run_cancellable(study->base.run));
}

static void work(JtBatch *batch, guint replication)
{
    const Study *study = (const Study *)batch;
    g_autoptr(JtEnsemble) ensemble = draw_ensemble(study, replication);
    for (guint m = 0; m < study->methods->len && ensemble != NULL; m++) {
        const JtMethod *wanted = &g_array_index(study->methods, JtMethod, m);
        const int position = m < study->n_baselines
                                 ? (int)m
                                 : jt_ensemble_find(ensemble, wanted->kind, wanted->divergence);
        if (position < 0)
            continue;
        const JtMethod *method = jt_ensemble_method(ensemble, (guint)position);
        double *numbers = jt_study_numbers(&study->base, replication, m);
        memcpy(numbers, method->errors, sizeof method->errors);
        numbers[ZERO_CELLS] =
            (double)(method->joint->n_cells - jt_table_count_positive(method->joint));
    }
}

static gboolean has_lp_zeros(const Study *study, guint replication)
{
    return study->lp >= 0 &&
           jt_study_numbers(&study->base, replication, (guint)study->lp)[ZERO_CELLS] > 0;
}

static JtPlotSeries *add_reductions(const Study *study, JtPlot *plot, guint method, guint baseline,
                                    JtDivergence d, guint done)
{
    JtPlotSeries *series = jt_plot_add_series(plot, study->base.labels->pdata[method]);
    for (guint r = 0; r < done; r++) {
        const double reference = jt_study_numbers(&study->base, r, baseline)[d];
        if (reference > 0 && !(study->drops_zeros && has_lp_zeros(study, r)))
            jt_plot_series_add(
                series, 100 * (1 - jt_study_numbers(&study->base, r, method)[d] / reference), 0);
    }
    return series;
}

static void compare_with(const Study *study, JtResult *result, JtFrame *summary, guint baseline,
                         JtDivergence d, guint done)
{
    const char *label = study->base.labels->pdata[baseline];
    g_autofree char *key = g_strdup_printf("reduction_%s_%u", JT_DIVERGENCES[d].name, baseline + 1);
    g_autofree char *title =
        g_strdup_printf(_("%s error against “%s”"), JT_DIVERGENCES[d].name, label);
    g_autoptr(JtPlot) plot =
        jt_plot_new(JT_PLOT_BOXES, key, title,
                    _("Further right is better. A box holds the middle half of the replications; "
                      "an arrowhead counts those off the axis."));
    plot->x.title = g_strdup(_("Reduction of the error (%)"));
    plot->guide_label = g_strdup(_("No reduction"));
    for (guint m = study->n_baselines; m < study->methods->len; m++) {
        const JtMethod *method = &g_array_index(study->methods, JtMethod, m);
        const JtMoments moments = jt_moments_of(add_reductions(study, plot, m, baseline, d, done));
        jt_frame_append_translated(summary, study->base.names->pdata[m],
                                   study->base.labels->pdata[m]);
        jt_frame_append_translated(summary, study->base.names->pdata[baseline], label);
        jt_frame_append_text(summary, JT_DIVERGENCES[d].name);
        jt_frame_append_number(summary, moments.mean);
        jt_frame_append_number(summary, moments.sd);
        jt_frame_append_number(summary, moments.n);
        if (jt_method_has_divergence(method->kind) && method->divergence != d)
            g_ptr_array_remove_index(plot->series, plot->series->len - 1);
    }
    if (baseline < PLOTTED_BASELINES)
        jt_result_add_plot(
            result, d == study->base.divergences.items[0] ? N_("Boxplots") : N_("More Boxplots"),
            g_steal_pointer(&plot));
}

static int find_method(const Study *study, JtMethodKind kind)
{
    for (guint m = 0; m < study->methods->len; m++) {
        if (g_array_index(study->methods, JtMethod, m).kind == kind)
            return (int)m;
    }
    return -1;
}

static char *describe_reduction(const Study *study, JtMethodKind kind, guint done)
{
    g_autoptr(JtPlot) scratch = jt_plot_new(JT_PLOT_BOXES, "", "", "");
    return jt_number_format(
        jt_moments_of(add_reductions(study, scratch, (guint)find_method(study, kind), 0,
                                     study->base.divergences.items[0], done))
            .mean,
        3);
}

static void describe(const JtStudy *base, JtResult *result, guint done)
{
    const Study *study = (const Study *)base;
    JtFrame *summary = jt_frame_new("summary", _("Reduction of the error, in percent"));
    jt_frame_add_column(summary, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_column(summary, "baseline", _("Against"), JT_COLUMN_TEXT);
    jt_frame_add_column(summary, "divergence", C_("divergence", "Error"), JT_COLUMN_TEXT);
    jt_frame_add_column(summary, "mean", _("Mean"), JT_COLUMN_PERCENT);
    jt_frame_add_column(summary, "sd", _("SD"), JT_COLUMN_PERCENT);
    jt_frame_add_column(summary, "n", "n", JT_COLUMN_WHOLE);
    for (guint i = 0; i < base->divergences.n; i++) {
        for (guint baseline = 0; baseline < study->n_baselines; baseline++)
            compare_with(study, result, summary, baseline, base->divergences.items[i], done);
    }
    jt_result_add_frame(result, N_("Summary"), summary);
    jt_study_add_replications(base, result, done, "zero_cells");

    guint with_zeros = 0;
    for (guint r = 0; r < done; r++)
        with_zeros += has_lp_zeros(study, r) ? 1 : 0;
    jt_result_add_number(result, &LP_ZEROS, study->lp >= 0 ? (double)with_zeros : NAN);
    if (study->lp < 0)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The LP is left out: this shape is too large for it."));
    else if (with_zeros > 0 && study->drops_zeros)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      ngettext("The LP's joint has zeros in %u replication out of %u. It is left "
                               "out for every method.",
                               "The LP's joint has zeros in %u replications out of %u. They are "
                               "left out for every method.",
                               with_zeros),
                      with_zeros, done);
    else if (with_zeros > 0)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            ngettext("The LP's joint has zeros in %u replication out of %u. It is included.",
                     "The LP's joint has zeros in %u replications out of %u. They are included.",
                     with_zeros),
            with_zeros, done);

    g_autofree char *weighted = describe_reduction(study, JT_METHOD_WEIGHTED, done);
    g_autofree char *optimum = describe_reduction(study, JT_METHOD_OPTIMUM, done);
    jt_result_set_answer(
        result, JT_TONE_NEUTRAL, _("Methods compared"),
        g_strdup_printf(ngettext("Over %u random model, weighting cuts the %s error of “%s” by "
                                 "%s%% on average, and the nearest joint by %s%%.",
                                 "Over %u random models, weighting cuts the %s error of “%s” by "
                                 "%s%% on average, and the nearest joint by %s%%.",
                                 done),
                        done, JT_DIVERGENCES[base->divergences.items[0]].name,
                        (const char *)base->labels->pdata[0], weighted, optimum));
}

/* The first replication shows which methods apply to this shape. */
static gboolean list_methods(Study *study)
{
    g_autoptr(JtEnsemble) pilot = draw_ensemble(study, 0);
    if (pilot == NULL)
        return FALSE;
    g_auto(JtNamedModel) named = {.names = g_ptr_array_new_with_free_func(g_free)};
    for (guint v = 0; v < study->n_variables; v++)
        g_ptr_array_add(named.names, g_strdup_printf("f%u", v + 1));
    const guint n_scans = pilot->members->members->len;
    /* The joint of each method, and about 40 more while the optimum is sought. */
    study->base.scratch = (pilot->methods->len + 40.0) *
                          (double)jt_space_size(&study->space, jt_set_below(study->n_variables));
    study->n_baselines = n_scans <= MOST_BASELINES ? n_scans : study->n_variables;
    study->base.names = jt_name_methods(&named, pilot->members, pilot);
    g_ptr_array_remove_range(study->base.names, study->n_baselines, n_scans - study->n_baselines);
    study->base.labels =
        jt_label_methods(&named, pilot->members, pilot, study->base.divergences.items[0]);
    g_ptr_array_remove_range(study->base.labels, study->n_baselines, n_scans - study->n_baselines);
    study->methods = g_array_new(FALSE, FALSE, sizeof(JtMethod));
    for (guint i = 0; i < pilot->methods->len; i++) {
        const JtMethod label = {.kind = jt_ensemble_method(pilot, i)->kind,
                                .divergence = jt_ensemble_method(pilot, i)->divergence};
        if (i < study->n_baselines || i >= n_scans)
            g_array_append_val(study->methods, label);
    }
    study->lp = find_method(study, JT_METHOD_LP);
    jt_mention_sampled_cycles(study->base.result, pilot->members);
    return TRUE;
}

gboolean jt_study_random_conditionals(JtRun *run, JtResult *result, const JtStudySettings *settings,
                                      GError **error)
{
    g_auto(Study) study = {.base = {.replicate = work, .describe = describe},
                           .drops_zeros = settings->drops_lp_zeros};
    return jt_study_init(&study.base, run, result, settings, error) &&
           read_shape(&study, settings->shape, error) && list_methods(&study) &&
           jt_study_replicate(&study.base, error);
}
