/* Documents of released format versions, which every later release must open whole and run. The
 * files are never edited: a new kind gets a file of its own, and a new version a folder. */
#include "document/write.h"
#include "support/support.h"

static const char *const FILES[] = {"tests/document/version-1/probabilities.jointly",
                                    "tests/document/version-1/counts.jointly"};

/* From the papers and R's loglin(), or else the setting that is asked for. */
static const struct {
    guint file;
    const char *analysis;
    const char *key;
    double value;
    double within;
} VALUES[] = {
    {0, "synthesis", "cycle_count", 1, 0},
    {0, "gibbs", "draws", 500, 0},
    {0, "noise", "replications", 4, 0},
    {1, "loglinear", "G2", 21.7355, 1e-4},
    {1, "submodels", "G2", 20.2043, 1e-4},
    {1, "from a model", "G2", 21.7355, 1e-4},
    {1, "rake", "total", 100, 1e-9},
    {1, "relational", "gamma", 1.039, 5e-4},
    {1, "bayes", "bayes_factor_positive", 0.55, 5e-3},
};

static void test_nothing_is_lost(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autofree char *path = support_path(FILES[i]);
        g_autoptr(json_t) original = json_load_file(path, 0, NULL);
        g_autoptr(JtDocument) document = support_load(FILES[i]);
        g_autoptr(GString) text = jt_document_serialise(document);
        g_autoptr(json_t) saved = json_loads(text->str, 0, NULL);
        g_assert_true(json_equal(saved, original));
    }
}

static void test_every_kind_runs(void)
{
    g_autoptr(GHashTable) kinds = g_hash_table_new(NULL, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(JtDocument) document = support_load(FILES[i]);
        g_autoptr(JtRun) run = jt_run_new(document, NULL);
        for (guint a = 0; a < document->analyses->len; a++) {
            g_autoptr(JtResult) result = jt_run_analysis(run, a);
            g_assert_cmpstr(jt_result_failed(result) ? result->answer : NULL, ==, NULL);
            g_hash_table_add(kinds, (gpointer)jt_kind_of(result->analysis));
        }
    }
    for (const JtKind *const *kind = JT_KINDS; *kind != NULL; kind++)
        g_assert_true(g_hash_table_contains(kinds, *kind));
}

static void test_values(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(VALUES); i++) {
        g_autoptr(JtDocument) document = support_load(FILES[VALUES[i].file]);
        g_autoptr(JtResult) result = support_run(document, VALUES[i].analysis);
        assert_near(json_number_value(support_value(result, VALUES[i].key)), VALUES[i].value,
                    VALUES[i].within);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/fixtures/nothing-is-lost", test_nothing_is_lost);
    g_test_add_func("/fixtures/every-kind-runs", test_every_kind_runs);
    g_test_add_func("/fixtures/values", test_values);
    return g_test_run();
}
