#include "export/csv.h"

#include "base/decimal-mark.h"
#include "base/number.h"

#include <string.h>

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
    if (separator == JT_SEPARATOR_SEMICOLON ||
        (separator == JT_SEPARATOR_TAB && jt_uses_decimal_comma()))
        g_strdelimit(out->str + start, ".", ',');
}

void jt_csv_append_cell(GString *out, JtCell cell, JtSeparator separator)
{
    if (isnan(cell.value))
        jt_csv_append_text(out, cell.text != NULL ? cell.text : JT_IMPOSSIBLE_TEXT, separator);
    else
        append_number(out, cell.value, separator);
}

GString *jt_csv_from_frame(const JtFrame *frame, JtSeparator separator)
{
    GString *out = g_string_new(NULL);
    const guint n = jt_frame_count_fields(frame);
    for (guint i = 0; i < n; i++) {
        jt_csv_append_text(out, jt_frame_field_key(frame, i), separator);
        g_string_append_c(out, i + 1 < n ? (char)separator : '\n');
    }
    g_autofree JtDatum *fields = g_new0(JtDatum, n);
    for (gsize row = 0; row < jt_frame_count_rows(frame); row++) {
        jt_frame_get_row(frame, row, fields);
        for (guint i = 0; i < n; i++) {
            if (fields[i].text != NULL)
                jt_csv_append_text(out, fields[i].text, separator);
            else
                append_number(out, fields[i].number, separator);
            g_string_append_c(out, i + 1 < n ? (char)separator : '\n');
        }
    }
    return out;
}

GString *jt_csv_from_sheet(const JtDocument *document, const JtSheet *sheet, JtSeparator separator)
{
    GString *out = g_string_new(NULL);
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    for (guint i = 0; i < axes.n; i++) {
        jt_csv_append_text(out, jt_document_variable(document, axes.variables[i])->name, separator);
        g_string_append_c(out, (char)separator);
    }
    g_string_append(out, sheet->kind == JT_SHEET_COUNTS ? "count\n" : "probability\n");
    for (gsize cell = 0; cell < jt_cells_count(sheet->cells); cell++) {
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
    return out;
}
