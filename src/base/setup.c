#include "base/setup.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <locale.h>

void jt_setup(void)
{
    (void)setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, JT_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* The default handler aborts. Every caller checks the status instead. */
    gsl_set_error_handler_off();
}
