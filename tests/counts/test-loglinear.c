#include "counts/junction.h"
#include "counts/logit.h"
#include "support/support.h"
#include "table/margins.h"

static JtSample random_sample(GRand *random)
{
    JtSpace space = {0};
    const guint n = (guint)g_rand_int_range(random, 3, 6);
    for (guint v = 0; v < n; v++)
        space.levels[v] = (guint16)g_rand_int_range(random, 2, n == 3 ? 5 : 7 - (int)n + 1);
    JtSample sample = {.counts = jt_table_new(&space, jt_set_below(n)),
                       .possible = jt_table_new_filled(&space, jt_set_below(n), 1)};
    const double empty = g_rand_double_range(random, 0, 0.7);
    const double impossible = g_rand_boolean(random) ? 0.15 : 0;
    sample.counts->cells[0] = 3;
    for (gsize i = 1; i < sample.counts->n_cells; i++) {
        if (g_rand_double(random) < impossible)
            sample.possible->cells[i] = 0;
        else if (g_rand_double(random) > empty)
            sample.counts->cells[i] = g_rand_int_range(random, 1, 30);
    }
    return sample;
}

static JtTerms *random_terms(GRand *random, guint n_variables)
{
    JtTerms *terms = jt_terms_new();
    for (int i = g_rand_int_range(random, 2, 9); i > 0; i--) {
        JtVarSet factors = 0;
        for (guint k = 0; k < (n_variables > 3 && i % 3 == 0 ? 3U : 2U); k++)
            factors |= jt_set_of((guint)g_rand_int_range(random, 0, (int)n_variables));
        jt_terms_add(terms, (JtTerm){.factors = factors});
    }
    return terms;
}

static void assert_margins(const JtSample *sample, const JtTerms *terms, const JtTable *fitted)
{
    for (guint t = 0; t < terms->len; t++) {
        g_autoptr(JtTable) observed =
            jt_table_margin(sample->counts, jt_terms_at(terms, t).factors);
        g_autoptr(JtTable) found = jt_table_margin(fitted, observed->variables);
        support_assert_close(found, observed, 1e-10 * jt_table_total(observed));
    }
    for (gsize i = 0; i < fitted->n_cells; i++)
        g_assert_true(sample->possible->cells[i] > 0 || fitted->cells[i] == 0);
}

static void test_algorithms_agree(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    guint n_without_mle = 0;
    for (guint trial = 0; trial < 120; trial++) {
        g_auto(JtSample) sample = random_sample(random);
        g_autoptr(JtTerms) terms = random_terms(random, jt_set_size(sample.counts->variables));
        g_autoptr(GPtrArray) family = jt_terms_span(terms);
        g_autoptr(JtLoglinear) first =
            jt_loglinear_fit(&sample, terms, &(JtScaling){0}, NULL, NULL);
        assert_margins(&sample, terms, first->fitted);
        n_without_mle +=
            jt_table_count_positive(first->face) < jt_table_count_positive(sample.possible);
        /* The closed form's rank against the matrix's. */
        g_assert_cmpfloat(first->goodness.df, ==,
                          (double)jt_table_count_positive(first->fitted) -
                              jt_loglinear_rank(&sample, terms, first->face, NULL));
        for (guint algorithm = JT_ALGORITHM_IPS; algorithm <= JT_ALGORITHM_EXACT; algorithm++) {
            g_autoptr(JtLoglinear) fit =
                jt_loglinear_fit(&sample, terms, &(JtScaling){algorithm, family, 0.5}, NULL, NULL);
            g_assert_cmpint(fit->finish, ==, JT_FINISH_SCALING);
            g_assert_true(fit->has_converged);
            assert_margins(&sample, terms, fit->fitted);
            support_assert_close(fit->fitted, first->fitted, 1e-5);
        }
    }
    g_assert_cmpuint(n_without_mle, >, 15);
}

