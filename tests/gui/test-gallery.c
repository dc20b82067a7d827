/* Each example opens where its notes begin, and shows them. */
#include "gui/driver.h"

static const char *find_chosen_page(void)
{
    for (GtkWidget *tab = gtk_widget_get_first_child(driver_find("tabs")); tab != NULL;
         tab = gtk_widget_get_next_sibling(tab)) {
        if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tab)))
            return gtk_button_get_label(GTK_BUTTON(tab));
    }
    return NULL;
}

static void check_opening(JtWindow *window, const char *name)
{
    g_test_message("%s", name);
    gtk_widget_activate_action(GTK_WIDGET(window), "win.open-example", "s", name);
    JtSession *session = jt_window_get_session(window);
    const JtDocument *document = jt_session_get_document(session);
    const json_t *opening = json_object_get(document->extra, "opens");
    const char *item = json_string_value(json_object_get(opening, "item"));
    const char *page = json_string_value(json_object_get(opening, "page"));
    wait_until(
        !jt_runner_get_outcome(jt_window_get_runner(window), jt_session_get_analysis(session))
             .is_pending);
    driver_settle();
    if (item != NULL)
        g_assert_cmpstr(jt_session_get_selected_name(session), ==, item);
    else
        g_assert_cmpint(jt_session_get_selection(session).kind, ==, JT_ITEM_MODEL);
    if (page != NULL)
        g_assert_cmpstr(find_chosen_page(), ==, page);
    GtkWidget *notes = driver_find(document->notes);
    g_assert_cmpint(gtk_widget_get_height(notes), <=,
                    gtk_widget_get_height(gtk_widget_get_ancestor(notes, GTK_TYPE_VIEWPORT)));
    g_assert_false(jt_session_is_modified(session));
    g_autofree char *picture = g_strconcat(name, ".png", NULL);
    driver_take_picture(picture);
}

static void test_openings(void)
{
    JtWindow *window = driver_open_window();
    g_autofree char *folder = support_path("data/examples");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;)
        check_opening(window, name);
}

static void test_notes(void)
{
    driver_open_window();
    driver_expect("Import a table of counts");
    driver_click("Raking a poll");
    driver_expect("In a poll of 1,000 people");
    driver_click("Census ages");
    driver_expect_cells(TRUE, "350 400 250");
    driver_click("Hide Notes");
    driver_expect_gone("In a poll of 1,000 people");
    driver_click("Notes");
    driver_expect("In a poll of 1,000 people");
}

static void test_odd_openings(void)
{
    static const char *const openings[] = {"{'item': 'gone', 'page': 'None'}", "7",
                                           "{'item': 3, 'page': []}"};
    JtWindow *window = driver_open_window();
    for (gsize i = 0; i < G_N_ELEMENTS(openings); i++) {
        g_autofree char *members =
            g_strdup_printf("'opens': %s, " PAIR("[1, 0, 0, 1]", "[1, 0, 0, 1]",
                                                 "{'name': 'j', 'kind': 'synthesis'}"),
                            openings[i]);
        g_autoptr(JtDocument) document = support_document(members);
        jt_window_show_document(window, document, NULL);
        jt_window_turn_to_opening(window);
        driver_find("Details");
        g_assert_cmpint(jt_session_get_selection(jt_window_get_session(window)).kind, ==,
                        JT_ITEM_MODEL);
        g_assert_cmpstr(find_chosen_page(), ==, "Joint");
    }
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/gallery/openings", test_openings);
    g_test_add_func("/gallery/notes", test_notes);
    g_test_add_func("/gallery/odd-openings", test_odd_openings);
    return g_test_run();
}
