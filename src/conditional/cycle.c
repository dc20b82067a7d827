#include "conditional/cycle.h"

#include <math.h>

enum {
    MOST_DENSE_TABLES = 20,
    MOST_COUNTED_STATES = 400000,
    MOST_SEARCH_STEPS = 100000,
};

static const double LARGEST_EXACT_COUNT = 9007199254740992.0;

typedef struct {
    guint n;
    JtSet next[JT_MAX_MODEL_TABLES];
    JtSet previous[JT_MAX_MODEL_TABLES];
} Graph;

/* Paths that still have to visit the same tables, from the same one, end in the same ways. */
typedef struct {
    JtSet left;
    guint last;
    double ways;
} State;

typedef struct {
    Graph graph;
    guint first;
    GHashTable *known;
    double *dense; /* ways + 1 for each state, where there are few enough tables */
    guint steps_left;
    GCancellable *cancellable;
} Search;

JtSet jt_order_members(const JtOrder *order)
{
    JtSet members = 0;
    for (guint i = 0; i < order->length; i++)
        members |= jt_set_of(order->tables[i]);
    return members;
}

JtRule jt_cycle_check_step(JtSignature previous, JtSignature next)
{
    if (!jt_set_is_within(next.given, jt_signature_variables(previous)))
        return JT_RULE_A;
    return (previous.of & next.given) == 0 ? JT_RULE_B : JT_RULE_KEPT;
}

JtRule jt_cycle_check(const JtOutline *outline, const JtOrder *order, guint *position)
{
    for (guint i = 0; i < order->length; i++) {
        const JtRule rule =
            jt_cycle_check_step(outline->signatures[order->tables[i]],
                                outline->signatures[order->tables[(i + 1) % order->length]]);
        *position = i;
        if (rule != JT_RULE_KEPT)
            return rule;
    }
    return JT_RULE_KEPT;
}

static Graph make_graph(const JtOutline *outline)
{
    Graph graph = {.n = outline->n_tables};
    for (guint i = 0; i < graph.n; i++) {
        for (guint j = 0; j < graph.n; j++) {
            if (jt_cycle_check_step(outline->signatures[i], outline->signatures[j]) ==
                JT_RULE_KEPT) {
                graph.next[i] |= jt_set_of(j);
                graph.previous[j] |= jt_set_of(i);
            }
        }
    }
    return graph;
}

static JtSet reach(const JtSet *edges, guint from, JtSet within)
{
    JtSet reached = 0;
    for (JtSet frontier = edges[from] & within; frontier != 0;) {
        const guint table = jt_set_next(frontier, 0);
        reached |= jt_set_of(table);
        frontier = (frontier | (edges[table] & within)) & ~reached;
    }
    return reached;
}

/* A cheap necessary condition for a path from `last` through all of `left` to the first table. */
static gboolean may_finish(const Search *search, guint last, JtSet left)
{
    return reach(search->graph.next, last, left) == left &&
           reach(search->graph.previous, search->first, left) == left;
}

static guint hash_state(gconstpointer key)
{
    const State *state = key;
    return (guint)(((state->left + state->last) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)) >> 32) +
           state->last;
}

static gboolean equal_states(gconstpointer a, gconstpointer b)
{
    const State *first = a;
    const State *second = b;
    return first->left == second->left && first->last == second->last;
}

static Search start_search(const JtOutline *outline, guint first, guint steps)
{
    return (Search){.graph = make_graph(outline),
                    .first = first,
                    .steps_left = steps,
                    .known = g_hash_table_new_full(hash_state, equal_states, g_free, NULL)};
}

static void end_search(Search *search)
{
    g_hash_table_unref(search->known);
    g_free(search->dense);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, end_search)

/* The ways that a state is known to end in, or -1. */
static double recall(const Search *search, guint last, JtSet left)
{
    if (search->dense != NULL)
        return search->dense[(left >> 1) * search->graph.n + last] - 1;
    const State *state = g_hash_table_lookup(search->known, &(State){.left = left, .last = last});
    return state != NULL ? state->ways : -1;
}

static void note(Search *search, State state)
{
    if (search->dense != NULL)
        search->dense[(state.left >> 1) * search->graph.n + state.last] = state.ways + 1;
    else
        g_hash_table_add(search->known, g_memdup2(&state, sizeof state));
}

static double count_paths(Search *search, guint last, JtSet left)
{
    if (left == 0)
        return jt_set_has(search->graph.next[last], search->first);
    double ways = recall(search, last, left);
    if (ways >= 0)
        return ways;
    if (search->steps_left == 0 || g_cancellable_is_cancelled(search->cancellable))
        return NAN;
    search->steps_left--;
    ways = 0;
    if (search->dense != NULL || may_finish(search, last, left)) {
        JT_FOR_EACH_MEMBER (next, search->graph.next[last] & left) {
            ways += count_paths(search, next, left & ~jt_set_of(next));
            if (!(ways <= LARGEST_EXACT_COUNT))
                return NAN;
        }
    }
    note(search, (State){.left = left, .last = last, .ways = ways});
    return ways;
}

