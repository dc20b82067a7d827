/* Whole tasks without the mouse, and what a screen reader is told on the way. */
#include "gui/driver.h"
#include "gui/reader.h"

enum {
    MOST_TABS = 150
};

/* In a grid Tab moves from cell to cell, and Ctrl+Tab leaves. */
static void tab_to(const char *text)
{
    for (guint presses = 0; presses < MOST_TABS; presses++) {
        GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(driver_front()));
        GtkWidget *goal = driver_find(text);
        if (focus != NULL && (focus == goal || gtk_widget_is_ancestor(focus, goal) ||
                              (GTK_IS_BUTTON(focus) && gtk_widget_is_ancestor(goal, focus))))
            return;
        driver_keys(JT_IS_GRID(focus) ? "ctrl+Tab" : "Tab");
    }
    g_error("Tab does not reach “%s”", text);
}

static void press(const char *text)
{
    tab_to(text);
    driver_keys("space");
}

static void expect_spoken(const char *name, const char *description)
{
    g_autoptr(GPtrArray) items = reader_read();
    for (guint i = 0; i < items->len; i++) {
        const ReaderItem *item = items->pdata[i];
        if (item->has_focus && g_str_equal(item->name, name) &&
            strstr(item->description, description) != NULL)
            return;
    }
    g_error("A screen reader would not say “%s, %s”", name, description);
}

static void open_example(const char *name)
{
    gtk_widget_activate_action(GTK_WIDGET(driver_open_window()), "win.open-example", "s", name);
    driver_settle();
}

static void test_grid_and_plot(void)
{
    driver_open_window();
    press("Two opinions");
    driver_expect("9/2");
    expect_spoken("P(Vote | Region)", "Region = North; Vote = yes: 1/4");
    driver_keys("Down Right");
    expect_spoken("P(Vote | Region)", "Region = South; Vote = no: 2/3");

    driver_keys("F6");
    g_assert_true(
        gtk_widget_is_ancestor(gtk_window_get_focus(GTK_WINDOW(driver_front())),
                               gtk_widget_get_ancestor(driver_find("tabs"), GTK_TYPE_STACK)));
    press("Plot Menu");
    driver_keys("Escape");
    expect_spoken("Plot Menu", "Do the steps agree?\nΠ(t) is");
    driver_keys("space");
    driver_find("Show Data");
    driver_keys("Down Return");
    wait_until(!ADW_IS_APPLICATION_WINDOW(driver_front()) &&
               gtk_window_is_active(GTK_WINDOW(driver_front())));
    driver_settle();
    expect_spoken("Do the steps agree?", "Cycle t = 0; Π(t): ");
    driver_keys("Escape");
}

static void test_cycle_builder(void)
{
    open_example("02-divide-and-multiply.jointly");
    JtWindow *window = JT_WINDOW(driver_front());
    driver_keys("ctrl+Page_Up ctrl+Page_Up");
    press("Build on the Board…");
    driver_keys("Tab");
    expect_spoken("P(X2 | X1, X3)", "May come first");
    driver_keys("space");
    expect_spoken("P(X1 | X2, X3)", "May come next");
    driver_keys("Return");
    const json_t *analysis =
        jt_document_analysis(jt_session_get_document(jt_window_get_session(window)), 1);
    g_autoptr(json_t) cycle = json_pack("[ss]", "P(X2 | X1, X3)", "P(X1 | X2, X3)");
    g_assert_true(json_equal(json_object_get(analysis, "cycle"), cycle));
}

/* Each G² is from R's loglin(). */
static void test_graph(void)
{
    open_example("14-hair-and-eyes.jointly");
    driver_expect("G² = 166.30");
    press("node-Hair");
    expect_spoken("Hair", "Joined to no variable");
    driver_keys("Tab space");
    driver_expect("G² = 19.86");
    expect_spoken("Eye", "Joined to Hair");
}

int main(int argc, char **argv)
{
    reader_init();
    driver_init(&argc, &argv);
    g_test_add_func("/keyboard/grid-and-plot", test_grid_and_plot);
    g_test_add_func("/keyboard/cycle-builder", test_cycle_builder);
    g_test_add_func("/keyboard/graph", test_graph);
    return g_test_run();
}
