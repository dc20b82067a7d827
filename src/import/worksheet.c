#include "import/worksheet.h"

enum {
    MOST_ROWS = 1 << 24,
    MOST_LINES_OF_NOTES = 100,
};

typedef struct {
    guint column;
    guint repeats;
    const char *field;
} Run;

typedef struct {
    guint row;
    guint repeats;
    guint first_run;
    guint end_run;
} Rows;

typedef struct {
    guint row;
    guint column;
    guint last_row;
} Merge;

JtWorksheet jt_worksheet_start(JtImporter *importer)
{
    return (JtWorksheet){.importer = importer,
                         .runs = g_array_new(FALSE, FALSE, sizeof(Run)),
                         .rows = g_array_new(FALSE, FALSE, sizeof(Rows)),
                         .merges = g_array_new(FALSE, FALSE, sizeof(Merge))};
}

void jt_worksheet_clear(JtWorksheet *sheet)
{
    g_clear_pointer(&sheet->runs, g_array_unref);
    g_clear_pointer(&sheet->rows, g_array_unref);
    g_clear_pointer(&sheet->merges, g_array_unref);
}

const char *jt_worksheet_offer(const JtImporter *importer, const char *name, GError **error)
{
    if (importer->out->sheets->len < JT_MAX_SHEETS)
        return jt_importer_add_sheet(importer, name != NULL ? name : "");
    (void)JT_REFUSE(error, _("The workbook has more than %d sheets, which is the limit."),
                    JT_MAX_SHEETS);
    return NULL;
}

gboolean jt_worksheet_refuse_damage(const JtWorksheet *sheet, guint row, GError **error)
{
    return JT_REFUSE(error, _("The workbook is damaged at row %u of “%s”."),
                     JT_PLACE(sheet->importer, row));
}

gboolean jt_worksheet_refuse_formula(const JtWorksheet *sheet, guint row, GError **error)
{
    return JT_REFUSE(
        error,
        _("Row %u of “%s” has a formula without a saved result. Open the workbook in a "
          "spreadsheet program, and save it again."),
        JT_PLACE(sheet->importer, row));
}

gboolean jt_worksheet_refuse_document(GError **error)
{
    return JT_REFUSE(error, _("This document is not a workbook. Copy its table, and import that "
                              "from the clipboard."));
}

gboolean jt_worksheet_parse_number(const char *text, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && end[strspn(end, " \r\n\t")] == '\0' && isfinite(*value);
}

gboolean jt_worksheet_put(JtWorksheet *sheet, guint row, guint64 column, guint repeats,
                          const char *field, GError **error)
{
    if (*field == '\0')
        return TRUE;
    if (column + repeats > JT_MAX_FIELDS)
        return JT_REFUSE(error, _("Row %u of “%s” has %.0f columns, and the limit is %d."),
                         JT_PLACE(sheet->importer, row), (double)(column + repeats), JT_MAX_FIELDS);
    if (column < sheet->filled || repeats == 0)
        return jt_worksheet_refuse_damage(sheet, row, error);
    const Run run = {(guint)column, repeats, field};
    g_array_append_val(sheet->runs, run);
    sheet->filled = run.column + repeats;
    const double bytes = (double)strlen(field) * repeats;
    sheet->bytes += bytes;
    return jt_records_count_text(sheet->importer->records, bytes, error);
}

gboolean jt_worksheet_end_row(JtWorksheet *sheet, guint row, guint repeats, GError **error)
{
    if (sheet->filled == 0)
        return TRUE;
    if (row <= sheet->last_row || repeats == 0)
        return jt_worksheet_refuse_damage(sheet, row, error);
    sheet->width = MAX(sheet->width, sheet->filled);
    const guint64 height = (guint64)sheet->height + repeats;
    if (height > MOST_ROWS || height * sheet->width > JT_MAX_CELLS)
        return JT_REFUSE(error,
                         _("The sheet “%s” has at least %.0f × %u cells, and the limits are %d "
                           "rows and %zu cells."),
                         sheet->importer->out->sheet, (double)height, sheet->width, MOST_ROWS,
                         JT_MAX_CELLS);
    const Rows rows = {row, repeats, sheet->first_run, sheet->runs->len};
    g_array_append_val(sheet->rows, rows);
    const double repeated_bytes = sheet->bytes * (repeats - 1);
    sheet->height = (guint)height;
    sheet->last_row = row + repeats - 1;
    sheet->first_run = sheet->runs->len;
    sheet->filled = 0;
    sheet->bytes = 0;
    return jt_records_count_text(sheet->importer->records, repeated_bytes, error);
}

