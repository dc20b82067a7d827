/* Several documents at once, and what a new window remembers. */
#include "document/write.h"
#include "gui/driver.h"

static guint count_windows(void)
{
    return g_list_length(gtk_application_get_windows(GTK_APPLICATION(g_application_get_default())));
}

static GFile *write_example(const char *name)
{
    g_autofree char *source = g_strconcat("data/examples/", name, NULL);
    g_autoptr(JtDocument) document = support_load(source);
    GFile *file = g_file_new_build_filename(g_get_home_dir(), name, NULL);
    g_assert_true(jt_document_save(document, g_file_peek_path(file), NULL));
    return file;
}

static void test_several_documents(void)
{
    g_autoptr(GFile) pair = write_example("01-two-opinions.jointly");
    g_autoptr(GFile) votes = write_example("03-five-votes.jointly");
    JtWindow *first = driver_open_window();
    /* An untouched example makes way. */
    driver_click("Three phases");
    jt_window_open_file(first, pair);
    driver_expect("9/2");
    g_assert_cmpuint(count_windows(), ==, 1);
    driver_type("0.7\n");

    jt_window_open_file(first, votes);
    driver_expect("Five votes");
    JtWindow *second = JT_WINDOW(driver_front());
    g_assert_true(jt_session_is_modified(jt_window_get_session(first)));
    g_assert_false(jt_session_is_modified(jt_window_get_session(second)));

    g_application_open(g_application_get_default(), &pair, 1, "");
    wait_until(gtk_window_is_active(GTK_WINDOW(first)));
    driver_settle();
    g_assert_cmpuint(count_windows(), ==, 2);
    driver_keys("ctrl+n");
    driver_expect("Untitled model");
    g_assert_cmpuint(count_windows(), ==, 3);

    driver_keys("ctrl+shift+n");
    driver_find("01-two-opinions.jointly");
    driver_find("03-five-votes.jointly");
    g_assert_cmpuint(count_windows(), ==, 4);
}

static GtkPaned *find_paned_around(GtkWidget *widget)
{
    return GTK_PANED(gtk_widget_get_ancestor(widget, GTK_TYPE_PANED));
}

static void test_size_and_panes(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Two opinions");
    gtk_window_set_default_size(GTK_WINDOW(window), 1190, 710);
    driver_settle();
    gtk_paned_set_position(find_paned_around(driver_find("Add Table")), 250);
    driver_settle();
    gtk_paned_set_position(find_paned_around(GTK_WIDGET(driver_grid(TRUE))), 480);
    driver_settle();
    const int width = gtk_widget_get_width(GTK_WIDGET(window));
    const int height = gtk_widget_get_height(GTK_WIDGET(window));
    g_assert_cmpint(width, <=, 1190);
    gtk_window_close(GTK_WINDOW(window));

    window = driver_open_window();
    driver_click("Five votes");
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), ==, width);
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(window)), ==, height);
    g_assert_cmpint(gtk_paned_get_position(find_paned_around(driver_find("Add Table"))), ==, 250);
    g_assert_cmpint(gtk_paned_get_position(find_paned_around(GTK_WIDGET(driver_grid(TRUE)))), ==,
                    480);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/windows/several-documents", test_several_documents);
    g_test_add_func("/windows/size-and-panes", test_size_and_panes);
    return g_test_run();
}
