#include "base/file.h"

#include "base/error.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdlib.h>

enum {
    LONGEST_NAME_BYTES = 96
};

gboolean jt_file_replace(const char *path, const char *contents, gsize length, GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    GStatBuf status;
    const gboolean exists = resolved != NULL && g_stat(resolved, &status) == 0;
    g_autofree char *shown = g_filename_display_name(path);
    if (exists && !S_ISREG(status.st_mode))
        return JT_REFUSE(error, _("Cannot write “%s”: it is not an ordinary file."), shown);
    if (exists && g_access(resolved, W_OK) != 0)
        return JT_REFUSE(error, _("Cannot write “%s”: %s."), shown, g_strerror(errno));

    const int mode = exists ? (int)(status.st_mode & 0777) : 0666;
    g_autoptr(GError) cause = NULL;
    if (!g_file_set_contents_full(exists ? resolved : path, contents, (gssize)length,
                                  G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                  mode, &cause)) {
        /* GLib's message names the temporary file, and ends with the system's reason. */
        const char *reason = g_strrstr(cause->message, ": ");
        return JT_REFUSE(error, _("Cannot write “%s”: %s."), shown,
                         reason != NULL ? reason + 2 : cause->message);
    }
    /* The umask applied to the new file, but not to the one that it replaces. */
    if (exists)
        (void)g_chmod(resolved, (mode_t)mode);
    return TRUE;
}

gboolean jt_file_make_folder(const char *path, int mode, GError **error)
{
    if (g_mkdir_with_parents(path, mode) == 0)
        return TRUE;
    const char *reason = g_strerror(errno);
    g_autofree char *shown = g_filename_display_name(path);
    return JT_REFUSE(error, _("Cannot create the folder “%s”: %s."), shown, reason);
}

gboolean jt_file_refuse_to_write(const char *path, int cause, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    return JT_REFUSE(error, _("Cannot write “%s”: %s."), shown, g_strerror(cause));
}

char *jt_file_name_from(const char *name)
{
    GString *safe = g_string_new(NULL);
    gboolean gap = FALSE;
    for (const char *at = name; *at != '\0' && safe->len < LONGEST_NAME_BYTES;
         at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (!g_unichar_isalnum(character) && !g_unichar_ismark(character) && character != '_') {
            gap = safe->len > 0;
            continue;
        }
        g_string_append(safe, gap ? "-" : "");
        g_string_append_unichar(safe, character);
        gap = FALSE;
    }
    if (safe->len == 0)
        g_string_append(safe, "untitled");
    return g_string_free(safe, FALSE);
}

static gboolean check_file_size(gint64 size, GError **error)
{
    if (size <= JT_MAX_FILE_BYTES)
        return TRUE;
    g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                _("The file has %lld bytes, and the limit is %lld (1 GiB)."), (long long)size,
                (long long)JT_MAX_FILE_BYTES);
    return FALSE;
}

/* A pipe has no size to ask for, so the limit is also kept while reading. */
GBytes *jt_file_read(GFile *file, GError **error)
{
    g_autoptr(GFileInfo) info =
        g_file_query_info(file, G_FILE_ATTRIBUTE_STANDARD_SIZE, G_FILE_QUERY_INFO_NONE, NULL, NULL);
    if (info != NULL && !check_file_size(g_file_info_get_size(info), error))
        return NULL;
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, error);
    if (stream == NULL)
        return NULL;
    g_autoptr(GString) bytes = g_string_new(NULL);
    char chunk[1 << 16];
    gssize count = 0;
    while ((count = g_input_stream_read(G_INPUT_STREAM(stream), chunk, sizeof chunk, NULL, error)) >
           0) {
        if (!check_file_size((gint64)bytes->len + count, error))
            return NULL;
        g_string_append_len(bytes, chunk, count);
    }
    return count == 0 ? g_string_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

char *jt_file_display_name(GFile *file)
{
    g_autofree char *base = g_file_get_basename(file);
    return g_filename_display_name(base);
}

char *jt_file_title(GFile *file)
{
    char *title = jt_file_display_name(file);
    char *dot = strrchr(title, '.');
    if (dot != NULL && dot != title)
        *dot = '\0';
    return title;
}

char *jt_name_document(const char *title, GFile *file)
{
    if (*title != '\0')
        return g_strdup(title);
    return file != NULL ? jt_file_display_name(file) : g_strdup(_("Untitled model"));
}

guint jt_file_find_extension(const char *path, const char *const *extensions, guint otherwise)
{
    const char *dot = strrchr(path, '.');
    for (guint i = 0; dot != NULL && extensions[i] != NULL; i++) {
        if (g_ascii_strcasecmp(dot + 1, extensions[i]) == 0)
            return i;
    }
    return otherwise;
}
