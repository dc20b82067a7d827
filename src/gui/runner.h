/* Keeps the results of a session's analyses current, on worker threads.
 *
 * A job gets a state of the document that never changes. An edit cancels the jobs that it
 * outdates, and their results are dropped; other analyses are left alone. The analysis that is
 * shown starts first. Recovered work waits to be asked, since an analysis may be what ended the
 * program.
 *
 * Signals:
 *   updated   a result arrived or went out of date, or the marks were switched */
#pragma once

#include "analysis/result.h"
#include "gui/session.h"

#define JT_TYPE_RUNNER (jt_runner_get_type())
G_DECLARE_FINAL_TYPE(JtRunner, jt_runner, JT, RUNNER, GObject)

JtRunner *jt_runner_new(JtSession *session);
JtSession *jt_runner_get_session(JtRunner *self);

typedef struct {
    const JtResult *latest;    /* NULL until the first has arrived */
    const JtResult *last_good; /* the latest that did not fail, or NULL */
    gboolean is_pending;       /* a job is running, or about to */
    gboolean waits;            /* it runs on request, or for so long that it can be stopped */
    gboolean is_held;          /* it is recovered work, and has yet to be asked for */
    gboolean is_outdated;      /* `latest` is for an earlier state of the document */
    gboolean
        is_answered; /* `latest` is current, and its headline final, though its job may go on */
    double progress; /* below 1 if `latest` is from a job that has not finished */
} JtOutcome;

/* Of an analysis of the session's document, or all zeros for -1. */
JtOutcome jt_runner_get_outcome(JtRunner *self, int analysis);

/* The result of an analysis if it is current and did not fail, else NULL. */
const JtResult *jt_runner_get_current(JtRunner *self, int analysis);

/* Starts and stops an analysis whose outcome `waits`. Stopping keeps its result so far. Starting
 * one that is held starts all that are. */
void jt_runner_start(JtRunner *self, guint analysis);
void jt_runner_cancel(JtRunner *self, guint analysis);

/* Whether grids highlight the cells that the shown result points to. */
gboolean jt_runner_get_shows_marks(JtRunner *self);
void jt_runner_set_shows_marks(JtRunner *self, gboolean shows_marks);

/* Waits for the jobs of all runners to end. Returns whether they did in time. */
gboolean jt_runner_wait_for_jobs(GTimeSpan patience);
