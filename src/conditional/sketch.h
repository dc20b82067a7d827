/* Building an agenda one piece at a time: which pieces may come next, and why the others may not.
 * Every phase that the automatic plan could take is allowed. */
#pragma once

#include "conditional/plan.h"

typedef enum {
    JT_GOAL_JOINT,     /* any phases that lead to it */
    JT_GOAL_ONE_CYCLE, /* through all tables, as a sampler needs */
} JtGoal;

typedef struct {
    const JtOutline *outline;
    JtGoal goal;
    JtAgenda agenda;
    JtPlan *plan;  /* of the agenda's finished phases */
    JtOrder draft; /* the phase in the making */
} JtSketch;

/* The agenda must have been built by the functions below, for this outline, which is borrowed. */
void jt_sketch_init(JtSketch *sketch, const JtOutline *outline, JtGoal goal,
                    const JtAgenda *agenda);
void jt_sketch_clear(JtSketch *sketch);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtSketch, jt_sketch_clear)

typedef enum {
    JT_MOVE_BEGINS,     /* a phase */
    JT_MOVE_FOLLOWS,    /* in a cycle */
    JT_MOVE_MULTIPLIES, /* the draft's one piece */
    JT_MOVE_CLOSES,     /* it is the draft's first, and the cycle can return to it */

    /* The rest are not allowed. */
    JT_MOVE_PLACED,      /* it is in the draft */
    JT_MOVE_SPENT,       /* an earlier phase has replaced it */
    JT_MOVE_CANNOT_LEAD, /* no phase begins with it */
    JT_MOVE_BREAKS_RULE,
    JT_MOVE_NO_RETURN,  /* it keeps the rules, but no cycle could then be closed */
    JT_MOVE_LEAVES_OUT, /* it keeps them, but the one cycle could not take in every table */
} JtMove;

static inline gboolean jt_move_is_allowed(JtMove move)
{
    return move <= JT_MOVE_CLOSES;
}

JtMove jt_sketch_judge(const JtSketch *sketch, guint piece);

/* Whether the draft is a whole phase, and of which kind. */
gboolean jt_sketch_can_end_phase(const JtSketch *sketch, JtPhaseKind *kind);
void jt_sketch_end_phase(JtSketch *sketch);

/* Makes an allowed move. A whole phase that nothing could be added to ends by itself. */
void jt_sketch_place(JtSketch *sketch, guint piece);

/* Whether nothing is left to choose. */
gboolean jt_sketch_is_finished(const JtSketch *sketch);
