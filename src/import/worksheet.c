#include "import/worksheet.h"

enum {
    MOST_ROWS = 1 << 24,
    MOST_LINES_OF_NOTES = 100,
};

typedef struct {
    guint row;
    guint column;
    guint last_row;
} Merge;

JtWorksheet jt_worksheet_start(JtImporter *importer)
{
    return (JtWorksheet){.importer = importer,
                         .first = importer->records->fields->len,
                         .merges = g_array_new(FALSE, FALSE, sizeof(Merge))};
}

void jt_worksheet_clear(JtWorksheet *sheet)
{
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
    return JT_REFUSE(error, _("The workbook is damaged at %s."),
                     jt_importer_place(sheet->importer, row));
}

gboolean jt_worksheet_refuse_formula(const JtWorksheet *sheet, guint row, GError **error)
{
    return JT_REFUSE(error,
                     _("%s has a formula without a saved result. Open the workbook in a "
                       "spreadsheet program, and save it again."),
                     jt_importer_opening_place(sheet->importer, row));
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
    GPtrArray *fields = sheet->importer->records->fields;
    if (*field == '\0')
        return TRUE;
    if (column + repeats > JT_MAX_FIELDS)
        return JT_REFUSE(error, _("%s has %.0f columns, and the limit is %d."),
                         jt_importer_opening_place(sheet->importer, row),
                         (double)(column + repeats), JT_MAX_FIELDS);
    if (column < fields->len - sheet->first || repeats == 0)
        return jt_worksheet_refuse_damage(sheet, row, error);
    while (fields->len - sheet->first < column + repeats)
        g_ptr_array_add(fields, (char *)(fields->len - sheet->first < column ? "" : field));
    return TRUE;
}

gboolean jt_worksheet_end_row(JtWorksheet *sheet, guint row, guint repeats, GError **error)
{
    const JtRecords *records = sheet->importer->records;
    const guint n_rows = records->rows->len;
    const guint above = n_rows > 0 ? jt_records_row(records, n_rows - 1)->line : 0;
    JtRecord record = {.line = row,
                       .first = sheet->first,
                       .n = records->fields->len - sheet->first,
                       .follows_blank = row > above + 1};
    if (record.n == 0)
        return TRUE;
    if (row <= above || repeats == 0)
        return jt_worksheet_refuse_damage(sheet, row, error);
    sheet->first = records->fields->len;
    sheet->width = MAX(sheet->width, record.n);
    const guint64 height = (guint64)n_rows + repeats;
    if (height > MOST_ROWS || height * sheet->width > JT_MAX_CELLS)
        return JT_REFUSE(error,
                         _("The sheet “%s” has %.0f rows or more of %u columns, and the limits are "
                           "%d rows and %zu cells."),
                         sheet->importer->out->sheet, (double)height, sheet->width, MOST_ROWS,
                         JT_MAX_CELLS);
    for (guint i = 0; i < repeats; i++) {
        g_array_append_val(records->rows, record);
        record.line++;
        record.follows_blank = FALSE;
    }
    return TRUE;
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

static void repeat_merged(JtRecords *records, const Merge *merge)
{
    guint row = 0;
    if (!g_array_binary_search(records->rows, &(JtRecord){.line = merge->row}, compare_lines,
                               &row) ||
        *jt_records_field(records, row, merge->column) == '\0')
        return;
    char *copy =
        g_string_chunk_insert(records->strings, jt_records_field(records, row, merge->column));
    g_hash_table_add(records->continued, copy);
    while (
        ++row < records->rows->len && jt_records_row(records, row)->line <= merge->last_row &&
        !g_hash_table_contains(records->continued, jt_records_field(records, row, merge->column)))
        records->fields->pdata[jt_records_row(records, row)->first + merge->column] = copy;
}

void jt_worksheet_finish(JtWorksheet *sheet)
{
    JtRecords *records = sheet->importer->records;
    GPtrArray *fields = g_ptr_array_sized_new(records->rows->len * sheet->width);
    for (guint row = 0; row < records->rows->len; row++) {
        for (guint column = 0; column < sheet->width; column++)
            g_ptr_array_add(fields, (char *)jt_records_field(records, row, column));
        jt_records_row(records, row)->first = row * sheet->width;
        jt_records_row(records, row)->n = sheet->width;
    }
    g_ptr_array_unref(records->fields);
    records->fields = fields;
    for (guint i = 0; i < sheet->merges->len; i++)
        repeat_merged(records, &g_array_index(sheet->merges, Merge, i));
}

/* A single column can be cases too, but then it repeats itself. */
void jt_worksheet_pass_over_notes(const JtWorksheet *sheet)
{
    JtRecords *records = sheet->importer->records;
    if (sheet->importer->options->sheet != NULL || records->rows->len > MOST_LINES_OF_NOTES)
        return;
    g_autoptr(GHashTable) lines = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint row = 0; row < records->rows->len; row++) {
        guint column = 0;
        while (*jt_records_field(records, row, column) == '\0')
            column++;
        if (jt_records_count_filled(records, row) > 1 ||
            !g_hash_table_add(lines, (char *)jt_records_field(records, row, column)))
            return;
    }
    g_array_set_size(records->rows, 0);
    sheet->importer->out->sheet = NULL;
}