void jt_worksheet_merge(JtWorksheet *sheet, guint row, guint column, guint last_row)
{
    const Merge merge = {row, column, last_row};
    if (last_row > row)
        g_array_append_val(sheet->merges, merge);
}

static int compare_lines(gconstpointer a, gconstpointer b)
{
    const guint first = ((const JtRecord *)a)->line;
    const guint second = ((const JtRecord *)b)->line;
    return (first > second) - (first < second);
}

static gboolean repeat_merged(JtRecords *records, const Merge *merge, GError **error)
{
    guint row = 0;
    if (!g_array_binary_search(records->rows, &(JtRecord){.line = merge->row}, compare_lines,
                               &row) ||
        *jt_records_field(records, row, merge->column) == '\0')
        return TRUE;
    const char *field = jt_records_field(records, row, merge->column);
    char *copy = NULL;
    guint n = 0;
    while (
        ++row < records->rows->len && jt_records_row(records, row)->line <= merge->last_row &&
        !g_hash_table_contains(records->continued, jt_records_field(records, row, merge->column))) {
        copy = n++ == 0 ? g_string_chunk_insert(records->strings, field) : copy;
        records->fields->pdata[jt_records_row(records, row)->first + merge->column] = copy;
    }
    if (n == 0)
        return TRUE;
    g_hash_table_add(records->continued, copy);
    return jt_records_count_text(records, (double)strlen(copy) * n, error);
}

static void write_row(const JtWorksheet *sheet, const Rows *rows, gpointer *fields)
{
    for (guint column = 0; column < sheet->width; column++)
        fields[column] = (char *)"";
    for (guint i = rows->first_run; i < rows->end_run; i++) {
        const Run *run = &g_array_index(sheet->runs, Run, i);
        for (guint k = 0; k < run->repeats; k++)
            fields[run->column + k] = (char *)run->field;
    }
}

gboolean jt_worksheet_finish(const JtWorksheet *sheet, GError **error)
{
    JtRecords *records = sheet->importer->records;
    g_array_set_size(records->rows, 0);
    g_ptr_array_set_size(records->fields, (int)(sheet->height * sheet->width));
    guint above = 0;
    for (guint i = 0; i < sheet->rows->len; i++) {
        const Rows *rows = &g_array_index(sheet->rows, Rows, i);
        for (guint line = rows->row; line - rows->row < rows->repeats; above = line++) {
            const JtRecord record = {.line = line,
                                     .first = records->rows->len * sheet->width,
                                     .n = sheet->width,
                                     .follows_blank = line > above + 1};
            g_array_append_val(records->rows, record);
            write_row(sheet, rows, records->fields->pdata + record.first);
        }
    }
    for (guint i = 0; i < sheet->merges->len; i++) {
        if (!repeat_merged(records, &g_array_index(sheet->merges, Merge, i), error))
            return FALSE;
    }
    return TRUE;
}

/* A single column can be cases too, but then it repeats itself. */
static gboolean holds_only_notes(const JtWorksheet *sheet)
{
    if (sheet->height > MOST_LINES_OF_NOTES)
        return FALSE;
    g_autoptr(GHashTable) lines = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < sheet->rows->len; i++) {
        const Rows *rows = &g_array_index(sheet->rows, Rows, i);
        const Run *run = &g_array_index(sheet->runs, Run, rows->first_run);
        if (rows->repeats > 1 || rows->end_run - rows->first_run > 1 || run->repeats > 1 ||
            !g_hash_table_add(lines, (char *)run->field))
            return FALSE;
    }
    return TRUE;
}

gboolean jt_worksheet_finish_table(const JtWorksheet *sheet, GError **error)
{
    if (sheet->importer->options->sheet != NULL || !holds_only_notes(sheet))
        return jt_worksheet_finish(sheet, error);
    sheet->importer->out->sheet = NULL;
    return TRUE;
}
