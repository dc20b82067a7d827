/* A table of a result has no scrollbars: its columns go on beneath, or it opens in a window. */
#define _GNU_SOURCE /* for RTLD_NEXT */
#include "gui/driver.h"
#include "gui/ink.h"

/* The count in a row and a column is 1000 × (row + 1) + column. */
static JtDocument *new_counts(guint n_rows, guint n_columns)
{
    g_autoptr(GString) members = g_string_new("'variables': [{'name': 'A', 'levels': ['a0'");
    for (guint i = 1; i < n_rows; i++)
        g_string_append_printf(members, ", 'a%u'", i);
    g_string_append(members, "]}, {'name': 'B', 'levels': ['b0'");
    for (guint i = 1; i < n_columns; i++)
        g_string_append_printf(members, ", 'b%u'", i);
    g_string_append(members, "]}], 'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], "
                             "'values': [1000");
    for (guint i = 1; i < n_rows * n_columns; i++)
        g_string_append_printf(members, ", %u", 1000 * (i / n_columns + 1) + i % n_columns);
    g_string_append(members, "]}], 'analyses': [{'name': 'All', 'kind': 'loglinear', "
                             "'counts': 'n', 'terms': [['A', 'B']]}]");
    return support_document(members->str);
}

/* The saturated model fits the counts themselves. */
static JtGrid *show_fitted(guint n_rows, guint n_columns)
{
    g_autoptr(JtDocument) document = new_counts(n_rows, n_columns);
    JtWindow *window = driver_open_window();
    jt_window_show_document(window, document, NULL);
    jt_session_select(jt_window_get_session(window), (JtItem){JT_ITEM_ANALYSIS, 0});
    driver_click("Cells");
    driver_settle();
    return driver_grid(FALSE);
}

static graphene_point_t find_centre(const GArray *texts, const char *words)
{
    for (guint i = 0; i < texts->len; i++) {
        const InkText *text = &g_array_index(texts, InkText, i);
        graphene_point_t centre;
        graphene_rect_get_center(&text->bounds, &centre);
        if (g_str_equal(text->words, words) && !ink_is_clipped(text))
            return centre;
    }
    g_error("“%s” is not in view", words);
}

static GtkWidget *more_of(JtGrid *grid)
{
    return gtk_widget_get_next_sibling(GTK_WIDGET(grid));
}

static void test_wide(void)
{
    JtGrid *grid = show_fitted(2, 14);
    g_autoptr(GArray) texts = ink_read(GTK_WIDGET(grid));
    g_assert_false(gtk_widget_get_mapped(more_of(grid)));
    for (guint i = 0; i < 2 * 14; i++) {
        g_autofree char *count = g_strdup_printf("%u", 1000 * (i / 14 + 1) + i % 14);
        g_autofree char *level = g_strdup_printf("b%u", i % 14);
        const graphene_point_t number = find_centre(texts, count);
        const graphene_point_t heading = find_centre(texts, level);
        const graphene_rect_t cell = jt_grid_get_cell_bounds(grid, i / 14, i % 14);
        g_assert_true(graphene_rect_contains_point(&cell, &number));
        g_assert_true(heading.x > cell.origin.x && heading.x < cell.origin.x + cell.size.width);
        g_assert_true(heading.y < number.y && heading.y > number.y - 3 * cell.size.height);
    }
    const graphene_point_t last = find_centre(texts, "1013");
    g_assert_cmpfloat(last.y, >, find_centre(texts, "2000").y);
    driver_click_point(GTK_WIDGET(grid), last.x, last.y);
    gsize row = 0;
    gsize column = 0;
    jt_grid_get_cursor(grid, &row, &column);
    g_assert_true(row == 0 && column == 13);
}

/* The page stays where it is for a click, and follows the keys. */
static void test_tall(void)
{
    JtGrid *grid = show_fitted(60, 2);
    GtkWidget *page = gtk_widget_get_ancestor(GTK_WIDGET(grid), GTK_TYPE_VIEWPORT);
    GtkAdjustment *down = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(page));
    g_assert_false(gtk_widget_get_mapped(more_of(grid)));
    driver_click_cell(grid, 1, 1);
    g_assert_cmpfloat(gtk_adjustment_get_value(down), ==, 0);
    driver_keys("ctrl+End");
    driver_settle();
    const graphene_rect_t cell = jt_grid_get_cell_bounds(grid, 59, 1);
    graphene_point_t corner;
    g_assert_true(gtk_widget_compute_point(GTK_WIDGET(grid), page, &cell.origin, &corner));
    g_assert_cmpfloat(corner.y, >, 0);
    g_assert_cmpfloat(corner.y + cell.size.height, <=, gtk_widget_get_height(page));
}

static void test_large(void)
{
    JtGrid *grid = show_fitted(200, 2);
    g_assert_true(gtk_widget_get_mapped(more_of(grid)));
    GtkWidget *window = driver_front();
    g_signal_emit_by_name(more_of(grid), "clicked");
    wait_until(driver_front() != window);
    GtkWidget *whole = GTK_WIDGET(driver_grid(FALSE));
    driver_keys("ctrl+End");
    driver_settle();
    g_autoptr(GArray) texts = ink_read(whole);
    g_assert_cmpfloat(find_centre(texts, "a199").x, <, find_centre(texts, "200001").x);
}

/* The long number is in no row that a sample would take. */
static void test_long_number_far_down(void)
{
    g_autoptr(GString) members = g_string_new("'variables': [{'name': 'A', 'levels': ['0'");
    for (guint i = 1; i < 1000; i++)
        g_string_append_printf(members, ", '%u'", i);
    g_string_append(members, "]}, {'name': 'B', 'levels': ['a', 'b', 'c', 'd', 'e', 'f', 'g']}], "
                             "'tables': [{'name': 'p', 'kind': 'probabilities', 'of': ['A', 'B'], "
                             "'values': [1");
    for (guint i = 1; i < 7000; i++)
        g_string_append(members, i == 7 * 997 ? ", '1/1234567890'" : ", 0");
    g_string_append(members, "]}]");
    g_autoptr(JtDocument) document = support_document(members->str);
    JtWindow *window = driver_open_window();
    jt_window_show_document(window, document, NULL);
    jt_session_select(jt_window_get_session(window), (JtItem){JT_ITEM_SHEET, 0});
    JtGrid *grid = driver_grid(TRUE);
    driver_settle();
    jt_grid_move_to(grid, 999, 0);
    driver_settle();
    g_autoptr(GArray) texts = ink_read(GTK_WIDGET(grid));
    const graphene_rect_t cell = jt_grid_get_cell_bounds(grid, 997, 0);
    guint n_whole = 0;
    for (guint i = 0; i < texts->len; i++) {
        const InkText *text = &g_array_index(texts, InkText, i);
        if (g_str_equal(text->words, "1/1234567890") && !text->is_ellipsized &&
            graphene_rect_contains_rect(&cell, &text->bounds))
            n_whole++;
    }
    g_assert_cmpuint(n_whole, ==, 1);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/folding/wide", test_wide);
    g_test_add_func("/folding/tall", test_tall);
    g_test_add_func("/folding/large", test_large);
    g_test_add_func("/folding/long-number-far-down", test_long_number_far_down);
    return g_test_run();
}
