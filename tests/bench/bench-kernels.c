/* The inner loops, each beside the least that it could cost. Times are the best of several runs. */
#include "conditional/icr.h"
#include "counts/scaler.h"
#include "ensemble/sampler.h"
#include "numeric/random.h"
#include "support/support.h"

enum {
    RUNS = 25,
    DRAWS = 1000000,
};

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The iterate times the table, in order. */
G_NO_INLINE static void stream(double *restrict iterate, const double *restrict table, gsize n)
{
    for (gsize i = 0; i < n; i++)
        iterate[i] *= table[i];
}

/* All steps read one table, so that each finds its arrays where the streaming pass finds them. */
static void time_icr(guint n_variables, guint16 levels)
{
    JtSpace space = {0};
    for (guint v = 0; v < n_variables; v++)
        space.levels[v] = levels;
    const JtVarSet all = jt_set_below(n_variables);
    g_autoptr(JtTable) table = jt_table_new_filled(&space, all, 1.0 / levels);
    g_autoptr(JtTable) iterate = jt_table_new_filled(&space, all, 1);
    g_auto(JtModel) cycle = {0};
    for (guint v = 0; v < n_variables; v++)
        jt_model_add(&cycle, (JtSignature){jt_set_of(v), all & ~jt_set_of(v)}, table);
    g_autoptr(JtIcr) icr = jt_icr_new(&cycle);
    jt_icr_start(icr, 0, iterate);
    double pass = INFINITY;
    double steps[JT_MAX_VARIABLES];
    for (guint run = 0; run < RUNS; run++) {
        for (guint v = 0; v < n_variables; v++) {
            const double start = seconds();
            jt_icr_pass(icr);
            steps[v] = fmin(run > 0 ? steps[v] : INFINITY, seconds() - start);
        }
    }
    for (guint run = 0; run < RUNS; run++) {
        const double start = seconds();
        stream(iterate->cells, table->cells, table->n_cells);
        pass = fmin(pass, seconds() - start);
    }
    const double unit = 1e9 / (double)table->n_cells;
    double slowest = 0;
    g_print("ICR step on %u^%u cells, ns a cell by axis:", levels, n_variables);
    for (guint v = 0; v < n_variables; v++) {
        g_print(" %.2f", steps[v] * unit);
        slowest = fmax(slowest, steps[v]);
    }
    g_print("\n  streaming pass %.2f ns; the slowest axis takes %.2f times as long\n", pass * unit,
            slowest / pass);
    const JtTable state = jt_icr_peek(icr);
    assert_near(jt_table_total(&state) / (double)table->n_cells, 1, 1e-9);
}

static void time_gibbs(guint n_variables, guint16 levels)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const JtSpace space = {{levels, levels, levels}};
    const JtVarSet all = jt_set_below(n_variables);
    g_autoptr(JtTable) joint = support_random_joint(random, &space, all, 0);
    g_auto(JtModel) model = {0};
    for (guint v = 0; v < n_variables; v++)
        support_derive(&model, joint, jt_set_of(v), all & ~jt_set_of(v));
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    g_autoptr(JtSampler) sampler = jt_sampler_new(&model, JT_SCAN_FIXED, NULL, rng);
    double update = INFINITY;
    double number = INFINITY;
    for (guint run = 0; run < 7; run++) {
        const double start = seconds();
        jt_sampler_run(sampler, DRAWS, TRUE, NULL, NULL);
        const double middle = seconds();
        for (guint i = 0; i < DRAWS; i++)
            gsl_rng_uniform(rng);
        number = fmin(number, (seconds() - middle) / DRAWS);
        update = fmin(update, (middle - start) / DRAWS / n_variables);
    }
    g_autoptr(JtTable) estimate = jt_sampler_estimate(sampler);
    support_assert_close(estimate, joint, 2e-3);
    g_print("Gibbs update on %u^%u cells: %.1f ns, %.2f times one random number (%.1f ns)\n",
            levels, n_variables, 1e9 * update, update / number, 1e9 * number);
}

/* A step of a ring's ICR and of scaling to its pairs, as the mean over a round. */
static void time_growth(guint n)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    JtSpace space = {0};
    for (guint v = 0; v < n; v++)
        space.levels[v] = 2;
    const JtVarSet all = jt_set_below(n);
    g_auto(JtModel) cycle = {0};
    g_autoptr(JtTerms) terms = jt_terms_new();
    for (guint v = 0; v < n; v++) {
        const JtVarSet given = jt_set_of((v + 1) % n) | jt_set_of((v + n - 1) % n);
        g_autoptr(JtTable) table = support_random_joint(random, &space, given | jt_set_of(v), 0);
        jt_table_normalise(table, given);
        jt_model_add(&cycle, (JtSignature){jt_set_of(v), all & ~jt_set_of(v)}, table);
        jt_terms_add(terms, (JtTerm){.factors = jt_set_of(v) | jt_set_of((v + 1) % n)});
    }
    g_autoptr(JtTable) ones = jt_table_new_filled(&space, all, 1);
    g_autoptr(JtIcr) icr = jt_icr_new(&cycle);
    g_autoptr(JtScaler) scaler =
        jt_scaler_new(ones, ones, terms, &(JtScaling){.algorithm = JT_ALGORITHM_IPS}, NULL);
    jt_icr_start(icr, 0, ones);
    double best[2] = {INFINITY, INFINITY};
    for (guint run = 0; run < (n > 20 ? 3 : RUNS); run++) {
        const double start = seconds();
        for (guint v = 0; v < n; v++)
            jt_icr_pass(icr);
        const double middle = seconds();
        for (guint v = 0; v < n; v++)
            jt_scaler_step(scaler);
        best[1] = fmin(best[1], seconds() - middle);
        best[0] = fmin(best[0], middle - start);
    }
    const double unit = 1e9 / n / (double)ones->n_cells;
    g_print("2^%u cells: %.2f ns a cell for a step of ICR, %.2f for a step of scaling\n", n,
            best[0] * unit, best[1] * unit);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    time_icr(20, 2);
    time_icr(10, 4);
    time_icr(6, 10);
    time_gibbs(2, 2);
    time_gibbs(2, 4);
    time_gibbs(3, 3);
    for (guint n = 12; n <= 24; n += 4)
        time_growth(n);
    return 0;
}
