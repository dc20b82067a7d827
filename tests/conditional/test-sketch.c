/* The builder of an order, against the automatic plan, brute force, and joints that are known. */
#include "conditional/sketch.h"
#include "conditional/synthesis.h"
#include "support/support.h"

enum {
    N_VARIABLES = 4
};

static JtOutline draw_outline(GRand *random)
{
    const JtVarSet all = jt_set_below(N_VARIABLES);
    JtOutline outline = {0};
    for (int n = g_rand_int_range(random, 2, 8); n > 0; n--) {
        const JtVarSet of = jt_set_of((guint)g_rand_int_range(random, 0, N_VARIABLES));
        const JtVarSet likely = g_rand_int(random);
        const JtVarSet given = g_rand_boolean(random) ? likely | g_rand_int(random) : likely;
        jt_outline_add(&outline, (JtSignature){of, given & all & ~of});
    }
    return outline;
}

/* Dropping a phase leaves its pieces behind, which a builder would never have made. */
static gboolean has_dropped_phase(const JtOutline *outline, const JtPlan *plan)
{
    for (guint piece = outline->n_tables; piece < plan->pieces->len; piece++) {
        if (jt_plan_piece(plan, piece)->phase < 0)
            return TRUE;
    }
    return FALSE;
}

static void assert_same_phases(const JtPlan *found, const JtPlan *expected)
{
    g_assert_cmpuint(found->phases->len, ==, expected->phases->len);
    g_assert_cmpint(found->joint, ==, expected->joint);
    for (guint p = 0; p < found->phases->len; p++) {
        const JtPhase *a = jt_plan_phase(found, p);
        const JtPhase *b = jt_plan_phase(expected, p);
        g_assert_cmpint(a->kind, ==, b->kind);
        g_assert_cmpuint(a->n_inputs, ==, b->n_inputs);
        for (guint i = 0; i < a->n_inputs; i++)
            g_assert_cmpuint(a->inputs[i], ==, b->inputs[i]);
    }
}

static void test_allows_the_plan(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(14);
    guint n_divided = 0;
    for (guint round = 0; round < 3000; round++) {
        const JtOutline outline = draw_outline(random);
        g_autoptr(JtPlan) plan = jt_plan_new(&outline, NULL);
        if (has_dropped_phase(&outline, plan))
            continue;
        g_auto(JtSketch) sketch = {0};
        jt_sketch_init(&sketch, &outline, JT_GOAL_JOINT, &(JtAgenda){0});
        for (guint p = 0; p < plan->phases->len; p++) {
            const JtPhase *phase = jt_plan_phase(plan, p);
            if (phase->kind != JT_PHASE_CYCLE && phase->kind != JT_PHASE_PRODUCT)
                continue;
            for (guint i = 0; i < phase->n_inputs; i++) {
                g_assert_false(jt_sketch_is_finished(&sketch));
                g_assert_true(jt_move_is_allowed(jt_sketch_judge(&sketch, phase->inputs[i])));
                jt_sketch_place(&sketch, phase->inputs[i]);
            }
            if (sketch.draft.length > 0)
                jt_sketch_end_phase(&sketch);
        }
        g_autoptr(JtPlan) built = jt_plan_follow(&outline, &sketch.agenda);
        assert_same_phases(built, plan);
        n_divided += plan->phases->len > 2 ? 1 : 0;
    }
    g_assert_cmpuint(n_divided, >, 100);
}

static gboolean can_close_by_brute_force(const JtOutline *outline, JtOrder order)
{
    if (jt_cycle_check(outline, &order, &(guint){0}) == JT_RULE_KEPT)
        return TRUE;
    const JtSet left = jt_set_below(outline->n_tables) & ~jt_order_members(&order);
    order.length++;
    JT_FOR_EACH_MEMBER (table, left) {
        order.tables[order.length - 1] = (guint8)table;
        if (can_close_by_brute_force(outline, order))
            return TRUE;
    }
    return FALSE;
}

