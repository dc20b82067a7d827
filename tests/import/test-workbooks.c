/* calc.xlsx and calc.ods are one workbook, as LibreOffice Calc 7.4 saves it. What only other
 * programs write is put together here. */
#include "import/summary.h"
#include "import/zip.h"

static void test_saved(gconstpointer name)
{
    g_autoptr(GBytes) bytes = read_fixture(name);
    /* After a hidden and an empty sheet: a title, a margin, merged headings, a comment, formulas,
     * and 1.234 and 1204, which are shown as "1.2 days" and "1,204". */
    const char *votes = "Sex: Kvinde Mænd | Year: 2001 2002 | 1.234 6 1204 0";
    assert_imports(bytes, OPTIONS(0), votes, "Read the sheet “Votes”, one of 6");
    assert_imports(bytes, OPTIONS(.decimal = JT_DECIMAL_COMMA), votes, NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Days"),
                   "Day: 2020-02-29 2021-01-01 | Open: TRUE FALSE | 3 4 5 6", NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Shares", .content = JT_CONTENT_AUTO),
                   "Region: North South | Column: yes no | P(Column | Region) = 0.25 0.75 0.4 0.6",
                   NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Secret"), "Z: z | 1", NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Slip"), "“#DIV/0!” on row 4 of “Slip”", NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Empty"), "The sheet “Empty” is empty", NULL);
    assert_imports(bytes, OPTIONS(.sheet = "Absent"), "no sheet “Absent”. It has “Secret”", NULL);
    g_autoptr(GBytes) half = g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(bytes) / 2);
    assert_imports(half, OPTIONS(0), "damaged or incomplete", NULL);
}

/* From names and texts in turn. */
static GBytes *pack(const char *const *parts)
{
    Zip zip = zip_start();
    for (; *parts != NULL; parts += 2)
        zip_add(&zip, parts[0], parts[1], strlen(parts[1]));
    return zip_finish(&zip);
}

#define LINK(id, type, target) "<Relationship Id='" id "' Type='x/" type "' Target='" target "'/>"

static GBytes *pack_xlsx(const char *settings, const char *styles, const char *rows)
{
    g_autofree char *book =
        g_strdup_printf("\ufeff<x:workbook>%s<x:sheet name='S' r:id='a'/></x:workbook>", settings);
    g_autofree char *sheet = g_strdup_printf(
        "<worksheet><row><c t='s'><v>0</v></c><c t='inlineStr'><is><t>count</t></is></c></row>%s"
        "</worksheet>",
        rows);
    const char *package = "<r>" LINK("a", "officeDocument", "book.xml") "</r>";
    const char *links = "<r>" LINK("a", "worksheet", "/sheet.xml")
        LINK("b", "sharedStrings", "texts.xml") LINK("c", "styles", "styles.xml") "</r>";
    const char *texts = "<sst><si><t>A</t></si><si><r><t>ri</t></r><r><rPr/><t>ch &amp;</t></r>"
                        "<rPh><t>guide</t></rPh></si></sst>";
    return pack(NAMES("_rels/.rels", package, "book.xml", book, "_rels/book.xml.rels", links,
                      "texts.xml", texts, "styles.xml", styles, "sheet.xml", sheet));
}

static void assert_xlsx(const char *settings, const char *rows, const char *expected)
{
    const char *styles = "<s><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/>"
                         "<xf numFmtId='14'/><xf numFmtId='20'/></cellXfs></s>";
    g_autoptr(GBytes) bytes = pack_xlsx(settings, styles, rows);
    assert_imports(bytes, OPTIONS(0), expected, NULL);
}

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(text) "<c><v>" text "</v></c>"
#define ROW(cells) "<row>" cells "</row>"

