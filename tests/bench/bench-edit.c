/* The time from a change to a cell until the new result has been painted, for each analysis of
 * each example that does not wait to be run. A model of typed tables is edited on its board. An
 * argument picks the examples whose names contain it. */
#include "document/edit.h"
#include "gui/driver.h"
#include "gui/gallery.h"
#include "gui/widgets.h"

#include <gsl/gsl_statistics_double.h>

enum {
    EDITS = 11
};

static void note_paint(gboolean *painted)
{
    *painted = TRUE;
}

static JtOutcome get_outcome(JtWindow *window)
{
    return jt_runner_get_outcome(jt_window_get_runner(window),
                                 jt_session_get_analysis(jt_window_get_session(window)));
}

static void wait_for_paint(JtWindow *window)
{
    gboolean painted = FALSE;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_paint), &painted);
    gtk_widget_queue_draw(GTK_WIDGET(window));
    wait_until(painted);
    g_signal_handler_disconnect(clock, handler);
}

static void wait_for_all(JtWindow *window)
{
    const JtDocument *document = jt_session_get_document(jt_window_get_session(window));
    for (guint i = 0; i < document->analyses->len; i++) {
        wait_until(!jt_runner_get_outcome(jt_window_get_runner(window), (int)i).is_pending);
    }
    driver_settle();
}

/* A count grows by one. A probability moves, and its row still sums to 1 so that there is a result
 * to compute. A range narrows. No state comes twice, since an analysis may remember it. */
static void change_cell(JtDocument *draft, guint position)
{
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, position);
    double lower = 0;
    double upper = 0;
    if (jt_cell_range(jt_cells_get(sheet->cells, 0), &lower, &upper)) {
        g_autofree char *text = jt_range_to_text(lower, lower + 0.9 * (upper - lower));
        jt_cells_set(sheet->cells, 0, jt_cell_from_text(text));
        return;
    }
    gsize cell = 0;
    while (!(jt_cells_get(sheet->cells, cell).value > 0))
        cell++;
    const double value = jt_cells_get(sheet->cells, cell).value;
    const gboolean is_counts = sheet->kind == JT_SHEET_COUNTS;
    jt_cells_set(sheet->cells, cell, (JtCell){.value = is_counts ? value + 1 : 0.9 * value});
    if (!is_counts)
        jt_edit_normalise_rows(sheet, &space);
}

static double milliseconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;
}

/* In milliseconds. A verdict and its joint may come before the repair of a conflict. */
typedef struct {
    double answer;
    double whole;
} Times;

static Times time_edit(JtWindow *window, guint sheet)
{
    JtSession *session = jt_window_get_session(window);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    change_cell(draft, sheet);
    jt_session_commit(session, draft, "", NULL);
    wait_until(!get_outcome(window).is_pending || get_outcome(window).is_answered);
    const gboolean is_whole = !get_outcome(window).is_pending;
    wait_for_paint(window);
    const double answer = milliseconds_since(start);
    if (is_whole)
        return (Times){answer, answer};
    wait_until(!get_outcome(window).is_pending);
    wait_for_paint(window);
    return (Times){answer, milliseconds_since(start)};
}

/* The share of the analysis itself, on one more state and without the window. */
static double time_alone(const JtDocument *document, guint analysis, guint sheet)
{
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    change_cell(draft, sheet);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(JtRun) run = jt_run_new(draft, NULL);
    jt_result_unref(jt_run_analysis(run, analysis));
    return milliseconds_since(start);
}

static void measure(JtWindow *window, const JtDocument *document, guint analysis)
{
    guint sheet = 0;
    while (!jt_analysis_reads_sheet(document, analysis, sheet))
        sheet++;
    jt_window_show_document(window, document, NULL);
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, analysis});
    const gboolean is_on_board =
        jt_kind_of(jt_document_analysis(document, analysis))->reads_every_table != NULL &&
        jt_document_sheet(document, sheet)->kind == JT_SHEET_PROBABILITIES;
    jt_session_select(session, (JtItem){is_on_board ? JT_ITEM_MODEL : JT_ITEM_SHEET, sheet});
    g_assert_cmpint(jt_session_get_analysis(session), ==, analysis);
    double answers[EDITS];
    double wholes[EDITS];
    for (guint round = 0; round < EDITS; round++) {
        wait_for_all(window);
        const Times times = time_edit(window, sheet);
        answers[round] = times.answer;
        wholes[round] = times.whole;
        g_assert_nonnull(jt_runner_get_current(jt_window_get_runner(window), (int)analysis));
    }
    wait_for_all(window);
    g_print(
        "  answer: median %5.1f ms, worst %5.1f ms; whole: median %5.1f ms; alone %5.1f ms  %s\n",
        gsl_stats_median(answers, 1, EDITS), gsl_stats_max(answers, 1, EDITS),
        gsl_stats_median(wholes, 1, EDITS),
        time_alone(jt_session_get_document(session), analysis, sheet),
        jt_analysis_name(jt_document_analysis(document, analysis)));
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    JtWindow *window = driver_open_window();
    g_auto(GStrv) names = g_resources_enumerate_children(JT_RESOURCE("data/examples"),
                                                         G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    for (guint i = 0; names[i] != NULL; i++) {
        if (argc > 1 && strstr(names[i], argv[1]) == NULL)
            continue;
        g_autoptr(JtDocument) document = jt_gallery_load_example(names[i], NULL);
        g_print("%s\n", names[i]);
        for (guint analysis = 0; analysis < document->analyses->len; analysis++) {
            if (!jt_kind_of(jt_document_analysis(document, analysis))->waits)
                measure(window, document, analysis);
        }
    }
    return 0;
}
