#include "base/fixtures.h"
#include "table/contraction.h"

/* The kernel against the definitions, cell by cell, on shapes that reach each of its loops. */
static void test_kernel(void)
{
    static const guint16 sizes[] = {1, 2, 2, 3, 5, 17, 40};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint round = 0; round < 300; round++) {
        JtSpace space = {0};
        guint n = 0;
        while (n < 9 && jt_space_size(&space, jt_set_below(n)) < (round % 10 == 0 ? 9000 : 300))
            space.levels[n++] = sizes[g_rand_int_range(random, 0, G_N_ELEMENTS(sizes))];
        const JtVarSet all = jt_set_below(n);
        g_autoptr(JtTable) whole = support_random_joint(random, &space, all, 0.1);
        g_autoptr(JtTable) first =
            support_random_joint(random, &space, all & g_rand_int(random), 0);
        g_autoptr(JtTable) second =
            support_random_joint(random, &space, all & g_rand_int(random), 0);

        g_autoptr(JtTable) margin = jt_table_margin(whole, first->variables);
        g_autoptr(JtTable) expected = jt_table_new(&space, first->variables);
        g_autofree guint32 *map = jt_space_map(&space, all, first->variables);
        for (gsize i = 0; i < whole->n_cells; i++) {
            const JtPoint point = jt_space_point(&space, all, i);
            g_assert_cmpuint(map[i], ==, jt_space_index(&space, first->variables, &point));
            expected->cells[map[i]] += whole->cells[i];
        }
        support_assert_close(margin, expected, 1e-13);

        g_autoptr(JtTable) product = jt_table_product(first, second);
        for (gsize i = 0; i < product->n_cells; i++) {
            const JtPoint point = jt_space_point(&space, product->variables, i);
            assert_near(product->cells[i], jt_table_at(first, &point) * jt_table_at(second, &point),
                        0);
        }
    }
}

static void test_contraction(void)
{
    static const guint16 sizes[] = {1, 2, 2, 2, 2, 3, 4, 4, 5, 6, 10, 17};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    guint checked = 0;
    for (guint round = 0; round < 1000; round++) {
        JtSpace space = {0};
        guint n = 0;
        while (n < 9 && jt_space_size(&space, jt_set_below(n)) < 200)
            space.levels[n++] = sizes[g_rand_int_range(random, 0, G_N_ELEMENTS(sizes))];
        JtVarSet sets[3];
        for (guint k = 0; k < 3; k++) {
            const guint32 half = g_rand_int(random);
            sets[k] = jt_set_below(n) & (half | g_rand_int(random));
        }
        g_autoptr(JtTable) first = support_random_joint(random, &space, sets[0], 0);
        g_autoptr(JtTable) second = support_random_joint(random, &space, sets[1], 0);
        g_autoptr(JtTable) found = jt_table_new_filled(&space, sets[2] & (sets[0] | sets[1]), NAN);
        JtContraction contraction;
        if (!jt_contraction_init(&contraction, &space, found->variables, sets[0], sets[1]))
            continue;
        jt_contract(&contraction, first->cells, second->cells, found->cells);
        g_autoptr(JtTable) product = jt_table_product(first, second);
        g_autoptr(JtTable) expected = jt_table_margin(product, found->variables);
        support_assert_close(found, expected, 1e-15);
        checked++;
    }
    g_assert_cmpuint(checked, >, 800);
}

/* Against the C library's logarithm in extended precision. */
static void test_logarithm(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint round = 0; round < 20000; round++) {
        const double p = exp(g_rand_double_range(random, -300, 300));
        const double reach = round % 2 == 0 ? 2 : 360;
        const double q = p * exp(g_rand_double_range(random, -reach, reach));
        const long double ratio = (long double)q / p;
        const long double expected = p * (ratio - 1 - logl(ratio));
        double found = 0;
        jt_divergence_terms(&p, &q, 1, &found);
        assert_near(found, (double)expected, 2e-14 * (double)expected + 1e-18 * p);
    }
}

static void test_divergence(void)
{
    const JtSpace space = {{2}};
    g_autoptr(JtTable) p = jt_table_new_filled(&space, 1, 0.5);
    g_autoptr(JtTable) q = jt_table_new(&space, 1);
    /* From a fair coin to one with bias d it is −log(1 − 4d²)/2. */
    static const double biases[] = {0.4, 0.1, 0x1p-12, 0x1p-33};
    for (gsize i = 0; i < G_N_ELEMENTS(biases); i++) {
        q->cells[0] = 0.5 + biases[i];
        q->cells[1] = 0.5 - biases[i];
        const double expected = -log1p(-4 * biases[i] * biases[i]) / 2;
        assert_near(jt_table_kullback_leibler(p, q), expected, 1e-11 * expected);
    }
    q->cells[0] = 1;
    q->cells[1] = 0;
    g_assert_true(isinf(jt_table_kullback_leibler(p, q)));
    assert_near(jt_table_kullback_leibler(q, p), G_LN2, 1e-15);
}

static void test_preconditions(void)
{
    const JtSpace space = {{2, 3, 10000, 10000}};
    const JtSpace other = {{4, 3}};
    g_autoptr(JtTable) first = jt_table_new_filled(&space, jt_set_of(0), 1);
    g_autoptr(JtTable) second = jt_table_new(&space, jt_set_of(1));
    g_autoptr(JtTable) stranger = jt_table_new(&other, jt_set_of(0));
    g_autoptr(JtTable) rows = jt_table_new(&space, jt_set_of(2));
    g_autoptr(JtTable) columns = jt_table_new(&space, jt_set_of(3));
    assert_refused(g_assert_null(jt_table_new(&space, jt_set_below(4))));
    assert_refused(g_assert_null(jt_table_new(&space, jt_set_of(4))));
    assert_refused(g_assert_null(jt_space_map(&space, jt_set_below(4), 0)));
    assert_refused(g_assert_null(jt_table_product(rows, columns)));
    assert_refused(g_assert_null(jt_table_product(first, stranger)));
    assert_refused(g_assert_true(isnan(jt_table_distance(second, first))));
    assert_refused(jt_table_scale(first, second));
    assert_refused(jt_table_scale(first, stranger));
    assert_near(jt_table_total(first), 2, 0);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/table/kernel", test_kernel);
    g_test_add_func("/table/divergence", test_divergence);
    g_test_add_func("/table/contraction", test_contraction);
    g_test_add_func("/table/logarithm", test_logarithm);
    g_test_add_func("/table/preconditions", test_preconditions);
    return g_test_run();
}
