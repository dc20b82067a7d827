#include "document/edit.h"
#include "support/support.h"

#define EVEN "[0.5, 0.5, 0.5, 0.5]"
#define S(settings) "{'name': 's', 'kind': 'synthesis'" settings "}"

static void test_words(void)
{
    static const struct {
        const char *document;
        JtTone tone;
        const char *words;
    } cases[] = {
        {PAIR("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', 0.1, 0.9]", S("")), JT_TONE_BAD,
         "is 2/3 in “f” and 9/2 in “g”"},
        {PAIR("['1/4', '3/4', '1/3', '2/3']", "[0.33, 0.67, 0.43, 0.57]", S("")), JT_TONE_NEARLY,
         "round to every one of them"},
        {PAIR(EVEN, "[1, null, 0.5, 0.5]", S("")), JT_TONE_BAD,
         "(A = a, B = y) has probability 0.5 in “f”, but cannot occur according to “g”"},
        {PAIR(EVEN, "[0.5, 0.5, 0, 0]", S("")), JT_TONE_BAD, "leaks into rows that “g”"},
        {PAIR("[1, 0, 0, 1]", "[1, 0, 0, 1]", S("")), JT_TONE_GOOD, "2 regions"},
        {PAIR("[0.49, 0.49, 0.51, 0.51]", EVEN, S("")), JT_TONE_GOOD, "rescaled"},
        {PAIR(EVEN, EVEN, S(", 'tables': ['f']")), JT_TONE_GOOD, "Given B"},
        {PAIR("[0.5, 0.5, 0.5, 0.521]", EVEN, S("")), JT_TONE_FAILED,
         "In “f”, the row B = y sums to 1.021"},
        {PAIR("[0.5, '', 0.5, 0.5]", EVEN, S("")), JT_TONE_FAILED,
         "A = b in the row B = x is not filled in"},
        {PAIR("[1.5, -0.5, 0.5, 0.5]", EVEN, S("")), JT_TONE_FAILED, "-0.5, which is negative"},
        {PAIR("[0.5, 'half', 0.5, 0.5]", EVEN, S("")), JT_TONE_FAILED, "“half”"},
        {PAIR("[0.5, 'half', 0.5, 0.5]", EVEN, S(", 'tables': ['g']")), JT_TONE_GOOD, "Given A"},
        {PAIR("[0, 0, 0, 0]", EVEN, S("")), JT_TONE_FAILED, "only zeros"},
        {PAIR(EVEN, EVEN, S(", 'tables': ['f', 'h']")), JT_TONE_FAILED, "no table named “h”"},
        {PAIR(EVEN, EVEN, S(", 'cycle': ['f']")), JT_TONE_FAILED, "Rule B"},
        {PAIR(EVEN, EVEN, S(", 'cycle': ['f', 'f']")), JT_TONE_FAILED, "“f” twice"},
        {PAIR(EVEN, EVEN, S(", 'reading': 'loose'")), JT_TONE_FAILED, "as-written, neighbours"},
        {PAIR(EVEN, EVEN, S(", 'random_starts': 1e9")), JT_TONE_FAILED, "from 0 to 8"},
        {PAIR(EVEN, EVEN, "{'name': 's', 'kind': 'later'}"), JT_TONE_FAILED, "“later”"},
        {PAIR(EVEN, EVEN,
              S(", 'start': 't'") ", {'name': 't', 'kind': 'synthesis', 'tables': ['s']}"),
         JT_TONE_FAILED, "“s” → “t” → “s”"},
        {PAIR(EVEN, EVEN, S(", 'start': 't'") ", {'name': 't', 'kind': 'synthesis', 'start': 's'}"),
         JT_TONE_FAILED, "“s” → “t” → “s”"},
        {PAIR(EVEN, EVEN, S(", 'tables': ['t', 'f']") ", {'name': 't', 'kind': 'synthesis'}"),
         JT_TONE_GOOD, "Exactly one"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) document = support_document(cases[i].document);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_autofree char *words = support_words(result);
        assert_contains(words, cases[i].words);
        g_assert_cmpint(result->tone, ==, cases[i].tone);
    }
}

