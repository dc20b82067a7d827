#include "conditional/synthesis.h"

#include "base/budget.h"
#include "conditional/brook.h"
#include "conditional/chain.h"
#include "conditional/equations.h"
#include "conditional/icr.h"
#include "conditional/ratio-walk.h"

/* A forced joint refutes a model only by a margin that its own error cannot explain. */
static const double CLEAR_EXCESS = 1e-7;

typedef struct {
    const JtModel *model;
    JtStart start;
    JtSynthesis *out;
    GCancellable *cancellable;
} Judge;

/* Walks each group of tables over the same variables, and keeps the gravest witness. If one group
 * is the whole model, and passes, the walk is kept. */
static JtAnswer walk_groups(const Judge *judge, JtWalk *whole)
{
    const JtOutline *outline = &judge->model->outline;
    if (jt_witness_find_stranded(judge->model, judge->start.allowed, &judge->out->witness))
        return JT_ANSWER_NO;
    if (jt_outline_is_saturated(outline))
        return jt_walk_ratios(judge->model, jt_set_below(outline->n_tables), whole,
                              &judge->out->witness, judge->cancellable);

    JtSet walked = 0;
    for (guint j = 0; j < outline->n_tables; j++) {
        JtSet group = 0;
        for (guint k = j; k < outline->n_tables && !jt_set_has(walked, j); k++) {
            if (jt_signature_variables(outline->signatures[k]) ==
                jt_signature_variables(outline->signatures[j]))
                group |= jt_set_of(k);
        }
        walked |= group;
        g_auto(JtWalk) walk = {0};
        if (jt_set_size(group) > 1)
            jt_walk_ratios(judge->model, group, &walk, &judge->out->witness, judge->cancellable);
    }
    return judge->out->witness.kind != JT_WITNESS_NONE ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
}

/* The first update moves the start's mass onto the support, and no later one moves any between
 * regions. Under the neighbours reading that takes a whole cycle. */
static JtTable *share_out(const Judge *judge, const JtWalk *walk)
{
    const JtModel *model = judge->model;
    const JtOutline *outline = &model->outline;
    const JtPlan *plan = judge->out->plan;
    g_autoptr(JtTable) shares = jt_start_over(&judge->start, outline->variables, outline->delta);
    if (judge->start.chosen != NULL && plan->phases->len > 0 &&
        jt_plan_phase(plan, 0)->kind == JT_PHASE_CYCLE) {
        const JtPhase *cycle = jt_plan_phase(plan, 0);
        for (guint i = 0; i < cycle->n_inputs; i++) {
            g_autoptr(JtTable) margin =
                jt_table_margin(shares, outline->signatures[cycle->inputs[i]].given);
            jt_table_unref(shares);
            shares = jt_table_product(margin, model->tables[cycle->inputs[i]]);
        }
    }
    return jt_walk_joint(walk, shares, outline->delta);
}

static void set_joint(const Judge *judge, const JtTable *joint, JtJointSource source)
{
    JtSynthesis *out = judge->out;
    g_clear_pointer(&out->joint, jt_table_unref);
    if (joint == NULL || jt_table_total(joint) <= 0)
        return;
    out->joint = jt_table_ref(joint);
    out->source = source;
    /* A walk that passed has already compared the full conditionals. */
    out->fit = out->is_compatible == JT_ANSWER_YES ? jt_model_fit(judge->model, joint)
                                                   : jt_model_fit_as_read(judge->model, joint);
}

static JtAnswer solve_equations(const Judge *judge, const JtModel *model, JtTable **solution,
                                JtWitness *witness)
{
    g_autoptr(JtTable) start =
        jt_start_over(&judge->start, model->outline.variables, model->outline.delta);
    return jt_equations_solve(model, judge->start.allowed, start, judge->out->run->joint, solution,
                              witness, judge->cancellable);
}

/* `solution` fits the tables. A freedom on its support is a freedom of the model, but the lack of
 * one counts only on the largest support. */
static JtAnswer judge_uniqueness(const Judge *judge, const JtTable *solution,
                                 gboolean has_largest_support)
{
    const JtAnswer pinned = jt_equations_pin_down(judge->model, solution, judge->cancellable);
    const gsize support = jt_table_count_positive(solution);
    if (pinned == JT_ANSWER_NO || has_largest_support ||
        support == jt_table_count_positive(judge->start.allowed))
        return pinned;
    g_autoptr(JtTable) largest = NULL;
    g_auto(JtWitness) unused = {0};
    if (solve_equations(judge, judge->model, &largest, &unused) != JT_ANSWER_YES)
        return JT_ANSWER_UNKNOWN;
    return jt_table_count_positive(largest) > support ? JT_ANSWER_NO : pinned;
}

/* Of many solutions, prefers one in which the variables that no table predicts are uniform. */
static void prefer_uniform(const Judge *judge)
{
    const JtOutline *outline = &judge->model->outline;
    const JtSignature free = {.of = jt_plan_unpredicted(outline), .given = outline->delta};
    if (free.of == 0 || outline->n_tables == JT_MAX_MODEL_TABLES)
        return;
    g_auto(JtModel) narrowed = {0};
    for (guint j = 0; j < outline->n_tables; j++)
        jt_model_add(&narrowed, outline->signatures[j], judge->model->tables[j]);
    g_autoptr(JtTable) uniform = jt_table_support(judge->out->joint, jt_signature_variables(free));
    jt_table_normalise(uniform, free.given);
    jt_model_add(&narrowed, free, uniform);

    g_autoptr(JtTable) allowed = jt_model_allowed_cells(&narrowed);
    Judge narrow = *judge;
    narrow.start.allowed = allowed;
    g_autoptr(JtTable) solution = NULL;
    g_auto(JtWitness) unused = {0};
    if (solve_equations(&narrow, &narrowed, &solution, &unused) == JT_ANSWER_YES)
        set_joint(judge, solution, JT_SOURCE_EQUATIONS_UNIFORM);
}

