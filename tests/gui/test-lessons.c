/* Best joint and Step Through, as a student meets them. */
#include "gui/driver.h"

static void open_example(const char *title)
{
    driver_open_window();
    driver_click(title);
}

/* The errors are those of Chen, Ip and Wang's first example. */
static void test_best_joint(void)
{
    open_example("Two opinions");
    driver_click("Best Joint");
    driver_expect("For P(Region = North | Vote = no) you typed 1/10 (10%); the nearest joint found "
                  "has 20%.");
    driver_expect("Each cell goes from the table's value to the joint's.");
    driver_find("Advanced");
    driver_expect_gone("Random seed");
    driver_expect_gone("Divergence");

    /* That order's joint is (39, 78; 25, 225) / 367, and 39 / 64 is 60.9%. */
    driver_click("method-");
    driver_expect_gone("optimum");
    driver_expect_gone("G2");
    driver_find("Average of all orders");
    driver_click("Order: Vote, Region");
    driver_expect("For P(Vote = yes | Region = North) you typed 1/4 (25%); this joint has 61%.");
    driver_expect("applied again and again in this order");
    driver_keys("ctrl+z");
    driver_expect("the nearest joint found has 20%");

    /* The tab Joint, whose name an analysis has too. */
    driver_click_widget(
        gtk_widget_get_next_sibling(gtk_widget_get_first_child(driver_find("tabs"))));
    driver_click("Chosen joint");
    driver_find("Weighted average");
    driver_expect_gone("(F2)");
    driver_keys("Escape");
}

static const char *get_setting(JtWindow *window, const char *key, gsize position)
{
    const JtDocument *document = jt_session_get_document(jt_window_get_session(window));
    const json_t *value =
        json_object_get(jt_document_analysis(document, document->analyses->len - 1), key);
    return json_string_value(json_is_array(value) ? json_array_get(value, position) : value);
}

static void test_advanced(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    driver_click("Best Joint");
    driver_click("method-");
    driver_click("Weighted average");
    driver_expect("The L2 error of “Weighted average” is 0.0698");

    /* The method follows the divergence, and the section stays open. */
    driver_click("Advanced");
    driver_click("options-Divergence");
    driver_click("Kullback–Leibler (G2)");
    driver_expect("The G2 error of “Weighted average” is");
    driver_expect("The error adds p log(p / h)");
    g_assert_cmpstr(get_setting(window, "method", 0), ==, "weighted G2");
    g_assert_cmpstr(get_setting(window, "divergences", 0), ==, "G2");
    g_assert_null(get_setting(window, "divergences", 1));

    driver_click("Methods");
    driver_expect_gone("Error of each method");
    driver_click("Freeman–Tukey (F2)");
    driver_expect("Error of each method");
    g_assert_cmpstr(get_setting(window, "divergences", 1), ==, "F2");
    driver_keys("ctrl+z ctrl+z");
    driver_expect("The error adds (h − p)² over");
}

