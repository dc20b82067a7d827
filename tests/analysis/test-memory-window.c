/* The window when memory is short. The gauge is the test's own, and nothing large is allocated. */
#include "base/budget.h"
#include "document/edit.h"
#include "gui/driver.h"

static int spare_megabytes;
static int total_megabytes;

static JtMemory measure(void)
{
    return (JtMemory){1e6 * g_atomic_int_get(&total_megabytes),
                      1e6 * g_atomic_int_get(&spare_megabytes)};
}

static void set_memory(int total, int spare)
{
    g_atomic_int_set(&total_megabytes, total);
    g_atomic_int_set(&spare_megabytes, spare);
}

/* Counts of 256 × 512 cells: 1 MiB as numbers, and 2 MiB as typed. */
static JtDocument *new_counts(void)
{
    JtDocument *document = jt_document_new();
    for (guint v = 0; v < 2; v++) {
        g_auto(GStrv) levels = g_new0(char *, (256U << v) + 1);
        for (guint i = 0; i < 256U << v; i++)
            levels[i] = g_strdup_printf("%u", i);
        g_assert_true(
            jt_edit_add_variable(document, v == 0 ? "A" : "B", (const char *const *)levels, NULL));
    }
    g_assert_true(jt_edit_add_counts(document, 3, NULL, NULL));
    return document;
}

static void fill(JtDocument *draft, double count)
{
    JtSheet *sheet = jt_edit_open_sheet(draft, 0);
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++)
        jt_cells_set(sheet->cells, i, (JtCell){.value = count});
}

static void commit_fill(JtSession *session, double count)
{
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    fill(draft, count);
    jt_session_commit(session, draft, "Fill", NULL);
}

static double first_count(JtSession *session)
{
    return jt_cells_get(jt_document_sheet(jt_session_get_document(session), 0)->cells, 0).value;
}

/* An eighth of 100 MB holds five steps of 2 MiB. */
static void test_undo_is_bounded(void)
{
    set_memory(100, 100);
    g_autoptr(JtDocument) document = new_counts();
    g_autoptr(JtSession) session = jt_session_new(document, NULL);
    for (guint count = 1; count <= 20; count++)
        commit_fill(session, count);
    while (jt_session_get_undo_label(session) != NULL)
        jt_session_undo(session);
    assert_near(first_count(session), 15, 0);
    while (jt_session_get_redo_label(session) != NULL)
        jt_session_redo(session);
    assert_near(first_count(session), 20, 0);

    /* Small steps share nearly all their cells, and are all kept. */
    for (guint step = 0; step < 200; step++) {
        g_autoptr(JtDocument) draft = jt_session_draft(session);
        jt_cells_set(jt_edit_open_sheet(draft, 0)->cells, 0, (JtCell){.value = 100 + step});
        jt_session_commit(session, draft, "Type", NULL);
    }
    for (guint step = 0; step < 200; step++)
        jt_session_undo(session);
    assert_near(first_count(session), 20, 0);
}

static JtDocument *new_raking(void)
{
    JtDocument *document = new_counts();
    fill(document, 1);
    const char *name = jt_document_sheet(document, 0)->name;
    g_autoptr(json_t) analysis = json_pack("{s:s, s:s, s:s, s:[s]}", "name", "r", "kind", "rake",
                                           "seed", name, "targets", name);
    jt_edit_add_analysis(document, analysis);
    jt_edit_add_analysis(document, analysis);
    return document;
}

static void test_run_again(void)
{
    set_memory(1000, 5);
    g_autoptr(JtDocument) document = new_raking();
    jt_window_show_document(driver_open_window(), document, NULL);
    driver_expect("Not enough memory");
    g_autofree char *spare = g_format_size(5000000);
    driver_expect(spare);
    set_memory(1000, 1000);
    driver_click("Run Again");
    driver_expect("meets every target");
}

/* As if the results that the runner holds took nearly all the memory. */
static void follow_results(JtRunner *runner)
{
    const JtOutcome outcome = jt_runner_get_outcome(runner, 0);
    set_memory(1000, outcome.last_good != NULL && outcome.is_outdated ? 5 : 1000);
}

static void test_old_results_give_way(void)
{
    set_memory(1000, 1000);
    g_autoptr(JtDocument) document = new_raking();
    g_autoptr(JtSession) session = jt_session_new(document, NULL);
    g_autoptr(JtRunner) runner = jt_runner_new(session);
    wait_until(jt_runner_get_current(runner, 0) != NULL &&
               jt_runner_get_current(runner, 1) != NULL);
    g_signal_connect(runner, "updated", G_CALLBACK(follow_results), NULL);
    set_memory(1000, 5);
    commit_fill(session, 2);
    for (int i = 0; i < 2; i++) {
        wait_until(!jt_runner_get_outcome(runner, i).is_pending);
        g_assert_nonnull(jt_runner_get_current(runner, i));
        assert_near(jt_runner_get_current(runner, i)->yield->cells[0], 2, 1e-9);
    }
}

static void test_recovered_work_waits(void)
{
    set_memory(1000, 1000);
    g_autoptr(JtDocument) document = new_raking();
    g_autoptr(JtSession) session = jt_session_new(document, NULL);
    jt_session_mark_recovered(session);
    JtWindow *window = driver_open_window();
    jt_window_show_session(window, session, NULL);
    driver_expect("The analyses wait");
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, 1});
    for (int i = 0; i < 2; i++) {
        const JtOutcome outcome = jt_runner_get_outcome(jt_window_get_runner(window), i);
        g_assert_true(!outcome.is_pending && outcome.latest == NULL);
    }
    driver_click("Run");
    driver_expect("meets every target");
    wait_until(jt_runner_get_current(jt_window_get_runner(window), 0) != NULL);
    g_assert_false(jt_runner_get_outcome(jt_window_get_runner(window), 0).is_held);
}

int main(int argc, char **argv)
{
    jt_budget_set_gauge(measure);
    driver_init(&argc, &argv);
    g_test_add_func("/memory/undo-is-bounded", test_undo_is_bounded);
    g_test_add_func("/memory/run-again", test_run_again);
    g_test_add_func("/memory/old-results-give-way", test_old_results_give_way);
    g_test_add_func("/memory/recovered-work-waits", test_recovered_work_waits);
    return g_test_run();
}
