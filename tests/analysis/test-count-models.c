/* Unless a test says otherwise, its expected values are from R 4.2: glm(), step() and MASS::polr().
 */
#include "analysis/shared/formula.h"
#include "document/edit.h"
#include "support/support.h"

static void assert_parameter(const JtResult *result, const char *name, double estimate,
                             double error)
{
    const gsize row = support_find_row(result, "parameters", name);
    assert_near(support_number(result, "parameters", row, "estimate"), estimate, 1e-6);
    assert_near(support_number(result, "parameters", row, "se"), error, 1e-6);
}

static void test_berkeley(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/15-berkeley.jointly");
    static const char *const algorithms[] = {"auto", "submodels-exact"};
    for (gsize i = 0; i < G_N_ELEMENTS(algorithms); i++) {
        g_autoptr(JtDocument) draft = jt_document_copy(document);
        jt_edit_set_setting(draft, 2, "algorithm", json_string(algorithms[i]));
        g_autoptr(JtResult) result = support_run(draft, "All pairs");
        assert_parameter(result, "Constant", 6.2714985454, 0.0427053889);
        assert_parameter(result, "Department = B", -0.4032204867, 0.0678351281);
        assert_parameter(result, "Admission = Rejected, Gender = Female", -0.0998700882,
                         0.0808464665);
        assert_parameter(result, "Gender = Female, Department = F", 2.0023191567, 0.1357132761);
        assert_near(support_number(result, "cells", 6, "pearson"), 2.0391052238, 1e-6);
        assert_near(support_number(result, "cells", 6, "adjusted"), 4.0272879543, 1e-6);
        assert_near(support_number(result, "cells", 1, "adjusted"), -0.2797222022, 1e-6);
        assert_near(support_number(result, "odds_ratios", 0, "lower"), 0.7723432134, 1e-6);
        assert_near(support_number(result, "odds_ratios", 0, "upper"), 1.0603362497, 1e-6);
        support_assert_plots_draw(result);
    }
    g_autoptr(JtResult) compared = support_run(document, "Comparison");
    assert_near(support_number(compared, "tests", 0, "G2"), 1.5312314, 1e-6);
    assert_near(support_number(compared, "tests", 0, "p"), 0.21593, 1e-5);
    assert_near(support_number(compared, "models", 1, "AIC") -
                    support_number(compared, "models", 0, "AIC"),
                0.4687685491, 1e-6);
    g_autoptr(JtResult) given = support_run(document, "Given the department");
    g_autofree char *words = support_words(given);
    assert_contains(words, "Admission is independent of Gender, given Department.");
}

static void test_titanic(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/16-titanic.jointly");
    g_autoptr(JtResult) result = support_run(document, "Main effects on survival");
    assert_parameter(result, "Class = Crew, Survived = Yes", -0.8576761554, 0.1573389106);
    assert_parameter(result, "Age = Adult", 4.1261233721, 0.4823522551);
    g_assert_true(isnan(support_number(
        result, "parameters", support_find_row(result, "parameters", "Class = Crew"), "estimate")));
    g_assert_cmpuint(result->marks->len, ==, 4);

    /* A row without data comes from the coefficients: a boy in the crew. */
    g_autoptr(JtResult) logit = support_run(document, "Chance of survival");
    assert_near(support_number(logit, "cells", 25, "probability"),
                1 / (1 + exp(0.8576761554 - 0.6853194529)), 1e-8);
}

static void test_search(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/14-hair-and-eyes.jointly");
    jt_edit_set_setting(document, 0, "search", json_string("aic"));
    g_autoptr(JtResult) result = support_run(document, "Independence");
    g_assert_cmpuint(support_find_row(result, "search", "+ Hair × Eye"), ==, 1);
    g_assert_cmpuint(support_find_row(result, "search", "+ Hair × Sex"), ==, 2);
    assert_near(json_number_value(support_value(result, "G2")), 11.76372287, 1e-6);
}

