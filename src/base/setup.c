#include "base/setup.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>

static gboolean has_folder(const char *top, const char *name)
{
    g_autofree char *path = g_canonicalize_filename(name, top);
    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

char *jt_data_folder(const char *built, const char *installed)
{
    /* Programs and tests lie one folder below the top of the build folder, or of the prefix. */
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *top =
        program != NULL ? g_canonicalize_filename("../..", program) : g_strdup(JT_PREFIX);
    if (has_folder(top, "meson-info"))
        return g_canonicalize_filename(built, top);
    return g_canonicalize_filename(installed, has_folder(top, installed) ? top : JT_PREFIX);
}

/* glibc reserves 64 MiB of addresses for each thread that allocates, at a moment of its choosing.
 * Under `ulimit -v` that would take what a job has claimed. */
static void spare_addresses(void)
{
#ifdef M_ARENA_MAX
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
#endif
}

void jt_setup(void)
{
    spare_addresses();
    (void)setlocale(LC_ALL, "");
    g_autofree char *translations = jt_data_folder("po", JT_LOCALE_DIR);
    bindtextdomain(GETTEXT_PACKAGE, translations);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* The default handler aborts. Every caller checks the status instead. */
    gsl_set_error_handler_off();
    /* A file past the user's limit of size is then an error to report, like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
    /* If it were inherited as ignored, no child process could be asked how it ended. */
    (void)signal(SIGCHLD, SIG_DFL);
}
