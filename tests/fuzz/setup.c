#include "base/setup.h"
#include "fuzz/fuzz.h"

#include <glib.h>

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    jt_setup();
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_ERROR);
    g_log_set_fatal_mask(G_LOG_DOMAIN, G_LOG_LEVEL_WARNING);
    return 0;
}
