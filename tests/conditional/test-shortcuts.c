/* The fast paths for large models, against the plain ones. */
#include "conditional/brook.h"
#include "conditional/trace.h"
#include "support/support.h"

static void test_brook(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const JtSpace space = {{2, 3, 2, 4}};
    /* The outcomes overlap, and the last variable is given throughout. */
    static const JtVarSet outcomes[] = {2, 3, 6, 1};
    for (guint trial = 0; trial < 20; trial++) {
        g_autoptr(JtTable) joint = support_random_joint(random, &space, 15, 0);
        g_auto(JtModel) model = {0};
        for (gsize j = 0; j < G_N_ELEMENTS(outcomes); j++)
            support_derive(&model, joint, outcomes[j], 15 & ~outcomes[j]);
        g_autoptr(JtTable) found = jt_brook_joint(&model, NULL);
        g_autoptr(JtTable) expected = jt_table_conditional(joint, 7, 8);
        support_assert_close(found, expected, 1e-14);

        JtTable *spoilt = model.tables[trial % G_N_ELEMENTS(outcomes)];
        spoilt->cells[g_rand_int_range(random, 0, 48)] *= 1 + 1e-7;
        jt_table_normalise(spoilt, 15 & ~outcomes[trial % G_N_ELEMENTS(outcomes)]);
        g_assert_null(jt_brook_joint(&model, NULL));
    }
}

/* Tables that are spread over every variable say the same, and are too large for the shortcut. */
static void test_local_trace(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    const JtSpace space = {{2, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2}};
    const guint n = 13;
    const JtVarSet all = jt_set_below(n + 1);
    g_autoptr(JtTable) ones = jt_table_new_filled(&space, all, 1);
    g_autoptr(JtTable) start = support_random_joint(random, &space, all, 0.2);
    jt_table_normalise(start, jt_set_of(n));
    g_assert_cmpuint(start->n_cells, >=, JT_LEAST_LOCAL_TRACE);
    g_auto(JtModel) small = {0};
    g_auto(JtModel) spread = {0};
    for (guint v = 0; v < n; v++) {
        const JtVarSet given = jt_set_of((v + 1) % n) | jt_set_of((v + n - 1) % n) | jt_set_of(n);
        const JtSignature signature = {jt_set_of(v), all & ~jt_set_of(v)};
        g_autoptr(JtTable) table = support_random_joint(random, &space, given | signature.of, 0);
        jt_table_normalise(table, given);
        g_autoptr(JtTable) wide = jt_table_product(table, ones);
        jt_model_add(&small, signature, table);
        jt_model_add(&spread, signature, wide);
    }
    g_autoptr(GArray) local = jt_trace_cycle(&small, start, NULL);
    g_autoptr(GArray) plain = jt_trace_cycle(&spread, start, NULL);
    g_assert_cmpuint(local->len, ==, plain->len);
    for (guint t = 0; t < plain->len; t++) {
        const JtTracePoint expected = g_array_index(plain, JtTracePoint, t);
        assert_near(g_array_index(local, JtTracePoint, t).m, expected.m, 1e-8 * expected.m + 1e-20);
        assert_near(g_array_index(local, JtTracePoint, t).pi, expected.pi, 1e-13);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/shortcuts/brook", test_brook);
    g_test_add_func("/shortcuts/local-trace", test_local_trace);
    return g_test_run();
}
