/* Carrying out a plan. */
#pragma once

#include "conditional/plan.h"
#include "conditional/start.h"
#include "conditional/stationary.h"

/* What happened in one phase. */
typedef struct {
    JtStationary *stationary; /* of a cycle */
    GArray *trace;            /* of a cycle, if asked for */
    gboolean converged;
} JtPhaseRun;

typedef struct {
    GArray *phases;     /* of JtPhaseRun */
    JtTable *joint;     /* NULL if the plan has none, or all mass was lost */
    gboolean converged; /* every phase did */
    gboolean is_forced; /* nothing was assumed: any joint that fits the tables is this one */
    gboolean is_exact;  /* no phase stopped an iteration at a tolerance */
} JtPlanRun;

typedef struct {
    JtStart start;
    const JtTable *known_joint; /* spares the search for stationary distributions; may be NULL */
    gboolean traces;
    gboolean keeps_steps; /* every step's stationary distribution, within JT_MOST_STEP_CELLS */
} JtPlanOptions;

#define JT_MOST_STEP_CELLS (1 << 22)

/* Returns NULL only if cancelled. */
JtPlanRun *jt_plan_run(const JtPlan *plan, const JtModel *model, const JtPlanOptions *options,
                       GCancellable *cancellable);
void jt_plan_run_free(JtPlanRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtPlanRun, jt_plan_run_free)

static inline const JtPhaseRun *jt_plan_run_phase(const JtPlanRun *run, guint phase)
{
    return &g_array_index(run->phases, JtPhaseRun, phase);
}
