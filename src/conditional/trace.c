#include "conditional/trace.h"

#include "conditional/icr.h"

#include <string.h>

enum {
    FEWEST_CYCLES = 11,
    MOST_CYCLES_PAST_THE_RULE = 100,
    MOST_CYCLES = 2000,
};

static const double MOST_WORK = 1.5e9;
static const double SMALL_WORK = 2e6;

typedef struct {
    const JtModel *cycle;
    JtTable *before;                    /* the last iterate that covered every variable */
    JtVarSet updated;                   /* since then */
    JtTable *last[JT_MAX_MODEL_TABLES]; /* without such iterates: each step's own last */
} Tracer;

static double divergence_on(const JtTable *before, const JtTable *after, JtVarSet variables)
{
    g_autoptr(JtTable) p = jt_table_margin(before, variables);
    g_autoptr(JtTable) q = jt_table_margin(after, variables);
    return jt_table_kullback_leibler(p, q);
}

static void keep(JtTable *copy, const JtTable *iterate)
{
    memcpy(copy->cells, iterate->cells, iterate->n_cells * sizeof(double));
}

/* Compares consecutive iterates that cover every variable, as in the paper's Example 2. */
static void measure_covering(Tracer *tracer, guint step, const JtTable *iterate,
                             JtTracePoint *point)
{
    const JtOutline *outline = &tracer->cycle->outline;
    tracer->updated |= outline->signatures[step].of;
    if (iterate->variables != outline->variables)
        return;
    point->m += divergence_on(tracer->before, iterate, tracer->updated | outline->delta);
    point->pi += jt_table_kullback_leibler(tracer->before, iterate);
    keep(tracer->before, iterate);
    tracer->updated = 0;
}

static void measure_partial(Tracer *tracer, guint step, const JtTable *iterate, JtTracePoint *point)
{
    const guint n = tracer->cycle->outline.n_tables;
    const JtTable *neighbour = tracer->last[(step + n - 1) % n];
    point->m += jt_table_kullback_leibler(tracer->last[step], iterate);
    point->pi += divergence_on(neighbour, iterate, neighbour->variables & iterate->variables);
    keep(tracer->last[step], iterate);
}

GArray *jt_trace_cycle(const JtModel *cycle, const JtTable *start, GCancellable *cancellable)
{
    const JtOutline *outline = &cycle->outline;
    g_autoptr(JtIcr) icr = jt_icr_new(cycle);
    Tracer tracer = {.cycle = cycle};
    gboolean covers = FALSE;
    for (guint j = 0; j < outline->n_tables; j++)
        covers |= jt_outline_is_full(outline, j);
    if (covers)
        tracer.before = jt_table_copy(start);
    for (guint j = 0; j < outline->n_tables && !covers; j++)
        tracer.last[j] = jt_table_margin(start, jt_signature_variables(outline->signatures[j]));

    g_autoptr(JtTable) state = jt_table_margin(start, outline->signatures[0].given);
    g_autoptr(JtTable) previous = jt_table_copy(state);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(JtTracePoint));
    const double cost = jt_icr_cycle_cost(cycle);
    gboolean rule_met = FALSE;
    gboolean done = FALSE;
    jt_icr_start(icr, 0, start);
    while (!done) {
        JtTracePoint point = {0};
        for (guint j = 0; j < outline->n_tables && !g_cancellable_is_cancelled(cancellable); j++)
            (covers ? measure_covering : measure_partial)(&tracer, j, jt_icr_step(icr), &point);
        g_array_append_val(points, point);

        jt_icr_get_state(icr, state);
        const double change = jt_table_distance(state, previous);
        keep(previous, state);
        rule_met |= point.m < JT_PAPER_THRESHOLD;
        const guint t = points->len;
        const double work = cost * t;
        /* Going on past the rule shows a plot's tail, and a rule that was met too early. */
        const gboolean tail_shown = (change < 1e-8 && t >= FEWEST_CYCLES) ||
                                    t >= MOST_CYCLES_PAST_THE_RULE || work > SMALL_WORK;
        const gboolean capped = t >= MOST_CYCLES || work > MOST_WORK;
        /* Where a variable is updated twice a cycle, M may settle above the threshold. */
        const gboolean stuck = change < 1e-15 && t >= 2 * FEWEST_CYCLES;
        done =
            (rule_met && tail_shown) || capped || stuck || g_cancellable_is_cancelled(cancellable);
    }

    jt_table_unref(tracer.before);
    for (guint j = 0; j < outline->n_tables; j++)
        jt_table_unref(tracer.last[j]);
    return points;
}
