#include "analysis/loglinear/loglinear.h"

enum {
    TAIL_POINTS = 60
};

static const JtValueInfo P_EXACT = {
    "p_exact", N_("Exact p"),
    N_("The chance of so large a G² among all tables with these margins.")};
static const JtValueInfo P_EXACT_ERROR = {"p_exact_error", N_("Its Monte Carlo error"),
                                          N_("A standard error. Four times the draws halve it.")};
static const JtValueInfo MOVES = {
    "moves", N_("Moves"), N_("The size of the Markov basis, which connects all those tables.")};

static void report_tail(JtResult *result, const JtExactTest *test, const JtGoodness *goodness)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, "exact", _("The exact test against χ²"),
                               _("The chance of at least each G² if the model is true. Where the "
                                 "curves part, the usual p-value misleads."));
    plot->x.title = g_strdup("G²");
    plot->y.title = g_strdup(_("Chance of at least this"));
    JtPlotSeries *exact = jt_plot_add_series(plot, _("Exact"));
    JtPlotSeries *approximate = jt_plot_add_series(plot, _("χ² approximation"));
    jt_plot_add_mark(plot, g_strdup(_("Observed")), goodness->G2);
    const double end = 1.05 * fmax(goodness->G2, goodness->df + 4 * sqrt(2 * goodness->df));
    for (guint i = 0; i <= TAIL_POINTS; i++) {
        const double x = end * i / TAIL_POINTS;
        guint beyond = 0;
        for (guint k = 0; k < test->n_kept; k++)
            beyond += test->kept[k] >= x - 1e-9;
        jt_plot_series_add(exact, x, (double)beyond / test->n_kept);
        jt_plot_series_add(approximate, x, jt_chi_squared_p(x, goodness->df));
    }
    jt_result_add_plot(result, N_("Fit"), plot);
}

static gboolean try_test(JtRun *run, const JtSample *sample, const JtLoglinear *fit,
                         const JtExactSettings *settings, JtExactTest *test, GError **error)
{
    if (fit->span == NULL || !fit->is_settled || !fit->has_converged)
        return JT_REFUSE(error, _("It needs a finished fit with at most %d parameters."),
                         JT_MAX_COLUMNS);
    return jt_exact_test(sample->counts, fit, settings->draws, (guint64)settings->seed, test,
                         jt_run_cancellable(run), error);
}

void jt_report_tests(JtRun *run, JtResult *result, const JtSample *sample, const JtLoglinear *fit,
                     const JtExactSettings *settings)
{
    g_autofree JtExactTest *test = g_new0(JtExactTest, 1);
    g_autoptr(GError) cause = NULL;
    const gboolean is_run = settings->is_asked && fit->goodness.df != 0 &&
                            try_test(run, sample, fit, settings, test, &cause);
    jt_report_fit(result, &fit->goodness, is_run && test->has_mixed ? test : NULL);
    if (cause != NULL)
        jt_result_say(result, JT_MESSAGE_WARNING, _("The exact test was not run. %s"),
                      cause->message);
    if (is_run && !test->has_mixed)
        jt_result_say(
            result, JT_MESSAGE_WARNING,
            _("The exact test gives no p-value, as its walk hardly moved. Ask for more draws."));
    if (!settings->is_asked)
        return;
    const gboolean is_known = is_run && test->has_mixed;
    jt_result_add_number(result, &P_EXACT, is_known ? test->p : NAN);
    jt_result_add_number(result, &P_EXACT_ERROR, is_known ? test->error : NAN);
    jt_result_add_number(result, &MOVES, is_run ? (double)test->n_moves : NAN);
    if (is_known)
        report_tail(result, test, &fit->goodness);
}
