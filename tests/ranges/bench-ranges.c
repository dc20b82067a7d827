/* How often large models stay undecided, and how long a cross-impact model takes. */
#include "conditional/synthesis.h"
#include "support/support.h"

enum {
    FEWEST_VARIABLES = 14,
    MOST_VARIABLES = 20,
    MODELS_OF_A_SIZE = 6,
    EVENTS = 10,
    PANELS = 10,
};

static double seconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND;
}

static JtVarSet draw_others(GRand *random, guint v, guint n, guint count)
{
    JtVarSet others = 0;
    while (jt_set_size(others) < count)
        others = (others | jt_set_of((guint)g_rand_int_range(random, 0, (int)n))) & ~jt_set_of(v);
    return others;
}

/* A product of random factors of three binary variables each, so that associations are strong. */
static JtTable *draw_joint(GRand *random, guint n)
{
    JtSpace space = {0};
    for (guint v = 0; v < n; v++)
        space.levels[v] = 2;
    g_autoptr(JtTable) product = jt_table_new_filled(&space, 0, 1);
    for (guint v = 0; v < n; v++) {
        g_autoptr(JtTable) factor =
            support_random_joint(random, &space, jt_set_of(v) | draw_others(random, v, n, 2), 0);
        g_autoptr(JtTable) before = g_steal_pointer(&product);
        product = jt_table_product(before, factor);
    }
    return jt_table_conditional(product, product->variables, 0);
}

/* Each variable is given two or three others. With `mixes`, every other table comes from a second
 * joint, and a few margins are added, which makes a conflict likely. */
static JtAnswer judge_large(guint n, guint seed, gboolean mixes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(100 * n + seed);
    g_autoptr(JtTable) joint = draw_joint(random, n);
    g_autoptr(JtTable) other = mixes ? draw_joint(random, n) : jt_table_ref(joint);
    g_auto(JtModel) model = {0};
    for (guint v = 0; v < n; v++)
        support_derive(&model, v % 2 == 0 ? joint : other, jt_set_of(v),
                       draw_others(random, v, n, 2 + v % 2));
    for (guint v = 0; v < n && mixes; v += 5)
        support_derive(&model, other, jt_set_of(v), 0);
    g_autoptr(JtSynthesis) synthesis = jt_synthesise(&model, NULL, NULL, NULL);
    g_assert_true(mixes || synthesis->is_compatible != JT_ANSWER_NO);
    return synthesis->is_compatible;
}

static void count_undecided(void)
{
    guint undecided = 0;
    guint all = 0;
    for (guint n = FEWEST_VARIABLES; n <= MOST_VARIABLES; n++) {
        const gint64 start = g_get_monotonic_time();
        g_print("%u variables:", n);
        for (guint seed = 0; seed < MODELS_OF_A_SIZE; seed++, all++) {
            const JtAnswer answer = judge_large(n, seed, seed % 2 == 1);
            g_print(answer == JT_ANSWER_YES  ? " compatible"
                    : answer == JT_ANSWER_NO ? " incompatible"
                                             : " undecided");
            undecided += answer == JT_ANSWER_UNKNOWN;
        }
        g_print(", %.2f s each\n", seconds_since(start) / MODELS_OF_A_SIZE);
    }
    g_print("%u of %u models are undecided\n", undecided, all);
    g_assert_cmpuint(undecided, <=, all / 20);
}

/* The first cell of each row is a range of 10 points that holds the truth. */
static void append_ranges(GString *text, const JtTable *joint, guint event, int given)
{
    g_autoptr(JtTable) table =
        jt_table_conditional(joint, jt_set_of(event), given < 0 ? 0 : jt_set_of((guint)given));
    g_autofree char *condition = given < 0 ? g_strdup("") : g_strdup_printf("'E%d'", given);
    g_string_append_printf(
        text,
        "%s{'name': 'T%u %d', 'kind': 'probabilities', 'of': ['E%u'], 'given': [%s], 'values': [",
        event > 0 ? "," : "", event, given, event, condition);
    for (gsize row = 0; row < table->n_cells / 2; row++) {
        JtPoint point = {.variables = table->variables};
        if (given >= 0)
            point.level[given] = (guint16)row;
        const int below = 10 * (int)floor(10 * jt_table_at(table, &point));
        g_string_append_printf(text, "%s'%d%%..%d%%', '?'", row > 0 ? "," : "", below, below + 10);
    }
    g_string_append(text, "]}");
}

/* A range for each event, and for each given either outcome of each earlier one: 100 in all. */
static JtDocument *draw_panel(guint seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(JtTable) joint = draw_joint(random, EVENTS);
    g_autoptr(GString) text = g_string_new("'variables': [");
    for (guint v = 0; v < EVENTS; v++)
        g_string_append_printf(text, "%s{'name': 'E%u', 'levels': ['yes', 'no']}", v > 0 ? "," : "",
                               v);
    g_string_append(text, "], 'tables': [");
    for (guint v = 0; v < EVENTS; v++) {
        for (int given = -1; given < (int)v; given++)
            append_ranges(text, joint, v, given);
    }
    g_string_append(text,
                    "], 'analyses': [{'name': 's', 'kind': 'synthesis', 'queries': [{'name': 'q', "
                    "'event': {'E0': ['yes'], 'E4': ['no']}, 'given': {'E9': ['yes']}}]}]");
    return support_document(text->str);
}

static void time_panels(void)
{
    g_print("Ten events with 100 ranges, to the verdict and a question's bounds:");
    for (guint seed = 0; seed < PANELS; seed++) {
        g_autoptr(JtDocument) document = draw_panel(seed);
        const gint64 start = g_get_monotonic_time();
        g_autoptr(JtResult) result = support_run(document, "s");
        g_print(" %.2f", seconds_since(start));
        g_assert_cmpint(result->tone, ==, JT_TONE_GOOD);
        g_assert_cmpfloat(support_number(result, "answers", 0, "lowest"), <,
                          support_number(result, "answers", 0, "highest"));
    }
    g_print(" s\n");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    time_panels();
    count_undecided();
    return 0;
}
