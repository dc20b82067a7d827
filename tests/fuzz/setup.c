#include "base/setup.h"
#include "fuzz/fuzz.h"

#include <glib.h>

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    jt_setup();
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    return 0;
}
