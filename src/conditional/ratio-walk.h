/* Compatibility of tables that all involve the same variables.
 *
 * Two cells in one row of a table have a known ratio. A spanning forest of the support therefore
 * gives the only candidate for the joint, and any other row either agrees or closes a loop of
 * cells with two different odds ratios. The walk uses logarithms and takes linear time.
 *
 * The first loop that it meets may be a trifle, so the witness is the gravest of that, of the loops
 * of two and four cells in each pair of tables, and, where zeros can leave none so short, of the
 * loop that the worst edge closes. Past a limit of work, only a part of those is searched. */
#pragma once

#include "conditional/witness.h"

typedef struct {
    JtTable *shape;     /* the joint within each region, summing to 1 there */
    guint32 *region_of; /* for each cell, counted from 1; 0 outside the support */
    gsize regions;
} JtWalk;

void jt_walk_clear(JtWalk *walk);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtWalk, jt_walk_clear)

/* Walks the tables in `group`, whose signatures cover the same variables. Returns YES with the
 * `walk`, NO with the `witness`, or UNKNOWN if cancelled. A YES assumes that
 * jt_witness_find_stranded() found nothing. If `witness` holds a graver one already, that stays. */
JtAnswer jt_walk_ratios(const JtModel *model, JtSet group, JtWalk *walk, JtWitness *witness,
                        GCancellable *cancellable);

/* The joint that gives each region the mass that `shares` has there, conditioned on `delta`. */
JtTable *jt_walk_joint(const JtWalk *walk, const JtTable *shares, JtVarSet delta);
