#include "gui/runner.h"

#include "analysis/run.h"
#include "gui/discard.h"

#include <sys/resource.h>

typedef struct {
    JtDocument *document; /* that the last job was given */
    GCancellable *job;    /* NULL when none is running */
    GTask *unstarted;     /* of that job, while it gives way to the analysis that is shown */
    JtResult *latest;
    JtResult *last_good;
    gboolean is_outdated;
    gboolean is_held;
    double progress;
    /* A job that started by itself is taken as slow after a while. Until then its results so far
     * are held back, since they would only flicker. One that is answered waits far less. */
    JtRunner *runner;
    guint slow_source;
    guint answer_source;
    gboolean is_slow;
    JtResult *held;
} Slot;

typedef struct {
    JtDocument *document;
    guint analysis;
    guint n_clearings;   /* the runner's, when it was prepared */
    gboolean needs_room; /* it waits for what was discarded to be freed */
    GWeakRef runner;
} Job;

/* A result so far, on its way to the main thread. */
typedef struct {
    GTask *task;
    JtResult *so_far;
    double fraction;
} Report;

/* In place of a fraction, for a job's last result. */
static const double FINISHED = 2;

static const guint SLOW_MILLISECONDS = 1000;
static const guint ANSWER_MILLISECONDS = 40;

/* The longest that other analyses give way to the one that is shown. */
static const guint HEAD_START_MILLISECONDS = 100;

/* Analyses may fill every core, and must then give way to the window and the display server. */
static const int NICENESS = 5;

struct _JtRunner {
    GObject parent;
    JtSession *session;
    GHashTable *slots; /* by the name of the analysis */
    guint others_source;
    guint n_clearings; /* how often old results were dropped to make room */
    gboolean shows_marks;
};

G_DEFINE_FINAL_TYPE(JtRunner, jt_runner, G_TYPE_OBJECT)

/* The jobs that are on a thread or queued for one, including those of runners that are gone. */
static int n_jobs;

static const json_t *get_settings(JtRunner *self, guint analysis)
{
    return jt_document_analysis(jt_session_get_document(self->session), analysis);
}

static Slot *get_slot(JtRunner *self, guint analysis)
{
    return g_hash_table_lookup(self->slots, jt_analysis_name(get_settings(self, analysis)));
}

static void forget_job(Slot *slot)
{
    if (slot->unstarted != NULL)
        g_task_return_pointer(slot->unstarted, NULL, NULL);
    g_clear_object(&slot->unstarted);
    g_clear_object(&slot->job);
    g_clear_handle_id(&slot->slow_source, g_source_remove);
    g_clear_handle_id(&slot->answer_source, g_source_remove);
    g_clear_pointer(&slot->held, jt_discard_result);
}

static void stop_job(Slot *slot)
{
    g_cancellable_cancel(slot->job);
    forget_job(slot);
    slot->is_slow = slot->is_held = FALSE;
    g_clear_pointer(&slot->document, jt_discard_document);
}

static void free_slot(Slot *slot)
{
    stop_job(slot);
    g_clear_pointer(&slot->latest, jt_discard_result);
    g_clear_pointer(&slot->last_good, jt_discard_result);
    g_free(slot);
}

static void free_job(Job *job)
{
    jt_document_unref(job->document);
    g_weak_ref_clear(&job->runner);
    g_free(job);
}

static void keep_result(Slot *slot, const JtResult *result)
{
    slot->is_outdated = FALSE;
    g_clear_pointer(&slot->latest, jt_discard_result);
    slot->latest = jt_result_ref(result);
    if (!jt_result_failed(result)) {
        g_clear_pointer(&slot->last_good, jt_discard_result);
        slot->last_good = jt_result_ref(result);
    }
}

static gboolean on_answer_due(gpointer data)
{
    Slot *slot = data;
    slot->answer_source = 0;
    if (slot->held != NULL && slot->held->is_answered) {
        keep_result(slot, slot->held);
        g_clear_pointer(&slot->held, jt_discard_result);
        g_signal_emit_by_name(slot->runner, "updated");
    }
    return G_SOURCE_REMOVE;
}

