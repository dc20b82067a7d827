#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The leader of the group. Its input ends when this program does, and it then kills the group. */
static const char *const GUARD[] = {"/bin/sh", "-c", "read -r line; kill -s KILL 0", NULL};

/* A shell exits with this plus the number of the signal that ended its last command. */
static const int SHELL_SIGNAL_BASE = 128;

/* The kernel enforces the limit by sampled ticks but reports measured time, which may be less. */
static const double NEARLY_ALL = 0.9;

static void lower_limit(int resource, rlim_t soft, rlim_t hard)
{
    struct rlimit now = {RLIM_INFINITY, RLIM_INFINITY};
    (void)getrlimit(resource, &now);
    (void)setrlimit(resource, &(struct rlimit){MIN(soft, now.rlim_cur), MIN(hard, now.rlim_max)});
}

void jt_process_limit(JtProcessLimits limits)
{
    /* SIGXCPU comes at the soft limit and names the cause. SIGKILL follows if it is not heeded. */
    lower_limit(RLIMIT_CPU, limits.seconds, (rlim_t)limits.seconds + 1);
    if (limits.bytes > 0)
        lower_limit(RLIMIT_AS, limits.bytes, limits.bytes);
    lower_limit(RLIMIT_CORE, 0, 0);
    /* A desktop's crash reporter does not heed that limit. */
    prctl(PR_SET_DUMPABLE, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/* The guard is reaped last, so until then no other process can get the group's number. */
typedef struct {
    GPid guard;
    int lifeline;
    JtProcessLimits limits;
} Group;

/* A logout asks every process to end, and the guard must first do its work. */
static void lead_group(gpointer unused)
{
    if (setpgid(0, 0) != 0)
        _exit(EXIT_FAILURE);
    (void)signal(SIGHUP, SIG_IGN);
    (void)signal(SIGINT, SIG_IGN);
    (void)signal(SIGTERM, SIG_IGN);
}

static void join_group(gpointer data)
{
    const Group *group = data;
    if (setpgid(0, group->guard) != 0)
        _exit(EXIT_FAILURE);
    jt_process_limit(group->limits);
}

static gboolean start_group(Group *group, GError **error)
{
    int ends[2];
    if (!g_unix_open_pipe(ends, FD_CLOEXEC, error))
        return FALSE;
    group->lifeline = ends[1];
    const gboolean ok = g_spawn_async_with_fds(
        "/", (char **)GUARD, NULL,
        G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
        lead_group, NULL, &group->guard, ends[0], -1, -1, error);
    close(ends[0]);
    return ok;
}

static void kill_group(GCancellable *unused, gpointer guard)
{
    (void)kill(-GPOINTER_TO_INT(guard), SIGKILL);
}

static gboolean reap(GPid process, int *status, struct rusage *usage)
{
    while (wait4(process, status, 0, usage) < 0) {
        if (errno != EINTR)
            return FALSE;
    }
    return TRUE;
}

static void end_group(Group *group)
{
    if (group->guard > 0) {
        kill_group(NULL, GINT_TO_POINTER(group->guard));
        reap(group->guard, NULL, NULL);
    }
    if (group->lifeline >= 0)
        close(group->lifeline);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Group, end_group)

static double to_seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / G_USEC_PER_SEC;
}

/* A script need not pass on how its command ended, but its usage includes that command's. */
static JtProcessEnd await_end(GPid process, guint seconds)
{
    struct rlimit own = {RLIM_INFINITY, RLIM_INFINITY};
    (void)getrlimit(RLIMIT_CPU, &own);
    JtProcessEnd end = {.seconds = (guint)MIN(seconds, own.rlim_cur)};
    int status = 0;
    struct rusage usage;
    if (!reap(process, &status, &usage))
        return end;
    const int signal_number =
        WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status) - SHELL_SIGNAL_BASE;
    end.has_succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    end.has_used_its_time =
        signal_number == SIGXCPU ||
        to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime) >= NEARLY_ALL * end.seconds;
    return end;
}

gboolean jt_process_run(const JtProcessRequest *request, JtProcessEnd *end,
                        GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(request->arguments[0] != NULL && request->limits.seconds > 0, FALSE);
    g_auto(Group) group = {.lifeline = -1, .limits = request->limits};
    const GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL |
                              (request->output < 0 ? G_SPAWN_STDOUT_TO_DEV_NULL : G_SPAWN_DEFAULT);
    GPid process = 0;
    if (g_cancellable_set_error_if_cancelled(cancellable, error) || !start_group(&group, error) ||
        !g_spawn_async_with_fds(request->folder, (char **)request->arguments, NULL, flags,
                                join_group, &group, &process, -1, request->output, -1, error))
        return FALSE;
    const gulong handler = cancellable != NULL
                               ? g_cancellable_connect(cancellable, G_CALLBACK(kill_group),
                                                       GINT_TO_POINTER(group.guard), NULL)
                               : 0;
    *end = await_end(process, request->limits.seconds);
    g_cancellable_disconnect(cancellable, handler);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
