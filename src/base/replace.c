/* jt_file_replace(), whose contract is in file.h. The new contents always go to a draft first, so
 * they are whole on the disk before the old file is touched. */
#include "base/file.h"

#include "base/attributes.h"
#include "base/draft.h"
#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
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

typedef struct {
    const char *path;   /* as the user gave it */
    const char *target; /* without symbolic links */
    gboolean exists;
    GStatBuf old;
    const char *contents;
    gsize length;
} Save;

static gboolean write_range(int file, const char *bytes, gsize start, gsize end)
{
    while (start < end) {
        const ssize_t count = pwrite(file, bytes + start, end - start, (off_t)start);
        if (count < 0 && errno != EINTR)
            return FALSE;
        start += (gsize)MAX(count, 0);
    }
    return TRUE;
}

/* A file server may report a full disk only here. */
static gboolean synchronise(int file)
{
    return fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}

static gboolean await_lock(const Save *save, int file, GError **error)
{
    const gint64 end = g_get_monotonic_time() + PATIENCE;
    while (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        if (g_get_monotonic_time() > end) {
            g_autofree char *shown = g_filename_display_name(save->path);
            return JT_REFUSE(error, _("Cannot write “%s”: another program has locked it."), shown);
        }
        g_usleep(LOCK_PAUSE);
    }
    return TRUE;
}

/* Up to `most` bytes from the start, or NULL. */
static GBytes *read_start(int file, gsize most)
{
    g_autofree char *bytes = g_try_malloc(most);
    gsize length = 0;
    for (ssize_t count = 1; bytes != NULL && length < most && count != 0;) {
        count = pread(file, bytes + length, most - length, (off_t)length);
        if (count < 0 && errno != EINTR)
            return NULL;
        length += (gsize)MAX(count, 0);
    }
    return bytes != NULL ? g_bytes_new_take(g_steal_pointer(&bytes), length) : NULL;
}

static gboolean restore(int file, GBytes *start, off_t size)
{
    return ftruncate(file, size) == 0 &&
           write_range(file, g_bytes_get_data(start, NULL), 0, g_bytes_get_size(start)) &&
           synchronise(file);
}

typedef enum {
    FILE_IS_NEW,
    FILE_IS_OLD,
    FILE_IS_DAMAGED,
} Outcome;

/* The notice goes in first and is covered last, so a mixture of old and new contents never passes
 * for a document. Nothing is cut off until the rest is safe, so a failure can be undone. */
static Outcome overwrite(const Save *save, int file, const char *rescue, int *cause)
{
    g_autofree char *notice = g_strconcat(NOTICE, rescue, NULL);
    const gsize notice_length = strlen(notice) + 1;
    const gsize reach = MAX(save->length, notice_length);
    struct stat old;
    g_autoptr(GBytes) start = fstat(file, &old) == 0 ? read_start(file, reach) : NULL;
    if (start == NULL) {
        *cause = errno;
        return FILE_IS_OLD;
    }
    if (!write_range(file, notice, 0, notice_length) ||
        !write_range(file, save->contents, notice_length, save->length) || !synchronise(file)) {
        *cause = errno;
        return restore(file, start, old.st_size) ? FILE_IS_OLD : FILE_IS_DAMAGED;
    }
    if (ftruncate(file, (off_t)reach) != 0 ||
        !write_range(file, save->contents, 0, MIN(save->length, notice_length)) ||
        ftruncate(file, (off_t)save->length) != 0 || !synchronise(file)) {
        *cause = errno;
        return FILE_IS_DAMAGED;
    }
    return FILE_IS_NEW;
}

