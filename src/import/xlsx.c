/* Workbooks of Office Open XML (ECMA-376, part 1, section 18). */
#include "import/worksheet.h"
#include "import/xlsx-styles.h"

/* The serial number of 1 January 1970, in each of Excel's calendars. */
static const double UNIX_EPOCH_1900 = 25569;
static const double UNIX_EPOCH_1904 = 24107;

typedef enum {
    CELL_NUMBER,
    CELL_SHARED,
    CELL_BOOLEAN,
    CELL_DATE,
    CELL_TEXT,
} CellType;

typedef struct {
    const char *target; /* NULL for a sheet without cells, such as a chart */
    gboolean is_hidden;
} Tab;

typedef struct {
    JtImporter *importer;
    char *folder;      /* that the links last read are relative to */
    GHashTable *parts; /* their targets, by the id of a sheet's link or by the type of any other */
    GArray *tabs;      /* one for each of out->sheets */
    gboolean counts_from_1904;
    GPtrArray *shared;
    GByteArray *styles;

    GString *text;
    gboolean in_text;
    gboolean in_phonetics;

    JtWorksheet sheet;
    guint row;
    guint column;
    CellType type;
    JtShownAs shown;
    gboolean has_formula;
} Book;

static void clear_book(Book *book)
{
    g_free(book->folder);
    g_hash_table_unref(book->parts);
    g_array_unref(book->tabs);
    g_ptr_array_unref(book->shared);
    g_byte_array_unref(book->styles);
    g_string_free(book->text, TRUE);
    jt_worksheet_clear(&book->sheet);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Book, clear_book)

static void start_link(gpointer data, const JtElement *element, GError **error)
{
    const Book *book = data;
    const char *id = jt_element_get(element, "Id");
    const char *type = jt_element_get(element, "Type");
    const char *target = jt_element_get(element, "Target");
    if (id == NULL || target == NULL || type == NULL || strchr(type, '/') == NULL)
        return;
    g_hash_table_insert(book->parts,
                        g_strdup(g_str_has_suffix(type, "/worksheet") ? id : strrchr(type, '/')),
                        g_strdup(target));
}

static char *resolve(const Book *book, const char *target)
{
    return target != NULL ? g_canonicalize_filename(target, book->folder) : NULL;
}

/* Reads the links of a part, or of the whole package for "/". */
static gboolean read_links(Book *book, JtArchive *archive, const char *part, GError **error)
{
    g_hash_table_remove_all(book->parts);
    g_free(book->folder);
    book->folder = g_path_get_dirname(part);
    g_autofree char *name = g_strconcat(strrchr(part, '/') + 1, ".rels", NULL);
    g_autofree char *path = g_build_path("/", book->folder, "_rels", name, NULL);
    return jt_xml_parse(archive, path, &(JtXmlHandlers){.start = start_link}, book, error);
}

static void start_tab(gpointer data, const JtElement *element, GError **error)
{
    Book *book = data;
    const char *calendar = jt_element_get(element, "date1904");
    if (calendar != NULL && g_str_equal(element->name, "workbookPr"))
        book->counts_from_1904 = g_str_equal(calendar, "1") || g_str_equal(calendar, "true");
    const char *id = jt_element_get(element, "id");
    const char *state = jt_element_get(element, "state");
    if (!g_str_equal(element->name, "sheet") || id == NULL)
        return;
    const Tab tab = {g_hash_table_lookup(book->parts, id),
                     state != NULL && !g_str_equal(state, "visible")};
    if (jt_worksheet_offer(book->importer, jt_element_get(element, "name"), error) != NULL)
        g_array_append_val(book->tabs, tab);
}

/* Rich text is a run of <t>. Those of a phonetic guide are not part of it. */
static void follow_text(Book *book, const char *name, gboolean opens)
{
    if (g_str_equal(name, "rPh"))
        book->in_phonetics = opens;
    book->in_text =
        opens && !book->in_phonetics && (g_str_equal(name, "t") || g_str_equal(name, "v"));
}

static void add_text(gpointer data, const char *text, gsize length)
{
    const Book *book = data;
    if (book->in_text)
        g_string_append_len(book->text, text, (gssize)length);
}

/* A character that XML cannot hold is written as in "_x000D_". */
static const char *take_text(const Book *book)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *at = book->text->str; *at != '\0'; at++) {
        if (at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789ABCDEFabcdef") == 4 &&
            at[6] == '_') {
            const gunichar character = (gunichar)g_ascii_strtoull(at + 2, NULL, 16);
            if (character >= ' ' || character == '\n' || character == '\t')
                g_string_append_unichar(plain, character);
            at += 6;
        } else {
            g_string_append_c(plain, *at);
        }
    }
    g_string_truncate(book->text, 0);
    return jt_records_keep_text(book->importer->records, plain->str);
}

