/* Looking at a document never changes it, and a form stores exactly what is typed. */
#include "document/edit.h"
#include "gui/driver.h"

/* Gives every control the focus and takes it away again, and then does what saving does first. */
static void look_at(JtWindow *window, JtItem item)
{
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, item);
    wait_until(!g_main_context_pending(NULL));
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    while (gtk_widget_child_focus(GTK_WIDGET(window), GTK_DIR_TAB_FORWARD) &&
           g_hash_table_add(reached, gtk_window_get_focus(GTK_WINDOW(window))))
        continue;
    jt_session_flush(session);
    g_assert_cmpuint(g_hash_table_size(reached), >, 0);
    if (jt_session_get_undo_label(session) != NULL)
        g_error("Looking at “%s” changed the document", jt_session_get_selected_name(session));
}

static void look_at_all(JtWindow *window, const JtDocument *document)
{
    jt_window_show_document(window, document, NULL);
    look_at(window, (JtItem){JT_ITEM_VARIABLES, 0});
    for (guint i = 0; i < document->sheets->len; i++)
        look_at(window, (JtItem){JT_ITEM_SHEET, i});
    for (guint i = 0; i < document->analyses->len; i++)
        look_at(window, (JtItem){JT_ITEM_ANALYSIS, i});
}

static void test_examples(void)
{
    JtWindow *window = driver_open_window();
    g_autofree char *folder = support_path("data/examples");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename("data/examples", name, NULL);
        g_autoptr(JtDocument) document = support_load(path);
        look_at_all(window, document);
    }
}

/* Values that no control would make by itself: with many digits, or else out of range. */
static json_t *new_odd_value(const JtSetting *setting, gboolean is_valid)
{
    const double odd = is_valid ? setting->least + 0.00123456789012345 : -setting->most;
    if (setting->type == JT_SETTING_WHOLE)
        return json_real(is_valid ? setting->least + 1 : 0.5);
    if (setting->type == JT_SETTING_REAL)
        return json_real(odd);
    if (setting->type == JT_SETTING_TABLE_WEIGHTS)
        return json_pack("{s:f, s:f}", "f", odd, "g", setting->most);
    if (setting->type == JT_SETTING_CELLS)
        return json_pack("[f, i, n, s]", odd, 1, "text");
    return is_valid || setting->gives_cells ? NULL : json_string(" wrong ");
}

/* One analysis for each state of the choices and flags that shows another setting. */
static void add_odd_analyses(JtDocument *document, const JtKind *kind, gboolean is_valid)
{
    g_autoptr(json_t) analysis = jt_kind_new_analysis(kind, document, "n");
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        json_t *value = new_odd_value(setting, is_valid);
        if (value != NULL)
            json_object_set_new(analysis, setting->key, value);
    }
    jt_edit_add_analysis(document, analysis);
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        const JtCondition condition =
            setting->is_shown.key != NULL ? setting->is_shown : setting->applies;
        if (jt_condition_holds(condition, kind->settings, analysis))
            continue;
        const JtChoice *choices = jt_settings_find(kind->settings, condition.key)->choices;
        json_object_set_new(analysis, condition.key,
                            choices != NULL
                                ? json_string(choices[jt_set_next(condition.values, 0)].name)
                                : json_true());
        jt_edit_add_analysis(document, analysis);
    }
}

static void test_odd_values(void)
{
    g_autoptr(JtDocument) document =
        support_document("'title': ' padded ', 'notes': 'one\\r\\ntwo\\t ', "
                         "'variables': [{'name': ' A', 'levels': ['a ', 'b\\nc'], 'scores': "
                         "[0.1234567890123456, 1e-30]}, "
                         "{'name': 'B', 'levels': ['x', 'y'], 'scores': ['wrong']}], 'tables': ["
                         "{'name': 'f', 'kind': 'probabilities', 'of': [' A'], 'given': ['B'], "
                         "'values': ['25 %', ' 0,75', 0.33333333333333331, '2/3']},"
                         "{'name': 'g', 'kind': 'probabilities', 'of': ['B'], 'given': [' A'], "
                         "'values': [0.5, 0.5, 0.1, 0.9]},"
                         "{'name': 'n', 'kind': 'counts', 'of': [' A', 'B'], 'values': ['5.0', 1, "
                         "2, 7]}], 'analyses': []");
    for (const JtKind *const *kind = JT_KINDS; *kind != NULL; kind++) {
        add_odd_analyses(document, *kind, TRUE);
        add_odd_analyses(document, *kind, FALSE);
    }
    look_at_all(driver_open_window(), document);
}

static double get_smoothing(JtWindow *window)
{
    const JtDocument *document = jt_session_get_document(jt_window_get_session(window));
    return json_number_value(json_object_get(jt_document_analysis(document, 0), "smoothing"));
}

static void test_small_number(void)
{
    g_autoptr(GBytes) original = support_read("tests/data/small-smoothing.jointly");
    g_autofree char *path = g_build_filename(g_get_home_dir(), "small.jointly", NULL);
    g_assert_true(g_file_set_contents(path, g_bytes_get_data(original, NULL),
                                      (gssize)g_bytes_get_size(original), NULL));
    g_autoptr(GFile) file = g_file_new_for_path(path);
    JtWindow *window = driver_open_window();
    jt_window_open_file(window, file);
    wait_until(jt_window_get_session(window) != NULL);
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, 0});
    GtkEditable *spin = GTK_EDITABLE(driver_find("smoothing-"));
    g_assert_cmpstr(gtk_editable_get_text(spin), ==, "0.001");
    driver_keys("ctrl+s");
    wait_until(jt_session_count_ended_saves(session) == 1);
    g_autofree char *saved = driver_read_file("small.jointly");
    assert_contains(saved, "\"smoothing\": 0.001}");

    gtk_widget_grab_focus(GTK_WIDGET(spin));
    driver_keys("Up");
    assert_near(get_smoothing(window), 0.501, 0);
    driver_keys("ctrl+a");
    driver_type("1e-12\n");
    assert_near(get_smoothing(window), 1e-12, 0);
    driver_keys("ctrl+a");
    driver_type("-1\n");
    driver_expect("“-1” is not a number from 0 to 1000000");
    assert_near(get_smoothing(window), 1e-12, 0);
    g_assert_cmpfloat(g_ascii_strtod(gtk_editable_get_text(spin), NULL), ==, 1e-12);
    driver_keys("ctrl+a");
    driver_type("1/8");
    driver_keys("ctrl+s");
    wait_until(jt_session_count_ended_saves(session) == 2);
    g_autofree char *again = driver_read_file("small.jointly");
    assert_contains(again, "\"smoothing\": 0.125}");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/forms/small-number", test_small_number);
    g_test_add_func("/forms/odd-values", test_odd_values);
    g_test_add_func("/forms/examples", test_examples);
    return g_test_run();
}