/* "survey-rescued-1a2b3c4d.jointly": in plain view, and opened like the file that it stands for. */
static char *name_rescue(const Save *save, const char *folder)
{
    g_autofree char *whole = g_filename_display_basename(save->target);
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
static gboolean replace_locked(const Save *save, int file, JtDraft *draft, GError **error)
{
    g_autofree char *rescue = name_rescue(save, draft->folder);
    if (!jt_draft_rename(draft, rescue))
        return jt_file_refuse_to_write(save->path, errno, error);
    int cause = 0;
    const Outcome outcome = overwrite(save, file, rescue, &cause);
    if (outcome == FILE_IS_DAMAGED) {
        g_autofree char *shown = g_filename_display_name(save->path);
        g_autofree char *kept = g_filename_display_name(rescue);
        return JT_REFUSE(error,
                         _("Cannot write “%s”: %s. It is now incomplete, and the whole of it is "
                           "kept as “%s”."),
                         shown, g_strerror(cause), kept);
    }
    (void)g_unlink(rescue);
    return outcome == FILE_IS_NEW || jt_file_refuse_to_write(save->path, cause, error);
}

/* A write by anyone but root clears the set-ID bits. */
static void restore_mode(const Save *save, int file)
{
    if ((save->old.st_mode & (S_ISUID | S_ISGID)) != 0)
        (void)fchmod(file, save->old.st_mode & ALLPERMS);
}

static gboolean replace_in_place(const Save *save, JtDraft *draft, GError **error)
{
    const int file = open(save->target, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0)
        return jt_file_refuse_to_write(save->path, errno, error);
    const gboolean ok = await_lock(save, file, error) && replace_locked(save, file, draft, error);
    restore_mode(save, file);
    close(file);
    return ok;
}

static gboolean check_target(const Save *save, GError **error)
{
    if (!S_ISREG(save->old.st_mode)) {
        g_autofree char *shown = g_filename_display_name(save->path);
        return JT_REFUSE(error, _("Cannot write “%s”: it is not an ordinary file."), shown);
    }
    return g_access(save->target, W_OK) == 0 || jt_file_refuse_to_write(save->path, errno, error);
}

/* The draft of an existing file is private until it has that file's permissions. Such a file may
 * also be writable in a folder that is not. */
static JtDraft *start_draft(const Save *save, gboolean *is_beside, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(save->target);
    JtDraft *draft = jt_draft_new(folder, save->exists ? 0600 : 0666);
    const int cause = errno;
    *is_beside = draft != NULL;
    if (draft == NULL && save->exists && (cause == EACCES || cause == EPERM || cause == EROFS)) {
        g_autofree char *own = g_build_filename(g_get_user_state_dir(), "jointly", "rescued", NULL);
        draft = jt_file_make_folder(own, 0700, NULL) ? jt_draft_new(own, 0600) : NULL;
    }
    if (draft == NULL)
        jt_file_refuse_to_write(save->path, cause, error);
    return draft;
}

/* The old file is closed again, since a Windows share cannot replace one that is open. */
static gboolean copy_attributes(const Save *save, const JtDraft *draft)
{
    const int access = g_access(save->target, R_OK) == 0 ? O_RDONLY : O_WRONLY;
    const int old = open(save->target, access | O_NOFOLLOW | O_CLOEXEC);
    if (old < 0)
        return FALSE;
    const gboolean is_alike = jt_attributes_copy(old, draft->file);
    close(old);
    return is_alike;
}

gboolean jt_file_replace(const char *path, const char *contents, gsize length, GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    Save save = {.path = path, .contents = contents, .length = length};
    save.exists = resolved != NULL && g_stat(resolved, &save.old) == 0;
    save.target = save.exists ? resolved : path;
    if (save.exists && !check_target(&save, error))
        return FALSE;
    gboolean is_beside = FALSE;
    g_autoptr(JtDraft) draft = start_draft(&save, &is_beside, error);
    if (draft == NULL)
        return FALSE;
    const gboolean is_alike = save.exists && is_beside && copy_attributes(&save, draft);
    if (!write_range(draft->file, contents, 0, length) || !synchronise(draft->file))
        return jt_file_refuse_to_write(path, errno, error);
    if (!save.exists)
        return jt_draft_rename(draft, path) || jt_file_refuse_to_write(path, errno, error);
    /* Renaming also fails over a file that is a mount point, as in a container. */
    if (!is_alike || save.old.st_nlink > 1 || !jt_draft_rename(draft, save.target))
        return replace_in_place(&save, draft, error);
    restore_mode(&save, draft->file);
    return TRUE;
}

gboolean jt_file_check_finished(const char *contents, gsize length, GError **error)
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
