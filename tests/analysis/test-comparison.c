/* The analyses `ensemble`, `gibbs` and `study`. */
#include "analysis/shared/methods.h"
#include "document/edit.h"
#include "export/csv.h"
#include "support/support.h"

#define ONE(first, second, settings) PAIR(first, second, "{'name': 's', " settings "}")
#define USUAL(settings) ONE("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', 0.1, 0.9]", settings)
#define LOST(settings) ONE("[0, 1, 0, 1]", "[0.5, 0.5, 0, 0]", settings)
#define RANDOM "'kind': 'study', 'design': 'random-conditionals'"

static void test_words(void)
{
    static const struct {
        const char *document;
        gboolean fails;
        const char *words;
    } cases[] = {
        {USUAL("'kind': 'ensemble', 'method': 'scan f g'"), FALSE, "186% more"},
        {USUAL("'kind': 'ensemble', 'tables': ['f']"), FALSE,
         "orders of updates and their averages are left out"},
        {ONE("[1, 0, 0.5, 0.5]", "[0, 1, 0.5, 0.5]", "'kind': 'ensemble', 'method': 'weighted G2'"),
         FALSE, "weighted equally"},
        {ONE("[1, 0, 0, 1]", "[1, 0, 0, 1]", "'kind': 'gibbs'"), FALSE, "A chain stays in the one"},
        {USUAL("'kind': 'ensemble', 'method': 'magic'"), TRUE, "“magic”"},
        {USUAL("'kind': 'ensemble', 'divergences': ['L1']"), TRUE,
         "lists \"L1\", which is not one of: L2, F2,"},
        {USUAL("'kind': 'ensemble', 'divergences': []"), TRUE, "at least one"},
        {USUAL("'kind': 'ensemble', 'observed': 'f'"), TRUE, "cannot stand for observed counts"},
        {USUAL("'kind': 'ensemble', 'scan_probabilities': {'f': 0}"), TRUE, "weight of “f”"},
        {USUAL("'kind': 'gibbs', 'draws': 1e12"), TRUE, "“draws”"},
        {ONE("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0, 0]", "'kind': 'gibbs'"), TRUE,
         "(A = b), for which “g” has a row of zeros"},
        {ONE("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0, 0]",
             "'kind': 'study', 'design': 'monte-carlo'"),
         TRUE, "(A = b), for which “g” has a row of zeros"},
        {ONE("[0.5, 0.5, 0, 0]", "[0.5, 0.5, 0.5, 0.5]",
             "'kind': 'study', 'design': 'race', 'cycle': ['g', 'f']"),
         TRUE, "(B = y), for which “f” has a row of zeros"},
        {LOST("'kind': 'gibbs'"), TRUE, "(A = b), for which “g”"},
        {LOST("'kind': 'study', 'design': 'race'"), TRUE, "(A = b), for which “g”"},
        {LOST("'kind': 'study', 'design': 'monte-carlo'"), TRUE, "(A = b), for which “g”"},
        {USUAL("'kind': 'ensemble', 'method': 'reference'"), FALSE,
         "is the joint of “Random order”"},
        {USUAL("'kind': 'study', 'design': 'monte-carlo', 'replications': 100000"), TRUE,
         "updates, and the limit is"},
        {USUAL("'kind': 'study'"), TRUE, "“design”"},
        {USUAL(RANDOM ", 'shape': [3]"), TRUE, "two or more"},
        {USUAL(RANDOM ", 'shape': [100, 100]"), TRUE, "10000 cells"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) document = support_document(cases[i].document);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_autofree char *words = support_words(result);
        assert_contains(words, cases[i].words);
        g_assert_cmpint(jt_result_failed(result), ==, cases[i].fails);
    }
}

/* Independently computed; Chen, Ip and Wang's sampled ones are 6.507, 2.412 and 2.578. */
static void test_irinotecan(void)
{
    static const struct {
        const char *name;
        double statistic;
    } models[] = {{"Model A", 6.516}, {"Model B", 2.413}, {"Model C", 2.590}};
    g_autoptr(JtDocument) document = support_load("data/examples/13-irinotecan.jointly");
    for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(JtResult) result = support_run(document, models[i].name);
        assert_near(2 * 238 *
                        support_number(result, "errors",
                                       support_find_row(result, "errors", "weighted G2"),
                                       "observed_G2"),
                    models[i].statistic, 5e-4);
        support_assert_plots_draw(result);
    }
}

