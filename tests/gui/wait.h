/* Waiting with a limit of time. The limits measure nothing: they only turn a hang into a failure
 * that says what did not happen. */
#pragma once

#include <glib.h>

/* For the window to answer, and for jobs, which take far longer under the sanitizers. */
#define PATIENCE_FOR_WINDOW (30 * G_TIME_SPAN_SECOND)
#define PATIENCE_FOR_WORK (4 * G_TIME_SPAN_MINUTE)

/* Runs the main loop until the condition holds, and not at all if it holds already. The condition
 * is tried after each turn of the loop, and at least every few milliseconds. */
#define wait_until(condition) wait_within(PATIENCE_FOR_WORK, condition)

#define wait_within(patience, condition)                                                           \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const gint64 wait_deadline = g_get_monotonic_time() + (patience);                          \
        while (!(condition))                                                                       \
            wait_one_turn(wait_deadline, #condition " at " G_STRLOC);                              \
    }                                                                                              \
    G_STMT_END

/* Both fail the test once the monotonic clock has passed the deadline. */
void wait_check_deadline(gint64 deadline, const char *awaited);
void wait_one_turn(gint64 deadline, const char *awaited);
