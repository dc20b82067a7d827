/* Values that cite no other source come from SciPy, by Fourier inversion over the design's kernel,
 * with the agreeing instances found by linear programming. */
#include "models.h"

#include "bayes/integral.h"

#include <gsl/gsl_sf_gamma.h>

#define NO_CORNERS "0, 3, 4, 5, 6, 7, 8, 0"

static void assert_says(const JtResult *result, const char *part)
{
    g_autofree char *words = support_words(result);
    assert_contains(words, part);
}

/* Consonni and Pistone, sections 3 and 4. */
static void test_cancer(void)
{
    g_autoptr(JtResult) result = bayes_run("52", CANCER, INDEPENDENCE ", 'prior': 0.8");
    assert_near(bayes_value(result, "bayes_factor"), 0.17294, 5e-6);
    assert_near(bayes_value(result, "bayes_factor_positive"), 0.54990, 5e-6);
    assert_near(bayes_value(result, "bayes_factor_error"), 0, 0);
    assert_near(bayes_value(result, "posterior"), 0.8 * 0.17294 / (0.8 * 0.17294 + 0.2), 1e-5);
    assert_near(bayes_value(result, "generators"), 7, 0);
    assert_near(bayes_value(result, "instances"), 87, 0);
    assert_near(bayes_value(result, "agreeing_instances"), 1, 0);
    assert_says(result, "substantial evidence against");
    g_assert_cmpuint(jt_frame_count_rows(jt_result_find_frame(result, "equations")), ==, 2);

    /* The odds of SZ₁ to SZ₀ are ξ / (1 − ξ) · (N + 7) / 7. */
    const double odds = 299.0 / 7 / 9;
    assert_near(support_number(result, "empty_cells", 0, "saturated"), odds / (1 + odds), 1e-9);
    assert_near(support_number(result, "empty_cells", 0, "model"), 0, 0);
    double total = 0;
    for (gsize row = 0; row < 87; row++)
        total += support_number(result, "instances", row, "prior");
    assert_near(total, 1, 1e-12);
    support_assert_plots_draw(result);
}

static void test_table_4_1(void)
{
    static const double paper[][3] = {{0.43, 0.05, 0.78},
                                      {0.17, 0.04, 0.51},
                                      {0.06, 0.03, 0.23},
                                      {0.02, 0.01, 0.07},
                                      {0, 0, 0.01}};
    static const char *const columns[] = {"saturated_positive", "saturated_one_zero",
                                          "model_positive"};
    g_autoptr(JtResult) result = bayes_run("52", CANCER, INDEPENDENCE);
    for (gsize row = 0; row < G_N_ELEMENTS(paper); row++) {
        /* The paper's 0.03 is 0.0247, rounded twice. */
        for (gsize i = 0; i < G_N_ELEMENTS(columns); i++)
            assert_near(support_number(result, "prior_weights", row, columns[i]), paper[row][i],
                        0.0055);
    }
}

static void test_training_sample(void)
{
    g_autoptr(JtResult) result = bayes_run("52", CANCER, INDEPENDENCE);
    assert_near(support_number(result, "by_alpha", 4, "alpha"), 0.5, 0);
    assert_near(support_number(result, "by_alpha", 4, "training"), 7.906, 5e-4);
    assert_near(support_number(result, "by_alpha", 6, "training"), 4.224, 5e-4);
    g_autoptr(JtResult) half = bayes_run("52", CANCER, INDEPENDENCE ", 'alpha': 0.5");
    assert_near(support_number(result, "by_alpha", 4, "bayes_factor"),
                bayes_value(half, "bayes_factor"), 1e-12);
}

static void test_instance_counts(void)
{
    static const struct {
        const char *shape, *values, *terms;
        double generators, instances;
    } cases[] = {
        {"33", NULL, INDEPENDENCE, 6, 49},
        {"44", NO_DIAGONAL, INDEPENDENCE, 12, 349},
        {"2222", NULL, CYCLE, 24, 2721},
        {"99", NULL, INDEPENDENCE, 18, 511 * 511},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = bayes_run(cases[i].shape, cases[i].values, cases[i].terms);
        assert_near(bayes_value(result, "generators"), cases[i].generators, 0);
        assert_near(bayes_value(result, "instances"), cases[i].instances, 0);
    }
}

/* Under independence, J is Π Γ(row sums) Π Γ(column sums) / Γ(total). */
static void test_sampling_against_closed_form(void)
{
    static const double scales[] = {0.01, 1, 1e6};
    guint32 columns[12][2];
    for (guint32 i = 0; i < 12; i++) {
        columns[i][0] = i / 4;
        columns[i][1] = 3 + i % 4;
    }
    g_autoptr(JtIntegral) integral = jt_integral_new(12, 7, 2, (const guint32 *)columns, NULL);
    for (guint s = 0; s < G_N_ELEMENTS(scales); s++) {
        double a[12];
        double margins[7] = {0};
        for (guint i = 0; i < 12; i++) {
            a[i] = scales[s] * (1 + i * i % 5);
            margins[columns[i][0]] += a[i];
            margins[columns[i][1]] += a[i];
        }
        double exact = -gsl_sf_lngamma(margins[0] + margins[1] + margins[2]);
        for (guint j = 0; j < 7; j++)
            exact += gsl_sf_lngamma(margins[j]);
        const JtLogEstimate found =
            jt_integral_estimate(integral, a, &(JtEffort){0.003, 1e9, 1, s, NULL});
        g_assert_cmpfloat(sqrt(found.variance), <=, 0.003);
        assert_near(found.log, exact, 4 * sqrt(found.variance));
    }
}