static gboolean on_job_slow(gpointer data)
{
    Slot *slot = data;
    slot->slow_source = 0;
    slot->is_slow = TRUE;
    if (slot->held != NULL)
        keep_result(slot, slot->held);
    g_signal_emit_by_name(slot->runner, "updated");
    return G_SOURCE_REMOVE;
}

/* Takes the result of a job, unless that has been cancelled or replaced. */
static void take_result(GTask *task, const JtResult *result, double progress)
{
    Job *job = g_task_get_task_data(task);
    g_autoptr(JtRunner) self = g_weak_ref_get(&job->runner);
    Slot *slot =
        self != NULL ? g_hash_table_lookup(self->slots, jt_analysis_name(result->analysis)) : NULL;
    if (slot == NULL || slot->job != g_task_get_cancellable(task))
        return;
    slot->progress = MIN(progress, 1);
    if (progress == FINISHED) {
        forget_job(slot);
        slot->is_slow = FALSE;
    } else if (slot->slow_source != 0) {
        g_clear_pointer(&slot->held, jt_discard_result);
        if (!result->is_answered || slot->answer_source != 0) {
            slot->held = jt_result_ref(result);
            return;
        }
    }
    keep_result(slot, result);
    g_signal_emit_by_name(self, "updated");
}

static gboolean deliver(gpointer data)
{
    Report *report = data;
    take_result(report->task, report->so_far, report->fraction);
    g_object_unref(report->task);
    jt_result_unref(report->so_far);
    g_free(report);
    return G_SOURCE_REMOVE;
}

static void observe(double fraction, const JtResult *so_far, gpointer task)
{
    Report *report = g_new(Report, 1);
    *report = (Report){g_object_ref(task), jt_result_ref(so_far), fraction};
    g_idle_add(deliver, report);
}

static gpointer analyse(gpointer task)
{
    /* On Linux this lowers only the calling thread, and those that it goes on to start. */
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    const Job *job = g_task_get_task_data(task);
    if (job->needs_room)
        jt_discard_wait();
    g_autoptr(JtRun) run = jt_run_new(job->document, g_task_get_cancellable(task));
    jt_run_observe(run, observe, task);
    return jt_run_analysis(run, job->analysis);
}

/* A priority cannot be raised again, so the analysis gets a thread that is not the pool's. */
static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    if (!g_task_return_error_if_cancelled(task))
        g_task_return_pointer(task, g_thread_join(g_thread_new("analysis", analyse, task)),
                              (GDestroyNotify)jt_result_unref);
    g_atomic_int_add(&n_jobs, -1);
}

static void start_job(Slot *slot)
{
    g_autoptr(GTask) task = g_steal_pointer(&slot->unstarted);
    if (task == NULL)
        return;
    g_atomic_int_inc(&n_jobs);
    g_task_run_in_thread(task, work);
}

static gboolean start_others(gpointer data)
{
    JtRunner *self = data;
    self->others_source = 0;
    const JtDocument *document = jt_session_get_document(self->session);
    for (guint i = 0; i < document->analyses->len; i++)
        start_job(get_slot(self, i));
    return G_SOURCE_REMOVE;
}

/* The analysis that is shown gets the cores first, and the rest start when the window is idle. */
static void schedule(JtRunner *self)
{
    g_clear_handle_id(&self->others_source, g_source_remove);
    const int analysis = jt_session_get_analysis(self->session);
    if (analysis < 0)
        return;
    Slot *shown = get_slot(self, (guint)analysis);
    start_job(shown);
    self->others_source = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE,
                                             shown->job != NULL ? HEAD_START_MILLISECONDS : 0,
                                             start_others, self, NULL);
}

static void on_job_done(GObject *source, GAsyncResult *task, gpointer unused);

