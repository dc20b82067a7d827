#include "cli/commands.h"

#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/progress.h"
#include "export/folder.h"
#include "export/print.h"

#include <signal.h>
#include <unistd.h>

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

/* The answer comes before the files, which may take minutes. If the output's reader has left, the
 * signal for that waits until they are written. */
static JtExit deliver(const JtResult *result, gboolean is_first, const Options *options,
                      JtFolder *folder)
{
    sigset_t broken_pipe;
    sigset_t before;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
    if (!is_first)
        (void)fputs(options->as_json ? ",\n" : "\n", stdout);
    (options->as_json ? jt_print_json : jt_print_text)(stdout, result, !options->is_summary);
    (void)fflush(stdout);
    g_autoptr(GError) error = NULL;
    const gboolean is_written = folder == NULL || jt_folder_add(folder, result, &error);
    if (!is_written)
        jt_command_complain(error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!is_written)
        return JT_EXIT_WRONG_CALL;
    return jt_result_failed(result) ? JT_EXIT_ANALYSIS_FAILED : JT_EXIT_SUCCESS;
}

static JtExit print_results(const JtDocument *document, const Options *options, JtFolder *folder)
{
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    const gboolean is_single = options->analysis != NULL;
    const guint first =
        is_single ? (guint)jt_document_find_analysis(document, options->analysis) : 0;
    const guint total = is_single ? 1 : document->analyses->len;
    const char *ending = options->as_json ? "]}\n" : "";
    /* JSON leaves its last line open, which a line of progress on the same screen would erase. */
    const gboolean is_quiet = options->as_json && isatty(STDOUT_FILENO);
    JtExit worst = JT_EXIT_SUCCESS;
    jt_interrupt_hold();
    (void)fputs(options->as_json ? "{\"analyses\": [" : "", stdout);
    for (guint i = 0; i < total; i++) {
        jt_interrupt_release(ending);
        g_autoptr(JtResult) result = is_quiet ? jt_run_analysis(run, first + i)
                                              : jt_progress_run(run, first + i, i + 1, total);
        jt_interrupt_hold();
        const JtExit status = deliver(result, i == 0, options, folder);
        worst = MAX(worst, status);
    }
    if (total == 0 && !options->as_json)
        (void)puts(_("The document has no analyses."));
    (void)fputs(ending, stdout);
    jt_interrupt_release(NULL);
    return worst;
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
    g_autoptr(JtDocument) document = jt_input_load(argv[1], error);
    if (document == NULL)
        return JT_EXIT_WRONG_CALL;
    if (options.analysis != NULL && jt_document_find_analysis(document, options.analysis) < 0) {
        (void)JT_REFUSE(error, _("The document has no analysis named “%s”."), options.analysis);
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(JtFolder) folder = NULL;
    if (!open_folder(&options, &folder, error))
        return JT_EXIT_WRONG_CALL;
    return print_results(document, &options, folder);
}
