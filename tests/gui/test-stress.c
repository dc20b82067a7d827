/* Thousands of seeded edits, undos and saves in the real window, while its analyses run. */
#include "document/write.h"
#include "gui/driver.h"
#include "gui/random-edits.h"

enum {
    STEPS_A_ROUND = 150,
    ROUNDS = 4,
};

static const GTimeSpan PATIENCE = 60 * G_TIME_SPAN_SECOND;

static char *write_out(JtSession *session)
{
    return g_string_free(jt_document_serialise(jt_session_get_document(session)), FALSE);
}

static void assert_holds(JtSession *session, const char *expected)
{
    g_autofree char *found = write_out(session);
    g_assert_cmpstr(found, ==, expected);
}

static void activate(JtWindow *window, const char *action)
{
    g_assert_true(gtk_widget_activate_action(GTK_WIDGET(window), action, NULL));
}

static void take_step(GRand *random, JtWindow *window)
{
    static const char *const actions[] = {"win.undo",     "win.undo", "win.redo",
                                          "win.save",     "win.next", "win.next",
                                          "win.previous", "win.run",  "win.cancel"};
    JtSession *session = jt_window_get_session(window);
    if (g_rand_int_range(random, 0, 3) == 0) {
        activate(window, actions[g_rand_int_range(random, 0, G_N_ELEMENTS(actions))]);
    } else {
        g_autoptr(JtDocument) draft = jt_session_draft(session);
        if (random_edit(random, draft))
            jt_session_commit(session, draft, "Edit", NULL);
    }
    /* Results arrive between some steps, and are overtaken by others. */
    for (int turns = g_rand_int_range(random, -3, 4); turns > 0; turns--)
        g_main_context_iteration(NULL, FALSE);
}

static void check_result(JtWindow *window, guint analysis)
{
    JtSession *session = jt_window_get_session(window);
    JtRunner *runner = jt_window_get_runner(window);
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, analysis});
    wait_until(!jt_runner_get_outcome(runner, (int)analysis).is_pending);
    const JtOutcome outcome = jt_runner_get_outcome(runner, (int)analysis);
    /* One that was cancelled, or never started, says so and offers to run. */
    if (outcome.waits && (outcome.is_outdated || outcome.progress < 1)) {
        driver_find(outcome.is_outdated ? "Run" : "Run Again");
        return;
    }
    g_autoptr(JtRun) run = jt_run_new(jt_session_get_document(session), NULL);
    g_autoptr(JtResult) fresh = jt_run_analysis(run, analysis);
    g_autofree char *expected = support_print(fresh);
    g_autofree char *shown = support_print(outcome.latest);
    g_assert_false(outcome.is_outdated);
    g_assert_cmpstr(shown, ==, expected);
    driver_expect(fresh->answer);
}

static void play_round(GRand *random, JtWindow *window, GFile *file)
{
    g_autoptr(JtSession) session = g_object_ref(jt_window_get_session(window));
    g_autofree char *first = write_out(session);
    for (guint step = 0; step < STEPS_A_ROUND; step++)
        take_step(random, window);
    for (guint i = 0; i < jt_session_get_document(session)->analyses->len; i++)
        check_result(window, i);

    g_autofree char *last = write_out(session);
    guint n_undone = 0;
    for (; jt_session_get_undo_label(session) != NULL; n_undone++)
        activate(window, "win.undo");
    assert_holds(session, first);
    for (; n_undone > 0; n_undone--)
        activate(window, "win.redo");
    assert_holds(session, last);

    activate(window, "win.save");
    jt_window_open_file(window, file);
    wait_until(jt_window_get_session(window) != session);
    assert_holds(jt_window_get_session(window), last);
}

static void test_edits(gconstpointer example)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(example));
    g_autofree char *source = g_strdup_printf("data/examples/%s.jointly", (const char *)example);
    g_autoptr(JtDocument) document = support_load(source);
    g_autoptr(GFile) file = g_file_new_build_filename(g_get_home_dir(), example, NULL);
    g_assert_true(jt_document_save(document, g_file_peek_path(file), NULL));
    JtWindow *window = driver_open_window();
    jt_window_show_document(window, document, file);
    for (guint round = 0; round < (g_test_thorough() ? 20 * ROUNDS : ROUNDS); round++)
        play_round(random, window, file);
}

/* Each of these would run for many minutes. */
static void test_close_during_jobs(void)
{
    g_autoptr(JtDocument) document = support_document(
        PAIR("[0.25, 0.75, 0.5, 0.5]", "[0.3, 0.7, 0.1, 0.9]",
             "{'name': 'noise', 'kind': 'study', 'design': 'monte-carlo', 'draws': 10000000},"
             "{'name': 'pairs', 'kind': 'study', 'design': 'random-conditionals', 'shape': [9, 9], "
             "'replications': 20000}, {'name': 'sampler', 'kind': 'gibbs', 'draws': 1000000000}"));
    for (guint analysis = 0; analysis < document->analyses->len; analysis++) {
        JtWindow *window = driver_open_window();
        jt_window_show_document(window, document, NULL);
        jt_session_select(jt_window_get_session(window), (JtItem){JT_ITEM_ANALYSIS, analysis});
        activate(window, "win.run");
        driver_find("Cancel");
        driver_settle();
        g_assert_false(jt_runner_wait_for_jobs(0));
        gtk_window_close(GTK_WINDOW(window));
        driver_settle();
        g_assert_true(jt_runner_wait_for_jobs(PATIENCE));
    }
}

int main(int argc, char **argv)
{
    static const char *const examples[] = {"01-two-opinions", "08-settling-a-conflict",
                                           "15-berkeley", "19-malformations", "20-cancer"};
    driver_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_strconcat("/stress/", examples[i], NULL);
        g_test_add_data_func(path, examples[i], test_edits);
    }
    g_test_add_func("/stress/close-during-jobs", test_close_during_jobs);
    return g_test_run();
}
