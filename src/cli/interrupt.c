/* The signal is blocked everywhere, and a thread of its own waits for it. Unlike a handler, that
 * can take a lock, so no result starts to be printed while the program is ending. */
#include "cli/interrupt.h"

#include "cli/progress.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* `timeout` signals a program and then its group, which is one request and not two. */
static const gint64 SAME_REQUEST = 200 * G_TIME_SPAN_MILLISECOND;

static sigset_t interrupt;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* ThreadSanitizer cannot see GLib's */
static gboolean is_held;
static gboolean is_asked;
static const char *current_ending;

static void end_program(const char *ending)
{
    jt_progress_erase();
    /* If the ending has to wait for a reader, another Ctrl+C does not. */
    if (poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, 0) == 0)
        pthread_sigmask(SIG_UNBLOCK, &interrupt, NULL);
    if (ending != NULL)
        (void)!write(STDOUT_FILENO, ending, strlen(ending));
    pthread_sigmask(SIG_UNBLOCK, &interrupt, NULL);
    (void)raise(SIGINT);
    /* The first process of a container is immune to it, and exits as a shell would report it. */
    _exit(128 + SIGINT);
}

static gint64 await_signal(void)
{
    int number = 0;
    sigwait(&interrupt, &number);
    return g_get_monotonic_time();
}

static void *watch(void *unused)
{
    const gint64 first = await_signal();
    pthread_mutex_lock(&lock);
    is_asked = TRUE;
    if (!is_held)
        end_program(current_ending);
    pthread_mutex_unlock(&lock);
    gint64 latest = first;
    while (latest - first <= SAME_REQUEST)
        latest = await_signal();
    end_program(NULL);
    return NULL;
}

void jt_interrupt_set_up(void)
{
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
        return;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_BLOCK, &interrupt, NULL);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch, NULL) == 0)
        pthread_detach(watcher);
    else
        pthread_sigmask(SIG_UNBLOCK, &interrupt, NULL);
}

void jt_interrupt_hold(void)
{
    pthread_mutex_lock(&lock);
    is_held = TRUE;
    pthread_mutex_unlock(&lock);
}

void jt_interrupt_release(const char *ending)
{
    (void)fflush(stdout);
    pthread_mutex_lock(&lock);
    is_held = FALSE;
    current_ending = ending;
    if (is_asked)
        end_program(ending);
    pthread_mutex_unlock(&lock);
}
