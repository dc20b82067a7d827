/* The editors, one at a time. */
#include "gui/driver.h"

#include "document/write.h"
#include "gui/result/frame-view.h"

static void paste(JtWindow *window, const char *text)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), text);
    driver_keys("ctrl+Home ctrl+v");
}

static void keep_text(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void assert_clipboard(JtWindow *window, const char *expected)
{
    g_autofree char *text = NULL;
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(window)), NULL, keep_text,
                                  &text);
    wait_until(text != NULL);
    g_assert_cmpstr(text, ==, expected);
}

/* Those of the rows, and then those of the columns with the grand total: "3 7; 4 6 10". */
static void assert_totals(JtGrid *grid, const char *expected)
{
    const JtGridModel *model = jt_grid_get_model(grid);
    g_autoptr(GString) found = g_string_new(NULL);
    for (gsize row = 0; row < model->rows.count; row++) {
        g_autofree char *text = model->total(model, row).text;
        g_string_append_printf(found, "%s%s", text, row + 1 < model->rows.count ? " " : ";");
    }
    for (gsize column = 0; column <= model->columns.count; column++) {
        g_autofree char *text = model->column_total(model, column).text;
        g_string_append_printf(found, " %s", text);
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void test_grid(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    driver_click("P(X1 | X2)");
    paste(window, "1\t3\r\n0,2\t20 %\r\n");
    driver_expect_cells(TRUE, "1 3; 0.2 20 %");
    driver_click("Normalise Rows");
    driver_expect_cells(TRUE, "1/4 3/4; 1/2 1/2");
    driver_click_cell(driver_grid(TRUE), 0, 0);
    driver_keys("shift+Right ctrl+c Down Home ctrl+v");
    driver_expect_cells(TRUE, "1/4 3/4; 1/4 3/4");
    assert_clipboard(window, "0.25\t0.75\n");
    driver_keys("ctrl+shift+c");
    assert_clipboard(window, "X2\tX1 = yes\tX1 = no\nyes\t0.25\t0.75\nno\t0.25\t0.75\n");

    paste(window, "1 2 3");
    driver_expect("Nothing was pasted");
    paste(window, "0.1 0.9\n0.6, 0.4");
    driver_expect_cells(TRUE, "0.1 0.9; 0.6 0.4");
    driver_keys("ctrl+Home F2 5 Escape Delete");
    driver_expect("is not filled in");
    driver_type("<b>\n*\n");
    driver_expect("holds “<b>”");
    driver_expect_cells(TRUE, "<b> 0.9; * 0.4");
    driver_keys("ctrl+a Menu");
    driver_click("Mark Impossible");
    driver_expect_cells(TRUE, "* *; * *");
}

static void test_variables(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    driver_click("Variables");
    driver_click("name-0--1");
    driver_type("<i>_&\n");
    driver_expect("in “P(<i>_& | Region)”");
    driver_click("name-0--1");
    driver_type("Region\n");
    driver_expect("already named “Region”");
    driver_click("move-1-0-1");
    driver_click("Add Level");
    driver_type("maybe\n");
    driver_click("P(<i>_& | Region)");
    driver_expect_cells(TRUE, "1/3 2/3 ; 1/4 3/4 ");
    driver_click("Variables");
    driver_click("remove-0-2");
    driver_expect("Removed “maybe”");
    driver_click("remove-1--1");
    driver_click("P(<i>_&)");
    driver_expect_cells(TRUE, "7/24 17/24");
    driver_keys("ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z");
    driver_expect("in “P(Vote | Region)”");
    g_assert_false(jt_session_is_modified(jt_window_get_session(window)));
}

/* Kuo and Wang's Example 1 has the joint (1, 3, 4, 3, 3, 3, 2, 1) / 20. */
static void test_pivot_and_derive(void)
{
    driver_open_window();
    driver_click("Divide, then multiply");
    driver_expect_cells(FALSE, "0.0500 0.1500; 0.2000 0.1500; 0.1500 0.1500; 0.1000 0.0500");
    driver_click("chip-X1");
    driver_click("Summed Out");
    driver_expect_cells(FALSE, "0.2000 0.3000; 0.3000 0.2000");
    driver_click("chip-X3");
    driver_click("Given");
    driver_expect_cells(FALSE, "0.4000 0.6000; 0.6000 0.4000");
    driver_find("P(X2 | X3)");

    driver_click("Variables");
    driver_click("Add Table");
    driver_click("role-1-2");
    driver_click("Uniform, to be typed");
    driver_click("Derived from “Joint”");
    driver_click("Add");
    driver_expect_cells(TRUE, "1/2 1/2; 3/5 2/5");
    driver_expect("counted in the verdict: “P(X1 | X3)”");
    driver_type("0.4\t0.6\n");
    driver_expect("gives (X1 = 0, X3 = 0) the probability 1/2 where “P(X1 | X3)” has 0.4");
    driver_click("Table Menu");
    driver_click("Remove");
    driver_expect("Removed “P(X1 | X3)”");
    driver_expect_gone("the probability 1/2");
}

static void test_starts(void)
{
    driver_open_window();
    driver_click("Two islands");
    driver_click("Joint");
    driver_click("start-");
    driver_click("Start w");
    driver_click("other_starts-Start v");
    driver_click("other_starts-Start u");
    driver_click("Convergence");
    /* log(2) / 6, and 1/5 − 2/15 */
    driver_expect_cells(FALSE, "Start u 0.1155 0.0667");
}

static void test_import(void)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), "survey.csv", NULL);
    g_assert_true(g_file_set_contents(
        path, "id;Sex;Vote\n7;f;yes\n3;m;no\n9;f;no\n4;f;NA\n5;f;yes\n", -1, NULL));
    JtWindow *window = driver_open_window();
    driver_click("Import Counts…");
    driver_choose_file("survey.csv");
    driver_expect("Left out for a missing value: 1, the first on line 5");
    driver_expect_cells(FALSE, "2 1; 0 1");
    driver_click("Leave their rows out");
    driver_click("Keep them as a level");
    driver_expect_cells(FALSE, "2 1 1; 0 1 0");
    driver_click("Sex");
    driver_click("Import");
    driver_click("Counts");
    driver_expect_cells(TRUE, "2 2 1");

    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                           "Sex\tyes\tno\nf\t1,200\t3\nm\t4\t5\n");
    driver_keys("ctrl+shift+v");
    driver_expect("“1,200” on line 2 could be a decimal");
    driver_click("Cancel");
    driver_expect_cells(TRUE, "2 2 1");
}

