/* Merging, summing and pivoting counts, and what has to follow them. */
#include "document/edit.h"
#include "document/pivot.h"
#include "document/write.h"
#include "support/support.h"

#define VARIABLES                                                                                  \
    "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, {'name': 'B', 'levels': ['x', 'y']}]"
#define COUNTS(values) "{'name': 'n', 'kind': 'counts', 'of': ['B', 'A'], 'values': " values "}"
#define GIVEN_A(values)                                                                            \
    VARIABLES ", 'tables': [{'name': 'g', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], "  \
              "'values': " values "}]"

static const gboolean A_AND_C[] = {TRUE, FALSE, TRUE};

static void assert_saved(const JtDocument *document, const char *part)
{
    g_autoptr(GString) text = jt_document_serialise(document);
    g_autofree char *json = support_json(part);
    assert_contains(text->str, json);
}

static void test_merge(void)
{
    g_autoptr(JtDocument) draft = support_document(VARIABLES ", 'tables': [" COUNTS(
        "[null, 5, null, null, 7, 4000000001]") ","
                                                "{'name': 'w', 'kind': 'counts', 'of': ['A'], "
                                                "'values': [0.1, '1/2', 0.2]},"
                                                "{'name': 'z', 'kind': 'counts', 'of': ['A'], "
                                                "'values': [null, 1, 0]},"
                                                "{'name': 'f', 'kind': 'probabilities', 'of': "
                                                "['A'], 'given': ['B'], "
                                                "'values': ['1/3', '1/3', '1/3', '', '25%', '']},"
                                                "{'name': 'g', 'kind': 'probabilities', 'of': "
                                                "['B'], 'given': ['A'], "
                                                "'values': [0, 0, 0.5, 0.5, '1/4', '3/4']}]");
    g_assert_true(jt_edit_merge_levels(draft, 0, A_AND_C, "c", NULL));
    assert_saved(draft, "'levels': ['c', 'b']}");
    assert_saved(draft, "[null, 5, 4000000001, 7]");
    assert_saved(draft, "[0.3, '1/2']");
    assert_saved(draft, "'values': [0, 1]");
    assert_saved(draft, "['2/3', '1/3', '', '25%']");
    assert_saved(draft, "['1/4', '3/4', 0.5, 0.5]");
}

static void test_merge_refusals(void)
{
    static const char *const cases[][3] = {
        {VARIABLES, "b", "already has a level “b”"},
        {VARIABLES, "", "cannot be empty"},
        {VARIABLES ", 'tables': [" COUNTS("[1, 2, 3, 9, 5, -6]") "]", "m", "A = c, B = y holds -6"},
        {VARIABLES ", 'tables': [" COUNTS("['', 2, 3, 4, 5, 6]") "]", "m", "is not filled in"},
        {GIVEN_A("[0.2, 0.8, 0.5, 0.5, 0.3, 0.7]"), "m", "“g” has different rows"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtDocument) draft = support_document(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_false(jt_edit_merge_levels(draft, 0, A_AND_C, cases[i][1], &error));
        assert_contains(error->message, cases[i][2]);
    }
    g_autoptr(JtDocument) equal = support_document(GIVEN_A("[0.2, 0.8, 'x', 0.5, '1/5', '80%']"));
    g_assert_false(jt_edit_check_merge(equal, 0, (gboolean[]){TRUE, FALSE, FALSE}, "m", NULL));
    g_assert_true(jt_edit_merge_levels(equal, 0, A_AND_C, "m", NULL));
    assert_saved(equal, "[0.2, 0.8, 'x', 0.5]");
}

static void test_sum(void)
{
    g_autoptr(JtDocument) draft = support_document(VARIABLES ", 'tables': [" COUNTS(
        "[null, 2, null, null, 5, 6]") ","
                                       "{'name': 'Counts of A, B', 'kind': 'counts', 'of': ['B'], "
                                       "'given': ['A'], "
                                       "'values': [1, 2, 3, 4, 5, 6]},"
                                       "{'name': 'bad', 'kind': 'counts', 'of': ['A', 'B'], "
                                       "'values': [1, 2, 'x', 4, 5, 6]}]");
    g_assert_true(jt_edit_add_summed_sheet(draft, 0, jt_set_of(1), NULL));
    assert_saved(draft, "'Counts of A', 'kind': 'counts', 'of': ['A'], 'values': [null, 7, 6]");
    assert_saved(draft, "[null, 2, null, null, 5, 6]");
    g_assert_true(jt_edit_sum_sheet(draft, 1, jt_set_of(1), NULL));
    assert_saved(draft, "'Counts of A 2', 'kind': 'counts', 'of': ['A'], 'values': [3, 7, 11]");
    g_assert_true(jt_edit_sum_sheet(draft, 0, jt_set_of(0), NULL));
    assert_saved(draft, "'n', 'kind': 'counts', 'of': ['B'], 'values': [2, 11]");
    g_assert_cmpuint(draft->variables->len, ==, 2);

    g_assert_false(jt_edit_sum_sheet(draft, 0, jt_set_of(0), NULL));
    g_assert_false(jt_edit_sum_sheet(draft, 0, jt_set_of(1), NULL));
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_edit_sum_sheet(draft, 2, jt_set_of(0), &error));
    assert_contains(error->message, "A = b, B = x holds “x”");
}

