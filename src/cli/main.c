#include "cli/commands.h"

#include "base/setup.h"
#include "cli/interrupt.h"
#include "export/print.h"

#include <locale.h>

static const struct {
    const char *name;
    JtExit (*run)(int argc, char **argv, GError **error);
} COMMANDS[] = {{"run", jt_command_run},
                {"import", jt_command_import},
                {"report", jt_command_report},
                {"table", jt_command_table}};

gboolean jt_command_parse(int *argc, char ***argv, const char *usage, int n_arguments,
                          const GOptionEntry *options, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(usage);
    if (options != NULL)
        g_option_context_add_main_entries(context, options, GETTEXT_PACKAGE);
    if (!g_option_context_parse(context, argc, argv, error))
        return FALSE;
    /* GLib leaves "--" in place when something that looks like an option follows it. */
    if (*argc > 1 && g_str_equal((*argv)[1], "--")) {
        --*argc;
        ++*argv;
    }
    if (*argc != n_arguments + 1)
        return JT_REFUSE(error, _("Usage: %s %s"), g_get_prgname(), usage);
    return TRUE;
}

void jt_command_complain(const GError *error)
{
    g_autofree char *message = jt_print_tame(error->message);
    (void)fprintf(stderr, "jointly-cli: %s\n", message);
}

static void print_usage(FILE *stream)
{
    (void)fputs(_("Usage:\n"
                  "  jointly-cli run FILE [--analysis NAME] [--json] [--summary] [--out DIR] "
                  "[--plots FORMAT]\n"
                  "  jointly-cli import FILE [OPTION…]\n"
                  "  jointly-cli report FILE REPORT.html|REPORT.pdf\n"
                  "  jointly-cli table FILE NAME\n"
                  "  jointly-cli --version\n"
                  "\n"
                  "“run” prints the results of a document's analyses. “table” prints one of its "
                  "tables as CSV.\n"
                  "“import” prints a document that holds a file of data as one table.\n"
                  "“report” writes the whole document with its results, to hand in.\n"
                  "Add --help to a command for its options.\n"),
                stream);
    (void)fprintf(stream, "%s\n", _("A file to read may be “-”, for standard input."));
}

static JtExit dispatch(int argc, char **argv, GError **error)
{
    if (argc == 2 && g_str_equal(argv[1], "--version")) {
        (void)printf("jointly-cli %s\n", JT_VERSION);
        return JT_EXIT_SUCCESS;
    }
    if (argc < 2 || g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h")) {
        print_usage(argc < 2 ? stderr : stdout);
        return argc < 2 ? JT_EXIT_WRONG_CALL : JT_EXIT_SUCCESS;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (g_str_equal(argv[1], COMMANDS[i].name)) {
            g_autofree char *name = g_strconcat("jointly-cli ", argv[1], NULL);
            g_set_prgname(name);
            return COMMANDS[i].run(argc - 1, argv + 1, error);
        }
    }
    (void)JT_REFUSE(error, _("There is no command “%s”. Try “jointly-cli --help”."), argv[1]);
    return JT_EXIT_WRONG_CALL;
}

int main(int argc, char **argv)
{
    jt_setup();
    /* Scripts read this output, so numbers have a point in every locale. */
    (void)setlocale(LC_NUMERIC, "C");
    /* Only local files are opened, which needs no session bus. */
    g_setenv("GIO_USE_VFS", "local", TRUE);
    jt_interrupt_set_up();

    g_autoptr(GError) error = NULL;
    JtExit status = dispatch(argc, argv, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && error == NULL) {
        (void)JT_REFUSE(&error, _("The output could not be written."));
        status = JT_EXIT_WRONG_CALL;
    }
    if (error != NULL)
        jt_command_complain(error);
    return (int)status;
}
