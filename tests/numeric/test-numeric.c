#include "base/fixtures.h"
#include "numeric/anderson.h"
#include "numeric/cholesky.h"
#include "numeric/linear-programme.h"
#include "numeric/markov.h"
#include "numeric/rank.h"
#include "support/support.h"

/* Two states that swap at rates a and b rest at (b, a) / (a + b). */
static void test_slow_chain(void)
{
    double matrix[] = {1, 1e-40, 3e-40, 1};
    double state[] = {0, 1};
    g_assert_true(jt_markov_limit(matrix, 2, state, NULL));
    assert_near(state[0], 0.75, 1e-15);
}

/* A gambler with 1 of 3, who wins with probability 1/3, reaches 3 with probability 1/7. */
static void test_gamblers_ruin(void)
{
    double matrix[] = {1, 0, 0, 0, 2.0 / 3, 0, 1.0 / 3, 0, 0, 2.0 / 3, 0, 1.0 / 3, 0, 0, 0, 1};
    double state[] = {0, 1, 0, 0};
    g_assert_true(jt_markov_limit(matrix, 4, state, NULL));
    assert_near(state[0], 6.0 / 7, 1e-15);
    assert_near(state[3], 1.0 / 7, 1e-15);
}

/* The left eigenvector of the larger eigenvalue, 1/2, is (1, 1). */
static void test_leaking_chain(void)
{
    double matrix[] = {0.5, 0.25, 0, 0.25};
    double state[] = {1, 0};
    g_assert_true(jt_markov_limit(matrix, 2, state, NULL));
    assert_near(state[0], 0.5, 1e-13);
}

/* The largest x + y with x + 2y ≤ 4 and 3x + y ≤ 6 is at (8/5, 6/5). */
static JtProgramme *new_programme(double coefficient)
{
    JtProgramme *programme = jt_programme_new();
    const double rows[2][3] = {{1, coefficient, 4}, {3, 1, 6}};
    for (guint i = 0; i < 2; i++) {
        jt_programme_add_column(programme, 0, INFINITY, -1);
        jt_programme_add_row(programme, -INFINITY, rows[i][2]);
        for (guint j = 0; j < 2; j++)
            jt_programme_set(programme, i, j, rows[i][j]);
    }
    return programme;
}

static void test_programme(void)
{
    g_autoptr(JtProgramme) programme = new_programme(2);
    g_assert_true(jt_programme_solve(programme, NULL, NULL));
    assert_near(jt_programme_value(programme, 0), 1.6, 1e-12);
    assert_near(jt_programme_value(programme, 1), 1.2, 1e-12);
    assert_near(jt_programme_dual(programme, 0), -0.4, 1e-12);
}

static void test_programme_guards(void)
{
    g_autoptr(JtProgramme) with_nan = new_programme(NAN);
    g_assert_false(jt_programme_solve(with_nan, NULL, NULL));

    /* GLPK treats a repeated entry as a fatal error. */
    g_autoptr(JtProgramme) repeated = new_programme(2);
    jt_programme_set(repeated, 0, 0, 1);
    g_assert_false(jt_programme_solve(repeated, NULL, NULL));

    g_autoptr(JtProgramme) sound = new_programme(2);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_assert_true(jt_programme_solve(sound, cancellable, NULL));
    g_cancellable_cancel(cancellable);
    g_assert_false(jt_programme_solve(sound, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_rank(void)
{
    double clear[] = {1, 1, 0, 0, 1, 1, 1, 0, -1};
    const JtRank two = jt_rank_bracket(clear, 3, 3, NULL);
    g_assert_true(two.at_least == 2 && two.at_most == 2);
    double blurred[] = {1, 1, 1, 1 + 1e-7};
    const JtRank unsure = jt_rank_bracket(blurred, 2, 2, NULL);
    g_assert_true(unsure.at_least == 1 && unsure.at_most == 2);
}

static void test_preconditions(void)
{
    g_autoptr(JtProgramme) programme = new_programme(2);
    assert_refused(g_assert_true(isnan(jt_programme_value(programme, 2))));
    assert_refused(g_assert_true(isnan(jt_programme_dual(programme, 2))));
    assert_refused(g_assert_false(jt_markov_limit(&(double){1}, 0, &(double){1}, NULL)));
    assert_refused(g_assert_null(jt_anderson_new(3, 0)));
    g_autoptr(JtCholesky) factor =
        jt_cholesky_new(g_memdup2(&(double){4}, sizeof(double)), 1, NULL, 0, NULL);
    assert_refused(jt_cholesky_null_vector(factor, 0, &(double){0}));
    assert_refused(g_assert_null(jt_cholesky_new((double[4]){0}, 2, factor, 0, NULL)));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/markov/slow", test_slow_chain);
    g_test_add_func("/markov/ruin", test_gamblers_ruin);
    g_test_add_func("/markov/leaking", test_leaking_chain);
    g_test_add_func("/programme/optimum", test_programme);
    g_test_add_func("/programme/guards", test_programme_guards);
    g_test_add_func("/rank", test_rank);
    g_test_add_func("/numeric/preconditions", test_preconditions);
    return g_test_run();
}
