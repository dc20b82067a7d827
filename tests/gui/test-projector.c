/* A small screen with large text, and full screen. */
#include "gui/driver.h"
#include "gui/zoom.h"

enum {
    WIDTH = 1024,
    HEIGHT = 768,
};

static const char SIDEBAR_BUTTON[] = "Tables and Analyses";

static GtkWindow *open_small_window(void)
{
    GtkWindow *window = GTK_WINDOW(driver_open_window());
    driver_keys("ctrl+0");
    gtk_window_set_default_size(window, WIDTH, HEIGHT);
    wait_within(PATIENCE_FOR_WINDOW, gtk_widget_get_width(GTK_WIDGET(window)) <= WIDTH);
    return window;
}

static void zoom_three_steps(void)
{
    driver_keys("ctrl+plus ctrl+plus ctrl+plus");
    assert_near(jt_zoom_get(), 1.5, 0);
}

/* No pane or scroller above it hides a part of it. */
static void assert_whole(GtkWidget *widget)
{
    for (GtkWidget *above = gtk_widget_get_parent(widget); above != NULL;
         above = gtk_widget_get_parent(above)) {
        graphene_rect_t own;
        graphene_rect_t room;
        g_assert_true(gtk_widget_compute_bounds(widget, above, &own));
        g_assert_true(gtk_widget_compute_bounds(above, above, &room));
        if (!graphene_rect_contains_rect(&room, &own))
            g_error("A %s reaches out of its %s", G_OBJECT_TYPE_NAME(widget),
                    G_OBJECT_TYPE_NAME(above));
    }
}

static void assert_grid_whole(JtGrid *grid)
{
    GtkWidget *widget = GTK_WIDGET(grid);
    const JtGridModel *model = jt_grid_get_model(grid);
    const graphene_rect_t last =
        jt_grid_get_cell_bounds(grid, model->rows.count - 1, model->columns.count - 1);
    assert_whole(widget);
    g_assert_cmpfloat(last.origin.x + last.size.width, <=, gtk_widget_get_width(widget));
    g_assert_cmpfloat(last.origin.y + last.size.height, <=, gtk_widget_get_height(widget));
}

/* Returns how many grids there are. */
static guint assert_grids_and_words_whole(GtkWidget *widget)
{
    if (!gtk_widget_get_mapped(widget))
        return 0;
    if (GTK_IS_LABEL(widget) && pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))))
        g_error("“%s” is cut short", gtk_label_get_text(GTK_LABEL(widget)));
    if (JT_IS_GRID(widget)) {
        assert_grid_whole(JT_GRID(widget));
        return 1;
    }
    guint n = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        n += assert_grids_and_words_whole(child);
    return n;
}

/* The graph, both tables with their odds ratios, the slider, the verdict and the joint. */
static void assert_lesson_whole(GtkWindow *window)
{
    driver_expect("Incompatible");
    driver_expect_gone("Analyses");
    driver_settle();
    g_assert_cmpuint(assert_grids_and_words_whole(GTK_WIDGET(window)), ==, 3);
    assert_whole(driver_find_part("Odds ratio: (1/4"));
    assert_whole(driver_find_part("Odds ratio: (1/3"));
    assert_whole(driver_find("Variable"));
    assert_whole(driver_find("cell-slider"));
    assert_whole(driver_find("Incompatible"));
    assert_whole(driver_find("tabs"));
}

static void assert_small(GtkWindow *window)
{
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), <=, WIDTH);
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(window)), <=, HEIGHT);
}

static void test_zoom_after_opening(void)
{
    GtkWindow *window = open_small_window();
    driver_click("Two opinions");
    driver_expect("Analyses");
    driver_expect("One expert says");
    zoom_three_steps();
    assert_lesson_whole(window);
    assert_small(window);
    driver_take_picture("projector.png");

    driver_expect_gone("One expert says");
    driver_keys("ctrl+0");
    driver_expect("Analyses");
    driver_expect("One expert says");
}

static void test_zoom_before_opening(void)
{
    GtkWindow *window = open_small_window();
    zoom_three_steps();
    assert_small(window);
    driver_click("Two opinions");
    assert_lesson_whole(window);
    assert_small(window);
    driver_click("Notes");
    driver_expect("One expert says");
    assert_small(window);
}

