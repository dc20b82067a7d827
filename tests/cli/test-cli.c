/* Runs jointly-cli as a script would. Each NAME.expect under tests/cases holds independently
 * computed answers for NAME.jointly, or for the file to import that it names. */
#include "cli/call.h"
#include "document/read.h"

static void compare(const json_t *found, const json_t *expected, const json_t *check)
{
    const json_t *ends = json_object_get(check, "between");
    if (ends != NULL && json_is_number(found)) {
        g_assert_cmpfloat(json_number_value(found), >=, json_number_value(json_array_get(ends, 0)));
        g_assert_cmpfloat(json_number_value(found), <=, json_number_value(json_array_get(ends, 1)));
    } else if (json_is_number(expected) && json_is_number(found))
        assert_near(json_number_value(found), json_number_value(expected),
                    json_number_value(json_object_get(check, "within")));
    else if (!json_equal(found, expected))
        g_error("%s is not %s", json_dumps(found, JSON_ENCODE_ANY), json_dumps(check, 0));
}

static const json_t *field(const json_t *table, const json_t *row, const char *column)
{
    return json_array_get(row,
                          (gsize)jt_json_find_string(json_object_get(table, "columns"), column));
}

/* The fields of a column, in the rows that a check selects. */
static json_t *select_fields(const json_t *table, const json_t *check, const char *column)
{
    const json_t *rows = json_object_get(table, "rows");
    json_t *fields = json_array();
    for (gsize i = 0; i < json_array_size(rows); i++) {
        gboolean is_wanted = TRUE;
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach (json_object_get(check, "where"), key, value)
            is_wanted &= json_equal(field(table, json_array_get(rows, i), key), value);
        if (is_wanted)
            json_array_append(fields, (json_t *)field(table, json_array_get(rows, i), column));
    }
    return fields;
}

static void check_column(const json_t *table, const json_t *check)
{
    const json_t *expected = json_object_get(check, "equals");
    g_autoptr(json_t) fields =
        select_fields(table, check, json_string_value(json_object_get(check, "column")));
    g_assert_cmpuint(json_array_size(fields), ==, json_array_size(expected));
    for (gsize i = 0; i < json_array_size(fields); i++)
        compare(json_array_get(fields, i), json_array_get(expected, i), check);
}

static void check_sum(const json_t *table, const json_t *check)
{
    g_autoptr(json_t) fields =
        select_fields(table, check, json_string_value(json_object_get(check, "sum")));
    g_assert_cmpuint(json_array_size(fields), >, 0);
    double total = 0;
    for (gsize i = 0; i < json_array_size(fields); i++)
        total += json_number_value(json_array_get(fields, i));
    g_autoptr(json_t) sum = json_real(total);
    compare(sum, json_object_get(check, "equals"), check);
}

static void check_messages(const json_t *messages, const json_t *check)
{
    g_autoptr(GString) text = g_string_new(NULL);
    gboolean warns = FALSE;
    for (gsize i = 0; i < json_array_size(messages); i++) {
        const json_t *message = json_array_get(messages, i);
        g_string_append_printf(text, "%s ", json_string_value(json_object_get(message, "text")));
        warns |= g_str_equal(json_string_value(json_object_get(message, "level")), "warning");
    }
    const json_t *said = json_object_get(check, "says");
    const json_t *unsaid = json_object_get(check, "never_says");
    const json_t *should_warn = json_object_get(check, "warns");
    g_assert_true(said != NULL || unsaid != NULL || should_warn != NULL);
    for (gsize i = 0; i < json_array_size(said); i++)
        assert_contains(text->str, json_string_value(json_array_get(said, i)));
    for (gsize i = 0; i < json_array_size(unsaid); i++)
        g_assert_null(strstr(text->str, json_string_value(json_array_get(unsaid, i))));
    if (should_warn != NULL)
        g_assert_cmpint(warns, ==, json_is_true(should_warn));
}

/* Returns whether the check expects a failure. */
static gboolean run_check(const json_t *results, const json_t *check)
{
    const json_t *result = NULL;
    for (gsize i = 0; i < json_array_size(results); i++) {
        if (json_equal(json_object_get(json_array_get(results, i), "name"),
                       json_object_get(check, "analysis")))
            result = json_array_get(results, i);
    }
    const json_t *words = json_object_get(check, "fails_naming");
    const char *value = json_string_value(json_object_get(check, "value"));
    const char *table = json_string_value(json_object_get(check, "table"));
    g_assert_cmpstr(json_string_value(json_object_get(result, "status")), ==,
                    words != NULL ? "failed" : "ok");
    const char *cause = json_string_value(
        json_object_get(json_array_get(json_object_get(result, "messages"), 0), "text"));
    for (gsize i = 0; i < json_array_size(words); i++)
        assert_contains(cause, json_string_value(json_array_get(words, i)));
    if (value != NULL)
        compare(json_object_get(json_object_get(result, "values"), value),
                json_object_get(check, "equals"), check);
    else if (table != NULL)
        (json_object_get(check, "sum") != NULL ? check_sum : check_column)(
            json_object_get(json_object_get(result, "tables"), table), check);
    else if (words == NULL)
        check_messages(json_object_get(result, "messages"), check);
    return words != NULL;
}

