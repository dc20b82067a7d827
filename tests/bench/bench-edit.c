/* The time from a change to a cell of each example until its new result has been painted. */
#include "document/edit.h"
#include "gui/driver.h"
#include "gui/start-page.h"
#include "gui/widgets.h"

#include <gsl/gsl_statistics_double.h>

enum {
    EDITS = 21
};

static void note_paint(gboolean *painted)
{
    *painted = TRUE;
}

static void wait_for_result(JtWindow *window)
{
    JtRunner *runner = jt_window_get_runner(window);
    while (jt_runner_get_outcome(runner, jt_session_get_analysis(jt_window_get_session(window)))
               .is_pending)
        g_main_context_iteration(NULL, TRUE);
    gboolean painted = FALSE;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_paint), &painted);
    gtk_widget_queue_draw(GTK_WIDGET(window));
    while (!painted)
        g_main_context_iteration(NULL, TRUE);
    g_signal_handler_disconnect(clock, handler);
}

/* Changes a cell, and keeps its row summing to 1 so that there is a result to compute. */
static double time_edit(JtWindow *window, guint round)
{
    JtSession *session = jt_window_get_session(window);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, jt_session_get_selection(session).position);
    jt_cells_set(sheet->cells, 0, (JtCell){.value = 0.2 + 0.03 * round});
    jt_edit_normalise_rows(sheet, &space);
    jt_session_commit(session, draft, "", NULL);
    wait_for_result(window);
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    JtWindow *window = driver_open_window();
    g_auto(GStrv) names = g_resources_enumerate_children(JT_RESOURCE("data/examples"),
                                                         G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    for (guint i = 0; names[i] != NULL; i++) {
        g_autoptr(JtDocument) document = jt_start_load_example(names[i], NULL);
        if (jt_kind_of(jt_document_analysis(document, 0))->waits)
            continue;
        jt_window_show_document(window, document, NULL);
        wait_for_result(window);
        double times[EDITS];
        for (guint round = 0; round < EDITS; round++)
            times[round] = time_edit(window, round);
        g_print("%-36s median %5.1f ms, worst %5.1f ms\n", names[i],
                gsl_stats_median(times, 1, EDITS), gsl_stats_max(times, 1, EDITS));
    }
    return 0;
}
