#include "import/archive.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    MOST_UNPACKED_BYTES = 1 << 29,
    MOST_PARTS = 65535,
    CHUNK_BYTES = 1 << 16,
};

/* Offsets within the records of section 4.3, and their sizes without what is of any length. */
enum {
    LOCAL_NAME_LENGTH = 26,
    LOCAL_EXTRA_LENGTH = 28,
    LOCAL_SIZE = 30,

    ENTRY_METHOD = 10,
    ENTRY_CHECKSUM = 16,
    ENTRY_PACKED = 20,
    ENTRY_UNPACKED = 24,
    ENTRY_NAME_LENGTH = 28,
    ENTRY_EXTRA_LENGTH = 30,
    ENTRY_COMMENT_LENGTH = 32,
    ENTRY_LOCAL = 42,
    ENTRY_SIZE = 46,

    END_ENTRIES = 10,
    END_DIRECTORY = 16,
    END_SIZE = 22,

    LOCATOR_END64 = 8,
    LOCATOR_SIZE = 20,

    END64_ENTRIES = 32,
    END64_DIRECTORY = 48,
    END64_SIZE = 56,
};

enum {
    METHOD_STORED = 0,
    EXTRA_ZIP64 = 1,
};

typedef struct {
    guint64 unpacked;
    guint64 packed;
    guint64 local; /* the offset of its header */
    guint32 checksum;
    guint16 method;
} Part;

struct JtArchive {
    const guint8 *data;
    gsize length;
    GHashTable *parts; /* by their paths */
    GCancellable *cancellable;
    guint64 unpacked;
};

static guint64 read_number(const guint8 *at, guint bytes)
{
    guint64 number = 0;
    while (bytes-- > 0)
        number = number << 8 | at[bytes];
    return number;
}

/* NULL unless all those bytes are in the archive. */
static const guint8 *find_bytes(const JtArchive *archive, guint64 offset, guint64 size)
{
    return offset <= archive->length && size <= archive->length - offset ? archive->data + offset
                                                                         : NULL;
}

static const guint8 *find_record(const JtArchive *archive, guint64 offset, guint size,
                                 const char *signature)
{
    const guint8 *record = find_bytes(archive, offset, size);
    return record != NULL && memcmp(record, signature, 4) == 0 ? record : NULL;
}

static gboolean find_directory(const JtArchive *archive, guint64 *offset, guint64 *entries)
{
    for (gsize comment = 0; comment <= G_MAXUINT16 && comment + END_SIZE <= archive->length;
         comment++) {
        const gsize at = archive->length - END_SIZE - comment;
        const guint8 *end = find_record(archive, at, END_SIZE, "PK\x05\x06");
        if (end == NULL)
            continue;
        const guint8 *locator =
            at >= LOCATOR_SIZE ? find_record(archive, at - LOCATOR_SIZE, LOCATOR_SIZE, "PK\x06\x07")
                               : NULL;
        const guint8 *end64 = locator != NULL
                                  ? find_record(archive, read_number(locator + LOCATOR_END64, 8),
                                                END64_SIZE, "PK\x06\x06")
                                  : NULL;
        *offset = end64 != NULL ? read_number(end64 + END64_DIRECTORY, 8)
                                : read_number(end + END_DIRECTORY, 4);
        *entries = end64 != NULL ? read_number(end64 + END64_ENTRIES, 8)
                                 : read_number(end + END_ENTRIES, 2);
        return TRUE;
    }
    return FALSE;
}

/* A number of all ones stands for one of 64 bits in an extra field (section 4.5.3). */
static void widen_part(Part *part, const guint8 *extra, gsize length)
{
    guint64 *const numbers[] = {&part->unpacked, &part->packed, &part->local};
    for (gsize at = 0; at + 4 <= length; at += 4 + read_number(extra + at + 2, 2)) {
        if (read_number(extra + at, 2) != EXTRA_ZIP64)
            continue;
        const gsize end = MIN(length, at + 4 + read_number(extra + at + 2, 2));
        for (gsize i = 0, next = at + 4; i < G_N_ELEMENTS(numbers) && next + 8 <= end; i++) {
            if (*numbers[i] == G_MAXUINT32) {
                *numbers[i] = read_number(extra + next, 8);
                next += 8;
            }
        }
        return;
    }
}

/* Reads the entry at an offset, and moves that on to the next. */
static gboolean read_entry(const JtArchive *archive, guint64 *offset)
{
    const guint8 *entry = find_record(archive, *offset, ENTRY_SIZE, "PK\x01\x02");
    if (entry == NULL)
        return FALSE;
    const gsize name = read_number(entry + ENTRY_NAME_LENGTH, 2);
    const gsize extra = read_number(entry + ENTRY_EXTRA_LENGTH, 2);
    if (find_bytes(archive, *offset + ENTRY_SIZE, name + extra) == NULL)
        return FALSE;
    *offset += ENTRY_SIZE + name + extra + read_number(entry + ENTRY_COMMENT_LENGTH, 2);
    Part *part = g_new(Part, 1);
    *part = (Part){.unpacked = read_number(entry + ENTRY_UNPACKED, 4),
                   .packed = read_number(entry + ENTRY_PACKED, 4),
                   .local = read_number(entry + ENTRY_LOCAL, 4),
                   .checksum = (guint32)read_number(entry + ENTRY_CHECKSUM, 4),
                   .method = (guint16)read_number(entry + ENTRY_METHOD, 2)};
    widen_part(part, entry + ENTRY_SIZE + name, extra);
    g_hash_table_insert(archive->parts, g_strndup((const char *)entry + ENTRY_SIZE, name), part);
    return TRUE;
}

