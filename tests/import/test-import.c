/* Counts from text. */
#include "import/summary.h"

static void assert_reads(const char *text, const char *encoding, const JtImportOptions *options,
                         const char *expected)
{
    gsize length = 0;
    char *data = g_convert(text, -1, encoding, "UTF-8", NULL, &length, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, length);
    assert_imports(bytes, options, expected, NULL);
}

#define SQUARE "A: x y | B: u v | 1 2 3 4"

static void test_layouts(void)
{
    static const char *const cases[][2] = {
        {"A,B,count\nx,u,1\nx,v,2\ny,u,3\ny,v,4", SQUARE},
        {"n;A;B\r\n1;x;u\r\n2;x;v\r\n3;y;u\r\n1;y;v\r\n3;y;v\r\n10;Total;\r\n", SQUARE},
        {"A|B|Patients\rx|u|1\rx|v|2\ry|u|3\ry|v|4\r", SQUARE},
        {"Table 1\n\n A , B "
         ",count,\n\"x\",u,1,\n,,,\nx,v,2,\nA,B,count,\ny,u,3,\ny,v,4,\n\nSource: none\n",
         SQUARE},
        {"sep=;\n\"\";A;B;Freq\n1;x;u;1\n2;x;v;2\n3;y;u;3\n4;y;v;4\n", SQUARE},
        {",B,,\nA,u,v,Total\nx,1,2,3\ny,3,4,7\nTotal,4,6,10\n", SQUARE},
        {"    \"B\" \"u\" \"v\"\n\"A\"\n\"x\"       1   2\n\"y\"       3   4\n", SQUARE},
        {"B,u,u,v,v\nC,p,q,p,q\nA,,,,\nx,1,2,3,4\ny,5,6,7,8\n",
         "A: x y | B: u v | C: p q | 1 2 3 4 5 6 7 8"},
        {"A,B,p,q\nx,u,1,2\n,v,3,4\nx Total,,4,6\ny,u,5,6\n,v,7,8\n",
         "A: x y | B: u v | Column: p q | 1 2 3 4 5 6 7 8"},
        {"Count of id,Column Labels,,\nRow Labels,u,v,Grand "
         "Total\nx,\"1,204\",*,\"1,204\"\ny,,8,8\n",
         "Row: x y | Column: u v | 1204 * 0 8"},
        {"    u  v\nx   1  2\ny   3  4\n", "Row: x y | Column: u v | 1 2 3 4"},
        {"\"A\" \"B\"\n\"1\" \"x\" \"u\"\n\"2\" \"y\" \"v\"\n\"3\" \"y\" \"v\"\n",
         "A: x y | B: u v | 1 0 0 2"},
        {"id,A,B\n5,10,2\n17,9,1\n8,9,2\n", "A: 9 10 | B: 1 2 | 1 1 0 1"},
        {"Year,u,v\n2001,1,2\n2002,3,4\n", "Year: 2001 2002 | Column: u v | 1 2 3 4"},
        {",Year,\nA,2001,2002\nx,1,2\ny,3,4\n", "A: x y | Year: 2001 2002 | 1 2 3 4"},
        {"A,Year,,Total\n,2001,2002,\nx,1,2,3\ny,3,4,7\n", "A: x y | Year: 2001 2002 | 1 2 3 4"},
        {"Labels,,Values\nA,B,count\nx,u,1\nx,v,2\ny,u,3\ny,v,4", SQUARE},
        {",B,,\nA,u,v,w\nx,1,,\ny,3,4,5\n", "A: x y | B: u v w | 1 0 0 3 4 5"},
        {"Title,,,\n,,B,\n,A,u,v\n,x,1,2\n,y,3,4\n", SQUARE},
        {"n,A,B\n1,x,u\n2,x\n3,y,u\n4,y,u\n", "A: x y | B: u | 1 7"},
        {"A,Dose,u,v\nx,5%,1,2\nx,9%,3,4\n", "A: x | Dose: 5% 9% | Column: u v | 1 2 3 4"},
        {"Mood\nvery good\nbad\nbad\n", "Mood: very good bad | 1 2"},
        {"A;Weight\nx;1.234,5\ny;2 000\nz;1.000\n", "A: x y z | 1234.5 2000 1000"},
        {"A,count\n\"a, \"\"b\"\"\",1\n", "A: a, \"b\" | 1"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reads(cases[i][0], "UTF-8", &(JtImportOptions){0}, cases[i][1]);
}

#define CROSSED "A: x y | Column: u v | 1 2 3 4"

/* What published tables have around their counts. */
static void test_asides(void)
{
    static const char *const cases[][3] = {
        {"A,u,v\n,(persons),(persons)\nx,1,2\ny,3,4\n", CROSSED, "“(persons)” on line 2 was left"},
        {",B,\nA,u,v\nUnit,n,n\nx,1,2\ny,3,4\n", SQUARE, "The unit “n” on line 3"},
        {"A,u,v\n,n,%\nx,1,2\ny,3,4\n", "Line 2 marks only some columns as percentages", NULL},
        {"A,u,,v,\n,n,%,n,%\nx,1,25,2,33\ny,3,75,4,67\n", "Line 2 marks only some", NULL},
        {"A,u,v,Remarks\nx,1,2,revised\ny,3,4,\n", CROSSED, "“Remarks” was left out"},
        {",B,,\nA,u,v,Notes\nx,1,2,a\ny,3,4,b\n", SQUARE, "“Notes” was left out"},
        {"A,B,n,Comment\nx,u,1,\nx,v,2,late\ny,u,3,\ny,v,4,\n", SQUARE, "“Comment” was left out"},
        {"A,Note\nx,1\nx,\nx,1\ny,2\n", "A: x y | Note: 1 2 | 2 0 0 1", "missing value: 1"},
        {"u,v,A\n1,2,x\n3,4,y\n", CROSSED, "to the right of the counts"},
        {"no,yes,A\n1,2,x\n3,4,y\n", "A: x y | Column: no yes | 1 2 3 4", NULL},
        {"A,Ill,Notes\n5,2,\n7,4,late\n", "A: 5 7 | 2 4", "“Notes” was left out"},
        {"u,v,\n1,2,x\n3,4,y\n", "Row: x y | Column: u v | 1 2 3 4", NULL},
        {"u,v,A\n5,2,x\n5,2,x\n", "u: 5 | v: 2 | A: x | 2", "Each row is one case"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_text_imports(cases[i][0], OPTIONS(0), cases[i][1], cases[i][2]);
    assert_text_imports("A,u,v,B\nx,1,2,p\ny,3,4,p\n", OPTIONS(.layout = JT_LAYOUT_CROSSTAB),
                        "B: p | " CROSSED, NULL);
}

/* The C library is the reference for the last bit of a decimal. */
static void test_amounts(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint round = 0; round < 20000; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int n = g_rand_int_range(random, 1, 19); n > 0; n--)
            g_string_append_c(text, (char)g_rand_int_range(random, '0', '9' + 1));
        g_string_insert_c(text, g_rand_int_range(random, 1, (int)text->len + 1), '.');
        double value = 0;
        g_assert_true(jt_amount_parse(text->str, JT_DECIMAL_POINT, &value));
        g_assert_cmpfloat(value, ==, g_ascii_strtod(text->str, NULL));
    }
}

static void test_encodings(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "Windows-1252"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++)
        assert_reads("Køn\tAntal\nMåske\t7\n€\t2\n", encodings[i], &(JtImportOptions){0},
                     "Køn: Måske € | 7 2");
    assert_reads("Пол,n\nж,1\n", "Windows-1251", OPTIONS(.encoding = "Windows-1251"), "Пол: ж | 1");
    assert_reads("A,n\nx,1\n", "UTF-8", OPTIONS(.encoding = "Runic"), "“Runic” is not known");
    assert_reads("Køn,n\nx,1\n", "Windows-1252", OPTIONS(.encoding = "UTF-8"), "not text in UTF-8");
    g_autoptr(GBytes) binary = g_bytes_new_static("A,n\nx\0,1\n", 9);
    assert_imports(binary, OPTIONS(0), "Line 2 holds a zero byte", NULL);
    assert_reads("\ufeffA,n\né,1\ne\u0301,2\n", "UTF-8", &(JtImportOptions){0}, "A: é | 3");
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"", "a row of headings"},
        {"A,count\nx,3\ny,-2\n", "-2 on line 3 is negative"},
        {"A,count\nx,3\ny,1O\nz,4\n", "“1O” on line 3"},
        {"A;count\nx;1,234\n", "“1,234” on line 2 could be"},
        {"A;count\nx;1,5\ny;2.5\n", "“2.5” on line 3"},
        {"A,count\nx,1\ny,2,5\nz,3\n", "Line 3 has 3 fields"},
        {"A,count\n\"x,1\ny,2\n", "Line 2 opens a quotation mark"},
        {"A  B  n\nx  u  1\nx  v w  2\ny  u  3\n", "a label with a space in it"},
        {"A,n\nx,25%\ny,1\nz,2\n", "Import the file as probabilities"},
        {",B,\nA,u,v\nx,1,#REF!\ny,3,4\nz,5,6\n", "“#REF!” on line 3"},
        {"A,B,n\nx,,1\ny,NA,2\n", "because “B” has no labels"},
        {"x,u,1\nx,v,2\ny,u,3\ny,v,4\n", "Line 1 holds data"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reads(cases[i][0], "UTF-8", &(JtImportOptions){0}, cases[i][1]);
}

static void test_options(void)
{
    const char *text = "A;B;n;m\nx;u;1,500;5\n;v;2;6\n";
    assert_reads(text, "UTF-8",
                 &(JtImportOptions){.decimal = JT_DECIMAL_POINT,
                                    .columns = (const char *const[]){"B", NULL}},
                 "B: u v | 1500 2");
    assert_reads(text, "UTF-8",
                 &(JtImportOptions){.count = "m",
                                    .columns = (const char *const[]){"A", NULL},
                                    .keeps_missing = TRUE},
                 "A: x (missing) | 5 6");
    assert_reads(
        text, "UTF-8",
        &(JtImportOptions){.layout = JT_LAYOUT_CASES, .columns = (const char *const[]){"m", NULL}},
        "m: 5 6 | 1 1");
    assert_reads(text, "UTF-8", &(JtImportOptions){.count = "k"}, "no column “k”");
}

static void test_doubts(void)
{
    static const char *const cases[][3] = {
        {"A,n\nSome,1\nAll,5\nNone,2\n", "A: Some None | 1 2",
         "add up to 3, but their total is 5 on line 3"},
        {"A,n\nYes,1\nYES.,5\n", "A: Yes YES. | 1 5", "“Yes” and “YES.”"},
        {"A,u,remark\nx,11,p\nx,12,p\nx,13,p\nx,13,p\n", "A: x | u: 11 12 13 | remark: p | 1 1 2",
         "“u” has another number in nearly every row"},
        {"A,n\n\xc3\xf3\xe7,1\n", "A: Ãóç | 1", "The encoding is a guess"},
        {"A,n\nRémä,1\nGi\xeb,2\n", "Line 3 is not UTF-8", NULL},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_text_imports(cases[i][0], OPTIONS(0), cases[i][1], cases[i][2]);
}

#define LISTING_HEAD "Crosstabs\nMarital status * B Crosstabulation\n"
#define LISTED "Marital status: Never married Wed | B: Age 1 Age 2 | 1 2 3 4"

static void test_listings(void)
{
    static const char *const cases[][2] = {
        {LISTING_HEAD "\n"
                      "                                              B            Total\n"
                      "                                              Age 1  Age 2\n"
                      " Marital status Never married Count           1      2     3\n"
                      "                              Expected Count  1.2    1.8   3.0\n"
                      "                Wed           Count           3      4     7\n"
                      "                              % within B      75.0%  66.7% 70.0%\n"
                      " Total                        Count           4      6     10\n",
         LISTED},
        {LISTING_HEAD
         "Count\n\t\tB\t\n\t\tAge 1\tAge 2\tTotal\nMarital status\tNever married\t1\t2\t3\n"
         "\tWed\t3\t4\t7\nTotal\t\t4\t6\t10\n",
         LISTED},
        {LISTING_HEAD "Count\n|---|\n| | |B |Total|\n| | |Age 1|Age 2| |\n|---|\n"
                      "|Marital status|Never married|1|2|3|\n| |Wed|3|4|7|\n|Total| |4|6|10|\n",
         LISTED},
        {LISTING_HEAD "% within B\n B  Total\n u  v\nMarital status x 50% 50% 50%\n",
         "at line 3. It does not show the counts"},
        {LISTING_HEAD
         " B  Total\n u  v\nMarital status Never Count 1 2 3\n married % of Total 1% 2% 3%\n",
         "at line 6. A label is broken"},
        {LISTING_HEAD " B  Total\n u v\nMarital status x Count 1 2 3\nTotal Count 1 2 3\n",
         "at line 5. Its counts do not line up"},
        {LISTING_HEAD " B  Total\n u  v\nMarital status x Count 1 2 3\n", "ends before its totals"},
        {"A * B * C Crosstabulation\nCount\n", "It has layers"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_text_imports(cases[i][0], OPTIONS(0), cases[i][1], NULL);
    g_autofree char *two = g_strconcat(
        cases[0][0], "C * D Crosstabulation\nCount\n D\n p  q  Total\nC z 5 6 11\nTotal 5 6 11\n",
        NULL);
    assert_text_imports(two, OPTIONS(0), LISTED, "Crosstabs in the listing: 2");
    assert_text_imports(two, OPTIONS(.sheet = "C * D"), "C: z | D: p q | 5 6",
                        "“C * D” on line 11");
    assert_text_imports(two, OPTIONS(.sheet = "E"), "no crosstab “E”", NULL);
}

/* Appends each of the numbers below n, between two texts. */
static void append_numbered(GString *text, const char *before, guint n, const char *after)
{
    for (guint i = 0; i < n; i++)
        g_string_append_printf(text, "%s%u%s", before, i, after);
}

static void test_limits(void)
{
    g_autoptr(GString) text = g_string_new("A");
    append_numbered(text, ",c", 20000, "");
    assert_text_imports(text->str, OPTIONS(.separator = ','),
                        "Line 1 has more than 20000 fields, which is the limit", NULL);

    /* Two full rows of 20,000 columns, and then short ones: 13,422 rows pass 2^28 labels. */
    g_string_assign(text, "A");
    append_numbered(text, ",c", 19999, "");
    g_string_append(text, "\nx");
    append_numbered(text, ",", 19999, "");
    append_numbered(text, "\ny,", 13420, "");
    assert_text_imports(text->str, OPTIONS(.separator = ',', .layout = JT_LAYOUT_CASES),
                        "268440000 labels in all, and the limit is 268435456", NULL);

    g_string_assign(text, "A,n\n");
    append_numbered(text, "level", 10001, ",1\n");
    assert_text_imports(text->str, OPTIONS(0), "“A” has more than 10000 levels", NULL);

    g_string_assign(text, "A,B,C,n\n");
    for (guint i = 0; i < 407; i++)
        g_string_append_printf(text, "a%u,b%u,c%u,1\n", i, i, i);
    assert_text_imports(text->str, OPTIONS(0), "67419143 cells, and the limit is 67108864", NULL);

    g_string_assign(text, "n");
    append_numbered(text, ",v", 65, "");
    g_string_append(text, "\n1");
    append_numbered(text, ",x", 65, "");
    assert_text_imports(text->str, OPTIONS(0), "65 columns, and the limit is 64 variables", NULL);
}

static char *repeat(const char *text, guint n)
{
    GString *all = g_string_new(NULL);
    for (guint i = 0; i < n; i++)
        g_string_append(all, text);
    return g_string_free(all, FALSE);
}

static void assert_with(const char *before, const char *part, const char *after,
                        const char *expected)
{
    g_autofree char *text = g_strconcat(before, part, after, NULL);
    assert_text_imports(text, OPTIONS(0), expected, NULL);
}

static void test_long_texts(void)
{
    /* Accents are composed in pieces, and none may be parted from its letter. */
    g_autofree char *apart = repeat("\u0438\u0306e\u0301", 50);
    g_autofree char *run = repeat("\u0438\u0306", 1000);
    g_autofree char *composed = repeat("йé", 50);
    g_autofree char *composed_run = repeat("й", 1000);
    g_autofree char *short_table = g_strconcat("A: ", composed, " | 1", NULL);
    g_autofree char *long_table = g_strconcat("A: ", composed_run, " | 1", NULL);
    assert_with("A,n\n", apart, ",1\n", short_table);
    assert_with("A,n\n", run, ",1\n", long_table);
    assert_with("A,n\nx", run, ",1\n", "more than 1000 characters, which is the limit");
    assert_with(",u,v", run, "\nx,1,2\ny,3,4\n", "more than 1000 characters");

    g_autofree char *endless = repeat("й", 10000);
    g_autofree char *text = g_strconcat(endless, ",n\nx,1\ny,2\nz,", endless, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(JtImport) import = jt_import(bytes, "", OPTIONS(0));
    g_assert_cmpint(g_utf8_strlen(jt_import_column(import, 0)->name, -1), ==, 500);
    g_assert_cmpint(g_utf8_strlen(import->error->message, -1), ==, 3000);
    assert_contains(import->error->message, "on line 4 is not a count");
    g_autofree char *chosen = g_strconcat("n,", endless, "\n7,1\n5,2\n", NULL);
    assert_text_imports(chosen, OPTIONS(.count = jt_import_column(import, 0)->name), "n: 7 5 | 1 2",
                        NULL);
    assert_text_imports("A,n\nx,1\n", OPTIONS(.count = "\xff"), "no column “\ufffd”", NULL);
}

/* Scraps of tables in any order give a table or a reason. */
static void test_scraps(void)
{
    static const char *const scraps[] = {
        ",",     ",",     ";",  "\t", " ",     "  ",  "\n",  "\n",
        "\n",    "\r",    "\"", "1",  "2,5",   "x",   "é",   "*",
        "Total", "count", "NA", "#",  "sep=;", "50%", "1/2", "A * B Crosstabulation\nCount\nB\n",
        "A"};
    g_autoptr(GRand) random = g_rand_new_with_seed(21);
    guint tables = 0;
    for (guint round = 0; round < 6000; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int n = g_rand_int_range(random, 0, 30); n > 0; n--)
            g_string_append(text, scraps[g_rand_int_range(random, 0, G_N_ELEMENTS(scraps))]);
        g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
        g_autoptr(JtImport) import = jt_import(bytes, "",
                                               OPTIONS(.layout = (JtLayout)(round % 4),
                                                       .separator = JT_SEPARATORS[round % 7],
                                                       .content = (JtContent)(round % 3)));
        g_assert_true((import->document == NULL) != (import->error == NULL));
        tables += import->document != NULL;
    }
    g_assert_cmpuint(tables, >, 100);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/import/layouts", test_layouts);
    g_test_add_func("/import/asides", test_asides);
    g_test_add_func("/import/amounts", test_amounts);
    g_test_add_func("/import/encodings", test_encodings);
    g_test_add_func("/import/refusals", test_refusals);
    g_test_add_func("/import/options", test_options);
    g_test_add_func("/import/doubts", test_doubts);
    g_test_add_func("/import/listings", test_listings);
    g_test_add_func("/import/limits", test_limits);
    g_test_add_func("/import/long-texts", test_long_texts);
    g_test_add_func("/import/scraps", test_scraps);
    return g_test_run();
}
