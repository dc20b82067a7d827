/* The temporary file of a save. It is hidden, and locked for as long as its save runs, which tells
 * it from one that a killed save left behind. Failures are told by errno. */
#pragma once

#include "base/file.h"

typedef struct {
    int file;
    char *folder;
    char *path; /* NULL once it has been given a name */
} JtDraft;

/* First removes the folder's abandoned drafts. The umask applies to `mode`. */
JtDraft *jt_draft_new(const char *folder, int mode);

/* Removes the file, unless it has been given a name. */
void jt_draft_free(JtDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtDraft, jt_draft_free)

/* Writes its contents, and waits until they are on the disk. */
gboolean jt_draft_fill(JtDraft *draft, JtFileWriter writer, gconstpointer data);

/* Gives it a name in its folder, atomically in place of any file of that name. */
gboolean jt_draft_rename(JtDraft *draft, const char *path);
