/* The arithmetic that is written out beside conflicting cells. */
#include "base/number.h"
#include "document/edit.h"
#include "support/support.h"

#define JOINT "{'name': 's', 'kind': 'synthesis'}"

/* A line for each, with plain spaces: "f: Odds: …". */
static char *read_workings(const JtResult *result)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < result->workings->len; i++) {
        const JtWorking *working = &g_array_index(result->workings, JtWorking, i);
        g_string_append_printf(text, "%s: %s\n", working->table, working->text);
    }
    g_string_replace(text, "\u00a0", " ", 0);
    return g_string_free(text, FALSE);
}

static void test_pairs(void)
{
    static const char *const cases[][2] = {
        {PAIR("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', 0.1, 0.9]", JOINT),
         "f: Odds ratio: (1/4 · 2/3) / (3/4 · 1/3) = 2/3\n"
         "g: Odds ratio: (1/3 · 0.9) / (2/3 · 0.1) = 9/2\n"},
        /* 23 · 59 / (77 · 41) = 0.42984, and 33 · 90 / (66 · 10) = 4.5 whatever the row sums to. */
        {PAIR("['23%', '77%', '41%', '59%']", "['33%', '66%', '10%', '90%']", JOINT),
         "f: Odds ratio: (23% · 59%) / (77% · 41%) ≈ 0.43\n"
         "g: Odds ratio: (33% · 90%) / (66% · 10%) = 9/2\n"},
        /* Cells that are too long to quote. */
        {PAIR("[0.3333333333333333, 0.6666666666666667, 0.5, 0.5]", "[0.5, 0.5, 0.5, 0.5]", JOINT),
         "f: Odds ratio: (0.3333 · 0.5) / (0.6667 · 0.5) ≈ 1/2\n"
         "g: Odds ratio: (0.5 · 0.5) / (0.5 · 0.5) = 1\n"},
        /* A conflict of rounding alone is none, nor is there arithmetic to one of zeros. */
        {PAIR("['25%', '75%', '33%', '67%']", "['33%', '67%', '43%', '57%']", JOINT), ""},
        {PAIR("[1, null, '1/3', '2/3']", "['1/3', '2/3', '1/2', '1/2']", JOINT), ""}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i][0], "s");
        g_autofree char *found = read_workings(result);
        g_assert_cmpstr(found, ==, cases[i][1]);
    }
}

static double multiply_out(const char *text)
{
    g_autofree char *bare = g_strdelimit(g_strdup(text), "()", ' ');
    g_auto(GStrv) factors = g_strsplit(bare, "·", -1);
    double product = 1;
    for (guint i = 0; factors[i] != NULL; i++) {
        double factor = 0;
        g_assert_true(jt_number_parse(factors[i], &factor));
        product *= factor;
    }
    return product;
}

/* As a student would. Returns the result as it is written. */
static char *repeat_line(const char *line)
{
    const gboolean is_exact = strstr(line, " = ") != NULL;
    g_auto(GStrv) sides = g_strsplit(g_strrstr(line, ": ") + 2, is_exact ? " = " : " ≈ ", 2);
    g_auto(GStrv) parts = g_strsplit(sides[0], " / ", 2);
    const double value = multiply_out(parts[0]) / (parts[1] != NULL ? multiply_out(parts[1]) : 1);
    assert_near(multiply_out(sides[1]) / value, 1, is_exact ? 1e-12 : 0.02);
    return g_strdup(sides[1]);
}

/* Full conditionals in small fractions, some of them 0, so that loops of all shapes occur. */
static JtDocument *draw_model(GRand *random)
{
    JtDocument *document = jt_document_new();
    const guint n = g_rand_boolean(random) ? 2 : 3;
    for (guint v = 0; v < n; v++) {
        g_autofree char *name = g_strdup_printf("V%u: a, b, c", v);
        g_assert_true(jt_edit_add_variable_from_text(document, name, NULL));
    }
    const JtSpace space = jt_document_space(document);
    const JtVarSet all = jt_set_below(n);
    g_autoptr(JtTable) support = support_random_joint(random, &space, all, 0.3);
    const guint n_tables = g_rand_boolean(random) ? n : n + 1;
    for (guint j = 0; j < n_tables; j++) {
        g_autoptr(JtTable) joint = jt_table_new(&space, all);
        for (gsize i = 0; i < joint->n_cells; i++)
            joint->cells[i] = support->cells[i] > 0 ? g_rand_int_range(random, 1, 5) : 0;
        g_assert_true(
            jt_edit_add_sheet(document, jt_set_of(j % n), all & ~jt_set_of(j % n), joint, NULL));
    }
    g_autoptr(json_t) analysis = json_pack("{s:s, s:s}", "name", "s", "kind", "synthesis");
    jt_edit_add_analysis(document, analysis);
    return document;
}

static void test_can_be_repeated(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(21);
    guint n_odds = 0;
    guint n_in_parts = 0;
    for (guint round = 0; round < 150; round++) {
        g_autoptr(JtDocument) document = draw_model(random);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_autofree char *workings = read_workings(result);
        g_auto(GStrv) lines = g_strsplit(g_strchomp(workings), "\n", -1);
        for (guint i = 0; lines[i] != NULL; i++) {
            g_autofree char *value = repeat_line(lines[i]);
            g_autofree char *word = g_strdup_printf(" %s ", value);
            if (strstr(lines[i], "Its part") == NULL)
                assert_contains(result->answer, word);
        }
        n_odds += strstr(workings, "Odds: ") != NULL ? 1 : 0;
        n_in_parts += strstr(workings, "together") != NULL ? 1 : 0;
    }
    g_assert_cmpuint(n_odds, >, 5);
    g_assert_cmpuint(n_in_parts, >, 2);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/workings/pairs", test_pairs);
    g_test_add_func("/workings/can-be-repeated", test_can_be_repeated);
    return g_test_run();
}
