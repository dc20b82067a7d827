#include "gui/files/backup.h"

#include "base/file.h"
#include "base/text.h"
#include "document/read.h"
#include "document/write.h"
#include "gui/files/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

static const char DOCUMENT[] = "document.jointly";
static const char NOTE[] = "origin.ini";
static const char GROUP[] = "Origin";

static const gsize LONGEST_TITLE = 80;

struct JtBackup {
    char *folder;
    int lock; /* the open folder, or -1 */
};

static char *find_store(void)
{
    return g_build_filename(g_get_user_state_dir(), "jointly", "unsaved", NULL);
}

static JtBackup *new_named(const char *name)
{
    g_autofree char *store = find_store();
    JtBackup *backup = g_atomic_rc_box_new(JtBackup);
    *backup = (JtBackup){g_build_filename(store, name, NULL), -1};
    return backup;
}

JtBackup *jt_backup_new(void)
{
    g_autofree char *name = g_uuid_string_random();
    return new_named(name);
}

JtBackup *jt_backup_ref(JtBackup *backup)
{
    return g_atomic_rc_box_acquire(backup);
}

static void unlock(JtBackup *backup)
{
    if (backup->lock >= 0)
        (void)g_close(backup->lock, NULL);
    backup->lock = -1;
}

static void clear_backup(JtBackup *backup)
{
    unlock(backup);
    g_free(backup->folder);
}

void jt_backup_unref(JtBackup *backup)
{
    g_atomic_rc_box_release_full(backup, (GDestroyNotify)clear_backup);
}

void jt_work_clear(JtWork *work)
{
    g_clear_pointer(&work->document, jt_document_unref);
    g_clear_object(&work->file);
    g_clear_pointer(&work->saved, jt_document_unref);
}

/* Where the file system has no locks, a backup is better offered twice than never. */
static gboolean lock(JtBackup *backup)
{
    backup->lock = g_open(backup->folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC, 0);
    if (backup->lock >= 0 && flock(backup->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        unlock(backup);
    return backup->lock >= 0;
}

static gboolean make_folder(JtBackup *backup, GError **error)
{
    /* A program that tidies the state folder may have removed it. */
    if (backup->lock >= 0 && g_file_test(backup->folder, G_FILE_TEST_IS_DIR))
        return TRUE;
    unlock(backup);
    if (!jt_file_make_folder(backup->folder, 0700, error))
        return FALSE;
    return lock(backup) || jt_file_refuse_to_write(backup->folder, errno, error);
}

static gboolean write_note(const JtBackup *backup, const JtWork *work, GError **error)
{
    g_autoptr(GKeyFile) note = g_key_file_new();
    g_key_file_set_string(note, GROUP, "Title", work->document->title);
    if (work->file != NULL) {
        g_autofree char *uri = g_file_get_uri(work->file);
        g_autofree char *fingerprint = jt_fingerprint(work->saved);
        g_key_file_set_string(note, GROUP, "File", uri);
        g_key_file_set_string(note, GROUP, "Fingerprint", fingerprint);
    }
    gsize length = 0;
    g_autofree char *text = g_key_file_to_data(note, &length, NULL);
    g_autofree char *path = g_build_filename(backup->folder, NOTE, NULL);
    return jt_file_replace(path, text, length, error);
}

/* After a kill between the two, the note is the older. At worst the work then loses its file. */
gboolean jt_backup_write(JtBackup *backup, const JtWork *work, GError **error)
{
    g_autofree char *path = g_build_filename(backup->folder, DOCUMENT, NULL);
    return make_folder(backup, error) && jt_document_save(work->document, path, error) &&
           write_note(backup, work, error);
}

void jt_backup_remove(JtBackup *backup)
{
    if (backup->lock < 0)
        return;
    g_autoptr(GDir) listing = g_dir_open(backup->folder, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(backup->folder, name, NULL);
        (void)g_unlink(path);
    }
    (void)g_rmdir(backup->folder);
    unlock(backup);
}

GPtrArray *jt_backup_claim_abandoned(void)
{
    GPtrArray *claimed = g_ptr_array_new_with_free_func((GDestroyNotify)jt_backup_unref);
    g_autofree char *store = find_store();
    g_autoptr(GDir) listing = g_dir_open(store, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autoptr(JtBackup) backup = new_named(name);
        g_autofree char *path = g_build_filename(backup->folder, DOCUMENT, NULL);
        /* A folder without a document may be one that its owner is about to lock. */
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && lock(backup))
            g_ptr_array_add(claimed, g_steal_pointer(&backup));
    }
    return claimed;
}

/* A note that is missing or damaged reads as an empty one. */
static GKeyFile *read_note(const JtBackup *backup)
{
    GKeyFile *note = g_key_file_new();
    g_autofree char *path = g_build_filename(backup->folder, NOTE, NULL);
    (void)g_key_file_load_from_file(note, path, G_KEY_FILE_NONE, NULL);
    return note;
}

static GFile *find_origin(GKeyFile *note)
{
    g_autofree char *uri = g_key_file_get_string(note, GROUP, "File", NULL);
    return uri != NULL ? g_file_new_for_uri(uri) : NULL;
}

char *jt_backup_describe(const JtBackup *backup)
{
    g_autoptr(GKeyFile) note = read_note(backup);
    g_autoptr(GFile) origin = find_origin(note);
    g_autofree char *title = g_key_file_get_string(note, GROUP, "Title", NULL);
    g_autofree char *whole = jt_name_document(title != NULL ? title : "", origin);
    g_autofree char *name = jt_text_shorten(whole, LONGEST_TITLE);
    GStatBuf status = {0};
    (void)g_stat(backup->folder, &status);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(status.st_mtime);
    g_autofree char *when = time != NULL ? g_date_time_format(time, "%x %R") : NULL;
    return when != NULL ? g_strdup_printf("%s (%s)", name, when) : g_steal_pointer(&name);
}

gboolean jt_backup_read(const JtBackup *backup, JtWork *work, GError **error)
{
    g_autoptr(GFile) copy = g_file_new_build_filename(backup->folder, DOCUMENT, NULL);
    *work = (JtWork){.document = jt_document_load(copy, error)};
    g_autoptr(GKeyFile) note = read_note(backup);
    g_autoptr(GFile) origin = find_origin(note);
    g_autoptr(JtDocument) saved = origin != NULL ? jt_document_load(origin, NULL) : NULL;
    g_autofree char *found = saved != NULL ? jt_fingerprint(saved) : NULL;
    g_autofree char *expected = g_key_file_get_string(note, GROUP, "Fingerprint", NULL);
    if (found != NULL && g_strcmp0(found, expected) == 0) {
        work->file = g_steal_pointer(&origin);
        work->saved = g_steal_pointer(&saved);
    }
    return work->document != NULL;
}
