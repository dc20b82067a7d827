/* Workbooks of OpenDocument (ODF 1.3, part 3, section 9). */
#include "import/worksheet.h"
#include "import/xml.h"

enum {
    MOST_SPACES = 100
};

typedef struct {
    JtImporter *importer;
    char *style;               /* being defined */
    GHashTable *hidden_styles; /* the names of those that hide a sheet */
    gboolean is_spreadsheet;
    guint depth;
    guint sheet_depth;   /* 0 outside the sheet being read */
    guint cell_depth;    /* 0 outside a cell */
    guint skipped_depth; /* 0 outside a comment, a drawing or another sheet */
    guint paragraph_depth;

    JtWorksheet sheet;
    guint row;
    guint row_repeats;
    guint64 column;
    guint column_repeats;
    const char *value; /* NULL if the cell's text is its value */
    gboolean lacks_result;
    GString *text;
} Book;

static void clear_book(Book *book)
{
    g_free(book->style);
    g_hash_table_unref(book->hidden_styles);
    g_string_free(book->text, TRUE);
    jt_worksheet_clear(&book->sheet);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Book, clear_book)

static void start_sheet(Book *book, const JtElement *element, GError **error)
{
    JtImporter *importer = book->importer;
    const char *name = jt_worksheet_offer(importer, jt_element_get(element, "name"), error);
    if (name == NULL)
        return;
    const char *style = jt_element_get(element, "style-name");
    const gboolean is_wanted =
        importer->options->sheet != NULL
            ? g_strcmp0(name, importer->options->sheet) == 0
            : style == NULL || !g_hash_table_contains(book->hidden_styles, style);
    if (!is_wanted || importer->out->sheet != NULL) {
        book->skipped_depth = book->depth;
        return;
    }
    importer->out->sheet = name;
    jt_worksheet_clear(&book->sheet);
    book->sheet = jt_worksheet_start(importer);
    book->sheet_depth = book->depth;
    book->row = 1;
}

/* The text of a cell is only how its value is shown, which may be rounded. */
static void read_value(Book *book, const JtElement *element, GError **error)
{
    JtRecords *records = book->importer->records;
    const char *number = jt_element_get(element, "value");
    const char *date = jt_element_get(element, "date-value");
    const char *truth = jt_element_get(element, "boolean-value");
    const char *text = jt_element_get(element, "string-value");
    const char *formula = jt_element_get(element, "formula");
    /* LibreOffice gives a failed formula a value, and says so in a second type. */
    if (g_strv_contains(element->values, "error") && formula != NULL)
        return;
    /* It also turns Excel's booleans into these formulas, whose values are numbers. */
    if (g_strcmp0(formula, "of:=TRUE()") == 0)
        truth = "true";
    else if (g_strcmp0(formula, "of:=FALSE()") == 0)
        truth = "false";
    double value = 0;
    if (date != NULL)
        book->value = jt_records_keep_iso_date(records, date);
    else if (truth != NULL)
        book->value = g_str_equal(truth, "true") || g_str_equal(truth, "1") ? "TRUE" : "FALSE";
    else if (text != NULL && *text != '\0')
        book->value = jt_records_keep_text(records, text);
    else if (number != NULL && jt_worksheet_parse_number(number, &value))
        book->value = jt_records_keep_number(records, value);
    else if (number != NULL)
        jt_worksheet_refuse_damage(&book->sheet, book->row, error);
    book->lacks_result = book->value == NULL && text == NULL && formula != NULL;
}

static void start_cell(Book *book, const JtElement *element, GError **error)
{
    book->column_repeats = jt_element_get_number(element, "number-columns-repeated", 1);
    if (g_str_equal(element->name, "covered-table-cell")) {
        book->column += book->column_repeats;
        book->skipped_depth = book->depth;
        return;
    }
    book->cell_depth = book->depth;
    book->value = NULL;
    book->lacks_result = FALSE;
    g_string_truncate(book->text, 0);
    read_value(book, element, error);
    const guint rows = jt_element_get_number(element, "number-rows-spanned", 1);
    if (rows > 1 && book->column < JT_MAX_FIELDS)
        jt_worksheet_merge(&book->sheet, book->row, (guint)book->column, book->row + rows - 1);
}