double jt_cycle_count(const JtOutline *outline, GCancellable *cancellable)
{
    const guint n = outline->n_tables;
    if (n < 2)
        return 0;
    g_auto(Search) search = start_search(outline, 0, MOST_COUNTED_STATES);
    search.cancellable = cancellable;
    gboolean every_step_permitted = TRUE;
    double factorial = 1;
    for (guint i = 0; i < n; i++) {
        every_step_permitted &= jt_set_size(search.graph.next[i]) == n - 1;
        factorial *= MAX(i, 1);
    }
    if (every_step_permitted)
        return factorial <= LARGEST_EXACT_COUNT ? factorial : NAN;

    const JtSet left = jt_set_below(n) & ~jt_set_of(0);
    if (!may_finish(&search, 0, left))
        return 0;
    if (n <= MOST_DENSE_TABLES) {
        search.dense = g_new0(double, jt_set_of(n - 1) * n);
        search.steps_left = G_MAXUINT;
    }
    return count_paths(&search, 0, left);
}

/* Depth-first, trying tables from `least` on in the next place. */
static gboolean extend(Search *search, JtOrder *order, JtSet left, guint least)
{
    const guint last = order->tables[order->length - 1];
    if (left == 0)
        return jt_set_has(search->graph.next[last], search->first);
    if (search->steps_left == 0 || recall(search, last, left) == 0)
        return FALSE;
    search->steps_left--;
    if (may_finish(search, last, left)) {
        JT_FOR_EACH_MEMBER (next, search->graph.next[last] & left & ~jt_set_below(least)) {
            order->tables[order->length++] = (guint8)next;
            if (extend(search, order, left & ~jt_set_of(next), 0))
                return TRUE;
            order->length--;
        }
    }
    if (least == 0)
        note(search, (State){.left = left, .last = last});
    return FALSE;
}

JtAnswer jt_cycle_complete(const JtOutline *outline, JtOrder *order)
{
    if (outline->n_tables < 2)
        return JT_ANSWER_NO;
    JtOrder trial = order->length > 0 ? *order : (JtOrder){.length = 1};
    g_auto(Search) search = start_search(outline, trial.tables[0], MOST_SEARCH_STEPS);
    for (guint i = 1; i < trial.length; i++) {
        if (!jt_set_has(search.graph.next[trial.tables[i - 1]], trial.tables[i]))
            return JT_ANSWER_NO;
    }
    if (!extend(&search, &trial, jt_set_below(outline->n_tables) & ~jt_order_members(&trial), 0))
        return search.steps_left > 0 ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
    *order = trial;
    return JT_ANSWER_YES;
}

JtAnswer jt_cycle_advance(const JtOutline *outline, JtOrder *order)
{
    g_auto(Search) search = start_search(outline, order->tables[0], MOST_SEARCH_STEPS);
    JtOrder trial = *order;
    JtSet left = 0;
    while (trial.length > 1) {
        const guint removed = trial.tables[--trial.length];
        left |= jt_set_of(removed);
        if (extend(&search, &trial, left, removed + 1)) {
            *order = trial;
            return JT_ANSWER_YES;
        }
    }
    return search.steps_left > 0 ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
}

static void find_longest(Search *search, JtOrder *path, JtSet left, JtOrder *best)
{
    const guint last = path->tables[path->length - 1];
    if (path->length > best->length && jt_set_has(search->graph.next[last], search->first))
        *best = *path;
    const JtSet useful =
        reach(search->graph.next, last, left) & reach(search->graph.previous, search->first, left);
    JT_FOR_EACH_MEMBER (next, search->graph.next[last] & useful) {
        if (path->length + jt_set_size(useful) <= best->length || search->steps_left == 0)
            return;
        search->steps_left--;
        path->tables[path->length++] = (guint8)next;
        find_longest(search, path, useful & ~jt_set_of(next), best);
        path->length--;
    }
}

JtOrder jt_cycle_find_group(const JtOutline *outline)
{
    JtOrder best = {0};
    if (jt_cycle_complete(outline, &best) == JT_ANSWER_YES)
        return best;
    g_auto(Search) search = start_search(outline, 0, 0);
    for (guint first = 0; first < outline->n_tables; first++) {
        JtOrder path = {.length = 1, .tables = {(guint8)first}};
        search.first = first;
        search.steps_left = MOST_SEARCH_STEPS / outline->n_tables;
        find_longest(&search, &path, jt_set_below(outline->n_tables) & ~jt_set_below(first + 1),
                     &best);
    }
    return best;
}

void jt_cycle_arrange(const JtModel *model, const JtOrder *order, JtModel *cycle)
{
    for (guint i = 0; i < order->length; i++)
        jt_model_add(cycle, model->outline.signatures[order->tables[i]],
                     model->tables[order->tables[i]]);
}
