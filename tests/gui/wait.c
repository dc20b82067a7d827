#include "gui/wait.h"

enum {
    LONGEST_SLEEP = 5 /* milliseconds */
};

void wait_check_deadline(gint64 deadline, const char *awaited)
{
    if (g_get_monotonic_time() > deadline)
        g_error("Waited in vain until %s", awaited);
}

static gboolean wake(gpointer unused)
{
    return G_SOURCE_CONTINUE;
}

void wait_one_turn(gint64 deadline, const char *awaited)
{
    wait_check_deadline(deadline, awaited);
    const guint alarm = g_timeout_add(LONGEST_SLEEP, wake, NULL);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(alarm);
}
