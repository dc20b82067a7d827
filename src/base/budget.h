/* Shares out the process's memory among jobs, so that none runs out of it.
 *
 * Work that is about to allocate much claims it first, by an estimate from the sizes in hand. A job
 * is known by its GCancellable, which long work has anyway. A claim that cannot be met cancels the
 * job, so the work needs no other way out than the one that it has. */
#pragma once

#include "base/memory.h"

#include <gio/gio.h>

/* Whether the job may allocate `bytes` on top of what it holds. Its first large claim waits until
 * other jobs leave room. Outside a job every claim is met. From any thread. */
gboolean jt_budget_claim(GCancellable *job, double bytes);

/* The same for so many doubles. */
static inline gboolean jt_budget_claim_numbers(GCancellable *job, double n)
{
    return jt_budget_claim(job, n * (double)sizeof(double));
}

/* Whether `bytes` are free now, beside all that jobs have claimed. */
gboolean jt_budget_has_room(double bytes);

/* In bytes. */
typedef struct {
    double needed; /* 0 if there was no shortage */
    double spare;
} JtShortage;

typedef void (*JtJobWork)(GCancellable *job, gpointer data);

/* Runs work as a job, which is also cancelled with `cancellable`. That may be NULL. If other jobs
 * leave too little for a later claim, the work is cancelled and then run again with all the memory
 * to itself. So no job waits while it holds much, and none fails for another's sake. */
JtShortage jt_budget_run(JtJobWork work, gpointer data, GCancellable *cancellable);

/* By jt_memory_measure(), unless another gauge is set before any job runs. */
JtMemory jt_budget_measure(void);
void jt_budget_set_gauge(JtMemory (*measure)(void));
