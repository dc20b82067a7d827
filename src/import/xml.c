#include "import/xml.h"

/* GMarkup holds every open element, and a whole tag or text, in memory. */
enum {
    MOST_DEPTH = 256,
    MOST_BYTES_WITHOUT_TAG = 1 << 20,
};

typedef struct {
    const JtXmlHandlers *handlers;
    gpointer data;
    GMarkupParseContext *context;
    gboolean has_begun;
    guint depth;
    gsize bytes_without_tag; /* in whole chunks */
} Reading;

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
    reading->bytes_without_tag = 0;
    if (++reading->depth > MOST_DEPTH)
        (void)JT_REFUSE(error,
                        _("The workbook nests its XML more than %d deep, which is the limit."),
                        MOST_DEPTH);
    else
        reading->handlers->start(reading->data, &(JtElement){drop_prefix(name), attributes, values},
                                 error);
}

static void on_end(GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->depth--;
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

static gboolean feed(gpointer data, const char *chunk, gsize length, GError **error)
{
    Reading *reading = data;
    if (reading->bytes_without_tag > MOST_BYTES_WITHOUT_TAG)
        return JT_REFUSE(
            error, _("The workbook has a text or a tag of more than 1 MiB, which is the limit."));
    reading->bytes_without_tag += length;
    const gsize mark =
        !reading->has_begun && length >= 3 && memcmp(chunk, "\ufeff", 3) == 0 ? 3 : 0;
    reading->has_begun = TRUE;
    return g_markup_parse_context_parse(reading->context, chunk + mark, (gssize)(length - mark),
                                        error);
}

gboolean jt_xml_parse(JtArchive *archive, const char *path, const JtXmlHandlers *handlers,
                      gpointer data, GError **error)
{
    static const GMarkupParser parser = {
        .start_element = on_start, .end_element = on_end, .text = on_text};
    Reading reading = {.handlers = handlers, .data = data};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &reading, NULL);
    reading.context = context;
    g_autoptr(GError) cause = NULL;
    if (jt_archive_unpack(archive, path, feed, &reading, &cause) &&
        g_markup_parse_context_end_parse(context, &cause))
        return TRUE;
    if (cause == NULL || cause->domain == G_MARKUP_ERROR)
        return JT_REFUSE(
            error, _("The workbook is damaged, or has a password: its part “%s” cannot be read."),
            path);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
