/* A row of probabilities that completes itself. */
#include "document/edit.h"
#include "support/support.h"

/* Cells are separated by spaces, and "_" is an empty one. */
static char *type_into(const char *row, gsize index, const char *text)
{
    g_autoptr(JtDocument) document = jt_document_new();
    g_assert_true(jt_edit_add_variable_from_text(document, "A: a, b, c", NULL));
    g_assert_true(jt_edit_add_sheet(document, jt_set_of(0), 0, NULL, NULL));
    JtSheet *sheet = jt_edit_open_sheet(document, 0);
    g_auto(GStrv) cells = g_strsplit(row, " ", -1);
    for (gsize i = 0; cells[i] != NULL; i++)
        support_type_cell(sheet, i, g_str_equal(cells[i], "_") ? "" : cells[i]);
    const JtSpace space = jt_document_space(document);
    const JtTyped typed = jt_edit_read_typed(sheet, text);
    jt_edit_put_and_complete(sheet, &space, index, &typed);
    g_free(typed.text);
    for (gsize i = 0; cells[i] != NULL; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        g_free(cells[i]);
        cells[i] = jt_cell_is_empty(cell) ? g_strdup("_") : jt_cell_to_text(cell);
    }
    return g_strjoinv(" ", cells);
}

static void test_rows(void)
{
    static const struct {
        const char *before;
        gsize index;
        const char *typed;
        const char *after;
    } cases[] = {
        {"1/3 1/3 1/3", 0, "1/2", "1/2 1/3 1/6"},
        {"0.7 1/3 1/3", 1, "0.2", "0.7 0.2 0.1"},
        /* The rest is written as the others are, since places tell how a table was rounded. */
        {"0.30 1/3 1/3", 1, "0.20", "0.30 0.20 0.50"},
        {"30% 1/3 1/3", 1, "45%", "30% 45% 25%"},
        {"1/3 1/3 1/3", 0, "2/6", "2/6 1/3 1/3"},
        {"12.5% 1/3 1/3", 1, "0.5", "12.5% 0.5 37.5%"},
        {"0.5 0.25 0.25", 0, "1e-5", "1e-5 0.25 0.74999"},
        {"0 1/3 1/3", 1, "1", "0 1 0"},
        {"0.2 0.3 0.5", 0, "0.201", "0.201 0.3 0.499"},
        {"_ 0.3 0.5", 1, "0.4", "0.1 0.4 0.5"},
        {"0.5 0.5 *", 0, "0.4", "0.4 0.6 *"},
        /* What is typed last stands, and so does a row as a publication rounded it. */
        {"0.33 0.33 0.34", 2, "0.33", "0.33 0.33 0.33"},
        {"0.33 0.33 0.33", 1, "0.35", "0.33 0.35 0.33"},
        {"0.2 0.3 0.5", 0, "0.2", "0.2 0.3 0.5"},
        /* There is no one rest. */
        {"0.2 0.3 0.5", 0, "0.8", "0.8 0.3 0.5"},
        {"0.2 _ _", 0, "0.1", "0.1 _ _"},
        {"0.2 ? 0.5", 0, "0.1", "0.1 ? 0.5"},
        {"0.2 0.3 ?", 0, "0.1", "0.1 0.3 ?"},
        {"0.2 0.3 0.4..0.6", 0, "0.1", "0.1 0.3 0.4..0.6"},
        {"0.2 0.3 0.5", 0, "0.1..0.3", "0.1..0.3 0.3 0.5"},
        {"0.2 0.3 0.5", 0, "-0.1", "-0.1 0.3 0.5"},
        {"0.2 0.3 0.5", 0, "x", "x 0.3 0.5"},
        {"0.2 0.3 0.5", 0, "*", "* 0.3 0.5"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *found = type_into(cases[i].before, cases[i].index, cases[i].typed);
        g_assert_cmpstr(found, ==, cases[i].after);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/rest/rows", test_rows);
    return g_test_run();
}