/* A logit is the log-linear model that holds the full margin of its predictors. */
static void test_logit_is_loglinear(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    guint n_separated = 0;
    for (guint trial = 0; trial < 100; trial++) {
        g_auto(JtSample) sample = random_sample(random);
        const JtSignature signature = {2, sample.counts->variables & ~(JtVarSet)2};
        g_autoptr(JtTerms) terms = jt_terms_new();
        jt_terms_add(terms, (JtTerm){.factors = signature.given});
        JT_FOR_EACH_MEMBER (v, signature.given)
            jt_terms_add(terms, (JtTerm){.factors = signature.of | jt_set_of(v)});
        g_autoptr(JtLoglinear) fit = jt_loglinear_fit(&sample, terms, &(JtScaling){0}, NULL, NULL);
        g_autoptr(JtEstimate) logit =
            jt_estimate_multinomial(&sample, signature, signature.given, NULL, NULL);
        g_autoptr(JtTable) expected = jt_estimate_expect(logit, sample.counts, signature.given);
        support_assert_close(expected, fit->fitted, 1e-7);
        g_assert_cmpfloat(jt_estimate_goodness(logit, sample.counts, signature.given).df, ==,
                          fit->goodness.df);
        n_separated += logit->is_separated ? 1 : 0;
    }
    g_assert_cmpuint(n_separated, >, 5);
}

/* Counts that lie in the model are their own fit, however wide their range. */
static void test_strong_associations(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(9);
    const JtSpace space = {{2, 2, 2, 2, 2, 2}};
    g_auto(JtSample) sample = {.counts = jt_table_new_filled(&space, 63, 1),
                               .possible = jt_table_new_filled(&space, 63, 1)};
    g_autoptr(JtTerms) terms = jt_terms_new_uniform(63, 2);
    for (guint t = 0; t < terms->len; t++) {
        g_autoptr(JtTable) factor = jt_table_new_filled(&space, jt_terms_at(terms, t).factors, 1);
        factor->cells[0] = factor->cells[3] = exp(g_rand_double_range(random, 1, 2.5));
        jt_table_scale(sample.counts, factor);
    }
    g_autoptr(JtLoglinear) fit = jt_loglinear_fit(&sample, terms, &(JtScaling){0}, NULL, NULL);
    for (gsize i = 0; i < 64; i++)
        assert_near(fit->fitted->cells[i] / sample.counts->cells[i], 1, 1e-6);
}

/* Endo and Takemura, Lemma 3.1 and Propositions 3.2 and 3.3. */
static void test_step_near_the_fit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(10);
    const JtSpace space = {{2, 3, 2}};
    g_autoptr(JtTable) counts = support_random_joint(random, &space, 7, 0);
    g_autoptr(JtTable) ones = jt_table_new_filled(&space, 7, 1);
    g_autoptr(JtTerms) terms = jt_terms_new_uniform(7, 2);
    g_autoptr(GPtrArray) family = jt_terms_span(terms);
    g_autoptr(JtScaler) scaler =
        jt_scaler_new(counts, ones, terms, &(JtScaling){JT_ALGORITHM_EXACT, family, 0}, NULL);
    while (jt_scaler_try(scaler, jt_scaler_root(scaler)).gain > 1e-16)
        jt_scaler_step(scaler);
    const double root = jt_scaler_root(scaler);
    const JtStepEffect best = jt_scaler_try(scaler, root);
    g_assert_cmpfloat(best.gain, >, 0);
    assert_near(best.log_total / best.gain, 0, 1e-5);
    assert_near(jt_scaler_try(scaler, root / 2).gain / best.gain, 0.75, 1e-4);
    assert_near(jt_scaler_try(scaler, 2 * root).gain / best.gain, 0, 1e-4);
}

static void test_junction_tree(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    const JtSpace space = {{2, 3, 2, 2, 3, 2, 2, 2, 3, 2, 2}};
    const JtVarSet all = jt_set_below(11);
    guint on_a_tree = 0;
    for (guint trial = 0; trial < 12; trial++) {
        g_auto(JtSample) sample = {.counts = support_random_joint(random, &space, all, 0.3),
                                   .possible = jt_table_new_filled(&space, all, 1)};
        g_autoptr(JtTerms) terms = random_terms(random, 11);
        for (guint v = 0; v < 5; v++)
            jt_terms_add(terms,
                         (JtTerm){.factors = jt_set_of(2 * v) | jt_set_of(2 * ((v + 1) % 5))});
        guint steps = 0;
        g_autoptr(JtTable) fitted = jt_junction_fit(sample.counts, terms, &steps, NULL);
        if (fitted == NULL)
            continue;
        g_autoptr(JtLoglinear) plain = jt_loglinear_fit(
            &sample, terms, &(JtScaling){.algorithm = JT_ALGORITHM_IPS}, NULL, NULL);
        assert_margins(&sample, terms, fitted);
        support_assert_close(fitted, plain->fitted, 1e-12);
        on_a_tree++;
    }
    g_assert_cmpuint(on_a_tree, >=, 8);
}