static void test_threads(void)
{
    static const char *const documents[] = {
        USUAL(RANDOM ", 'shape': [2, 3], 'replications': 12, 'seed': 5, 'drop_lp_zeros': true"),
        USUAL("'kind': 'study', 'design': 'monte-carlo', 'replications': 12, 'draws': 2000, "
              "'burn_in': 10")};
    for (gsize i = 0; i < G_N_ELEMENTS(documents); i++) {
        g_autoptr(JtDocument) document = support_document(documents[i]);
        g_setenv("JOINTLY_THREADS", "1", TRUE);
        g_autoptr(JtResult) alone = support_run(document, "s");
        g_setenv("JOINTLY_THREADS", "2", TRUE);
        g_autoptr(JtResult) together = support_run(document, "s");
        g_autoptr(GString) first =
            jt_csv_from_frame(jt_result_find_frame(alone, "replications"), JT_SEPARATOR_COMMA);
        g_autoptr(GString) second =
            jt_csv_from_frame(jt_result_find_frame(together, "replications"), JT_SEPARATOR_COMMA);
        g_assert_cmpstr(first->str, ==, second->str);
        assert_contains(first->str, "\n12,weighted G2,0.");
        support_assert_plots_draw(together);
    }
    g_unsetenv("JOINTLY_THREADS");
}

/* The paper's Table 2 has an L2 error of 1.81e-4 (sd 8.7e-5) for one scan at 100,000 draws, and
 * noise in L2 is in inverse proportion to the draws. The margin is three standard errors. */
static void test_monte_carlo(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/09-growing-conflict.jointly");
    jt_edit_set_setting(document, (guint)jt_document_find_analysis(document, "Noise, compatible"),
                        "draws", json_integer(10000));
    g_autoptr(JtResult) result = support_run(document, "Noise, compatible");
    const gsize row = support_find_row(result, "summary", "scan P1 P2");
    assert_near(support_number(result, "summary", row, "mean"), 1.81e-3, 3 * G_SQRT2 * 8.74e-5);
    assert_near(support_number(result, "summary", row, "exact"), 0, 0);
}

static void test_race(void)
{
    g_autoptr(JtDocument) document =
        support_document(USUAL("'kind': 'study', 'design': 'race', 'draws': 10000"));
    g_autoptr(JtResult) result = support_run(document, "s");
    assert_near(
        support_number(result, "summary", support_find_row(result, "summary", "icr"), "distance"),
        0, 1e-16);
    assert_near(
        support_number(result, "summary", support_find_row(result, "summary", "power"), "distance"),
        0, 1e-16);
    /* The draws times the distance is about chi-square on 3 degrees of freedom. */
    const double distance =
        support_number(result, "summary", support_find_row(result, "summary", "gibbs"), "distance");
    g_assert_true(10000 * distance > 0.01 && 10000 * distance < 20);
    support_assert_plots_draw(result);
}

static void test_renaming(void)
{
    g_autoptr(JtDocument) document = support_document(
        USUAL("'kind': 'ensemble', 'method': 'scan f g', 'scan_probabilities': {'g': 3}"));
    g_assert_true(jt_edit_rename_item(document, "g", "new name", NULL));
    g_autoptr(JtResult) result = support_run(document, "s");
    g_assert_cmpstr(json_string_value(support_value(result, "method")), ==, "scan f new name");
    assert_near(support_number(result, "joints", 0, "random-scan"), (0.75 * 39 + 0.25 * 16) / 367,
                1e-15);
}

/* Tables of binary variables A, B and so on, each the conditional of its joint, and the analyses
 * "Joint" and "Best". */
