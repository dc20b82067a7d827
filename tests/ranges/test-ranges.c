/* Seeded properties of models whose cells are intervals. */
#include "conditional/synthesis.h"
#include "ranges/bounds.h"
#include "ranges/conflict.h"
#include "ranges/decision.h"
#include "ranges/fit.h"
#include "ranges/repair.h"
#include "support/support.h"

static guint count_trials(guint usual)
{
    return g_test_thorough() ? 20 * usual : usual;
}

typedef struct {
    JtSpace space;
    JtVarSet variables;
    JtTable *joint;
    JtModel model; /* its conditionals */
} Truth;

static void clear_truth(Truth *truth)
{
    jt_table_unref(truth->joint);
    jt_model_clear(&truth->model);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Truth, clear_truth)

/* With `conflicts`, each table comes from a joint of its own. */
static Truth draw_truth(GRand *random, gboolean conflicts)
{
    Truth truth = {.variables = jt_set_below((guint)g_rand_int_range(random, 2, 5))};
    JT_FOR_EACH_MEMBER (v, truth.variables)
        truth.space.levels[v] = (guint16)g_rand_int_range(random, 2, 4);
    const double zeros = g_rand_int_range(random, 0, 3) == 0 ? 0.2 : 0;
    truth.joint = support_random_joint(random, &truth.space, truth.variables, zeros);
    JT_FOR_EACH_MEMBER (v, truth.variables) {
        for (int copies = g_rand_int_range(random, 1, 3); copies > 0; copies--) {
            g_autoptr(JtTable) source =
                conflicts ? support_random_joint(random, &truth.space, truth.variables, zeros)
                          : jt_table_ref(truth.joint);
            support_derive(&truth.model, source, jt_set_of(v),
                           g_rand_int(random) & truth.variables & ~jt_set_of(v));
        }
    }
    return truth;
}

typedef enum {
    ROUNDED,
    WIDENED,
    HIDDEN,
} Blur;

static JtRanges *blur(const JtModel *model, Blur how, GRand *random)
{
    JtRanges *ranges = jt_ranges_new();
    for (guint j = 0; j < model->outline.n_tables; j++) {
        const JtTable *table = model->tables[j];
        g_autoptr(JtTable) lower = jt_table_copy(table);
        g_autoptr(JtTable) upper = jt_table_copy(table);
        for (gsize i = 0; i < table->n_cells; i++) {
            const double value = table->cells[i];
            if (value == 0 || (how != ROUNDED && g_rand_boolean(random)))
                continue;
            const double centre = how == ROUNDED ? round(100 * value) / 100 : value;
            const double width = how == ROUNDED  ? 0.005
                                 : how == HIDDEN ? 1
                                                 : g_rand_double(random) / 5;
            lower->cells[i] = fmax(centre - width, 0);
            upper->cells[i] = fmin(centre + width, 1);
        }
        jt_ranges_add(ranges, model->outline.signatures[j], lower, upper, NULL);
    }
    return ranges;
}

static double entropy_of(const JtTable *joint)
{
    double entropy = 0;
    for (gsize i = 0; i < joint->n_cells; i++)
        entropy -= joint->cells[i] > 0 ? joint->cells[i] * log(joint->cells[i]) : 0;
    return entropy;
}

static JtTable *draw_event(GRand *random, const JtTable *joint)
{
    JtTable *event = jt_table_new(&joint->space, joint->variables);
    for (gsize i = 0; i < event->n_cells; i++)
        event->cells[i] = g_rand_int_range(random, 0, 3) > 0;
    return event;
}

static void assert_bounds_hold(const JtRanges *ranges, const JtTable *joint, GRand *random)
{
    g_autoptr(JtTable) given = draw_event(random, joint);
    g_autoptr(GPtrArray) events = jt_table_array_new();
    for (guint e = 0; e < 3; e++)
        g_ptr_array_add(events, draw_event(random, joint));
    g_autoptr(JtTable) within = jt_table_product(joint, given);
    JtBounds bounds[3];
    jt_ranges_bound(ranges, given, events, bounds, NULL);
    for (guint e = 0; e < events->len && jt_table_total(within) > 0; e++) {
        g_autoptr(JtTable) both = jt_table_product(within, events->pdata[e]);
        const double value = jt_table_total(both) / jt_table_total(within);
        g_assert_cmpfloat(bounds[e].lowest, <=, value + 1e-9);
        g_assert_cmpfloat(bounds[e].highest, >=, value - 1e-9);
    }
}

/* Any joint that fits is at least as far from the one of greatest entropy as their entropies differ
 * (Csiszár, "I-divergence geometry of probability distributions and minimization problems"). */
