#include "conditional/sketch.h"

#include <string.h>

static void replan(JtSketch *sketch)
{
    guint n_taken = 0;
    g_clear_pointer(&sketch->plan, jt_plan_free);
    sketch->plan = jt_plan_begin(sketch->outline, &sketch->agenda, &n_taken);
    sketch->draft = jt_agenda_phase(&sketch->agenda, n_taken);
}

void jt_sketch_init(JtSketch *sketch, const JtOutline *outline, JtGoal goal, const JtAgenda *agenda)
{
    *sketch = (JtSketch){.outline = outline, .goal = goal, .agenda = *agenda};
    replan(sketch);
}

void jt_sketch_clear(JtSketch *sketch)
{
    g_clear_pointer(&sketch->plan, jt_plan_free);
}

gboolean jt_sketch_can_end_phase(const JtSketch *sketch, JtPhaseKind *kind)
{
    return jt_plan_allows(sketch->plan, &sketch->draft, kind) &&
           (sketch->goal == JT_GOAL_JOINT ||
            (*kind == JT_PHASE_CYCLE && sketch->draft.length == sketch->outline->n_tables));
}

/* `longer` is the draft with a piece that keeps the rules. */
static JtMove judge_longer(const JtSketch *sketch, JtOrder longer)
{
    const JtMove allowed = longer.length == 1 ? JT_MOVE_BEGINS : JT_MOVE_FOLLOWS;
    if (sketch->goal == JT_GOAL_ONE_CYCLE)
        return jt_cycle_complete(sketch->outline, &longer) == JT_ANSWER_NO ? JT_MOVE_LEAVES_OUT
                                                                           : allowed;
    if (longer.length == 1)
        return jt_plan_can_begin(sketch->plan, longer.tables[0]) ? allowed : JT_MOVE_CANNOT_LEAD;
    return jt_plan_can_close(sketch->plan, &longer) ? allowed : JT_MOVE_NO_RETURN;
}

JtMove jt_sketch_judge(const JtSketch *sketch, guint piece)
{
    const JtPlan *plan = sketch->plan;
    const JtOrder *draft = &sketch->draft;
    JtPhaseKind kind = JT_PHASE_CYCLE;
    if (!jt_plan_piece(plan, piece)->is_open || piece >= JT_END_OF_PHASE)
        return JT_MOVE_SPENT;
    if (draft->length > 0 && piece == draft->tables[0] && jt_sketch_can_end_phase(sketch, &kind) &&
        kind == JT_PHASE_CYCLE)
        return JT_MOVE_CLOSES;
    if (memchr(draft->tables, (int)piece, draft->length) != NULL ||
        draft->length == JT_MAX_MODEL_TABLES)
        return JT_MOVE_PLACED;
    JtOrder longer = *draft;
    longer.tables[longer.length++] = (guint8)piece;
    if (sketch->goal == JT_GOAL_JOINT && jt_plan_allows(plan, &longer, &kind) &&
        kind == JT_PHASE_PRODUCT)
        return JT_MOVE_MULTIPLIES;
    if (draft->length > 0 &&
        jt_cycle_check_step(jt_plan_piece(plan, draft->tables[draft->length - 1])->signature,
                            jt_plan_piece(plan, piece)->signature) != JT_RULE_KEPT)
        return JT_MOVE_BREAKS_RULE;
    return judge_longer(sketch, longer);
}

/* A product need not be a step of a cycle, and then no cycle can go on from it. */
static gboolean can_add(const JtSketch *sketch)
{
    const JtOrder *draft = &sketch->draft;
    if (draft->length == 2 &&
        jt_cycle_check_step(jt_plan_piece(sketch->plan, draft->tables[0])->signature,
                            jt_plan_piece(sketch->plan, draft->tables[1])->signature) !=
            JT_RULE_KEPT)
        return FALSE;
    for (guint piece = 0; piece < sketch->plan->pieces->len; piece++) {
        if (jt_sketch_judge(sketch, piece) < JT_MOVE_CLOSES)
            return TRUE;
    }
    return FALSE;
}

void jt_sketch_end_phase(JtSketch *sketch)
{
    sketch->agenda.entries[sketch->agenda.length++] = JT_END_OF_PHASE;
    replan(sketch);
}

void jt_sketch_place(JtSketch *sketch, guint piece)
{
    const gboolean closes = jt_sketch_judge(sketch, piece) == JT_MOVE_CLOSES;
    JtPhaseKind kind = JT_PHASE_CYCLE;
    if (!closes) {
        sketch->agenda.entries[sketch->agenda.length++] = (guint8)piece;
        sketch->draft.tables[sketch->draft.length++] = (guint8)piece;
    }
    if (closes || (jt_sketch_can_end_phase(sketch, &kind) && !can_add(sketch)))
        jt_sketch_end_phase(sketch);
}

gboolean jt_sketch_is_finished(const JtSketch *sketch)
{
    const gboolean has_room =
        sketch->agenda.length + JT_MAX_MODEL_TABLES + 1 <= JT_MOST_AGENDA_ENTRIES;
    return sketch->draft.length == 0 &&
           (sketch->plan->joint >= 0 || !has_room || !can_add(sketch) ||
            (sketch->goal == JT_GOAL_ONE_CYCLE && sketch->agenda.length > 0));
}
