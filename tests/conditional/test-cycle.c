#include "conditional/plan.h"
#include "support/support.h"

static guint count_by_brute_force(const JtOutline *outline, JtOrder *order)
{
    guint position = 0;
    if (order->length == outline->n_tables)
        return jt_cycle_check(outline, order, &position) == JT_RULE_KEPT;
    guint count = 0;
    const JtSet left = jt_set_below(outline->n_tables) & ~jt_order_members(order);
    JT_FOR_EACH_MEMBER (table, left) {
        order->tables[order->length++] = (guint8)table;
        count += count_by_brute_force(outline, order);
        order->length--;
    }
    return count;
}

static void test_count_and_list(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    guint with_cycles = 0;
    for (guint round = 0; round < 400; round++) {
        JtOutline outline = {0};
        for (int n = g_rand_int_range(random, 2, 8); n > 0; n--) {
            const JtVarSet of = jt_set_of((guint)g_rand_int_range(random, 0, 4));
            const JtVarSet likely = g_rand_int(random);
            jt_outline_add(
                &outline,
                (JtSignature){of, (g_rand_boolean(random) ? 15 : likely | g_rand_int(random)) & 15 &
                                      ~of});
        }
        const guint expected = count_by_brute_force(&outline, &(JtOrder){.length = 1});
        assert_near(jt_cycle_count(&outline, NULL), expected, 0);
        guint listed = 0;
        JtOrder order = {0};
        for (JtAnswer found = jt_cycle_complete(&outline, &order); found == JT_ANSWER_YES;
             found = jt_cycle_advance(&outline, &order)) {
            g_assert_cmpint(jt_cycle_check(&outline, &order, &(guint){0}), ==, JT_RULE_KEPT);
            listed++;
        }
        g_assert_cmpuint(listed, ==, expected);
        with_cycles += expected > 0;
    }
    g_assert_cmpuint(with_cycles, >, 40);
}

static JtOutline full_conditionals(guint n, guint copies)
{
    JtOutline outline = {0};
    for (guint j = 0; j < n * copies; j++)
        jt_outline_add(&outline,
                       (JtSignature){jt_set_of(j % n), jt_set_below(n) & ~jt_set_of(j % n)});
    return outline;
}

static void test_large_counts(void)
{
    const JtOutline ten = full_conditionals(10, 1);
    const JtOutline twenty = full_conditionals(20, 1);
    const JtOutline alternating = full_conditionals(2, 7);
    assert_near(jt_cycle_count(&ten, NULL), 362880, 0);
    g_assert_true(isnan(jt_cycle_count(&twenty, NULL)));
    /* The Hamiltonian cycles of a complete bipartite graph: 7! 6!. */
    assert_near(jt_cycle_count(&alternating, NULL), 5040.0 * 720, 0);
}

/* Kuo and Wang's Example 3 is ⟨⟨⟨1, 3, 2⟩, 4⟩, 5⟩. */
static void test_three_phases(void)
{
    static const JtSignature tables[] = {{1, 30}, {2, 28}, {4, 25}, {8, 18}, {16, 5}};
    static const JtSignature yields[] = {{7, 24}, {15, 16}, {31, 0}};
    JtOutline outline = {0};
    for (gsize j = 0; j < G_N_ELEMENTS(tables); j++)
        jt_outline_add(&outline, tables[j]);
    g_autoptr(JtPlan) plan = jt_plan_new(&outline, NULL);
    g_assert_cmpuint(plan->phases->len, ==, 3);
    for (guint p = 0; p < 3; p++) {
        g_assert_cmpint(jt_plan_phase(plan, p)->kind, ==, JT_PHASE_CYCLE);
        g_assert_cmpuint(jt_plan_piece(plan, 5 + p)->signature.of, ==, yields[p].of);
        g_assert_cmpuint(jt_plan_piece(plan, 5 + p)->signature.given, ==, yields[p].given);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/cycle/count-and-list", test_count_and_list);
    g_test_add_func("/cycle/large-counts", test_large_counts);
    g_test_add_func("/plan/three-phases", test_three_phases);
    return g_test_run();
}
