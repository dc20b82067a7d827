/* The first steps of an iteration on a small table, each with its ingredients, to be shown one by
 * one. */
#pragma once

#include "analysis/frame.h"
#include "conditional/model.h"
#include "document/pivot.h"
#include "plot/plot.h"

#define JT_MOST_REPLAY_CELLS 256

typedef enum {
    JT_REPLAY_ICR,     /* after = kept × factor, ÷ divisor if there is one */
    JT_REPLAY_SCALING, /* factor = kept ÷ divisor, and after = factor × before */
    JT_REPLAY_SUBSETS, /* factor = θ to the power of kept, and after = factor × before */
} JtReplayKind;

typedef struct {
    guint card;
    JtPivot pivot; /* of `after`: that of ICR's table, or of the counts */
    JtTable *kept; /* the margin that is kept or met, or the weights of a subset */
    /* The margin before scaling. For ICR, the total in each combination of Δ that a row of zeros
     * leaves, or NULL if none is lost. */
    JtTable *divisor;
    JtTable *factor;
    JtTable *after;
    double observed; /* of a subset: its observed sum, and the θ that brings it to γ times that */
    double theta;
} JtReplayStep;

typedef struct {
    JtReplayKind kind;
    JtDocument *document;
    const char *method; /* static and translated */
    JtColumnType type;  /* of the iterates */
    double gamma;       /* of subsets */
    GPtrArray *cards;   /* the names of the steps of one round */
    JtTable *start;
    GArray *steps;
} JtReplay;

/* These return NULL for a table past JT_MOST_REPLAY_CELLS, or a round that is too long. */

/* `names` are those of the cycle's tables. `start` is over the variables of its last one. */
JtReplay *jt_replay_icr(const JtDocument *document, const JtModel *cycle, const GPtrArray *names,
                        const JtTable *start);

/* In these two, `source` names the table whose rows and columns the steps keep. */
JtReplay *jt_replay_scaling(const JtDocument *document, const char *source, const JtTable *start,
                            const GPtrArray *targets);

typedef struct {
    const GPtrArray *weights;
    const GPtrArray *names;
    const JtTable *observed; /* counts, or proportions */
    double gamma;
} JtReplaySubsets;

/* Scales `start` to γ times each subset's observed sum. */
JtReplay *jt_replay_subsets(const JtDocument *document, const char *source, const JtTable *start,
                            const JtReplaySubsets *subsets);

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
