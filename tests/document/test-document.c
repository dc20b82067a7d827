#include "base/number.h"
#include "document/edit.h"
#include "document/read.h"
#include "document/sheet.h"
#include "document/write.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#define HEAD "{'format': 'jointly', 'version': 1, "
#define TWO                                                                                        \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "
#define TABLE(rest) HEAD TWO "'tables': [{'name': 'f', 'kind': 'probabilities', " rest "}]}"

static void test_round_trip(void)
{
    g_autoptr(JtDocument) document = support_load("tests/document/version-1/unfinished.jointly");
    g_autofree char *path = support_path("tests/document/version-1/unfinished.jointly");
    g_autofree char *original = NULL;
    g_assert_true(g_file_get_contents(path, &original, NULL, NULL));
    g_autoptr(GString) saved = jt_document_serialise(document);
    g_assert_cmpstr(saved->str, ==, original);

    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    g_autofree char *marked = g_strconcat("\ufeff", original, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize length = 0;
        g_autofree char *bytes = g_convert(marked, -1, encodings[i], "UTF-8", NULL, &length, NULL);
        g_autoptr(JtDocument) again = jt_document_parse(bytes, length, NULL);
        g_autoptr(GString) text = jt_document_serialise(again);
        g_assert_cmpstr(text->str, ==, original);
    }
    for (gsize length = 0; length + 2 < saved->len; length++)
        g_assert_null(jt_document_parse(saved->str, length, NULL));
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {"[1]", "not a Jointly document"},
        {HEAD "'title': 'a", "ends too early"},
        {HEAD "'title': '\xe9t\xe9'}", "UTF-8"},
        {"{'format': 'jointly', 'version': 2}", "version 2"},
        {HEAD "'title': 'a', 'title': 'b'}", "duplicate"},
        {HEAD "'variables': [{'name': 'A', 'levels': ['a', 'a']}]}", "level “a” twice"},
        {HEAD "'variables': [{'name': 'A', 'levels': []}]}", "“levels”"},
        {TABLE("'of': ['C'], 'values': []"), "“C”"},
        {TABLE("'of': ['A'], 'given': ['A'], 'values': []"), "“A” twice"},
        {TABLE("'of': ['A'], 'values': [1]"), "has 1 value, but its variables call for 2"},
        {TABLE("'of': ['A'], 'values': [1, [0]]"), "Value 2"},
        {HEAD "'analyses': [{'name': 'n', 'kind': 'x'}, {'name': 'n', 'kind': 'x'}]}",
         "“n” is used twice"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *json = support_json(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_null(jt_document_parse(json, strlen(json), &error));
        assert_contains(error->message, cases[i][1]);
    }
}

static void assert_past_limit(guint n_variables, const char *words)
{
    g_autoptr(GString) text = g_string_new(HEAD "'variables': [");
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint v = 0; v < n_variables; v++) {
        g_string_append_printf(text, "%s{'name': 'X%u', 'levels': [0, 1]}", v > 0 ? "," : "", v);
        g_string_append_printf(names, "%s'X%u'", v > 0 ? "," : "", v);
    }
    g_string_append_printf(
        text, "], 'tables': [{'name': 'n', 'kind': 'counts', 'of': [%s], 'values': []}]}",
        names->str);
    g_autofree char *json = support_json(text->str);
    g_autoptr(GError) error = NULL;
    g_assert_null(jt_document_parse(json, strlen(json), &error));
    g_assert_error(error, JT_ERROR, JT_ERROR_LIMIT);
    assert_contains(error->message, words);
}

static void test_limits(void)
{
    assert_past_limit(27, "134217728 cells, and the limit is 67108864");
    assert_past_limit(64, "18446744073709551616 cells");
    assert_past_limit(65, "65 variables, and the limit is 64");
}

