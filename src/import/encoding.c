/* The bytes of a text as UTF-8, whatever their encoding. */
#include "import/importer.h"

#include "base/text.h"
#include "import/unicode.h"

/* Taken for text that is neither UTF-8 nor UTF-16. Nothing in a file confirms it. */
#define GUESSED_ENCODING "Windows-1252"

/* The line of a stray byte in text that is otherwise UTF-8, or 0. Text in a code page has hardly
 * any sequence that is valid UTF-8, so it would be a misreading to fall back on one. */
static guint find_stray_byte(const char *data, gsize length)
{
    gsize valid = 0;
    gsize stray = 0;
    guint line = 1;
    for (const char *at = data; at < data + length;) {
        const gboolean is_valid = g_utf8_get_char_validated(at, data + length - at) <= 0x10ffff;
        valid += is_valid && (guchar)*at > 127;
        stray += !is_valid;
        line += stray == 0 && *at == '\n';
        at = is_valid ? g_utf8_next_char(at) : at + 1;
    }
    return stray > 0 && valid >= stray ? line : 0;
}

static gboolean find_encoding(const JtImporter *importer, const char *data, gsize length,
                              const char **encoding, GError **error)
{
    *encoding = jt_text_wide_encoding(data, length);
    if (*encoding != NULL)
        return TRUE;
    *encoding = "UTF-8";
    const char *zero = memchr(data, '\0', length);
    if (zero != NULL) {
        guint line = 1;
        for (const char *at = data; at < zero; at++)
            line += *at == '\n';
        return JT_REFUSE(error,
                         _("Line %u holds a zero byte, so this is not text. Nor is it a workbook, "
                           "or a file of SPSS or Stata. Save it as CSV first."),
                         line);
    }
    if (g_utf8_validate_len(data, length, NULL))
        return TRUE;
    *encoding = GUESSED_ENCODING;
    importer->out->guessed_encoding = TRUE;
    const guint stray = find_stray_byte(data, length);
    return stray == 0 ||
           JT_REFUSE(error,
                     _("Line %u is not UTF-8, although other text in the file is. Retype that "
                       "line, or choose the encoding."),
                     stray);
}

char *jt_importer_decode(const JtImporter *importer, GBytes *bytes, const char **encoding,
                         GError **error)
{
    gsize length = 0;
    const char *data = g_bytes_get_data(bytes, &length);
    *encoding = importer->options->encoding;
    if (length == 0) {
        *encoding = "UTF-8";
        return g_strdup("");
    }
    if (*encoding == NULL && !find_encoding(importer, data, length, encoding, error))
        return NULL;
    g_autoptr(GError) cause = NULL;
    const gboolean is_plain =
        importer->options->encoding == NULL && g_str_equal(*encoding, "UTF-8");
    g_autofree char *text =
        is_plain ? g_strndup(data, length)
                 : g_convert(data, (gssize)length, "UTF-8", *encoding, NULL, &length, &cause);
    if (text == NULL || (!is_plain && !g_utf8_validate_len(text, length, NULL))) {
        (void)JT_REFUSE(
            error,
            g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)
                ? _("The encoding “%s” is not known.")
                : _("This is not text in %s. Choose its encoding, or save it as CSV in UTF-8."),
            *encoding);
        return NULL;
    }
    if (g_str_has_prefix(text, "\ufeff"))
        memmove(text, text + strlen("\ufeff"), length + 1 - strlen("\ufeff"));
    /* The same accent can be one character or two, and both must give one level. */
    return jt_compose(g_steal_pointer(&text));
}