static void test_blurred_truth(void)
{
    for (guint trial = 0; trial < count_trials(300); trial++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(trial);
        g_auto(Truth) truth = draw_truth(random, FALSE);
        g_autoptr(JtRanges) ranges = blur(&truth.model, (Blur)(trial % 3), random);
        g_test_message("Trial %u", trial);
        g_assert_cmpint(jt_ranges_can_fit(ranges, NULL), ==, JT_ANSWER_YES);
        g_auto(JtRangeFit) fit = jt_ranges_fit(ranges, NULL);
        g_assert_cmpint(fit.fits, ==, JT_ANSWER_YES);
        g_assert_true(fit.has_most_entropy);
        g_assert_cmpfloat(jt_ranges_misfit(ranges, fit.joint).largest, <=, JT_RANGE_TOLERANCE);
        g_assert_cmpfloat(jt_table_kullback_leibler(truth.joint, fit.joint), <=,
                          entropy_of(fit.joint) - entropy_of(truth.joint) + 1e-7);
        assert_bounds_hold(ranges, truth.joint, random);
        assert_bounds_hold(ranges, fit.joint, random);
    }
}

static void assert_irreducible(const JtRanges *ranges, const GArray *rows)
{
    g_autoptr(JtRanges) all = jt_ranges_keep_rows(ranges, rows);
    g_auto(JtRangeFit) whole = jt_ranges_fit(all, NULL);
    g_assert_cmpint(whole.fits, ==, JT_ANSWER_NO);
    for (guint k = 0; k < rows->len; k++) {
        g_autoptr(GArray) others = g_array_remove_index(g_array_copy((GArray *)rows), k);
        g_autoptr(JtRanges) kept = jt_ranges_keep_rows(ranges, others);
        g_auto(JtRangeFit) fit = jt_ranges_fit(kept, NULL);
        g_assert_cmpint(fit.fits, ==, JT_ANSWER_YES);
    }
}

static void assert_repair_is_least(const JtRanges *ranges, const JtRepair *repair)
{
    g_assert_nonnull(repair->joint);
    g_assert_cmpfloat(jt_ranges_misfit(ranges, repair->joint).largest, <=,
                      repair->least_change + (repair->starves ? JT_STARVED_ALLOWANCE : 0) + 1e-6);
    g_autoptr(JtRanges) less = jt_ranges_widen(ranges, fmax(repair->least_change - 1e-6, 0));
    g_auto(JtRangeFit) fit = jt_ranges_fit(less, NULL);
    g_assert_cmpint(fit.fits, !=, JT_ANSWER_YES);
}

static void test_conflicts(void)
{
    guint n_conflicts = 0;
    for (guint trial = 0; trial < count_trials(60); trial++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(trial);
        g_auto(Truth) truth = draw_truth(random, TRUE);
        g_autoptr(JtRanges) ranges =
            trial % 2 == 0 ? jt_ranges_of_model(&truth.model) : blur(&truth.model, WIDENED, random);
        g_test_message("Trial %u", trial);
        const JtAnswer fits = jt_ranges_can_fit(ranges, NULL);
        g_autoptr(JtSynthesis) exact = jt_synthesise(&truth.model, NULL, NULL, NULL);
        g_assert_cmpint(fits, !=, JT_ANSWER_UNKNOWN);
        if (trial % 2 == 0)
            g_assert_cmpint(fits, ==, exact->is_compatible);
        if (fits == JT_ANSWER_YES)
            continue;
        n_conflicts++;
        g_auto(JtRepair) repair = jt_ranges_repair(ranges, NULL);
        g_assert_false(isnan(repair.least_change));
        if (isfinite(repair.least_change))
            assert_repair_is_least(ranges, &repair);
        g_autoptr(GArray) rows =
            jt_ranges_find_conflict(ranges, fmin(repair.least_change, 1) / 2, NULL);
        g_assert_nonnull(rows);
        assert_irreducible(ranges, rows);
    }
    g_assert_cmpuint(n_conflicts, >=, 20);
}

/* Past the linear programme: each variable is given three others. */
static void test_large_exact(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    JtSpace space = {0};
    const guint n = 13;
    for (guint v = 0; v < n; v++)
        space.levels[v] = 2;
    g_autoptr(JtTable) joint = support_random_joint(random, &space, jt_set_below(n), 0);
    g_auto(JtModel) model = {0};
    for (guint v = 0; v < n; v++)
        support_derive(&model, joint, jt_set_of(v),
                       jt_set_of((v + 1) % n) | jt_set_of((v + 3) % n) | jt_set_of((v + 7) % n));
    g_autoptr(JtSynthesis) fitting = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_cmpint(fitting->is_compatible, ==, JT_ANSWER_YES);

    /* Every row of the first table is near a half, so its margin cannot be 0.9. */
    g_autoptr(JtTable) margin = jt_table_new_filled(&space, 1, 0.1);
    margin->cells[0] = 0.9;
    jt_model_add(&model, (JtSignature){.of = 1}, margin);
    g_autoptr(JtSynthesis) conflicting = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_cmpint(conflicting->is_compatible, ==, JT_ANSWER_NO);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/ranges/blurred-truth", test_blurred_truth);
    g_test_add_func("/ranges/conflicts", test_conflicts);
    g_test_add_func("/ranges/large-exact", test_large_exact);
    return g_test_run();
}
