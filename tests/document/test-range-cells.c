/* Unknown cells and ranges: as they are typed, read and carried through edits. */
#include "document/edit.h"
#include "document/sheet-ranges.h"
#include "export/csv.h"
#include "export/listing.h"
#include "support/support.h"

/* f(A | B), whose cells are in another order than a JtTable's. */
static JtDocument *new_document(const char *kind, const char *values)
{
    g_autofree char *members = g_strdup_printf(
        "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, "
        "{'name': 'B', 'levels': ['x', 'y']}], "
        "'tables': [{'name': 'f', 'kind': '%s', 'of': ['A'], 'given': ['B'], 'values': [%s]}]",
        kind, values);
    return support_document(members);
}

static void assert_cells(const JtDocument *document, const char *expected)
{
    const JtCells *cells = jt_document_sheet(document, 0)->cells;
    g_autoptr(GString) found = g_string_new(NULL);
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        g_autofree char *text = jt_cell_to_text(jt_cells_get(cells, i));
        g_string_append_printf(found, "%s%s", i > 0 ? " " : "", text);
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void test_typing(void)
{
    static const char *const cases[][2] = {
        {" ? ", "?"},           {"0.2 .. 0.4", "0.2..0.4"}, {"0,2-0,4", "0.2..0.4"},
        {"20–40%", "20%..40%"}, {"1/5-2/5", "1/5..2/5"},    {"<0.1", "0..0.1"},
        {"≥ 90%", "90%..1"},    {"<5%", "0..5%"},           {"1e-3-1e-2", "1e-3..1e-2"},
        {"1e-05", "1e-05"},     {"-0.1", "-0.1"},           {"0.-0.5", "0..0.5"},
        {"a-b", "a-b"},         {"0.4-0.2", "0.4..0.2"},    {"<", "<"},
    };
    g_autoptr(JtDocument) document = new_document("probabilities", "1, 0, 0, 1, 0, 0");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const JtTyped typed = jt_edit_read_typed(jt_document_sheet(document, 0), cases[i][0]);
        g_assert_cmpstr(typed.text, ==, cases[i][1]);
        g_free(typed.text);
    }
}

/* The first case is read as typed, and the rest as rounded. */
static void test_readings(void)
{
    static const struct {
        const char *values;
        double lower[6];
        double upper[6];
    } cases[] = {
        {"'?', '20%..40%', 0.5, 0.33, 0.33, 0.33",
         {0, 0.2, 0.5, 1 / 3., 1 / 3., 1 / 3.},
         {1, 0.4, 0.5, 1 / 3., 1 / 3., 1 / 3.}},
        {"'?', '0.201..0.4', 0.5, 0.3, 0.3, 0.41",
         {0, 0.201, 0.495, 0.295, 0.295, 0.405},
         {1, 0.4, 0.505, 0.305, 0.305, 0.415}},
        {"1, 0, null, '1/2', '25.0%', '¼'",
         {0.9995, 0, 0, 0.5, 0.2495, 0.25},
         {1, 0.0005, 0, 0.5, 0.2505, 0.25}},
        {"1, 0, 0, '1/2', '1/2', 0", {1, 0, 0, 0.5, 0.5, 0}, {1, 0, 0, 0.5, 0.5, 0}},
        {"0, '0%', 0, 1e-05, 1, 0", {0, 0, 0, 5e-6, 0.999995, 0}, {0, 0, 0, 15e-6, 1, 5e-6}},
    };
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(JtDocument) document = new_document("probabilities", cases[c].values);
        const JtSheet *sheet = jt_document_sheet(document, 0);
        const JtCellReading reading = c == 0 ? JT_CELLS_AS_TYPED : JT_CELLS_AS_ROUNDED;
        g_auto(JtSheetRanges) ranges = {0};
        g_autofree char *note = NULL;
        g_assert_true(jt_sheet_to_ranges(document, sheet, reading, &ranges, &note, NULL));
        g_assert_cmpint(note != NULL, ==, c == 0);
        g_assert_cmpint(jt_sheet_is_partial(sheet), ==, c < 2);
        for (gsize i = 0; i < 6; i++) {
            const gsize place = i % 3 * 2 + i / 3;
            assert_near(ranges.lower->cells[place], cases[c].lower[i], 1e-15);
            assert_near(ranges.upper->cells[place], cases[c].upper[i], 1e-15);
            assert_near(ranges.is_impossible->cells[place], c == 2 && i == 2, 0);
        }
    }
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"probabilities", "1, 0, 0, '?', '0.4..0.2', '?'",
         "In “f”, the cell A = b in the row B = y holds the range 0.4..0.2, which is reversed"},
        {"probabilities", "'20..40', '?', '?', 1, 0, 0", "20..40, which is not within 0 to 1"},
        {"probabilities", "1, 0, 0, 0.6, '0.5..0.6', '?'",
         "In “f”, the row B = y cannot sum to 1: its cells come to at least 1.1."},
        {"probabilities", "0.5, 0.2, '0..0.29', 1, 0, 0", "come to at most 0.99."},
        {"probabilities", "'?', '', '?', 1, 0, 0", "not filled in"},
        {"counts", "'?', 1, 1, 1, 1, 1", "“?”, which is not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) document = new_document(cases[i][0], cases[i][1]);
        g_auto(JtSheetRanges) ranges = {0};
        g_autoptr(GError) error = NULL;
        g_assert_false(jt_sheet_to_ranges(document, jt_document_sheet(document, 0),
                                          JT_CELLS_AS_TYPED, &ranges, NULL, &error));
        assert_contains(error->message, cases[i][2]);
    }
    g_autoptr(JtDocument) document = new_document("probabilities", "1, 0, 0, '?', '?', 0");
    g_autoptr(GError) error = NULL;
    g_assert_null(jt_sheet_to_table(document, jt_document_sheet(document, 0), NULL, &error));
    assert_contains(error->message, "only the analysis Joint");
}

