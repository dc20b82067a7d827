#include "base/budget.h"

#include <math.h>
#include <pthread.h>

#define MEBIBYTE (1024.0 * 1024.0)

/* Less than this is not worth the reading of /proc. */
static const double TINY = MEBIBYTE;

/* Less than this waits for no other job, so that a small model stays live beside a large one. */
static const double SMALL = 16 * MEBIBYTE;

/* A claim must leave a share of itself free, up to a limit, for the window and for small jobs. */
static const double HEADROOM_SHARE = 0.25;
static const double MOST_HEADROOM = 128 * MEBIBYTE;

/* A waiting job looks this often whether it is cancelled, or memory has been freed. */
static const gulong BETWEEN_LOOKS = 20 * G_TIME_SPAN_MILLISECOND;

typedef struct {
    double largest; /* of its claims that were met */
    gboolean is_alone;
    gboolean was_crowded;
    JtShortage shortage;
} Job;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* ThreadSanitizer cannot see GLib's */
static GPtrArray *jobs;
static JtMemory (*gauge)(void) = jt_memory_measure;

static GQuark job_quark(void)
{
    return g_quark_from_static_string("jt-budget-job");
}

/* A claim counts until its job ends, though some of it is by then no longer free. That errs on the
 * safe side, and only makes another job wait. */
static double sum_other_claims(const Job *job)
{
    double sum = 0;
    for (guint i = 0; jobs != NULL && i < jobs->len; i++) {
        const Job *other = jobs->pdata[i];
        if (other != job && other->largest >= SMALL)
            sum += job != NULL && (other->is_alone || job->is_alone) ? INFINITY : other->largest;
    }
    return sum;
}

static double with_headroom(double bytes)
{
    return bytes + fmin(HEADROOM_SHARE * bytes, MOST_HEADROOM);
}

static gboolean claim_locked(Job *job, GCancellable *cancellable, double bytes)
{
    /* A search makes the same small claim thousands of times. */
    if (bytes < SMALL && bytes <= job->largest)
        return TRUE;
    const double needed = with_headroom(bytes);
    while (!g_cancellable_is_cancelled(cancellable)) {
        const JtMemory memory = gauge();
        const double others = bytes < SMALL && needed <= memory.spare ? 0 : sum_other_claims(job);
        if (isfinite(others) && needed + others <= memory.spare) {
            job->largest = fmax(job->largest, bytes);
            return TRUE;
        }
        if (others == 0 || needed > memory.total) {
            job->shortage = (JtShortage){needed, memory.spare};
            return FALSE;
        }
        if (job->largest >= SMALL) {
            job->was_crowded = TRUE;
            return FALSE;
        }
        pthread_mutex_unlock(&lock);
        g_usleep(BETWEEN_LOOKS);
        pthread_mutex_lock(&lock);
    }
    return FALSE;
}

gboolean jt_budget_claim(GCancellable *job, double bytes)
{
    Job *own = job != NULL && bytes >= TINY ? g_object_get_qdata(G_OBJECT(job), job_quark()) : NULL;
    if (own == NULL)
        return TRUE;
    pthread_mutex_lock(&lock);
    const gboolean is_met = claim_locked(own, job, bytes);
    pthread_mutex_unlock(&lock);
    if (!is_met)
        g_cancellable_cancel(job);
    return is_met;
}

gboolean jt_budget_has_room(double bytes)
{
    if (bytes < SMALL)
        return TRUE;
    pthread_mutex_lock(&lock);
    const double claimed = sum_other_claims(NULL);
    pthread_mutex_unlock(&lock);
    return with_headroom(bytes) + claimed <= gauge().spare;
}

static void pass_on(GCancellable *cancellable, gpointer job)
{
    g_cancellable_cancel(job);
}

static Job attempt(JtJobWork work, gpointer data, GCancellable *cancellable, gboolean is_alone)
{
    Job job = {.is_alone = is_alone};
    g_autoptr(GCancellable) own = g_cancellable_new();
    g_object_set_qdata(G_OBJECT(own), job_quark(), &job);
    const gulong handler = cancellable != NULL
                               ? g_cancellable_connect(cancellable, G_CALLBACK(pass_on), own, NULL)
                               : 0;
    pthread_mutex_lock(&lock);
    if (jobs == NULL)
        jobs = g_ptr_array_new();
    g_ptr_array_add(jobs, &job);
    pthread_mutex_unlock(&lock);

    work(own, data);

    pthread_mutex_lock(&lock);
    g_ptr_array_remove_fast(jobs, &job);
    pthread_mutex_unlock(&lock);
    g_cancellable_disconnect(cancellable, handler);
    g_object_set_qdata(G_OBJECT(own), job_quark(), NULL);
    return job;
}

JtShortage jt_budget_run(JtJobWork work, gpointer data, GCancellable *cancellable)
{
    const Job first = attempt(work, data, cancellable, FALSE);
    if (!first.was_crowded || g_cancellable_is_cancelled(cancellable))
        return first.shortage;
    return attempt(work, data, cancellable, TRUE).shortage;
}

JtMemory jt_budget_measure(void)
{
    return gauge();
}

void jt_budget_set_gauge(JtMemory (*measure)(void))
{
    gauge = measure;
}
