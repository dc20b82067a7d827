#include "import/records.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLE_BYTES = 1 << 15,
    MOST_COLUMNS = 20000,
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

static char *decode(GBytes *bytes, const char **encoding, GError **error)
{
    gsize length = 0;
    const char *data = g_bytes_get_data(bytes, &length);
    if (length == 0)
        return g_strdup("");
    *encoding = jt_text_wide_encoding(data, length);
    if (*encoding == NULL)
        *encoding = g_utf8_validate_len(data, length, NULL) ? "UTF-8" : JT_GUESSED_ENCODING;
    const guint stray =
        g_str_equal(*encoding, JT_GUESSED_ENCODING) ? find_stray_byte(data, length) : 0;
    if (stray > 0) {
        (void)JT_REFUSE(
            error, _("Line %u is not UTF-8, although other text in the file is. Retype that line."),
            stray);
        return NULL;
    }
    g_autofree char *text =
        g_convert(data, (gssize)length, "UTF-8", *encoding, NULL, &length, NULL);
    if (text == NULL || strlen(text) != length) {
        (void)JT_REFUSE(error, _("This is not text in UTF-8, UTF-16 or Windows-1252. Save a "
                                 "workbook or a statistics file as CSV first."));
        return NULL;
    }
    /* The same accent can be one character or two, and both must give one level. */
    const char *start = g_str_has_prefix(text, "\ufeff") ? text + strlen("\ufeff") : text;
    return g_str_is_ascii(start) ? g_strdup(start) : g_utf8_normalize(start, -1, G_NORMALIZE_NFC);
}

static gboolean ends_field(char character, char separator)
{
    return character == '\0' || character == '\n' || character == '\r' || character == separator;
}

static char *trim(char *start, char *end)
{
    while (end > start && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    *end = '\0';
    while (*start != '\0' && g_unichar_isspace(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    return start;
}

/* Unquotes a field in place, and returns the character that ended it; -1 for an open quote. */
static int cut_field(JtRecords *records, char **cursor, guint *line)
{
    char *start = *cursor + strspn(*cursor, " ");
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
    while (!ends_field(*in, records->separator))
        *out++ = *in++;
    if (*in == ' ' && ends_field(in[strspn(in, " ")], '\n'))
        in += strspn(in, " ");
    const guchar end = (guchar)*in;
    *cursor = in + (end != '\0') + (end == '\r' && in[1] == '\n');
    g_ptr_array_add(records->fields, trim(start, out));
    return end;
}

/* Takes ownership of the text. Returns the line of a quote that is never closed, or 0. */
static guint split(JtRecords *records, char *text, char separator)
{
    records->text = text;
    records->separator = separator;
    records->fields = g_ptr_array_new();
    records->rows = g_array_new(FALSE, FALSE, sizeof(JtRecord));
    gboolean follows_blank = FALSE;
    guint line = 1;
    for (char *cursor = text; *cursor != '\0'; line++) {
        JtRecord record = {.line = line,
                           .first = records->fields->len,
                           .is_indented = *cursor == ' ',
                           .follows_blank = follows_blank != FALSE};
        int end = 0;
        do {
            end = cut_field(records, &cursor, &line);
            record.n++;
        } while (end == (guchar)separator && separator != '\n');
        if (end < 0)
            return record.line;
        g_array_append_val(records->rows, record);
        follows_blank = jt_records_count_filled(records, records->rows->len - 1) == 0;
        if (follows_blank)
            g_array_set_size(records->rows, records->rows->len - 1);
    }
    return 0;
}

/* The share of a sample's rows that have the commonest number of fields, of two or more. */
static double rate_separator(const char *text, char separator)
{
    g_autoptr(JtRecords) sample = g_new0(JtRecords, 1);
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

JtRecords *jt_records_read(GBytes *bytes, char separator, GError **error)
{
    g_autoptr(JtRecords) records = g_new0(JtRecords, 1);
    char *text = decode(bytes, &records->encoding, error);
    if (text == NULL)
        return NULL;
    /* Excel reads a first line such as "sep=;". Blanking it keeps the line numbers. */
    if (g_str_has_prefix(text, "sep=") && text[4] != '\0' && strchr("\t;|,", text[4]) != NULL) {
        if (separator == '\0')
            separator = text[4];
        memset(text, ' ', 5);
    }
    if (separator == '\0')
        separator = find_separator(text);
    const guint open_quote = split(records, text, separator);
    if (open_quote > 0) {
        (void)JT_REFUSE(error, _("Line %u opens a quotation mark that is never closed."),
                        open_quote);
        return NULL;
    }
    for (guint row = 0; row < records->rows->len; row++) {
        if (jt_records_row(records, row)->n > MOST_COLUMNS) {
            (void)JT_REFUSE(error, _("Line %u has %u fields, and the limit is %d."),
                            jt_records_row(records, row)->line, jt_records_row(records, row)->n,
                            MOST_COLUMNS);
            return NULL;
        }
    }
    return g_steal_pointer(&records);
}

void jt_records_free(JtRecords *records)
{
    g_free(records->text);
    g_clear_pointer(&records->fields, g_ptr_array_unref);
    g_clear_pointer(&records->rows, g_array_unref);
    g_free(records);
}

guint jt_records_count_filled(const JtRecords *records, guint row)
{
    guint filled = 0;
    for (guint column = 0; column < jt_records_row(records, row)->n; column++)
        filled += *jt_records_field(records, row, column) != '\0';
    return filled;
}

void jt_records_spread(JtRecords *records, guint row, guint width, guint lead, guint spacing)
{
    const guint first = records->fields->len;
    for (guint column = 0; column < width; column++) {
        const gboolean is_kept =
            column == lead || (column > lead && (column - lead - 1) % spacing == 0);
        const guint source = column > lead ? 1 + (column - lead - 1) / spacing : 0;
        g_ptr_array_add(records->fields,
                        (char *)(is_kept ? jt_records_field(records, row, source) : ""));
    }
    jt_records_row(records, row)->first = first;
    jt_records_row(records, row)->n = width;
}
