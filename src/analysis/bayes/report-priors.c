/* How the Bayes factor depends on ξ and α. */
#include "analysis/bayes/bayes.h"

#include "base/number.h"

enum {
    XI_STEPS = 20,
    /* Each α takes every integral again. */
    MOST_SAMPLED_RANK = 40,
    MOST_AGREEING = 256,
};

static const double ALPHAS[] = {0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10};

/* A curve needs less precision than the answer. A point that misses even this is left out. */
static const double CURVE_ERROR = 0.015;
static const double CURVE_WORK = 5e7;
static const double WORST_ERROR = 0.15;

/* Up to this power of ten either way, an axis shows the factors and not their logarithms. */
static const double MOST_DECADES = 15;

typedef struct {
    double at;
    JtLogEstimate mixed;
    JtLogEstimate positive;
    JtLogEstimate training;
} Point;

static double shown_log(JtLogEstimate estimate)
{
    return estimate.variance <= WORST_ERROR * WORST_ERROR ? estimate.log : NAN;
}

static void add_curve(JtPlot *plot, const char *name, const GArray *points, gsize member)
{
    JtPlotSeries *series = NULL;
    for (guint i = 0; i < points->len; i++) {
        const Point *point = &g_array_index(points, Point, i);
        const double value = shown_log(G_STRUCT_MEMBER(JtLogEstimate, point, member));
        if (series == NULL && !isnan(value))
            series = jt_plot_add_series(plot, name);
        if (series != NULL)
            jt_plot_series_add(series, point->at, value / G_LN10);
    }
}

/* The curves hold log₁₀ of the factors. Takes ownership of the plot. */
static void finish_plot(JtResult *result, JtPlot *plot, const char *symbol, double current)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *series = plot->series->pdata[s];
        for (guint i = 0; i < series->points->len; i++) {
            low = fmin(low, jt_plot_series_point(series, i).y);
            high = fmax(high, jt_plot_series_point(series, i).y);
        }
    }
    plot->y.is_logarithmic = low > -MOST_DECADES && high < MOST_DECADES;
    for (guint s = 0; s < plot->series->len && plot->y.is_logarithmic; s++) {
        GArray *points = ((JtPlotSeries *)plot->series->pdata[s])->points;
        for (guint i = 0; i < points->len; i++)
            g_array_index(points, JtPlotPoint, i).y =
                pow(10, g_array_index(points, JtPlotPoint, i).y);
    }
    plot->y.title = g_strdup(plot->y.is_logarithmic ? _("Bayes factor") : _("log₁₀ Bayes factor"));
    /* Far from even, the guide would flatten the curves. */
    if (low < 3 && high > -3)
        plot->guide_label = g_strdup(C_("odds", "even"));
    plot->guide = plot->y.is_logarithmic ? 1 : 0;
    g_autofree char *number = jt_number_format(current, 3);
    jt_plot_add_mark(plot, g_strdup_printf("%s = %s", symbol, number), current);
    jt_result_add_plot(result, N_("Priors"), plot);
}

static JtLogEstimate divide(JtLogEstimate evidence, double log_divisor)
{
    return (JtLogEstimate){evidence.log - log_divisor, evidence.variance};
}

static JtLogEstimate factor_at_xi(const JtBayes *bayes, double xi)
{
    JtBelief belief = bayes->belief;
    belief.xi = xi;
    if (bayes->evidence == NULL || g_cancellable_is_cancelled(bayes->effort.cancellable))
        return JT_NO_ESTIMATE;
    return divide(jt_mixture_sum(&bayes->mixture, bayes->evidence, xi, NULL),
                  jt_saturated_log_mixture(&belief, bayes->effort.cancellable));
}

static int compare_points(gconstpointer first, gconstpointer second)
{
    const double a = ((const Point *)first)->at;
    const double b = ((const Point *)second)->at;
    return a < b ? -1 : a > b;
}

