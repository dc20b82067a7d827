/* Tables that are rounded, partial or in conflict. */
#include "gui/driver.h"

#define DIAGNOSIS(prevalence)                                                                      \
    "'variables': [{'name': 'Disease', 'levels': ['ill', 'well']}, "                               \
    "{'name': 'Test', 'levels': ['positive', 'negative']}], 'tables': ["                           \
    "{'name': 'Accuracy', 'kind': 'probabilities', 'of': ['Test'], 'given': ['Disease'], "         \
    "'values': [0.9, 0.1, 0.1, 0.9]}, "                                                            \
    "{'name': 'Prevalence', 'kind': 'probabilities', 'of': ['Disease'], 'given': [], "             \
    "'values': " prevalence "}], 'analyses': [{'name': 'Joint', 'kind': 'synthesis'}]"

static JtWindow *open_members(const char *members)
{
    JtWindow *window = driver_open_window();
    g_autoptr(JtDocument) document = support_document(members);
    jt_window_show_document(window, document, NULL);
    return window;
}

static const JtResult *wait_for_result(JtWindow *window)
{
    JtRunner *runner = jt_window_get_runner(window);
    wait_until(!jt_runner_get_outcome(runner, 0).is_pending);
    driver_settle();
    return jt_runner_get_current(runner, 0);
}

/* These are 1/4, 1/3 and 1/3, 3/7, which have one odds ratio. */
static void test_rounded(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    driver_type("25%\t75%\t33%\t67%\n");
    driver_click("P(X2 | X1)");
    driver_type("33%\t67%\t43%\t57%\n");
    driver_expect_cells(TRUE, "33% 67%; 43% 57%");
    wait_for_result(window);
    GtkWidget *banner = driver_find("Compatible within rounding");
    while (!gtk_widget_has_css_class(banner, "banner"))
        banner = gtk_widget_get_parent(banner);
    g_assert_true(gtk_widget_has_css_class(banner, "nearly"));
}

static void test_partial(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    driver_type("0.4-0.2\t?\t<0.6\t>0.3\n");
    driver_expect_cells(TRUE, "0.4..0.2 ?; 0..0.6 0.3..1");
    driver_expect("holds the range 0.4..0.2, which is reversed");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), "20-40% <0.5\n");
    driver_keys("ctrl+Home ctrl+v");
    driver_expect_cells(TRUE, "20%..40% 0..0.5; 0..0.6 0.3..1");
    driver_expect("cannot sum to 1: its cells come to at most 0.9");

    driver_expect_gone("Make Empty Cells Unknown");
    driver_click_cell(driver_grid(TRUE), 0, 1);
    driver_keys("shift+Down Delete");
    driver_click("Make Empty Cells Unknown");
    driver_expect_cells(TRUE, "20%..40% ?; 0..0.6 ?");
    driver_expect_gone("Make Empty Cells Unknown");
    /* The other table is uniform, so both rows are the same, and 0.4 is nearest to a half. */
    driver_find("Compatible");
    driver_expect_cells(FALSE, "0.2000 0.2000; 0.3000 0.3000");
    driver_keys("ctrl+z");
    driver_find("Make Empty Cells Unknown");
}

/* With prevalence p, a test is positive in 0.1 + 0.8 p, and then right in 0.9 p of those. The
 * joint of greatest entropy has the p that is nearest to a half. */
static void test_bounds(void)
{
    JtWindow *window = open_members(DIAGNOSIS("['0.1..0.2', '?']"));
    wait_for_result(window);
    driver_click("Ask");
    driver_find("0.1800 to 0.2600");
    driver_click("Test = positive");
    driver_find("0.5000 to 0.6923");
    driver_find("P(Test = positive) = 0.26 (0.1800 to 0.2600)");
    driver_click("Most Probable");
    GtkWidget *first = gtk_widget_get_first_child(driver_find("likeliest"));
    g_assert_cmpstr(gtk_label_get_text(GTK_LABEL(gtk_widget_get_first_child(first))), ==,
                    "Disease = ill");
    g_assert_cmpstr(gtk_label_get_text(GTK_LABEL(gtk_widget_get_last_child(first))), ==, "0.6923");

    driver_click("Prevalence");
    driver_type("0.1\t0.9\n");
    driver_find("P(Test = positive) = 0.18");
    driver_expect_gone("0.5000 to");
}

static void test_kept_question(void)
{
    JtWindow *window = open_members(DIAGNOSIS("['0.1..0.2', '?']"));
    wait_for_result(window);
    driver_click("Ask");
    driver_click("Test = positive");
    driver_click("Keep Question…");
    driver_expect("P(… | Test = positive)");
    driver_click("Disease = ill");
    driver_click("question-name");
    driver_type("Worry\n");
    driver_expect("The question is kept");
    const JtResult *result = wait_for_result(window);
    const gsize row = support_find_row(result, "answers", "Worry");
    assert_near(support_number(result, "answers", row, "lowest"), 0.5, 1e-7);
    assert_near(support_number(result, "answers", row, "highest"), 9 / 13.0, 1e-7);
    driver_find(jt_result_find_frame(result, "answers")->title);

    driver_keys("ctrl+Page_Up");
    driver_expect("P(Disease = ill | Test = positive)");
    driver_expect_gone("Order of updates");
    driver_expect_gone("Random starts");
    driver_click("question-name-0");
    driver_keys("ctrl+a");
    driver_type("Risk\n");
    driver_click("Remove “Risk”");
    driver_expect_gone("P(Disease = ill | Test = positive)");
    g_assert_null(json_object_get(wait_for_result(window)->analysis, "queries"));
}

static void test_repair(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    driver_click("Repair…");
    driver_click(wait_for_result(window)->remedy->label);
    driver_find("Compatible");
    driver_expect_gone("Repair…");
    driver_click("Undo");
    driver_find("Incompatible");
    driver_expect_cells(TRUE, "1/4 3/4; 1/3 2/3");
    g_assert_null(jt_session_get_undo_label(jt_window_get_session(window)));
}

/* The first table's odds ratio is 2/3, which is (1/2) / (3/4). */
static void test_sweep(void)
{
    driver_open_window();
    driver_click("Two opinions");
    driver_click("P(Region | Vote)");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_click("Sweep");
    driver_find("Plot Menu");
    driver_click("Take 3/7");
    driver_expect_cells(TRUE, "1/3 2/3; 3/7 4/7");
    driver_find("Compatible");
    driver_expect_gone("Take 3/7");
    driver_keys("ctrl+z");
    driver_expect_cells(TRUE, "1/3 2/3; 1/10 9/10");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/inexact/rounded", test_rounded);
    g_test_add_func("/inexact/partial", test_partial);
    g_test_add_func("/inexact/bounds", test_bounds);
    g_test_add_func("/inexact/kept-question", test_kept_question);
    g_test_add_func("/inexact/repair", test_repair);
    g_test_add_func("/inexact/sweep", test_sweep);
    return g_test_run();
}