static void test_xlsx(void)
{
    static const char *const cases[][2] = {
        {ROW("<c t='s'><v>1</v></c>" NUMBER("0.10000000000000001"))
             ROW(TEXT("a_x000D_\nb_x005F_x0041_") NUMBER("1E3")),
         "A: rich & a b_x0041_ | 0.1 1000"},
        {ROW(TEXT("x") NUMBER("1.234")) ROW(TEXT("y") TEXT("2,5")), "A: x y | 1.234 2.5"},
        {ROW(TEXT("x") NUMBER("1.5")) "<row r='9'>" TEXT("y") TEXT("2.500") "</row>",
         "“2.500” on row 9 of “S” could be"},
        /* Day 45000 is 15 March 2023. */
        {ROW("<c s='1'><v>45000</v></c>" NUMBER("1")) ROW("<c s='2'><v>0.75</v></c>" NUMBER("2"))
             ROW("<c t='d'><v>2023-03-15T00:00:00</v></c>" NUMBER("4")),
         "A: 2023-03-15 18:00:00 | 5 2"},
        {ROW("<c t='str'><f>B</f><v>x</v></c><c><f>2+2</f><v>4</v></c>"), "A: x | 4"},
        {ROW(TEXT("x") "<c><f>2+2</f><v/></c>"), "Row 2 of “S” has a formula without"},
        {ROW(TEXT("x") NUMBER("5")) ROW(TEXT("y")) "<mergeCell ref='B2:B3'/>",
         "count 5 on row 3 of “S” is merged"},
        {ROW("<c t='s'><v>2</v></c>" NUMBER("1")), "damaged at row 2 of “S”"},
        {ROW("<c r='B2'><v>1</v></c><c r='A2'><v>1</v></c>"), "damaged at row 2"},
        {"<row>", "its part “/sheet.xml” cannot be read"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_xlsx("", cases[i][0], cases[i][1]);
    assert_xlsx("<x:workbookPr date1904='1'/>", ROW("<c s='1'><v>1</v></c>" NUMBER("1")),
                "A: 1904-01-02 | 1");
}

#define CELL(attributes, text) "<t:table-cell " attributes "><p>" text "</p></t:table-cell>"
#define ROWS(n, cells) "<t:table-row t:number-rows-repeated='" n "'>" cells "</t:table-row>"
#define GAP(n) "<t:table-cell t:number-columns-repeated='" n "'/>"

static GBytes *pack_ods(const char *rows)
{
    g_autofree char *content =
        g_strdup_printf("<o:spreadsheet><t:table t:name='S'>%s</t:table></o:spreadsheet>", rows);
    return pack(NAMES("content.xml", content));
}

static void test_ods(void)
{
    static const char *const cases[][2] = {
        {ROWS("1", CELL("", "A") GAP("2000000000")) ROWS("3", CELL("", "a<s c='2'/><span>b</span>"))
             ROWS("900000", GAP("16384")) ROWS("2", CELL("o:boolean-value='true'", "WAHR"))
                 ROWS("2000000000", GAP("2000000000")),
         "A: a  b TRUE | 3 2"},
        {ROWS("1", CELL("", "A") CELL("", "u") CELL("", "v"))
             ROWS("1", CELL("", "x") CELL("o:value='1.234' t:number-columns-repeated='2'", "1,2"))
                 ROWS("1", CELL("", "y") GAP("1") CELL("o:value='4'", "")),
         "A: x y | Column: u v | 1.234 1.234 0 4"},
        {ROWS("1", CELL("", "A") CELL("", "n")) ROWS("5", GAP("2"))
             ROWS("1", CELL("", "x") CELL("o:value='-1'", "")),
         "-1 on row 7 of “S” is negative"},
        {ROWS("1", "<t:table-cell t:formula='of:=1'/>"), "Row 1 of “S” has a formula without"},
        {ROWS("1", CELL("t:number-columns-repeated='20001'", "x")), "20001 columns, and the limit"},
        {ROWS("2000000000", CELL("", "x")), "at least 2000000000 × 1 cells"},
        {ROWS("70000", CELL("t:number-columns-repeated='1000'", "x")), "and 67108864 cells"},
        {ROWS("1", CELL("", "Read me")) "</t:table><t:table t:name='T'>" ROWS("3", CELL("", "x")),
         "x: x | 2"},
        {"", "No visible sheet"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = pack_ods(cases[i][0]);
        assert_imports(bytes, OPTIONS(0), cases[i][1], NULL);
    }
}

/* A number format tells a date from a time, but not by its quoted text, colour or padding. */
static void test_formats(void)
{
    static const char *const cases[][2] = {
        {"yyyy-mm-dd", "1900-01-02"},
        {"mmm", "1900-01-02"},
        {"[$-409]h:mm", "48:00:00"},
        {"[H]:mm", "48:00:00"},
        {"0 \"days\"", "2"},
        {"[Red]0\\d_m*s", "2"},
        {"0[d", "2"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *styles =
            g_strdup_printf("<s><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts>"
                            "<cellXfs><xf/><xf numFmtId='164'/></cellXfs></s>",
                            cases[i][0]);
        g_autoptr(GBytes) bytes = pack_xlsx("", styles, ROW("<c s='1'><v>2</v></c>" NUMBER("7")));
        g_autofree char *expected = g_strdup_printf("A: %s | 7", cases[i][1]);
        assert_imports(bytes, OPTIONS(0), expected, NULL);
    }
}

static void assert_refuses_repeated(const char *before, const char *text, guint n,
                                    const char *after, const char *expected)
{
    g_autoptr(GString) rows = g_string_new(before);
    for (guint i = 0; i < n; i++)
        g_string_append(rows, text);
    g_string_append(rows, after);
    g_autoptr(GBytes) bytes = pack_ods(rows->str);
    assert_imports(bytes, OPTIONS(0), expected, NULL);
}

#define OPEN_CELL(row, cell) "<table-row " row "><table-cell " cell "><p>"
#define CLOSE_CELL "</p></table-cell></table-row>"

static void test_limits(void)
{
    const char *too_much = "more than 1 GiB of text";
    assert_refuses_repeated("", "<a>", 255, "", "nests its XML more than 256 deep");
    assert_refuses_repeated("<a b='", "12345678", 150000, "'/>", "a tag of more than 1 MiB");
    assert_refuses_repeated("", "</t:table><t:table>", 1000, "", "more than 1000 sheets");
    assert_refuses_repeated("", ROWS("1000000", CELL("", "x")), 17, "",
                            "at least 17000000 × 1 cells");
    assert_refuses_repeated("", ROWS("1", GAP("19999") CELL("", "x")), 3356, "",
                            "at least 3356 × 20000 cells");
    assert_refuses_repeated(OPEN_CELL("number-rows-repeated='20000'", ""), "x", 60000, CLOSE_CELL,
                            too_much);
    assert_refuses_repeated(OPEN_CELL("", "number-columns-repeated='20000'"), "x", 60000,
                            CLOSE_CELL, too_much);
    assert_refuses_repeated(OPEN_CELL("", "number-rows-spanned='20000'"), "x", 60000,
                            CLOSE_CELL ROWS("20000", GAP("1") CELL("", "y")), too_much);
}

enum {
    STATED_METHOD = 10,
    STATED_CHECKSUM = 16,
    STATED_PACKED_SIZE = 20,
    STATED_SIZE = 24,
    STATED_NAME_LENGTH = 28,
    STATED_OFFSET = 42,
};

/* Replaces what the archive's directory states of its only part. */
static void assert_stating(guint offset, guint32 value, const char *expected)
{
    g_autoptr(GByteArray) zip = g_bytes_unref_to_array(pack_ods(ROWS("3", CELL("", "x"))));
    guint entry = zip->len - 4;
    while (memcmp(zip->data + entry, "PK\x01\x02", 4) != 0)
        entry--;
    memcpy(zip->data + entry + offset, &(guint32){GUINT32_TO_LE(value)}, sizeof value);
    g_autoptr(GBytes) bytes = g_bytes_new(zip->data, zip->len);
    assert_imports(bytes, OPTIONS(0), expected, NULL);
}

/* Python's zipfile wrote this one, with all its sizes in the extra fields of Zip64. */
static void test_zip64(void)
{
    g_autoptr(GByteArray) zip =
        g_bytes_unref_to_array(support_read("tests/fuzz/inputs/ods/zip64.ods"));
    g_autoptr(GBytes) bytes = g_bytes_new(zip->data, zip->len);
    assert_imports(bytes, OPTIONS(.sheet = "T"), "x: x | 2", NULL);
    guint end = zip->len - 4;
    while (memcmp(zip->data + end, "PK\x06\x06", 4) != 0)
        end--;
    zip->data[end + 34] = 1; /* the third byte of the number of parts */
    g_autoptr(GBytes) many = g_bytes_new(zip->data, zip->len);
    assert_imports(many, OPTIONS(0), "more than 65535 parts", NULL);
}

static void test_refusals(void)
{
    assert_stating(STATED_SIZE, (1 << 29) + 1,
                   "536870913 bytes or more, and the limit is 536870912");
    assert_stating(STATED_SIZE, 1 << 20, "cannot be read");
    assert_stating(STATED_SIZE, 60, "cannot be read");
    assert_stating(STATED_CHECKSUM, 1, "cannot be read");
    assert_stating(STATED_PACKED_SIZE, G_MAXUINT32, "cannot be read");
    assert_stating(STATED_OFFSET, G_MAXUINT32, "cannot be read");
    assert_stating(STATED_METHOD, Z_DEFLATED, "cannot be read");
    assert_stating(STATED_METHOD, 99, "cannot be read");
    assert_stating(STATED_NAME_LENGTH, 1000, "damaged or incomplete");
    assert_text_imports("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", OPTIONS(0), "Save it as xlsx or CSV",
                        NULL);
    g_autoptr(GBytes) other = pack(NAMES("a.csv", "A\nx\n"));
    assert_imports(other, OPTIONS(0), "no xlsx or ods workbook", NULL);
    g_autoptr(GBytes) letter = pack(NAMES("content.xml", "<text><table/></text>"));
    assert_imports(letter, OPTIONS(0), "not a workbook", NULL);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_data_func("/import/workbooks/saved-xlsx", "calc.xlsx", test_saved);
    g_test_add_data_func("/import/workbooks/saved-ods", "calc.ods", test_saved);
    g_test_add_func("/import/workbooks/xlsx", test_xlsx);
    g_test_add_func("/import/workbooks/ods", test_ods);
    g_test_add_func("/import/workbooks/formats", test_formats);
    g_test_add_func("/import/workbooks/limits", test_limits);
    g_test_add_func("/import/workbooks/zip64", test_zip64);
    g_test_add_func("/import/workbooks/refusals", test_refusals);
    return g_test_run();
}
