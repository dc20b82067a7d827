#include "gui/result/ask-bounds.h"

#include <math.h>

/* A linear programme's zero may be 1e-17, which must not be shown as if it meant something. */
static const double GRAINS = 1e10;

typedef struct {
    JtRanges *ranges;
    JtSpace space;
    JtVarSet variables;
    GPtrArray *known;
} Job;

static void free_job(Job *job)
{
    jt_ranges_unref(job->ranges);
    g_ptr_array_unref(job->known);
    g_free(job);
}

static GPtrArray *list_levels(const Job *job)
{
    GPtrArray *events = jt_table_array_new();
    JT_FOR_EACH_MEMBER (v, job->variables) {
        for (guint level = 0; level < job->space.levels[v]; level++) {
            JtTable *event = jt_table_new(&job->space, jt_set_of(v));
            event->cells[level] = 1;
            g_ptr_array_add(events, event);
        }
    }
    return events;
}

/* NULL if nothing is known. */
static JtTable *join_known(const GPtrArray *known)
{
    JtTable *all = known->len > 0 ? jt_table_ref(known->pdata[0]) : NULL;
    for (guint i = 1; i < known->len; i++) {
        g_autoptr(JtTable) earlier = all;
        all = jt_table_product(earlier, known->pdata[i]);
    }
    return all;
}

static double tidy(double bound)
{
    return bound <= 0 ? 0 : round(bound * GRAINS) / GRAINS;
}

static void work(GTask *task, gpointer unused, gpointer data, GCancellable *cancellable)
{
    if (g_task_return_error_if_cancelled(task))
        return;
    const Job *job = data;
    g_autoptr(GPtrArray) levels = list_levels(job);
    g_autoptr(JtTable) given = join_known(job->known);
    JtBounds *bounds = g_new0(JtBounds, levels->len + 1);
    jt_ranges_bound(job->ranges, given, levels, bounds, cancellable);
    bounds[levels->len] = (JtBounds){1, 1};
    if (given != NULL && !g_cancellable_is_cancelled(cancellable)) {
        g_autoptr(GPtrArray) selection = g_ptr_array_new();
        g_ptr_array_add(selection, given);
        jt_ranges_bound(job->ranges, NULL, selection, &bounds[levels->len], cancellable);
    }
    for (guint i = 0; i <= levels->len; i++)
        bounds[i] = (JtBounds){tidy(bounds[i].lowest), tidy(bounds[i].highest)};
    g_task_return_pointer(task, bounds, g_free);
}

void jt_ask_bounds_async(const JtRanges *ranges, const JtTable *joint, GPtrArray *known,
                         GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    Job *job = g_new(Job, 1);
    *job = (Job){jt_ranges_ref(ranges), joint->space, joint->variables, g_ptr_array_ref(known)};
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    g_task_set_task_data(task, job, (GDestroyNotify)free_job);
    g_task_run_in_thread(task, work);
}

JtBounds *jt_ask_bounds_finish(GAsyncResult *result)
{
    return g_task_propagate_pointer(G_TASK(result), NULL);
}
