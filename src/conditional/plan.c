#include "conditional/plan.h"

typedef struct {
    const JtOutline *outline;
    JtPlan *plan;
    GArray *open; /* the pieces that no phase has replaced yet */
    gboolean assumed_uniform;
} Planner;

static guint open_piece(const Planner *planner, guint position)
{
    return g_array_index(planner->open, guint, position);
}

static JtSignature open_signature(const Planner *planner, guint position)
{
    return jt_plan_piece(planner->plan, open_piece(planner, position))->signature;
}

static void retire(Planner *planner, guint piece)
{
    for (guint i = 0; i < planner->open->len; i++) {
        if (open_piece(planner, i) == piece)
            g_array_remove_index(planner->open, i);
    }
}

/* Adds a piece that the last phase yields. */
static void yield(Planner *planner, JtVarSet variables, JtVarSet given, guint step)
{
    const JtPiece piece = {.signature = {.of = variables & ~given, .given = given},
                           .phase = (int)planner->plan->phases->len - 1,
                           .step = step};
    const guint number = planner->plan->pieces->len;
    g_array_append_val(planner->plan->pieces, piece);
    g_array_append_val(planner->open, number);
    if (variables == planner->outline->variables && given == planner->outline->delta)
        planner->plan->joint = (int)number;
}

/* Whether another of the signatures says all that signature i does. Of equals, the last stands. */
static gboolean is_eclipsed(const JtSignature *signatures, guint n, guint i)
{
    const JtVarSet own = jt_signature_variables(signatures[i]);
    for (guint k = 0; k < n; k++) {
        const JtVarSet other = jt_signature_variables(signatures[k]);
        if (jt_set_is_within(own, other) && (own != other || k > i))
            return TRUE;
    }
    return FALSE;
}

static void add_cycle(Planner *planner, const JtPhase *phase)
{
    JtOutline group = {0};
    for (guint i = 0; i < phase->n_inputs; i++) {
        jt_outline_add(&group, jt_plan_piece(planner->plan, phase->inputs[i])->signature);
        retire(planner, phase->inputs[i]);
    }
    g_array_append_vals(planner->plan->phases, phase, 1);
    for (guint step = 0; step < group.n_tables; step++) {
        if (!is_eclipsed(group.signatures, group.n_tables, step))
            yield(planner, jt_signature_variables(group.signatures[step]), group.delta, step);
    }
}

static gboolean try_cycle(Planner *planner)
{
    /* Distributions are left out: Rule B lets nothing lead to them. */
    JtOutline conditionals = {0};
    guint pieces[JT_MAX_MODEL_TABLES];
    for (guint i = 0; i < planner->open->len; i++) {
        if (open_signature(planner, i).given != planner->outline->delta) {
            pieces[conditionals.n_tables] = open_piece(planner, i);
            jt_outline_add(&conditionals, open_signature(planner, i));
        }
    }
    const JtOrder order = jt_cycle_find_group(&conditionals);
    JtPhase phase = {.kind = JT_PHASE_CYCLE, .n_inputs = order.length};
    for (guint i = 0; i < order.length; i++)
        phase.inputs[i] = pieces[order.tables[i]];
    if (order.length > 0)
        add_cycle(planner, &phase);
    return order.length > 0;
}

/* 0 unless `base` gives the distribution of all that `factor` is given beyond its own condition,
 * and the product is new. Higher for a product that is given less, then for one that loses
 * nothing, then for a larger one. */
static guint rate_product(JtSignature base, JtSignature factor)
{
    const JtVarSet covered = jt_signature_variables(base);
    const JtVarSet product = jt_signature_variables(factor);
    if (base.given == factor.given || !jt_set_is_within(base.given, factor.given) ||
        !jt_set_is_within(factor.given, covered) || jt_set_is_within(product, covered))
        return 0;
    const guint rank = 2 * (JT_MAX_VARIABLES - jt_set_size(base.given)) +
                       (jt_set_is_within(covered, product) ? 1 : 0);
    return rank * JT_MAX_VARIABLES + jt_set_size(product);
}

static gboolean try_product(Planner *planner)
{
    JtPhase phase = {.kind = JT_PHASE_PRODUCT, .n_inputs = 2};
    guint best = 0;
    for (guint factor = 0; factor < planner->open->len; factor++) {
        for (guint base = 0; base < planner->open->len; base++) {
            const guint rating =
                rate_product(open_signature(planner, base), open_signature(planner, factor));
            if (rating > best) {
                best = rating;
                phase.inputs[0] = open_piece(planner, base);
                phase.inputs[1] = open_piece(planner, factor);
            }
        }
    }
    if (best == 0)
        return FALSE;
    const JtSignature base = jt_plan_piece(planner->plan, phase.inputs[0])->signature;
    const JtVarSet product =
        jt_signature_variables(jt_plan_piece(planner->plan, phase.inputs[1])->signature);
    retire(planner, phase.inputs[1]);
    if (jt_set_is_within(jt_signature_variables(base), product))
        retire(planner, phase.inputs[0]);
    g_array_append_val(planner->plan->phases, phase);
    yield(planner, product, base.given, 0);
    return TRUE;
}

static gboolean try_uniform(Planner *planner)
{
    const JtVarSet unpredicted = jt_plan_unpredicted(planner->outline);
    if (unpredicted == 0 || planner->assumed_uniform)
        return FALSE;
    planner->assumed_uniform = TRUE;
    const JtPhase phase = {.kind = JT_PHASE_UNIFORM};
    g_array_append_val(planner->plan->phases, phase);
    yield(planner, unpredicted | planner->outline->delta, planner->outline->delta, 0);
    return TRUE;
}

