/* Text as rows of fields, whatever its encoding and separator. */
#include "import/importer.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* Taken for text that is neither UTF-8 nor UTF-16. Nothing in a file confirms it. */
#define GUESSED_ENCODING "Windows-1252"

enum {
    SAMPLE_BYTES = 1 << 15
};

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

static char *decode(const JtImporter *importer, GBytes *bytes, const char **encoding,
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
    g_autofree char *text =
        importer->options->encoding == NULL && g_str_equal(*encoding, "UTF-8")
            ? g_strndup(data, length)
            : g_convert(data, (gssize)length, "UTF-8", *encoding, NULL, &length, &cause);
    if (text == NULL || strlen(text) != length ||
        (importer->options->encoding != NULL && !g_utf8_validate(text, -1, NULL))) {
        (void)JT_REFUSE(
            error,
            g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)
                ? _("The encoding “%s” is not known.")
                : _("This is not text in %s. Choose its encoding, or save it as CSV in UTF-8."),
            *encoding);
        return NULL;
    }
    /* The same accent can be one character or two, and both must give one level. */
    const char *start = g_str_has_prefix(text, "\ufeff") ? text + strlen("\ufeff") : text;
    if (!jt_is_composed(start))
        return g_utf8_normalize(start, -1, G_NORMALIZE_NFC);
    memmove(text, start, strlen(start) + 1);
    return g_steal_pointer(&text);
}

static gboolean ends_field(char character, char separator)
{
    return character == '\0' || character == '\n' || character == '\r' || character == separator;
}

/* Unquotes a field in place, and returns the character that ended it; -1 for an open quote. */
static int cut_field(JtRecords *records, char **cursor, guint *line)
{
    const char separator = records->separator;
    char *start = *cursor;
    while (*start == ' ')
        start++;
    char *in = start;
    char *out = start;
    if (*in == '"') {
        for (in++; *in != '"' || in[1] == '"'; in++) {
            if (*in == '\0')
                return -1;
            *line += *in == '\n';
            in += *in == '"';
            *out++ = *in;
        }
        in++;
    }
    while (!ends_field(*in, separator))
        *out++ = *in++;
    if (*in == ' ' && ends_field(in[strspn(in, " ")], '\n'))
        in += strspn(in, " ");
    const guchar end = (guchar)*in;
    *cursor = in + (end != '\0') + (end == '\r' && in[1] == '\n');
    g_ptr_array_add(records->fields, jt_trim(start, out));
    return end;
}

/* Takes ownership of the text. Returns the line of a quote that is never closed, or 0. */
static guint split(JtRecords *records, char *text, char separator)
{
    records->text = text;
    records->separator = separator;
    gboolean follows_blank = FALSE;
    guint line = 1;
    for (char *cursor = text; *cursor != '\0'; line++) {
        JtRecord record = {.line = line,
                           .first = records->fields->len,
                           .is_indented = *cursor == ' ',
                           .follows_blank = follows_blank != FALSE};
        int end = 0;
        follows_blank = TRUE;
        do {
            end = cut_field(records, &cursor, &line);
            if (end < 0)
                return record.line;
            follows_blank &= *(char *)records->fields->pdata[record.first + record.n++] == '\0';
        } while (end == (guchar)separator && separator != '\n');
        if (!follows_blank)
            g_array_append_val(records->rows, record);
    }
    return 0;
}

/* The share of a sample's rows that have the commonest number of fields, of two or more. */
static double rate_separator(const char *text, char separator)
{
    g_autoptr(JtRecords) sample = jt_records_new();
    g_autofree char *head = g_strndup(text, SAMPLE_BYTES);
    split(sample, g_utf8_make_valid(head, -1), separator);
    g_autofree guint *rows_with = g_new0(guint, SAMPLE_BYTES + 2);
    guint most = 0;
    for (guint row = 0; row < sample->rows->len; row++) {
        const guint n = jt_records_row(sample, row)->n;
        if (n >= 2 && ++rows_with[n] > most)
            most = rows_with[n];
    }
    return most / fmax(sample->rows->len, 1);
}

static char find_separator(const char *text)
{
    char best = '\n';
    double best_rating = 0.3;
    for (const char *candidate = "\t;|,"; *candidate != '\0'; candidate++) {
        const double rating = rate_separator(text, *candidate);
        if (rating > best_rating) {
            best = *candidate;
            best_rating = rating;
        }
    }
    /* Spaces also occur within labels, so they count only where nothing else is regular. */
    const double spaced = rate_separator(text, ' ');
    const gboolean is_aligned = strstr(text, "  ") != NULL || strstr(text, "\" \"") != NULL;
    if ((best == '\n' && spaced > (is_aligned ? 0.1 : 0.7)) ||
        (spaced > 0.95 && best_rating < spaced && is_aligned))
        return ' ';
    return best;
}

static void describe(const JtImporter *importer, const char *encoding)
{
    const char separator = importer->records->separator;
    if (importer->is_listing)
        jt_importer_note(importer, _("Read as %s."), encoding);
    else if (separator == '\n')
        jt_importer_note(importer, _("Read as %s, in one column."), encoding);
    else if (separator == '\t' || separator == ' ')
        jt_importer_note(importer,
                         separator == ' ' ? _("Read as %s, separated by spaces.")
                                          : _("Read as %s, separated by tabs."),
                         encoding);
    else
        jt_importer_note(importer, _("Read as %s, separated by “%c”."), encoding, separator);
    if (importer->out->guessed_encoding)
        jt_importer_warn(importer,
                         _("the encoding is a guess. If letters look wrong, choose another."));
}

gboolean jt_read_text(JtImporter *importer, GBytes *bytes, GError **error)
{
    JtRecords *records = importer->records;
    const char *encoding = NULL;
    char *text = decode(importer, bytes, &encoding, error);
    if (text == NULL)
        return FALSE;
    char separator = importer->options->separator;
    /* Excel reads a first line such as "sep=;". Blanking it keeps the line numbers. */
    if (g_str_has_prefix(text, "sep=") && text[4] != '\0' && strchr("\t;|,", text[4]) != NULL) {
        if (separator == '\0')
            separator = text[4];
        memset(text, ' ', 5);
    }
    g_autofree char *head = g_utf8_make_valid(text, (gssize)strnlen(text, SAMPLE_BYTES));
    importer->is_listing = separator == '\0' && jt_looks_like_listing(head);
    if (importer->is_listing)
        separator = '\n';
    else if (separator == '\0')
        separator = find_separator(text);
    const guint open_quote = split(records, text, separator);
    if (open_quote > 0)
        return JT_REFUSE(error, _("Line %u opens a quotation mark that is never closed."),
                         open_quote);
    for (guint row = 0; row < records->rows->len; row++) {
        const JtRecord *record = jt_records_row(records, row);
        if (record->n > JT_MAX_FIELDS)
            return JT_REFUSE(error, _("Line %u has %u fields, and the limit is %d."), record->line,
                             record->n, JT_MAX_FIELDS);
    }
    describe(importer, encoding);
    return TRUE;
}