static JtDocument *new_document(guint n, const JtSignature *signatures, JtTable *const *joints,
                                guint n_tables, const char *reading)
{
    g_autoptr(GString) text = g_string_new("'variables': [");
    for (guint v = 0; v < n; v++)
        g_string_append_printf(text, "%s{'name': '%c', 'levels': ['0', '1']}", v > 0 ? "," : "",
                               'A' + v);
    g_string_append(text, "], 'tables': [");
    for (guint j = 0; j < n_tables; j++) {
        const JtSignature signature = signatures[j];
        g_string_append_printf(text, "%s{'name': 'f%u', 'kind': 'probabilities'", j > 0 ? "," : "",
                               j);
        for (guint side = 0; side < 2; side++) {
            g_string_append(text, side == 0 ? ", 'of': [" : "], 'given': [");
            JT_FOR_EACH_MEMBER (v, side == 0 ? signature.of : signature.given)
                g_string_append_printf(text, "%s'%c'", text->str[text->len - 1] == '[' ? "" : ",",
                                       'A' + v);
        }
        g_string_append(text, "], 'values': [");
        g_autoptr(JtTable) table = jt_table_conditional(joints[j], signature.of, signature.given);
        g_autofree guint32 *rows = jt_space_map(&table->space, signature.given, table->variables);
        g_autofree guint32 *steps = jt_space_map(&table->space, signature.of, table->variables);
        const gsize length = jt_space_size(&table->space, signature.of);
        for (gsize i = 0; i < table->n_cells; i++) {
            char number[G_ASCII_DTOSTR_BUF_SIZE];
            g_ascii_dtostr(number, sizeof number,
                           table->cells[rows[i / length] + steps[i % length]]);
            g_string_append_printf(text, "%s%s", i > 0 ? "," : "", number);
        }
        g_string_append(text, "]}");
    }
    g_string_append_printf(
        text,
        "], 'analyses': [{'name': 'Joint', 'kind': 'synthesis', 'reading': '%s'}, "
        "{'name': 'Best', 'kind': 'ensemble', 'reading': '%s', 'divergences': ['L2']}]",
        reading, reading);
    return support_document(text->str);
}

/* Of three variables. In every other round, all tables come from one joint. */
static JtDocument *draw_document(GRand *random, guint round, double zeros)
{
    const JtSpace space = {{2, 2, 2}};
    const guint n_tables = (guint)g_rand_int_range(random, 2, 5);
    g_autoptr(GPtrArray) joints = jt_table_array_new();
    JtSignature signatures[4];
    for (guint j = 0; j < n_tables; j++) {
        const JtVarSet of = jt_set_of((guint)g_rand_int_range(random, 0, 3));
        const JtVarSet likely = g_rand_int(random);
        signatures[j] = (JtSignature){of, 7 & ~of & (likely | g_rand_int(random))};
        g_ptr_array_add(joints, j > 0 && round % 2 == 0
                                    ? jt_table_ref(joints->pdata[0])
                                    : support_random_joint(random, &space, 7, zeros));
    }
    return new_document(3, signatures, (JtTable **)joints->pdata, n_tables,
                        round % 5 == 4 ? "neighbours" : "as-written");
}

static void test_follows_the_verdict(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(21);
    guint compatible = 0;
    for (guint round = 0; round < 120; round++) {
        g_autoptr(JtDocument) document = draw_document(random, round, round % 3 * 0.2);
        g_autoptr(JtResult) joint = support_run(document, "Joint");
        g_autoptr(JtResult) best = support_run(document, "Best");
        g_assert_false(jt_result_failed(best));
        g_autofree char *words = support_words(best);
        const gboolean is_compatible =
            g_str_equal(json_string_value(support_value(joint, "verdict")), "compatible");
        g_assert_cmpint(strstr(words, "no conflict") != NULL, ==, is_compatible);
        g_assert_null(strstr(words, "This joint is unsound"));
        if (!is_compatible)
            continue;
        compatible++;
        support_assert_close(best->yield, joint->yield, 0);
        assert_near(
            support_number(best, "errors", support_find_row(best, "errors", "optimum L2"), "L2"), 0,
            0);
        g_assert_cmpint(strstr(words, "Many joints") != NULL, ==,
                        json_is_false(support_value(joint, "unique")));
    }
    g_assert_cmpuint(compatible, >, 40);
    g_assert_cmpuint(compatible, <, 100);
}

