/* Rounded, partial and conflicting tables, as they are typed into a document. */
#include "analysis/synthesis/cell-sweep.h"
#include "document/edit.h"
#include "support/support.h"

#define EVEN "['1/2', '1/2', '1/2', '1/2']"
#define S(settings) "{'name': 's', 'kind': 'synthesis'" settings "}"
#define ASKING(event) S(", 'queries': [{'name': 'q', 'event': " event "}]")

static void test_words(void)
{
    static const struct {
        const char *document;
        JtTone tone;
        const char *words;
    } cases[] = {
        /* From the counts 2, 498 and 98, 402: the printed 0% is 0.4%. */
        {PAIR("['2%', '98%', '55%', '45%']", "['0%', '100%', '20%', '80%']", S("")), JT_TONE_NEARLY,
         "round to every one"},
        {PAIR("['2%', '99%', '55%', '45%']", "[null, 1, '1/5', '4/5']", S("")), JT_TONE_BAD,
         "has probability 2% in “f”, but cannot occur"},
        {PAIR("['?', '?', '?', '?']", EVEN, S("")), JT_TONE_GOOD, "Many joints"},
        {PAIR("['0.6..0.7', '?', '0.1..0.2', '?']", EVEN, S("")), JT_TONE_BAD, "No joint fits"},
        {PAIR("['0.7..0.6', '?', '?', '?']", EVEN, S("")), JT_TONE_FAILED,
         "0.7..0.6, which is reversed"},
        {PAIR("['0.6..0.7', '0.5..0.6', '?', '?']", EVEN, S("")), JT_TONE_FAILED,
         "the row B = x cannot sum to 1: its cells come to at least 1.1"},
        {PAIR("['?', '?', '0.1..0.2', '0.3..0.4']", EVEN, S("")), JT_TONE_FAILED,
         "the row B = y cannot sum to 1: its cells come to at most 0.6"},
        {PAIR(EVEN, EVEN, ASKING("{'A': ['c']}")), JT_TONE_FAILED,
         "“q” names “c”, which is not a level of “A”"},
        {PAIR(EVEN, EVEN, ASKING("{'C': ['a']}")), JT_TONE_FAILED,
         "“q” names “C”, which is not a variable"},
        {PAIR(EVEN, EVEN, ASKING("{'A': 'a'}")), JT_TONE_FAILED, "a list of levels"},
        {PAIR("['?', '?', '?', '?']", EVEN, "{'name': 's', 'kind': 'ensemble'}"), JT_TONE_FAILED,
         "only the analysis Joint takes"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i].document, "s");
        g_autofree char *words = support_words(result);
        assert_contains(words, cases[i].words);
        g_assert_cmpint(result->tone, ==, cases[i].tone);
    }
}

static void test_witness_is_as_typed(void)
{
    g_autoptr(JtResult) result = support_run_text(
        PAIR("['2%', '99%', '55%', '45%']", "[null, 1, '1/5', '4/5']", S("")), "s");
    assert_near(support_number(result, "witness", 0, "probability"), 0.02, 1e-15);
}

static void assert_remedy_settles(const JtDocument *document, const JtResult *result)
{
    g_assert_nonnull(result->remedy);
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    jt_remedy_apply(result->remedy, draft);
    g_autoptr(JtResult) after = support_run(draft, jt_analysis_name(result->analysis));
    g_assert_cmpstr(after->headline, ==, "Compatible");
}

static void test_filler_row(void)
{
    g_autoptr(JtDocument) document = support_document(PAIR(EVEN, "[1, null, 1, null]", S("")));
    g_autoptr(JtResult) result = support_run(document, "s");
    assert_contains(result->answer, "The only fault is that “f” has numbers in the row B = y");
    assert_remedy_settles(document, result);
}

typedef enum {
    ROUNDED,
    RANGED,
    PARTLY_HIDDEN,
    N_TYPINGS,
} Typing;

static char *type_value(double value, Typing typing, GRand *random)
{
    const int below = (int)floor(100 * value);
    if (typing == ROUNDED)
        return g_strdup_printf("%d%%", (int)round(100 * value));
    if (typing == PARTLY_HIDDEN && g_rand_boolean(random))
        return g_strdup("?");
    return g_strdup_printf("%d%%..%d%%", below, MIN(below + g_rand_int_range(random, 1, 6), 100));
}