/* The figures that the notes quote are Kuo and Wang's. */
static void test_examples(void)
{
    g_autoptr(JtDocument) islands = support_load("data/examples/07-two-islands.jointly");
    g_autoptr(JtResult) compatible = support_run(islands, "Joint");
    assert_near(support_number(compatible, "start_distances", 0, "symmetric_KL"), 0, 1e-12);
    assert_near(support_number(compatible, "start_distances", 1, "symmetric_KL"), 0.1155, 5e-5);
    g_autoptr(JtResult) rival = support_run(islands, "With the rival");
    const gsize last = jt_frame_count_rows(jt_result_find_frame(rival, "traces")) - 1;
    assert_near(support_number(rival, "trace", 4, "Pi"), 0.0107, 5e-5);
    assert_near(support_number(rival, "traces", last, "Pi"), 0.0143, 5e-5);

    g_autoptr(JtDocument) divided = support_load("data/examples/02-divide-and-multiply.jointly");
    g_autoptr(JtResult) given = support_run(divided, "Given X3");
    assert_near(support_number(given, "trace", 0, "Pi"), 0.209, 5e-4);

    /* Stopping after the first table is the same as putting it last. */
    g_autoptr(JtDocument) pair = support_load("data/examples/01-two-opinions.jointly");
    g_autoptr(JtResult) steps = support_run(pair, "Joint");
    assert_near(support_number(steps, "step_1", 0, "probability"), 16.0 / 367, 1e-15);
    assert_near(support_number(steps, "step_2", 0, "probability"), 39.0 / 367, 1e-15);
}

static void assert_same_joint(const JtResult *first, const JtResult *second)
{
    const JtTable *joint = first->yield;
    for (gsize i = 0; i < joint->n_cells; i++) {
        const JtPoint point = jt_space_point(&joint->space, joint->variables, i);
        JtPoint moved = {.variables = second->yield->variables};
        JT_FOR_EACH_MEMBER (v, joint->variables) {
            const guint w = (guint)jt_document_find_variable(
                second->document, jt_document_variable(first->document, v)->name);
            guint level = 0;
            g_assert_true(g_ptr_array_find_with_equal_func(
                jt_document_variable(second->document, w)->levels,
                jt_document_level(first->document, v, point.level[v]), g_str_equal, &level));
            moved.level[w] = (guint16)level;
        }
        assert_near(jt_table_at(second->yield, &moved), joint->cells[i], 1e-9);
    }
}

static void test_order_changes_nothing(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autofree char *folder = support_path("tests/cases/synthesis");
    g_autoptr(GDir) cases = g_dir_open(folder, 0, NULL);
    guint compared = 0;
    for (const char *name = NULL; (name = g_dir_read_name(cases)) != NULL;) {
        if (!g_str_has_suffix(name, ".jointly"))
            continue;
        g_autofree char *path = g_build_filename("tests/cases/synthesis", name, NULL);
        g_autoptr(JtDocument) document = support_load(path);
        g_autoptr(JtDocument) shuffled = jt_document_copy(document);
        g_rand_set_seed(random, g_str_hash(name));
        for (guint v = 0; v < shuffled->variables->len; v++) {
            jt_edit_move_level(shuffled, v, 0,
                               (guint)g_rand_int_range(
                                   random, 0, (int)jt_document_variable(shuffled, v)->levels->len));
            jt_edit_move_variable(shuffled, v, (guint)g_rand_int_range(random, 0, (int)v + 1));
        }
        for (guint i = 0; i < document->analyses->len; i++) {
            g_autoptr(JtResult) before =
                support_run(document, jt_analysis_name(jt_document_analysis(document, i)));
            g_autoptr(JtResult) after =
                support_run(shuffled, jt_analysis_name(jt_document_analysis(document, i)));
            g_assert_cmpint(before->tone, ==, after->tone);
            if (jt_result_failed(before))
                continue;
            static const char *const keys[] = {"unique", "cycle_count", "period",
                                               "support_regions"};
            for (gsize k = 0; k < G_N_ELEMENTS(keys); k++)
                g_assert_true(
                    json_equal(support_value(before, keys[k]), support_value(after, keys[k])));
            assert_same_joint(before, after);
            compared++;
        }
    }
    g_assert_cmpuint(compared, >=, 20);
}

static void test_unchanged(void)
{
    g_autoptr(JtDocument) document = support_document(
        PAIR(EVEN, EVEN,
             S(", 'tables': ['f']") ", {'name': 't', 'kind': 'synthesis', 'tables': ['s']}, "
                                    "{'name': 'all', 'kind': 'synthesis'}"));
    g_assert_true(jt_analysis_reads_sheet(document, 1, 0));
    g_assert_false(jt_analysis_reads_sheet(document, 1, 1));
    g_assert_true(jt_analysis_reads_sheet(document, 2, 1));
    g_autoptr(JtDocument) edited = jt_document_copy(document);
    jt_edit_set_setting(edited, 0, "reading", json_string("neighbours"));
    g_assert_false(jt_analysis_is_unchanged(document, edited, "t"));
    g_assert_true(jt_analysis_is_unchanged(document, edited, "all"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/synthesis/words", test_words);
    g_test_add_func("/synthesis/examples", test_examples);
    g_test_add_func("/synthesis/order-changes-nothing", test_order_changes_nothing);
    g_test_add_func("/run/unchanged", test_unchanged);
    return g_test_run();
}
