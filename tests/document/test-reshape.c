/* Changing a table's Of and Given, and variables that are typed as one line. */
#include "document/edit.h"
#include "document/reshape.h"
#include "support/support.h"

enum {
    A = 1,
    B = 2,
    C = 4
};

static JtDocument *new_model(const char *name, const char *of, const char *given,
                             const char *values)
{
    g_autofree char *members = g_strdup_printf(
        "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}, "
        "{'name': 'C', 'levels': ['p', 'q', 'r']}], 'tables': [{'name': '%s', 'kind': "
        "'probabilities', 'of': [%s], 'given': [%s], 'values': [%s]}], "
        "'analyses': [{'name': 'Joint', 'kind': 'synthesis', 'tables': ['%s']}]",
        name, of, given, values, name);
    return support_document(members);
}

static void assert_cells(const JtDocument *document, const char *expected)
{
    const JtCells *cells = jt_document_sheet(document, 0)->cells;
    g_autoptr(GString) found = g_string_new(NULL);
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        g_autofree char *text = jt_cell_to_text(jt_cells_get(cells, i));
        g_string_append_printf(found, "%s%s", i > 0 ? " " : "", *text != '\0' ? text : "_");
    }
    g_assert_cmpstr(found->str, ==, expected);
}

typedef struct {
    const char *path;
    const char *of;
    const char *given;
    const char *values;
    JtVarSet new_of;
    JtVarSet new_given;
    const char *expected;
} Case;

static const Case CASES[] = {
    {"repeats", "'A'", "", "'25%', '3/4'", A, C, "25% 3/4 25% 3/4 25% 3/4"},
    {"repeats-ranges", "'A'", "'B'", "'0.1..0.2', '?', null, 1", A, B | C,
     "0.1..0.2 ? 0.1..0.2 ? 0.1..0.2 ? * 1 * 1 * 1"},
    {"repeats-before", "'A'", "'C'", "0.1, 0.9, 0.2, 0.8, 0.3, 0.7", A, B | C,
     "0.1 0.9 0.2 0.8 0.3 0.7 0.1 0.9 0.2 0.8 0.3 0.7"},
    {"keeps-equal-rows", "'A'", "'B'", "'25%', '75%', '25%', '75%'", A, 0, "25% 75%"},
    {"averages", "'A'", "'B'", "'1/3', '2/3', '1/2', '1/2'", A, 0, "5/12 7/12"},
    {"averages-possible-rows", "'A'", "'B'", "0, 0, '1/3', '2/3'", A, 0, "1/3 2/3"},
    {"sums", "'A', 'B'", "", "'1/12', '1/4', '1/6', '1/2'", B, 0, "1/4 3/4"},
    {"conditions", "'A', 'B'", "", "0.1, 0.3, 0.2, 0.4", A, B, "1/3 2/3 3/7 4/7"},
    {"conditions-on-zero", "'A', 'B'", "", "0, 0.5, null, 0.5", A, B, "0 * 1/2 1/2"},
    {"conditions-ranges", "'A', 'B'", "", "'0.1..0.4', '?', 0.2, 0", A, B, "1/3..2/3 1/3..2/3 1 0"},
    {"conditions-unfilled", "'A', 'B'", "", "'', 0.3, 0.2, 0.4", A, B, "_ _ 3/7 4/7"},
    {"joins", "'A'", "'B'", "'1/3', '2/3', '1/7', '6/7'", A | B, 0, "1/6 1/14 1/3 3/7"},
    {"joins-possible-rows", "'A'", "'B'", "0, 0, '25%', '75%'", A | B, 0, "0 25% 0 75%"},
    {"spreads", "'A'", "", "'1/4', '3/4'", A | C, 0, "1/12 1/12 1/12 1/4 1/4 1/4"},
    {"turns-round", "'A'", "'B'", "0.1, 0.9, 0.2, 0.8", B, A, "1/2 1/2 1/2 1/2"},
    {"replaces", "'A'", "'B'", "0.1, 0.9, 0.2, 0.8", C, 0, "1/3 1/3 1/3"},
    {"keeps-own-order", "'B', 'A'", "", "0.1, 0.2, 0.3, 0.4", A | B, C,
     "0.1 0.2 0.3 0.4 0.1 0.2 0.3 0.4 0.1 0.2 0.3 0.4"},
};

static void test_case(gconstpointer data)
{
    const Case *one = data;
    g_autoptr(JtDocument) before = new_model("mine", one->of, one->given, one->values);
    g_autoptr(JtDocument) draft = jt_document_copy(before);
    g_assert_true(jt_edit_reshape_sheet(draft, 0, one->new_of, one->new_given, NULL));
    const JtSheet *sheet = jt_document_sheet(draft, 0);
    g_assert_cmpuint(jt_axes_set(&sheet->of), ==, one->new_of);
    g_assert_cmpuint(jt_axes_set(&sheet->given), ==, one->new_given);
    g_assert_cmpstr(sheet->name, ==, "mine");
    assert_cells(draft, one->expected);
}

