#include "cli/commands.h"

#include "analysis/run.h"
#include "export/folder.h"
#include "export/print.h"

typedef struct {
    char *analysis;
    gboolean as_json;
    gboolean is_summary;
    gboolean has_semicolons;
    char *out;
    char *plots;
} Options;

static void clear_options(Options *options)
{
    g_free(options->analysis);
    g_free(options->out);
    g_free(options->plots);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static gboolean open_folder(const Options *options, JtFolder **folder, GError **error)
{
    guint format = 0;
    while (options->plots != NULL && JT_IMAGE_EXTENSIONS[format] != NULL &&
           !g_str_equal(JT_IMAGE_EXTENSIONS[format], options->plots))
        format++;
    if (JT_IMAGE_EXTENSIONS[format] == NULL)
        return JT_REFUSE(error, _("--plots is “%s”, and must be svg, pdf or png."), options->plots);
    if (options->out == NULL && options->has_semicolons)
        return JT_REFUSE(error, _("--semicolons needs --out."));
    if (options->out == NULL)
        return options->plots == NULL || JT_REFUSE(error, _("--plots needs --out."));
    *folder = jt_folder_open(options->out, (JtImageFormat)format,
                             options->has_semicolons ? JT_SEPARATOR_SEMICOLON : JT_SEPARATOR_COMMA,
                             error);
    return *folder != NULL;
}

static JtExit print_results(const JtDocument *document, const Options *options, JtFolder *folder,
                            GError **error)
{
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    gboolean failed = FALSE;
    gboolean written = TRUE;
    guint printed = 0;
    (void)fputs(options->as_json ? "{\"analyses\": [" : "", stdout);
    for (guint i = 0; i < document->analyses->len; i++) {
        if (options->analysis != NULL &&
            !g_str_equal(jt_analysis_name(jt_document_analysis(document, i)), options->analysis))
            continue;
        g_autoptr(JtResult) result = jt_run_analysis(run, i);
        if (printed++ > 0)
            (void)fputs(options->as_json ? ",\n" : "\n", stdout);
        (options->as_json ? jt_print_json : jt_print_text)(stdout, result, !options->is_summary);
        failed |= jt_result_failed(result);
        if (folder != NULL && written)
            written = jt_folder_add(folder, result, error);
    }
    if (options->as_json)
        (void)puts("]}");
    else if (printed == 0)
        (void)puts(_("The document has no analyses."));
    if (!written)
        return JT_EXIT_WRONG_CALL;
    return failed ? JT_EXIT_ANALYSIS_FAILED : JT_EXIT_SUCCESS;
}

JtExit jt_command_run(int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    /* A name is taken as bytes, like a file's, so that UTF-8 passes in the C locale too. */
    const GOptionEntry entries[] = {
        {"analysis", 0, 0, G_OPTION_ARG_FILENAME, &options.analysis, N_("Run only this analysis"),
         N_("NAME")},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options.as_json, N_("Print JSON instead of text"), NULL},
        {"summary", 0, 0, G_OPTION_ARG_NONE, &options.is_summary, N_("Leave out the tables"), NULL},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options.out,
         N_("Write every table and plot into this folder"), N_("DIR")},
        {"plots", 0, 0, G_OPTION_ARG_STRING, &options.plots,
         N_("Write the plots as svg (the default), pdf or png"), N_("FORMAT")},
        {"semicolons", 0, 0, G_OPTION_ARG_NONE, &options.has_semicolons,
         N_("Write CSV with semicolons and decimal commas"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!jt_command_parse(&argc, &argv, _("FILE"), 1, entries, error))
        return JT_EXIT_WRONG_CALL;
    g_autoptr(JtDocument) document = jt_command_load(argv[1], error);
    if (document == NULL)
        return JT_EXIT_WRONG_CALL;
    if (options.analysis != NULL && jt_document_find_analysis(document, options.analysis) < 0) {
        (void)JT_REFUSE(error, _("The document has no analysis named “%s”."), options.analysis);
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(JtFolder) folder = NULL;
    if (!open_folder(&options, &folder, error))
        return JT_EXIT_WRONG_CALL;
    return print_results(document, &options, folder, error);
}
