/* Child processes that are limited in what they use, and that end with the program. */
#pragma once

#include <gio/gio.h>

/* A limit that is already lower stays. */
typedef struct {
    guint seconds; /* of processor time */
    guint64 bytes; /* of address space; 0 for any */
} JtProcessLimits;

/* Limits the calling process and those that it starts. A crash is an answer there, and leaves no
 * core file. This is safe to call between fork() and exec(). */
void jt_process_limit(JtProcessLimits limits);

typedef struct {
    const char *const *arguments; /* the first is the program's path; ends in NULL */
    const char *folder;           /* to work in */
    int output;                   /* its standard output, or -1 for none */
    JtProcessLimits limits;
} JtProcessRequest;

typedef struct {
    gboolean has_succeeded;
    gboolean has_used_its_time; /* which is then the cause of a failure */
    guint seconds;              /* the limit that applied */
} JtProcessEnd;

/* Runs a program to its end, in a process group of its own. The program may be a script that starts
 * others: the whole group is killed on return, on cancellation, and when this program ends, even by
 * SIGKILL. Fails if it cannot be started or is cancelled. */
gboolean jt_process_run(const JtProcessRequest *request, JtProcessEnd *end,
                        GCancellable *cancellable, GError **error);
