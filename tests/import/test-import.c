#include "import/import.h"
#include "support/support.h"

/* "A: x y | B: u v | 1 2 3 4", or the error. */
static char *summarise(const JtImport *import)
{
    if (import->document == NULL)
        return g_strdup(import->error->message);
    GString *text = g_string_new(NULL);
    for (guint v = 0; v < import->document->variables->len; v++) {
        const JtVariable *variable = jt_document_variable(import->document, v);
        g_string_append_printf(text, "%s:", variable->name);
        for (guint level = 0; level < variable->levels->len; level++)
            g_string_append_printf(text, " %s", jt_document_level(import->document, v, level));
        g_string_append(text, " | ");
    }
    const JtCells *cells = jt_document_sheet(import->document, 0)->cells;
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        g_autofree char *cell = jt_cell_to_text(jt_cells_get(cells, i));
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "", cell);
    }
    return g_string_free(text, FALSE);
}

static JtImport *import_text(const char *text, const char *encoding, const JtImportOptions *options)
{
    gsize length = 0;
    char *data = g_convert(text, -1, encoding, "UTF-8", NULL, &length, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, length);
    return jt_import(bytes, "", options);
}

static void assert_reads(const char *text, const char *encoding, const JtImportOptions *options,
                         const char *expected)
{
    g_autoptr(JtImport) import = import_text(text, encoding, options);
    g_autofree char *found = summarise(import);
    if (import->document != NULL)
        g_assert_cmpstr(found, ==, expected);
    else
        assert_contains(found, expected);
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
        {"Mood\nvery good\nbad\nbad\n", "Mood: very good bad | 1 2"},
        {"A;Weight\nx;1.234,5\ny;2 000\nz;1.000\n", "A: x y z | 1234.5 2000 1000"},
        {"A,count\n\"a, \"\"b\"\"\",1\n", "A: a, \"b\" | 1"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reads(cases[i][0], "UTF-8", &(JtImportOptions){0}, cases[i][1]);
}

static void test_encodings(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "Windows-1252"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++)
        assert_reads("Køn\tAntal\nMåske\t7\n€\t2\n", encodings[i], &(JtImportOptions){0},
                     "Køn: Måske € | 7 2");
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
    static const char *const cases[][2] = {
        {"A,n\nSome,1\nAll,5\nNone,2\n", "line 3 gives a total of 5, but its cells add up to 3"},
        {"A,n\nYes,1\nYES.,5\n", "“Yes” and “YES.”"},
        {"A,u,v,remark\nx,11,21,p\ny,12,22,q\nz,13,23,r\n",
         "“u” has another number in nearly every row"},
        {"A,n\n\xc3\xf3\xe7,1\n", "that encoding is a guess"},
        {"A,n\nRémä,1\nGi\xeb,2\n", "Line 3 is not UTF-8"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(cases[i][0], strlen(cases[i][0]));
        g_autoptr(JtImport) import = jt_import(bytes, "", &(JtImportOptions){0});
        g_ptr_array_add(import->notes,
                        import->error != NULL ? g_strdup(import->error->message) : NULL);
        g_ptr_array_add(import->notes, NULL);
        g_autofree char *words = g_strjoinv(" ", (char **)import->notes->pdata);
        assert_contains(words, cases[i][1]);
    }
}

/* Scraps of tables in any order give a table or a reason. */
static void test_scraps(void)
{
    static const char *const scraps[] = {",",  ",",  ";",     "\t",    " ",  "  ",  "\n",
                                         "\n", "\n", "\r",    "\"",    "1",  "2,5", "x",
                                         "é",  "*",  "Total", "count", "NA", "#",   "sep=;"};
    g_autoptr(GRand) random = g_rand_new_with_seed(21);
    guint tables = 0;
    for (guint round = 0; round < 6000; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int n = g_rand_int_range(random, 0, 30); n > 0; n--)
            g_string_append(text, scraps[g_rand_int_range(random, 0, G_N_ELEMENTS(scraps))]);
        g_autoptr(JtImport) import =
            import_text(text->str, "UTF-8",
                        &(JtImportOptions){.layout = (JtLayout)(round % 4),
                                           .separator = JT_SEPARATORS[round % 7]});
        g_assert_true((import->document == NULL) != (import->error == NULL));
        tables += import->document != NULL;
    }
    g_assert_cmpuint(tables, >, 100);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/import/layouts", test_layouts);
    g_test_add_func("/import/encodings", test_encodings);
    g_test_add_func("/import/refusals", test_refusals);
    g_test_add_func("/import/options", test_options);
    g_test_add_func("/import/doubts", test_doubts);
    g_test_add_func("/import/scraps", test_scraps);
    return g_test_run();
}
