#include "conditional/plan.h"

#include <string.h>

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
    g_array_index(planner->plan->pieces, JtPiece, piece).is_open = FALSE;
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
                           .step = step,
                           .is_open = TRUE};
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

static void add_product(Planner *planner, const JtPhase *phase)
{
    const JtSignature base = jt_plan_piece(planner->plan, phase->inputs[0])->signature;
    const JtVarSet product =
        jt_signature_variables(jt_plan_piece(planner->plan, phase->inputs[1])->signature);
    retire(planner, phase->inputs[1]);
    if (jt_set_is_within(jt_signature_variables(base), product))
        retire(planner, phase->inputs[0]);
    g_array_append_vals(planner->plan->phases, phase, 1);
    yield(planner, product, base.given, 0);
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
    if (best > 0)
        add_product(planner, &phase);
    return best > 0;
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

static gboolean can_step(const JtPlan *plan, guint from, guint to)
{
    return jt_cycle_check_step(jt_plan_piece(plan, from)->signature,
                               jt_plan_piece(plan, to)->signature) == JT_RULE_KEPT;
}

gboolean jt_plan_allows(const JtPlan *plan, const JtOrder *pieces, JtPhaseKind *kind)
{
    for (guint i = 0; i < pieces->length; i++) {
        if (pieces->tables[i] >= plan->pieces->len ||
            !jt_plan_piece(plan, pieces->tables[i])->is_open ||
            memchr(pieces->tables, pieces->tables[i], i) != NULL)
            return FALSE;
    }
    gboolean is_cycle = pieces->length > 0;
    for (guint i = 0; i < pieces->length; i++)
        is_cycle &= can_step(plan, pieces->tables[i], pieces->tables[(i + 1) % pieces->length]);
    *kind = is_cycle ? JT_PHASE_CYCLE : JT_PHASE_PRODUCT;
    return is_cycle || (pieces->length == 2 &&
                        rate_product(jt_plan_piece(plan, pieces->tables[0])->signature,
                                     jt_plan_piece(plan, pieces->tables[1])->signature) > 0);
}

/* Breadth first. The shortest way back visits no piece twice. */
gboolean jt_plan_can_close(const JtPlan *plan, const JtOrder *path)
{
    g_autofree gboolean *is_seen = g_new0(gboolean, plan->pieces->len);
    g_autofree guint *queue = g_new(guint, plan->pieces->len);
    guint n = 0;
    for (guint i = 0; i < path->length; i++)
        is_seen[path->tables[i]] = TRUE;
    queue[n++] = path->tables[path->length - 1];
    for (guint head = 0; head < n; head++) {
        if (can_step(plan, queue[head], path->tables[0]))
            return TRUE;
        for (guint next = 0; next < plan->pieces->len; next++) {
            if (is_seen[next] || !jt_plan_piece(plan, next)->is_open ||
                !can_step(plan, queue[head], next))
                continue;
            is_seen[next] = TRUE;
            queue[n++] = next;
        }
    }
    return FALSE;
}

gboolean jt_plan_can_begin(const JtPlan *plan, guint piece)
{
    if (piece >= JT_END_OF_PHASE || !jt_plan_piece(plan, piece)->is_open)
        return FALSE;
    for (guint factor = 0; factor < plan->pieces->len; factor++) {
        if (jt_plan_piece(plan, factor)->is_open &&
            rate_product(jt_plan_piece(plan, piece)->signature,
                         jt_plan_piece(plan, factor)->signature) > 0)
            return TRUE;
    }
    return jt_plan_can_close(plan, &(JtOrder){.length = 1, .tables = {(guint8)piece}});
}

static gboolean has_choice(const JtPlan *plan)
{
    for (guint piece = 0; piece < plan->pieces->len; piece++) {
        if (jt_plan_can_begin(plan, piece))
            return TRUE;
    }
    return FALSE;
}

static void go_to_choice(Planner *planner)
{
    while (planner->plan->joint < 0 && !has_choice(planner->plan) &&
           (try_typed_joint(planner) || try_uniform(planner) || try_scaling(planner)))
        continue;
}

JtAgenda jt_agenda_of(const JtOrder *cycle)
{
    JtAgenda agenda = {0};
    if (cycle == NULL || cycle->length == 0)
        return agenda;
    memcpy(agenda.entries, cycle->tables, cycle->length);
    agenda.entries[cycle->length] = JT_END_OF_PHASE;
    agenda.length = cycle->length + 1;
    return agenda;
}

JtOrder jt_agenda_phase(const JtAgenda *agenda, guint position)
{
    JtOrder order = {0};
    while (position < agenda->length && agenda->entries[position] != JT_END_OF_PHASE &&
           order.length < JT_MAX_MODEL_TABLES)
        order.tables[order.length++] = agenda->entries[position++];
    return order;
}

/* Returns the number of entries taken. */
static guint take_agenda(Planner *planner, const JtAgenda *agenda)
{
    guint position = 0;
    while (agenda != NULL && position < agenda->length) {
        go_to_choice(planner);
        const JtOrder order = jt_agenda_phase(agenda, position);
        JtPhase phase = {.n_inputs = order.length};
        if (planner->plan->joint >= 0 || position + order.length == agenda->length ||
            !jt_plan_allows(planner->plan, &order, &phase.kind))
            break;
        for (guint i = 0; i < order.length; i++)
            phase.inputs[i] = order.tables[i];
        (phase.kind == JT_PHASE_CYCLE ? add_cycle : add_product)(planner, &phase);
        position += order.length + 1;
    }
    return position;
}

static Planner start_planner(const JtOutline *outline)
{
    const Planner planner = {.outline = outline,
                             .plan = g_new0(JtPlan, 1),
                             .open = g_array_new(FALSE, FALSE, sizeof(guint))};
    planner.plan->pieces = g_array_new(FALSE, FALSE, sizeof(JtPiece));
    planner.plan->phases = g_array_new(FALSE, FALSE, sizeof(JtPhase));
    planner.plan->joint = -1;
    for (guint j = 0; j < outline->n_tables; j++) {
        const JtPiece piece = {.signature = outline->signatures[j], .phase = -1, .is_open = TRUE};
        g_array_append_val(planner.plan->pieces, piece);
        g_array_append_val(planner.open, j);
    }
    return planner;
}

JtPlan *jt_plan_begin(const JtOutline *outline, const JtAgenda *agenda, guint *n_taken)
{
    Planner planner = start_planner(outline);
    *n_taken = take_agenda(&planner, agenda);
    go_to_choice(&planner);
    g_array_unref(planner.open);
    return planner.plan;
}

JtPlan *jt_plan_follow(const JtOutline *outline, const JtAgenda *agenda)
{
    Planner planner = start_planner(outline);
    JtPlan *plan = planner.plan;
    take_agenda(&planner, agenda);

    /* Exact phases come before those that assume something. Each one shrinks a condition or
     * merges pieces, so the loop ends. */
    while (plan->joint < 0 &&
           (try_cycle(&planner) || try_typed_joint(&planner) || try_product(&planner) ||
            try_uniform(&planner) || try_scaling(&planner)))
        continue;
    if (plan->joint < 0)
        plan->missing = find_missing(&planner);
    prune(plan);
    g_array_unref(planner.open);
    return plan;
}

JtPlan *jt_plan_new(const JtOutline *outline, const JtOrder *first)
{
    const JtAgenda agenda = jt_agenda_of(first);
    return jt_plan_follow(outline, &agenda);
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
