#include "base/overwrite.h"

#include "base/attributes.h"
#include "base/descriptor.h"
#include "base/error.h"
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

/* A file starts with this, a path and a zero byte for as long as it is being overwritten. Every
 * release looks for the same words, so they are not translated. */
static const char NOTICE[] = "Jointly has not finished saving this file. The whole of it is in ";

/* Enough for another program to finish its save of the same file. */
static const gint64 PATIENCE = 10 * G_TIME_SPAN_SECOND;
static const gulong LOCK_PAUSE = 20 * G_TIME_SPAN_MILLISECOND;

enum {
    LONGEST_EXTENSION_BYTES = 16
};

static gboolean await_lock(int file, const char *path, GError **error)
{
    const gint64 end = g_get_monotonic_time() + PATIENCE;
    while (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        if (g_get_monotonic_time() > end) {
            g_autofree char *shown = g_filename_display_name(path);
            return JT_REFUSE(error, _("Cannot write “%s”: another program has locked it."), shown);
        }
        g_usleep(LOCK_PAUSE);
    }
    return TRUE;
}

typedef struct {
    int file;
    int new; /* the draft */
    int old; /* a copy of all that will be overwritten */
    off_t new_size;
    off_t old_size;
    const char *notice;
    off_t notice_size;
} Job;

typedef enum {
    FILE_IS_NEW,
    FILE_IS_OLD,
    FILE_IS_DAMAGED,
} Outcome;

/* How far the file is overwritten. */
static off_t find_reach(const Job *job)
{
    return MAX(job->new_size, job->notice_size);
}

/* The notice goes in first and is covered last, so a mixture of old and new contents never passes
 * for a document. Until then nothing is cut off. */
static gboolean write_body(const Job *job)
{
    return jt_descriptor_write(job->file, job->notice, (gsize)job->notice_size, 0) &&
           jt_descriptor_copy(job->new, job->file, job->notice_size, job->new_size) &&
           jt_descriptor_synchronise(job->file);
}

static gboolean finish(const Job *job)
{
    return ftruncate(job->file, find_reach(job)) == 0 &&
           jt_descriptor_copy(job->new, job->file, 0, MIN(job->new_size, job->notice_size)) &&
           ftruncate(job->file, job->new_size) == 0 && jt_descriptor_synchronise(job->file);
}

static gboolean undo(const Job *job)
{
    const off_t end = MIN(job->old_size, find_reach(job));
    return ftruncate(job->file, job->old_size) == 0 &&
           jt_descriptor_copy(job->old, job->file, job->notice_size, end) &&
           jt_descriptor_copy(job->old, job->file, 0, MIN(job->notice_size, end)) &&
           jt_descriptor_synchronise(job->file);
}

static Outcome carry_out(const Job *job, int *cause)
{
    const gboolean has_body = write_body(job);
    if (has_body && finish(job))
        return FILE_IS_NEW;
    *cause = errno;
    return !has_body && undo(job) ? FILE_IS_OLD : FILE_IS_DAMAGED;
}

/* "survey-rescued-1a2b3c4d.jointly": in plain view, and opened like the file that it stands for. */
static char *name_rescue(const char *target, const char *folder)
{
    g_autofree char *whole = g_filename_display_basename(target);
    const char *dot = strrchr(whole, '.');
    const char *extension = dot != NULL && strlen(dot) <= LONGEST_EXTENSION_BYTES ? dot : "";
    g_autofree char *title = g_strndup(whole, strlen(whole) - strlen(extension));
    g_autofree char *stem = jt_file_name_from(title);
    char *path = NULL;
    do {
        g_autofree char *name =
            g_strdup_printf("%s-rescued-%08x%s", stem, g_random_int(), extension);
        g_free(path);
        path = g_build_filename(folder, name, NULL);
    } while (g_access(path, F_OK) == 0);
    return path;
}

/* Meanwhile the draft has a name that no later save removes, since a kill would leave it as the
 * only whole copy. */
static gboolean overwrite_locked(int file, const char *rescue, const char *path, JtDraft *draft,
                                 GError **error)
{
    struct stat old;
    struct stat new;
    g_autoptr(JtDraft) spare = jt_draft_new(draft->folder, 0600);
    if (spare == NULL || fstat(file, &old) != 0 || fstat(draft->file, &new) != 0)
        return jt_file_refuse_to_write(path, errno, error);
    g_autofree char *notice = g_strconcat(NOTICE, rescue, NULL);
    const Job job = {.file = file,
                     .new = draft->file,
                     .old = spare->file,
                     .new_size = new.st_size,
                     .old_size = old.st_size,
                     .notice = notice,
                     .notice_size = (off_t)strlen(notice) + 1};
    if (!jt_descriptor_copy(file, job.old, 0, MIN(job.old_size, find_reach(&job))) ||
        !jt_draft_rename(draft, rescue))
        return jt_file_refuse_to_write(path, errno, error);
    int cause = 0;
    const Outcome outcome = carry_out(&job, &cause);
    jt_attributes_restore_mode(file, old.st_mode);
    if (outcome == FILE_IS_DAMAGED) {
        g_autofree char *shown = g_filename_display_name(path);
        g_autofree char *kept = g_filename_display_name(rescue);
        return JT_REFUSE(error,
                         _("Cannot write “%s”: %s. It is now incomplete, and the whole of it is "
                           "kept as “%s”."),
                         shown, g_strerror(cause), kept);
    }
    (void)g_unlink(rescue);
    return outcome == FILE_IS_NEW || jt_file_refuse_to_write(path, cause, error);
}

gboolean jt_overwrite(const char *target, const char *path, JtDraft *draft, GError **error)
{
    g_autofree char *rescue = name_rescue(target, draft->folder);
    const int file = open(target, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0)
        return jt_file_refuse_to_write(path, errno, error);
    const gboolean ok =
        await_lock(file, path, error) && overwrite_locked(file, rescue, path, draft, error);
    close(file);
    return ok;
}

gboolean jt_overwrite_check_finished(const char *contents, gsize length, GError **error)
{
    const gsize start = strlen(NOTICE);
    if (length < start || memcmp(contents, NOTICE, start) != 0)
        return TRUE;
    g_autofree char *rescue = g_strndup(contents + start, MIN(length - start, PATH_MAX));
    g_autofree char *shown = g_filename_display_name(rescue);
    return JT_REFUSE(error,
                     _("The last save of this file did not finish. The whole of it is kept as "
                       "“%s”: open that instead."),
                     shown);
}
