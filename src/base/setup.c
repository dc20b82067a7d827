#include "base/setup.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <locale.h>
#include <signal.h>

char *jt_data_folder(const char *built, const char *installed)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    if (program == NULL)
        return g_strdup(installed);
    /* Programs and tests are built one folder below the top. */
    g_autofree char *top = g_canonicalize_filename("../..", program);
    g_autofree char *sign = g_build_filename(top, "meson-info", NULL);
    return g_file_test(sign, G_FILE_TEST_IS_DIR) ? g_build_filename(top, built, NULL)
                                                 : g_strdup(installed);
}

void jt_setup(void)
{
    (void)setlocale(LC_ALL, "");
    g_autofree char *translations = jt_data_folder("po", JT_LOCALE_DIR);
    bindtextdomain(GETTEXT_PACKAGE, translations);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* The default handler aborts. Every caller checks the status instead. */
    gsl_set_error_handler_off();
    /* A file past the user's limit of size is then an error to report, like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
}