#define PATIENTS(scores, analysis)                                                                 \
    "'variables': [{'name': 'G', 'levels': ['a', 'b', 'c'], 'scores': " scores "},"                \
    "{'name': 'R', 'levels': ['1', '2', '3', '4'], 'scores': [10, 20, 25, 40]}], "                 \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['G', 'R'], "                                \
    "'values': [10, 34, 29, 36, 5, 40, 32, 31, 3, 11, 5, 2]}], "                                   \
    "'analyses': [{'name': 'm', 'counts': 'n', " analysis "}]"
#define LINEAR "'kind': 'loglinear', 'terms': [['G'], ['R'], [{'scores': 'G'}, {'scores': 'R'}]]"

static void test_scores(void)
{
    g_autoptr(JtResult) linear =
        support_run_text(PATIENTS("[0, 1, 5]", LINEAR ", 'algorithm': 'ips'"), "m");
    assert_parameter(linear, "score of G × score of R", -0.0131499876, 0.0057499923);
    assert_near(json_number_value(support_value(linear, "G2")), 3.689337399, 1e-7);
    g_autoptr(JtResult) both = support_run_text(
        PATIENTS("[0, 1, 5]",
                 "'kind': 'loglinear', 'terms': [['G', {'scores': 'R'}], [{'scores': 'G'}, 'R']]"),
        "m");
    assert_near(json_number_value(support_value(both, "G2")), 2.013771093, 1e-7);
    g_assert_cmpint(json_integer_value(support_value(both, "df")), ==, 2);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {PATIENTS("[0, 1]", LINEAR), "scores of “G”"},
        {PATIENTS("null", "'kind': 'loglinear', 'terms': [['G', 'Z']]"), "“Z” is not a variable"},
        {PATIENTS("null", "'kind': 'loglinear', 'terms': ['G']"), "Each term must be a list"},
        {PATIENTS("null", "'kind': 'loglinear', 'algorithm': 'submodels', 'submodels': [[['G']]]"),
         "No submodel holds the term R"},
        {PATIENTS("null", "'kind': 'conditional', 'of': ['G'], 'given': ['G']"),
         "both the outcome"},
        {PATIENTS("null", "'kind': 'conditional', 'of': ['G', 'R'], 'family': 'cumulative'"),
         "single outcome"},
        {PATIENTS("null", "'kind': 'compare', 'models': ['n']"), "neither a log-linear model"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i][0], "m");
        g_assert_true(jt_result_failed(result));
        assert_contains(result->answer, cases[i][1]);
    }
}

static void test_housing(void)
{
    g_autoptr(JtDocument) document = support_import("tests/data/housing.csv");
    JT_CONDITIONAL_KIND.bundle->add(document, jt_document_sheet(document, 0)->name, 15);
    g_autoptr(JtResult) multinomial = support_run(document, "P(Sat | rest)");
    assert_near(json_number_value(support_value(multinomial, "G2")), 38.66220472, 1e-6);
    assert_parameter(multinomial, "Sat = Medium: constant", -0.4192287412, 0.1729345189);
    assert_parameter(multinomial, "Sat = High: Type = Terrace", -1.4123276842, 0.2001493882);
    g_autoptr(JtResult) best = support_run(document, "Best joint");
    assert_near(jt_table_total(best->yield), 1, 1e-12);

    g_autoptr(JtDocument) draft = jt_document_copy(document);
    jt_edit_set_setting(draft, 0, "family", json_string("cumulative"));
    g_autoptr(JtResult) cumulative = support_run(draft, "P(Sat | rest)");
    assert_parameter(cumulative, "Threshold after Sat = Low", -0.4961351392, 0.1248472451);
    assert_parameter(cumulative, "Infl = High", 1.2888191113, 0.1271561477);
    assert_parameter(cumulative, "Cont = High", 0.3602840048, 0.0955357978);
}

#define ROWS(values, settings)                                                                     \
    "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, {'name': 'Y', 'levels': ['x', 'y', "  \
    "'z']}], "                                                                                     \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'Y'], 'values': " values "}], "        \
    "'analyses': [{'name': 'm', 'kind': 'conditional', 'counts': 'n', 'of': ['Y'], 'given': "      \
    "['A']" settings "}]"

