/* Text as rows of fields, whatever its separator. */
#include "import/importer.h"

#include "import/unicode.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLE_BYTES = 1 << 15
};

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

/* Splits the records' text. The rows before a refusal are kept. */
static gboolean split(JtRecords *records, char separator, GError **error)
{
    GPtrArray *fields = records->fields;
    records->separator = separator;
    gboolean is_blank = FALSE;
    guint line = 1;
    for (char *cursor = records->text; *cursor != '\0'; line++) {
        JtRecord record = {.line = line,
                           .first = fields->len,
                           .is_indented = *cursor == ' ',
                           .follows_blank = is_blank != FALSE};
        int end = 0;
        is_blank = TRUE;
        do {
            if (record.n == JT_MAX_FIELDS)
                return JT_REFUSE(error, _("Line %u has more than %d fields, which is the limit."),
                                 record.line, JT_MAX_FIELDS);
            end = cut_field(records, &cursor, &line);
            if (end < 0)
                return JT_REFUSE(error, _("Line %u opens a quotation mark that is never closed."),
                                 record.line);
            is_blank &= *(char *)fields->pdata[record.first + record.n++] == '\0';
        } while (end == (guchar)separator && separator != '\n');
        if (is_blank)
            g_ptr_array_set_size(fields, (int)record.first);
        else
            g_array_append_val(records->rows, record);
    }
    return TRUE;
}

/* Splitting takes up to 24 bytes for each field, so those of a huge text are counted first. */
static gboolean check_size(const char *text, char separator, GError **error)
{
    if (strnlen(text, JT_MAX_LABELS) < JT_MAX_LABELS)
        return TRUE;
    gsize n = 0;
    gboolean is_quoted = FALSE;
    for (const char *at = text + 1; *at != '\0' && n <= JT_MAX_LABELS; at++) {
        is_quoted ^= at[-1] == '"';
        const gboolean is_mark = *at == separator && separator != ' ' && separator != '\n';
        n += !is_quoted && (is_mark || (ends_field(*at, separator) && !g_ascii_isspace(at[-1])));
    }
    return jt_check_label_count((double)n, error);
}

/* The share of a sample's rows that have the commonest number of fields, of two or more. */
static double rate_separator(const char *text, char separator)
{
    g_autoptr(JtRecords) sample = jt_records_new();
    g_autofree char *head = g_strndup(text, SAMPLE_BYTES);
    sample->text = g_utf8_make_valid(head, -1);
    split(sample, separator, NULL);
    g_autofree guint *rows_with = g_new0(guint, JT_MAX_FIELDS + 1);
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
                         _("The encoding is a guess. If letters look wrong, choose another."));
}

gboolean jt_read_text(JtImporter *importer, GBytes *bytes, GError **error)
{
    JtRecords *records = importer->records;
    const char *encoding = NULL;
    char *text = jt_importer_decode(importer, bytes, &encoding, error);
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
    records->text = text;
    if (!check_size(text, separator, error) || !split(records, separator, error))
        return FALSE;
    describe(importer, encoding);
    return TRUE;
}
