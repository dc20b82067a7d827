/* Measuring memory, and sharing it out among jobs. */
#include "base/budget.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define MIB (1024.0 * 1024.0)

static const GTimeSpan PATIENCE = 60 * G_TIME_SPAN_SECOND;

/* Stands for the root of the file system. */
static char *root;

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name = NULL; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_assert_cmpint(g_remove(path), ==, 0);
}

static void put(const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(root, name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void assert_measured(double total, double spare)
{
    const JtMemory memory = jt_memory_measure_below(root);
    assert_near(memory.total, total * MIB, 0);
    assert_near(memory.spare, spare * MIB, 0);
}

static void test_measure(void)
{
    root = g_dir_make_tmp("jointly-XXXXXX", NULL);
    put("proc/meminfo", "MemTotal: 8388608 kB\nMemFree: 1024 kB\nMemAvailable:    1048576 kB\n");
    put("proc/self/status",
        "Name:\tx\nVmSize:\t 40960 kB\nRssAnon:\t   10240 kB\nVmData:\t 20480 kB\n");
    assert_measured(1034, 1024);

    /* The limit is on the group above: 512 MiB, of which 256 are used, 64 of them by caches. */
    put("proc/self/cgroup", "0::/user/app\n");
    put("sys/fs/cgroup/user/app/memory.max", "max\n");
    put("sys/fs/cgroup/user/memory.max", "536870912\n");
    put("sys/fs/cgroup/user/memory.current", "268435456\n");
    put("sys/fs/cgroup/user/memory.stat", "anon 5\ninactive_file 50331648\nactive_file 16777216\n");
    assert_measured(330, 320);

    /* A container of the first version sees its own group at the top. */
    put("proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/b\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "134217728\n");
    put("sys/fs/cgroup/memory/memory.usage_in_bytes", "33554432\n");
    assert_measured(106, 96);
    remove_tree(root);
    g_clear_pointer(&root, g_free);
}

/* A machine of 1,000 MiB, of which the jobs here only say what they use. */
static int used;
static int most_used;
static int n_looks;

static JtMemory measure(void)
{
    g_atomic_int_inc(&n_looks);
    return (JtMemory){1000 * MIB, (1000 - g_atomic_int_get(&used)) * MIB};
}

static void await(const int *counter, int least)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE;
    while (g_atomic_int_get(counter) < least) {
        g_assert_cmpint(g_get_monotonic_time(), <, deadline);
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
}

/* It claims and uses each amount in turn, and goes on after one when it is allowed to. */
typedef struct {
    int amounts[2];
    int n_allowed;
    int n_met;
    int n_attempts;
    GCancellable *cancellable;
    GThread *thread;
    JtShortage shortage;
} Job;

static void work(GCancellable *cancellable, gpointer data)
{
    Job *job = data;
    int held = 0;
    g_atomic_int_inc(&job->n_attempts);
    for (int i = 0; i < 2 && job->amounts[i] > 0; i++) {
        if (!jt_budget_claim(cancellable, job->amounts[i] * MIB)) {
            g_assert_true(g_cancellable_is_cancelled(cancellable));
            break;
        }
        held += job->amounts[i];
        const int now = g_atomic_int_add(&used, job->amounts[i]) + job->amounts[i];
        if (now > g_atomic_int_get(&most_used))
            g_atomic_int_set(&most_used, now);
        g_atomic_int_inc(&job->n_met);
        await(&job->n_allowed, i + 1);
    }
    g_atomic_int_add(&used, -held);
}

static gpointer run_job(gpointer data)
{
    Job *job = data;
    job->shortage = jt_budget_run(work, job, job->cancellable);
    return NULL;
}

static void start(Job *job)
{
    job->thread = g_thread_new("job", run_job, job);
}

static void finish(Job *job)
{
    g_atomic_int_set(&job->n_allowed, 2);
    g_thread_join(job->thread);
}

/* Only a job that waits looks again and again. */
static void await_waiting(const Job *job, int n_met)
{
    await(&n_looks, g_atomic_int_get(&n_looks) + 4);
    g_assert_cmpint(g_atomic_int_get(&job->n_met), ==, n_met);
}

static void test_turns(void)
{
    Job first = {.amounts = {600}};
    Job second = {.amounts = {600}};
    Job small = {.amounts = {8}};
    Job cancelled = {.amounts = {600}, .cancellable = g_cancellable_new()};
    start(&first);
    await(&first.n_met, 1);
    start(&second);
    await_waiting(&second, 0);
    g_assert_false(jt_budget_has_room(100 * MIB));
    start(&small);
    finish(&small);
    start(&cancelled);
    g_cancellable_cancel(cancelled.cancellable);
    finish(&cancelled);
    g_object_unref(cancelled.cancellable);
    finish(&first);
    finish(&second);
    g_assert_cmpint(second.n_met + small.n_met, ==, 2);
    g_assert_cmpint(cancelled.n_met, ==, 0);
    assert_near(second.shortage.needed + cancelled.shortage.needed, 0, 0);
    g_assert_cmpint(most_used, ==, 608);
    g_assert_true(jt_budget_has_room(100 * MIB));
}

static void test_too_large(void)
{
    Job job = {.amounts = {200, 800}};
    start(&job);
    finish(&job);
    g_assert_cmpint(job.n_attempts, ==, 1);
    assert_near(job.shortage.needed, (800 + 128) * MIB, 0);
    assert_near(job.shortage.spare, 800 * MIB, 0);
    g_assert_true(jt_budget_claim(NULL, 1e30));
}

/* Each holds some, and wants more than both could have. */
static void test_crowded(void)
{
    Job first = {.amounts = {200, 600}};
    Job second = {.amounts = {200, 600}};
    start(&first);
    start(&second);
    await(&first.n_met, 1);
    await(&second.n_met, 1);
    g_atomic_int_set(&first.n_allowed, 2);
    await(&first.n_attempts, 2);
    await_waiting(&first, 1);
    finish(&second);
    finish(&first);
    g_assert_cmpint(first.n_met, ==, 3);
    g_assert_cmpint(second.n_met, ==, 2);
    assert_near(first.shortage.needed + second.shortage.needed, 0, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    jt_budget_set_gauge(measure);
    g_test_add_func("/budget/measure", test_measure);
    g_test_add_func("/budget/turns", test_turns);
    g_test_add_func("/budget/too-large", test_too_large);
    g_test_add_func("/budget/crowded", test_crowded);
    return g_test_run();
}
