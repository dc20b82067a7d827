#include "export/folder.h"

#include "base/file.h"

enum {
    /* On a full disk every file fails, and for the same reason. */
    MOST_CAUSES = 3
};

struct JtFolder {
    char *path;
    JtImageFormat format;
    JtSeparator separator;
    GHashTable *written; /* in one case, for the file systems that ignore it */
};

JtFolder *jt_folder_open(const char *path, JtImageFormat format, JtSeparator separator,
                         GError **error)
{
    if (!jt_file_make_folder(path, 0777, error))
        return NULL;
    JtFolder *folder = g_new(JtFolder, 1);
    *folder = (JtFolder){.path = g_strdup(path),
                         .format = format,
                         .separator = separator,
                         .written = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return folder;
}

void jt_folder_free(JtFolder *folder)
{
    g_free(folder->path);
    g_hash_table_unref(folder->written);
    g_free(folder);
}

char *jt_folder_file_name(const char *analysis, const char *key, const char *extension)
{
    g_autofree char *first = jt_file_name_from(analysis);
    g_autofree char *second = jt_file_name_from(key);
    return g_strdup_printf("%s-%s.%s", first, second, extension);
}

static char *claim_path(JtFolder *folder, const char *analysis, const char *key,
                        const char *extension)
{
    for (guint number = 1;; number++) {
        g_autofree char *numbered =
            number > 1 ? g_strdup_printf("%s-%u", key, number) : g_strdup(key);
        g_autofree char *name = jt_folder_file_name(analysis, numbered, extension);
        if (g_hash_table_add(folder->written, g_utf8_casefold(name, -1)))
            return g_build_filename(folder->path, name, NULL);
    }
}

static gboolean write_block(JtFolder *folder, const char *analysis, const JtBlock *block,
                            GError **error)
{
    if (block->frame != NULL) {
        g_autofree char *path = claim_path(folder, analysis, block->frame->key, "csv");
        return jt_csv_save(&(JtCsvTable){.frame = block->frame, .separator = folder->separator},
                           path, error);
    }
    g_autofree char *path =
        claim_path(folder, analysis, block->plot->key, JT_IMAGE_EXTENSIONS[folder->format]);
    return jt_image_save(block->plot, folder->format, path, error);
}

gboolean jt_folder_add(JtFolder *folder, const JtResult *result, GError **error)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    guint n_failed = 0;
    for (guint i = 0; i < result->blocks->len; i++) {
        g_autoptr(GError) cause = NULL;
        if (!write_block(folder, jt_analysis_name(result->analysis), jt_result_block(result, i),
                         &cause) &&
            n_failed++ < MOST_CAUSES)
            g_string_append_printf(causes, "%s%s", causes->len > 0 ? "\n" : "", cause->message);
    }
    if (n_failed > MOST_CAUSES)
        g_string_append_printf(g_string_append_c(causes, '\n'),
                               ngettext("%u more file could not be written.",
                                        "%u more files could not be written.",
                                        n_failed - MOST_CAUSES),
                               n_failed - MOST_CAUSES);
    return n_failed == 0 || JT_REFUSE(error, "%s", causes->str);
}