static void start_shared(gpointer data, const JtElement *element, GError **error)
{
    follow_text(data, element->name, TRUE);
}

static void end_shared(gpointer data, const char *name, GError **error)
{
    Book *book = data;
    follow_text(book, name, FALSE);
    if (g_str_equal(name, "si"))
        g_ptr_array_add(book->shared, (char *)take_text(book));
}

/* Reads "AB12", and returns what follows it; NULL if it is no reference. */
static const char *parse_reference(const char *text, guint *row, guint *column)
{
    const char *at = text;
    guint letters = 0;
    for (; g_ascii_isupper(*at) && at - text < 4; at++)
        letters = letters * 26 + (guint)(*at - 'A' + 1);
    if (letters == 0 || !g_ascii_isdigit(*at))
        return NULL;
    *column = letters - 1;
    for (*row = 0; g_ascii_isdigit(*at) && *row < G_MAXUINT / 16; at++)
        *row = *row * 10 + (guint)(*at - '0');
    return at;
}

static void start_cell(Book *book, const JtElement *element, GError **error)
{
    const char *reference = jt_element_get(element, "r");
    guint row = book->row;
    if (reference != NULL &&
        (parse_reference(reference, &row, &book->column) == NULL || row != book->row))
        jt_worksheet_refuse_damage(&book->sheet, book->row, error);
    const char *type = jt_element_get(element, "t");
    book->type = type == NULL || g_str_equal(type, "n") ? CELL_NUMBER
                 : g_str_equal(type, "s")               ? CELL_SHARED
                 : g_str_equal(type, "b")               ? CELL_BOOLEAN
                 : g_str_equal(type, "d")               ? CELL_DATE
                                                        : CELL_TEXT;
    const guint style = book->type == CELL_NUMBER ? jt_element_get_number(element, "s", 0) : 0;
    book->shown = style < book->styles->len ? book->styles->data[style] : JT_SHOWN_AS_NUMBER;
    book->has_formula = FALSE;
    g_string_truncate(book->text, 0);
}

static void read_merge(Book *book, const char *range)
{
    guint rows[2] = {0};
    guint columns[2] = {0};
    const char *rest = range != NULL ? parse_reference(range, &rows[0], &columns[0]) : NULL;
    if (rest != NULL && *rest == ':' && parse_reference(rest + 1, &rows[1], &columns[1]) != NULL)
        jt_worksheet_merge(&book->sheet, rows[0], columns[0], rows[1]);
}

static void start_in_sheet(gpointer data, const JtElement *element, GError **error)
{
    Book *book = data;
    follow_text(book, element->name, TRUE);
    if (g_str_equal(element->name, "c")) {
        start_cell(book, element, error);
    } else if (g_str_equal(element->name, "f")) {
        book->has_formula = TRUE;
    } else if (g_str_equal(element->name, "row")) {
        book->row = jt_element_get_number(element, "r", book->row + 1);
        book->column = 0;
    } else if (g_str_equal(element->name, "mergeCell")) {
        read_merge(book, jt_element_get(element, "ref"));
    }
}

static const char *show_number(const Book *book, double value)
{
    JtRecords *records = book->importer->records;
    if (book->shown == JT_SHOWN_AS_TIME && value >= 0 && value < 1e6) {
        const long long seconds = llround(value * JT_SECONDS_A_DAY);
        g_autofree char *time = g_strdup_printf("%02lld:%02lld:%02lld", seconds / 3600,
                                                seconds / 60 % 60, seconds % 60);
        return jt_records_keep_text(records, time);
    }
    /* Excel counts a 29 February 1900, which there was not. */
    const double days = book->counts_from_1904 ? value - UNIX_EPOCH_1904
                                               : value - UNIX_EPOCH_1900 + (value < 60 ? 1 : 0);
    const char *date = book->shown == JT_SHOWN_AS_DATE
                           ? jt_records_keep_date(records, days * JT_SECONDS_A_DAY)
                           : NULL;
    return date != NULL ? date : jt_records_keep_number(records, value);
}

