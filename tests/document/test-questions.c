/* How kept questions follow edits of variables and levels. */
#include "analysis/settings.h"
#include "document/edit.h"
#include "support/support.h"

static JtDocument *new_document(void)
{
    return support_document("'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, "
                            "{'name': 'B', 'levels': ['x', 'y']}], 'tables': [], "
                            "'analyses': [{'name': 'J', 'kind': 'synthesis', 'queries': ["
                            "{'name': 'q', 'event': {'B': ['x']}, 'given': {'A': ['a', 'b']}}, "
                            "{'name': 'P(A = b, B = y)', 'event': {'A': ['b'], 'B': ['y']}}]}]");
}

static void assert_questions(const JtDocument *document, const char *expected)
{
    const json_t *analysis = jt_document_analysis(document, 0);
    g_autofree char *found =
        jt_setting_describe(jt_settings_find(jt_settings_of(analysis), "queries"), analysis);
    g_assert_cmpstr(found, ==, expected);
}

static void test_renames(void)
{
    g_autoptr(JtDocument) document = new_document();
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    g_assert_true(jt_edit_rename_variable(draft, 0, "Age", NULL));
    g_assert_true(jt_edit_rename_level(draft, 0, 1, "old", NULL));
    assert_questions(draft, "q: P(B = x | Age = a or old); P(Age = old, B = y)");
    assert_questions(document, "q: P(B = x | A = a or b); P(A = b, B = y)");
}

static void test_merges(void)
{
    g_autoptr(JtDocument) whole = new_document();
    g_assert_true(jt_edit_merge_levels(whole, 0, (gboolean[]){TRUE, TRUE, FALSE}, "a", NULL));
    assert_questions(whole, "q: P(B = x | A = a)");
    g_autoptr(JtDocument) split = new_document();
    g_assert_true(jt_edit_merge_levels(split, 0, (gboolean[]){TRUE, FALSE, TRUE}, "ac", NULL));
    assert_questions(split, "P(A = b, B = y)");
}

static void test_removals(void)
{
    g_autoptr(JtDocument) draft = new_document();
    const json_t *before = jt_document_analysis(draft, 0);
    g_assert_true(jt_edit_remove_level(draft, 0, 2, NULL));
    g_assert_true(jt_document_analysis(draft, 0) == before);
    g_assert_true(jt_edit_remove_level(draft, 0, 1, NULL));
    assert_questions(draft, "q: P(B = x | A = a)");
    jt_edit_remove_variable(draft, 0);
    g_assert_null(json_object_get(jt_document_analysis(draft, 0), "queries"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/questions/renames", test_renames);
    g_test_add_func("/questions/merges", test_merges);
    g_test_add_func("/questions/removals", test_removals);
    return g_test_run();
}
