#include "import/archive.h"

#include <gsf/gsf.h>
#include <zlib.h>

enum {
    CHUNK_BYTES = 1 << 16,
    /* GMarkup keeps a tag's attributes on the stack, so a tag must not be endless. */
    MOST_CHUNKS_WITHOUT_TAG = 16,
};

/* An entry of a zip archive's central directory (PKWARE's APPNOTE, 4.3.12). */
enum {
    ENTRY_CHECKSUM = 16,
    ENTRY_NAME_LENGTH = 28,
    ENTRY_NAME = 46,
};

struct JtArchive {
    GBytes *bytes;
    GsfInfile *zip;
    GCancellable *cancellable;
    gint64 unpacked;
};

typedef struct {
    const JtXmlHandlers *handlers;
    gpointer data;
    guint chunks_without_tag;
    uLong checksum;
} Reading;

JtArchive *jt_archive_open(GBytes *bytes, GCancellable *cancellable, GError **error)
{
    /* libgsf registers its types without a lock, and two previews can be read at once. */
    static gsize is_ready;
    if (g_once_init_enter(&is_ready)) {
        gsf_init();
        g_once_init_leave(&is_ready, 1);
    }
    g_autoptr(GObject) input = G_OBJECT(gsf_input_memory_new(
        g_bytes_get_data(bytes, NULL), (gsf_off_t)g_bytes_get_size(bytes), FALSE));
    GsfInfile *zip = gsf_infile_zip_new(GSF_INPUT(input), NULL);
    if (zip == NULL) {
        (void)JT_REFUSE(error, _("The workbook is damaged or incomplete: it cannot be unpacked."));
        return NULL;
    }
    JtArchive *archive = g_new(JtArchive, 1);
    *archive = (JtArchive){.bytes = bytes, .zip = zip, .cancellable = cancellable};
    return archive;
}

void jt_archive_free(JtArchive *archive)
{
    g_object_unref(archive->zip);
    g_free(archive);
}

static GObject *open_part(const JtArchive *archive, const char *path)
{
    g_auto(GStrv) names = g_strsplit(path + strspn(path, "/"), "/", -1);
    GObject *part = g_object_ref(G_OBJECT(archive->zip));
    for (guint i = 0; names[i] != NULL && part != NULL; i++) {
        g_autoptr(GObject) folder = part;
        part = gsf_infile_num_children(GSF_INFILE(folder)) > 0
                   ? (GObject *)gsf_infile_child_by_name(GSF_INFILE(folder), names[i])
                   : NULL;
    }
    if (part != NULL && gsf_infile_num_children(GSF_INFILE(part)) >= 0)
        g_clear_object(&part);
    return part;
}

gboolean jt_archive_has(const JtArchive *archive, const char *path)
{
    g_autoptr(GObject) part = open_part(archive, path);
    return part != NULL;
}

static const char *drop_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

const char *jt_element_get(const JtElement *element, const char *name)
{
    for (guint i = 0; element->attributes[i] != NULL; i++) {
        if (g_str_equal(drop_prefix(element->attributes[i]), name))
            return element->values[i];
    }
    return NULL;
}

guint jt_element_get_number(const JtElement *element, const char *name, guint fallback)
{
    const char *text = jt_element_get(element, name);
    if (text == NULL)
        return fallback;
    char *end = NULL;
    const guint64 number = g_ascii_strtoull(text, &end, 10);
    return g_ascii_isdigit(*text) && *end == '\0' ? (guint)MIN(number, G_MAXINT32) : 0;
}

static void on_start(GMarkupParseContext *context, const char *name, const char **attributes,
                     const char **values, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->chunks_without_tag = 0;
    reading->handlers->start(reading->data, &(JtElement){drop_prefix(name), attributes, values},
                             error);
}