static gboolean try_scaling_given(Planner *planner, JtVarSet given)
{
    JtSignature signatures[JT_MAX_MODEL_TABLES + 1];
    guint pieces[JT_MAX_MODEL_TABLES + 1];
    guint n = 0;
    /* Backwards, so that of two opinions on one margin the earlier stands. */
    for (guint i = planner->open->len; i-- > 0;) {
        if (open_signature(planner, i).given == given) {
            signatures[n] = open_signature(planner, i);
            pieces[n++] = open_piece(planner, i);
        }
    }
    JtPhase phase = {.kind = JT_PHASE_SCALING};
    JtVarSet variables = 0;
    for (guint i = n; i-- > 0 && phase.n_inputs < JT_MAX_MODEL_TABLES;) {
        if (!is_eclipsed(signatures, n, i)) {
            phase.inputs[phase.n_inputs++] = pieces[i];
            variables |= jt_signature_variables(signatures[i]);
        }
    }
    if (phase.n_inputs < 2)
        return FALSE;
    for (guint i = 0; i < phase.n_inputs; i++)
        retire(planner, phase.inputs[i]);
    g_array_append_val(planner->plan->phases, phase);
    yield(planner, variables, given, 0);
    return TRUE;
}

static gboolean try_scaling(Planner *planner)
{
    if (try_scaling_given(planner, planner->outline->delta))
        return TRUE;
    for (guint i = 0; i < planner->open->len; i++) {
        if (try_scaling_given(planner, open_signature(planner, i).given))
            return TRUE;
    }
    return FALSE;
}

static gboolean try_typed_joint(Planner *planner)
{
    for (guint i = 0; i < planner->open->len && planner->plan->joint < 0; i++) {
        const JtSignature signature = open_signature(planner, i);
        if (jt_signature_variables(signature) == planner->outline->variables &&
            signature.given == planner->outline->delta)
            planner->plan->joint = (int)open_piece(planner, i);
    }
    return planner->plan->joint >= 0;
}

/* The smallest condition of a piece that would add to what the distributions cover. */
static JtSignature find_missing(const Planner *planner)
{
    const JtVarSet delta = planner->outline->delta;
    JtVarSet covered = delta;
    for (guint i = 0; i < planner->open->len; i++) {
        if (open_signature(planner, i).given == delta)
            covered |= open_signature(planner, i).of;
    }
    JtVarSet missing = planner->outline->variables;
    for (guint i = 0; i < planner->open->len; i++) {
        const JtSignature signature = open_signature(planner, i);
        if (!jt_set_is_within(signature.given, covered) &&
            jt_set_size(signature.given) < jt_set_size(missing))
            missing = signature.given;
    }
    return (JtSignature){.of = missing & ~delta, .given = delta};
}

/* Drops the phases that the joint does not depend on. Their pieces stay, marked as unused. */
static void prune(JtPlan *plan)
{
    JtPiece *pieces = &g_array_index(plan->pieces, JtPiece, 0);
    g_autofree gboolean *is_needed = g_new0(gboolean, plan->phases->len + 1);
    if (plan->joint >= 0)
        pieces[plan->joint].is_used = TRUE;
    for (guint piece = plan->pieces->len; piece-- > 0;) {
        if (!pieces[piece].is_used || pieces[piece].phase < 0)
            continue;
        const JtPhase *phase = jt_plan_phase(plan, (guint)pieces[piece].phase);
        is_needed[pieces[piece].phase] = TRUE;
        for (guint i = 0; i < phase->n_inputs; i++)
            pieces[phase->inputs[i]].is_used = TRUE;
    }
    for (int phase = (int)plan->phases->len; phase-- > 0;) {
        if (is_needed[phase])
            continue;
        g_array_remove_index(plan->phases, (guint)phase);
        for (guint piece = 0; piece < plan->pieces->len; piece++) {
            if (pieces[piece].phase >= phase)
                pieces[piece].phase = pieces[piece].phase == phase ? -1 : pieces[piece].phase - 1;
        }
    }
}

JtPlan *jt_plan_new(const JtOutline *outline, const JtOrder *first)
{
    JtPlan *plan = g_new0(JtPlan, 1);
    plan->pieces = g_array_new(FALSE, FALSE, sizeof(JtPiece));
    plan->phases = g_array_new(FALSE, FALSE, sizeof(JtPhase));
    plan->joint = -1;
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
    Planner planner = {.outline = outline, .plan = plan, .open = open};
    for (guint j = 0; j < outline->n_tables; j++) {
        const JtPiece piece = {.signature = outline->signatures[j], .phase = -1};
        g_array_append_val(plan->pieces, piece);
        g_array_append_val(open, j);
    }
    if (first != NULL && first->length > 0) {
        JtPhase phase = {.kind = JT_PHASE_CYCLE, .n_inputs = first->length};
        for (guint i = 0; i < first->length; i++)
            phase.inputs[i] = first->tables[i];
        add_cycle(&planner, &phase);
    }

    /* Exact phases come before those that assume something. Each one shrinks a condition or
     * merges pieces, so the loop ends. */
    while (plan->joint < 0 &&
           (try_cycle(&planner) || try_typed_joint(&planner) || try_product(&planner) ||
            try_uniform(&planner) || try_scaling(&planner)))
        continue;
    if (plan->joint < 0)
        plan->missing = find_missing(&planner);
    prune(plan);
    return plan;
}

void jt_plan_free(JtPlan *plan)
{
    g_array_unref(plan->pieces);
    g_array_unref(plan->phases);
    g_free(plan);
}

JtVarSet jt_plan_unpredicted(const JtOutline *outline)
{
    JtVarSet unpredicted = outline->variables & ~outline->delta;
    for (guint j = 0; j < outline->n_tables; j++)
        unpredicted &= ~outline->signatures[j].of;
    return unpredicted;
}
