/* Workbooks of OpenDocument. */
#include "fuzz/fuzz.h"
#include "fuzz/import/workbook.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {"content.xml", NULL};
    check_workbook(parts, data, size);
    return 0;
}
