/* The window and the command line under a German locale. */
#include "gui/driver.h"

static char *read_clipboard(JtWindow *window)
{
    g_auto(GValue) text = G_VALUE_INIT;
    g_value_init(&text, G_TYPE_STRING);
    GdkContentProvider *content =
        gdk_clipboard_get_content(gtk_widget_get_clipboard(GTK_WIDGET(window)));
    g_assert_true(gdk_content_provider_get_value(content, &text, NULL));
    return g_value_dup_string(&text);
}

static void test_probabilities(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Neues Modell");
    driver_type("0,25\t0.75\t1/3\t2/3\n");
    driver_expect_cells(TRUE, "0,25 0,75; 1/3 2/3");
    driver_click("P(X2 | X1)");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                           "1/3\t2/3\n0,100\t0,900\n");
    driver_keys("ctrl+Home ctrl+v");
    driver_expect_cells(TRUE, "1/3 2/3; 0,100 0,900");
    driver_expect("Unverträglich");
    /* 39/367, 25/367, 78/367 and 225/367 */
    driver_expect_cells(FALSE, "0,1063 0,2125; 0,0681 0,6131");
    driver_keys("ctrl+End ctrl+c");
    g_autofree char *copied = read_clipboard(window);
    g_assert_cmpstr(copied, ==, "0,9\n");

    driver_keys("ctrl+s");
    driver_choose_file("paar.jointly");
    g_autofree char *saved = driver_read_file("paar.jointly");
    assert_contains(saved, "[0.25, 0.75, \"1/3\", \"2/3\"]");
    assert_contains(saved, "\"0.100\", \"0.900\"");
    driver_click(_("Export as CSV"));
    driver_choose_file("paar.csv");
    g_autofree char *csv = driver_read_file("paar.csv");
    assert_contains(csv, "X1;X2;probability\nja;ja;0,10626702997275");
    driver_click(_("Export as CSV"));
    driver_click(_("Semicolons, and decimal commas"));
    driver_click(_("Commas, and decimal points"));
    driver_keys("alt+n");
    driver_choose_file("punkte.csv");
    g_autofree char *pointed = driver_read_file("punkte.csv");
    assert_contains(pointed, "\nja,ja,0.10626702997275");
}

static void test_ranges(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Neues Modell");
    driver_type("0,2..0,4\t>0,5\n");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), "0,1..0,3 0,7-0,9\n");
    driver_keys("ctrl+v");
    driver_expect_cells(TRUE, "0,2..0,4 0,5..1; 0,1..0,3 0,7..0,9");
    const JtCells *cells =
        jt_document_sheet(jt_session_get_document(jt_window_get_session(window)), 0)->cells;
    g_assert_cmpstr(jt_cells_get(cells, 0).text, ==, "0.2..0.4");
    g_assert_cmpstr(jt_cells_get(cells, 3).text, ==, "0.7..0.9");
}

/* A German writes 1.234 for a thousand and more, so it must not pass for a fraction. */
static void test_counts(void)
{
    JtWindow *window = driver_open_window();
    g_autoptr(JtDocument) document = support_load("data/examples/19-malformations.jointly");
    jt_window_show_document(window, document, NULL);
    driver_keys("Right");
    driver_type("1,234\t1.234\n");
    driver_expect_cells(TRUE, "* 1,234; 1.234 13");
    const JtCells *cells =
        jt_document_sheet(jt_session_get_document(jt_window_get_session(window)), 0)->cells;
    g_assert_cmpfloat(jt_cells_get(cells, 1).value, ==, 1.234);
    g_assert_false(jt_cell_is_good(jt_cells_get(cells, 2)));
    driver_expect("„1.234“");
}

static void test_slider(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Krebs in Alaska");
    driver_expect("5,78");
    gtk_widget_grab_focus(driver_find("entry-xi"));
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(gtk_window_get_focus(GTK_WINDOW(window)))),
                    ==, "0,1");
    driver_keys("ctrl+a");
    driver_type("0,125\n");
    const json_t *analysis =
        jt_document_analysis(jt_session_get_document(jt_window_get_session(window)), 0);
    g_assert_cmpfloat(json_number_value(json_object_get(analysis, "xi")), ==, 0.125);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/german/probabilities", test_probabilities);
    g_test_add_func("/german/counts", test_counts);
    g_test_add_func("/german/slider", test_slider);
    g_test_add_func("/german/ranges", test_ranges);
    return g_test_run();
}
