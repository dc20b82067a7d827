#include "analysis/synthesis/report.h"

#include "conditional/trace.h"

static const char *const PAGE = N_("Convergence");

static JtPlot *new_trace_plot(const char *key, const char *title, const char *description,
                              const char *symbol)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, key, title, description);
    plot->x = (JtPlotAxis){.title = g_strdup(_("Cycle t")), .is_whole = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(symbol), .is_logarithmic = TRUE};
    plot->guide = JT_PAPER_THRESHOLD;
    plot->guide_label = g_strdup(_("Kuo and Wang's threshold"));
    return plot;
}

static void add_trace_columns(JtFrame *frame)
{
    jt_frame_add_column(frame, "t", "t", JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "M", "M(t)", JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "Pi", "Π(t)", JT_COLUMN_NUMBER);
}

static void append_trace_point(JtFrame *frame, const GArray *trace, guint t)
{
    jt_frame_append_number(frame, t);
    jt_frame_append_number(frame, g_array_index(trace, JtTracePoint, t).m);
    jt_frame_append_number(frame, g_array_index(trace, JtTracePoint, t).pi);
}

static char *name_series(const JtStartRun *run, guint phase, gboolean names_start,
                         gboolean names_phase)
{
    if (names_start && names_phase)
        return g_strdup_printf(_("%s, phase %u"), run->name, phase + 1);
    return names_phase ? g_strdup_printf(_("Phase %u"), phase + 1) : g_strdup(run->name);
}

static void add_traces(JtResult *result, const JtStartRun *runs, guint n_runs, JtSet phases)
{
    JtPlot *m = new_trace_plot(
        "M", _("Has the iteration settled?"),
        _("M(t) is how far cycle t moved the margins. It falls whether or not the tables fit."),
        "M(t)");
    JtPlot *pi = new_trace_plot("Pi", _("Do the steps agree?"),
                                _("Π(t) is how far the steps of cycle t moved the distribution. It "
                                  "levels off when they pull towards different joints."),
                                "Π(t)");
    JtFrame *all = jt_frame_new("traces", _("Traces of every start and phase"));
    jt_frame_add_column(all, "start", _("Start"), JT_COLUMN_TEXT);
    jt_frame_add_column(all, "phase", _("Phase"), JT_COLUMN_WHOLE);
    add_trace_columns(all);
    for (guint r = 0; r < n_runs; r++) {
        JT_FOR_EACH_MEMBER (phase, phases) {
            const GArray *trace = jt_plan_run_phase(runs[r].synthesis->run, phase)->trace;
            g_autofree char *name =
                name_series(&runs[r], phase, n_runs > 1, jt_set_size(phases) > 1);
            JtPlotSeries *series[2] = {jt_plot_add_series(m, name), jt_plot_add_series(pi, name)};
            for (guint t = 0; t < trace->len; t++) {
                jt_plot_series_add(series[0], t, g_array_index(trace, JtTracePoint, t).m);
                jt_plot_series_add(series[1], t, g_array_index(trace, JtTracePoint, t).pi);
                jt_frame_append_translated(all, runs[r].key, runs[r].name);
                jt_frame_append_number(all, phase + 1);
                append_trace_point(all, trace, t);
            }
        }
    }
    jt_result_add_plot(result, PAGE, m);
    jt_result_add_plot(result, PAGE, pi);
    jt_result_feature(result);
    if (m->series->len > 1)
        jt_result_add_frame(result, NULL, all);
    else
        jt_frame_unref(all);
}

static void add_distances(JtResult *result, const JtStartRun *runs, guint n_runs)
{
    JtFrame *frame = jt_frame_new("start_distances", _("Distances between the starts' joints"));
    frame->caption = g_strdup(_("Both are 0 when two starts lead to the same joint."));
    jt_frame_add_column(frame, "first", C_("pair of starts", "From"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "second", C_("pair of starts", "To"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "symmetric_KL", _("Symmetric KL"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "largest_difference", _("Largest difference"),
                        JT_COLUMN_PROBABILITY);
    for (guint a = 0; a < n_runs; a++) {
        for (guint b = a + 1; b < n_runs; b++) {
            const JtTable *p = runs[a].synthesis->joint;
            const JtTable *q = runs[b].synthesis->joint;
            const gboolean exist = p != NULL && q != NULL;

            jt_frame_append_translated(frame, runs[a].key, runs[a].name);
            jt_frame_append_translated(frame, runs[b].key, runs[b].name);
            jt_frame_append_number(frame, exist ? jt_table_kullback_leibler(p, q) +
                                                      jt_table_kullback_leibler(q, p)
                                                : NAN);
            jt_frame_append_number(frame, exist ? jt_table_largest_difference(p, q) : NAN);
        }
    }
    jt_result_add_frame(result, PAGE, frame);
}

static void add_last_trace(JtResult *result, const GArray *last)
{
    JtFrame *frame = jt_frame_new("trace", _("Trace"));
    add_trace_columns(frame);
    for (guint t = 0; last != NULL && t < last->len; t++)
        append_trace_point(frame, last, t);
    jt_result_add_frame(result, last != NULL ? PAGE : NULL, frame);
}

void jt_report_no_trace(JtResult *result)
{
    add_last_trace(result, NULL);
}

void jt_report_convergence(JtResult *result, const JtStartRun *runs, guint n_runs)
{
    const JtPlanRun *own = runs[0].synthesis->run;
    JtSet phases = 0;
    const GArray *last = NULL;
    for (guint p = 0; p < own->phases->len; p++) {
        if (jt_plan_run_phase(own, p)->trace == NULL)
            continue;
        last = jt_plan_run_phase(own, p)->trace;
        phases |= p < JT_SET_CAPACITY ? jt_set_of(p) : 0;
    }
    if (phases != 0)
        add_traces(result, runs, n_runs, phases);
    if (n_runs > 1)
        add_distances(result, runs, n_runs);
    add_last_trace(result, last);
}