static void test_independent_values(void)
{
    static const struct {
        const char *shape, *values, *settings;
        double positive, mixed; /* log₁₀ */
        gboolean is_exact;
    } cases[] = {
        {"222", NO_CORNERS, ALL_PAIRS, 0.159870, 0.104298, FALSE},
        {"222", NO_CORNERS, ALL_PAIRS ", 'alpha': 0.01", 0.496141, 0.651353, FALSE},
        {"222", "1e6, 2001000, 3e6, 6e6, 2e6, 4e6, 5e6, 1e7", ALL_PAIRS, 3.284060, 3.544698, FALSE},
        {"223", "0, 0, 3, 1, 5, null, 2, 0, 7, 4, 4, 0",
         ALL_PAIRS ", 'xi': 0.3, 'cell_alpha': [0.5, 1, 2, 0.3, null, 1, 1, 0.7, 2, 2, 1, 0.25]",
         0.179803, -0.017584, FALSE},
        {"222", "3, null, 0, 2, 7, 1, 0, 4", INDEPENDENCE ", 'xi': 0.2, 'alpha': 0.5", -0.908961,
         -0.699549, FALSE},
        {"33", "3, 4, 0, 2, 7, null, 0, null, null", INDEPENDENCE ", 'xi': 0.2, 'alpha': 0.5",
         0.402772, 0.671046, TRUE},
        {"222", "3, null, 0, 2, 7, 1, 0, 4",
         "'terms': [['A', 'B'], ['B', 'C']], 'xi': 0.2, 'alpha': 0.5", 0.144013, 0.091588, TRUE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = bayes_run(cases[i].shape, cases[i].values, cases[i].settings);
        const double within = cases[i].is_exact ? 1e-6 : 0.004;
        assert_near(bayes_value(result, "log10_bayes_factor_positive"), cases[i].positive, within);
        assert_near(bayes_value(result, "log10_bayes_factor"), cases[i].mixed, within);
        g_assert_cmpint(bayes_value(result, "bayes_factor_error") == 0, ==, cases[i].is_exact);
    }
}

/* Both are multinomial-Dirichlet, and the factor is far below the range of a double. */
static void test_millions(void)
{
    g_autoptr(JtResult) result = bayes_run("22", "4e6, 1e6, 1e6, 4e6", INDEPENDENCE);
    const double margin = 2 * gsl_sf_lngamma(5e6 + 2) + log(6) - gsl_sf_lngamma(1e7 + 4);
    const double saturated = 2 * gsl_sf_lngamma(4e6 + 1) + 2 * gsl_sf_lngamma(1e6 + 1) + log(6) -
                             gsl_sf_lngamma(1e7 + 4);
    assert_near(bayes_value(result, "log10_bayes_factor_positive"),
                (2 * margin - saturated) / G_LN10, 1e-5);
    assert_says(result, "×10⁸³⁷");
    support_assert_plots_draw(result);
}

/* By symmetry one count is as likely in any cell, under either model. Here that takes the weights
 * and the evidence of some thousand instances. */
static void test_single_count(void)
{
    g_autoptr(JtResult) result =
        bayes_run("223", "1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0", ALL_PAIRS ", 'xi': 0.4");
    g_assert_cmpfloat(bayes_value(result, "agreeing_instances"), >, 1000);
    assert_near(bayes_value(result, "bayes_factor"), 1, 0.008);
    assert_near(bayes_value(result, "bayes_factor_positive"), 1, 0.008);
}

static void test_seed(void)
{
    g_autoptr(JtResult) first = bayes_run("222", NO_CORNERS, ALL_PAIRS);
    g_autoptr(JtResult) other = bayes_run("222", NO_CORNERS, ALL_PAIRS ", 'seed': 2");
    jt_integral_forget();
    g_autoptr(JtResult) again = bayes_run("222", NO_CORNERS, ALL_PAIRS);
    assert_near(bayes_value(first, "bayes_factor"), bayes_value(again, "bayes_factor"), 0);
    g_assert_cmpfloat(bayes_value(first, "bayes_factor"), !=, bayes_value(other, "bayes_factor"));
}

/* With every cell certain, or with ξ = 0, only the instances without zeros are left. */
static void test_certain_cells(void)
{
    g_autoptr(JtResult) all =
        bayes_run("52", CANCER, INDEPENDENCE ", 'possible': [1, 1, 1, 1, 1, 0, 0, 1, 1, 1]");
    assert_near(bayes_value(all, "instances"), 1, 0);
    assert_near(bayes_value(all, "bayes_factor"), 0.54990, 5e-6);
    g_autoptr(JtResult) never = bayes_run("52", CANCER, INDEPENDENCE ", 'xi': 0");
    assert_near(bayes_value(never, "bayes_factor"), 0.54990, 5e-6);
    support_assert_plots_draw(never);

    /* The other row, the other column, or both may be zero. */
    g_autoptr(JtResult) one =
        bayes_run("22", "5, 0, 0, 5", INDEPENDENCE ", 'possible': [0, 1, 0, 0]");
    assert_near(bayes_value(one, "instances"), 4, 0);
    assert_near(bayes_value(one, "prior_positive"), 1 / (1 + 2.0 / 81 + 1.0 / 729), 1e-12);
    assert_near(support_number(one, "empty_cells", 0, "overall"), 0, 0);
}

static void test_saturated(void)
{
    g_autoptr(JtResult) result = bayes_run("66", NULL, "'terms': [['A', 'B']]");
    assert_near(bayes_value(result, "bayes_factor"), 1, 0);
    assert_near(bayes_value(result, "generators"), 36, 0);
    assert_near(bayes_value(result, "instances"), exp2(36) - 1, 0);
    assert_near(bayes_value(result, "prior_positive"), pow(0.9, 36), 1e-12);
    g_autoptr(JtResult) by_zeros = bayes_run("22", "3, 0, 2, null", INDEPENDENCE);
    assert_near(bayes_value(by_zeros, "instances"), 7, 0);
    assert_says(by_zeros, "this is the saturated model");
}

static void assert_only_conventional(const JtResult *result, const char *reason)
{
    g_assert_true(json_is_null(support_value(result, "bayes_factor")));
    g_assert_cmpfloat(bayes_value(result, "bayes_factor_positive"), >, 0);
    assert_says(result, reason);
    support_assert_plots_draw(result);
}

static void test_limits(void)
{
    g_autoptr(JtResult) cells = bayes_run("777", NULL, INDEPENDENCE);
    assert_only_conventional(cells, "343 cells");
    g_autoptr(JtResult) instances = bayes_run("445", NULL, "'terms': [['A', 'B'], ['C']]");
    assert_only_conventional(instances, "more instances than the limit");
    assert_near(bayes_value(instances, "generators"), 21, 0);
}

static void test_without_4ti2(void)
{
    g_autofree char *path = g_strdup(g_getenv("PATH"));
    g_setenv("PATH", "", TRUE);
    g_autoptr(JtResult) result = bayes_run("52", CANCER, INDEPENDENCE);
    g_setenv("PATH", path, TRUE);
    assert_only_conventional(result, "install the package “4ti2”");
    assert_near(bayes_value(result, "bayes_factor_positive"), 0.54990, 5e-6);
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {CANCER, "'terms': [['B', {'scores': 'A'}]]", "scores of “A”"},
        {CANCER, "'xi': 1", "“xi” is 1"},
        {CANCER, "'alpha': 0", "“alpha” is 0"},
        {CANCER, "'cell_alpha': [1, 2]", "list of 10"},
        {CANCER, "'cell_alpha': [1, 1, 1, -1, 1, 1, 1, 1, 1, 1]", "A = 2, B = 2"},
        {CANCER, "'possible': [0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0]", "holds 0.5"},
        {"1e12, 1, 1, 1, 1, 1, 1, 1, 1, 1", INDEPENDENCE, "10¹¹"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = bayes_run("52", cases[i][0], cases[i][1]);
        g_assert_true(jt_result_failed(result));
        assert_says(result, cases[i][2]);
    }
}

static void cancel_at_report(double fraction, const JtResult *so_far, gpointer cancellable)
{
    assert_near(bayes_value(so_far, "bayes_factor_positive"), 0.54990, 5e-6);
    g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(JtDocument) document = bayes_document("52", CANCER, INDEPENDENCE);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(JtRun) run = jt_run_new(document, cancellable);
    jt_run_observe(run, cancel_at_report, cancellable);
    g_autoptr(JtResult) result = jt_run_analysis(run, 0);
    g_assert_true(jt_result_failed(result));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/bayes/without-4ti2", test_without_4ti2);
    g_test_add_func("/bayes/cancer", test_cancer);
    g_test_add_func("/bayes/table-4-1", test_table_4_1);
    g_test_add_func("/bayes/training-sample", test_training_sample);
    g_test_add_func("/bayes/instance-counts", test_instance_counts);
    g_test_add_func("/bayes/sampling-against-closed-form", test_sampling_against_closed_form);
    g_test_add_func("/bayes/independent-values", test_independent_values);
    g_test_add_func("/bayes/millions", test_millions);
    g_test_add_func("/bayes/single-count", test_single_count);
    g_test_add_func("/bayes/seed", test_seed);
    g_test_add_func("/bayes/certain-cells", test_certain_cells);
    g_test_add_func("/bayes/saturated", test_saturated);
    g_test_add_func("/bayes/limits", test_limits);
    g_test_add_func("/bayes/refusals", test_refusals);
    g_test_add_func("/bayes/cancel", test_cancel);
    return g_test_run();
}
