/* Keeps a backup of a session for as long as it has unsaved work. The disk is written a second
 * after an edit, on a worker thread.
 *
 * Signals:
 *   failed   with a message, the first time in a row that the backup could not be written */
#pragma once

#include "gui/files/backup.h"
#include "gui/session.h"

#define JT_TYPE_AUTOSAVE (jt_autosave_get_type())
G_DECLARE_FINAL_TYPE(JtAutosave, jt_autosave, JT, AUTOSAVE, GObject)

/* Goes on with `backup` unless that is NULL. Dropping the last reference removes the backup, since
 * the user has then saved or discarded the work. */
JtAutosave *jt_autosave_new(JtSession *session, JtBackup *backup);

/* Waits until the worker has written and removed all that it was asked to. */
void jt_autosave_wait_for_all(void);