/* f(A) and g(B | A) are those of one joint, but read as neighbours they conflict. */
static void test_conflict_without_error(void)
{
    g_autoptr(JtTable) joint = jt_table_new(&(JtSpace){{2, 2}}, 3);
    memcpy(joint->cells, (const double[]){0.09, 0.21, 0.42, 0.28}, 4 * sizeof(double));
    g_autoptr(JtDocument) document = new_document(2, (const JtSignature[]){{1, 0}, {2, 1}},
                                                  (JtTable *[]){joint, joint}, 2, "neighbours");
    g_autoptr(JtResult) best = support_run(document, "Best");
    g_autofree char *words = support_words(best);
    assert_contains(words, "Small as the error is, the tables conflict");
    /* 0.21 / 0.49 − 0.3 */
    assert_contains(words, "by up to 0.129");
}

static void test_offered_methods_exist(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(22);
    for (guint round = 0; round < 80; round++) {
        g_autoptr(JtDocument) document = draw_document(random, round, 0);
        g_autoptr(JtResult) best = support_run(document, "Best");
        g_autoptr(JtRun) run = jt_run_new(document, NULL);
        g_auto(JtNamedModel) named = {0};
        g_assert_true(jt_named_model_read(&named, run, best->analysis, NULL));
        g_autoptr(GPtrArray) offered =
            jt_foresee_methods(&named, run, &(JtDivergences){1, {JT_DIVERGENCE_L2}});
        g_autoptr(GString) errors =
            jt_csv_from_frame(jt_result_find_frame(best, "errors"), JT_SEPARATOR_COMMA);
        for (guint i = 0; i < offered->len; i++) {
            g_autofree char *row = g_strdup_printf("\n%s,", (const char *)offered->pdata[i]);
            if (strstr(errors->str, row) != NULL)
                continue;
            /* The reference is listed only once it is chosen. */
            g_autoptr(JtDocument) asking = jt_document_copy(document);
            jt_edit_set_setting(asking, 1, "method", json_string(offered->pdata[i]));
            g_autoptr(JtResult) asked = support_run(asking, "Best");
            g_assert_false(jt_result_failed(asked));
        }
        g_assert_cmpint(g_ptr_array_find_with_equal_func(offered, "mixture L2", g_str_equal, NULL),
                        ==, strstr(errors->str, "\nmixture L2,") != NULL);
    }
}

/* The most of the reference in one table's rows to which a method gives under a hundredth of it.
 * Table v is that of variable v given the two others. */
static double find_starved_share(const JtResult *result, const char *method)
{
    double worst = 0;
    for (gsize bit = 1; bit < 8; bit *= 2) {
        double share = 0;
        for (gsize i = 0; i < 8; i++) {
            const double due = support_number(result, "joints", i, "random-scan") +
                               support_number(result, "joints", i | bit, "random-scan");
            const double found = support_number(result, "joints", i, method) +
                                 support_number(result, "joints", i | bit, method);
            share += (i & bit) == 0 && found < due / 100 ? due : 0;
        }
        worst = fmax(worst, share);
    }
    return worst;
}

static void test_default_is_sound(void)
{
    static const JtSignature full[] = {{1, 6}, {2, 5}, {4, 3}};
    g_autoptr(GRand) random = g_rand_new_with_seed(23);
    guint replaced = 0;
    for (guint round = 0; round < 40; round++) {
        g_autoptr(GPtrArray) joints = jt_table_array_new();
        for (guint j = 0; j < 3; j++) {
            JtTable *joint = support_random_joint(random, &(JtSpace){{2, 2, 2}}, 7, 0);
            for (gsize i = 0; i < joint->n_cells; i++)
                joint->cells[i] = pow(joint->cells[i], 3);
            g_ptr_array_add(joints, joint);
        }
        g_autoptr(JtDocument) document =
            new_document(3, full, (JtTable **)joints->pdata, 3, "as-written");
        g_autoptr(JtResult) best = support_run(document, "Best");
        const char *method = json_string_value(support_value(best, "method"));
        g_autofree char *words = support_words(best);
        g_assert_cmpfloat(find_starved_share(best, method), <=, 0.001);
        g_assert_null(strstr(words, "is zero in cells"));
        if (find_starved_share(best, "optimum L2") <= 0.001) {
            g_assert_cmpstr(method, ==, "optimum L2");
            continue;
        }
        replaced++;
        assert_contains(words, "“Nearest joint” was passed over");
        jt_edit_set_setting(document, 1, "method", json_string("optimum L2"));
        g_autoptr(JtResult) asked = support_run(document, "Best");
        g_autofree char *warning = support_words(asked);
        const JtColumn *labels = jt_frame_column(jt_result_find_frame(best, "errors"), 0);
        g_autofree char *advice = g_strdup_printf(
            "“%s” is sound",
            (const char *)labels->texts->pdata[support_find_row(best, "errors", method)]);
        assert_contains(warning, advice);
    }
    g_assert_cmpuint(replaced, >, 0);
}

