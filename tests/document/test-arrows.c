/* The tables as arrows between variables, and the places of those in the graph. */
#include "document/arrows.h"
#include "document/edit.h"
#include "document/places.h"
#include "document/read.h"
#include "document/write.h"
#include "support/support.h"

enum {
    A,
    B,
    C
};

#define VARIABLES                                                                                  \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}, "     \
    "{'name': 'C', 'levels': ['p', 'q']}]"

static const char MODEL[] = VARIABLES
    ", 'tables': ["
    "{'name': 'n', 'kind': 'counts', 'of': ['C'], 'given': ['A'], 'values': [1, 2, 3, 4]},"
    "{'name': 'P(A | B)', 'kind': 'probabilities', 'of': ['A'], 'given': ['B'], "
    "'values': [0.25, 0.75, 0.75, 0.25]},"
    "{'name': 'both', 'kind': 'probabilities', 'of': ['A', 'B'], 'values': [0.125, 0.375, 0.25, "
    "0.25]}], 'analyses': [{'name': 'Joint', 'kind': 'synthesis'}]";

static void assert_values(const JtSheet *sheet, const double *expected, gsize n)
{
    g_assert_cmpuint(jt_cells_count(sheet->cells), ==, n);
    for (gsize i = 0; i < n; i++)
        g_assert_cmpfloat(jt_cells_get(sheet->cells, i).value, ==, expected[i]);
}

static void test_read(void)
{
    g_autoptr(JtDocument) document = support_document(MODEL);
    JtVarSet parents[] = {7, 7, 7};
    g_assert_cmpuint(jt_document_read_arrows(document, parents), ==, jt_set_of(A) | jt_set_of(B));
    g_assert_cmpuint(parents[A], ==, jt_set_of(B));
    g_assert_cmpuint(parents[B] | parents[C], ==, 0);
}

static void test_ambiguity(void)
{
    static const struct {
        guint variable;
        JtVarSet given;
        guint n_tables;
        gboolean is_unambiguous;
    } cases[] = {{A, 0, 2, FALSE}, {A, 1 << B, 1, TRUE}, {B, 0, 1, FALSE}, {C, 0, 0, TRUE}};
    g_autoptr(JtDocument) document = support_document(MODEL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GArray) tables =
            jt_document_find_tables_of(document, cases[i].variable, cases[i].given);
        g_assert_cmpuint(tables->len, ==, cases[i].n_tables);
        g_assert_cmpint(jt_arrow_is_unambiguous(document, tables), ==, cases[i].is_unambiguous);
    }
}

static void test_change(void)
{
    g_autoptr(JtDocument) draft = support_document(MODEL);
    g_assert_true(jt_edit_change_arrow(draft, 1, (JtArrow){C, A}, JT_ARROW_ADD, NULL));
    g_assert_cmpstr(jt_document_sheet(draft, 1)->name, ==, "P(A | B, C)");
    assert_values(jt_document_sheet(draft, 1),
                  (double[]){0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75, 0.25}, 8);
    g_assert_true(jt_edit_change_arrow(draft, 1, (JtArrow){B, A}, JT_ARROW_REMOVE, NULL));
    g_assert_cmpstr(jt_document_sheet(draft, 1)->name, ==, "P(A | C)");
    assert_values(jt_document_sheet(draft, 1), (double[]){0.5, 0.5, 0.5, 0.5}, 4);

    /* An arrow within a joint table conditions it. */
    g_autofree char *shape = jt_arrow_describe_change(draft, 2, (JtArrow){A, B}, JT_ARROW_ADD);
    g_assert_cmpstr(shape, ==, "P(B | A)");
    g_assert_true(jt_edit_change_arrow(draft, 2, (JtArrow){A, B}, JT_ARROW_ADD, NULL));
    assert_values(jt_document_sheet(draft, 2), (double[]){0.25, 0.75, 0.5, 0.5}, 4);
}

