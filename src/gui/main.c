#include "base/error.h"
#include "base/setup.h"
#include "gui/application.h"
#include "gui/preferences.h"

int main(int argc, char **argv)
{
    jt_setup();
    if (jt_preferences() == NULL) {
        g_autofree char *folder = g_canonicalize_filename(JT_SCHEMA_DIR, JT_PREFIX);
        g_printerr(_("Jointly is not fully installed: its settings schema is missing from “%s”.\n"),
                   folder);
        return EXIT_FAILURE;
    }
    g_autoptr(AdwApplication) application = jt_application_new(G_APPLICATION_DEFAULT_FLAGS);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