static void test_scores(void)
{
    g_autoptr(JtDocument) original = support_document(VARIABLES);
    g_autoptr(JtDocument) draft = jt_document_copy(original);
    jt_edit_move_level(draft, 0, 0, 2);
    g_assert_cmpfloat(jt_variable_score(jt_document_variable(draft, 0), 2), ==, 3);
    g_assert_false(jt_edit_type_score(draft, 0, 0, "low", NULL));
    g_assert_true(jt_edit_type_score(draft, 0, 0, "-0,5", NULL));
    assert_saved(draft, "['b', 'c', 'a'], 'scores': [-0.5, 2, 3]");
    jt_edit_move_level(draft, 0, 2, 0);
    g_assert_true(jt_edit_add_level(draft, 0, "d", NULL));
    assert_saved(draft, "[3, -0.5, 2, 4]");
    g_assert_true(
        jt_edit_merge_levels(draft, 0, (gboolean[]){TRUE, FALSE, TRUE, FALSE}, "m", NULL));
    g_assert_true(jt_edit_remove_level(draft, 0, 1, NULL));
    assert_saved(draft, "['m', 'd'], 'scores': [2.5, 4]");
    jt_edit_reset_scores(draft, 0);
    assert_saved(draft, "['m', 'd']}");
    g_assert_false(jt_variable_lists_scores(jt_document_variable(original, 0)));

    g_autoptr(JtDocument) faulty =
        support_document("'variables': [{'name': 'A', 'levels': ['a', 'b'], 'scores': [7]}]");
    g_assert_true(isnan(jt_variable_score(jt_document_variable(faulty, 0), 0)));
}

static void test_variable_settings(void)
{
    g_autoptr(JtDocument) draft = support_document(VARIABLES ", 'tables': [" COUNTS(
        "[1, 2, 3, 4, 5, 6]") "], 'analyses': ["
                              "{'name': 'l', 'kind': 'loglinear', 'counts': 'n', "
                              "'terms': [['A'], ['B', {'scores': 'A'}]], 'submodels': [[['A']], "
                              "[['A'], ['A', 'B']]]},"
                              "{'name': 'r', 'kind': 'rake', 'seed': 'n'},"
                              "{'name': 'c', 'kind': 'conditional', 'counts': 'r', 'of': ['B'], "
                              "'given': ['A']},"
                              "{'name': 'o', 'kind': 'loglinear', 'counts': 'o', 'terms': [['A']], "
                              "'submodels': [[['A']]]}]");
    g_assert_true(jt_edit_add_summed_sheet(draft, 0, jt_set_of(0), NULL));
    assert_saved(draft, "'terms': [['A'], ['B', {'scores': 'A'}]]");
    g_assert_true(jt_edit_sum_sheet(draft, 0, jt_set_of(0), NULL));
    assert_saved(draft, "'terms': [['B']], 'submodels': [[['B']]]}");
    assert_saved(draft, "'of': ['B'], 'given': []}");
    assert_saved(draft, "'counts': 'o', 'terms': [['A']], 'submodels': [[['A']]]}");
    jt_edit_remove_variable(draft, 0);
    assert_saved(draft, "'counts': 'o', 'terms': []}");
}