static void on_end(GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
    const Reading *reading = data;
    if (reading->handlers->end != NULL)
        reading->handlers->end(reading->data, drop_prefix(name), error);
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                    GError **error)
{
    const Reading *reading = data;
    if (reading->handlers->text != NULL && length > 0)
        reading->handlers->text(reading->data, text, length);
}

/* May fail without an error, which then means a damaged part. */
static gboolean feed(const JtArchive *archive, GsfInput *part, Reading *reading, GError **error)
{
    static const GMarkupParser parser = {
        .start_element = on_start, .end_element = on_end, .text = on_text};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, reading, NULL);
    g_autofree char *chunk = g_malloc(CHUNK_BYTES);
    for (gboolean is_first = TRUE; gsf_input_remaining(part) > 0; is_first = FALSE) {
        const gsize length = (gsize)MIN(gsf_input_remaining(part), CHUNK_BYTES);
        /* libgsf reports success for a part that ends early, and leaves the rest as it was. */
        chunk[length - 1] = '\0';
        if (g_cancellable_set_error_if_cancelled(archive->cancellable, error) ||
            gsf_input_read(part, length, (guint8 *)chunk) == NULL || chunk[length - 1] == '\0' ||
            ++reading->chunks_without_tag > MOST_CHUNKS_WITHOUT_TAG)
            return FALSE;
        reading->checksum = crc32(reading->checksum, (const Bytef *)chunk, (uInt)length);
        const gsize mark = is_first && length >= 3 && memcmp(chunk, "\ufeff", 3) == 0 ? 3 : 0;
        if (!g_markup_parse_context_parse(context, chunk + mark, (gssize)(length - mark), error))
            return FALSE;
    }
    return g_markup_parse_context_end_parse(context, error);
}

/* libgsf neither checks nor tells a part's checksum, and one wrong bit can be one wrong digit. */
static gboolean has_checksum(const JtArchive *archive, const char *path, uLong checksum)
{
    const char *name = path + strspn(path, "/");
    const gsize name_length = strlen(name);
    gsize length = 0;
    const guint8 *data = g_bytes_get_data(archive->bytes, &length);
    for (gsize end = length; end >= ENTRY_NAME + name_length; end--) {
        const guint8 *entry = data + end - name_length - ENTRY_NAME;
        if (memcmp(entry, "PK\x01\x02", 4) == 0 &&
            GSF_LE_GET_GUINT16(entry + ENTRY_NAME_LENGTH) == name_length &&
            memcmp(entry + ENTRY_NAME, name, name_length) == 0)
            return GSF_LE_GET_GUINT32(entry + ENTRY_CHECKSUM) == checksum;
    }
    return FALSE;
}

gboolean jt_archive_parse(JtArchive *archive, const char *path, const JtXmlHandlers *handlers,
                          gpointer data, GError **error)
{
    g_autoptr(GObject) part = open_part(archive, path);
    if (part == NULL)
        return JT_REFUSE(error, _("The workbook is damaged: it lacks its part “%s”."), path);
    const gint64 size = gsf_input_size(GSF_INPUT(part));
    if (size > JT_MAX_UNPACKED_BYTES - archive->unpacked) {
        g_set_error(
            error, JT_ERROR, JT_ERROR_LIMIT,
            _("The workbook unpacks to %.0f bytes or more, and the limit is %lld (512 MiB). "
              "Save the sheet as CSV."),
            (double)size + (double)archive->unpacked, (long long)JT_MAX_UNPACKED_BYTES);
        return FALSE;
    }
    archive->unpacked += size;
    g_autoptr(GError) cause = NULL;
    Reading reading = {.handlers = handlers, .data = data};
    if (feed(archive, GSF_INPUT(part), &reading, &cause) &&
        has_checksum(archive, path, reading.checksum))
        return TRUE;
    if (cause == NULL || cause->domain == G_MARKUP_ERROR)
        return JT_REFUSE(
            error, _("The workbook is damaged, or has a password: its part “%s” cannot be read."),
            path);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
