/* The analyses `ensemble`, `gibbs` and `study`. */
#include "document/edit.h"
#include "export/csv.h"
#include "support/support.h"

#define ONE(first, second, settings) PAIR(first, second, "{'name': 's', " settings "}")
#define USUAL(settings) ONE("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', 0.1, 0.9]", settings)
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
         "scans, weightings and mixtures are left out"},
        {ONE("[1, 0, 0.5, 0.5]", "[0, 1, 0.5, 0.5]", "'kind': 'ensemble'"), FALSE,
         "weighted equally"},
        {ONE("[1, 0, 0, 1]", "[1, 0, 0, 1]", "'kind': 'gibbs'"), FALSE, "A chain stays in the one"},
        {USUAL("'kind': 'ensemble', 'method': 'magic'"), TRUE, "“magic”"},
        {USUAL("'kind': 'ensemble', 'divergences': ['L1']"), TRUE,
         "lists \"L1\", which is not one of: L2, F2,"},
        {USUAL("'kind': 'ensemble', 'divergences': []"), TRUE, "at least one"},
        {USUAL("'kind': 'ensemble', 'observed': 'f'"), TRUE, "cannot stand for observed counts"},
        {USUAL("'kind': 'ensemble', 'scan_probabilities': {'f': 0}"), TRUE, "weight of “f”"},
        {USUAL("'kind': 'gibbs', 'draws': 1e12"), TRUE, "“draws”"},
        {ONE("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0, 0]", "'kind': 'gibbs'"), TRUE, "row of zeros"},
        {ONE("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0, 0]",
             "'kind': 'study', 'design': 'monte-carlo'"),
         TRUE, "row of zeros"},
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
    assert_contains(result->answer, "“scan f new name”");
    assert_near(support_number(result, "joints", 0, "random-scan"), (0.75 * 39 + 0.25 * 16) / 367,
                1e-15);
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
    return g_test_run();
}