static void test_cell_settings(void)
{
    g_autoptr(JtDocument) draft = support_document(VARIABLES ", 'tables': [" COUNTS(
        "[1, 2, 3, 4, 5, 6]") "], 'analyses': ["
                              "{'name': 'r', 'kind': 'relational', 'counts': 'n', 'subsets': ["
                              "{'name': 's', 'weights': [1, 0, 2, 0, 3, 0]}, {'name': 'short', "
                              "'weights': [1]}]},"
                              "{'name': 'b', 'kind': 'bayes', 'counts': 'n', "
                              "'cell_alpha': [null, 1, 0.5, null, 2, null], 'possible': [1, 1, 0, "
                              "0, 1, 0]},"
                              "{'name': 'o', 'kind': 'bayes', 'counts': 'm', 'possible': [0, 0, 0, "
                              "1, 1, 1]}]");
    g_assert_true(jt_edit_merge_levels(draft, 0, A_AND_C, "m", NULL));
    assert_saved(draft, "[2, 0, 0, 3]");
    assert_saved(draft, "[0.5, 1, null, 2], 'possible': [1, 1, 0, 1]");
    g_assert_true(jt_edit_add_level(draft, 0, "d", NULL));
    jt_edit_move_level(draft, 1, 0, 1);
    jt_edit_move_variable(draft, 0, 1);
    assert_saved(draft, "[0, 3, 0, 2, 0, 0]");
    assert_saved(draft, "[null, 2, null, 0.5, 1, null], 'possible': [0, 1, 0, 1, 1, 0]");
    g_assert_true(jt_edit_remove_level(draft, 1, 2, NULL));
    jt_edit_remove_variable(draft, 0);
    assert_saved(draft, "'weights': [2, 3]}, {'name': 'short', 'weights': [1]}");
    assert_saved(draft, "[0.5, 2], 'possible': [1, 1]");
    assert_saved(draft, "'possible': [0, 0, 0, 1, 1, 1]");
}

static void test_pivots(void)
{
    static const guint across[] = {0, 1, 1, 1, 2, 2, 2, 3, 4, 4};
    const JtSpace space = {{2, 2, 2, 2, 2, 2, 2, 2, 2}};
    for (guint n = 1; n < G_N_ELEMENTS(across); n++) {
        const JtAxes axes = jt_axes_from_set(jt_set_below(n));
        g_assert_cmpuint(jt_pivot_for_axes(&axes, &space).columns.n, ==, across[n]);
    }
    JtPivot pivot = {{2, {0, 1}}, {1, {2}}};
    jt_pivot_place(&pivot, 0, TRUE);
    jt_pivot_place(&pivot, 2, TRUE);
    jt_pivot_shift(&pivot, 0, TRUE);
    jt_pivot_shift(&pivot, 0, TRUE);
    g_assert_true(jt_axes_set(&pivot.rows) == jt_set_of(1));
    g_assert_cmpint(jt_axes_find(&pivot.columns, 0), ==, 0);
    g_assert_cmpint(jt_axes_find(&pivot.columns, 2), ==, 1);
}