static void test_save_keeps_link_and_mode(void)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "a.jointly", NULL);
    g_autofree char *link = g_build_filename(folder, "link.jointly", NULL);
    g_autofree char *absent = g_build_filename(folder, "absent", "a.jointly", NULL);
    g_autoptr(JtDocument) document = support_document("'title': 'kept'");
    g_assert_true(g_file_set_contents_full(path, "old", -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_assert_no_errno(symlink(path, link));
    g_assert_true(jt_document_save(document, link, NULL));
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    GStatBuf status;
    g_assert_no_errno(g_stat(path, &status));
    g_assert_cmpuint(status.st_mode & 0777, ==, 0600);
    g_assert_cmpint(status.st_size, >, 3);
    g_assert_false(jt_document_save(document, absent, NULL));
    g_assert_false(jt_document_save(document, folder, NULL));
    /* No temporary file is left behind. */
    g_assert_no_errno(g_remove(link));
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(g_rmdir(folder));
}

static JtDocument *new_model(void)
{
    return support_document(
        TWO
        "'tables': [{'name': 'P(A | B)', 'kind': 'probabilities', 'of': ['A'], 'given': ['B'], "
        "'values': ['1/4', '75%', 0.5, '0.50']},"
        "{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [null, 2, 3, 4]}],"
        "'analyses': [{'name': 's', 'kind': 'synthesis', 'cycle': ['P(A | B)'], 'start': 'n'}]");
}

static void assert_saved(const JtDocument *document, const char *part)
{
    g_autoptr(GString) text = jt_document_serialise(document);
    g_autofree char *json = support_json(part);
    assert_contains(text->str, json);
}

/* Passing the limit on the size of files kills the process, in the middle of its write. */
static void test_kill_during_save(void)
{
    if (g_test_subprocess()) {
        g_autoptr(JtDocument) document = support_load("data/examples/17-rochdale.jointly");
        (void)signal(SIGXFSZ, SIG_DFL);
        g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100}));
        g_printerr("saving\n");
        (void)jt_document_save(document, g_getenv("VICTIM"), NULL);
        return;
    }
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "a.jointly", NULL);
    g_assert_true(g_file_set_contents(path, "old", -1, NULL));
    g_setenv("VICTIM", path, TRUE);
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
    g_test_trap_assert_failed();
    g_test_trap_assert_stderr("*saving*");
    g_autofree char *contents = NULL;
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    g_assert_cmpstr(contents, ==, "old");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *left = g_build_filename(folder, name, NULL);
        g_assert_no_errno(g_remove(left));
    }
    g_assert_no_errno(g_rmdir(folder));
}

static void test_level_edits(void)
{
    g_autoptr(JtDocument) original = new_model();
    g_autoptr(JtDocument) draft = jt_document_copy(original);
    g_assert_true(jt_edit_add_level(draft, 0, "c", NULL));
    g_assert_false(jt_edit_add_level(draft, 0, "c", NULL));
    assert_saved(draft, "['1/4', '75%', '', 0.5, '0.50', '']");
    assert_saved(draft, "[null, 2, 3, 4, 0, 0]");
    jt_edit_move_level(draft, 0, 0, 2);
    assert_saved(draft, "['75%', '', '1/4', '0.50', '', 0.5]");
    g_assert_true(jt_edit_remove_level(draft, 1, 0, NULL));
    assert_saved(draft, "'values': ['0.50', '', 0.5]");
    g_assert_false(jt_edit_remove_level(draft, 1, 0, NULL));
    assert_saved(original, "['1/4', '75%', 0.5, '0.50']");
}

static void test_variable_edits(void)
{
    g_autoptr(JtDocument) draft = new_model();
    g_assert_false(jt_edit_rename_variable(draft, 0, "B", NULL));
    g_assert_true(jt_edit_rename_variable(draft, 0, "Vote", NULL));
    assert_saved(draft, "'cycle': ['P(Vote | B)']");
    jt_edit_move_variable(draft, 0, 1);
    assert_saved(draft, "'of': ['Vote'], 'given': ['B'], 'values': ['1/4', '75%'");
    jt_edit_remove_variable(draft, 0);
    assert_saved(draft, "'name': 'P(Vote)', 'kind': 'probabilities', 'of': ['Vote'], 'given': [], "
                        "'values': ['3/8', '5/8']");
    assert_saved(draft, "'values': [2, 7]");
    jt_edit_remove_variable(draft, 0);
    assert_saved(draft, "{'name': 's', 'kind': 'synthesis', 'tables': []}");
}

static void test_cell_edits(void)
{
    g_autoptr(JtDocument) draft = new_model();
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, 0);
    static const char *const typed[] = {"0,9", "", "2", "*"};
    for (gsize i = 0; i < G_N_ELEMENTS(typed); i++)
        g_assert_true(support_type_cell(sheet, i, typed[i]));
    g_assert_false(support_type_cell(sheet, 0, " 0.9"));
    assert_saved(draft, "[0.9, '', 2, null]");
    g_assert_cmpuint(jt_edit_normalise_rows(sheet, &space), ==, 2);
    assert_saved(draft, "[0.9, '1/10', 1, null]");

    g_assert_true(jt_edit_add_sheet(draft, 2, 1, NULL, NULL));
    g_assert_true(jt_edit_add_level(draft, 1, "z", NULL));
    assert_saved(draft, "['1/3', '1/3', '1/3', '1/3', '1/3', '1/3']");
}