static void test_case(gconstpointer stem)
{
    g_autofree char *document = g_strconcat(stem, ".jointly", NULL);
    g_autofree char *answers = g_strconcat(stem, ".expect", NULL);
    g_auto(Call) call = CALL("run", document, "--json");
    g_autoptr(json_t) output = json_loads(call.out, 0, NULL);
    g_autoptr(json_t) expected = json_load_file(answers, 0, NULL);
    const json_t *checks = json_object_get(expected, "checks");
    g_assert_cmpuint(json_array_size(checks), >, 0);
    gboolean fails = FALSE;
    for (gsize i = 0; i < json_array_size(checks); i++)
        fails |= run_check(json_object_get(output, "analyses"), json_array_get(checks, i));
    g_assert_cmpint(call.status, ==, fails ? 1 : 0);
}

static JtCell find_cell(const JtDocument *document, const json_t *levels)
{
    JtPoint point = {.variables = jt_set_below(document->variables->len)};
    for (guint v = 0; v < document->variables->len; v++) {
        guint level = 0;
        g_assert_true(g_ptr_array_find_with_equal_func(jt_document_variable(document, v)->levels,
                                                       json_string_value(json_array_get(levels, v)),
                                                       g_str_equal, &level));
        point.level[v] = (guint16)level;
    }
    const JtSheet *sheet = jt_document_sheet(document, 0);
    const JtSpace space = jt_document_space(document);
    return jt_cells_get(sheet->cells, jt_axes_index(&sheet->of, &space, &point));
}

static void check_imported(const JtDocument *document, const json_t *expected)
{
    const json_t *shape = json_object_get(expected, "shape");
    g_assert_cmpuint(document->variables->len, ==, json_array_size(shape));
    for (guint v = 0; v < document->variables->len; v++)
        g_assert_cmpint(jt_document_variable(document, v)->levels->len, ==,
                        json_integer_value(json_array_get(shape, v)));
    const JtCells *cells = jt_document_sheet(document, 0)->cells;
    double total = 0;
    for (gsize i = 0; i < jt_cells_count(cells); i++)
        total += jt_cell_weight(jt_cells_get(cells, i));
    assert_near(total, json_number_value(json_object_get(expected, "total")), 1e-9);
    for (gsize i = 0; i < json_array_size(json_object_get(expected, "cells")); i++) {
        const json_t *check = json_array_get(json_object_get(expected, "cells"), i);
        const JtCell cell = find_cell(document, json_object_get(check, "levels"));
        const json_t *value = json_object_get(check, "equals");
        g_assert_cmpint(jt_cell_is_impossible(cell), ==, json_is_null(value));
        assert_near(jt_cell_weight(cell), json_number_value(value), 1e-9);
    }
    g_assert_cmpuint(document->analyses->len, ==, 0);
}

static void test_import_case(gconstpointer stem)
{
    g_autofree char *answers = g_strconcat(stem, ".expect", NULL);
    g_autoptr(json_t) expected = json_load_file(answers, 0, NULL);
    g_autofree char *folder = g_path_get_dirname(stem);
    g_autofree char *file =
        g_build_filename(folder, json_string_value(json_object_get(expected, "file")), NULL);
    g_auto(Call) call = CALL("import", file);
    const json_t *words = json_object_get(expected, "fails_naming");
    g_assert_cmpint(call.status, ==, words != NULL ? 2 : 0);
    for (gsize i = 0; i < json_array_size(words); i++)
        assert_contains(call.err, json_string_value(json_array_get(words, i)));
    if (words != NULL)
        return;
    g_autoptr(JtDocument) document = jt_document_parse(call.out, strlen(call.out), NULL);
    check_imported(document, expected);
}

static void test_wrong_calls(void)
{
    static const char *const calls[][7] = {{"frobnicate"},
                                           {"run"},
                                           {"run", EXAMPLE, EXAMPLE},
                                           {"run", EXAMPLE, "--nonsense"},
                                           {"run", "absent.jointly"},
                                           {"run", "LICENSE"},
                                           {"run", "data"},
                                           {"run", EXAMPLE, "--analysis", "absent"},
                                           {"run", EXAMPLE, "--plots", "gif"},
                                           {"run", EXAMPLE, "--out", "LICENSE"},
                                           {"table", EXAMPLE, "absent"},
                                           {"import", BOOK, "--sheet", "absent"},
                                           {"import", BOOK, "--as", "odds"},
                                           {"import", BOOK, "--joint", "--given", "Sex"},
                                           {"import", BOOK, "--joint", "--as", "counts"},
                                           {"import", BOOK, "--match", "Sex=Vote"},
                                           {"import", BOOK, "--into", "LICENSE"},
                                           {"import", BOOK, "--into", EXAMPLE, "--match", "Sex"}};
    for (gsize i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_auto(Call) call = call_cli(calls[i]);
        g_assert_cmpint(call.status, ==, 2);
        g_assert_cmpstr(call.out, ==, "");
        g_assert_true(g_str_has_prefix(call.err, "jointly-cli: "));
    }
}

