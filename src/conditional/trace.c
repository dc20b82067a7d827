#include "conditional/trace.h"

#include "base/vector.h"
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
    gboolean covers;     /* some iterate has every variable */
    JtTable *before;     /* the last iterate that covered every variable */
    long double entropy; /* its Σ q log q, apart from a constant; for measure_locally() */
    double total;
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

static JtTracePoint measure_cycle(Tracer *tracer, JtIcr *icr, GCancellable *cancellable)
{
    JtTracePoint point = {0};
    for (guint j = 0;
         j < tracer->cycle->outline.n_tables && !g_cancellable_is_cancelled(cancellable); j++)
        (tracer->covers ? measure_covering : measure_partial)(tracer, j, jt_icr_step(icr), &point);
    return point;
}

/* Σ p log p, apart from a constant: the divergence from a level table. */
static long double sum_p_log_p(const JtTable *table)
{
    double level[JT_LOG_BATCH];
    const double mean = jt_table_total(table) / (double)table->n_cells;
    long double sum = 0;
    for (gsize i = 0; i < JT_LOG_BATCH; i++)
        level[i] = mean;
    for (gsize first = 0; first < table->n_cells; first += JT_LOG_BATCH) {
        double terms[JT_LOG_BATCH];
        const gsize n = MIN(table->n_cells - first, JT_LOG_BATCH);
        jt_divergence_terms(table->cells + first, level, n, terms);
        sum += jt_sum(terms, n);
    }
    return sum;
}

static double mean_log(const JtTable *weights, const JtTable *table)
{
    double sum = 0;
    for (gsize i = 0; i < table->n_cells; i++)
        sum += weights->cells[i] * log(table->cells[i]);
    return sum;
}

/* With full, positive tables f, log q changes in a step only by log f. Over a cycle the entropies
 * then telescope, and Π = Σ q log q before it − after it + Σ (after − before) log f over its steps.
 * So a step needs one small margin, and no iterate is formed. */
static JtTracePoint measure_locally(Tracer *tracer, JtIcr *icr, GCancellable *cancellable)
{
    const JtOutline *outline = &tracer->cycle->outline;
    JtTracePoint point = {0};
    long double pi = tracer->entropy;
    for (guint j = 0; j < outline->n_tables && !g_cancellable_is_cancelled(cancellable); j++) {
        const JtTable *table = tracer->cycle->tables[j];
        const JtVarSet next = tracer->cycle->tables[(j + 1) % outline->n_tables]->variables;
        const JtTable state = jt_icr_peek(icr);
        g_autoptr(JtTable) nearby =
            jt_table_margin(&state, table->variables | next | outline->delta);
        g_autoptr(JtTable) iterate = jt_table_product(nearby, table);
        g_autoptr(JtTable) before = jt_table_margin(tracer->before, table->variables);
        g_autoptr(JtTable) after = jt_table_margin(iterate, table->variables);
        point.m +=
            divergence_on(tracer->before, iterate, outline->signatures[j].of | outline->delta);
        pi += mean_log(after, table) - mean_log(before, table);
        if (j + 1 == outline->n_tables) {
            const double outcomes = (double)jt_space_size(&table->space, outline->signatures[j].of);
            tracer->entropy =
                sum_p_log_p(&state) + mean_log(after, table) + tracer->total * log(outcomes);
        }
        jt_table_unref(tracer->before);
        tracer->before = g_steal_pointer(&iterate);
        jt_icr_pass(icr);
    }
    point.pi = fmax((double)(pi - tracer->entropy), 0);
    return point;
}

/* That pays where the tables are small beside the joint. Π is then good to about 10⁻¹⁵, and no
 * longer relatively. */
static gboolean is_local(const JtModel *cycle, const JtTable *start)
{
    const JtOutline *outline = &cycle->outline;
    for (guint j = 0; j < outline->n_tables; j++) {
        const JtVarSet next = cycle->tables[(j + 1) % outline->n_tables]->variables;
        if (64 * jt_space_size(&start->space, cycle->tables[j]->variables | next | outline->delta) >
            start->n_cells)
            return FALSE;
    }
    return start->n_cells >= JT_LEAST_LOCAL_TRACE && jt_outline_is_saturated(outline) &&
           !jt_model_has_zeros(cycle);
}

GArray *jt_trace_cycle(const JtModel *cycle, const JtTable *start, GCancellable *cancellable)
{
    const JtOutline *outline = &cycle->outline;
    g_autoptr(JtIcr) icr = jt_icr_new(cycle);
    Tracer tracer = {.cycle = cycle};
    gboolean covers = FALSE;
    for (guint j = 0; j < outline->n_tables; j++)
        covers |= jt_outline_is_full(outline, j);
    const gboolean measures_locally = is_local(cycle, start);
    tracer.covers = covers;
    if (covers)
        tracer.before = jt_table_copy(start);
    tracer.entropy = measures_locally ? sum_p_log_p(start) : 0;
    tracer.total = jt_table_total(start);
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
        const JtTracePoint point =
            (measures_locally ? measure_locally : measure_cycle)(&tracer, icr, cancellable);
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
