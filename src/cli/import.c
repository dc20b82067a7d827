#include "cli/commands.h"

#include "base/file.h"
#include "document/write.h"
#include "export/print.h"
#include "import/import.h"

/* The position of an option's value among the names, where 0 is also its default. */
static gboolean choose(const char *option, const char *value, const char *const *names,
                       guint *choice, GError **error)
{
    for (*choice = 0; names[*choice] != NULL; ++*choice) {
        if (value == NULL || g_str_equal(value, names[*choice]))
            return TRUE;
    }
    g_autofree char *listed = g_strjoinv(", ", (char **)names);
    return JT_REFUSE(error, _("--%s is “%s”, and must be one of: %s."), option, value, listed);
}

static JtExit import_file(const char *path, const JtImportOptions *options, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) bytes = jt_file_read(file, error);
    if (bytes == NULL)
        return JT_EXIT_WRONG_CALL;
    g_autofree char *title = jt_file_title(file);
    g_autoptr(JtImport) import = jt_import(bytes, title, options);
    for (guint i = 0; i < import->notes->len; i++) {
        g_autofree char *note = jt_print_tame(import->notes->pdata[i]);
        (void)fprintf(stderr, "%s\n", note);
    }
    if (import->document == NULL) {
        g_propagate_error(error, g_steal_pointer(&import->error));
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(GString) text = jt_document_serialise(import->document);
    (void)fwrite(text->str, 1, text->len, stdout);
    return JT_EXIT_SUCCESS;
}

JtExit jt_command_import(int argc, char **argv, GError **error)
{
    g_autofree char *layout = NULL;
    g_autofree char *separator = NULL;
    g_autofree char *decimal = NULL;
    g_autofree char *missing = NULL;
    g_autofree char *count = NULL;
    g_auto(GStrv) columns = NULL;
    const GOptionEntry entries[] = {
        {"layout", 0, 0, G_OPTION_ARG_STRING, &layout, N_("cases, cells or crosstab"),
         N_("LAYOUT")},
        {"count", 0, 0, G_OPTION_ARG_FILENAME, &count, N_("The column of counts or weights"),
         N_("NAME")},
        {"keep", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &columns,
         N_("A variable to keep; repeat it for each"), N_("NAME")},
        {"missing", 0, 0, G_OPTION_ARG_STRING, &missing,
         N_("drop rows with a missing label (the default), or keep it as a level"), N_("HOW")},
        {"decimal", 0, 0, G_OPTION_ARG_STRING, &decimal, N_("point or comma"), N_("MARK")},
        {"separator", 0, 0, G_OPTION_ARG_STRING, &separator,
         N_("comma, semicolon, tab, bar, space or none"), N_("NAME")},
        G_OPTION_ENTRY_NULL,
    };
    guint chosen[4] = {0};
    if (!jt_command_parse(&argc, &argv, _("FILE"), 1, entries, error) ||
        !choose("layout", layout, (const char *const[]){"auto", "cases", "cells", "crosstab", NULL},
                &chosen[0], error) ||
        !choose("separator", separator,
                (const char *const[]){"auto", "comma", "semicolon", "tab", "bar", "space", "none",
                                      NULL},
                &chosen[1], error) ||
        !choose("decimal", decimal, (const char *const[]){"auto", "point", "comma", NULL},
                &chosen[2], error) ||
        !choose("missing", missing, (const char *const[]){"drop", "keep", NULL}, &chosen[3], error))
        return JT_EXIT_WRONG_CALL;
    const JtImportOptions options = {(JtLayout)chosen[0],          JT_SEPARATORS[chosen[1]],
                                     (JtDecimal)chosen[2],         count,
                                     (const char *const *)columns, chosen[3] == 1};
    return import_file(argv[1], &options, error);
}
