#include "conditional/chain.h"

#include "base/budget.h"

#include <stdlib.h>

static const gsize MOST_NODES = (gsize)1 << 25;

/* The rows of one table, as nodes. */
typedef struct {
    gsize first_node;
    gsize n_edges;
    guint32 *row_cell;  /* a row's first cell in the table */
    guint32 *row_next;  /* that cell's row in the next table */
    guint32 *edge_cell; /* what each value of `of` adds to these two */
    guint32 *edge_next;
} Layer;

typedef struct {
    guint32 order; /* of discovery, from 1 */
    guint32 low;
    guint32 depth;
    guint8 layer;
    guint8 is_open;        /* on Tarjan's stack */
    guint8 reaches_region; /* leads to a component that holds a loop */
    guint8 is_lasting;
} Node;

typedef struct {
    guint32 node;
    guint32 edge;
} Frame;

typedef struct {
    const JtModel *cycle;
    Layer layers[JT_MAX_MODEL_TABLES];
    Node *nodes;
    GArray *open;
    GArray *path;
    guint32 discovered;
    guint final_period; /* over the components that nothing leaves */
    guint any_period;   /* over all with a loop: a leaking one may outlast the others */
    JtChain *chain;
} Graph;

static guint64 gcd(guint64 a, guint64 b)
{
    return b == 0 ? a : gcd(b, a % b);
}

static guint common_period(guint period, guint64 other)
{
    const guint64 multiple = period == 0 ? 0 : period / gcd(period, other) * other;
    return multiple <= JT_LONGEST_PERIOD ? (guint)multiple : 0;
}

/* The node that an edge leads to, or -1 if its cell is zero. */
static gssize follow(const Graph *graph, gsize node, gsize edge)
{
    const guint j = graph->nodes[node].layer;
    const Layer *layer = &graph->layers[j];
    const gsize row = node - layer->first_node;
    if (graph->cycle->tables[j]->cells[layer->row_cell[row] + layer->edge_cell[edge]] <= 0)
        return -1;
    const Layer *next = &graph->layers[(j + 1) % graph->cycle->outline.n_tables];
    return (gssize)(next->first_node + layer->row_next[row] + layer->edge_next[edge]);
}

static gsize count_edges(const Graph *graph, gsize node)
{
    return graph->layers[graph->nodes[node].layer].n_edges;
}

static gboolean is_defined(const Graph *graph, gsize node)
{
    for (gsize edge = 0; edge < count_edges(graph, node); edge++) {
        if (follow(graph, node, edge) >= 0)
            return TRUE;
    }
    return FALSE;
}

/* Takes the component rooted at `root` off the stack. All that it leads to is already closed. */
static void close_component(Graph *graph, guint32 root, GCancellable *cancellable)
{
    const guint32 *open = &g_array_index(graph->open, guint32, 0);
    guint first = graph->open->len - 1;
    while (open[first] != root)
        first--;

    guint64 loop_steps = 0;
    gboolean leads_on = FALSE;
    for (guint i = first; i < graph->open->len; i++) {
        if (jt_stops_at(i, cancellable))
            return;
        for (gsize edge = 0; edge < count_edges(graph, open[i]); edge++) {
            const gssize to = follow(graph, open[i], edge);
            if (to < 0)
                continue;
            const Node *target = &graph->nodes[to];
            if (target->is_open) {
                loop_steps =
                    gcd((guint64)llabs((gint64)graph->nodes[open[i]].depth + 1 - target->depth),
                        loop_steps);
            } else {
                leads_on |= target->reaches_region;
                graph->chain->leaks |= !target->reaches_region;
            }
        }
    }
    const gboolean has_loop = loop_steps > 0;
    if (has_loop) {
        const guint64 period = loop_steps / graph->cycle->outline.n_tables;
        graph->any_period = common_period(graph->any_period, period);
        if (!leads_on) {
            graph->final_period = common_period(graph->final_period, period);
            graph->chain->regions++;
        }
    }
    for (guint i = first; i < graph->open->len; i++) {
        Node *node = &graph->nodes[open[i]];
        node->is_open = FALSE;
        node->reaches_region = has_loop || leads_on;
        node->is_lasting = has_loop && !leads_on;
    }
    g_array_set_size(graph->open, first);
}

static void discover(Graph *graph, guint32 index)
{
    Node *node = &graph->nodes[index];
    node->order = node->low = ++graph->discovered;
    node->depth = graph->path->len;
    node->is_open = TRUE;
    const Frame frame = {.node = index};
    g_array_append_val(graph->open, index);
    g_array_append_val(graph->path, frame);
}

/* Tarjan's algorithm, with a stack of its own because paths can be millions of nodes long. */
static void explore(Graph *graph, guint32 root, GCancellable *cancellable)
{
    discover(graph, root);
    while (graph->path->len > 0 && !g_cancellable_is_cancelled(cancellable)) {
        Frame *frame = &g_array_index(graph->path, Frame, graph->path->len - 1);
        Node *node = &graph->nodes[frame->node];
        if (frame->edge == count_edges(graph, frame->node)) {
            if (node->low == node->order)
                close_component(graph, frame->node, cancellable);
            g_array_set_size(graph->path, graph->path->len - 1);
            continue;
        }
        const gssize to = follow(graph, frame->node, frame->edge);
        if (to >= 0 && graph->nodes[to].order == 0) {
            /* The edge is looked at again on return, to take over the child's low link. */
            discover(graph, (guint32)to);
            continue;
        }
        if (to >= 0 && graph->nodes[to].is_open)
            node->low = MIN(node->low, graph->nodes[to].low);
        frame->edge++;
    }
}

