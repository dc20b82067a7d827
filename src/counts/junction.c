#include "counts/junction.h"

#include "table/margins.h"
#include "table/sweep.h"

#include <math.h>

static const double SETTLED = 1e-12;

/* Scales a clique to a margin: an observed one, or that of a neighbour in the tree. */
typedef struct {
    JtTable *clique;
    const JtTable *source;
    gboolean is_message;
    JtSweep to_margin;
    JtSweep from_source;
} Step;

typedef struct {
    JtPerfectSequence sequence;
    GPtrArray *cliques;
    GPtrArray *targets; /* one for each term; NULL once it has its step */
    GPtrArray *observed;
    GArray *steps;
} Tree;

/* Eliminates the variables one by one, each time the one whose neighbours make the least table. */
static JtTerms *triangulate(const JtTerms *terms, const JtSpace *space)
{
    JtVarSet closed[JT_MAX_VARIABLES] = {0};
    JtVarSet left = jt_terms_variables(terms);
    JT_FOR_EACH_MEMBER (v, left)
        closed[v] = jt_terms_neighbours(terms, v) | jt_set_of(v);
    JtTerms *cliques = jt_terms_new();
    while (left != 0) {
        guint best = jt_set_last(left);
        JT_FOR_EACH_MEMBER (v, left) {
            if (jt_space_size(space, closed[v] & left) < jt_space_size(space, closed[best] & left))
                best = v;
        }
        const JtVarSet clique = closed[best] & left;
        jt_terms_add(cliques, (JtTerm){.factors = clique});
        JT_FOR_EACH_MEMBER (v, clique)
            closed[v] |= clique;
        left &= ~jt_set_of(best);
    }
    return cliques;
}

static void add_step(Tree *tree, JtTable *clique, const JtTable *source, gboolean is_message)
{
    Step step = {.clique = clique, .source = source, .is_message = is_message};
    const JtVarSet shared = clique->variables & source->variables;
    jt_sweep_init(&step.to_margin, &clique->space, clique->variables, shared, clique->variables);
    jt_sweep_init(&step.from_source, &clique->space, source->variables, shared, 0);
    g_array_append_val(tree->steps, step);
}

static guint find_parent(const JtPerfectSequence *sequence, guint child)
{
    guint parent = 0;
    while (!jt_set_is_within(sequence->separators[child], sequence->cliques[parent]))
        parent++;
    return parent;
}

/* A walk round the tree. The clique in hand is always a true margin of the iterate. */
static void plan_tour(Tree *tree, guint k)
{
    JtTable *clique = tree->cliques->pdata[k];
    for (guint t = 0; t < tree->targets->len; t++) {
        const JtTable *target = tree->targets->pdata[t];
        if (target != NULL && jt_set_is_within(target->variables, clique->variables))
            add_step(tree, clique, g_steal_pointer(&tree->targets->pdata[t]), FALSE);
    }
    for (guint child = k + 1; child < tree->sequence.n; child++) {
        if (find_parent(&tree->sequence, child) != k)
            continue;
        add_step(tree, tree->cliques->pdata[child], clique, TRUE);
        plan_tour(tree, child);
        add_step(tree, clique, tree->cliques->pdata[child], TRUE);
    }
}

/* Returns the largest relative gap of a term's margin. */
static double take_tour(const Tree *tree, double *wanted, double *found)
{
    double gap = 0;
    for (guint s = 0; s < tree->steps->len; s++) {
        const Step *step = &g_array_index(tree->steps, Step, s);
        jt_sweep_sum(&step->from_source, step->source->cells, wanted);
        jt_sweep_sum(&step->to_margin, step->clique->cells, found);
        for (gsize i = 0; i < step->to_margin.first_cells; i++) {
            wanted[i] /= found[i];
            gap = step->is_message || fabs(wanted[i] - 1) <= gap ? gap : fabs(wanted[i] - 1);
        }
        jt_sweep_product(&step->to_margin, wanted, step->clique->cells, step->clique->cells);
    }
    return gap;
}

JtTable *jt_join_cliques(const JtPerfectSequence *sequence, const GPtrArray *margins,
                         const JtTable *counts)
{
    JtVarSet rest = counts->variables;
    for (guint k = 0; k < sequence->n; k++)
        rest &= ~sequence->cliques[k];
    JtTable *joined = jt_table_new_filled(
        &counts->space, rest, jt_table_total(counts) / (double)jt_space_size(&counts->space, rest));
    for (guint k = 0; k < sequence->n; k++) {
        g_autoptr(JtTable) conditional =
            jt_table_conditional(margins->pdata[k], sequence->cliques[k], sequence->separators[k]);
        g_autoptr(JtTable) before = joined;
        joined = jt_table_product(before, conditional);
    }
    return joined;
}

/* Each term lies in a clique, so one look at the whole table serves for both. */
static gboolean set_up(Tree *tree, const JtTable *counts, const JtTerms *terms)
{
    g_autoptr(GPtrArray) margins =
        jt_table_margins(counts, tree->sequence.cliques, tree->sequence.n);
    for (guint k = 0; k < margins->len; k++) {
        const JtTable *margin = margins->pdata[k];
        if (jt_table_count_positive(margin) < margin->n_cells)
            return FALSE;
        g_ptr_array_add(tree->cliques, jt_table_new_filled(&counts->space, margin->variables, 1));
    }
    for (guint t = 0; t < terms->len; t++) {
        guint k = 0;
        while (!jt_set_is_within(jt_terms_at(terms, t).factors, tree->sequence.cliques[k]))
            k++;
        g_ptr_array_add(tree->observed,
                        jt_table_margin(margins->pdata[k], jt_terms_at(terms, t).factors));
        g_ptr_array_add(tree->targets, tree->observed->pdata[t]);
    }
    plan_tour(tree, 0);
    return TRUE;
}

JtTable *jt_junction_fit(const JtTable *counts, const JtTerms *terms, guint *steps,
                         GCancellable *cancellable)
{
    g_autoptr(JtTerms) chordal = triangulate(terms, &counts->space);
    g_autoptr(GPtrArray) cliques = jt_table_array_new();
    g_autoptr(GPtrArray) observed = jt_table_array_new();
    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    g_autoptr(GArray) tour = g_array_new(FALSE, FALSE, sizeof(Step));
    Tree tree = {.cliques = cliques, .targets = targets, .observed = observed, .steps = tour};
    if (terms->len == 0 || !jt_terms_decompose(chordal, &tree.sequence))
        return NULL;
    gsize size = 0;
    for (guint k = 0; k < tree.sequence.n; k++)
        size += jt_space_size(&counts->space, tree.sequence.cliques[k]);
    if (8 * size > counts->n_cells || !set_up(&tree, counts, terms))
        return NULL;
    g_autofree double *wanted = g_new0(double, size);
    g_autofree double *found = g_new0(double, size);
    /* About the work of Newton's method on the whole table, which takes over after that. */
    const gsize most = 100 * counts->n_cells / (size + 50 * (gsize)tour->len);
    for (guint round = 1; round <= most && !g_cancellable_is_cancelled(cancellable); round++) {
        if (take_tour(&tree, wanted, found) <= SETTLED) {
            *steps = round * terms->len;
            return jt_join_cliques(&tree.sequence, cliques, counts);
        }
    }
    return NULL;
}
