#include "numeric/parallel.h"

#include <pthread.h>

enum {
    /* More than a desktop has cores, and a bound on a mistyped JOINTLY_THREADS. */
    MOST_THREADS = 256
};

/* Between reviews. Five results a second are as many as a reader can follow. */
static const gint64 SHORTEST_PAUSE = 200 * G_TIME_SPAN_MILLISECOND;

typedef struct {
    JtBatch *batch;
    GCancellable *cancellable;
    pthread_mutex_t mutex; /* ThreadSanitizer cannot see GLib's */
    pthread_cond_t all_left;
    guint next;
    guint done; /* all pieces before this are finished */
    guint workers;
    gboolean *is_finished;
} Crew;

static gpointer work(gpointer data)
{
    Crew *crew = data;
    pthread_mutex_lock(&crew->mutex);
    while (crew->next < crew->batch->n && !g_cancellable_is_cancelled(crew->cancellable)) {
        const guint number = crew->next++;
        pthread_mutex_unlock(&crew->mutex);
        crew->batch->work(crew->batch, number);
        pthread_mutex_lock(&crew->mutex);
        /* A piece that was cut short is not finished. */
        crew->is_finished[number] = !g_cancellable_is_cancelled(crew->cancellable);
        while (crew->is_finished[crew->done])
            crew->done++;
    }
    if (--crew->workers == 0)
        pthread_cond_signal(&crew->all_left);
    pthread_mutex_unlock(&crew->mutex);
    return NULL;
}

guint jt_batch_count_threads(void)
{
    const char *asked = g_getenv("JOINTLY_THREADS");
    guint64 number = 0;
    if (asked != NULL && g_ascii_string_to_unsigned(asked, 10, 1, MOST_THREADS, &number, NULL))
        return (guint)number;
    return MIN(g_get_num_processors(), MOST_THREADS);
}

void jt_batch_run(JtBatch *batch, GCancellable *cancellable)
{
    g_return_if_fail(batch->work != NULL && batch->review != NULL);
    const guint n_threads = MIN(jt_batch_count_threads(), batch->n);
    Crew crew = {.batch = batch,
                 .cancellable = cancellable,
                 .workers = n_threads,
                 .is_finished = g_new0(gboolean, batch->n + 1)};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&crew.all_left, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&crew.mutex, NULL);
    GThread *threads[MOST_THREADS];
    for (guint i = 0; i < n_threads; i++)
        threads[i] = g_thread_new("batch", work, &crew);

    gint64 pause = SHORTEST_PAUSE;
    guint reviewed = 0;
    pthread_mutex_lock(&crew.mutex);
    while (crew.workers > 0) {
        const gint64 end = g_get_monotonic_time() + pause;
        const struct timespec deadline = {end / G_USEC_PER_SEC, end % G_USEC_PER_SEC * 1000};
        if (pthread_cond_timedwait(&crew.all_left, &crew.mutex, &deadline) == 0 ||
            crew.done == reviewed)
            continue;
        reviewed = crew.done;
        pthread_mutex_unlock(&crew.mutex);
        const gint64 start = g_get_monotonic_time();
        batch->review(batch, reviewed);
        /* Reviews never take more than about a tenth of one core. */
        pause = MAX(SHORTEST_PAUSE, 10 * (g_get_monotonic_time() - start));
        pthread_mutex_lock(&crew.mutex);
    }
    pthread_mutex_unlock(&crew.mutex);
    for (guint i = 0; i < n_threads; i++)
        g_thread_join(threads[i]);
    pthread_mutex_destroy(&crew.mutex);
    pthread_cond_destroy(&crew.all_left);
    g_free(crew.is_finished);
}
