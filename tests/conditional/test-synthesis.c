/* Seeded properties of the synthesis, and models whose answer has a closed form. */
#include "conditional/synthesis.h"
#include "support/support.h"

static JtSpace random_space(GRand *random, guint n, int least)
{
    JtSpace space = {0};
    for (guint v = 0; v < n; v++)
        space.levels[v] = (guint16)g_rand_int_range(random, least, 4);
    return space;
}

static void derive_full(JtModel *model, const JtTable *joint)
{
    JT_FOR_EACH_MEMBER (v, joint->variables)
        support_derive(model, joint, jt_set_of(v), joint->variables & ~jt_set_of(v));
}

static void test_derived_tables_fit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint round = 0; round < 500; round++) {
        const guint n = (guint)g_rand_int_range(random, 2, 5);
        const JtSpace space = random_space(random, n, 1);
        g_autoptr(JtTable) joint =
            support_random_joint(random, &space, jt_set_below(n), round % 3 * 0.3);
        g_auto(JtModel) model = {0};
        for (int tables = g_rand_int_range(random, 1, 6); tables > 0; tables--) {
            JtVarSet of = jt_set_of((guint)g_rand_int_range(random, 0, (int)n));
            of |= g_rand_double(random) < 0.2 ? joint->variables & g_rand_int(random) : 0;
            const JtVarSet likely = g_rand_int(random);
            support_derive(&model, joint, of,
                           joint->variables & ~of & (likely | g_rand_int(random)));
        }
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
        g_assert_cmpint(found->is_compatible, ==, JT_ANSWER_YES);
        for (guint j = 0; j < model.outline.n_tables; j++) {
            g_autoptr(JtTable) conditional = jt_model_conditional_of(&model, j, found->joint);
            support_assert_close(conditional, model.tables[j], 1e-8);
        }
        g_autoptr(JtTable) source =
            jt_table_conditional(joint, model.outline.variables, model.outline.delta);
        if (found->is_unique == JT_ANSWER_YES)
            support_assert_close(found->joint, source, 1e-8);
    }
}

static void test_changed_row_conflicts(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint round = 0; round < 200; round++) {
        const guint n = (guint)g_rand_int_range(random, 2, 6);
        const JtSpace space = random_space(random, n, 2);
        g_autoptr(JtTable) joint = support_random_joint(random, &space, jt_set_below(n), 0);
        g_auto(JtModel) model = {0};
        derive_full(&model, joint);
        const guint j = round % n;
        const double factor = 1 + pow(10, -(double)(round % 7));
        model.tables[j]->cells[g_rand_int_range(random, 0, (int)joint->n_cells)] *= factor;
        jt_table_normalise(model.tables[j], model.outline.signatures[j].given);

        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
        g_assert_cmpint(found->is_compatible, ==, JT_ANSWER_NO);
        /* Any loop through the changed cell is off by just that factor. */
        assert_near(fabs(log(found->witness.first_value / found->witness.second_value)),
                    log(factor), 1e-12);
        g_assert_true(jt_set_has(found->witness.first | found->witness.second, j));
    }
}

/* The greatest disagreement in any rectangle of cells that two tables both give, cell by cell. */
static double find_worst_rectangle(const JtModel *model)
{
    const JtSpace *space = jt_model_space(model);
    const JtVarSet all = model->outline.variables;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    double worst = 0;
    for (gsize i = 0; i < allowed->n_cells * allowed->n_cells; i++) {
        JtPoint corners[4] = {jt_space_point(space, all, i / allowed->n_cells)};
        corners[2] = jt_space_point(space, all, i % allowed->n_cells);
        JtVarSet differ = 0;
        JT_FOR_EACH_MEMBER (v, all)
            differ |= corners[0].level[v] != corners[2].level[v] ? jt_set_of(v) : 0;
        if (jt_set_size(differ) != 2)
            continue;
        const guint v = jt_set_next(differ, 0);
        const guint w = jt_set_next(differ, v + 1);
        corners[1] = corners[3] = corners[0];
        corners[1].level[v] = corners[2].level[v];
        corners[3].level[w] = corners[2].level[w];
        double sum = 0;
        for (guint c = 0; c < 4; c++)
            sum += (c % 2 == 0 ? 1 : -1) * log(jt_table_at(allowed, &corners[c]) *
                                               jt_table_at(model->tables[v], &corners[c]) /
                                               jt_table_at(model->tables[w], &corners[c]));
        worst = isfinite(sum) ? fmax(worst, fabs(sum)) : worst;
    }
    return worst;
}

