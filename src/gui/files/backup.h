/* A copy of unsaved work on disk.
 *
 * Each is a folder in the user's state folder, with the document and a note of where it came from.
 * Its owner holds a lock on the folder, which the system lifts when the process dies. So a backup
 * that can be locked has been left behind. One thread at a time may use a backup. */
#pragma once

#include "document/document.h"

#include <gio/gio.h>

typedef struct JtBackup JtBackup;

/* Reference-counted. Nothing is on disk before the first write. Dropping the last reference lifts
 * the lock, and leaves the files. */
JtBackup *jt_backup_new(void);
JtBackup *jt_backup_ref(JtBackup *backup);
void jt_backup_unref(JtBackup *backup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtBackup, jt_backup_unref)

typedef struct {
    JtDocument *document;
    GFile *file;       /* that it was read from or saved to, or NULL */
    JtDocument *saved; /* what that file holds */
} JtWork;

void jt_work_clear(JtWork *work);

gboolean jt_backup_write(JtBackup *backup, const JtWork *work, GError **error);
void jt_backup_remove(JtBackup *backup);

/* Locks and returns those that were left behind. */
GPtrArray *jt_backup_claim_abandoned(void);

/* The title of a claimed one, and when it was written. */
char *jt_backup_describe(const JtBackup *backup);

/* The work keeps its file only if that is still as it was, so that saving it can overwrite nothing
 * newer. */
gboolean jt_backup_read(const JtBackup *backup, JtWork *work, GError **error);