static void test_text(void)
{
    g_auto(Call) whole = CALL("run", EXAMPLE, "--analysis", "Joint");
    assert_contains(whole.out, "Incompatible. The odds ratio");
    assert_contains(whole.out, "0.1063");
    g_auto(Call) summary = CALL("run", EXAMPLE, "--summary", "--json");
    assert_contains(summary.out, "\"tables\": {}");
    g_auto(Call) table = CALL("table", EXAMPLE, "P(Region | Vote)");
    g_assert_true(
        g_str_has_prefix(table.out, "Vote,Region,probability\nyes,North,0.3333333333333333\n"));
}

static void test_import(void)
{
    g_auto(Call) call = CALL("import", "tests/cases/import/r-write-ftable-titanic.txt", "--keep",
                             "Class", "--keep", "Survived");
    g_assert_cmpint(call.status, ==, 0);
    /* The counts are those of Dawson (1995), as R's write.ftable lays them out. */
    assert_contains(call.out, "[122, 203, 167, 118, 528, 178, 673, 212]");
    assert_contains(call.err, "a total of 2201");
}

static void test_import_probabilities(void)
{
    g_auto(Call) plain = CALL("import", BOOK, "--sheet", "Shares");
    assert_contains(plain.out, "\"kind\": \"counts\"");
    assert_contains(plain.err, "look like P(Column | Region)");
    g_auto(Call) joined = CALL("import", BOOK, "--sheet", "Shares", "--given", "Region", "--into",
                               EXAMPLE, "--match", "Column=Vote");
    g_assert_cmpint(joined.status, ==, 0);
    assert_contains(joined.out, "\"name\": \"P(Vote | Region) 2\"");
    assert_contains(joined.out, "[0.25, 0.75, 0.4, 0.6]");
}

static void test_out(void)
{
    static const char *const files[] = {
        "joint.csv",         "trace.csv",    "step_1.csv",  "step_2.csv", "witness.csv",
        "plan.csv",          "M.pdf",        "Pi.pdf",      "graph.pdf",  "geometry_above.pdf",
        "geometry_side.pdf", "conflict.csv", "changes.csv", "repair.csv", "margins.csv"};
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_auto(Call) call = CALL("run", EXAMPLE, "--out", folder, "--plots", "pdf");
    g_assert_cmpint(call.status, ==, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_strconcat(folder, "/Joint-", files[i], NULL);
        g_assert_no_errno(g_remove(path));
    }
    g_assert_no_errno(g_rmdir(folder));
}

static void add_cases(const char *kind, GTestDataFunc test)
{
    g_autofree char *folder = g_build_filename(SOURCE_ROOT, "tests", "cases", kind, NULL);
    g_autoptr(GDir) cases = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(cases);
    for (const char *name = NULL; (name = g_dir_read_name(cases)) != NULL;) {
        if (!g_str_has_suffix(name, ".expect"))
            continue;
        g_autofree char *stem = g_strndup(name, strlen(name) - strlen(".expect"));
        g_autofree char *path = g_strdup_printf("/cases/%s/%s", kind, stem);
        g_test_add_data_func_full(path, g_build_filename(folder, stem, NULL), test, g_free);
    }
}

static void test_semicolons(void)
{
    const char *file = "tests/document/version-1/probabilities.jointly";
    g_auto(Call) usual = CALL("table", file, "Start");
    g_assert_cmpstr(usual.out, ==, "Vote,probability\nyes,0.4\nno,0.6\n");
    g_auto(Call) other = CALL("table", file, "Start", "--semicolons");
    g_assert_cmpstr(other.out, ==, "Vote;probability\nyes;0,4\nno;0,6\n");
    g_auto(Call) wrong = CALL("run", file, "--semicolons");
    g_assert_cmpint(wrong.status, ==, 2);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    add_cases("synthesis", test_case);
    add_cases("ensemble", test_case);
    add_cases("inexact", test_case);
    add_cases("counts", test_case);
    add_cases("zeros", test_case);
    add_cases("import", test_import_case);
    g_test_add_func("/cli/semicolons", test_semicolons);
    /* The rest read English prose. */
    if (g_getenv("JOINTLY_TEST_LOCALE") != NULL)
        return g_test_run();
    g_test_add_func("/cli/wrong-calls", test_wrong_calls);
    g_test_add_func("/cli/text", test_text);
    g_test_add_func("/cli/import", test_import);
    g_test_add_func("/cli/import-probabilities", test_import_probabilities);
    g_test_add_func("/cli/out", test_out);
    return g_test_run();
}