static void end_cell(Book *book, GError **error)
{
    book->cell_depth = 0;
    const char *field = book->value != NULL
                            ? book->value
                            : jt_records_keep_text(book->importer->records, book->text->str);
    if (book->lacks_result)
        jt_worksheet_refuse_formula(&book->sheet, book->row, error);
    else
        jt_worksheet_put(&book->sheet, book->row, book->column, book->column_repeats, field, error);
    book->column += book->column_repeats;
}

static void start_in_cell(Book *book, const JtElement *element)
{
    const char *name = element->name;
    guint spaces = 0;
    if (book->paragraph_depth == 0 && (g_str_equal(name, "p") || g_str_equal(name, "h"))) {
        book->paragraph_depth = book->depth;
        book->lacks_result = FALSE;
        spaces = 1;
    } else if (book->paragraph_depth == 0 || g_str_equal(name, "annotation")) {
        book->skipped_depth = book->depth;
    } else if (g_str_equal(name, "s")) {
        /* Past the length of any label, spaces would only multiply the size of the file. */
        const guint most = book->text->len < 4L * JT_LONGEST_LABEL ? MOST_SPACES : 1;
        spaces = MIN(jt_element_get_number(element, "c", 1), most);
    } else if (g_str_equal(name, "tab") || g_str_equal(name, "line-break")) {
        spaces = 1;
    }
    for (guint i = 0; i < spaces; i++)
        g_string_append_c(book->text, ' ');
}

static void start_outside_sheet(Book *book, const JtElement *element, GError **error)
{
    const char *name = element->name;
    book->is_spreadsheet |= g_str_equal(name, "spreadsheet");
    if (g_str_equal(name, "style")) {
        g_free(book->style);
        book->style = g_strdup(jt_element_get(element, "name"));
    } else if (g_str_equal(name, "table-properties") && book->style != NULL &&
               g_strcmp0(jt_element_get(element, "display"), "false") == 0) {
        g_hash_table_add(book->hidden_styles, g_steal_pointer(&book->style));
    } else if (g_str_equal(name, "table") && book->is_spreadsheet) {
        start_sheet(book, element, error);
    }
}

static void on_start(gpointer data, const JtElement *element, GError **error)
{
    Book *book = data;
    book->depth++;
    if (book->skipped_depth > 0)
        return;
    if (book->cell_depth > 0) {
        start_in_cell(book, element);
    } else if (book->sheet_depth == 0) {
        start_outside_sheet(book, element, error);
    } else if (g_str_has_suffix(element->name, "table-cell")) {
        start_cell(book, element, error);
    } else if (g_str_equal(element->name, "table-row")) {
        book->row_repeats = jt_element_get_number(element, "number-rows-repeated", 1);
        book->column = 0;
    } else if (g_str_equal(element->name, "shapes")) {
        book->skipped_depth = book->depth;
    }
}

static void on_end(gpointer data, const char *name, GError **error)
{
    Book *book = data;
    const guint depth = book->depth--;
    if (book->skipped_depth > 0) {
        book->skipped_depth = depth == book->skipped_depth ? 0 : book->skipped_depth;
    } else if (depth == book->paragraph_depth) {
        book->paragraph_depth = 0;
    } else if (depth == book->cell_depth) {
        end_cell(book, error);
    } else if (depth == book->sheet_depth) {
        book->sheet_depth = 0;
        jt_worksheet_finish_table(&book->sheet, error);
    } else if (book->sheet_depth > 0 && book->cell_depth == 0 && g_str_equal(name, "table-row")) {
        jt_worksheet_end_row(&book->sheet, book->row, book->row_repeats, error);
        book->row = MIN(book->row + book->row_repeats, G_MAXINT32);
    }
}

static void on_text(gpointer data, const char *text, gsize length)
{
    const Book *book = data;
    if (book->paragraph_depth > 0 && book->skipped_depth == 0)
        g_string_append_len(book->text, text, (gssize)length);
}

gboolean jt_read_ods(JtImporter *importer, JtArchive *archive, GError **error)
{
    g_auto(Book) book = {.importer = importer,
                         .hidden_styles =
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                         .text = g_string_new(NULL)};
    if (!jt_xml_parse(archive, "content.xml", &(JtXmlHandlers){on_start, on_end, on_text}, &book,
                      error))
        return FALSE;
    return book.is_spreadsheet || jt_worksheet_refuse_document(error);
}
