/* What comes from the tables of settings, for every entry of every kind. */
#include "document/edit.h"
#include "export/report.h"
#include "support/support.h"

#define TABLES                                                                                     \
    PAIR("['1/4', '3/4', '1/3', '2/3']",                                                           \
         "['1/3', '2/3', 0.1, 0.9]}, {'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': " \
         "[5, 1, 2, 7]",                                                                           \
         "")

/* From the heading that names a kind to the next of its rank. */
static char *read_manual_on(const JtKind *kind)
{
    g_autofree char *folder = support_path("docs");
    g_autofree char *heading = g_strdup_printf("\n## `%s`", kind->name);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *page = NULL;
        const char *start =
            g_file_get_contents(path, &page, NULL, NULL) ? strstr(page, heading) : NULL;
        const char *end = start != NULL ? strstr(start + 1, "\n## ") : NULL;
        if (start != NULL)
            return end != NULL ? g_strndup(start, (gsize)(end - start)) : g_strdup(start);
    }
    g_error("The manual has no section on %s", kind->name);
}

static void test_manual(void)
{
    for (const JtKind *const *kind = JT_KINDS; *kind != NULL; kind++) {
        g_autofree char *section = read_manual_on(*kind);
        JT_FOR_EACH_SETTING (setting, (*kind)->settings) {
            g_autofree char *key = g_strdup_printf("`%s`", setting->key);
            if (strstr(section, key) == NULL) {
                g_test_message("The manual on %s does not name %s", (*kind)->name, key);
                g_test_fail();
            }
        }
    }
}

static void test_tables(void)
{
    for (const JtKind *const *kind = JT_KINDS; *kind != NULL; kind++) {
        const JtSetting *table = (*kind)->settings;
        JT_FOR_EACH_SETTING (setting, table) {
            g_assert_true(jt_settings_find(table, setting->key) == setting);
            g_assert_nonnull(setting->title);
            g_assert_cmpint(setting->choices != NULL, ==,
                            setting->type == JT_SETTING_CHOICE ||
                                setting->type == JT_SETTING_CHOICES);
            if (setting->type == JT_SETTING_WHOLE || setting->type == JT_SETTING_REAL)
                g_assert_true(setting->least <= setting->fallback &&
                              setting->fallback <= setting->most);
            if (setting->type == JT_SETTING_ORDER)
                g_assert_cmpint(jt_settings_find(table, setting->ordered)->type, ==,
                                JT_SETTING_TABLES);
            const JtCondition conditions[] = {setting->applies, setting->is_shown};
            for (gsize i = 0; i < G_N_ELEMENTS(conditions); i++) {
                const JtSetting *other =
                    conditions[i].key != NULL ? jt_settings_find(table, conditions[i].key) : NULL;
                g_assert_true(conditions[i].key == NULL ||
                              (other != NULL && (other->type == JT_SETTING_CHOICE ||
                                                 other->type == JT_SETTING_FLAG)));
            }
        }
    }
}

/* A document whose one analysis is a new one of the kind, in which the setting applies. */
static JtDocument *new_document(const JtKind *kind, const JtSetting *setting)
{
    JtDocument *document = support_document(TABLES);
    g_autoptr(json_t) analysis = jt_kind_new_analysis(kind, document, "n");
    JT_FOR_EACH_SETTING (required, kind->settings) {
        if (required->gives_cells)
            json_object_set_new(analysis, required->key, json_string("n"));
    }
    if (setting->applies.key != NULL) {
        const JtChoice *choices = jt_settings_find(kind->settings, setting->applies.key)->choices;
        json_object_set_new(analysis, setting->applies.key,
                            json_string(choices[jt_set_next(setting->applies.values, 0)].name));
    }
    jt_edit_add_analysis(document, analysis);
    return document;
}

static void assert_refused(const JtKind *kind, const JtSetting *setting, json_t *value)
{
    g_autoptr(JtDocument) document = new_document(kind, setting);
    jt_edit_set_setting(document, 0, setting->key, value);
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_autoptr(JtResult) result = jt_run_analysis(run, 0);
    g_autofree char *key = g_strdup_printf("“%s”", setting->key);
    g_assert_true(jt_result_failed(result));
    assert_contains(result->answer, key);
}

static void test_wrong_values(void)
{
    for (const JtKind *const *kind = JT_KINDS; *kind != NULL; kind++) {
        JT_FOR_EACH_SETTING (setting, (*kind)->settings) {
            if (setting->type < JT_SETTING_TERMS)
                assert_refused(*kind, setting, json_pack("[[]]"));
            if (setting->type == JT_SETTING_WHOLE || setting->type == JT_SETTING_REAL) {
                assert_refused(*kind, setting, json_real(2 * setting->most));
                assert_refused(*kind, setting, json_real(setting->least - 1));
            }
            if (setting->type == JT_SETTING_WHOLE)
                assert_refused(*kind, setting, json_real(setting->least + 0.5));
            if (setting->type == JT_SETTING_CHOICE)
                assert_refused(*kind, setting, json_string("other"));
            if (setting->type == JT_SETTING_CHOICES)
                assert_refused(*kind, setting, json_pack("[s]", "other"));
        }
    }
}

static void test_setting_of_another_design(void)
{
    g_autoptr(JtResult) result =
        support_run_text(PAIR("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0.5, 0.5]",
                              "{'name': 's', 'kind': 'study', 'design': 'race', 'draws': 10, "
                              "'replications': -1, 'divergences': 3}"),
                         "s");
    g_assert_false(jt_result_failed(result));
}

static const char *method_of(const JtDocument *document, guint analysis)
{
    return json_string_value(json_object_get(jt_document_analysis(document, analysis), "method"));
}