#define OPINIONS(first, second, settings)                                                          \
    "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, {'name': 'B', 'levels': ['x', "       \
    "'y']}], "                                                                                     \
    "'tables': [{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'values': " first "},"         \
    "{'name': 'g', 'kind': 'probabilities', 'of': ['A'], 'values': " second "},"                   \
    "{'name': 'h', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], "                         \
    "'values': [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]}], "                                                 \
    "'analyses': [{'name': 's', 'kind': 'ensemble'" settings "}]"

/* The least change is 0.1, so P(A = a) may lie between 0.69 and 0.71, and entropy takes the lower
 * end. The rest is shared equally. */
static void test_last_reference(void)
{
    g_autoptr(JtResult) result = support_run_text(
        OPINIONS("[0.8, 0.1, 0.1]", "[0.6, 0.2, 0.2]", ", 'method': 'reference'"), "s");
    for (gsize i = 0; i < 6; i++)
        assert_near(result->yield->cells[i], i < 2 ? 0.69 / 2 : 0.31 / 4, 1e-6);
    g_autofree char *words = support_words(result);
    assert_contains(words, "within 0.11 of every cell");
    support_assert_plots_draw(result);
}

/* Both opinions rule out a row that h defines. An optimum starves it at no cost, and the reference
 * gives it the allowance. */
static void test_row_at_a_zero_margin(void)
{
    g_autoptr(JtResult) result =
        support_run_text(OPINIONS("[0.5, 0.5, 0]", "[0.5, 0.5, 0]", ""), "s");
    g_autofree char *words = support_words(result);
    assert_contains(words, "rows of “h” that hold 1% of the reference");
    g_assert_null(strstr(words, "no conflict"));
    g_assert_cmpfloat(result->yield->cells[4] + result->yield->cells[5], >=, 0.01 / 100);
}

/* No widening moves a structural zero, so no change lets the row occur. */
static void test_no_reference(void)
{
    g_autoptr(JtResult) result =
        support_run_text(OPINIONS("[0.5, 0.5, null]", "[0.5, 0.5, 0]", ""), "s");
    g_autofree char *words = support_words(result);
    assert_contains(words, "rows of “h” all but impossible, and no reference was found");
    g_assert_null(strstr(words, "A mixture"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/comparison/words", test_words);
    g_test_add_func("/comparison/irinotecan", test_irinotecan);
    g_test_add_func("/comparison/threads", test_threads);
    g_test_add_func("/comparison/monte-carlo", test_monte_carlo);
    g_test_add_func("/comparison/race", test_race);
    g_test_add_func("/comparison/renaming", test_renaming);
    g_test_add_func("/comparison/follows-the-verdict", test_follows_the_verdict);
    g_test_add_func("/comparison/conflict-without-error", test_conflict_without_error);
    g_test_add_func("/comparison/offered-methods-exist", test_offered_methods_exist);
    g_test_add_func("/comparison/default-is-sound", test_default_is_sound);
    g_test_add_func("/comparison/last-reference", test_last_reference);
    g_test_add_func("/comparison/row-at-a-zero-margin", test_row_at_a_zero_margin);
    g_test_add_func("/comparison/no-reference", test_no_reference);
    return g_test_run();
}
