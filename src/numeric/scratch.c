#include "numeric/scratch.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gstdio.h>
#include <unistd.h>

/* A logout asks every process to end, and this one is about to. */
static const char KEEPER[] =
    "trap '' HUP INT TERM; while read -r line; do :; done; command -p rm -rf -- \"$1\"";

/* Ctrl+C and `timeout` signal the whole group. */
static void leave_group(gpointer unused)
{
    setsid();
}

static gboolean start_keeper(JtScratch *scratch, GError **error)
{
    int ends[2];
    if (!g_unix_open_pipe(ends, FD_CLOEXEC, error))
        return FALSE;
    scratch->hold = ends[1];
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_take_stdin_fd(launcher, ends[0]);
    g_subprocess_launcher_set_child_setup(launcher, leave_group, NULL, NULL);
    scratch->keeper = g_subprocess_launcher_spawn(launcher, error, "/bin/sh", "-c", KEEPER, "sh",
                                                  scratch->path, NULL);
    return scratch->keeper != NULL;
}

JtScratch *jt_scratch_new(GError **error)
{
    g_autoptr(JtScratch) scratch = g_new(JtScratch, 1);
    *scratch = (JtScratch){.path = g_dir_make_tmp("jointly-XXXXXX", error), .hold = -1};
    return scratch->path != NULL && start_keeper(scratch, error) ? g_steal_pointer(&scratch) : NULL;
}

void jt_scratch_free(JtScratch *scratch)
{
    if (scratch->hold >= 0)
        g_close(scratch->hold, NULL);
    if (scratch->keeper != NULL)
        g_subprocess_wait(scratch->keeper, NULL, NULL);
    else if (scratch->path != NULL)
        g_rmdir(scratch->path);
    g_clear_object(&scratch->keeper);
    g_free(scratch->path);
    g_free(scratch);
}
