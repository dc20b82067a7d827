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
    gboolean is_open; /* no phase has replaced it */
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

#define JT_END_OF_PHASE G_MAXUINT8
#define JT_MOST_AGENDA_ENTRIES 384

/* Phases that a user chose: the numbers of their pieces, and JT_END_OF_PHASE after each. A phase is
 * a permissible cycle, or the two pieces of a product. Wherever neither is possible, the phases
 * that assume something come in by themselves. Entries after the last end are a phase in the
 * making. */
typedef struct {
    guint length;
    guint8 entries[JT_MOST_AGENDA_ENTRIES];
} JtAgenda;

/* `cycle` may be NULL or empty. */
JtAgenda jt_agenda_of(const JtOrder *cycle);

/* The entries from `position` on, up to the end of their phase. */
JtOrder jt_agenda_phase(const JtAgenda *agenda, guint position);

/* Takes the agenda's phases, up to the first that is not possible, and plans the rest. `agenda` may
 * be NULL. */
JtPlan *jt_plan_follow(const JtOutline *outline, const JtAgenda *agenda);

/* The same without the rest, and with every phase kept. `n_taken` receives the number of entries
 * that were followed. */
JtPlan *jt_plan_begin(const JtOutline *outline, const JtAgenda *agenda, guint *n_taken);

/* Whether open pieces make a phase in this order, and of which kind. */
gboolean jt_plan_allows(const JtPlan *plan, const JtOrder *pieces, JtPhaseKind *kind);

/* Whether a path of open pieces, which may be one alone, can be closed to a permissible cycle,
 * perhaps by way of more. Its own steps are not checked. */
gboolean jt_plan_can_close(const JtPlan *plan, const JtOrder *path);

/* Whether some phase can begin with a piece. */
gboolean jt_plan_can_begin(const JtPlan *plan, guint piece);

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
