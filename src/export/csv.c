#include "export/csv.h"

#include "base/decimal-mark.h"
#include "base/file.h"
#include "base/number.h"

#include <string.h>

enum {
    PIECE_BYTES = 1 << 16
};

static gboolean could_be_formula(const char *text)
{
    const char *first = text + strspn(text, " \t\r\n");
    if (*text == '\t' || *text == '\r')
        return TRUE;
    if (*first == '\0' || strchr("=+-@", *first) == NULL)
        return FALSE;
    const gboolean is_signed = *first == '+' || *first == '-';
    return !(is_signed && first[1] != '\0' && first[1 + strspn(first + 1, "0123456789.")] == '\0');
}

void jt_csv_append_text(GString *out, const char *text, JtSeparator separator)
{
    /* A semicolon is quoted too, because many spreadsheets split at it as well. */
    const gboolean is_quoted =
        strpbrk(text, "\"\r\n\t;") != NULL || strchr(text, (int)separator) != NULL;
    g_string_append(out, is_quoted ? "\"" : "");
    g_string_append(out, could_be_formula(text) ? "'" : "");
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    g_string_append(out, is_quoted ? "\"" : "");
}

static gboolean wants_comma(JtSeparator separator)
{
    return separator == JT_SEPARATOR_SEMICOLON ||
           (separator == JT_SEPARATOR_TAB && jt_uses_decimal_comma());
}

/* An undefined number is an empty field. */
static void append_number(GString *out, double number, JtSeparator separator)
{
    char buffer[JT_NUMBER_SIZE];
    if (isinf(number))
        jt_csv_append_text(out, number > 0 ? "inf" : "-inf", separator);
    if (!isfinite(number))
        return;
    const gsize start = out->len;
    g_string_append(out, jt_number_exact(number, buffer));
    if (wants_comma(separator))
        g_strdelimit(out->str + start, ".", ',');
}

void jt_csv_append_cell(GString *out, JtCell cell, JtSeparator separator)
{
    g_autofree char *range = wants_comma(separator) && jt_cell_is_range(cell)
                                 ? jt_swap_points_and_commas(cell.text)
                                 : NULL;
    if (range != NULL)
        jt_csv_append_text(out, range, separator);
    else if (isnan(cell.value))
        jt_csv_append_text(out, cell.text != NULL ? cell.text : JT_IMPOSSIBLE_TEXT, separator);
    else
        append_number(out, cell.value, separator);
}

/* Moves the text to the stream, if there is one, once it has `least` bytes. Returns whether there
 * is a point in going on. */
static gboolean pass_on(GString *out, FILE *stream, gsize least)
{
    if (stream == NULL || out->len < least)
        return TRUE;
    const gboolean ok = fwrite(out->str, 1, out->len, stream) == out->len;
    g_string_truncate(out, 0);
    return ok;
}

static void append_frame(GString *out, FILE *stream, const JtFrame *frame, JtSeparator separator)
{
    const guint n = jt_frame_count_fields(frame);
    for (guint i = 0; i < n; i++) {
        jt_csv_append_text(out, jt_frame_field_key(frame, i), separator);
        g_string_append_c(out, i + 1 < n ? (char)separator : '\n');
    }
    g_autofree JtDatum *fields = g_new0(JtDatum, n);
    for (gsize row = 0; row < jt_frame_count_rows(frame) && pass_on(out, stream, PIECE_BYTES);
         row++) {
        jt_frame_get_row(frame, row, fields);
        for (guint i = 0; i < n; i++) {
            if (fields[i].text != NULL)
                jt_csv_append_text(out, fields[i].text, separator);
            else
                append_number(out, fields[i].number, separator);
            g_string_append_c(out, i + 1 < n ? (char)separator : '\n');
        }
    }
    pass_on(out, stream, 0);
}

static void append_sheet(GString *out, FILE *stream, const JtDocument *document,
                         const JtSheet *sheet, JtSeparator separator)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    for (guint i = 0; i < axes.n; i++) {
        jt_csv_append_text(out, jt_document_variable(document, axes.variables[i])->name, separator);
        g_string_append_c(out, (char)separator);
    }
    g_string_append(out, sheet->kind == JT_SHEET_COUNTS ? "count\n" : "probability\n");
    for (gsize cell = 0; cell < jt_cells_count(sheet->cells) && pass_on(out, stream, PIECE_BYTES);
         cell++) {
        const JtPoint point = jt_axes_point(&axes, &space, cell);
        for (guint i = 0; i < axes.n; i++) {
            jt_csv_append_text(
                out, jt_document_level(document, axes.variables[i], point.level[axes.variables[i]]),
                separator);
            g_string_append_c(out, (char)separator);
        }
        jt_csv_append_cell(out, jt_cells_get(sheet->cells, cell), separator);
        g_string_append_c(out, '\n');
    }
    pass_on(out, stream, 0);
}

GString *jt_csv_from_frame(const JtFrame *frame, JtSeparator separator)
{
    GString *out = g_string_new(NULL);
    append_frame(out, NULL, frame, separator);
    return out;
}

static void write_table(FILE *stream, gconstpointer table)
{
    jt_csv_write(stream, table);
}

void jt_csv_write(FILE *stream, const JtCsvTable *table)
{
    g_autoptr(GString) out = g_string_new(NULL);
    if (table->frame != NULL)
        append_frame(out, stream, table->frame, table->separator);
    else
        append_sheet(out, stream, table->document, table->sheet, table->separator);
}

gboolean jt_csv_save(const JtCsvTable *table, const char *path, GError **error)
{
    return jt_file_replace_with(path, write_table, table, error);
}