static void test_name_follows(void)
{
    g_autoptr(JtDocument) draft = new_model("P(A)", "'A'", "", "0.5, 0.5");
    g_assert_true(jt_edit_add_sheet(draft, A, B, NULL, NULL));
    g_assert_true(jt_edit_reshape_sheet(draft, 0, A, B, NULL));
    g_assert_cmpstr(jt_document_sheet(draft, 0)->name, ==, "P(A | B) 2");
    g_assert_true(jt_edit_reshape_sheet(draft, 0, A, B | C, NULL));
    const json_t *tables = json_object_get(jt_document_analysis(draft, 0), "tables");
    g_assert_cmpstr(json_string_value(json_array_get(tables, 0)), ==, "P(A | B, C)");
    g_assert_cmpstr(jt_document_sheet(draft, 1)->name, ==, "P(A | B)");
}

static void assert_refused(JtDocument *draft, guint position, JtVarSet of, JtVarSet given,
                           const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_edit_reshape_sheet(draft, position, of, given, &error));
    assert_contains(error->message, words);
}

static void test_refusals(void)
{
    g_autoptr(JtDocument) draft = new_model("P(A)", "'A'", "", "0.5, 0.5");
    assert_refused(draft, 0, 0, B, "at least one variable");
    assert_refused(draft, 0, A, A, "both");
    g_assert_true(jt_edit_add_counts(draft, A, NULL, NULL));
    assert_refused(draft, 1, A, B, "counts");
    for (guint v = 3; v < 30; v++) {
        g_autofree char *name = jt_edit_free_variable_name(draft);
        g_assert_true(jt_edit_add_variable_from_text(draft, name, NULL));
    }
    assert_refused(draft, 0, A, jt_set_below(30) & ~(JtVarSet)A, "cells");
}

static void assert_variable(const JtDocument *document, guint variable, const char *expected)
{
    g_autofree char *text = jt_variable_to_text(jt_document_variable(document, variable));
    g_assert_cmpstr(text, ==, expected);
}

static void test_typed_variables(void)
{
    static const struct {
        const char *typed;
        const char *read;
        guint n_levels;
    } LINES[] = {
        {" Age :young,middle , old,", "Age: young, middle, old", 3},
        {"Smoker", "Smoker: yes, no", 2},
        {"Cough:", "Cough: yes, no", 2},
        {"Dose: 0,5; 1,5", "Dose: 0,5; 1,5", 2},
        {"Start: 8:30, 9:00", "Start: 8:30, 9:00", 2},
    };
    g_autoptr(JtDocument) draft = jt_document_new();
    for (guint i = 0; i < G_N_ELEMENTS(LINES); i++) {
        g_assert_true(jt_edit_add_variable_from_text(draft, LINES[i].typed, NULL));
        assert_variable(draft, i, LINES[i].read);
        g_assert_cmpuint(jt_document_variable(draft, i)->levels->len, ==, LINES[i].n_levels);
    }
    static const char *const REFUSED[][2] = {
        {": a, b", "empty"}, {"Age", "already named"}, {"Sex: f, f", "already has a level"}};
    for (guint i = 0; i < G_N_ELEMENTS(REFUSED); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(jt_edit_add_variable_from_text(draft, REFUSED[i][0], &error));
        assert_contains(error->message, REFUSED[i][1]);
    }
}

static void test_retyped_variable(void)
{
    g_autoptr(JtDocument) draft = new_model("P(C)", "'C'", "", "0.2, 0.3, 0.5");
    g_assert_true(jt_edit_set_variable_from_text(draft, 2, "Age", NULL));
    assert_variable(draft, 2, "Age: p, q, r");
    g_assert_cmpstr(jt_document_sheet(draft, 0)->name, ==, "P(Age)");
    g_assert_true(jt_edit_set_variable_from_text(draft, 2, "Age: r, young, middle, old", NULL));
    assert_variable(draft, 2, "Age: r, young, middle, old");
    assert_cells(draft, "0.5 0.2 0.3 _");
    g_assert_true(jt_edit_set_variable_from_text(draft, 2, "Age: middle, r", NULL));
    assert_cells(draft, "0.3 0.5");
    g_assert_false(jt_edit_set_variable_from_text(draft, 2, "A: u, v", NULL));

    g_assert_true(jt_edit_rename_variable(draft, 0, "Q1: Vote", NULL));
    g_assert_true(jt_edit_set_variable_from_text(draft, 0, "Q1: Vote: b, a", NULL));
    g_assert_cmpstr(jt_document_variable(draft, 0)->name, ==, "Q1: Vote");
    g_assert_cmpstr(jt_document_level(draft, 0, 0), ==, "b");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *path = g_strconcat("/reshape/cells/", CASES[i].path, NULL);
        g_test_add_data_func(path, &CASES[i], test_case);
    }
    g_test_add_func("/reshape/name-follows", test_name_follows);
    g_test_add_func("/reshape/refusals", test_refusals);
    g_test_add_func("/reshape/typed-variables", test_typed_variables);
    g_test_add_func("/reshape/retyped-variable", test_retyped_variable);
    return g_test_run();
}
