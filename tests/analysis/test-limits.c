/* Input past the limits of docs/format.md is refused, with a message that names the limit. */
#include "analysis/shared/formula.h"
#include "document/read.h"
#include "support/support.h"

#define HEADER "{'format': 'jointly', 'version': 1, "
#define EVEN "[0.5, 0.5, 0.5, 0.5]"

/* A list of a pattern, in which # stands for the position from 1, and @ for the one before. */
static char *repeat(const char *before, const char *pattern, guint n, const char *after)
{
    GString *text = g_string_new(before);
    for (guint i = 1; i <= n; i++) {
        for (const char *at = pattern; *at != '\0'; at++) {
            if (*at == '#' || *at == '@')
                g_string_append_printf(text, "%u", *at == '#' ? i : i - 1);
            else
                g_string_append_c(text, *at);
        }
        g_string_append(text, i < n ? "," : after);
    }
    return g_string_free(text, FALSE);
}

static void test_huge_documents(void)
{
    static const struct {
        const char *before;
        const char *pattern;
        guint n;
        const char *after;
        const char *words;
    } cases[] = {
        {HEADER "'variables': [", "{'name': 'v#', 'levels': ['a']}", 100000, "]}",
         "more variables than the limit of 64"},
        {HEADER "'variables': [{'name': 'A', 'levels': ['a']}, {'name': 'B', 'levels': [", "'#'",
         200000, "]}]}", "Variable 2 has more levels than the limit of 10000"},
        {HEADER "'variables': [{'name': 'A', 'levels': [", "'#'", 10001, "]}]}",
         "“A” has 10001 levels, and the limit is 10000"},
        {HEADER "'unknown': [", "{}", 1 << 21, "]}",
         "more lists and objects than the limit of 2097152"},
        {HEADER "'unknown': ", "[0", 1000000, "", "maximum parsing depth"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdelimit(
            repeat(cases[i].before, cases[i].pattern, cases[i].n, cases[i].after), "'", '"');
        g_autoptr(GError) error = NULL;
        g_assert_null(jt_document_parse(text, strlen(text), &error));
        assert_contains(error->message, cases[i].words);
    }
}

static void test_largest_variables(void)
{
    g_autofree char *variable = repeat("{'name': 'v#', 'levels': [", "'[,\\'{@'", 10000, "]}");
    g_autofree char *members = repeat("'variables': [", variable, 64, "]");
    g_autoptr(JtDocument) document = support_document(members);
    g_assert_cmpuint(document->variables->len, ==, 64);
    g_assert_cmpstr(jt_document_level(document, 63, 9999), ==, "[,\"{9999");
}

/* The values are hidden from Jansson, which knows the true place if it is given them. */
static void test_place_of_a_fault(void)
{
    static const char *const faults[] = {"[1, 2]]", "[1,\n2] 'é'", "[1,\n'é', 2], ?",
                                         "[1, 2]\n, 'kind' 1", "[1, 2,]"};
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *text = g_strdelimit(
            g_strconcat(HEADER "'tables': [{'values': [3,\n4, 'ü']}, {'values': ", faults[i],
                        "}, {'values': [5, 6]}]}", NULL),
            "'", '"');
        json_error_t problem;
        g_assert_null(json_loads(text, 0, &problem));
        g_autofree char *place =
            g_strdup_printf("Line %d, column %d is", problem.line, problem.column);
        g_autoptr(GError) error = NULL;
        g_assert_null(jt_document_parse(text, strlen(text), &error));
        assert_contains(error->message, place);
    }
}