/* Each by hand. */
static void test_awkward_rows(void)
{
    static const struct {
        const char *members;
        double cells[9];
        const char *words;
    } cases[] = {{ROWS("[1, 1, 2, 0, 0, 0, 3, null, 1]", ""),
                  {0.25, 0.25, 0.5, 0, 0, 0, 0.75, 0, 0.25},
                  "A = b"},
                 {ROWS("[1, 0, 1, 0, 0, 0, 2, null, 0]", ", 'smoothing': 1"),
                  {0.4, 0.2, 0.4, 1.0 / 3, 1.0 / 3, 1.0 / 3, 0.75, 0, 0.25},
                  "from the model alone"},
                 {ROWS("[1, 1, 2, 2, 2, 4, 3, 3, 6]", ", 'search': 'aic'"),
                  {0.25, 0.25, 0.5, 0.25, 0.25, 0.5, 0.25, 0.25, 0.5},
                  "Y has no predictor"},
                 {ROWS("[5, 0, 0, 1, 1, 2, 0, 0, 0]", ", 'family': 'cumulative'"),
                  {1, 0, 0, 0.25, 0.25, 0.5, 0, 0, 0},
                  "separate"},
                 {ROWS("[1, 0, 3, 9000, 0, 1000, 1, 0, 1]", ", 'family': 'cumulative'"),
                  {0.25, 0, 0.75, 0.9, 0, 0.1, 0.5, 0, 0.5},
                  "exactly as counted"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i].members, "m");
        g_autofree char *words = support_words(result);
        assert_contains(words, cases[i].words);
        for (gsize cell = 0; cell < 9; cell++)
            assert_near(result->yield->cells[cell], cases[i].cells[cell], 1e-9);
    }
}

/* Chen, Ip and Wang, section 4. The AIC is that of the exact joints; theirs are sampled. */
static void test_irinotecan(void)
{
    static const double aic[] = {10.516, 12.413, 12.590};
    g_autoptr(JtDocument) document = support_load("data/examples/13-irinotecan.jointly");
    g_autoptr(JtResult) compared = support_run(document, "Three models");
    for (gsize i = 0; i < G_N_ELEMENTS(aic); i++)
        assert_near(support_number(compared, "models", i, "AIC"), aic[i], 5e-4);
    g_autoptr(JtResult) diagnosis = support_run(document, "Diagnosis A");
    g_autoptr(JtResult) treatment = support_run(document, "Treatment A");
    assert_near(support_number(diagnosis, "ratios", 0, "ratio"), 0.8731, 5e-4);
    assert_near(support_number(treatment, "ratios", 0, "ratio"), 0.7143, 5e-4);
    g_autoptr(JtResult) first = support_run(document, "Diagnosis C");
    g_autoptr(JtResult) second = support_run(document, "Treatment C");
    assert_near(json_number_value(support_value(first, "G2_gain")), 4.03, 5e-3);
    assert_near(json_number_value(support_value(second, "G2_gain")), 6.31, 5e-3);
}

static void test_formulas(void)
{
    static const char *const cases[][2] = {
        {"[HE][S]", "Hair*Eye + Sex"},
        {"[12] [23]", "Hair*Eye + Eye*Sex"},
        {"[Hair, age group][eye sex]", "Hair*`age group` + Eye*Sex"},
        {"Freq ~ hair:Ey + Hair", "Hair*Eye"},
        {"(Hair + Eye + Sex)^2 - Eye*Sex", "Hair*Eye + Hair*Sex"},
        {"Sex*(Hair + `age group`)", "Hair*Sex + Sex*`age group`"},
        {". + Hair*scores(Eye)", "Eye + Sex + `age group` + Hair*scores(Eye)"},
        {"1", "1"},
        {"Hair +", "ends where a variable"},
        {"Hair Eye", "has “Eye” where “+”"},
        {"[Hair", "ends where “]”"},
        {"Height", "“Height” is not a variable"},
        {"(((((((((((((((((((((((((((((((((((", "deep"}};
    g_autoptr(JtDocument) document = support_load("data/examples/14-hair-and-eyes.jointly");
    jt_edit_add_variable(document, "age group", (const char *const[]){"a", "b", NULL}, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(JtTerms) terms = jt_formula_parse(document, 15, cases[i][0], &error);
        if (terms == NULL) {
            assert_contains(error->message, cases[i][1]);
            continue;
        }
        g_autofree char *text = jt_formula_format(document, terms);
        g_autoptr(JtTerms) again = jt_formula_parse(document, 15, text, NULL);
        g_assert_cmpstr(text, ==, cases[i][1]);
        g_assert_true(jt_terms_are_within(terms, again) && jt_terms_are_within(again, terms));
    }
}

