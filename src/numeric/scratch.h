/* A temporary folder that is removed however the program ends, even by SIGKILL. A small process of
 * its own waits for the end of a pipe, and then removes it. */
#pragma once

#include <gio/gio.h>

typedef struct {
    char *path;
    int hold; /* the folder stays while any process has this descriptor, or a copy, open */
    GSubprocess *keeper;
} JtScratch;

JtScratch *jt_scratch_new(GError **error);

/* Returns once the folder is gone. */
void jt_scratch_free(JtScratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtScratch, jt_scratch_free)
