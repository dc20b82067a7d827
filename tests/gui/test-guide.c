/* The three tasks of the user guide, step by step. With JOINTLY_PICTURES set to a folder, this also
 * takes the guide's pictures. */
#include "analysis/kinds.h"
#include "gui/driver.h"
#include "gui/help/topics.h"

static void test_two_tables(void)
{
    driver_open_window();
    driver_click("New Model");
    driver_type("1/4\n1/3\n1/3\n0.1\n");
    driver_expect("2/3 in “P(X1 | X2)” and 9/2 in “P(X2 | X1)”");
    driver_click_cell(driver_card_grid("P(X2 | X1)"), 1, 0);
    driver_click("Sweep");
    driver_find("Plot Menu");
    driver_expect_gone("Working…");
    driver_take_picture("window.png");
    driver_click("Take 3/7");
    driver_expect_card("P(X2 | X1)", "1/3 2/3; 3/7 4/7");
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
    driver_click("Every Conditional, and Their Joint");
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

/* The heading must come into view. */
static void expect_topic(const char *anchor)
{
    GtkWidget *before = driver_front();
    driver_keys("F1");
    wait_until(driver_front() != before && gtk_window_is_active(GTK_WINDOW(driver_front())));
    GtkWidget *heading = driver_find(anchor);
    GtkWidget *scroller = gtk_widget_get_ancestor(heading, GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t bounds;
    wait_until(gtk_widget_get_height(heading) > 0 &&
               gtk_widget_compute_bounds(heading, scroller, &bounds) && bounds.origin.y >= 0 &&
               bounds.origin.y < (float)gtk_widget_get_height(scroller));
    driver_keys("Escape");
    wait_until(driver_front() == before && gtk_window_is_active(GTK_WINDOW(before)));
}

static void test_help_for_what_is_shown(void)
{
    JtWindow *window = driver_open_window();
    expect_topic("#user-guide");
    g_autoptr(JtDocument) document = support_load("data/examples/16-titanic.jointly");
    jt_window_show_document(window, document, NULL);
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, (JtItem){JT_ITEM_VARIABLES, 0});
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    expect_topic("#variables");
    jt_session_select(session, (JtItem){JT_ITEM_SHEET, 0});
    driver_click_cell(driver_grid(TRUE), 0, 0);
    expect_topic("#editing-counts");
    driver_click("Details");
    expect_topic("#log-linear-models");
    driver_click("Merge Levels…");
    wait_until(driver_front() != GTK_WIDGET(window) &&
               gtk_window_is_active(GTK_WINDOW(driver_front())));
    expect_topic("#merging-levels");
    driver_keys("Escape");
}

static void expect_in_manual(const char *topic)
{
    g_test_message("%s", topic);
    gtk_widget_activate_action(driver_front(), "help.open", "s", "performance.md");
    gtk_widget_activate_action(driver_front(), "help.open", "s", topic);
    driver_expect_gone("Inner loops");
    if (strchr(topic, '#') != NULL)
        driver_find(strchr(topic, '#'));
}

static void test_topics_exist(void)
{
    GtkWidget *window = GTK_WIDGET(driver_open_window());
    driver_keys("F1");
    wait_until(driver_front() != window);
    for (gsize i = 0; JT_KINDS[i] != NULL; i++)
        expect_in_manual(JT_KINDS[i]->manual);
    g_autoptr(JtDocument) document = support_load("data/examples/01-two-opinions.jointly");
    for (JtItemKind kind = JT_ITEM_MODEL; kind <= JT_ITEM_ANALYSIS; kind++)
        expect_in_manual(jt_help_find_topic(document, (JtItem){kind, 0}, -1));
    driver_keys("Escape");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/guide/two-tables", test_two_tables);
    g_test_add_func("/guide/model", test_model);
    g_test_add_func("/guide/best-joint", test_best_joint);
    g_test_add_func("/guide/help", test_help);
    g_test_add_func("/guide/help-for-what-is-shown", test_help_for_what_is_shown);
    g_test_add_func("/guide/topics-exist", test_topics_exist);
    return g_test_run();
}
