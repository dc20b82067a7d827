/* Seeded properties of the methods for tables that conflict. */
#include "ensemble/descent.h"
#include "ensemble/ensemble.h"
#include "ensemble/sampler.h"
#include "numeric/random.h"
#include "support/support.h"

static const JtEnsembleOptions ALL = {.divergences = {6, {0, 1, 2, 3, 4, 5}}, .seed = 1};

static const struct {
    JtSpace space;
    guint n;
    JtSignature signatures[4];
} SHAPES[] = {
    {{{3, 4}}, 2, {{1, 2}, {2, 1}}},
    {{{2, 2, 3}}, 3, {{1, 6}, {2, 5}, {4, 3}}},
    {{{2, 3, 2}}, 2, {{1, 6}, {2, 5}}},         /* given the third */
    {{{2, 2, 2}}, 3, {{1, 6}, {2, 1}, {4, 3}}}, /* one is not full */
    {{{2, 2, 2}}, 3, {{1, 6}, {2, 5}, {4, 0}}}, /* divided */
    {{{2, 3}}, 3, {{1, 2}, {2, 1}, {1, 2}}},    /* a second opinion */
};

/* Each table comes from a joint of its own. */
static void draw_model(JtModel *model, GRand *random, guint shape, double zeros)
{
    for (guint j = 0; j < SHAPES[shape].n; j++) {
        const JtSignature signature = SHAPES[shape].signatures[j];
        g_autoptr(JtTable) own = support_random_joint(random, &SHAPES[shape].space,
                                                      jt_signature_variables(signature), zeros);
        support_derive(model, own, signature.of, signature.given);
    }
}

static void assert_ordered(const JtEnsemble *ensemble, JtDivergence d)
{
    const double optimum =
        jt_ensemble_method(ensemble, (guint)jt_ensemble_find(ensemble, JT_METHOD_OPTIMUM, d))
            ->errors[d];
    const int mixture = jt_ensemble_find(ensemble, JT_METHOD_MIXTURE, d);
    for (guint i = 0; i < ensemble->methods->len; i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        g_assert_cmpfloat(method->errors[d], >=, 0);
        g_assert_cmpfloat(optimum, <=, method->errors[d]);
        if (method->kind == JT_METHOD_SCAN || method->weights != NULL)
            g_assert_cmpfloat(jt_ensemble_method(ensemble, (guint)mixture)->errors[d], <=,
                              method->errors[d]);
        g_assert_true(isfinite(jt_table_total(method->joint)));
    }
}

static void test_order(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (guint round = 0; round < 6 * G_N_ELEMENTS(SHAPES); round++) {
        g_auto(JtModel) model = {0};
        draw_model(&model, random, round % G_N_ELEMENTS(SHAPES),
                   round / G_N_ELEMENTS(SHAPES) % 2 == 0 ? 0 : 0.25);
        g_autoptr(JtEnsemble) ensemble = jt_ensemble_new(&model, &ALL, NULL);
        for (guint d = 0; d < JT_N_DIVERGENCES; d++)
            assert_ordered(ensemble, (JtDivergence)d);
    }
}

static void assert_gradient(JtObjective *objective, GRand *random)
{
    g_autofree double *x = g_new0(double, objective->n);
    g_autofree double *gradient = g_new0(double, objective->n);
    g_autofree double *unused = g_new0(double, objective->n);
    for (gsize i = 0; i < objective->n; i++)
        x[i] = g_rand_double_range(random, 0.3, 1.5);
    objective->evaluate(objective, x, gradient);
    const double step = 1e-5;
    for (gsize i = 0; i < objective->n; i++) {
        x[i] += step;
        const double above = objective->evaluate(objective, x, unused);
        x[i] -= 2 * step;
        const double below = objective->evaluate(objective, x, unused);
        x[i] += step;
        assert_near(gradient[i], (above - below) / (2 * step), 1e-7 * (1 + fabs(gradient[i])));
    }
}

static void test_gradients(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    for (guint shape = 0; shape < G_N_ELEMENTS(SHAPES); shape++) {
        g_auto(JtModel) model = {0};
        draw_model(&model, random, shape, 0);
        g_autoptr(JtMeter) meter = jt_meter_new(&model);
        g_autoptr(GPtrArray) members = jt_table_array_new();
        for (guint m = 0; m < 3; m++)
            g_ptr_array_add(members, support_random_joint(random, jt_model_space(&model),
                                                          model.outline.variables, 0));
        for (guint k = 0; k < 2 * JT_N_DIVERGENCES; k++) {
            g_auto(JtDescent) descent = {0};
            jt_descent_init(&descent, &model, meter, (JtDivergence)(k / 2),
                            k % 2 == 0 ? members : NULL);
            assert_gradient(&descent.objective, random);
        }
    }
}