static void test_totals_forget_old_values(void)
{
    g_autoptr(JtDocument) draft =
        support_document(VARIABLES ", 'tables': [" COUNTS("[1, 2, 3, 4, 5, 6]") "]");
    const JtSpace space = jt_document_space(draft);
    const JtPivot pivot = {{1, {0}}, {1, {1}}};
    JtSheet *sheet = jt_edit_open_sheet(draft, 0);
    g_autoptr(JtPivotTable) pivoted = jt_pivot_table_new(sheet, &space, &pivot);
    static const char *const typed[] = {"1e20", "many", "*", "10"};
    for (gsize i = 0; i < G_N_ELEMENTS(typed); i++) {
        support_type_cell(sheet, jt_pivot_table_index(pivoted, 0, 1), typed[i]);
        g_assert_true(jt_pivot_table_follow(pivoted, sheet, &space, &pivot));
        g_assert_cmpint(pivoted->total.is_partial, ==, i == 1);
        g_assert_cmpuint(pivoted->n_impossible, ==, i == 2);
        if (pivoted->total.is_partial)
            g_assert_cmpuint(jt_pivot_table_find_bad_cell(pivoted), ==, 3);
    }
    g_assert_cmpfloat(pivoted->rows.totals[0].sum, ==, 11);
    g_assert_cmpfloat(pivoted->columns.totals[1].sum, ==, 21);
    g_assert_cmpfloat(pivoted->total.sum, ==, 27);
    g_assert_false(
        jt_pivot_table_follow(pivoted, sheet, &space, &(JtPivot){pivot.columns, pivot.rows}));
}

static guint pick(GRand *random, gsize n)
{
    return (guint)g_rand_int_range(random, 0, (gint32)n);
}

static JtCell random_cell(GRand *random)
{
    return pick(random, 3) == 0 ? JT_CELL_IMPOSSIBLE : (JtCell){.value = g_rand_int(random)};
}

/* Four variables in a shuffled order, with up to several pages of cells. */
static JtDocument *random_document(GRand *random)
{
    JtDocument *document = jt_document_new();
    for (guint v = 0; v < 4; v++) {
        g_autofree char *name = jt_edit_free_variable_name(document);
        jt_edit_add_variable(document, name, (const char *const[]){"a", "b", NULL}, NULL);
        for (guint more = pick(random, 10); more > 0; more--) {
            g_autofree char *level = jt_edit_free_level_name(jt_document_variable(document, v));
            g_assert_true(jt_edit_add_level(document, v, level, NULL));
        }
    }
    jt_edit_add_counts(document, jt_set_below(4), NULL, NULL);
    jt_edit_move_variable(document, pick(random, 4), pick(random, 4));
    JtSheet *sheet = jt_edit_open_sheet(document, 0);
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++)
        jt_cells_set(sheet->cells, i, random_cell(random));
    return document;
}

/* Goes by the levels of each cell, and knows nothing of strides. */
static void assert_pivoted(const JtPivotTable *pivoted, const JtSheet *sheet)
{
    g_autofree double *rows = g_new0(double, pivoted->rows.count);
    g_autofree double *columns = g_new0(double, pivoted->columns.count);
    double total = 0;
    gsize n_impossible = 0;
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        const JtPoint point = jt_axes_point(&sheet->of, &pivoted->space, i);
        const gsize row = jt_axes_index(&pivoted->pivot.rows, &pivoted->space, &point);
        const gsize column = jt_axes_index(&pivoted->pivot.columns, &pivoted->space, &point);
        const JtCell cell = jt_cells_get(sheet->cells, i);
        g_assert_cmpuint(jt_pivot_table_index(pivoted, row, column), ==, i);
        rows[row] += jt_cell_weight(cell);
        columns[column] += jt_cell_weight(cell);
        total += jt_cell_weight(cell);
        n_impossible += jt_cell_is_impossible(cell) ? 1 : 0;
    }
    for (gsize row = 0; row < pivoted->rows.count; row++)
        g_assert_cmpfloat(pivoted->rows.totals[row].sum, ==, rows[row]);
    for (gsize column = 0; column < pivoted->columns.count; column++)
        g_assert_cmpfloat(pivoted->columns.totals[column].sum, ==, columns[column]);
    g_assert_cmpfloat(pivoted->total.sum, ==, total);
    g_assert_cmpuint(pivoted->n_impossible, ==, n_impossible);
}

