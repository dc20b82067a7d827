/* Endo and Takemura's experiment: cycle models on random binary tables, by Algorithms 0 and 1. */
#include "analysis/shared/loglinear-report.h"
#include "analysis/study/study.h"
#include "base/number.h"
#include "numeric/random.h"

enum {
    LONGEST_CURVE = 63,
    MOST_STEPS = 10000,
};

/* Their Table 2 comes out only with this taken on fitted counts, not on probabilities. */
static const double CONVERGED = 1e-6;
static const double FLOOR = 1e-8;

/* A method is a dimension and an algorithm. Its numbers are its steps, and then log₁₀ of each
 * step's change. */
typedef struct {
    JtStudy base;
    JtAxes dimensions;
} Scaling;

gboolean jt_read_dimensions(const json_t *list, JtSet *dimensions, GError **error)
{
    *dimensions = list == NULL ? jt_set_below(9) & ~jt_set_below(JT_LEAST_DIMENSION) : 0;
    gboolean is_valid = list == NULL || json_array_size(list) > 0;
    for (gsize i = 0; i < json_array_size(list); i++) {
        const double value = json_number_value(json_array_get(list, i));
        if (value >= JT_LEAST_DIMENSION && value <= JT_MOST_DIMENSION && value == floor(value))
            *dimensions |= jt_set_of((guint)value);
        else
            is_valid = FALSE;
    }
    return is_valid ||
           JT_REFUSE(error, _("The setting “dimensions” must list whole numbers from %d to %d."),
                     JT_LEAST_DIMENSION, JT_MOST_DIMENSION);
}

static JtTerms *new_cycle(guint dimension, guint without)
{
    JtTerms *terms = jt_terms_new();
    for (guint v = 0; v < dimension; v++) {
        if (v != without)
            jt_terms_add(terms, (JtTerm){.factors = jt_set_of(v) | jt_set_of((v + 1) % dimension)});
    }
    return terms;
}

static void follow(JtScaler *scaler, double total, double *numbers)
{
    g_autoptr(JtTable) before = jt_table_copy(jt_scaler_table(scaler));
    double change = INFINITY;
    for (guint step = 1; step <= MOST_STEPS && (isnan(numbers[0]) || step <= LONGEST_CURVE);
         step++) {
        if (change > FLOOR) {
            jt_scaler_step(scaler);
            change = total * jt_table_distance(before, jt_scaler_table(scaler));
            memcpy(before->cells, jt_scaler_table(scaler)->cells, before->n_cells * sizeof(double));
        }
        if (isnan(numbers[0]) && change <= CONVERGED)
            numbers[0] = step;
        if (step <= LONGEST_CURVE)
            numbers[step] = log10(fmax(change, FLOOR));
    }
}

static void replicate(JtBatch *batch, guint number)
{
    const Scaling *self = (const Scaling *)batch;
    for (guint d = 0; d < self->dimensions.n; d++) {
        const guint dimension = self->dimensions.variables[d];
        g_autoptr(gsl_rng) rng =
            jt_random_new(self->base.seed, (guint64)number * JT_SET_CAPACITY + dimension);
        JtSpace space = {0};
        for (guint v = 0; v < dimension; v++)
            space.levels[v] = 2;
        g_autoptr(JtTable) counts = jt_table_new(&space, jt_set_below(dimension));
        g_autoptr(JtTable) ones = jt_table_new_filled(&space, counts->variables, 1);
        for (gsize i = 0; i < counts->n_cells; i++)
            counts->cells[i] = 1 + (double)gsl_rng_uniform_int(rng, 1000000);
        g_autoptr(JtTerms) terms = new_cycle(dimension, dimension);
        g_autoptr(GPtrArray) family = jt_family_new();
        g_ptr_array_add(family, new_cycle(dimension, dimension - 1));
        g_ptr_array_add(family, new_cycle(dimension, dimension / 2 - 1));
        for (guint a = 0; a < 2; a++) {
            g_autoptr(JtScaler) scaler = jt_scaler_new(
                counts, ones, terms, &(JtScaling){JT_ALGORITHM_IPS + a, family, 0}, NULL);
            follow(scaler, jt_table_total(counts),
                   jt_study_numbers(&self->base, number, 2 * d + a));
        }
    }
}

static JtMoments moments_of(const JtStudy *study, guint done, guint method, guint field)
{
    g_autoptr(GArray) points = g_array_sized_new(FALSE, FALSE, sizeof(JtPlotPoint), done);
    JtPlotSeries series = {.points = points};
    for (guint r = 0; r < done; r++)
        jt_plot_series_add(&series, jt_study_numbers(study, r, method)[field], 0);
    return jt_moments_of(&series);
}

