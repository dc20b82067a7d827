/* Whole tasks, done with the mouse and the keyboard. */
#include "document/edit.h"
#include "gui/driver.h"

static void test_type_a_pair(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    driver_expect("Compatible");
    driver_type("1/4\t0,75\t1/3\t2/3\n");
    driver_expect_cells(TRUE, "1/4 0.75; 1/3 2/3");
    driver_click("P(X2 | X1)");
    driver_type("1/3\t2/3\n10%\t0.5\n");
    driver_expect("the row X1 = no sums to 0.6");
    driver_click_cell(driver_grid(TRUE), 1, 1);
    driver_type("0.9\n");
    driver_expect("Incompatible");
    driver_expect("2/3 in “P(X1 | X2)” and 9/2 in “P(X2 | X1)”");
    driver_click("Show Cells");
    driver_expect_cells(TRUE, "1/3! 2/3!; 10%! 0.9!");

    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_type("3/7\t4/7\n");
    driver_expect("Exactly one joint");
    driver_expect_cells(FALSE, "0.1000 0.2000; 0.3000 0.4000");
    driver_keys("ctrl+z");
    driver_expect("9/2");
    driver_keys("ctrl+shift+z");
    driver_expect("Exactly one joint");
    driver_keys("ctrl+z ctrl+s");
    driver_choose_file("pair.jointly");
    driver_expect_gone("•");
    g_assert_false(jt_session_is_modified(jt_window_get_session(window)));

    driver_open_window();
    driver_keys("ctrl+o");
    driver_choose_file("pair.jointly");
    driver_expect("9/2");
    driver_expect_cells(TRUE, "1/4 0.75; 1/3 2/3");
    driver_click("Export as CSV");
    driver_choose_file("joint.csv");
    g_autofree char *csv = driver_read_file("joint.csv");
    /* 39/367 */
    g_assert_true(g_str_has_prefix(csv, "X1,X2,probability\nyes,yes,0.10626702997275"));
    driver_export_plot("Has the iteration settled?", "Export as SVG…", "m.svg", "<?xml");
    driver_export_plot("Do the steps agree?", "Export as PDF…", "pi.pdf", "%PDF");
    driver_export_plot("Do the steps agree?", "Export as PNG…", "pi.png", "\x89PNG");
}

static void test_unsaved_work(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    /* Not even confirmed with Enter yet. */
    driver_type("0.7");
    driver_keys("ctrl+q");
    driver_expect("Save Changes?");
    driver_click("Cancel");
    driver_expect_cells(TRUE, "0.7 0.3; 1/3 2/3");
    driver_click("Start Page");
    driver_click("Save");
    driver_choose_file("unfinished.jointly");
    driver_expect("Do these tables fit one joint?");
    g_assert_null(jt_window_get_session(window));

    driver_click("unfinished.jointly");
    driver_expect_cells(TRUE, "0.7 0.3; 1/3 2/3");
    driver_type("1\n");
    driver_keys("ctrl+w");
    driver_click("Discard");
    driver_click("New Model");
    driver_expect_cells(TRUE, "1/2 1/2; 1/2 1/2");
}

/* Without a turn of the main loop, hidden analyses are outdated before they have even started. */
static void test_hidden_analyses_catch_up(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/14-hair-and-eyes.jointly");
    JtWindow *window = driver_open_window();
    jt_window_show_document(window, document, NULL);
    jt_window_show_document(window, document, NULL);
    JtSession *session = jt_window_get_session(window);
    JtRunner *runner = jt_window_get_runner(window);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    g_assert_true(support_type_cell(jt_edit_open_sheet(draft, 0), 0, "1000"));
    jt_session_commit(session, draft, "Edit", NULL);
    for (int i = 0; i < (int)draft->analyses->len; i++)
        g_assert_true(jt_runner_get_outcome(runner, i).is_pending);
    for (int i = 0; i < (int)draft->analyses->len; i++) {
        wait_until(!jt_runner_get_outcome(runner, i).is_pending);
        g_assert_true(jt_runner_get_current(runner, i)->document == draft);
    }
}

static void test_bad_file(void)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), "<cut>.jointly", NULL);
    g_assert_true(g_file_set_contents(path, "{\"format\": ", -1, NULL));
    g_autoptr(GFile) file = g_file_new_for_path(path);
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    jt_window_open_file(window, file);
    driver_expect("<cut>.jointly: The file ends too early");
    driver_click("Close");
    driver_expect("9/2");
}

