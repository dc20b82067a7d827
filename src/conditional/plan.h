/* Divide-then-ICR: the phases that lead from a model's tables to its joint (Kuo and Wang,
 * Examples 1, 3 and 4). A plan depends on the signatures alone. */
#pragma once

#include "conditional/cycle.h"

typedef enum {
    JT_PHASE_CYCLE,   /* ICR on the inputs, in their order */
    JT_PHASE_PRODUCT, /* the second input, times the margin of the first that it is given */
    JT_PHASE_UNIFORM, /* no inputs: the variables that no table predicts, taken as uniform */
    JT_PHASE_SCALING, /* the inputs joined by proportional scaling */
} JtPhaseKind;

/* A table of the model, or a distribution that a phase yields. */
typedef struct {
    JtSignature signature;
    int phase;        /* that yields it, or -1 for a table */
    guint step;       /* of that phase's cycle */
    gboolean is_used; /* the joint depends on it */
} JtPiece;

typedef struct {
    JtPhaseKind kind;
    guint n_inputs;
    guint inputs[JT_MAX_MODEL_TABLES]; /* pieces */
} JtPhase;

typedef struct {
    GArray *pieces;      /* the model's tables first, in their order */
    GArray *phases;      /* in the order of work */
    int joint;           /* the piece that is the joint, or -1 if no plan reaches it */
    JtSignature missing; /* then: a distribution that would let the plan go on */
} JtPlan;

/* `first`, which may be NULL or empty, is a permissible cycle to take as the first phase.
 * Otherwise the plan is the first permissible cycle through all tables, if there is one. */
JtPlan *jt_plan_new(const JtOutline *outline, const JtOrder *first);
void jt_plan_free(JtPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtPlan, jt_plan_free)

static inline const JtPiece *jt_plan_piece(const JtPlan *plan, guint piece)
{
    return &g_array_index(plan->pieces, JtPiece, piece);
}

static inline const JtPhase *jt_plan_phase(const JtPlan *plan, guint phase)
{
    return &g_array_index(plan->phases, JtPhase, phase);
}

/* The variables that no table predicts, apart from Δ. */
JtVarSet jt_plan_unpredicted(const JtOutline *outline);