/* With `conflicts`, each table comes from a joint of its own. */
static JtDocument *draw_document(GRand *random, Typing typing, gboolean conflicts)
{
    JtDocument *document =
        support_document("'variables': [{'name': 'A', 'levels': ['1', '2', '3']}, {'name': 'B', "
                         "'levels': ['1', '2']}, {'name': 'C', 'levels': ['1', '2']}], 'tables': ["
                         "{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'given': ['B', 'C'], "
                         "'values': [1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0]},"
                         "{'name': 'g', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], "
                         "'values': [1, 0, 1, 0, 1, 0]},"
                         "{'name': 'h', 'kind': 'probabilities', 'of': ['C'], 'given': ['A', 'B'], "
                         "'values': [1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0]},"
                         "{'name': 'm', 'kind': 'probabilities', 'of': ['C'], 'given': [], "
                         "'values': [1, 0]}], 'analyses': [" S("") "]");
    const JtSpace space = jt_document_space(document);
    g_autoptr(JtTable) truth = support_random_joint(random, &space, jt_set_below(3), 0);
    for (guint j = 0; j < document->sheets->len; j++) {
        JtSheet *sheet = jt_edit_open_sheet(document, j);
        g_autoptr(JtTable) joint = conflicts
                                       ? support_random_joint(random, &space, truth->variables, 0)
                                       : jt_table_ref(truth);
        g_autoptr(JtTable) table =
            jt_table_conditional(joint, jt_axes_set(&sheet->of), jt_axes_set(&sheet->given));
        const JtAxes axes = jt_sheet_axes(sheet);
        for (gsize i = 0; i < table->n_cells; i++) {
            const JtPoint point = jt_space_point(&space, table->variables, i);
            g_autofree char *text = type_value(table->cells[i], typing, random);
            support_type_cell(sheet, jt_axes_index(&axes, &space, &point), text);
        }
    }
    return document;
}

static void test_truth_is_never_refuted(void)
{
    for (guint trial = 0; trial < 90; trial++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(trial);
        g_autoptr(JtDocument) document = draw_document(random, (Typing)(trial % N_TYPINGS), FALSE);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_test_message("Trial %u: %s", trial, result->answer);
        g_assert_true(result->tone == JT_TONE_GOOD || result->tone == JT_TONE_NEARLY);
        g_assert_true(json_is_true(support_value(result, "within_rounding")));
    }
}

static void test_applied_repair_is_compatible(void)
{
    guint n_repairs = 0;
    for (guint trial = 0; trial < (g_test_thorough() ? 900 : 45); trial++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(trial);
        g_autoptr(JtDocument) document = draw_document(random, (Typing)(trial % N_TYPINGS), TRUE);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_test_message("Trial %u: %s", trial, result->answer);
        if (result->tone == JT_TONE_BAD)
            assert_remedy_settles(document, result);
        n_repairs += result->tone == JT_TONE_BAD;
    }
    g_assert_cmpuint(n_repairs, >=, 30);
}

/* The odds ratio of the first table is 2/3, which the second has only with 3/7. */
static void test_sweep_finds_a_point(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/01-two-opinions.jointly");
    g_autoptr(JtSweepOutcome) outcome =
        jt_cell_sweep(document, (JtCellSweep){.sheet = 1, .index = 2}, NULL);
    g_assert_cmpstr(outcome->sentence, ==, "The tables are compatible only if this cell is 3/7.");
    g_assert_cmpstr(outcome->button, ==, "Take 3/7");
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    jt_remedy_apply(outcome->remedy, draft);
    g_autoptr(JtResult) after = support_run(draft, "Joint");
    g_assert_cmpstr(after->headline, ==, "Compatible");
}

#define WITH_MARGIN(rows)                                                                          \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': ["                                                                                  \
    "{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'given': ['B'], 'values': ['1/5', "       \
    "'4/5', '3/5', '2/5']},"                                                                       \
    "{'name': 'm', 'kind': 'probabilities', " rows "}], 'analyses': [" S("") "]"

