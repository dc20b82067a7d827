/* The members of an ensemble: the exact stationary joint of each fixed scan. */
#pragma once

#include "conditional/plan.h"

/* All orders of six full conditionals. */
#define JT_MOST_CYCLES 120

typedef struct {
    JtTable *joint;
    GArray *phases; /* the JtPhase of each cycle behind it, ending in the step that it is after */
    gboolean is_of_first_cycle;
} JtMember;

typedef struct {
    JtPlan *plan; /* whose pieces the phases refer to */
    GArray *members;
    guint n_cycles;     /* that were used; of a divided model, combinations of them */
    gboolean is_sample; /* there are more */
    gboolean converged;
} JtMembers;

/* A cycle gives a member for each step that covers every variable. A divided model gives one for
 * each combination of its phases' cycles and such steps. Past JT_MOST_CYCLES, or fewer for a large
 * joint, a seeded sample is taken. Meaningless if cancelled. */
JtMembers *jt_members_find(const JtModel *model, guint64 seed, GCancellable *cancellable);

/* At least as many as that can find. */
double jt_members_count_most(const JtModel *model);

/* The most cycles that it runs. */
guint jt_members_count_affordable_cycles(double joint_cells, guint n_tables);

void jt_members_free(JtMembers *members);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtMembers, jt_members_free)

static inline const JtMember *jt_members_get(const JtMembers *members, guint i)
{
    return &g_array_index(members->members, JtMember, i);
}

/* The stationary joint after the last full table of a cycle, from the default start. NULL if no
 * mass remains. */
JtTable *jt_fixed_scan_joint(const JtModel *cycle, gboolean *converged, GCancellable *cancellable);

/* The stationary joint when each update is chosen at random, with these probabilities or equal
 * ones for NULL. All tables must be full. NULL if no mass remains. */
JtTable *jt_random_scan_joint(const JtModel *model, const double *probabilities,
                              gboolean *converged, GCancellable *cancellable);
