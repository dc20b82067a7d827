/* A checksum stops nearly every changed archive, so an input may also be the XML within one. */
#pragma once

#include "fuzz/import/check.h"
#include "import/zip.h"

/* An input is an archive, or else the parts of those names, with a form feed after each. */
static inline void check_workbook(const char *const *names, const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    if (size > 0 && !jt_import_recognises(bytes)) {
        Zip zip = zip_start();
        for (gsize start = 0; *names != NULL && start < size; names++) {
            const guint8 *end = memchr(data + start, '\f', size - start);
            const gsize length = (end != NULL ? (gsize)(end - data) : size) - start;
            zip_add(&zip, *names, (const char *)data + start, length);
            start += length + 1;
        }
        g_bytes_unref(bytes);
        bytes = zip_finish(&zip);
    }
    check_import(bytes);
}