static void test_edits(void)
{
    static const gboolean first_two[] = {TRUE, TRUE, FALSE};
    g_autoptr(JtDocument) document =
        new_document("probabilities", "0.1, '0.2..0.4', '?', '?', '0.5..0.8', 0.2");
    g_assert_false(jt_edit_check_merge(document, 1, first_two, "xy", NULL));
    g_autoptr(JtDocument) merged = jt_document_copy(document);
    g_assert_true(jt_edit_merge_levels(merged, 0, first_two, "ab", NULL));
    assert_cells(merged, "0.3..0.5 ? 0.5..1 0.2");
    g_autoptr(JtDocument) averaged = jt_document_copy(document);
    jt_edit_remove_variable(averaged, 1);
    assert_cells(averaged, "0.05..0.55 0.35..0.6 0.1..0.6");

    g_autoptr(JtDocument) with_zeros = new_document("probabilities", "0, 0, 0, '?', 0.1, '1/3..1'");
    g_autoptr(JtDocument) joined = jt_document_copy(with_zeros);
    g_assert_true(jt_edit_merge_levels(joined, 1, first_two, "xy", NULL));
    assert_cells(joined, "? 0.1 1/3..1");
    jt_edit_remove_variable(with_zeros, 1);
    assert_cells(with_zeros, "? 0.1 1/3..1");

    g_autoptr(JtDocument) unfinished = new_document("probabilities", "'', '?', 0.5, 1, 1, 2");
    const JtSpace space = jt_document_space(unfinished);
    JtSheet *sheet = jt_edit_open_sheet(unfinished, 0);
    g_assert_cmpuint(jt_edit_normalise_rows(sheet, &space), ==, 1);
    g_assert_cmpuint(jt_edit_make_empty_cells_unknown(sheet), ==, 1);
    g_assert_false(jt_edit_slide_cell(sheet, &space, 2, 0.1));
    assert_cells(unfinished, "? ? 0.5 1/4 1/4 1/2");
}

static void test_exports(void)
{
    g_autoptr(JtDocument) document =
        new_document("probabilities", "'?', '0.2..0.4', '5%..9%', 1, 0, 0");
    const JtSheet *sheet = jt_document_sheet(document, 0);
    g_autoptr(GString) fields = g_string_new(NULL);
    jt_csv_append_cell(fields, jt_cells_get(sheet->cells, 1), JT_SEPARATOR_COMMA);
    jt_csv_append_cell(fields, jt_cells_get(sheet->cells, 0), JT_SEPARATOR_COMMA);
    jt_csv_append_cell(fields, jt_cells_get(sheet->cells, 1), JT_SEPARATOR_SEMICOLON);
    g_assert_cmpstr(fields->str, ==, "0.2..0.4?0,2..0,4");
    g_autoptr(JtListing) listing = jt_listing_from_sheet(document, sheet);
    g_autofree char *latex = jt_listing_to_latex(listing);
    assert_contains(latex, "x & ? & 0.2..0.4 & 5\\%..9\\% ");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/range-cells/typing", test_typing);
    g_test_add_func("/range-cells/readings", test_readings);
    g_test_add_func("/range-cells/refusals", test_refusals);
    g_test_add_func("/range-cells/edits", test_edits);
    g_test_add_func("/range-cells/exports", test_exports);
    return g_test_run();
}
