#include "import/records.h"

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "import/unicode.h"

#include <math.h>
#include <string.h>

JtRecords *jt_records_new(void)
{
    JtRecords *records = g_new0(JtRecords, 1);
    records->strings = g_string_chunk_new(1 << 16);
    records->fields = g_ptr_array_new();
    records->rows = g_array_new(FALSE, FALSE, sizeof(JtRecord));
    records->numbers = g_hash_table_new(NULL, NULL);
    records->continued = g_hash_table_new(NULL, NULL);
    return records;
}

void jt_records_free(JtRecords *records)
{
    g_free(records->text);
    g_string_chunk_free(records->strings);
    g_ptr_array_unref(records->fields);
    g_array_unref(records->rows);
    g_hash_table_unref(records->numbers);
    g_hash_table_unref(records->continued);
    g_free(records);
}

const char *jt_records_keep_text(JtRecords *records, const char *text)
{
    g_autofree char *label = g_strdelimit(jt_compose(g_utf8_make_valid(text, -1)), "\r\n\t", ' ');
    return g_string_chunk_insert_const(records->strings, jt_trim(label, label + strlen(label)));
}

const char *jt_records_keep_name(JtRecords *records, const char *text)
{
    g_autofree char *name =
        jt_text_shorten_middle(jt_records_keep_text(records, text), JT_LONGEST_NAME);
    return g_string_chunk_insert_const(records->strings, name);
}

const char *jt_records_keep_number(JtRecords *records, double value)
{
    char buffer[JT_NUMBER_SIZE];
    if (value < 0 || value >= 1e15 || value != floor(value)) {
        char *text = g_string_chunk_insert(records->strings, jt_number_exact(value, buffer));
        g_hash_table_add(records->numbers, text);
        return text;
    }
    /* Most are small codes, which printf would take most of the reading time over. */
    char *digits = buffer + sizeof buffer;
    *--digits = '\0';
    guint64 rest = (guint64)value;
    do {
        *--digits = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    return g_string_chunk_insert_const(records->strings, digits);
}

const char *jt_records_keep_date(JtRecords *records, double unix_seconds)
{
    g_autoptr(GDateTime) time =
        fabs(unix_seconds) < 1e12 ? g_date_time_new_from_unix_utc(llround(unix_seconds)) : NULL;
    if (time == NULL)
        return NULL;
    const gboolean has_time = g_date_time_to_unix(time) % JT_SECONDS_A_DAY != 0;
    g_autofree char *text = g_date_time_format(time, has_time ? "%F %T" : "%F");
    return g_string_chunk_insert_const(records->strings, text);
}

const char *jt_records_keep_iso_date(JtRecords *records, const char *text)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, utc);
    const char *date =
        time != NULL ? jt_records_keep_date(records, (double)g_date_time_to_unix(time)) : NULL;
    return date != NULL ? date : jt_records_keep_text(records, text);
}

gboolean jt_records_count_text(JtRecords *records, double bytes, GError **error)
{
    records->text_bytes += bytes;
    return records->text_bytes <= (double)JT_MAX_FILE_BYTES ||
           JT_REFUSE(error, _("Written out, the cells hold more than 1 GiB of text, which is the "
                              "limit."));
}

gboolean jt_check_label_count(double n, GError **error)
{
    return n <= JT_MAX_LABELS ||
           JT_REFUSE(error, _("The file has at least %.0f labels in all, and the limit is %d."), n,
                     JT_MAX_LABELS);
}

gboolean jt_check_label_length(const char *label, GError **error)
{
    if (g_utf8_strlen(label, -1) <= JT_LONGEST_LABEL)
        return TRUE;
    g_autofree char *sample = jt_text_shorten_middle(label, 40);
    return JT_REFUSE(error, _("The label “%s” has more than %d characters, which is the limit."),
                     sample, JT_LONGEST_LABEL);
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

void jt_records_rotate(JtRecords *records, guint width, guint n)
{
    g_autofree gpointer *moved = g_new(gpointer, n);
    for (guint row = 0; row < records->rows->len; row++) {
        if (jt_records_row(records, row)->n < width)
            jt_records_spread(records, row, width, 0, 1);
        gpointer *fields = records->fields->pdata + jt_records_row(records, row)->first;
        memcpy(moved, fields + width - n, n * sizeof *fields);
        memmove(fields + n, fields, (width - n) * sizeof *fields);
        memcpy(fields, moved, n * sizeof *fields);
    }
}

guint jt_records_drop_margin(JtRecords *records)
{
    guint margin = records->rows->len > 0 ? G_MAXUINT : 0;
    for (guint row = 0; row < records->rows->len && margin > 0; row++) {
        guint column = 0;
        while (column < MIN(margin, jt_records_row(records, row)->n) &&
               *jt_records_field(records, row, column) == '\0')
            column++;
        margin = column;
    }
    for (guint row = 0; row < records->rows->len && margin > 0; row++) {
        jt_records_row(records, row)->first += margin;
        jt_records_row(records, row)->n -= margin;
    }
    return margin;
}
