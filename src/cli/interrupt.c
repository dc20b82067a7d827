#include "cli/interrupt.h"

#include "cli/progress.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* `timeout` signals a program and then its group, which is one request and not two. */
static const gint64 SAME_REQUEST = 200 * G_TIME_SPAN_MILLISECOND;

/* The handler may run on any thread. */
static atomic_bool is_held;
static _Atomic gint64 asked_at; /* 0 until then */
static const char *_Atomic current_ending;

static void end_program(const char *ending)
{
    jt_progress_erase();
    if (ending != NULL)
        (void)!write(STDOUT_FILENO, ending, strlen(ending));
    (void)signal(SIGINT, SIG_DFL);
    (void)raise(SIGINT);
}

static void on_interrupt(int unused)
{
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    const gint64 now = time.tv_sec * G_USEC_PER_SEC + time.tv_nsec / 1000;
    gint64 first = 0;
    if (!atomic_compare_exchange_strong(&asked_at, &first, now)) {
        if (now - first > SAME_REQUEST)
            end_program(NULL);
    } else if (!is_held) {
        end_program(atomic_exchange(&current_ending, NULL));
    }
}

void jt_interrupt_set_up(void)
{
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
        return;
    /* The handler's own write may be stuck too, so a second signal must get through to it. */
    action = (struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART | SA_NODEFER};
    (void)sigaction(SIGINT, &action, NULL);
}

void jt_interrupt_hold(void)
{
    is_held = TRUE;
}

void jt_interrupt_release(const char *ending)
{
    (void)fflush(stdout);
    current_ending = ending;
    is_held = FALSE;
    if (asked_at != 0)
        end_program(atomic_exchange(&current_ending, NULL));
}