static void outdate(JtRunner *self, Slot *slot)
{
    stop_job(slot);
    slot->document = jt_document_ref(jt_session_get_document(self->session));
    slot->is_outdated = TRUE;
    slot->progress = 0;
}

static gboolean waits(const json_t *analysis)
{
    return jt_kind_of(analysis) != NULL && jt_kind_of(analysis)->waits;
}

static Job *prepare_job(JtRunner *self, Slot *slot, guint analysis)
{
    const JtDocument *document = jt_session_get_document(self->session);
    outdate(self, slot);
    slot->job = g_cancellable_new();
    if (!waits(jt_document_analysis(document, analysis))) {
        slot->slow_source = g_timeout_add(SLOW_MILLISECONDS, on_job_slow, slot);
        slot->answer_source = g_timeout_add(ANSWER_MILLISECONDS, on_answer_due, slot);
    }
    Job *job = g_new0(Job, 1);
    job->document = jt_document_ref(document);
    job->analysis = analysis;
    job->n_clearings = self->n_clearings;
    g_weak_ref_init(&job->runner, self);
    slot->unstarted = g_task_new(NULL, slot->job, on_job_done, NULL);
    g_task_set_task_data(slot->unstarted, job, (GDestroyNotify)free_job);
    return job;
}

/* Drops the results that are only shown dimmed, and returns whether there were any. */
static gboolean drop_old_results(JtRunner *self)
{
    gboolean has_dropped = FALSE;
    for (guint i = 0; i < jt_session_get_document(self->session)->analyses->len; i++) {
        Slot *slot = get_slot(self, i);
        if (slot->last_good == NULL || jt_runner_get_current(self, (int)i) != NULL)
            continue;
        if (slot->latest == slot->last_good)
            g_clear_pointer(&slot->latest, jt_discard_result);
        g_clear_pointer(&slot->last_good, jt_discard_result);
        has_dropped = TRUE;
    }
    return has_dropped;
}

/* Old results may hold the memory that a job lacked, or be on their way to being freed. It then
 * starts anew. Jobs that fail together each do, though only the first finds anything to drop. */
static gboolean make_room_for(JtRunner *self, GTask *task, const JtResult *result)
{
    const Job *job = g_task_get_task_data(task);
    const int analysis = jt_document_find_analysis(jt_session_get_document(self->session),
                                                   jt_analysis_name(result->analysis));
    if (analysis < 0 || get_slot(self, (guint)analysis)->job != g_task_get_cancellable(task))
        return FALSE;
    self->n_clearings += drop_old_results(self) ? 1 : 0;
    if (job->needs_room && job->n_clearings == self->n_clearings)
        return FALSE;
    prepare_job(self, get_slot(self, (guint)analysis), (guint)analysis)->needs_room = TRUE;
    /* The views let go of those results now. */
    g_signal_emit_by_name(self, "updated");
    return TRUE;
}

static void on_job_done(GObject *source, GAsyncResult *task, gpointer unused)
{
    g_autoptr(JtResult) result = g_task_propagate_pointer(G_TASK(task), NULL);
    Job *job = g_task_get_task_data(G_TASK(task));
    g_autoptr(JtRunner) self = g_weak_ref_get(&job->runner);
    if (result == NULL || self == NULL)
        return;
    if (!result->lacks_memory || !make_room_for(self, G_TASK(task), result))
        take_result(G_TASK(task), result, FINISHED);
    schedule(self);
}

static gboolean is_gone(gpointer name, gpointer slot, gpointer document)
{
    return jt_document_find_analysis(document, name) < 0;
}