static void test_examples_fit(void)
{
    GtkWindow *window = open_small_window();
    zoom_three_steps();
    g_autofree char *folder = support_path("data/examples");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_test_message("%s", name);
        gtk_widget_activate_action(GTK_WIDGET(window), "win.open-example", "s", name);
        wait_until(!jt_runner_get_outcome(jt_window_get_runner(JT_WINDOW(window)), 0).is_pending);
        driver_settle();
        assert_small(window);
    }
}

static void test_folded_sidebar(void)
{
    GtkWindow *window = open_small_window();
    JtWindow *own = JT_WINDOW(window);
    driver_click("Two opinions");
    zoom_three_steps();
    driver_click(SIDEBAR_BUTTON);
    assert_whole(driver_find("Add Analysis"));
    driver_keys("Escape");
    driver_expect_gone("Analyses");

    /* The focus is on the button, and then on the first row. */
    driver_keys("space");
    driver_expect("Analyses");
    driver_keys("Tab Return");
    driver_expect_gone("Analyses");
    g_assert_cmpint(jt_session_get_selection(jt_window_get_session(own)).kind, ==,
                    JT_ITEM_VARIABLES);

    driver_click(SIDEBAR_BUTTON);
    driver_click("Incompatible");
    driver_expect_gone("Analyses");

    driver_click(SIDEBAR_BUTTON);
    driver_click("Add Analysis");
    driver_click("Gibbs Sampler");
    driver_expect_gone("Analyses");
    g_assert_cmpuint(jt_session_get_document(jt_window_get_session(own))->analyses->len, ==, 2);
    assert_small(window);

    gtk_window_set_default_size(window, 1380, HEIGHT);
    driver_keys("ctrl+minus");
    driver_expect("Analyses");
    gtk_window_set_default_size(window, 1150, HEIGHT);
    driver_expect_gone("Analyses");
}

static void enter_full_screen(GtkWindow *window)
{
    driver_keys("F11");
    wait_within(PATIENCE_FOR_WINDOW, gtk_window_is_fullscreen(window) &&
                                         gtk_widget_get_width(GTK_WIDGET(window)) > WIDTH);
    /* The tests' screen is 900 high. */
    assert_near(jt_zoom_get(), 1.5, 0);
}

static void expect_window_again(GtkWindow *window)
{
    wait_within(PATIENCE_FOR_WINDOW, !gtk_window_is_fullscreen(window) &&
                                         gtk_widget_get_width(GTK_WIDGET(window)) <= WIDTH);
    driver_expect("Analyses");
    assert_near(jt_zoom_get(), 1, 0);
}

static void test_full_screen(void)
{
    GtkWindow *window = open_small_window();
    driver_click("Two opinions");
    driver_expect("Incompatible");
    enter_full_screen(window);
    assert_lesson_whole(window);

    gtk_widget_grab_focus(driver_find("cell-slider"));
    driver_keys("Right");
    driver_expect_cells(TRUE, "0.26! 0.74!; 1/3! 2/3!");

    /* The first Escape only abandons what is being typed. */
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_type("9");
    driver_keys("Escape");
    assert_near(jt_zoom_get(), 1.5, 0);
    driver_keys("Escape");
    expect_window_again(window);
    driver_expect_cells(TRUE, "0.26! 0.74!; 1/3! 2/3!");
}

static void test_other_ways_out(void)
{
    GtkWindow *window = open_small_window();
    driver_click("Two opinions");
    enter_full_screen(window);
    driver_keys("F11");
    expect_window_again(window);

    enter_full_screen(window);
    driver_expect("Press Escape");
    driver_keys("Escape");
    expect_window_again(window);

    enter_full_screen(window);
    gtk_window_unfullscreen(window);
    expect_window_again(window);

    enter_full_screen(window);
    driver_close_windows();
    assert_near(jt_zoom_get(), 1, 0);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/projector/zoom-after-opening", test_zoom_after_opening);
    g_test_add_func("/projector/zoom-before-opening", test_zoom_before_opening);
    g_test_add_func("/projector/examples-fit", test_examples_fit);
    g_test_add_func("/projector/folded-sidebar", test_folded_sidebar);
    g_test_add_func("/projector/full-screen", test_full_screen);
    g_test_add_func("/projector/other-ways-out", test_other_ways_out);
    return g_test_run();
}