static void test_rake(void)
{
    JtWindow *window = driver_open_window();
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                           "Sex\tyes\tno\nf\t8\t2\nm\t3\t3\n");
    driver_keys("ctrl+shift+v");
    driver_click("Import");
    driver_click("Add Table");
    driver_click("role-1-2");
    driver_click("Uniform, to be typed");
    driver_click("Counts, to be typed");
    driver_click("Add");
    driver_type("30\t70\n");
    driver_click("Add Analysis");
    driver_click("Raking");
    driver_expect("Choose the starting table");
    driver_click("seed-");
    driver_click("Counts");
    driver_click("targets-Counts of Sex");
    driver_expect_cells(FALSE, "24 6; 35 35");
    assert_totals(driver_grid(FALSE), "30 70; 59 41 100");
}

static JtWindow *open_counts(void)
{
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    g_autoptr(JtDocument) counts = support_document(
        "'variables': [{'name': 'Age', 'levels': ['young', 'middle', 'old']}, "
        "{'name': 'Vote', 'levels': ['yes', 'no']}], 'tables': ["
        "{'name': 'n', 'kind': 'counts', 'of': ['Age', 'Vote'], 'values': [1, 2, 3, 4, 5, 6]}]");
    jt_session_commit(jt_window_get_session(window), counts, "Open", &(JtItem){JT_ITEM_SHEET, 0});
    return window;
}

static void assert_stored(JtWindow *window, const char *part)
{
    g_autoptr(GString) text =
        jt_document_serialise(jt_session_get_document(jt_window_get_session(window)));
    assert_contains(text->str, part);
}

