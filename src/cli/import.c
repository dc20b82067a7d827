#include "cli/commands.h"

#include "cli/input.h"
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
    g_autoptr(GBytes) bytes = jt_input_read(path, error);
    if (bytes == NULL)
        return JT_EXIT_WRONG_CALL;
    g_autofree char *title = jt_input_title(path);
    g_autoptr(JtImport) import = jt_import(bytes, title, options);
    for (guint i = 0; i < import->notes->len; i++) {
        g_autofree char *note = jt_print_tame(g_array_index(import->notes, JtImportNote, i).text);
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

typedef struct {
    char *layout;
    char *separator;
    char *decimal;
    char *encoding;
    char *missing;
    char *count;
    char *sheet;
    char *content;
    char *into;
    GStrv columns;
    GStrv given;
    GStrv matches;
    gboolean is_joint;
} Flags;

static void clear_flags(Flags *flags)
{
    g_free(flags->layout);
    g_free(flags->separator);
    g_free(flags->decimal);
    g_free(flags->encoding);
    g_free(flags->missing);
    g_free(flags->count);
    g_free(flags->sheet);
    g_free(flags->content);
    g_free(flags->into);
    g_strfreev(flags->columns);
    g_strfreev(flags->given);
    g_strfreev(flags->matches);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Flags, clear_flags)

static gboolean parse_flags(int *argc, char ***argv, Flags *flags, GError **error)
{
    const GOptionEntry entries[] = {
        {"sheet", 0, 0, G_OPTION_ARG_FILENAME, &flags->sheet,
         N_("The sheet of a workbook, or the crosstab of a listing"), N_("NAME")},
        {"layout", 0, 0, G_OPTION_ARG_STRING, &flags->layout, N_("cases, cells or crosstab"),
         N_("LAYOUT")},
        {"count", 0, 0, G_OPTION_ARG_FILENAME, &flags->count, N_("The column of counts or weights"),
         N_("NAME")},
        {"keep", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->columns,
         N_("A variable to keep; repeat it for each"), N_("NAME")},
        {"missing", 0, 0, G_OPTION_ARG_STRING, &flags->missing,
         N_("drop rows with a missing label (the default), or keep it as a level"), N_("HOW")},
        {"decimal", 0, 0, G_OPTION_ARG_STRING, &flags->decimal, N_("point or comma"), N_("MARK")},
        {"separator", 0, 0, G_OPTION_ARG_STRING, &flags->separator,
         N_("comma, semicolon, tab, bar, space or none"), N_("NAME")},
        {"encoding", 0, 0, G_OPTION_ARG_STRING, &flags->encoding,
         N_("Of a text file, such as Windows-1251"), N_("NAME")},
        {"as", 0, 0, G_OPTION_ARG_STRING, &flags->content,
         N_("counts (the default), features, probabilities, or auto to tell by the sums"),
         N_("KIND")},
        {"given", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->given,
         N_("A variable that the probabilities are given; repeat it for each"), N_("NAME")},
        {"joint", 0, 0, G_OPTION_ARG_NONE, &flags->is_joint,
         N_("The probabilities are given no variable"), NULL},
        {"into", 0, 0, G_OPTION_ARG_FILENAME, &flags->into,
         N_("Print this document with the table added"), N_("DOCUMENT")},
        {"match", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->matches,
         N_("With --into: the variable that a column is, or none for a new one"),
         N_("COLUMN=VARIABLE")},
        G_OPTION_ENTRY_NULL,
    };
    return jt_command_parse(argc, argv, _("FILE"), 1, entries, error);
}

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static gboolean read_choices(const Flags *flags, JtImportOptions *options, GError **error)
{
    static const char *const nothing[] = {NULL};
    guint chosen[5] = {0};
    if (!choose("layout", flags->layout, NAMES("auto", "cases", "cells", "crosstab"), &chosen[0],
                error) ||
        !choose("separator", flags->separator,
                NAMES("auto", "comma", "semicolon", "tab", "bar", "space", "none"), &chosen[1],
                error) ||
        !choose("decimal", flags->decimal, NAMES("auto", "point", "comma"), &chosen[2], error) ||
        !choose("missing", flags->missing, NAMES("drop", "keep"), &chosen[3], error) ||
        !choose("as", flags->content, NAMES("counts", "probabilities", "auto", "features"),
                &chosen[4], error))
        return FALSE;
    const char *const *given = flags->is_joint ? nothing : (const char *const *)flags->given;
    if (flags->is_joint && flags->given != NULL)
        return JT_REFUSE(error, _("--joint and --given exclude each other."));
    if (given != NULL && flags->content != NULL && jt_content_is_counts(chosen[4]))
        return JT_REFUSE(error, _("--joint and --given are for probabilities, not for counts."));
    if (flags->matches != NULL && flags->into == NULL)
        return JT_REFUSE(error, _("--match needs --into."));
    *options = (JtImportOptions){.layout = (JtLayout)chosen[0],
                                 .separator = JT_SEPARATORS[chosen[1]],
                                 .decimal = (JtDecimal)chosen[2],
                                 .keeps_missing = chosen[3] == 1,
                                 .content = given != NULL ? JT_CONTENT_PROBABILITIES
                                                          : (JtContent)chosen[4],
                                 .encoding = flags->encoding,
                                 .sheet = flags->sheet,
                                 .count = flags->count,
                                 .columns = (const char *const *)flags->columns,
                                 .given = given};
    return TRUE;
}

static GStrv split_matches(GStrv matches, GError **error)
{
    g_autoptr(GStrvBuilder) pairs = g_strv_builder_new();
    for (guint i = 0; matches != NULL && matches[i] != NULL; i++) {
        g_auto(GStrv) pair = g_strsplit(matches[i], "=", 2);
        if (g_strv_length(pair) != 2) {
            (void)JT_REFUSE(error, _("--match is “%s”, and must be COLUMN=VARIABLE."), matches[i]);
            return NULL;
        }
        g_strv_builder_addv(pairs, (const char **)pair);
    }
    return g_strv_builder_end(pairs);
}

JtExit jt_command_import(int argc, char **argv, GError **error)
{
    g_auto(Flags) flags = {0};
    JtImportOptions options = {0};
    if (!parse_flags(&argc, &argv, &flags, error) || !read_choices(&flags, &options, error))
        return JT_EXIT_WRONG_CALL;
    g_auto(GStrv) matches = split_matches(flags.matches, error);
    if (matches == NULL)
        return JT_EXIT_WRONG_CALL;
    if (flags.into != NULL && jt_input_is_standard(flags.into) && jt_input_is_standard(argv[1])) {
        (void)JT_REFUSE(error,
                        _("Standard input can stand for FILE or for --into, but not for both."));
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(JtDocument) into = flags.into != NULL ? jt_input_load(flags.into, error) : NULL;
    if (flags.into != NULL && into == NULL)
        return JT_EXIT_WRONG_CALL;
    options.into = into;
    options.matches = (const char *const *)matches;
    return import_file(argv[1], &options, error);
}
