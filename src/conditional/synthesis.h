/* From a conditionally specified model to its joint and its verdict.
 *
 * A model is compatible when some joint has all its tables as conditionals, and gives positive
 * probability to every row that they define. docs/methods.md gives the order of the tests. */
#pragma once

#include "conditional/phases.h"
#include "conditional/witness.h"

typedef enum {
    JT_SOURCE_NONE,
    JT_SOURCE_PLAN,
    JT_SOURCE_EQUATIONS,         /* the plan's joint did not fit, and this one does */
    JT_SOURCE_EQUATIONS_UNIFORM, /* the same, with the unpredicted variables uniform */
} JtJointSource;

typedef struct {
    JtPlan *plan;
    JtPlanRun *run;
    JtTable *joint; /* NULL if there is none to give */
    JtJointSource source;
    JtFit fit; /* of the joint */
    JtAnswer is_compatible;
    JtAnswer is_unique;
    JtWitness witness;
    double regions; /* NaN if not known */
} JtSynthesis;

/* `agenda` and `start` may be NULL. Returns NULL only if cancelled. */
JtSynthesis *jt_synthesise(const JtModel *model, const JtAgenda *agenda, const JtTable *start,
                           GCancellable *cancellable);
void jt_synthesis_free(JtSynthesis *synthesis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtSynthesis, jt_synthesis_free)
