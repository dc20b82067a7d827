/* The numbers of generators and instances of seven models, each within five seconds, and the time
 * that a move of ξ takes. */
#include "bayes/algebra.h"
#include "bayes/instances.h"
#include "models.h"

#include "analysis/shared/named-counts.h"

#include <gsl/gsl_statistics_double.h>

enum {
    ROUNDS = 11,
    MANY = 3000000,
};

static const double MOST_SECONDS = 5;

static const struct {
    const char *name;
    const char *shape;
    const char *values;
    const char *terms;
    guint generators;
    guint instances; /* 0 for more than MANY */
} MODELS[] = {
    {"Cancer", "52", CANCER, INDEPENDENCE, 7, 87},
    {"3x3, independence", "33", NULL, INDEPENDENCE, 6, 49},
    {"4x4, no diagonal", "44", NO_DIAGONAL, INDEPENDENCE, 12, 349},
    {"2x2x2x2, cycle", "2222", NULL, CYCLE, 24, 2721},
    {"2x2x2x2, all pairs", "2222", NULL, FOUR_PAIRS, 56, 20297},
    {"2x3x3, all pairs", "233", NULL, ALL_PAIRS, 57, 121893},
    {"3x3x3, all pairs", "333", NULL, ALL_PAIRS, 207, 0},
};

static double seconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND;
}

/* The analysis stops before MANY, so this lists them itself. */
static gboolean has_many_instances(const JtDocument *document)
{
    const JtSpace space = jt_document_space(document);
    const JtVarSet variables = jt_set_below(document->variables->len);
    g_autoptr(JtTable) possible = jt_table_new_filled(&space, variables, 1);
    g_autoptr(JtTerms) terms = jt_read_terms(
        document, jt_setting_get(jt_document_analysis(document, 0), "terms"), variables, NULL);
    g_autoptr(JtPartitions) model = jt_partitions_new(possible, terms, NULL);
    g_auto(JtAlgebra) algebra = {0};
    g_assert_true(jt_algebra_find(&algebra, model, FALSE, NULL, NULL));
    g_autofree gboolean *is_held = g_new0(gboolean, model->n_cells);
    g_autoptr(JtInstances) instances = jt_instances_list(algebra.generators, is_held, MANY, NULL);
    return instances == NULL;
}

/* As after a move of ξ, 4ti2's answers and the integrals are remembered. */
static double time_repeat(const JtDocument *document)
{
    double times[ROUNDS];
    for (guint round = 0; round < ROUNDS; round++) {
        const gint64 start = g_get_monotonic_time();
        jt_result_unref(support_run(document, "b"));
        times[round] = seconds_since(start);
    }
    return gsl_stats_median(times, 1, ROUNDS);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    gboolean is_quick = TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(MODELS); i++) {
        g_autoptr(JtDocument) document =
            bayes_document(MODELS[i].shape, MODELS[i].values, MODELS[i].terms);
        const gint64 start = g_get_monotonic_time();
        g_autoptr(JtResult) result = support_run(document, "b");
        const double seconds = seconds_since(start);
        assert_near(bayes_value(result, "generators"), MODELS[i].generators, 0);
        if (MODELS[i].instances > 0)
            assert_near(bayes_value(result, "instances"), MODELS[i].instances, 0);
        else
            g_assert_true(has_many_instances(document));
        g_print("%-20s %3u generators, %s%7u instances: first %4.0f ms, again %5.1f ms, "
                "error %.2f%%\n",
                MODELS[i].name, MODELS[i].generators, MODELS[i].instances > 0 ? " " : ">",
                MODELS[i].instances > 0 ? MODELS[i].instances : MANY, 1000 * seconds,
                1000 * time_repeat(document),
                100 * bayes_value(result, "bayes_factor_positive_error"));
        is_quick &= seconds < MOST_SECONDS;
    }
    return is_quick ? 0 : 1;
}
