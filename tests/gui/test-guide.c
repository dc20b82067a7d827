/* The three tasks of the user guide, step by step. With JOINTLY_PICTURES set to a folder, this also
 * takes the guide's pictures. */
#include "gui/driver.h"

static void test_two_tables(void)
{
    driver_open_window();
    driver_click("New Model");
    driver_type("1/4\t3/4\t1/3\t2/3\n");
    driver_click("P(X2 | X1)");
    driver_type("1/3\t2/3\t0.1\t0.9\n");
    driver_expect("2/3 in “P(X1 | X2)” and 9/2 in “P(X2 | X1)”");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_click("Sweep");
    driver_find("Plot Menu");
    driver_expect_gone("Working…");
    driver_take_picture("window.png");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_type("3/7\t4/7\n");
    driver_expect("Exactly one joint");
}

/* Each G² is from R's loglin(). */
static void test_model(void)
{
    driver_import("tests/data/dayton_survey.csv");
    driver_expect("G² = 1325.93 on 26 df");
    driver_click("All Pairs");
    driver_expect("G² = 15.34 on 16 df");
    driver_take_picture("model.png");
    driver_click("Off");
    driver_click("By AIC");
    driver_click("Keep This Model");
    driver_expect_gone("Steps of the search");
    driver_expect("Seems to fit");
}

static void test_best_joint(void)
{
    driver_import("tests/data/housing.csv");
    driver_click("Add Analysis");
    driver_click("Every conditional, and their joint");
    driver_expect("No change is larger");
    driver_take_picture("best-joint.png");
    driver_click("P(Sat | rest)");
    driver_expect("G² = 38.66 on 34 df");
    driver_click("Joint");
    driver_expect("Incompatible");
}

/* A page whose markup is wrong makes GTK warn, which fails the test. */
static void test_help(void)
{
    static const char *const pages[][2] = {{"Teaching", "Ask the joint"},
                                           {"Importing tables", "million cases"},
                                           {"Editing counts", "Counts in results"},
                                           {"Log-linear models", "Building a model"},
                                           {"Conditionals", "Comparing joints"},
                                           {"Relational models", "G-IPF"},
                                           {"Bayes factors", "4ti2"},
                                           {"Methods", "The verdict"},
                                           {"File format", "Limits"},
                                           {"Command line", "jointly-cli"},
                                           {"Performance", "Inner loops"}};
    driver_open_window();
    driver_keys("F1");
    driver_expect("Check two tables");
    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        driver_click(pages[i][0]);
        driver_expect(pages[i][1]);
    }
    GtkWidget *page = driver_find("#performance");
    gtk_widget_activate_action(page, "help.open", "s", "format.md#limits");
    GtkWidget *heading = driver_find("#limits");
    driver_settle();
    GtkWidget *scroller = gtk_widget_get_ancestor(heading, GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t bounds;
    g_assert_true(gtk_widget_compute_bounds(heading, scroller, &bounds));
    g_assert_cmpfloat(bounds.origin.y, >=, 0);
    g_assert_cmpfloat(bounds.origin.y, <, (float)gtk_widget_get_height(scroller));
    driver_keys("Escape");
    driver_click("New Model");
    driver_keys("ctrl+question");
    driver_expect("Full screen");
    driver_keys("Escape");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/guide/two-tables", test_two_tables);
    g_test_add_func("/guide/model", test_model);
    g_test_add_func("/guide/best-joint", test_best_joint);
    g_test_add_func("/guide/help", test_help);
    return g_test_run();
}