/* From bisection on the paper's g(α) and F(α), written out over the 16 cells. */
static void test_marked_powers(void)
{
    static const struct {
        const char *label;
        double alpha;
    } powers[] = {{"α₀", 0.9450683}, {"α₁", 0.9452073}, {"α₂", 1.8879630}};
    g_autoptr(JtDocument) document = support_load("data/examples/18-submodels.jointly");
    g_autoptr(JtResult) result = support_run(document, "Four-cycle");
    const JtPlot *plot = NULL;
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *candidate = jt_result_block(result, i)->plot;
        if (candidate != NULL && g_str_equal(candidate->key, "step"))
            plot = candidate;
    }
    g_assert_nonnull(plot);
    g_assert_cmpuint(plot->marks->len, ==, G_N_ELEMENTS(powers));
    for (guint i = 0; i < G_N_ELEMENTS(powers); i++) {
        g_assert_cmpstr(jt_plot_mark(plot, i).label, ==, powers[i].label);
        assert_near(jt_plot_mark(plot, i).x, powers[i].alpha, 2e-6);
    }
    assert_contains(plot->description, "α₂ = 1.888");
}

/* Independence in this table has G² = 4000 log 2 on 1 df, whose p-value is about 10⁻⁶⁰⁴. */
static void test_tiny_p_values(void)
{
    g_autoptr(JtResult) result = support_run_text(
        "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "
        "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [1000, 0, 0, "
        "1000]}], "
        "'analyses': [{'name': 's', 'kind': 'loglinear', 'counts': 'n', 'terms': [['A'], ['B']]}]",
        "s");
    const JtValue *p = &g_array_index(result->values, JtValue, 0);
    while (!g_str_equal(p->info->key, "p"))
        p++;
    g_assert_cmpstr(p->text, ==, "<10⁻³⁰⁰");
    g_assert_true(json_is_number(p->json));

    /* The constant is log 500 with an error below 0.04, so its z is above 150. */
    const JtColumn *column = jt_frame_column(jt_result_find_frame(result, "parameters"), 4);
    g_assert_cmpstr(column->key, ==, "p");
    g_autofree char *tiny =
        jt_column_format(column->type, g_array_index(column->numbers, double, 0));
    g_assert_cmpstr(tiny, ==, "<0.0001");
    g_autofree char *small = jt_column_format(column->type, 4.88e-4);
    g_assert_cmpstr(small, ==, "0.0005");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/count-models/berkeley", test_berkeley);
    g_test_add_func("/count-models/titanic", test_titanic);
    g_test_add_func("/count-models/marked-powers", test_marked_powers);
    g_test_add_func("/count-models/search", test_search);
    g_test_add_func("/count-models/scores", test_scores);
    g_test_add_func("/count-models/refusals", test_refusals);
    g_test_add_func("/count-models/housing", test_housing);
    g_test_add_func("/count-models/awkward-rows", test_awkward_rows);
    g_test_add_func("/count-models/irinotecan", test_irinotecan);
    g_test_add_func("/count-models/formulas", test_formulas);
    g_test_add_func("/count-models/tiny-p-values", test_tiny_p_values);
    return g_test_run();
}