static void test_pick_a_cycle(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Five votes");
    driver_keys("ctrl+Page_Up");
    driver_expect("2 permissible cycles");
    driver_click("cycle-0");
    driver_find("Automatic");
    driver_click("cycle-1");
    const json_t *cycle = json_object_get(
        jt_document_analysis(jt_session_get_document(jt_window_get_session(window)), 0), "cycle");
    g_assert_cmpint(jt_json_find_string(cycle, "Vote of the UK"), ==, 1);
    driver_click("Automatic");
    driver_expect("Order of updates (automatic)");

    driver_click("tables-Vote of China");
    driver_expect("No plan leads to the joint");
}

static void test_best_joint(void)
{
    driver_open_window();
    driver_click("Two opinions");
    driver_click("Best Joint");
    /* 1 − 0.05404 / 0.09422 */
    driver_expect("L2 error of “Nearest joint” is 0.054, which is 42.6% less");
    driver_click("method-");
    driver_click("Best mix of orders");
    driver_expect("is 0.0698");
    driver_click("Advanced");
    driver_click("Freeman–Tukey (F2)");
    driver_click("Methods");
    driver_expect("Error of each method");
    gtk_widget_grab_focus(GTK_WIDGET(driver_grid(FALSE)));
    driver_keys("ctrl+Home space");
    g_assert_cmpstr(jt_grid_band_label(&jt_grid_get_model(driver_grid(FALSE))->rows.bands[0], 0),
                    ==, "Nearest joint");

    /* The tab Joint, whose name an analysis has too. */
    driver_click_widget(
        gtk_widget_get_next_sibling(gtk_widget_get_first_child(driver_find("tabs"))));
    driver_click("Chosen joint");
    driver_find("Order: Vote, Region");
    driver_keys("Down Return");
    driver_expect_cells(FALSE, "0.1063 0.2125; 0.0681 0.6131");
    g_assert_true(gtk_widget_grab_focus(driver_find("Keep as a Table")));
    driver_keys("space");
    driver_expect_cells(TRUE, "39/367 78/367; 25/367 225/367");
    driver_expect("this joint has");
    driver_click("Add Analysis");
    driver_click("Gibbs Sampler");
    driver_expect("No permissible cycle");
    driver_click("tables-P(Vote, Region)");
    driver_expect("After 100000 draws");
}

static void type_replications(const char *number)
{
    driver_click_widget(gtk_widget_get_first_child(driver_find("replications-")));
    driver_keys("ctrl+a");
    driver_type(number);
}

static void test_study(void)
{
    JtWindow *window = driver_open_window();
    driver_click("A thousand random pairs");
    driver_expect("Ready to run");
    type_replications("100000\n");
    driver_click("Run");
    driver_expect("Further right is better");
    driver_expect("Running…");
    driver_click("Cancel");
    driver_expect("Stopped early");

    type_replications("40\n");
    driver_expect("out of date");
    driver_click("Run");
    driver_expect("Over 40 random models");
    driver_expect("Methods compared");
    const JtPlot *plot =
        jt_result_block(jt_runner_get_current(jt_window_get_runner(window), 0), 0)->plot;
    g_assert_cmpint(plot->kind, ==, JT_PLOT_BOXES);
    g_assert_cmpuint(((const JtPlotSeries *)plot->series->pdata[0])->points->len, ==, 40);
    driver_export_plot("L2 error against “Order: f1, f2”", "Export as SVG…", "boxes.svg", "<?xml");

    /* A window can be closed in the middle of a study. */
    type_replications("100000\n");
    driver_click("Run");
    driver_expect("Running…");
    driver_open_window();
}

static void test_every_example(void)
{
    static const char *const examples[][2] = {{"Divide, then multiply", "2 phases"},
                                              {"Three phases", "3 phases"},
                                              {"A jigsaw of eight tables", "Exactly one"},
                                              {"Sticky cells", "Exactly one"},
                                              {"Two islands", "Many joints"}};
    driver_open_window();
    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        driver_click(examples[i][0]);
        driver_expect(examples[i][1]);
        driver_click("Steps");
        driver_expect("each step of the cycle");
        driver_click("Convergence");
        driver_expect("M(t) is how far");
        driver_keys("ctrl+w");
    }
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/window/type-a-pair", test_type_a_pair);
    g_test_add_func("/window/unsaved-work", test_unsaved_work);
    g_test_add_func("/window/hidden-analyses", test_hidden_analyses_catch_up);
    g_test_add_func("/window/bad-file", test_bad_file);
    g_test_add_func("/window/pick-a-cycle", test_pick_a_cycle);
    g_test_add_func("/window/best-joint", test_best_joint);
    g_test_add_func("/window/study", test_study);
    g_test_add_func("/window/every-example", test_every_example);
    return g_test_run();
}