static void assert_place(JtNodePlace place, double x, guint row)
{
    g_assert_cmpfloat(place.x, ==, x);
    g_assert_cmpuint(place.row, ==, row);
}

static const JtNodePlace PLACES[] = {{0.25, 0}, {0.7504, 0}, {1, 2}};

static void test_places_are_saved(void)
{
    g_autoptr(JtDocument) old = support_document(MODEL);
    g_autoptr(GString) before = jt_document_serialise(old);
    g_autoptr(JtDocument) draft = jt_document_copy(old);
    jt_edit_set_places(draft, PLACES);
    g_assert_true(jt_analysis_is_unchanged(old, draft, "Joint"));
    g_autoptr(GString) text = jt_document_serialise(draft);
    assert_contains(text->str, "\"places\": {\"A\": [0.25, 0], \"B\": [0.75, 0], \"C\": [1, 2]}");
    g_autoptr(JtDocument) reopened = jt_document_parse(text->str, text->len, NULL);
    JtNodePlace places[3];
    g_assert_cmpuint(jt_document_read_places(old, places), ==, 0);
    g_assert_cmpuint(jt_document_read_places(reopened, places), ==, 7);
    assert_place(places[C], 1, 2);
    jt_edit_set_places(reopened, NULL);
    g_autoptr(GString) after = jt_document_serialise(reopened);
    g_assert_cmpstr(after->str, ==, before->str);
}

static void test_places_follow(void)
{
    g_autoptr(JtDocument) old = support_document(MODEL);
    jt_edit_set_places(old, PLACES);
    g_autoptr(JtDocument) draft = jt_document_copy(old);
    g_assert_true(jt_edit_rename_variable(draft, C, "D", NULL));
    jt_edit_remove_variable(draft, A);
    jt_edit_move_variable(draft, 1, 0);
    g_assert_true(jt_edit_add_variable_from_text(draft, "A", NULL));
    JtNodePlace places[3];
    g_assert_cmpuint(jt_document_read_places(draft, places), ==, 3);
    assert_place(places[0], 1, 2);
    assert_place(places[1], 0.75, 0);
    g_assert_cmpuint(jt_document_read_places(old, places), ==, 7);
}

static void test_odd_places(void)
{
    g_autoptr(JtDocument) odd = support_document(
        VARIABLES ", 'places': {'A': [-3, 1e300], 'B': [0.5, 'x'], 'C': [0.5], 'Z': [0, 0]}");
    JtNodePlace places[3];
    g_assert_cmpuint(jt_document_read_places(odd, places), ==, jt_set_of(A));
    assert_place(places[A], 0, JT_MAX_GRAPH_ROWS - 1);
    g_autoptr(JtDocument) wrong = support_document(VARIABLES ", 'places': 'here'");
    g_assert_true(jt_edit_rename_variable(wrong, A, "D", NULL));
    g_assert_cmpuint(jt_document_read_places(wrong, places), ==, 0);
}

static void test_move(void)
{
    JtNodePlace places[] = {{0.25, 0}, {0.75, 0}};
    g_assert_true(jt_places_move(places, 2, B, 1.5, -1));
    assert_place(places[A], 0.25, 1);
    assert_place(places[B], 1, 0);
    g_assert_false(jt_places_move(places, 2, B, 1.1, 0));
    g_assert_true(jt_places_move(places, 2, B, 0.5, 1));
    assert_place(places[A], 0.25, 0);
    assert_place(places[B], 0.5, 0);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/arrows/read", test_read);
    g_test_add_func("/arrows/ambiguity", test_ambiguity);
    g_test_add_func("/arrows/change", test_change);
    g_test_add_func("/places/saved", test_places_are_saved);
    g_test_add_func("/places/follow", test_places_follow);
    g_test_add_func("/places/odd", test_odd_places);
    g_test_add_func("/places/move", test_move);
    return g_test_run();
}