/* Adds a point for the current setting, unless there is one. */
static void include_point(GArray *points, double at)
{
    const Point point = {.at = at};
    if (!g_array_binary_search(points, &point, compare_points, NULL))
        g_array_sort(g_array_append_val(points, point), compare_points);
}

static void report_xi(const JtBayes *bayes, JtResult *result)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));
    for (guint i = 0; i < XI_STEPS; i++)
        include_point(points, (double)i / XI_STEPS);
    include_point(points, bayes->belief.xi);
    for (guint i = 0; i < points->len; i++) {
        Point *point = &g_array_index(points, Point, i);
        point->mixed = factor_at_xi(bayes, point->at);
    }
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, "xi", _("Bayes factor against ξ"),
                               _("At ξ = 0 it is the conventional factor. Above 1 it favours the "
                                 "model."));
    plot->x.title = g_strdup(_("ξ, the prior chance that a cell is impossible"));
    add_curve(plot, _("With possible zeros"), points, offsetof(Point, mixed));
    finish_plot(result, plot, "ξ", bayes->belief.xi);
}

/* Table 4.1 of Consonni and Pistone. */
static void report_weights(const JtBayes *bayes, JtResult *result)
{
    JtFrame *frame = jt_frame_new("prior_weights", _("Prior weights of instances"));
    frame->caption =
        g_strdup(_("Of each model's instance without zeros, and of one instance of the "
                   "saturated model with a single zero. The comparison is fairest "
                   "where the two models' weights are close."));
    jt_frame_add_column(frame, "xi", "ξ", JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "saturated_positive", _("Saturated"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "saturated_one_zero", _("With one zero"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "model_positive", _("This model"), JT_COLUMN_PROBABILITY);
    JtBelief belief = bayes->belief;
    const gboolean has_zeros = jt_belief_count_uncertain(&belief) > 0;
    for (guint tenths = 1; tenths <= 5; tenths++) {
        belief.xi = tenths / 10.0;
        const double whole = jt_saturated_log_prior(&belief);
        jt_frame_append_number(frame, belief.xi);
        jt_frame_append_number(frame, exp(whole));
        jt_frame_append_number(frame, has_zeros ? exp(whole + jt_log_weight(belief.xi, 1)) : 0);
        jt_frame_append_number(frame, exp(jt_bayes_log_prior(bayes, belief.xi)));
    }
    jt_result_add_frame(result, N_("Priors"), frame);
}

/* One count in every cell rules out all instances but those without zeros. */
static JtLogEstimate train(const JtBayes *bayes, JtBelief belief, const JtEffort *effort)
{
    g_autofree double *ones = g_new(double, belief.n);
    for (guint i = 0; i < belief.n; i++)
        ones[i] = 1;
    belief.counts = ones;
    return divide(jt_evidence_estimate(bayes->whole, belief.alpha, ones, effort),
                  jt_saturated_log_positive(&belief) + jt_saturated_log_prior(&belief) -
                      jt_bayes_log_prior(bayes, belief.xi));
}

static gboolean has_mixed_curve(const JtBayes *bayes)
{
    return bayes->evidence != NULL && bayes->mixture.agreeing->n <= MOST_AGREEING;
}

static void compute_at_alpha(const JtBayes *bayes, Point *point)
{
    g_autofree double *alpha = jt_bayes_alpha(bayes, point->at);
    JtBelief belief = bayes->belief;
    belief.alpha = alpha;
    JtEffort effort = bayes->effort;
    effort.error = CURVE_ERROR;
    effort.work = CURVE_WORK;
    point->training =
        bayes->mixture.census != NULL ? train(bayes, belief, &effort) : JT_NO_ESTIMATE;
    point->mixed = has_mixed_curve(bayes) ? bayes->factor : JT_NO_ESTIMATE;
    point->positive = bayes->positive_factor;
    if (point->at == bayes->common_alpha)
        return;
    const JtLogEstimate positive =
        jt_evidence_estimate(bayes->whole, alpha, belief.counts, &effort);
    point->positive = divide(positive, jt_saturated_log_positive(&belief));
    if (!has_mixed_curve(bayes))
        return;
    g_autofree JtLogEstimate *evidence =
        jt_mixture_weigh(&bayes->mixture, bayes->model, &belief, positive, &effort, NULL);
    if (evidence != NULL)
        point->mixed = divide(jt_mixture_sum(&bayes->mixture, evidence, belief.xi, NULL),
                              jt_saturated_log_mixture(&belief, effort.cancellable));
}

static JtPlot *new_alpha_plot(const char *key, const char *title, const char *description)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, key, title, description);
    plot->x = (JtPlotAxis){g_strdup(_("α, the pseudo-count of a cell")), .is_logarithmic = TRUE};
    return plot;
}