static JtTerms *terms_of(const JtVarSet *sets)
{
    JtTerms *terms = jt_terms_new();
    for (; *sets != 0; sets++)
        jt_terms_add(terms, (JtTerm){.factors = *sets});
    return terms;
}

static void test_structure(void)
{
    static const struct {
        JtVarSet sets[5];
        gboolean is_graphical;
        gboolean is_decomposable;
        guint additions;
    } cases[] = {{{3, 12, 6}, TRUE, TRUE, 3},        {{3, 6, 5, 8}, FALSE, FALSE, 4},
                 {{3, 6, 12, 9}, TRUE, FALSE, 2},    {{7, 14}, TRUE, TRUE, 1},
                 {{7, 11, 13, 14}, FALSE, FALSE, 1}, {{15}, TRUE, TRUE, 0}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtTerms) terms = terms_of(cases[i].sets);
        g_autoptr(JtTerms) additions = jt_terms_list_additions(terms, 15);
        g_assert_cmpint(jt_terms_are_graphical(terms), ==, cases[i].is_graphical);
        g_assert_cmpint(jt_terms_decompose(terms, NULL), ==, cases[i].is_decomposable);
        g_assert_cmpuint(additions->len, ==, cases[i].additions);
    }
}

static void test_shared_margins(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    const JtSpace space = {{2, 3, 1, 4, 2}};
    g_autoptr(JtTable) table = support_random_joint(random, &space, 31, 0.2);
    JtVarSet sets[40];
    for (guint i = 0; i < G_N_ELEMENTS(sets); i++)
        sets[i] = (JtVarSet)g_rand_int_range(random, 0, 32);
    g_autoptr(GPtrArray) margins = jt_table_margins(table, sets, G_N_ELEMENTS(sets));
    for (guint i = 0; i < G_N_ELEMENTS(sets); i++) {
        g_autoptr(JtTable) alone = jt_table_margin(table, sets[i]);
        support_assert_close(margins->pdata[i], alone, 1e-15);
    }
}

/* From R's pchisq(). */
static void test_tail(void)
{
    assert_near(jt_chi_squared_p(3.841458821, 1), 0.05, 1e-9);
    assert_near(jt_chi_squared_p(1001000, 1e6), 0.2396768048, 1e-7);
    g_assert_true(isnan(jt_chi_squared_p(0, 0)));
}

/* By the definition, on every set of seven variables. */
static void test_additions_of_random_models(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint trial = 0; trial < 500; trial++) {
        g_autoptr(JtTerms) terms = jt_terms_new();
        for (guint i = 0; i < trial % 12; i++)
            jt_terms_add(terms, (JtTerm){.factors = g_rand_int(random) % 127});
        g_autoptr(JtTerms) additions = jt_terms_list_additions(terms, 127);
        guint expected = 0;
        for (JtVarSet set = 1; set < 128; set++) {
            gboolean is_lowest = !jt_terms_imply(terms, (JtTerm){.factors = set});
            JT_FOR_EACH_MEMBER (v, set)
                is_lowest &= jt_terms_imply(terms, (JtTerm){.factors = set & ~jt_set_of(v)});
            expected += is_lowest ? 1 : 0;
            g_assert_true(!is_lowest || jt_terms_imply(additions, (JtTerm){.factors = set}));
        }
        g_assert_cmpuint(additions->len, ==, expected);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/loglinear/algorithms-agree", test_algorithms_agree);
    g_test_add_func("/loglinear/logit", test_logit_is_loglinear);
    g_test_add_func("/loglinear/strong-associations", test_strong_associations);
    g_test_add_func("/loglinear/step-near-the-fit", test_step_near_the_fit);
    g_test_add_func("/loglinear/structure", test_structure);
    g_test_add_func("/loglinear/shared-margins", test_shared_margins);
    g_test_add_func("/loglinear/tail", test_tail);
    g_test_add_func("/loglinear/junction-tree", test_junction_tree);
    g_test_add_func("/loglinear/additions-of-random-models", test_additions_of_random_models);
    return g_test_run();
}
