/* The three tasks of the user guide, step by step. With JOINTLY_PICTURES set to a folder, this also
 * takes the guide's pictures. */
#include "gui/driver.h"

static void take_picture(JtWindow *window, const char *name)
{
    const char *folder = g_getenv("JOINTLY_PICTURES");
    if (folder == NULL)
        return;
    driver_settle();
    GtkWidget *content = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(content),
                                                      (float)gtk_widget_get_height(content));
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gtk_snapshot_append_color(snapshot, &(GdkRGBA){0.98F, 0.98F, 0.98F, 1}, &bounds);
    gtk_widget_snapshot_child(gtk_widget_get_parent(content), content, snapshot);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    g_autoptr(GdkTexture) picture =
        gsk_renderer_render_texture(gtk_native_get_renderer(GTK_NATIVE(window)), node, &bounds);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_assert_true(gdk_texture_save_to_png(picture, path));
}

static void test_two_tables(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    driver_type("1/4\t3/4\t1/3\t2/3\n");
    driver_click("P(X2 | X1)");
    driver_type("1/3\t2/3\t0.1\t0.9\n");
    driver_expect("2/3 in “P(X1 | X2)” and 9/2 in “P(X2 | X1)”");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_click("Sweep");
    driver_find("Plot Menu");
    driver_expect_gone("Working…");
    take_picture(window, "window.png");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_type("3/7\t4/7\n");
    driver_expect("Exactly one joint");
}

/* Each G² is from R's loglin(). */
static void test_model(void)
{
    JtWindow *window = driver_import("tests/data/dayton_survey.csv");
    driver_expect("G² = 1325.93 on 26 df");
    driver_click("All Pairs");
    driver_expect("G² = 15.34 on 16 df");
    take_picture(window, "model.png");
    driver_click("Off");
    driver_click("By AIC");
    driver_click("Keep This Model");
    driver_expect_gone("Steps of the search");
    driver_expect("Seems to fit");
}

static void test_best_joint(void)
{
    JtWindow *window = driver_import("tests/data/housing.csv");
    driver_click("Add Analysis");
    driver_click("Every conditional, and their joint");
    driver_expect("For the joint of");
    take_picture(window, "best-joint.png");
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
    driver_keys("Escape");
    driver_click("New Model");
    driver_keys("ctrl+question");
    driver_expect("Result full screen");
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
