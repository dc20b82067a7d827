/* Workbooks of Office Open XML. */
#include "fuzz/fuzz.h"
#include "fuzz/import/workbook.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {
        "_rels/.rels", "x/_rels/b.rels", "x/b", "x/texts", "x/styles", "x/1", "x/2", NULL};
    check_workbook(parts, data, size);
    return 0;
}
