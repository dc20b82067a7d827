/* Files dropped on the window, and what their preview makes of them. */
#include "gui/driver.h"

static GtkDropTarget *find_drop_target(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_DROP_TARGET(controller) &&
            gdk_content_formats_contain_gtype(
                gtk_drop_target_get_formats(GTK_DROP_TARGET(controller)), G_TYPE_FILE))
            return GTK_DROP_TARGET(controller);
    }
    GtkDropTarget *target = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && target == NULL;
         child = gtk_widget_get_next_sibling(child))
        target = find_drop_target(child);
    return target;
}

static void drop(JtWindow *window, const char *name, const char *contents, gssize length)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), name, NULL);
    g_assert_true(g_file_set_contents(path, contents, length, NULL));
    g_auto(GValue) value = G_VALUE_INIT;
    g_value_take_object(g_value_init(&value, G_TYPE_FILE), g_file_new_for_path(path));
    gboolean is_accepted = FALSE;
    g_signal_emit_by_name(find_drop_target(GTK_WIDGET(window)), "drop", &value, 0.0, 0.0,
                          &is_accepted);
    g_assert_true(is_accepted);
}

static void test_into_open_document(void)
{
    JtWindow *window = driver_open_window();
    drop(window, "seed.csv", "Sex,Vote,n\nf,yes,8\nf,no,2\nm,yes,3\nm,no,3\n", -1);
    driver_click("Import");
    driver_expect("Log-linear model");
    JtSession *session = jt_window_get_session(window);
    const JtDocument *seed = jt_session_get_document(session);
    g_assert_cmpstr(jt_session_get_selected_name(session), ==, "Log-linear model");
    g_assert_cmpstr(jt_analysis_kind_name(jt_document_analysis(seed, 0)), ==, "loglinear");
    g_assert_cmpstr(json_string_value(json_object_get(jt_document_analysis(seed, 0), "counts")), ==,
                    "Counts");

    drop(window, "margin.csv", "Gender,n\nm,70\nf,30\n", -1);
    driver_expect("has the levels of “Sex”");
    driver_click("What “Gender” is in the document");
    driver_click("Same as “Sex”");
    driver_expect_cells(FALSE, "30 70");
    driver_click("Import");
    driver_expect_cells(TRUE, "30 70");
    g_assert_cmpstr(jt_session_get_selected_name(session), ==, "Counts of Sex");
    g_assert_cmpuint(jt_session_get_document(session)->variables->len, ==, 2);
    driver_click("Undo");
    g_assert_true(jt_session_get_document(session) == seed);
}

/* The workbook's name says nothing of its format. */
static void test_sheet_of_probabilities(void)
{
    g_autofree char *path = support_path("tests/import/calc.ods");
    g_autofree char *contents = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
    JtWindow *window = driver_open_window();
    driver_click("New Model");
    drop(window, "download", contents, (gssize)length);
    driver_click("Votes");
    driver_click("Shares");
    driver_expect("the probabilities P(Column | Region)");
    driver_click("The probabilities are given “Region”");
    driver_expect("“P(Region, Column)” sums to 2");
    driver_click("The probabilities are given “Region”");
    driver_click("The open document");
    driver_click("A new document");
    driver_expect_gone("It joins the document");
    driver_click("Import");
    driver_expect_cells(TRUE, "0.25 0.75; 0.4 0.6");
    const JtDocument *document = jt_session_get_document(jt_window_get_session(window));
    g_assert_cmpuint(document->sheets->len, ==, 1);
    g_assert_cmpuint(document->analyses->len, ==, 0);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/import/window/into-open-document", test_into_open_document);
    g_test_add_func("/import/window/sheet-of-probabilities", test_sheet_of_probabilities);
    return g_test_run();
}
