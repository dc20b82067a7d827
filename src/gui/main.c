#include "base/setup.h"
#include "gui/application.h"

int main(int argc, char **argv)
{
    jt_setup();
    g_autoptr(AdwApplication) application = jt_application_new(G_APPLICATION_DEFAULT_FLAGS);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