static void list_grids(GtkWidget *widget, GPtrArray *grids)
{
    if (JT_IS_GRID(widget))
        g_ptr_array_add(grids, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        list_grids(child, grids);
}

/* Each table of the dialog on a line, as "down\across: cells", with * after a lit cell. */
static char *read_tables(void)
{
    g_autoptr(GPtrArray) grids = g_ptr_array_new();
    list_grids(driver_front(), grids);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < grids->len; i++) {
        const JtGridModel *model = jt_grid_get_model(grids->pdata[i]);
        g_string_append_printf(text,
                               "%s\\%s:", model->rows.depth > 0 ? model->rows.bands[0].title : "",
                               model->columns.bands[0].title);
        for (gsize cell = 0; cell < model->rows.count * model->columns.count; cell++) {
            const JtGridCell shown =
                model->cell(model, cell / model->columns.count, cell % model->columns.count);
            g_string_append_printf(text, " %s%s", shown.text, shown.is_lit ? "*" : "");
            g_free(shown.text);
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static void assert_tables(const char *expected)
{
    g_autofree char *found = read_tables();
    g_assert_cmpstr(found, ==, expected);
}

static JtGrid *find_result(void)
{
    return JT_GRID(driver_find("result-of-step"));
}

/* Each margin stands in the line of the row that it multiplies. */
static void assert_rows_are_level(guint first, guint last)
{
    g_autoptr(GPtrArray) grids = g_ptr_array_new();
    list_grids(driver_front(), grids);
    driver_settle();
    double top = 0;
    for (guint i = first; i <= last; i++) {
        const graphene_rect_t cell = jt_grid_get_cell_bounds(grids->pdata[i], 1, 0);
        graphene_point_t corner;
        g_assert_true(
            gtk_widget_compute_point(grids->pdata[i], driver_front(), &cell.origin, &corner));
        top = i == first ? corner.y : top;
        assert_near(corner.y, top, 0.5);
    }
}

/* The second step multiplies the margin 7/24, 17/24 by P(Region | Vote). */
static void test_icr(void)
{
    open_example("Two opinions");
    driver_click("Step Through");
    driver_expect("0.5 × 1/4 = 0.125");
    assert_tables("Region\\Vote: 0.25* 0.25* 0.25 0.25\n"
                  "Region\\ : 0.5* 0.5\n"
                  "Region\\ : 0.5* 0.5\n"
                  "Region\\Vote: 1/4* 3/4 1/3 2/3\n"
                  "Region\\Vote: 0.125* 0.375 0.1667 0.3333\n"
                  "Region\\ : 0.5* 0.5\n");
    assert_rows_are_level(0, 1);
    assert_rows_are_level(2, 5);
    driver_click_cell(find_result(), 0, 1);
    driver_expect("Worked out for Vote = no, Region = North");
    driver_expect("0.5 × 3/4 = 0.375");

    driver_click("Step Forward");
    driver_expect("0.7083 × 1/10 ≈ 0.07083");
    assert_tables("Vote\\Region: 0.125 0.1667 0.375* 0.3333*\n"
                  "Vote\\ : 0.2917 0.7083*\n"
                  "Vote\\ : 0.2917 0.7083*\n"
                  "Vote\\Region: 1/3 2/3 1/10* 9/10\n"
                  "Vote\\Region: 0.09722 0.1944 0.07083* 0.6375\n"
                  "Vote\\ : 0.2917 0.7083*\n");
    gtk_widget_grab_focus(GTK_WIDGET(find_result()));
    driver_keys("Right");
    driver_expect("0.7083 × 9/10 ≈ 0.6375");
    driver_keys("Escape");
    driver_expect("Incompatible");
}

#define COUNTS(analysis)                                                                           \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['B', 'A'], 'values': [1, 3, 4, 2]},"        \
    "{'name': 't', 'kind': 'counts', 'of': ['A'], 'values': [20, 30]}], "                          \
    "'analyses': [{'name': 's', " analysis "}]"

static void step_through(const char *members)
{
    g_autoptr(JtDocument) document = support_document(members);
    jt_window_show_document(driver_open_window(), document, NULL);
    driver_click("Step Through");
}

static void test_raking(void)
{
    step_through(COUNTS("'kind': 'rake', 'seed': 'n', 'targets': ['t']"));
    driver_expect("20 ÷ 5 = 4");
    assert_tables("\\A: 20* 30\n\\A: 5* 5\n\\A: 4* 6\n"
                  "\\A: 4* 6\nB\\A: 1* 3 4 2\nB\\A: 4* 18 16 12\n\\A: 20* 30\n");
    driver_click_cell(find_result(), 1, 1);
    driver_expect("6 × 2 = 12");
    driver_expect("18 + 12 = 30");
}

static void test_subsets(void)
{
    step_through(COUNTS("'kind': 'relational', 'counts': 'n', 'estimand': 'intensities', "
                        "'subsets': [{'name': 'p', 'weights': [1, 1, 0, 0]}, "
                        "{'name': 'q', 'weights': [0, 0, 1, 1]}]"));
    driver_expect("4 ÷ 2 = 2");
    assert_tables("B\\A: 1* 1 0 0\nB\\A: 1* 1 1 1\nB\\A: 1* 1 0 0\n"
                  "B\\A: 2* 2 1 1\nB\\A: 1* 1 1 1\nB\\A: 2* 2 1 1\n");
    driver_click_cell(find_result(), 1, 0);
    driver_expect("1, since the cell is not in the subset");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/lessons/best-joint", test_best_joint);
    g_test_add_func("/lessons/advanced", test_advanced);
    g_test_add_func("/lessons/icr", test_icr);
    g_test_add_func("/lessons/raking", test_raking);
    g_test_add_func("/lessons/subsets", test_subsets);
    return g_test_run();
}