static void test_rename_in_scan(void)
{
    static const struct {
        const char *old_name;
        const char *new_name;
        const char *method;
    } steps[] = {{"f", "g", "scan f 2 g"},         {"f 2", "g g /", "scan g g / g"},
                 {"g", "scan", "scan g g / scan"}, {"E", "g", "scan g g / scan"},
                 {"g g /", "2", "scan 2 scan"},    {"scan", "2 f", "scan 2 2 f"},
                 {"2", "f", "scan f 2 f"}};
    g_autoptr(JtDocument) document = support_load("tests/data/rename-scan.jointly");
    g_autoptr(JtResult) first = support_run(document, "E");
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autoptr(JtDocument) before = g_steal_pointer(&document);
        document = jt_document_copy(before);
        g_assert_true(jt_edit_rename_item(document, steps[i].old_name, steps[i].new_name, NULL));
        g_assert_cmpstr(method_of(document, 0), ==, steps[i].method);
        g_autoptr(JtResult) result =
            support_run(document, jt_analysis_name(jt_document_analysis(document, 0)));
        support_assert_close(result->yield, first->yield, 0);
    }
}

/* The scans of a divided model name the variables of what their earlier phases yield. */
static void test_variables_in_scan(void)
{
    g_autoptr(JtDocument) example = support_load("data/examples/04-three-phases.jointly");
    g_autoptr(JtDocument) document = jt_document_copy(example);
    g_autoptr(json_t) analysis =
        json_pack("{s:s, s:s, s:[s]}", "name", "E", "kind", "ensemble", "divergences", "L2");
    const guint last = document->analyses->len;
    jt_edit_add_analysis(document, analysis);
    for (guint j = 0; j < document->sheets->len; j++) {
        g_autofree char *name = g_strdup_printf("t%u", j);
        g_assert_true(
            jt_edit_rename_item(document, jt_document_sheet(document, j)->name, name, NULL));
    }
    g_autoptr(JtResult) all = support_run(document, "E");
    const char *scan = jt_frame_column(jt_result_find_frame(all, "errors"), 0)->fixed->pdata[0];
    assert_contains(scan, " / ");
    assert_contains(scan, "P(");
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    jt_edit_set_setting(draft, last, "method", json_string(scan));
    for (guint v = 0; v < draft->variables->len; v++) {
        g_autofree char *name = g_strdup_printf("new %u", v);
        g_assert_true(jt_edit_rename_variable(draft, v, name, NULL));
        jt_edit_move_variable(draft, v, 0);
    }
    assert_contains(method_of(draft, last), "new ");
    g_autoptr(JtResult) result = support_run(draft, "E");
    g_assert_cmpstr(jt_result_failed(result) ? result->answer : NULL, ==, NULL);
}

static void test_rename_in_later_kind(void)
{
    g_autoptr(JtDocument) document = support_document(
        PAIR("[1, 0, 0, 1]", "[1, 0, 0, 1]",
             "{'name': 'a', 'kind': 'later', 'counts': 'f', 'terms': [['A', {'scores': 'B'}]], "
             "'label': 'f'}, {'name': 'b', 'kind': 'gibbs', 'tables': ['g']}"));
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    g_assert_true(jt_edit_rename_item(draft, "f", "h", NULL));
    g_assert_true(jt_edit_rename_variable(draft, 1, "C", NULL));
    g_autoptr(json_t) expected =
        json_pack("{s:s, s:s, s:s, s:[[s, {s:s}]], s:s}", "name", "a", "kind", "later", "counts",
                  "h", "terms", "A", "scores", "C", "label", "f");
    g_assert_true(json_equal(jt_document_analysis(draft, 0), expected));
    g_assert_true(jt_document_analysis(draft, 1) == jt_document_analysis(document, 1));
    g_assert_cmpstr(jt_analysis_cells_source(jt_document_analysis(document, 0)), ==, "f");
}

static void test_report(void)
{
    g_autoptr(JtDocument) document = support_document(TABLES);
    g_autoptr(json_t) analysis = json_pack("{s:s, s:s, s:s, s:[[s, {s:s}], [s]], s:f, s:[i]}",
                                           "name", "m", "kind", "loglinear", "counts", "n", "terms",
                                           "A", "scores", "B", "B", "alpha", 0.125, "later", 7);
    jt_edit_add_analysis(document, analysis);
    g_autoptr(GPtrArray) results = g_ptr_array_new();
    g_ptr_array_add(results, NULL);
    g_autoptr(GArray) pieces = jt_report_compose(document, "", results);
    g_autoptr(GBytes) page = jt_report_render_html(pieces, NULL);
    g_autofree char *html = g_strndup(g_bytes_get_data(page, NULL), g_bytes_get_size(page));
    assert_contains(html, "<td>Model</td><td>A*scores(B) + B</td><td>terms</td>");
    assert_contains(html, "<td>Stepwise search</td><td>Off</td><td>search</td>");
    assert_contains(html, "<td>Power α</td><td>0.125</td><td>alpha</td>");
    assert_contains(html, "<td>[7]</td><td>later</td>");
    g_assert_null(strstr(html, "<td>draws</td>"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/settings/manual", test_manual);
    g_test_add_func("/settings/tables", test_tables);
    g_test_add_func("/settings/wrong-values", test_wrong_values);
    g_test_add_func("/settings/setting-of-another-design", test_setting_of_another_design);
    g_test_add_func("/settings/rename-in-scan", test_rename_in_scan);
    g_test_add_func("/settings/variables-in-scan", test_variables_in_scan);
    g_test_add_func("/settings/rename-in-later-kind", test_rename_in_later_kind);
    g_test_add_func("/settings/report", test_report);
    return g_test_run();
}