static double measure_witness(const JtSynthesis *synthesis)
{
    return fabs(log(synthesis->witness.first_value / synthesis->witness.second_value));
}

/* A third of the models have zeros in common, and a third are read as neighbours. */
static void test_witness_is_the_worst(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (guint round = 0; round < 90; round++) {
        const guint n = (guint)g_rand_int_range(random, 2, 5);
        const JtSpace space = random_space(random, n, 2);
        const JtVarSet all = jt_set_below(n);
        g_autoptr(JtTable) common =
            support_random_joint(random, &space, all, round % 3 == 1 ? 0.2 : 0);
        g_auto(JtModel) model = {0};
        for (guint v = 0; v < n; v++) {
            const JtVarSet typed = round % 3 == 2 ? jt_set_of(v) | jt_set_of((v + 1) % n) : all;
            g_autoptr(JtTable) table = support_random_joint(random, &space, typed, 0);
            if (typed == all)
                jt_table_scale(table, common);
            jt_table_normalise(table, typed & ~jt_set_of(v));
            jt_model_add(&model, (JtSignature){jt_set_of(v), all & ~jt_set_of(v)}, table);
        }
        const double worst = find_worst_rectangle(&model);
        if (worst == 0)
            continue;
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
        g_assert_cmpint(found->is_compatible, ==, JT_ANSWER_NO);
        g_assert_cmpfloat(measure_witness(found), >, worst - 1e-9);
        if (found->witness.cells->len == 4)
            assert_near(measure_witness(found), worst, 1e-9);
    }
}

/* Two rings of six cells, which hold no rectangle. One cell of each is changed. */
static void test_worst_long_loop(void)
{
    g_autoptr(JtTable) joint = jt_table_new(&(JtSpace){{6, 6}}, 3);
    for (gsize a = 0; a < 6; a++)
        joint->cells[6 * a + a] = joint->cells[6 * a + a / 3 * 3 + (a + 1) % 3] = 1;
    g_auto(JtModel) model = {0};
    derive_full(&model, joint);
    model.tables[0]->cells[0] *= 1.001;
    model.tables[0]->cells[35] *= 5;
    jt_table_normalise(model.tables[0], 2);
    g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_cmpuint(found->witness.cells->len, ==, 6);
    assert_near(measure_witness(found), log(5), 1e-12);
}

/* Two opinions on each of two margins. The odds differ by 1.01 in the first, and by 9 in the last.
 */
static void test_worst_second_opinion(void)
{
    static const double weights[][3] = {{1, 1.01, 1}, {1, 1, 1}, {1.1, 3, 1.0 / 3}, {1, 1, 1}};
    g_auto(JtModel) model = {0};
    for (guint j = 0; j < G_N_ELEMENTS(weights); j++) {
        g_autoptr(JtTable) table = jt_table_new(&(JtSpace){{3, 3}}, jt_set_of(j / 2));
        memcpy(table->cells, weights[j], sizeof weights[j]);
        support_derive(&model, table, table->variables, 0);
    }
    g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
    assert_near(measure_witness(found), log(9), 1e-12);
}

/* The joint is f(A) g(B | A), whose P(A = a | B = a) is 0.09 / 0.51 and P(A = a | B = b) is
 * 0.21 / 0.49. Read as neighbours, f says that both are 0.3. */
static void test_neighbours_gap(void)
{
    g_autoptr(JtTable) joint = jt_table_new(&(JtSpace){{2, 2}}, 3);
    memcpy(joint->cells, (const double[]){0.09, 0.21, 0.42, 0.28}, 4 * sizeof(double));
    g_auto(JtModel) model = {0};
    support_derive(&model, joint, 1, 0);
    support_derive(&model, joint, 2, 1);
    jt_outline_apply_reading(&model.outline, JT_READING_NEIGHBOURS);
    g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_cmpint(found->is_compatible, ==, JT_ANSWER_NO);
    assert_near(found->fit.largest_gap, 0.21 / 0.49 - 0.3, 1e-12);
}