static void report_alpha_table(JtResult *result, const GArray *points)
{
    JtFrame *frame = jt_frame_new("by_alpha", _("Bayes factors by α"));
    frame->caption = g_strdup(_("The error is the largest Monte Carlo error of the row."));
    jt_frame_add_column(frame, "alpha", "α", JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "bayes_factor", _("With zeros"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "bayes_factor_positive", _("Conventional"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "training", _("Training"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "error_percent", _("Error, %"), JT_COLUMN_PERCENT);
    for (guint i = 0; i < points->len; i++) {
        const Point *point = &g_array_index(points, Point, i);
        const double variance =
            fmax(point->mixed.variance, fmax(point->positive.variance, point->training.variance));
        jt_frame_append_number(frame, point->at);
        jt_frame_append_number(frame, exp(shown_log(point->mixed)));
        jt_frame_append_number(frame, exp(shown_log(point->positive)));
        jt_frame_append_number(frame, exp(shown_log(point->training)));
        jt_frame_append_number(frame, 100 * sqrt(variance));
    }
    jt_result_add_frame(result, N_("Priors"), frame);
}

static void report_alpha(const JtBayes *bayes, JtResult *result, const JtProgress *progress)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));
    for (gsize i = 0; i < G_N_ELEMENTS(ALPHAS); i++)
        include_point(points, ALPHAS[i]);
    include_point(points, bayes->common_alpha);
    for (guint i = 0; i < points->len; i++) {
        if (g_cancellable_is_cancelled(bayes->effort.cancellable))
            return;
        progress->tell((double)i / points->len, progress->data);
        compute_at_alpha(bayes, &g_array_index(points, Point, i));
    }
    JtPlot *plot = new_alpha_plot(
        "alpha", _("Bayes factor against α"),
        has_mixed_curve(bayes)
            ? _("A cell with an α of its own keeps it.")
            : _("Only the conventional factor is drawn: the instances are too many to weigh at "
                "every α, or were left out."));
    add_curve(plot, _("With possible zeros"), points, offsetof(Point, mixed));
    add_curve(plot, _("Conventional"), points, offsetof(Point, positive));
    finish_plot(result, plot, "α", bayes->common_alpha);
    if (bayes->mixture.census != NULL) {
        plot =
            new_alpha_plot("training", _("Imaginary training sample"),
                           _("The Bayes factor if each cell held one count. So few counts should "
                             "say little, which speaks for an α that brings it near 1."));
        add_curve(plot, _("One count a cell"), points, offsetof(Point, training));
        finish_plot(result, plot, "α", bayes->common_alpha);
    }
    report_alpha_table(result, points);
}

void jt_bayes_report_priors(const JtBayes *bayes, JtResult *result, const JtProgress *progress)
{
    if (jt_bayes_is_saturated(bayes))
        return;
    if (bayes->evidence != NULL)
        report_xi(bayes, result);
    if (jt_evidence_sampled_rank(bayes->whole) <= MOST_SAMPLED_RANK)
        report_alpha(bayes, result, progress);
    else
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The plots against α are left out, since more than %d parameters have no "
                        "closed form."),
                      MOST_SAMPLED_RANK);
    if (bayes->mixture.census != NULL)
        report_weights(bayes, result);
}
