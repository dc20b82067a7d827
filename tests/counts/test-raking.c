#include "support/support.h"

#define RAKE(seed, targets)                                                                        \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': ["                                                                                  \
    "{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': " seed "},"                       \
    "{'name': 'rows', 'kind': 'counts', 'of': ['A'], 'values': [50, 50]},"                         \
    "{'name': 'columns', 'kind': 'counts', 'of': ['B'], 'values': [50, 50]},"                      \
    "{'name': 'rival', 'kind': 'counts', 'of': ['A'], 'values': [30, 70]}],"                       \
    "'analyses': [{'name': 's', 'kind': 'rake', 'seed': 'n', 'targets': " targets "}]"

static void test_fits(void)
{
    static const struct {
        const char *document;
        double fitted[4];
    } cases[] = {
        /* The odds ratio 16 is kept, and with even margins that is (40 / 10)². */
        {RAKE("[8, 1, 3, 6]", "['rows', 'columns']"), {40, 10, 10, 40}},
        {RAKE("[8, 2, 3, 3]", "['rival']"), {24, 6, 35, 35}},
        /* Plain scaling would only creep towards the zero at the top right. */
        {RAKE("[1, 1, null, 1]", "['rows', 'columns']"), {50, 0, 0, 50}},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) document = support_document(cases[i].document);
        g_autoptr(JtResult) result = support_run(document, "s");
        for (gsize cell = 0; cell < 4; cell++)
            assert_near(support_number(result, "cells", cell, "fitted"), cases[i].fitted[cell],
                        1e-10);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {RAKE("[1, 1, 1, 1]", "['rows', 'rival']"),
         "disagree on A = a: “rows” has 50, and “rival” has 30"},
        {RAKE("[1, 1, 0, 0]", "['rows']"), "counts at A = b, where the starting table “n”"},
        {RAKE("[1, 0, 0, 1]", "['rival', 'columns']"), "zeros of the starting table “n”"},
        {RAKE("[1, 1, 1, 1]", "[]"), "from 1 to 64 targets"},
        {RAKE("[1, 1, 1, 1]", "['s']"), "“s” → “s”"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) document = support_document(cases[i][0]);
        g_autoptr(JtResult) result = support_run(document, "s");
        g_assert_true(jt_result_failed(result));
        assert_contains(result->answer, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/raking/fits", test_fits);
    g_test_add_func("/raking/refusals", test_refusals);
    return g_test_run();
}
