#include "cli/progress.h"

#include "base/text.h"
#include "export/print.h"

#include <stdatomic.h>
#include <unistd.h>

#define ERASE "\r\033[K"

/* A line that the terminal had wrapped could not be erased. */
#define WITHOUT_WRAPPING(text) "\033[?7l" text "\033[?7h"

enum {
    LONGEST_NAME = 48
};

static atomic_bool is_shown;

/* A job in the background would write over the user's prompt. */
static gboolean has_terminal(void)
{
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0 &&
           (foreground < 0 || foreground == getpgrp());
}

static void show(const char *line)
{
    if (!has_terminal())
        return;
    is_shown = TRUE;
    (void)fprintf(stderr, ERASE WITHOUT_WRAPPING("%s"), line);
}

static void show_fraction(double fraction, const JtResult *so_far, gpointer line)
{
    /* Translators: a line of progress, and the share of the analysis that is done. */
    g_autofree char *longer =
        g_strdup_printf(_("%s (%d%%)"), (const char *)line, (int)(100 * fraction));
    show(longer);
}

void jt_progress_erase(void)
{
    if (atomic_exchange(&is_shown, FALSE))
        (void)!write(STDERR_FILENO, ERASE, sizeof ERASE - 1);
}

JtResult *jt_progress_run(JtRun *run, guint position, guint number, guint total)
{
    /* An observed run also works out its results so far, which nobody else should pay for. */
    if (!has_terminal())
        return jt_run_analysis(run, position);
    g_autofree char *tame =
        jt_print_tame(jt_analysis_name(jt_document_analysis(jt_run_document(run), position)));
    g_autofree char *name = jt_text_shorten(tame, LONGEST_NAME);
    g_autofree char *line = g_strdup_printf(_("Running %u of %u: %s"), number, total, name);
    show(line);
    jt_run_observe(run, show_fraction, line);
    JtResult *result = jt_run_analysis(run, position);
    jt_run_observe(run, NULL, NULL);
    jt_progress_erase();
    return result;
}