static void test_random_pivots(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint round = 0; round < 30; round++) {
        g_autoptr(JtDocument) document = random_document(random);
        const JtSpace space = jt_document_space(document);
        const JtSheet *before = jt_document_sheet(document, 0);
        JtPivot pivot = jt_pivot_for_sheet(before, &space);
        for (guint move = 0; move < 6; move++)
            jt_pivot_place(&pivot, pick(random, 4), g_rand_boolean(random));
        g_autoptr(JtPivotTable) pivoted = jt_pivot_table_new(before, &space, &pivot);
        g_autoptr(JtSheet) after = jt_sheet_copy(before);
        for (guint edits = round % 2 == 0 ? 2 : 20000; edits > 0; edits--)
            jt_cells_set(after->cells, pick(random, jt_cells_count(after->cells)),
                         random_cell(random));
        g_assert_true(jt_pivot_table_follow(pivoted, after, &space, &pivot));
        assert_pivoted(pivoted, after);
        g_assert_true(jt_pivot_table_follow(pivoted, before, &space, &pivot));
        assert_pivoted(pivoted, before);
    }
}

/* Adds each old cell to the new one that its levels lead to. */
static void assert_conserved(const JtDocument *before, const JtDocument *after, guint variable,
                             const guint16 *new_level)
{
    const JtSpace spaces[] = {jt_document_space(before), jt_document_space(after)};
    const JtSheet *old = jt_document_sheet(before, 0);
    const JtSheet *merged = jt_document_sheet(after, 0);
    g_autofree double *sums = g_new0(double, jt_cells_count(merged->cells));
    g_autofree gboolean *is_possible = g_new0(gboolean, jt_cells_count(merged->cells));
    for (gsize i = 0; i < jt_cells_count(old->cells); i++) {
        JtPoint point = jt_axes_point(&old->of, &spaces[0], i);
        point.level[variable] = new_level[point.level[variable]];
        const gsize index = jt_axes_index(&merged->of, &spaces[1], &point);
        sums[index] += jt_cell_weight(jt_cells_get(old->cells, i));
        is_possible[index] |= !jt_cell_is_impossible(jt_cells_get(old->cells, i));
    }
    for (gsize i = 0; i < jt_cells_count(merged->cells); i++) {
        g_assert_cmpfloat(jt_cell_weight(jt_cells_get(merged->cells, i)), ==, sums[i]);
        g_assert_cmpint(jt_cell_is_impossible(jt_cells_get(merged->cells, i)), !=, is_possible[i]);
    }
}

static void test_random_edits(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(9);
    for (guint round = 0; round < 30; round++) {
        g_autoptr(JtDocument) original = random_document(random);
        g_autoptr(GString) saved = jt_document_serialise(original);
        const guint v = pick(random, 4);
        const guint n = jt_document_variable(original, v)->levels->len;
        const guint first = pick(random, n - 1);
        g_autofree gboolean *is_merged = g_new0(gboolean, n);
        g_autofree guint16 *new_level = g_new0(guint16, n);
        for (guint level = 0, next = 0; level < n; level++) {
            is_merged[level] =
                level == first || level == n - 1 || (level > first && g_rand_boolean(random));
            new_level[level] = (guint16)(is_merged[level] && level > first ? first : next++);
        }
        g_autoptr(JtDocument) draft = jt_document_copy(original);
        g_assert_true(jt_edit_merge_levels(draft, v, is_merged, "merged", NULL));
        assert_conserved(original, draft, v, new_level);
        g_assert_true(jt_edit_sum_sheet(
            draft, 0, jt_set_of(pick(random, 4)) | jt_set_of(pick(random, 4)), NULL));
        assert_conserved(original, draft, v, new_level);
        /* Undoing is a return to the document that the draft was copied from. */
        g_autoptr(GString) undone = jt_document_serialise(original);
        g_assert_cmpstr(undone->str, ==, saved->str);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/counts/merge", test_merge);
    g_test_add_func("/counts/merge-refusals", test_merge_refusals);
    g_test_add_func("/counts/sum", test_sum);
    g_test_add_func("/counts/scores", test_scores);
    g_test_add_func("/counts/variable-settings", test_variable_settings);
    g_test_add_func("/counts/cell-settings", test_cell_settings);
    g_test_add_func("/counts/pivots", test_pivots);
    g_test_add_func("/counts/totals-forget-old-values", test_totals_forget_old_values);
    g_test_add_func("/counts/random-pivots", test_random_pivots);
    g_test_add_func("/counts/random-edits", test_random_edits);
    return g_test_run();
}
