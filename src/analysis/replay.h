/* The first steps of an iteration on a small table, each with its ingredients, to be shown one by
 * one. */
#pragma once

#include "analysis/frame.h"
#include "conditional/model.h"
#include "plot/plot.h"

#define JT_MOST_REPLAY_CELLS 256

typedef struct {
    guint card;
    JtTable *kept; /* the margin that is kept or met, or the weights of a subset */
    JtTable *factor;
    JtVarSet given; /* what the factor is conditioned on */
    JtTable *after;
} JtReplayStep;

typedef struct {
    JtDocument *document;
    const char *method; /* these three are static and translated */
    const char *rule;
    const char *kept_title;
    JtColumnType type; /* of the iterates */
    GPtrArray *cards;  /* the names of the steps of one round */
    JtTable *start;
    GArray *steps;
} JtReplay;

/* These return NULL for a table past JT_MOST_REPLAY_CELLS, or a round that is too long. */

/* `names` are those of the cycle's tables. `start` is over the variables of its last one. */
JtReplay *jt_replay_icr(const JtDocument *document, const JtModel *cycle, const GPtrArray *names,
                        const JtTable *start);
JtReplay *jt_replay_scaling(const JtDocument *document, const JtTable *start,
                            const GPtrArray *targets);

/* Scales `start` to the subsets' sums in `goal`. */
JtReplay *jt_replay_subsets(const JtDocument *document, const JtTable *start,
                            const GPtrArray *subsets, const GPtrArray *names, const JtTable *goal);

JtReplay *jt_replay_ref(const JtReplay *replay);
void jt_replay_unref(JtReplay *replay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtReplay, jt_replay_unref)

static inline const JtReplayStep *jt_replay_step(const JtReplay *replay, guint step)
{
    return &g_array_index(replay->steps, JtReplayStep, step);
}

static inline const JtTable *jt_replay_before(const JtReplay *replay, guint step)
{
    return step > 0 ? jt_replay_step(replay, step - 1)->after : replay->start;
}

/* How much each step changes, with one marked. */
JtPlot *jt_replay_plot(const JtReplay *replay, guint step);