static JtFrame *new_frame(const char *key, const char *title)
{
    JtFrame *frame = jt_frame_new(key, title);
    jt_frame_add_column(frame, "dimension", _("Variables"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "algorithm", _("Algorithm"), JT_COLUMN_TEXT);
    return frame;
}

static guint dimension_of(const Scaling *self, guint method)
{
    return self->dimensions.variables[method / 2];
}

static const char *label_of(guint method)
{
    return _(JT_ALGORITHMS[JT_ALGORITHM_IPS + method % 2].label);
}

static void begin_row(JtFrame *frame, const Scaling *self, guint method)
{
    jt_frame_append_number(frame, dimension_of(self, method));
    jt_frame_append_translated(frame, self->base.names->pdata[method], label_of(method));
}

static void describe_curves(const Scaling *self, JtResult *result, guint done)
{
    JtFrame *frame = new_frame("curves", _("Mean convergence"));
    jt_frame_add_column(frame, "step", _("Step"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "mean_log10_change", _("Mean log₁₀ of the change"),
                        JT_COLUMN_NUMBER);
    for (guint d = 0; d < self->dimensions.n; d++) {
        g_autofree char *key = g_strdup_printf("curve-%u", self->dimensions.variables[d]);
        g_autofree char *title =
            g_strdup_printf(ngettext("A cycle of %u variable", "A cycle of %u variables",
                                     self->dimensions.variables[d]),
                            self->dimensions.variables[d]);
        JtPlot *plot =
            jt_plot_new(JT_PLOT_LINES, key, title,
                        _("The geometric mean of the change of the fitted counts in each step."));
        plot->x = (JtPlotAxis){.title = g_strdup(_("Step")), .is_whole = TRUE};
        plot->y = (JtPlotAxis){.title = g_strdup(_("Σ |change|")), .is_logarithmic = TRUE};
        for (guint method = 2 * d; method < 2 * d + 2; method++) {
            JtPlotSeries *series = jt_plot_add_series(plot, label_of(method));
            double mean = INFINITY;
            for (guint step = 1; step <= LONGEST_CURVE && mean > log10(CONVERGED); step++) {
                mean = moments_of(&self->base, done, method, step).mean;
                jt_plot_series_add(series, step, pow(10, mean));
                begin_row(frame, self, method);
                jt_frame_append_number(frame, step);
                jt_frame_append_number(frame, mean);
            }
        }
        jt_result_add_plot(result, N_("Curves"), plot);
    }
    jt_result_add_frame(result, NULL, frame);
}

static void describe(const JtStudy *study, JtResult *result, guint done)
{
    const Scaling *self = (const Scaling *)study;
    JtPlot *plot =
        jt_plot_new(JT_PLOT_LINES, "steps", _("Steps to convergence"),
                    _("Until one step changes the fitted counts by at most 10⁻⁶ in all."));
    plot->x = (JtPlotAxis){.title = g_strdup(_("Variables in the cycle")), .is_whole = TRUE};
    plot->y.title = g_strdup(_("Mean steps"));
    JtFrame *summary = new_frame("summary", _("Mean steps"));
    jt_frame_add_column(summary, "mean_steps", _("Mean steps"), JT_COLUMN_STATISTIC);
    jt_frame_add_column(summary, "sd", _("SD"), JT_COLUMN_STATISTIC);
    JtFrame *all = new_frame("replications", _("Every replication"));
    jt_frame_add_column(all, "replication", _("Replication"), JT_COLUMN_WHOLE);
    jt_frame_add_column(all, "steps", _("Steps"), JT_COLUMN_WHOLE);
    double sums[2] = {0};
    for (guint method = 0; method < study->names->len; method++) {
        const JtMoments steps = moments_of(study, done, method, 0);
        if (method < 2)
            jt_plot_add_series(plot, label_of(method));
        jt_plot_series_add(plot->series->pdata[method % 2], dimension_of(self, method), steps.mean);
        sums[method % 2] += steps.mean / self->dimensions.n;
        begin_row(summary, self, method);
        jt_frame_append_number(summary, steps.mean);
        jt_frame_append_number(summary, steps.sd);
        if (steps.n < done)
            jt_result_say(result, JT_MESSAGE_WARNING,
                          _("Runs that took over %d steps, and are left out of a mean: %u."),
                          MOST_STEPS, done - steps.n);
        for (guint r = 0; r < done; r++) {
            begin_row(all, self, method);
            jt_frame_append_number(all, r + 1);
            jt_frame_append_number(all, jt_study_numbers(study, r, method)[0]);
        }
    }
    jt_result_add_plot(result, N_("Steps"), plot);
    jt_result_add_frame(result, N_("Steps"), summary);
    jt_result_add_frame(result, NULL, all);
    describe_curves(self, result, done);
    jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Study run"),
                         g_strdup_printf(_("Scaling by submodels took %.1f steps on average, and "
                                           "scaling by margins %.1f."),
                                         sums[1], sums[0]));
}

gboolean jt_study_scaling(JtRun *run, JtResult *result, const JtStudySettings *settings,
                          GError **error)
{
    JtSet dimensions = 0;
    Scaling self = {.base = {.replicate = replicate, .describe = describe}};
    if (!jt_read_dimensions(settings->dimensions, &dimensions, error) ||
        !jt_study_init(&self.base, run, result, settings, error))
        return FALSE;
    self.dimensions = jt_axes_from_set(dimensions);
    self.base.n_fields = 1 + LONGEST_CURVE;
    self.base.names = g_ptr_array_new();
    for (guint method = 0; method < 2 * self.dimensions.n; method++)
        g_ptr_array_add(self.base.names, (char *)JT_ALGORITHMS[JT_ALGORITHM_IPS + method % 2].name);
    const gboolean is_done = jt_study_replicate(&self.base, error);
    jt_study_clear(&self.base);
    return is_done;
}