static void test_compatible(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(13);
    for (guint shape = 0; shape < G_N_ELEMENTS(SHAPES); shape++) {
        g_autoptr(JtTable) joint = support_random_joint(
            random, &SHAPES[shape].space, SHAPES[shape].space.levels[2] > 0 ? 7 : 3, 0);
        g_auto(JtModel) model = {0};
        for (guint j = 0; j < SHAPES[shape].n; j++)
            support_derive(&model, joint, SHAPES[shape].signatures[j].of,
                           SHAPES[shape].signatures[j].given);
        g_autoptr(JtEnsemble) ensemble = jt_ensemble_new(&model, &ALL, NULL);
        g_autoptr(JtTable) expected =
            jt_table_conditional(joint, joint->variables, model.outline.delta);
        for (guint i = 0; i < ensemble->methods->len; i++) {
            support_assert_close(jt_ensemble_method(ensemble, i)->joint, expected, 1e-10);
            for (guint d = 0; d < JT_N_DIVERGENCES; d++)
                assert_near(jt_ensemble_method(ensemble, i)->errors[d], 0, 0);
        }
    }
}

/* With two tables, the random scan's joint is that of the last table used: a mixture of the two
 * fixed scans, in the scan's probabilities. */
static void test_random_scan(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(14);
    g_auto(JtModel) model = {0};
    draw_model(&model, random, 0, 0);
    g_autoptr(JtMembers) members = jt_members_find(&model, 1, NULL);
    g_autoptr(JtTable) found =
        jt_random_scan_joint(&model, (const double[]){0.2, 0.8}, &(gboolean){FALSE}, NULL);
    for (gsize i = 0; i < found->n_cells; i++)
        assert_near(found->cells[i],
                    0.8 * jt_members_get(members, 0)->joint->cells[i] +
                        0.2 * jt_members_get(members, 1)->joint->cells[i],
                    1e-14);
}

static void test_sampler(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);
    for (guint shape = 0; shape < 4; shape++) {
        g_auto(JtModel) model = {0};
        draw_model(&model, random, shape, 0);
        const double *probabilities = (const double[]){0.5, 0.3, 0.2};
        const JtScan scan = shape == 1 ? JT_SCAN_RANDOM : JT_SCAN_FIXED;
        gboolean converged = FALSE;
        g_autoptr(JtTable) exact =
            scan == JT_SCAN_RANDOM ? jt_random_scan_joint(&model, probabilities, &converged, NULL)
                                   : jt_fixed_scan_joint(&model, &converged, NULL);
        g_autoptr(gsl_rng) rng = jt_random_new(1, shape);
        g_autoptr(JtSampler) sampler = jt_sampler_new(&model, scan, probabilities, rng);
        g_assert_true(jt_sampler_run(sampler, 250000, TRUE, NULL, NULL));
        g_autoptr(JtTable) estimate = jt_sampler_estimate(sampler);
        /* A share of 250,000 independent draws has a standard error of at most 0.001. */
        support_assert_close(estimate, exact, 0.005);
    }
}

static void test_many_cycles(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(16);
    const JtSpace space = {{2, 2, 2, 2, 2, 1, 1, 1, 1, 1}};
    g_auto(JtModel) model = {0};
    for (guint v = 0; v < 10; v++) {
        g_autoptr(JtTable) own = support_random_joint(random, &space, jt_set_below(10), 0);
        support_derive(&model, own, jt_set_of(v), own->variables & ~jt_set_of(v));
    }
    g_autoptr(JtMembers) members = jt_members_find(&model, 1, NULL);
    g_assert_true(members->is_sample);
    g_assert_cmpuint(members->members->len, ==, (guint64)10 * JT_MOST_CYCLES);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/ensemble/order", test_order);
    g_test_add_func("/ensemble/gradients", test_gradients);
    g_test_add_func("/ensemble/compatible", test_compatible);
    g_test_add_func("/ensemble/random-scan", test_random_scan);
    g_test_add_func("/ensemble/sampler", test_sampler);
    g_test_add_func("/ensemble/many-cycles", test_many_cycles);
    return g_test_run();
}