static void follow_document(JtRunner *self, gboolean holds)
{
    const JtDocument *document = jt_session_get_document(self->session);
    g_hash_table_foreach_remove(self->slots, is_gone, (gpointer)document);
    for (guint i = 0; i < document->analyses->len; i++) {
        const char *name = jt_analysis_name(jt_document_analysis(document, i));
        Slot *slot = g_hash_table_lookup(self->slots, name);
        if (slot == NULL) {
            slot = g_new0(Slot, 1);
            slot->runner = self;
            g_hash_table_insert(self->slots, g_strdup(name), slot);
        }
        if (slot->document != NULL && jt_analysis_is_unchanged(slot->document, document, name))
            continue;
        if (holds || waits(jt_document_analysis(document, i)))
            outdate(self, slot);
        else
            prepare_job(self, slot, i);
        slot->is_held = holds && !waits(jt_document_analysis(document, i));
    }
    schedule(self);
    g_signal_emit_by_name(self, "updated");
}

static void on_session_changed(JtRunner *self)
{
    follow_document(self, FALSE);
}

static void jt_runner_finalize(GObject *object)
{
    JtRunner *self = JT_RUNNER(object);
    g_clear_handle_id(&self->others_source, g_source_remove);
    g_hash_table_unref(self->slots);
    g_object_unref(self->session);
    G_OBJECT_CLASS(jt_runner_parent_class)->finalize(object);
}

static void jt_runner_class_init(JtRunnerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_runner_finalize;
    g_signal_new("updated", JT_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void jt_runner_init(JtRunner *self)
{
    self->slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)free_slot);
}

JtRunner *jt_runner_new(JtSession *session)
{
    JtRunner *self = g_object_new(JT_TYPE_RUNNER, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    follow_document(self, jt_session_is_recovered(session));
    return self;
}

JtSession *jt_runner_get_session(JtRunner *self)
{
    return self->session;
}

JtOutcome jt_runner_get_outcome(JtRunner *self, int analysis)
{
    if (analysis < 0)
        return (JtOutcome){0};
    const Slot *slot = get_slot(self, (guint)analysis);
    const gboolean lacks_memory =
        slot->latest != NULL && slot->latest->lacks_memory && !slot->is_outdated;
    return (JtOutcome){.latest = slot->latest,
                       .last_good = slot->last_good,
                       .is_pending = slot->job != NULL,
                       .waits = slot->is_slow || slot->is_held || lacks_memory ||
                                waits(get_settings(self, (guint)analysis)),
                       .is_held = slot->is_held,
                       .is_outdated = slot->is_outdated,
                       .is_answered =
                           slot->latest != NULL && slot->latest->is_answered && !slot->is_outdated,
                       .progress = slot->progress};
}

const JtResult *jt_runner_get_current(JtRunner *self, int analysis)
{
    const JtOutcome outcome = jt_runner_get_outcome(self, analysis);
    return !outcome.is_outdated && outcome.latest == outcome.last_good ? outcome.latest : NULL;
}

void jt_runner_start(JtRunner *self, guint analysis)
{
    const gboolean was_held = get_slot(self, analysis)->is_held;
    for (guint i = 0; i < jt_session_get_document(self->session)->analyses->len; i++) {
        if (i == analysis || (was_held && get_slot(self, i)->is_held))
            prepare_job(self, get_slot(self, i), i);
    }
    start_job(get_slot(self, analysis));
    schedule(self);
    g_signal_emit_by_name(self, "updated");
}

void jt_runner_cancel(JtRunner *self, guint analysis)
{
    Slot *slot = get_slot(self, analysis);
    g_cancellable_cancel(slot->job);
    forget_job(slot);
    g_signal_emit_by_name(self, "updated");
}

gboolean jt_runner_get_shows_marks(JtRunner *self)
{
    return self->shows_marks;
}

void jt_runner_set_shows_marks(JtRunner *self, gboolean shows_marks)
{
    self->shows_marks = shows_marks;
    g_signal_emit_by_name(self, "updated");
}

gboolean jt_runner_wait_for_jobs(GTimeSpan patience)
{
    const gint64 end = g_get_monotonic_time() + patience;
    while (g_atomic_int_get(&n_jobs) > 0 && g_get_monotonic_time() < end)
        g_usleep(G_TIME_SPAN_MILLISECOND);
    return g_atomic_int_get(&n_jobs) == 0;
}