static void test_settings(void)
{
    static const struct {
        const char *start; /* of the settings; the pattern follows it */
        const char *pattern;
        guint n;
        const char *end;
        const char *words;
    } cases[] = {
        {"'synthesis', 'tables': [", "'t#'", 65, "]", "65 tables, and the limit is 64"},
        {"'synthesis', 'other_starts': [", "'t#'", 9, "]",
         "“other_starts” lists 9 names, and the limit is 8"},
        {"'gibbs', 'draws': ", "1000000001", 1, "", "from 1 to 1000000000."},
        {"'gibbs', 'draws': [", "1", 100000, "]", "1, 1,…, and must be"},
        {"'study', 'design': 'monte-carlo', 'draws': ", "1e9", 1, "",
         "updates, and the limit is 10000000000."},
        {"'study', 'design': 'scaling', 'replications': ", "100001", 1, "", "from 1 to 100000."},
        {"'study', 'design': 'scaling', 'replications': ", "100000", 1, "",
         "1200000 rows of results, and the limit is 546875"},
        {"'study', 'design': 'random-conditionals', 'shape': [", "2", 13, "]",
         "8192 cells, and the limit for this study is 4096"},
        {"'study', 'design': 'random-conditionals', 'shape': [", "1e300", 2, "]", "∞ cells"},
        {"'loglinear', 'counts': 'n', 'terms': [", "['A']", 4097, "]", "at most 4096 terms"},
        {"'loglinear', 'counts': 'n', 'algorithm': 'submodels', 'submodels': [", "[]", 4097, "]",
         "at most 4096 models"},
        {"'relational', 'counts': 'n', 'subsets': [", "{}", 2001, "]",
         "The limits are 2000 subsets"},
        {"'compare', 'counts': 'n', 'models': [", "'t#'", 65, "]", "from 1 to 64 models"},
        {"'rake', 'seed': 'n', 'targets': [", "'t#'", 65, "]", "from 1 to 64 targets"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *settings =
            repeat(cases[i].start, cases[i].pattern, cases[i].n, cases[i].end);
        g_autofree char *members = g_strdup_printf(
            PAIR(EVEN, EVEN "}, {'name': 'n', 'kind': 'counts', 'of': ['A'], 'values': [1, 2]",
                 "{'name': 'a', 'kind': %s}"),
            settings);
        g_autoptr(JtResult) result = support_run_text(members, "a");
        g_assert_true(jt_result_failed(result));
        assert_contains(result->answer, cases[i].words);
    }
}

static void test_chain(void)
{
    g_autofree char *analyses =
        repeat("{'name': 'a0', 'kind': 'synthesis'},",
               "{'name': 'a#', 'kind': 'synthesis', 'start': 'a@'}", 64, "");
    g_autofree char *members = g_strdup_printf(PAIR(EVEN, EVEN, "%s"), analyses);
    g_autoptr(JtDocument) document = support_document(members);
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_autoptr(JtResult) too_long = jt_run_analysis(run, 64);
    g_assert_cmpstr(too_long->answer, ==, "“a0” lies behind a chain of more than 64 analyses.");
    g_autoptr(JtResult) longest = jt_run_analysis(run, 63);
    g_assert_cmpint(longest->tone, ==, JT_TONE_GOOD);
}

static void test_only_named_results_are_kept(void)
{
    g_autoptr(JtDocument) document =
        support_document(PAIR(EVEN, EVEN,
                              "{'name': 'a', 'kind': 'synthesis'}, {'name': 'b', 'kind': "
                              "'synthesis', 'other_starts': ['a']}"));
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    for (guint i = 0; i < 2; i++) {
        g_autoptr(JtResult) first = jt_run_analysis(run, i);
        g_autoptr(JtResult) again = jt_run_analysis(run, i);
        g_assert_cmpint(first == again, ==, i == 0);
    }
}

static void test_formulas(void)
{
    g_autofree char *members = repeat("'variables': [", "{'name': 'v#', 'levels': ['a']}", 30, "]");
    g_autoptr(JtDocument) document = support_document(members);
    static const char *const cases[][2] = {
        {"(.)^30", "too many terms. The limit is 4096"},
        {".^3 - .^3 + .^3 - .^3", "too many steps"},
        {"((((((((((((((((((((((((((((((((((v1", "more than 32 deep"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(jt_formula_parse(document, jt_set_below(30), cases[i][0], &error));
        assert_contains(error->message, cases[i][1]);
    }
    /* Without its 2,600 triples, the model of 26 variables is left with their 325 pairs. */
    g_autoptr(JtTerms) pairs = jt_formula_parse(document, jt_set_below(26), ".^3 - .^3", NULL);
    g_assert_cmpuint(pairs->len, ==, 325);
}

/* The one term that can be added to all those of 63 variables is that of all 64. */
static void test_additions(void)
{
    g_autoptr(JtTerms) terms = jt_terms_new_uniform(~(JtVarSet)0, 63);
    g_autoptr(JtTerms) additions = jt_terms_list_additions(terms, ~(JtVarSet)0);
    g_assert_cmpuint(additions->len, ==, 1);
    g_assert_cmpuint(jt_set_size(jt_terms_at(additions, 0).factors), ==, 64);
}

/* No margin is empty, so independence in a 3×3 table has 4 degrees of freedom. */
static void test_vanishing_fitted_count(void)
{
    g_autoptr(JtResult) result = support_run_text(
        "'variables': [{'name': 'A', 'levels': [1, 2, 3]}, {'name': 'B', 'levels': [1, 2, 3]}],"
        "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [5, 6, 1e-200, 7, "
        "8, 0, 1e-200, 0, 0]}],"
        "'analyses': [{'name': 'a', 'kind': 'loglinear', 'counts': 'n'}]",
        "a");
    g_assert_cmpint(json_integer_value(support_value(result, "df")), ==, 4);
    g_assert_true(json_is_true(support_value(result, "mle_exists")));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/limits/huge-documents", test_huge_documents);
    g_test_add_func("/limits/largest-variables", test_largest_variables);
    g_test_add_func("/limits/place-of-a-fault", test_place_of_a_fault);
    g_test_add_func("/limits/settings", test_settings);
    g_test_add_func("/limits/chain", test_chain);
    g_test_add_func("/limits/only-named-results-are-kept", test_only_named_results_are_kept);
    g_test_add_func("/limits/formulas", test_formulas);
    g_test_add_func("/limits/additions", test_additions);
    g_test_add_func("/limits/vanishing-fitted-count", test_vanishing_fitted_count);
    return g_test_run();
}
