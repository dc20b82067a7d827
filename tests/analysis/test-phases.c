/* The setting `phases`. */
#include "document/edit.h"
#include "support/support.h"

/* Either margin of A may be multiplied out, and they disagree. */
#define CHAIN(settings)                                                                            \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}, "     \
    "{'name': 'C', 'levels': ['p', 'q']}], 'tables': ["                                            \
    "{'name': 'even', 'kind': 'probabilities', 'of': ['A'], 'values': ['1/2', '1/2']},"            \
    "{'name': 'odd', 'kind': 'probabilities', 'of': ['A'], 'values': ['1/4', '3/4']},"             \
    "{'name': 'f', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], "                         \
    "'values': ['1/5', '4/5', '3/5', '2/5']},"                                                     \
    "{'name': 'g', 'kind': 'probabilities', 'of': ['C'], 'given': ['A', 'B'], "                    \
    "'values': ['1/3', '2/3', '1/2', '1/2', '1/2', '1/2', '1/2', '1/2']}], "                       \
    "'analyses': [{'name': 's', 'kind': 'synthesis', " settings "}]"

static void test_decides_the_joint(void)
{
    g_autoptr(JtResult) even = support_run_text(CHAIN("'phases': [['even', 'f']]"), "s");
    g_autoptr(JtResult) odd = support_run_text(CHAIN("'phases': [['odd', 'f'], [1, 'g']]"), "s");
    assert_near(even->yield->cells[0], 1.0 / 2 / 5 / 3, 1e-15);
    assert_near(odd->yield->cells[0], 1.0 / 4 / 5 / 3, 1e-15);
    g_assert_cmpint(even->tone, ==, JT_TONE_BAD);
    g_assert_cmpint(odd->tone, ==, JT_TONE_BAD);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {CHAIN("'phases': 3"), "must be a list of phases"},
        {CHAIN("'phases': [[]]"), "must be a list of phases"},
        {CHAIN("'phases': ['odd', 'f']"), "must be a list of phases"},
        {CHAIN("'phases': [['odd', 0]]"), "must be a list of phases"},
        {CHAIN("'phases': [['odd', 1.5]]"), "must be a list of phases"},
        {CHAIN("'phases': [['odd', 1e300]]"), "must be a list of phases"},
        {CHAIN("'phases': [['odd', 'h']]"), "names “h”, which is not"},
        {CHAIN("'phases': [['f', 'odd']]"), "Phase 1 of the chosen order is neither"},
        {CHAIN("'phases': [['odd', 'odd']]"), "Phase 1 of the chosen order is neither"},
        {CHAIN("'phases': [[1, 'g']]"), "Phase 1 of the chosen order is neither"},
        {CHAIN("'phases': [['odd', 'f'], ['even', 'f']]"),
         "Phase 2 of the chosen order is neither"},
        {CHAIN("'phases': [['odd', 'f'], [1, 'g'], [2, 'g']]"),
         "Phase 3 of the chosen order comes"},
        {CHAIN("'phases': [['odd', 'f']], 'cycle': ['odd', 'f']"), "cannot both be given"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i][0], "s");
        g_assert_true(jt_result_failed(result));
        assert_contains(result->answer, cases[i][1]);
    }
}

static void test_follows_edits(void)
{
    g_autoptr(JtDocument) document = support_document(CHAIN("'phases': [['odd', 'f'], [1, 'g']]"));
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    g_assert_true(jt_edit_rename_item(draft, "g", "last", NULL));
    jt_edit_remove_item(draft, "even");
    g_autoptr(json_t) renamed = json_pack("[[ss][is]]", "odd", "f", 1, "last");
    g_assert_true(json_equal(json_object_get(jt_document_analysis(draft, 0), "phases"), renamed));
    jt_edit_remove_item(draft, "last");
    g_assert_null(json_object_get(jt_document_analysis(draft, 0), "phases"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/phases/decides-the-joint", test_decides_the_joint);
    g_test_add_func("/phases/refusals", test_refusals);
    g_test_add_func("/phases/follows-edits", test_follows_edits);
    return g_test_run();
}