static gboolean read_directory(const JtArchive *archive, GError **error)
{
    guint64 offset = 0;
    guint64 entries = 0;
    gboolean is_whole = find_directory(archive, &offset, &entries);
    if (entries > MOST_PARTS)
        return JT_REFUSE(error, _("The workbook has more than %d parts, which is the limit."),
                         MOST_PARTS);
    for (guint i = 0; i < entries && is_whole; i++)
        is_whole = read_entry(archive, &offset);
    return is_whole ||
           JT_REFUSE(error, _("The workbook is damaged or incomplete: it cannot be unpacked."));
}

JtArchive *jt_archive_open(GBytes *bytes, GCancellable *cancellable, GError **error)
{
    g_autoptr(JtArchive) archive = g_new0(JtArchive, 1);
    archive->data = g_bytes_get_data(bytes, &archive->length);
    archive->parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    archive->cancellable = cancellable;
    return read_directory(archive, error) ? g_steal_pointer(&archive) : NULL;
}

void jt_archive_free(JtArchive *archive)
{
    g_hash_table_unref(archive->parts);
    g_free(archive);
}

static const Part *find_part(const JtArchive *archive, const char *path)
{
    return path != NULL ? g_hash_table_lookup(archive->parts, path + strspn(path, "/")) : NULL;
}

gboolean jt_archive_has(const JtArchive *archive, const char *path)
{
    return find_part(archive, path) != NULL;
}

gboolean jt_archive_check_room(const JtArchive *archive, const char *const *paths, gsize n,
                               GError **error)
{
    double size = (double)archive->unpacked;
    for (gsize i = 0; i < n; i++) {
        const Part *part = find_part(archive, paths[i]);
        size += part != NULL ? (double)part->unpacked : 0;
    }
    if (size <= MOST_UNPACKED_BYTES)
        return TRUE;
    g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                _("The workbook unpacks to %.0f bytes or more, and the limit is %d (512 MiB). "
                  "Save the sheet as CSV."),
                size, MOST_UNPACKED_BYTES);
    return FALSE;
}

typedef struct {
    const Part *part;
    GCancellable *cancellable;
    JtArchiveSink sink; /* NULL to check the part only */
    gpointer data;
    guint64 length;
    uLong checksum;
} Unpacking;

static gboolean pass_on(Unpacking *unpacking, const guint8 *chunk, uInt length, GError **error)
{
    unpacking->length += length;
    unpacking->checksum = crc32(unpacking->checksum, chunk, length);
    return unpacking->length <= unpacking->part->unpacked &&
           !g_cancellable_set_error_if_cancelled(unpacking->cancellable, error) &&
           (length == 0 || unpacking->sink == NULL ||
            unpacking->sink(unpacking->data, (const char *)chunk, length, error));
}

static gboolean copy_part(Unpacking *unpacking, const guint8 *packed, GError **error)
{
    const guint64 length = unpacking->part->packed;
    for (guint64 at = 0; at < length; at += CHUNK_BYTES) {
        if (!pass_on(unpacking, packed + at, (uInt)MIN(length - at, CHUNK_BYTES), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean inflate_part(Unpacking *unpacking, const guint8 *packed, GError **error)
{
    z_stream stream = {.next_in = packed, .avail_in = (uInt)unpacking->part->packed};
    /* A negative size of the window says that the stream has no header of zlib's. */
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return FALSE;
    g_autofree guint8 *chunk = g_malloc(CHUNK_BYTES);
    int status = Z_OK;
    gboolean goes_on = TRUE;
    while (goes_on && status == Z_OK) {
        stream.next_out = chunk;
        stream.avail_out = CHUNK_BYTES;
        status = inflate(&stream, Z_NO_FLUSH);
        goes_on = (status == Z_OK || status == Z_STREAM_END) &&
                  pass_on(unpacking, chunk, CHUNK_BYTES - stream.avail_out, error);
    }
    inflateEnd(&stream);
    return goes_on;
}

/* Deflating never doubles a part. One that says so could take long to give nothing. */
static const guint8 *find_packed(const JtArchive *archive, const Part *part)
{
    const guint8 *local = find_record(archive, part->local, LOCAL_SIZE, "PK\x03\x04");
    if (local == NULL || part->packed > 2 * part->unpacked + 256 ||
        (part->method != METHOD_STORED && part->method != Z_DEFLATED))
        return NULL;
    return find_bytes(archive,
                      part->local + LOCAL_SIZE + read_number(local + LOCAL_NAME_LENGTH, 2) +
                          read_number(local + LOCAL_EXTRA_LENGTH, 2),
                      part->packed);
}

static gboolean read_part(const JtArchive *archive, const Part *part, JtArchiveSink sink,
                          gpointer data, GError **error)
{
    const guint8 *packed = find_packed(archive, part);
    Unpacking unpacking = {
        .part = part, .cancellable = archive->cancellable, .sink = sink, .data = data};
    return packed != NULL &&
           (part->method == METHOD_STORED ? copy_part : inflate_part)(&unpacking, packed, error) &&
           unpacking.length == part->unpacked && unpacking.checksum == part->checksum;
}

gboolean jt_archive_unpack(JtArchive *archive, const char *path, JtArchiveSink sink, gpointer data,
                           GError **error)
{
    const Part *part = find_part(archive, path);
    if (part == NULL)
        return JT_REFUSE(error, _("The workbook is damaged: it lacks its part “%s”."), path);
    if (!jt_archive_check_room(archive, &path, 1, error))
        return FALSE;
    archive->unpacked += part->unpacked;
    /* Unpacking takes a small share of the time that reading the XML does. */
    return read_part(archive, part, NULL, NULL, error) &&
           read_part(archive, part, sink, data, error);
}
