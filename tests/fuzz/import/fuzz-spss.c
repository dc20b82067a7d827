/* Files of SPSS: sav, zsav and por. */
#include "fuzz/fuzz.h"
#include "fuzz/import/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    if (jt_import_recognises(bytes))
        check_import(bytes);
    return 0;
}
