/* jt_file_replace(), whose contract is in file.h. The new contents always go to a draft first, so
 * they are whole on the disk before the old file is touched. */
#include "base/file.h"

#include "base/attributes.h"
#include "base/error.h"
#include "base/overwrite.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const char *path;   /* as the user gave it */
    const char *target; /* without symbolic links */
    gboolean exists;
    GStatBuf old;
} Save;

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

gboolean jt_file_replace_with(const char *path, JtFileWriter writer, gconstpointer data,
                              GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    Save save = {.path = path};
    save.exists = resolved != NULL && g_stat(resolved, &save.old) == 0;
    save.target = save.exists ? resolved : path;
    if (save.exists && !check_target(&save, error))
        return FALSE;
    gboolean is_beside = FALSE;
    g_autoptr(JtDraft) draft = start_draft(&save, &is_beside, error);
    if (draft == NULL)
        return FALSE;
    const gboolean is_alike = save.exists && is_beside && copy_attributes(&save, draft);
    if (!jt_draft_fill(draft, writer, data))
        return jt_file_refuse_to_write(path, errno, error);
    if (!save.exists)
        return jt_draft_rename(draft, path) || jt_file_refuse_to_write(path, errno, error);
    /* Renaming also fails over a file that is a mount point, as in a container. */
    if (!is_alike || save.old.st_nlink > 1 || !jt_draft_rename(draft, save.target))
        return jt_overwrite(save.target, path, draft, error);
    jt_attributes_restore_mode(draft->file, save.old.st_mode);
    return TRUE;
}

typedef struct {
    const char *bytes;
    gsize length;
} Contents;

static void write_contents(FILE *stream, gconstpointer data)
{
    const Contents *contents = data;
    if (contents->length > 0)
        (void)fwrite(contents->bytes, 1, contents->length, stream);
}

gboolean jt_file_replace(const char *path, const char *contents, gsize length, GError **error)
{
    return jt_file_replace_with(path, write_contents, &(Contents){contents, length}, error);
}