static void judge_unsaturated(const Judge *judge)
{
    JtSynthesis *out = judge->out;
    const JtModel *model = judge->model;
    if (out->joint != NULL && out->fit.reproduces) {
        out->is_compatible = JT_ANSWER_YES;
        out->is_unique =
            out->run->is_forced ? JT_ANSWER_YES : judge_uniqueness(judge, out->joint, FALSE);
        return;
    }
    const gboolean differs_clearly = out->fit.largest_excess > CLEAR_EXCESS ||
                                     (out->run->is_exact && out->fit.largest_gap > CLEAR_EXCESS);
    if (out->run->is_forced && differs_clearly) {
        out->is_compatible = JT_ANSWER_NO;
        jt_witness_set(&out->witness, JT_WITNESS_FORCED, out->fit.table, 0, &out->fit.cell);
        out->witness.first_value = jt_table_at(model->tables[out->fit.table], &out->fit.cell);
        out->witness.second_value = out->fit.found;
        return;
    }

    g_autoptr(JtTable) solution = NULL;
    out->is_compatible = solve_equations(judge, model, &solution, &out->witness);
    if (out->is_compatible != JT_ANSWER_YES)
        return;
    set_joint(judge, solution, JT_SOURCE_EQUATIONS);
    out->is_unique = judge_uniqueness(judge, solution, TRUE);
    if (out->is_unique != JT_ANSWER_YES)
        prefer_uniform(judge);
}

static double count_regions(const Judge *judge)
{
    const JtPlan *plan = judge->out->plan;
    const JtPhase *first = plan->phases->len > 0 ? jt_plan_phase(plan, 0) : NULL;
    if (first != NULL && first->kind == JT_PHASE_CYCLE &&
        first->n_inputs == judge->model->outline.n_tables)
        return jt_plan_run_phase(judge->out->run, 0)->stationary->regions;
    return (double)jt_chain_count_regions(judge->model, judge->start.allowed, judge->cancellable);
}

/* The copies of the joint were measured. Full tables take more, for the walk over their ratios. */
static double count_numbers_needed(const JtModel *model)
{
    const gboolean is_saturated = jt_outline_is_saturated(&model->outline);
    const double steps = jt_icr_cycle_cost(model);
    return (is_saturated ? 8.25 : 5.5) * (double)jt_model_count_joint_cells(model) +
           (is_saturated ? 0 : steps + (double)jt_model_count_table_cells(model)) +
           (steps <= JT_MOST_STEP_CELLS ? steps : 0);
}

JtSynthesis *jt_synthesise(const JtModel *model, const JtAgenda *agenda, const JtTable *start,
                           GCancellable *cancellable)
{
    if (!jt_budget_claim_numbers(cancellable, count_numbers_needed(model)))
        return NULL;
    g_autoptr(JtSynthesis) out = g_new0(JtSynthesis, 1);
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    const Judge judge = {.model = model,
                         .start = {.allowed = allowed, .chosen = start},
                         .out = out,
                         .cancellable = cancellable};
    out->plan = jt_plan_follow(&model->outline, agenda);

    g_auto(JtWalk) walk = {0};
    g_autoptr(JtTable) walked =
        jt_outline_is_saturated(&model->outline) ? jt_brook_joint(model, cancellable) : NULL;
    out->is_compatible = walked != NULL ? JT_ANSWER_YES : walk_groups(&judge, &walk);
    if (walked != NULL)
        walk.regions = jt_space_size(&walked->space, model->outline.delta);
    else if (out->is_compatible == JT_ANSWER_YES)
        walked = share_out(&judge, &walk);
    const JtPlanOptions options = {
        .start = judge.start, .known_joint = walked, .traces = TRUE, .keeps_steps = TRUE};
    out->run = jt_plan_run(out->plan, model, &options, cancellable);
    if (out->run == NULL)
        return NULL;

    set_joint(&judge, walked != NULL ? walked : out->run->joint, JT_SOURCE_PLAN);
    if (walked != NULL) {
        g_autoptr(JtTable) slices = jt_table_margin(allowed, model->outline.delta);
        out->is_unique =
            walk.regions == jt_table_count_positive(slices) ? JT_ANSWER_YES : JT_ANSWER_NO;
    } else if (out->is_compatible == JT_ANSWER_UNKNOWN) {
        judge_unsaturated(&judge);
    }
    out->regions = walked != NULL ? (double)walk.regions : count_regions(&judge);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&out);
}

void jt_synthesis_free(JtSynthesis *synthesis)
{
    g_clear_pointer(&synthesis->plan, jt_plan_free);
    g_clear_pointer(&synthesis->run, jt_plan_run_free);
    jt_table_unref(synthesis->joint);
    jt_witness_clear(&synthesis->witness);
    g_free(synthesis);
}