/* The iteration as the paper defines it, with nothing but margins and products. */
static JtTable *iterate_plainly(const JtModel *model, guint cycles)
{
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    JtTable *q = jt_start_over(&(JtStart){.allowed = allowed}, model->outline.variables,
                               model->outline.delta);
    for (guint step = 0; step < cycles * model->outline.n_tables; step++) {
        const guint j = step % model->outline.n_tables;
        g_autoptr(JtTable) margin = jt_table_margin(q, model->outline.signatures[j].given);
        jt_table_unref(q);
        q = jt_table_product(margin, model->tables[j]);
        jt_table_normalise(q, model->outline.delta);
    }
    return q;
}

static void test_limit_is_the_iterations(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    guint compared = 0;
    for (guint round = 0; round < 150; round++) {
        const guint n = round < 147 ? 3 : 10;
        const JtSpace space =
            n == 3 ? random_space(random, n, 2) : (JtSpace){{2, 2, 2, 2, 2, 2, 2, 2, 2, 2}};
        g_auto(JtModel) model = {0};
        for (guint v = round % 2; v < n; v++) {
            g_autoptr(JtTable) own =
                support_random_joint(random, &space, jt_set_below(n), round % 3 * 0.2);
            support_derive(&model, own, jt_set_of(v), own->variables & ~jt_set_of(v));
        }
        g_autoptr(JtTable) early = iterate_plainly(&model, 150);
        g_autoptr(JtTable) late = iterate_plainly(&model, 301);
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
        if (jt_table_distance(early, late) > 1e-12 || jt_table_total(late) == 0)
            continue;
        g_assert_true(found->run->converged);
        support_assert_close(found->joint, late, 1e-10);
        compared++;
    }
    g_assert_cmpuint(compared, >, 100);
}

/* Spins that all attract one another, in a weak field, cross between their two phases rarely. */
static JtTable *new_magnet(guint n, double coupling)
{
    JtSpace space = {0};
    for (guint v = 0; v < n; v++)
        space.levels[v] = 2;
    JtTable *joint = jt_table_new(&space, jt_set_below(n));
    for (gsize i = 0; i < joint->n_cells; i++) {
        const double spin = 2.0 * jt_set_size(i) - n;
        joint->cells[i] = exp(coupling * spin * spin / (2 * n) + 0.02 * spin);
    }
    jt_table_normalise(joint, 0);
    return joint;
}

/* Too large for elimination, so the answer is either right or marked as not converged. */
static void test_large_slow_chain(void)
{
    static const struct {
        double coupling;
        gboolean converges;
    } cases[] = {{1.8, TRUE}, {12, FALSE}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtTable) joint = new_magnet(13, cases[i].coupling);
        g_autoptr(JtTable) start =
            jt_table_new_filled(&joint->space, joint->variables, 1 / (double)joint->n_cells);
        g_auto(JtModel) model = {0};
        derive_full(&model, joint);
        g_autoptr(JtStationary) found = jt_stationary_find(&model, start, jt_set_of(0), NULL);
        g_assert_cmpint(found->converged, ==, cases[i].converges);
        if (found->converged)
            support_assert_close(found->steps->pdata[0], joint, 1e-10);
    }
}

/* X2 copies X1, and X1 is X2 + 1 modulo 3. */
static void test_period_three(void)
{
    const JtSpace space = {{3, 3}};
    g_autoptr(JtTable) same = jt_table_new(&space, 3);
    g_autoptr(JtTable) shifted = jt_table_new(&space, 3);
    for (gsize level = 0; level < 3; level++)
        same->cells[4 * level] = shifted->cells[3 * ((level + 1) % 3) + level] = 1;
    g_auto(JtModel) model = {0};
    support_derive(&model, shifted, 1, 2);
    support_derive(&model, same, 2, 1);
    g_autoptr(JtTable) start = jt_table_new(&space, 3);
    start->cells[0] = 1;
    jt_table_normalise(same, 0);
    for (guint is_even = 0; is_even < 2; is_even++) {
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, is_even ? NULL : start, NULL);
        g_assert_cmpuint(jt_plan_run_phase(found->run, 0)->stationary->period, ==, is_even ? 1 : 3);
        support_assert_close(found->joint, same, 1e-15);
    }
}