/* NULL if the cell's value does not suit its type. */
static const char *read_cell(const Book *book)
{
    if (book->type == CELL_DATE)
        return jt_records_keep_iso_date(book->importer->records, take_text(book));
    if (book->type == CELL_TEXT || book->text->len == 0)
        return take_text(book);
    if (book->type == CELL_BOOLEAN)
        return strchr("1t", *book->text->str) != NULL ? "TRUE" : "FALSE";
    double value = 0;
    if (!jt_worksheet_parse_number(book->text->str, &value))
        return NULL;
    if (book->type == CELL_NUMBER)
        return show_number(book, value);
    return value >= 0 && value < book->shared->len ? book->shared->pdata[(guint)value] : NULL;
}

static void end_cell(Book *book, GError **error)
{
    if (book->has_formula && book->text->len == 0 && book->type != CELL_TEXT) {
        jt_worksheet_refuse_formula(&book->sheet, book->row, error);
        return;
    }
    const char *field = read_cell(book);
    if (field == NULL)
        jt_worksheet_refuse_damage(&book->sheet, book->row, error);
    else
        jt_worksheet_put(&book->sheet, book->row, book->column++, 1, field, error);
}

static void end_in_sheet(gpointer data, const char *name, GError **error)
{
    Book *book = data;
    follow_text(book, name, FALSE);
    if (g_str_equal(name, "c"))
        end_cell(book, error);
    else if (g_str_equal(name, "row"))
        jt_worksheet_end_row(&book->sheet, book->row, 1, error);
}

static gboolean is_wanted(const Book *book, guint tab)
{
    const char *wanted = book->importer->options->sheet;
    return wanted != NULL ? g_str_equal(wanted, book->importer->out->sheets->pdata[tab])
                          : !g_array_index(book->tabs, Tab, tab).is_hidden;
}

/* What all sheets share. `sheet` is read next, and must not be found too large only then. */
static gboolean read_shared_parts(Book *book, JtArchive *archive, const char *sheet, GError **error)
{
    static const JtXmlHandlers handlers = {start_shared, end_shared, add_text};
    g_autofree char *texts = resolve(book, g_hash_table_lookup(book->parts, "/sharedStrings"));
    g_autofree char *styles = resolve(book, g_hash_table_lookup(book->parts, "/styles"));
    const char *const paths[] = {texts, styles, sheet};
    return jt_archive_check_room(archive, paths, G_N_ELEMENTS(paths), error) &&
           (texts == NULL || jt_xml_parse(archive, texts, &handlers, book, error)) &&
           (styles == NULL || jt_xlsx_read_styles(archive, styles, book->styles, error));
}

/* Reads the sheet that was asked for, or else the first visible one that holds a table. */
static gboolean read_sheet(Book *book, JtArchive *archive, GError **error)
{
    static const JtXmlHandlers handlers = {start_in_sheet, end_in_sheet, add_text};
    JtImport *out = book->importer->out;
    for (guint i = 0, tried = 0; i < book->tabs->len && out->sheet == NULL; i++) {
        if (!is_wanted(book, i))
            continue;
        out->sheet = out->sheets->pdata[i];
        g_autofree char *path = resolve(book, g_array_index(book->tabs, Tab, i).target);
        if (tried++ == 0 && !read_shared_parts(book, archive, path, error))
            return FALSE;
        jt_worksheet_clear(&book->sheet);
        book->sheet = jt_worksheet_start(book->importer);
        book->row = 0;
        if ((path != NULL && !jt_xml_parse(archive, path, &handlers, book, error)) ||
            !jt_worksheet_finish_table(&book->sheet, error))
            return FALSE;
    }
    return TRUE;
}

gboolean jt_read_xlsx(JtImporter *importer, JtArchive *archive, GError **error)
{
    g_auto(Book) book = {.importer = importer,
                         .parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                         .tabs = g_array_new(FALSE, FALSE, sizeof(Tab)),
                         .shared = g_ptr_array_new(),
                         .styles = g_byte_array_new(),
                         .text = g_string_new(NULL)};
    if (!read_links(&book, archive, "/", error))
        return FALSE;
    g_autofree char *workbook = resolve(&book, g_hash_table_lookup(book.parts, "/officeDocument"));
    if (workbook != NULL && g_str_has_suffix(workbook, ".bin"))
        return JT_REFUSE(error, _("This is a binary workbook (xlsb). Save it as xlsx or CSV."));
    if (workbook != NULL &&
        (!read_links(&book, archive, workbook, error) ||
         !jt_xml_parse(archive, workbook, &(JtXmlHandlers){.start = start_tab}, &book, error)))
        return FALSE;
    return book.tabs->len > 0 ? read_sheet(&book, archive, error)
                              : jt_worksheet_refuse_document(error);
}
