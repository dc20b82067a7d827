#include "base/file.h"

#include "base/error.h"
#include "base/overwrite.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

enum {
    LONGEST_NAME_BYTES = 96,
    CHUNK_BYTES = 1 << 16,
};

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

/* Reads up to CHUNK_BYTES, and returns how many: 0 at the end, and -1 with an error. */
typedef gssize (*Reader)(gpointer source, char *chunk, GError **error);

/* A pipe has no size to ask for, so the limit is kept while reading. */
static GBytes *read_all(Reader reader, gpointer source, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    char chunk[CHUNK_BYTES];
    gssize count = 0;
    while ((count = reader(source, chunk, error)) > 0) {
        if (!check_file_size((gint64)bytes->len + count, error))
            return NULL;
        g_string_append_len(bytes, chunk, count);
    }
    if (count < 0 || !jt_overwrite_check_finished(bytes->str, bytes->len, error))
        return NULL;
    return g_string_free_to_bytes(g_steal_pointer(&bytes));
}

static gssize read_stream(gpointer stream, char *chunk, GError **error)
{
    return g_input_stream_read(stream, chunk, CHUNK_BYTES, NULL, error);
}

GBytes *jt_file_read(GFile *file, GError **error)
{
    g_autoptr(GFileInfo) info =
        g_file_query_info(file, G_FILE_ATTRIBUTE_STANDARD_SIZE, G_FILE_QUERY_INFO_NONE, NULL, NULL);
    if (info != NULL && !check_file_size(g_file_info_get_size(info), error))
        return NULL;
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, error);
    return stream != NULL ? read_all(read_stream, stream, error) : NULL;
}

/* The program that started this one may have left the descriptor non-blocking. */
static gssize read_input(gpointer unused, char *chunk, GError **error)
{
    gssize count = 0;
    while ((count = read(STDIN_FILENO, chunk, CHUNK_BYTES)) < 0 &&
           (errno == EINTR || errno == EAGAIN))
        (void)poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
    if (count < 0) {
        const char *reason = g_strerror(errno);
        (void)JT_REFUSE(error, _("It cannot be read: %s."), reason);
    }
    return count;
}

GBytes *jt_file_read_standard_input(GError **error)
{
    return read_all(read_input, NULL, error);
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
