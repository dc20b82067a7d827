/* Whether a joint owes its small error to making rows of the tables all but impossible.
 *
 * The error does not weigh rows, so it cannot tell. A reference that cannot exploit them does. A
 * row is starved if it gets under a hundredth of the reference's probability, and a joint is
 * unsound if one table's starved rows hold over a thousandth of the reference. */
#pragma once

#include "conditional/ranges.h"
#include "ensemble/ensemble.h"

/* What the last reference adds to the least change, so that no row is forced to vanish. */
#define JT_REFERENCE_ALLOWANCE 0.01

typedef struct {
    JtTable *joint; /* NULL if there is none */
    double change;  /* by which the tables were widened for it, if it is no method's */
    int method;     /* the position of the method whose joint it is, or -1 */
} JtReference;

/* The random scan, else the mean of the members. */
JtReference jt_reference_find(const JtEnsemble *ensemble);

/* For a model with neither: the joint of greatest entropy of its tables, widened by their least
 * change and the allowance. There is none if no change suffices, or past the size of a repair. */
JtReference jt_reference_of_ranges(const JtRanges *ranges, GCancellable *cancellable);

void jt_reference_clear(JtReference *reference);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtReference, jt_reference_clear)

/* The table whose starved rows hold the most of the reference. Rows of zeros do not count. */
typedef struct {
    gboolean is_unsound;
    guint table;
    double share;
} JtStarvation;

JtStarvation jt_starvation_measure(const JtModel *model, const JtTable *reference,
                                   const JtTable *joint);

/* The position of the sound method of least error. If none beats the reference, that is its
 * `method`, which may be -1. */
int jt_ensemble_find_sound(const JtEnsemble *ensemble, const JtModel *model,
                           const JtReference *reference, JtDivergence divergence,
                           GCancellable *cancellable);
