/* Writes zip archives, after PKWARE's APPNOTE, for the tests to read as workbooks. */
#pragma once

#include <glib.h>
#include <zlib.h>

typedef struct {
    GString *parts;
    GString *directory;
    guint n;
} Zip;

static inline Zip zip_start(void)
{
    return (Zip){g_string_new(NULL), g_string_new(NULL), 0};
}

static inline void zip_put(GString *to, guint64 number, guint bytes)
{
    for (guint i = 0; i < bytes; i++, number >>= 8)
        g_string_append_c(to, (char)(number & 0xff));
}

/* The part is stored as it is, since packing it would take most of a fuzzer's time. */
static inline void zip_add(Zip *zip, const char *name, const char *text, gsize length)
{
    g_autoptr(GString) fields = g_string_new(NULL);
    zip_put(fields, 20, 10); /* the version that is needed; no flags, method, time or date */
    zip_put(fields, crc32_z(0, (const Bytef *)text, length), 4);
    zip_put(fields, length, 4);
    zip_put(fields, length, 4);
    zip_put(fields, strlen(name), 4); /* and no extra field */

    g_string_append_len(zip->directory, "PK\x01\x02\x14\0", 6);
    g_string_append_len(zip->directory, fields->str, (gssize)fields->len);
    zip_put(zip->directory, 0, 10); /* no comment, disk or attributes */
    zip_put(zip->directory, zip->parts->len, 4);
    g_string_append(zip->directory, name);

    g_string_append(zip->parts, "PK\x03\x04");
    g_string_append_len(zip->parts, fields->str, (gssize)fields->len);
    g_string_append(zip->parts, name);
    g_string_append_len(zip->parts, text, (gssize)length);
    zip->n++;
}

static inline GBytes *zip_finish(Zip *zip)
{
    const gsize start = zip->parts->len;
    g_string_append_len(zip->parts, zip->directory->str, (gssize)zip->directory->len);
    g_string_append_len(zip->parts, "PK\x05\x06\0\0\0\0", 8);
    zip_put(zip->parts, zip->n, 2);
    zip_put(zip->parts, zip->n, 2);
    zip_put(zip->parts, zip->directory->len, 4);
    zip_put(zip->parts, start, 6); /* and no comment */
    g_string_free(zip->directory, TRUE);
    return g_string_free_to_bytes(zip->parts);
}
