/* A click reaches the cell under it, to the very edge of a grid that scrolls. */
#include "gui/driver.h"

static JtGrid *show_table(const JtDocument *document)
{
    JtWindow *window = driver_open_window();
    jt_window_show_document(window, document, NULL);
    jt_session_select(jt_window_get_session(window), (JtItem){JT_ITEM_SHEET, 0});
    JtGrid *grid = driver_grid(TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(grid));
    driver_settle();
    return grid;
}

static gboolean scrolls(JtGrid *grid, GtkOrientation orientation)
{
    GtkAdjustment *adjustment = orientation == GTK_ORIENTATION_HORIZONTAL
                                    ? gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(grid))
                                    : gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(grid));
    return gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment);
}

static void assert_cursor(JtGrid *grid, gsize row, gsize column)
{
    gsize at[2] = {0};
    jt_grid_get_cursor(grid, &at[0], &at[1]);
    g_assert_cmpuint(at[0], ==, row);
    g_assert_cmpuint(at[1], ==, column);
}

static void click_far_corner(JtGrid *grid, gsize row, gsize column)
{
    const graphene_rect_t cell = jt_grid_get_cell_bounds(grid, row, column);
    driver_click_point(GTK_WIDGET(grid), cell.origin.x + cell.size.width - 4,
                       cell.origin.y + cell.size.height - 4);
}

static void assert_typed_into(JtGrid *grid, gsize row, gsize column)
{
    assert_cursor(grid, row, column);
    driver_type("0.25\n");
    const JtGridModel *model = jt_grid_get_model(grid);
    g_assert_cmpfloat(model->value(model, row, column).value, ==, 0.25);
}

static void test_last_row(void)
{
    g_autoptr(JtDocument) document = support_load("tests/gui/wide-table.jointly");
    JtGrid *grid = show_table(document);
    g_assert_true(scrolls(grid, GTK_ORIENTATION_HORIZONTAL));
    /* The bar has room of its own. */
    g_assert_false(scrolls(grid, GTK_ORIENTATION_VERTICAL));
    driver_click_cell(grid, 1, 2);
    assert_typed_into(grid, 1, 2);
    click_far_corner(grid, 1, 3);
    assert_typed_into(grid, 1, 3);
}

/* A joint has no totals at its right that would keep a bar off its cells. */
static JtDocument *new_joint(guint n_rows, guint n_columns)
{
    g_autoptr(GString) members = g_string_new("'variables': [{'name': 'A', 'levels': ['0'");
    for (guint i = 1; i < n_rows; i++)
        g_string_append_printf(members, ", '%u'", i);
    g_string_append(members, "]}, {'name': 'B', 'levels': ['0'");
    for (guint i = 1; i < n_columns; i++)
        g_string_append_printf(members, ", '%u'", i);
    g_string_append(members, "]}], 'tables': [{'name': 'p', 'kind': 'probabilities', "
                             "'of': ['A', 'B'], 'values': [1");
    for (guint i = 1; i < n_rows * n_columns; i++)
        g_string_append(members, ", 0");
    g_string_append(members, "]}]");
    return support_document(members->str);
}

static void test_last_cell(void)
{
    g_autoptr(JtDocument) document = new_joint(60, 30);
    JtGrid *grid = show_table(document);
    g_assert_true(scrolls(grid, GTK_ORIENTATION_HORIZONTAL));
    g_assert_true(scrolls(grid, GTK_ORIENTATION_VERTICAL));
    const JtGridModel *model = jt_grid_get_model(grid);
    const gsize row = model->rows.count - 1;
    const gsize column = model->columns.count - 1;
    driver_keys("ctrl+End Up Left");
    click_far_corner(grid, row, column);
    /* A new layout leaves the view at the end. */
    gtk_widget_queue_resize(GTK_WIDGET(grid));
    driver_settle();
    GtkAdjustment *down = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(grid));
    g_assert_cmpfloat(gtk_adjustment_get_value(down) + gtk_adjustment_get_page_size(down), ==,
                      gtk_adjustment_get_upper(down));
    assert_typed_into(grid, row, column);
}

static int natural_height(GtkWidget *widget, int width)
{
    int height = 0;
    gtk_widget_measure(widget, GTK_ORIENTATION_VERTICAL, width, NULL, &height, NULL, NULL);
    return height;
}

/* However wide the pane, a table of two rows shows both, and has a bar only if it needs one. */
static void test_every_width(void)
{
    g_autoptr(JtDocument) document = new_joint(2, 8);
    JtGrid *grid = show_table(document);
    GtkWidget *window = gtk_widget_get_parent(GTK_WIDGET(grid));
    GtkWidget *frame = gtk_widget_get_parent(window);
    guint n_scrolling = 0;
    guint n_fitting = 0;
    for (int width = 200; width < 700; width++) {
        gtk_widget_allocate(frame, width, natural_height(frame, width), -1, NULL);
        const gboolean needs_bar = scrolls(grid, GTK_ORIENTATION_HORIZONTAL);
        g_assert_false(scrolls(grid, GTK_ORIENTATION_VERTICAL));
        g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(grid)) < gtk_widget_get_height(window), ==,
                        needs_bar);
        g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(grid)), ==,
                        natural_height(GTK_WIDGET(grid), -1));
        n_scrolling += needs_bar ? 1 : 0;
        n_fitting += needs_bar ? 0 : 1;
    }
    g_assert_true(n_scrolling > 0 && n_fitting > 0);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/scrolling/last-row", test_last_row);
    g_test_add_func("/scrolling/last-cell", test_last_cell);
    g_test_add_func("/scrolling/every-width", test_every_width);
    return g_test_run();
}