/* A margin of A is a mean of the two rows. Any margin of B will do, and then nothing is plotted. */
static void test_sweep_finds_an_interval(void)
{
    g_autoptr(JtDocument) mean =
        support_document(WITH_MARGIN("'of': ['A'], 'given': [], 'values': ['9/10', '1/10']"));
    g_autoptr(JtSweepOutcome) between = jt_cell_sweep(mean, (JtCellSweep){.sheet = 1}, NULL);
    assert_contains(between->sentence, "between 0.2 and 0.6");
    g_autoptr(JtDocument) draft = jt_document_copy(mean);
    jt_remedy_apply(between->remedy, draft);
    g_autoptr(JtResult) after = support_run(draft, "s");
    g_assert_cmpstr(after->headline, ==, "Compatible");

    g_autoptr(JtDocument) chain =
        support_document(WITH_MARGIN("'of': ['B'], 'given': [], 'values': ['9/10', '1/10']"));
    g_autoptr(JtSweepOutcome) any = jt_cell_sweep(chain, (JtCellSweep){.sheet = 1}, NULL);
    assert_contains(any->sentence, "for every value");
    g_assert_null(any->plot);
    g_assert_null(any->remedy);
}

static void test_percentages_example(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/22-percentages.jointly");
    g_autoptr(JtResult) result = support_run(document, "Joint");
    g_assert_cmpint(result->tone, ==, JT_TONE_NEARLY);
    assert_near(support_number(result, "margins", 3, "probability"), 127.0 / 592, 0.005);

    g_autoptr(JtDocument) misprinted = jt_document_copy(document);
    support_type_cell(jt_edit_open_sheet(misprinted, 0), 12, "74%");
    support_type_cell(jt_edit_open_sheet(misprinted, 0), 13, "6%");
    g_autoptr(JtResult) blamed = support_run(misprinted, "Joint");
    g_autofree char *printed = support_print(blamed);
    g_assert_cmpint(blamed->tone, ==, JT_TONE_BAD);
    assert_contains(printed, "\"Hair = Blond\"");
}

/* Bayes's rule at the ends of the ranges. */
static void test_diagnostic_example(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/23-diagnostic-test.jointly");
    g_autoptr(JtResult) result = support_run(document, "Joint");
    assert_near(support_number(result, "answers", 0, "lowest"),
                0.01 * 0.85 / (0.01 * 0.85 + 0.99 * 0.1), 1e-9);
    assert_near(support_number(result, "answers", 0, "highest"),
                0.05 * 0.95 / (0.05 * 0.95 + 0.95 * 0.03), 1e-9);
    assert_contains(document->notes, "between 0.079 and 0.625");
}

/* The least change e solves (0.7 − e)(0.8 − e) = 0.5 + e. */
static void test_panel_example(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/24-cross-impact.jointly");
    g_autoptr(JtResult) result = support_run(document, "Joint");
    assert_near(json_number_value(support_value(result, "least_change")), (2.5 - sqrt(6.01)) / 2,
                1e-6);
    g_assert_cmpuint(jt_frame_count_rows(jt_result_find_frame(result, "conflict")), ==, 3);
    assert_contains(result->answer, "at most 0.025");
    assert_contains(document->notes, "at most 0.025");
    assert_remedy_settles(document, result);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/typed/words", test_words);
    g_test_add_func("/typed/witness-is-as-typed", test_witness_is_as_typed);
    g_test_add_func("/typed/filler-row", test_filler_row);
    g_test_add_func("/typed/truth-is-never-refuted", test_truth_is_never_refuted);
    g_test_add_func("/typed/applied-repair-is-compatible", test_applied_repair_is_compatible);
    g_test_add_func("/typed/sweep/point", test_sweep_finds_a_point);
    g_test_add_func("/typed/sweep/interval", test_sweep_finds_an_interval);
    g_test_add_func("/typed/examples/percentages", test_percentages_example);
    g_test_add_func("/typed/examples/diagnostic", test_diagnostic_example);
    g_test_add_func("/typed/examples/panel", test_panel_example);
    return g_test_run();
}
