#include "cli/input.h"

#include "base/file.h"
#include "document/read.h"

gboolean jt_input_is_standard(const char *path)
{
    return g_str_equal(path, "-");
}

/* The system's own messages already name the file. */
static void name_in_error(const char *path, GError *cause, GError **error)
{
    g_autofree char *shown = jt_input_is_standard(path) ? g_strdup(_("Standard input"))
                                                        : g_filename_display_basename(path);
    if (cause->domain == JT_ERROR)
        g_prefix_error(&cause, "%s: ", shown);
    g_propagate_error(error, cause);
}

GBytes *jt_input_read(const char *path, GError **error)
{
    g_autoptr(GFile) file = jt_input_is_standard(path) ? NULL : g_file_new_for_path(path);
    GError *cause = NULL;
    GBytes *bytes = file != NULL ? jt_file_read(file, &cause) : jt_file_read_standard_input(&cause);
    if (bytes == NULL)
        name_in_error(path, cause, error);
    return bytes;
}

JtDocument *jt_input_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = jt_input_read(path, error);
    if (bytes == NULL)
        return NULL;
    GError *cause = NULL;
    JtDocument *document =
        jt_document_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &cause);
    if (document == NULL)
        name_in_error(path, cause, error);
    return document;
}

char *jt_input_title(const char *path)
{
    if (jt_input_is_standard(path))
        return g_strdup("");
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return jt_file_title(file);
}