/* The document as it would be saved again, or the refusal. */
static char *read_with_key(const char *key, const char *values)
{
    g_autofree char *written = g_strdup_printf(
        HEAD TWO
        "'other': [{'values': [1, 2]}], 'tables': ["
        "{'name': 'values', 'kind': 'counts', 'of': ['A'], %s: [3, 4], 'x': {'values': [5]}},"
        "{'name': '],\\'', %s: [%s], 'kind': 'counts', 'of': ['B']}"
        "], 'analyses': [{'name': 'a', 'kind': 'b', 'values': [9007199254740993]}]}",
        key, key, values);
    g_autofree char *text = support_json(written);
    g_autoptr(GError) error = NULL;
    g_autoptr(JtDocument) document = jt_document_parse(text, strlen(text), &error);
    return document != NULL ? g_string_free(jt_document_serialise(document), FALSE)
                            : g_strdup(error->message);
}

/* A key that is spelt with an escape leaves its list to Jansson. */
static void test_values_agree_with_jansson(void)
{
    g_auto(GStrv) values = g_strsplit(
        "0|-0|-0.0|7|-7|0.1|1e5|1E+99|1e308|1e309|1e-400|9007199254740993|999999999999999999|"
        "99999999999999999999|0.30000000000000004|null|'1/3'|''|'½'|'a\\nb'|'\\u0031'|']'|'\xff'|"
        "'\xed\xa0\x80'|'\t'| 1 \r\n|01|1.|.5|+1|-|1e|1e-|0x1|nan|nul|nulll|true|[1]|{}|1 "
        "2|1,2|'|1]||\f1",
        "|", -1);
    guint n_read = 0;
    for (guint i = 0; values[i] != NULL; i++) {
        for (guint j = 0; values[j] != NULL; j++) {
            g_autofree char *list = g_strconcat(values[i], ",", values[j], NULL);
            g_autofree char *found = read_with_key("'values'     ", list);
            g_autofree char *expected = read_with_key("'valu\\u0065s'", list);
            g_assert_cmpstr(found, ==, expected);
            n_read += *found == '{';
        }
    }
    g_assert_cmpuint(n_read, >, 400);
}

static void test_rounding_is_that_of_the_text(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const JtAxes axes = jt_axes_from_set(1);
    for (guint trial = 0; trial < 5000; trial++) {
        JtCells *cells = jt_cells_new(4, JT_CELL_IMPOSSIBLE);
        double finest = INFINITY;
        for (gsize i = 0; i < 3; i++) {
            const double value =
                g_rand_int_range(random, 0, 2000) / pow(10, g_rand_int_range(random, 0, 15));
            jt_cells_set(cells, i,
                         value > 100 ? jt_cell_from_text("0.50") : (JtCell){.value = value});
            g_autofree char *text = jt_cell_to_text(jt_cells_get(cells, i));
            if (jt_number_rounding(text) > 0)
                finest = fmin(finest, jt_number_rounding(text));
        }
        g_autoptr(JtSheet) sheet =
            jt_sheet_new("f", JT_SHEET_PROBABILITIES, &axes, &(JtAxes){0}, cells);
        g_assert_cmpfloat(jt_sheet_rounding(sheet), ==, isinf(finest) ? 0 : fmin(finest, 0.005));
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/document/round-trip", test_round_trip);
    g_test_add_func("/document/refusals", test_refusals);
    g_test_add_func("/document/values", test_values_agree_with_jansson);
    g_test_add_func("/document/rounding", test_rounding_is_that_of_the_text);
    g_test_add_func("/document/limits", test_limits);
    g_test_add_func("/document/save", test_save_keeps_link_and_mode);
    g_test_add_func("/document/kill-during-save", test_kill_during_save);
    g_test_add_func("/edit/levels", test_level_edits);
    g_test_add_func("/edit/variables", test_variable_edits);
    g_test_add_func("/edit/cells", test_cell_edits);
    return g_test_run();
}