/* Returns FALSE, with some layers missing, if cancelled. */
static gboolean build_layers(Graph *graph, GCancellable *cancellable)
{
    const JtOutline *outline = &graph->cycle->outline;
    const JtSpace *space = jt_model_space(graph->cycle);
    gsize node = 0;
    for (guint j = 0; j < outline->n_tables; j++) {
        if (g_cancellable_is_cancelled(cancellable))
            return FALSE;
        const JtSignature signature = outline->signatures[j];
        const JtVarSet cells = graph->cycle->tables[j]->variables;
        const JtVarSet next = outline->signatures[(j + 1) % outline->n_tables].given;
        graph->layers[j] = (Layer){
            .first_node = node,
            .n_edges = jt_space_size(space, signature.of),
            .row_cell = jt_space_map(space, signature.given, cells),
            .row_next = jt_space_map(space, signature.given, next),
            .edge_cell = jt_space_map(space, signature.of, cells),
            .edge_next = jt_space_map(space, signature.of, next),
        };
        for (gsize rows = jt_space_size(space, signature.given); rows > 0; rows--)
            graph->nodes[node++].layer = (guint8)j;
    }
    return TRUE;
}

static void free_graph(Graph *graph)
{
    for (guint j = 0; j < graph->cycle->outline.n_tables; j++) {
        g_free(graph->layers[j].row_cell);
        g_free(graph->layers[j].row_next);
        g_free(graph->layers[j].edge_cell);
        g_free(graph->layers[j].edge_next);
    }
    g_free(graph->nodes);
    g_array_unref(graph->open);
    g_array_unref(graph->path);
}

JtChain jt_chain_examine(const JtModel *cycle, guint step, GCancellable *cancellable)
{
    const JtOutline *outline = &cycle->outline;
    const JtSpace *space = jt_model_space(cycle);
    JtChain chain = {.is_known = TRUE, .period = 1};
    if (!jt_model_has_zeros(cycle)) {
        chain.regions = jt_space_size(space, outline->delta);
        chain.forgets = TRUE;
        return chain;
    }
    gsize n_nodes = 0;
    for (guint j = 0; j < outline->n_tables; j++)
        n_nodes += jt_space_size(space, outline->signatures[j].given);
    /* A node has two entries of its layer's maps, and a place on each stack, which grows by
     * doubling. */
    const gsize node_bytes =
        sizeof(Node) + 2 * sizeof(guint32) + 2 * (sizeof(guint32) + sizeof(Frame));
    if (n_nodes > MOST_NODES || !jt_budget_claim(cancellable, (double)(n_nodes * node_bytes)))
        return (JtChain){.period = 1, .leaks = TRUE};

    Graph graph = {.cycle = cycle,
                   .nodes = g_new0(Node, n_nodes),
                   .open = g_array_new(FALSE, FALSE, sizeof(guint32)),
                   .path = g_array_new(FALSE, FALSE, sizeof(Frame)),
                   .final_period = 1,
                   .any_period = 1,
                   .chain = &chain};
    if (!build_layers(&graph, cancellable)) {
        free_graph(&graph);
        return (JtChain){.period = 1, .leaks = TRUE};
    }
    for (gsize node = 0; node < n_nodes && !g_cancellable_is_cancelled(cancellable); node++) {
        if (graph.nodes[node].order == 0 && is_defined(&graph, node))
            explore(&graph, (guint32)node, cancellable);
    }
    chain.period = chain.leaks ? graph.any_period : graph.final_period;
    if (!chain.leaks) {
        chain.lasting = jt_table_new(space, outline->signatures[step].given);
        for (gsize row = 0; row < chain.lasting->n_cells; row++)
            chain.lasting->cells[row] = graph.nodes[graph.layers[step].first_node + row].is_lasting;
        g_autoptr(JtTable) slices = jt_table_margin(chain.lasting, outline->delta);
        chain.forgets = chain.regions == jt_table_count_positive(slices);
    }
    free_graph(&graph);
    return chain;
}

void jt_chain_clear(JtChain *chain)
{
    g_clear_pointer(&chain->lasting, jt_table_unref);
}

static guint32 find_root(guint32 *parent, guint32 cell)
{
    while (parent[cell] != cell)
        cell = parent[cell] = parent[parent[cell]];
    return cell;
}

gsize jt_chain_count_regions(const JtModel *model, const JtTable *allowed,
                             GCancellable *cancellable)
{
    gsize regions = jt_table_count_positive(allowed);
    g_autofree guint32 *parent =
        jt_space_map(&allowed->space, allowed->variables, allowed->variables);
    for (guint j = 0;
         j < model->outline.n_tables && regions > 1 && !g_cancellable_is_cancelled(cancellable);
         j++) {
        const JtVarSet given = model->outline.signatures[j].given;
        g_autofree guint32 *row_of = jt_space_map(&allowed->space, allowed->variables, given);
        /* One more than a cell of each row, so that 0 means none yet. */
        g_autofree guint32 *member = g_new0(guint32, jt_space_size(&allowed->space, given));
        for (guint32 cell = 0; cell < allowed->n_cells; cell++) {
            if (allowed->cells[cell] <= 0)
                continue;
            if (member[row_of[cell]] == 0)
                member[row_of[cell]] = cell + 1;
            const guint32 first = find_root(parent, member[row_of[cell]] - 1);
            const guint32 second = find_root(parent, cell);
            parent[second] = first;
            regions -= first != second;
        }
    }
    return regions;
}
