#include "base/attributes.h"

#include <errno.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* These vouch for the old contents, and the kernel drops or renews them at any write. */
static const char *const OF_CONTENTS[] = {"security.capability", "security.evm", "security.ima",
                                          NULL};

/* NULL if they cannot be listed. A file system without extended attributes has none. */
static GStrv list_names(int file)
{
    g_autofree char *list = g_malloc(XATTR_LIST_MAX);
    const gssize length = flistxattr(file, list, XATTR_LIST_MAX);
    if (length < 0 && errno != ENOTSUP && errno != ENOSYS)
        return NULL;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (gssize at = 0; at < length; at += (gssize)strlen(list + at) + 1) {
        if (!g_strv_contains(OF_CONTENTS, list + at))
            g_strv_builder_add(names, list + at);
    }
    return g_strv_builder_end(names);
}

static GBytes *read_value(int file, const char *name)
{
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    const gssize length = fgetxattr(file, name, value, XATTR_SIZE_MAX);
    return length >= 0 ? g_bytes_new(value, (gsize)length) : NULL;
}

/* A security label may be right already, and yet forbidden to set. */
static gboolean copy_value(int from, int to, const char *name)
{
    g_autoptr(GBytes) wanted = read_value(from, name);
    g_autoptr(GBytes) present = read_value(to, name);
    if (wanted == NULL)
        return FALSE;
    return (present != NULL && g_bytes_equal(wanted, present)) ||
           fsetxattr(to, name, g_bytes_get_data(wanted, NULL), g_bytes_get_size(wanted), 0) == 0;
}

static gboolean copy_extended(int from, int to)
{
    g_auto(GStrv) wanted = list_names(from);
    g_auto(GStrv) present = list_names(to);
    if (wanted == NULL || present == NULL)
        return FALSE;
    gboolean ok = TRUE;
    /* A new file inherits its folder's access control list, which the old one may not have. */
    for (guint i = 0; present[i] != NULL; i++)
        ok &= g_strv_contains((const char *const *)wanted, present[i]) ||
              fremovexattr(to, present[i]) == 0;
    for (guint i = 0; wanted[i] != NULL; i++)
        ok &= copy_value(from, to, wanted[i]);
    return ok;
}

/* Some file systems refuse even a change to what is already so, and others accept any change and
 * ignore it. So only what differs is set, and the outcome is read back. */
gboolean jt_attributes_copy(int from, int to)
{
    struct stat old;
    struct stat new;
    if (fstat(from, &old) != 0 || fstat(to, &new) != 0)
        return FALSE;
    if (old.st_gid != new.st_gid && fchown(to, (uid_t)-1, old.st_gid) != 0)
        return FALSE;
    if (!copy_extended(from, to))
        return FALSE;
    /* A change of owner clears the set-ID bits, so the mode comes last. */
    const gboolean is_owned = old.st_uid == new.st_uid || fchown(to, old.st_uid, (gid_t)-1) == 0;
    (void)fchmod(to, old.st_mode & (is_owned ? ALLPERMS : ACCESSPERMS));
    return fstat(to, &new) == 0 &&
           new.st_uid == old.st_uid &&new.st_gid == old.st_gid &&new.st_mode == old.st_mode;
}

void jt_attributes_restore_mode(int file, mode_t mode)
{
    if ((mode & (S_ISUID | S_ISGID)) != 0)
        (void)fchmod(file, mode & ALLPERMS);
}
