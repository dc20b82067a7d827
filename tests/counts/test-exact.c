#include "counts/exact-test.h"
#include "support/support.h"

/* Every table with the observed margins, weighted by 1 / Π n!. */
typedef struct {
    const JtSample *sample;
    const JtTable *fitted;
    JtTable *table;
    GPtrArray *left; /* what each margin still lacks */
    double observed;
    double total;
    double beyond;
} Census;

static void weigh(Census *census)
{
    for (guint t = 0; t < census->left->len; t++) {
        if (jt_table_total(census->left->pdata[t]) > 0)
            return;
    }
    double weight = 1;
    for (gsize i = 0; i < census->table->n_cells; i++)
        weight /= tgamma(census->table->cells[i] + 1);
    census->total += weight;
    if (jt_table_kullback_leibler(census->table, census->fitted) >= census->observed - 1e-9)
        census->beyond += weight;
}

static double take(const Census *census, gsize cell, double count)
{
    const JtPoint point = jt_space_point(&census->table->space, census->table->variables, cell);
    double least = INFINITY;
    census->table->cells[cell] += count;
    for (guint t = 0; t < census->left->len; t++) {
        JtTable *left = census->left->pdata[t];
        least = fmin(least,
                     left->cells[jt_space_index(&left->space, left->variables, &point)] -= count);
    }
    return least;
}

static void enumerate(Census *census, gsize cell)
{
    if (cell == census->table->n_cells) {
        weigh(census);
        return;
    }
    do
        enumerate(census, cell + 1);
    while (census->sample->possible->cells[cell] > 0 && take(census, cell, 1) >= 0);
    take(census, cell, -census->table->cells[cell]);
}

static void test_against_enumeration(void)
{
    /* −1 is a structural zero. Without a diagonal, no move of four cells exists. */
    static const struct {
        JtSpace space;
        guint n_variables;
        double counts[16];
    } cases[] = {{{{2, 2}}, 2, {3, 1, 1, 3}},
                 {{{3, 3}}, 2, {3, 0, 1, 0, 2, 1, 1, 1, 4}},
                 {{{3, 3}}, 2, {-1, 5, 1, 1, -1, 4, 3, 2, -1}},
                 {{{4, 4}}, 2, {-1, 2, 0, 1, 0, -1, 2, 0, 2, 0, -1, 1, 0, 1, 1, -1}},
                 {{{2, 2, 3}}, 3, {3, 1, 1, 0, 2, 1, 0, 2, 1, 3, 1, 2}}};
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        const JtVarSet variables = jt_set_below(cases[c].n_variables);
        g_auto(JtSample) sample = {.counts = jt_table_new(&cases[c].space, variables),
                                   .possible = jt_table_new(&cases[c].space, variables)};
        for (gsize i = 0; i < sample.counts->n_cells; i++) {
            sample.counts->cells[i] = fmax(cases[c].counts[i], 0);
            sample.possible->cells[i] = cases[c].counts[i] >= 0;
        }
        g_autoptr(JtTerms) terms = jt_terms_new_uniform(variables, cases[c].n_variables - 1);
        g_autoptr(JtLoglinear) fit = jt_loglinear_fit(&sample, terms, &(JtScaling){0}, NULL, NULL);
        jt_loglinear_infer(fit, &sample, terms, NULL);
        g_autoptr(JtTable) table = jt_table_new(&cases[c].space, variables);
        g_autoptr(GPtrArray) left = jt_terms_margins(terms, sample.counts);
        Census census = {&sample,
                         fit->fitted,
                         table,
                         left,
                         jt_table_kullback_leibler(sample.counts, fit->fitted),
                         0,
                         0};
        enumerate(&census, 0);

        g_autofree JtExactTest *test = g_new0(JtExactTest, 1);
        g_assert_true(jt_exact_test(sample.counts, fit, 200000, 1, test, NULL, NULL));
        g_assert_true(test->has_mixed);
        g_assert_cmpfloat(test->error, <, 0.01);
        assert_near(test->p, census.beyond / census.total, 4 * test->error);
        /* Fisher's tea taster, two-sided. */
        if (c == 0)
            assert_near(census.beyond / census.total, 34.0 / 70, 1e-12);
    }
}

#define PAIRS(values)                                                                              \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y', "       \
    "'z']}], "                                                                                     \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': " values "}], "        \
    "'analyses': [{'name': 'm', 'kind': 'loglinear', 'counts': 'n', 'exact': true}]"

/* Where counts are large the χ² approximation is all but exact. */
static void test_large_counts(void)
{
    g_autoptr(JtResult) result =
        support_run_text(PAIRS("[1000000, 2001000, 3000000, 1002000, 2000000, 3001000]"), "m");
    assert_contains(result->answer, "exact p");
    assert_near(json_number_value(support_value(result, "p_exact")),
                json_number_value(support_value(result, "p")),
                4 * json_number_value(support_value(result, "p_exact_error")));
    g_assert_cmpfloat(json_number_value(support_value(result, "p_exact_error")), <, 0.01);
    support_assert_plots_draw(result);
}

static void test_weighted_counts(void)
{
    g_autoptr(JtResult) result = support_run_text(PAIRS("[1.5, 2, 3, 4, 5, 6]"), "m");
    g_autofree char *words = support_words(result);
    assert_contains(words, "The exact test was not run. It needs whole counts.");
    g_assert_true(json_is_null(support_value(result, "p_exact")));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/exact/against-enumeration", test_against_enumeration);
    g_test_add_func("/exact/large-counts", test_large_counts);
    g_test_add_func("/exact/weighted-counts", test_weighted_counts);
    return g_test_run();
}