static void assert_first_phase_is_judged_rightly(const JtSketch *sketch)
{
    if (sketch->plan->phases->len > 0 || sketch->draft.length == 0)
        return;
    for (guint table = 0; table < sketch->outline->n_tables; table++) {
        const JtMove move = jt_sketch_judge(sketch, table);
        if (jt_set_has(jt_order_members(&sketch->draft), table) || move == JT_MOVE_MULTIPLIES)
            continue;
        JtOrder longer = sketch->draft;
        longer.tables[longer.length++] = (guint8)table;
        g_assert_cmpint(move == JT_MOVE_FOLLOWS, ==,
                        can_close_by_brute_force(sketch->outline, longer));
    }
}

/* Fails if the user would be stuck. */
static void move_at_random(JtSketch *sketch, GRand *random)
{
    guint allowed[JT_END_OF_PHASE];
    guint n = 0;
    for (guint piece = 0; piece < sketch->plan->pieces->len; piece++) {
        if (jt_move_is_allowed(jt_sketch_judge(sketch, piece)))
            allowed[n++] = piece;
    }
    JtPhaseKind kind = JT_PHASE_CYCLE;
    if (jt_sketch_can_end_phase(sketch, &kind) && g_rand_boolean(random)) {
        jt_sketch_end_phase(sketch);
        return;
    }
    g_assert_cmpuint(n, >, 0);
    jt_sketch_place(sketch, allowed[g_rand_int_range(random, 0, (int)n)]);
}

/* Whatever is built, tables of one joint are compatible, and a unique joint is that one. */
static void test_any_order_finds_the_joint(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);
    const JtSpace space = {.levels = {2, 3, 2, 2}};
    guint n_unique = 0;
    for (guint round = 0; round < 400; round++) {
        const JtOutline outline = draw_outline(random);
        g_auto(JtSketch) sketch = {0};
        jt_sketch_init(&sketch, &outline, JT_GOAL_JOINT, &(JtAgenda){0});
        while (!jt_sketch_is_finished(&sketch)) {
            assert_first_phase_is_judged_rightly(&sketch);
            move_at_random(&sketch, random);
        }
        g_autoptr(JtTable) truth = support_random_joint(random, &space, outline.variables, 0);
        g_auto(JtModel) model = {0};
        for (guint j = 0; j < outline.n_tables; j++)
            support_derive(&model, truth, outline.signatures[j].of, outline.signatures[j].given);
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, &sketch.agenda, NULL, NULL);
        g_assert_cmpint(found->is_compatible, ==, JT_ANSWER_YES);
        if (found->is_unique != JT_ANSWER_YES)
            continue;
        jt_table_normalise(truth, outline.delta);
        support_assert_close(found->joint, truth, 1e-7);
        n_unique += found->source == JT_SOURCE_PLAN && found->plan->phases->len > 1 ? 1 : 0;
    }
    g_assert_cmpuint(n_unique, >, 30);
}

static void test_one_cycle(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(16);
    guint n_cycles = 0;
    for (guint round = 0; round < 2000; round++) {
        const JtOutline outline = draw_outline(random);
        g_auto(JtSketch) sketch = {0};
        jt_sketch_init(&sketch, &outline, JT_GOAL_ONE_CYCLE, &(JtAgenda){0});
        while (!jt_sketch_is_finished(&sketch))
            move_at_random(&sketch, random);
        const JtOrder cycle = jt_agenda_phase(&sketch.agenda, 0);
        g_assert_cmpuint(cycle.length, ==,
                         jt_cycle_count(&outline, NULL) > 0 ? outline.n_tables : 0);
        g_assert_cmpint(jt_cycle_check(&outline, &cycle, &(guint){0}), ==, JT_RULE_KEPT);
        n_cycles += cycle.length > 0 ? 1 : 0;
    }
    g_assert_cmpuint(n_cycles, >, 50);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/sketch/allows-the-plan", test_allows_the_plan);
    g_test_add_func("/sketch/any-order-finds-the-joint", test_any_order_finds_the_joint);
    g_test_add_func("/sketch/one-cycle", test_one_cycle);
    return g_test_run();
}