static void test_pivot_and_type(void)
{
    JtWindow *window = open_counts();
    driver_click("chip-Age");
    driver_click("In Columns");
    driver_expect_cells(TRUE, "1 3 5 2 4 6");
    driver_click("chip-Vote");
    driver_click("In Rows");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_type("5000000000\t");
    paste(window, "10\t30");
    driver_keys("ctrl+c");
    assert_clipboard(window, "10\t30\n");
    assert_totals(driver_grid(TRUE), "45 5000000010; 5000000010 34 11 5000000055");
    assert_stored(window, "[10, 5000000000, 30, 4, 5, 6]");

    driver_click("Mark Impossible");
    driver_expect("2 cells are impossible");
    assert_stored(window, "[null, 5000000000, null, 4, 5, 6]");
    driver_keys("ctrl+i");
    driver_expect_cells(TRUE, "10 30 5; 5000000000 4 6");
    driver_keys("ctrl+z ctrl+z ctrl+z ctrl+z");
    assert_totals(driver_grid(TRUE), "9 12; 3 7 11 21");
}

static void test_merge_and_sum(void)
{
    JtWindow *window = open_counts();
    driver_click("Variables");
    driver_click("scores-0");
    driver_click("score-0-2");
    driver_keys("ctrl+a 6 Return");
    driver_click("n");
    driver_click("Merge Levels…");
    driver_click("middle");
    driver_click("old");
    driver_expect("a total of 18");
    driver_click("Merge");
    driver_expect_cells(TRUE, "1 2; 8 10");
    assert_stored(window, "\"middle + old\"], \"scores\": [1, 4]");
    driver_click("chip-Vote");
    driver_click("Sum Over…");
    driver_click("Replace Table");
    driver_expect_cells(TRUE, "3 18");
    jt_session_undo(jt_window_get_session(window));
    jt_session_undo(jt_window_get_session(window));
    driver_expect_cells(TRUE, "1 2; 3 4; 5 6");
}

static void test_residuals(void)
{
    g_autoptr(JtDocument) document = support_document(PAIR("[1, 0, 1, 0]", "[1, 0, 1, 0]", ""));
    const JtSpace space = jt_document_space(document);
    g_autoptr(JtTable) residuals = jt_table_new(&space, jt_set_below(2));
    memcpy(residuals->cells, (double[]){NAN, 2, -1, -9}, 4 * sizeof(double));
    g_autoptr(JtFrame) frame = jt_frame_new_cells("cells", "", document, jt_set_below(2), 0);
    jt_frame_add_table(frame, "residual", "", JT_COLUMN_RESIDUAL, residuals);
    g_autoptr(GPtrArray) frames = g_ptr_array_new();
    g_ptr_array_add(frames, frame);
    g_autoptr(JtSession) session = jt_session_new(document, NULL);
    /* As it is left by summing the fitted counts of the same frame. */
    JtViewState state = {.summed = jt_set_of(0)};
    GtkWindow *window =
        g_object_new(GTK_TYPE_WINDOW, "child", jt_cells_view_new(session, frames, &state), NULL);
    gtk_window_present(window);
    driver_expect_cells(FALSE, " 2.00; -1.00 -9.00");
    const JtGridModel *model = jt_grid_get_model(driver_grid(FALSE));
    g_assert_true(model->total == NULL && model->column_total == NULL);
    static const double shades[] = {0, 0.5, -0.25, -1};
    for (gsize i = 0; i < G_N_ELEMENTS(shades); i++) {
        const JtGridCell cell = model->cell(model, i / 2, i % 2);
        g_assert_cmpfloat(cell.shade, ==, shades[i]);
        g_free(cell.text);
    }
    gtk_window_destroy(window);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/editor/grid", test_grid);
    g_test_add_func("/editor/variables", test_variables);
    g_test_add_func("/editor/pivot-and-derive", test_pivot_and_derive);
    g_test_add_func("/editor/starts", test_starts);
    g_test_add_func("/editor/import", test_import);
    g_test_add_func("/editor/rake", test_rake);
    g_test_add_func("/editor/pivot-and-type", test_pivot_and_type);
    g_test_add_func("/editor/merge-and-sum", test_merge_and_sum);
    g_test_add_func("/editor/residuals", test_residuals);
    return g_test_run();
}