/* Scaling keeps the start's three-way interaction, so the true joint as a start is a fixed point.
 */
static void test_start_sets_interaction(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    g_autoptr(JtTable) joint = support_random_joint(random, &(JtSpace){{2, 2, 2}}, 7, 0);
    g_auto(JtModel) model = {0};
    support_derive(&model, joint, 2, 1);
    support_derive(&model, joint, 4, 2);
    support_derive(&model, joint, 1, 4);
    g_autoptr(JtSynthesis) seeded = jt_synthesise(&model, NULL, joint, NULL);
    support_assert_close(seeded->joint, joint, 1e-12);
    g_autoptr(JtSynthesis) plain = jt_synthesise(&model, NULL, NULL, NULL);
    const double *p = plain->joint->cells;
    assert_near(p[0] * p[3] * p[5] * p[6] / (p[1] * p[2] * p[4] * p[7]), 1, 1e-10);
    g_assert_cmpint(plain->is_unique, ==, JT_ANSWER_NO);
}

/* A margin fixes the shares that two full conditionals leave open, which only the equations see. */
static void test_margin_fixes_shares(void)
{
    g_autoptr(JtTable) joint = jt_table_new(&(JtSpace){{2, 2}}, 3);
    joint->cells[0] = 0.2;
    joint->cells[3] = 0.8;
    g_auto(JtModel) model = {0};
    derive_full(&model, joint);
    support_derive(&model, joint, 1, 0);
    g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_cmpint(found->source, ==, JT_SOURCE_EQUATIONS);
    g_assert_cmpint(found->is_unique, ==, JT_ANSWER_YES);
    support_assert_close(found->joint, joint, 1e-12);
}

/* Three binary variables can differ pairwise at most 2/3 of the time. */
static void test_triangle_bound(void)
{
    static const double chances[] = {0.6, 0.666, 2.0 / 3, 0.667, 0.9};
    for (gsize i = 0; i < G_N_ELEMENTS(chances); i++) {
        g_auto(JtModel) model = {0};
        for (guint v = 0; v < 3; v++) {
            const JtSignature signature = {jt_set_of((v + 1) % 3), jt_set_of(v)};
            g_autoptr(JtTable) table = jt_table_new_filled(
                &(JtSpace){{2, 2, 2}}, jt_signature_variables(signature), chances[i]);
            table->cells[0] = table->cells[3] = 1 - chances[i];
            jt_model_add(&model, signature, table);
        }
        g_autoptr(JtSynthesis) found = jt_synthesise(&model, NULL, NULL, NULL);
        g_assert_cmpint(found->is_compatible, ==, i < 3 ? JT_ANSWER_YES : JT_ANSWER_NO);
    }
}

static void test_cancelled(void)
{
    g_autoptr(JtTable) joint = new_magnet(4, 1);
    g_auto(JtModel) model = {0};
    derive_full(&model, joint);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_assert_null(jt_synthesise(&model, NULL, NULL, cancellable));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/synthesis/derived-tables-fit", test_derived_tables_fit);
    g_test_add_func("/synthesis/changed-row-conflicts", test_changed_row_conflicts);
    g_test_add_func("/synthesis/witness-is-the-worst", test_witness_is_the_worst);
    g_test_add_func("/synthesis/worst-long-loop", test_worst_long_loop);
    g_test_add_func("/synthesis/worst-second-opinion", test_worst_second_opinion);
    g_test_add_func("/synthesis/neighbours-gap", test_neighbours_gap);
    g_test_add_func("/synthesis/limit-is-the-iterations", test_limit_is_the_iterations);
    g_test_add_func("/synthesis/large-slow-chain", test_large_slow_chain);
    g_test_add_func("/synthesis/period-three", test_period_three);
    g_test_add_func("/synthesis/start-sets-interaction", test_start_sets_interaction);
    g_test_add_func("/synthesis/margin-fixes-shares", test_margin_fixes_shares);
    g_test_add_func("/synthesis/triangle-bound", test_triangle_bound);
    g_test_add_func("/synthesis/cancelled", test_cancelled);
    return g_test_run();
}
