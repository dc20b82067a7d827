/* Numbered pieces of work, on all cores. */
#pragma once

#include <gio/gio.h>

typedef struct JtBatch JtBatch;

/* The start of a larger struct that holds the data. */
struct JtBatch {
    guint n;
    /* Runs on any thread, and must write only to what belongs to its number. */
    void (*work)(JtBatch *batch, guint number);
    /* Runs now and then on the calling thread, when pieces 0 to `done` − 1 are finished. */
    void (*review)(JtBatch *batch, guint done);
};

/* Returns when all are finished, or soon after a cancellation. */
void jt_batch_run(JtBatch *batch, GCancellable *cancellable);

/* One for each core, unless the environment variable JOINTLY_THREADS sets the number. */
guint jt_batch_count_threads(void);
