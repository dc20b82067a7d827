/* Queries, dragged cells, sweeps and the geometry, against closed forms. */
#include "analysis/synthesis/cell-sweep.h"
#include "document/edit.h"
#include "support/support.h"
#include "table/query.h"

#define OPINIONS                                                                                   \
    PAIR("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', '1/10', '9/10']",                         \
         "{'name': 'j', 'kind': 'synthesis'}")

static void test_query(void)
{
    const JtSpace space = {{2, 3}};
    g_autoptr(JtTable) counts = jt_table_new(&space, jt_set_below(2));
    for (guint i = 0; i < 6; i++)
        counts->cells[i] = i + 1;
    g_autoptr(GPtrArray) known = jt_table_array_new();
    JtTable *admitted = jt_table_new_filled(&space, jt_set_of(1), 1);
    admitted->cells[1] = 0;
    g_ptr_array_add(known, admitted);
    g_autoptr(JtQuery) query = jt_query_new(counts, known);
    assert_near(query->probability, 14.0 / 21, 1e-15);
    assert_near(query->margins[0]->cells[0], 4.0 / 14, 1e-15);
    assert_near(query->margins[1]->cells[2], 9.0 / 14, 1e-15);

    g_ptr_array_add(known, jt_table_new_filled(&space, jt_set_of(0), 0));
    g_autoptr(JtQuery) impossible = jt_query_new(counts, known);
    assert_near(impossible->probability, 0, 0);
    assert_near(impossible->margins[1]->cells[0], 0, 0);
}

static void test_slide(void)
{
    g_autoptr(JtDocument) draft =
        support_document("'variables': [{'name': 'A', 'levels': ['a', 'b', 'c', 'd']}, "
                         "{'name': 'B', 'levels': ['x', 'y', 'z']}], 'tables': [{'name': 'f', "
                         "'kind': 'probabilities', 'of': ['A'], 'given': ['B'], "
                         "'values': [0.2, 0.6, null, 0.2,  1, 0, 0, null,  1, null, null, null]}]");
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, 0);
    g_assert_true(jt_edit_slide_cell(sheet, &space, 0, 0.6));
    g_assert_true(jt_edit_slide_cell(sheet, &space, 4, 0.7));
    g_assert_false(jt_edit_slide_cell(sheet, &space, 2, 0.5));
    g_assert_false(jt_edit_slide_cell(sheet, &space, 8, 0.5));
    static const double expected[] = {0.6, 0.3, 0, 0.1, 0.7, 0.15, 0.15, 0, 1};
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++)
        assert_near(jt_cell_weight(jt_cells_get(sheet->cells, i)), expected[i], 1e-15);
    g_assert_true(jt_cell_is_impossible(jt_cells_get(sheet->cells, 2)));
}

/* The odds ratios are both 2/3 when g(x | b) is 3/7. */
static void test_sweep(void)
{
    g_autoptr(JtDocument) document = support_document(OPINIONS);
    g_assert_cmpint(jt_cell_sweep_find_analysis(document, 1, -1), ==, 0);
    g_autoptr(JtSweepOutcome) outcome = jt_cell_sweep(document, (JtCellSweep){0, 1, 2}, NULL);
    g_assert_cmpstr(outcome->sentence, ==, "The tables are compatible only if this cell is 3/7.");
    g_assert_cmpstr(outcome->button, ==, "Take 3/7");
    assert_near(jt_plot_mark(outcome->plot, 0).x, 0.1, 0);
    const JtPlotSeries *series = outcome->plot->series->pdata[0];
    for (guint i = 0; i < series->points->len; i++) {
        const JtPlotPoint point = jt_plot_series_point(series, i);
        g_assert_cmpint(point.y == 0, ==, point.x == 3.0 / 7);
    }
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    jt_remedy_apply(outcome->remedy, draft);
    g_assert_cmpstr(jt_cells_get(jt_document_sheet(draft, 1)->cells, 2).text, ==, "3/7");
    g_assert_cmpstr(jt_cells_get(jt_document_sheet(draft, 1)->cells, 3).text, ==, "4/7");
}

static JtPlotPoint point_from_end(const JtResult *result, const char *key, guint back)
{
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *plot = jt_result_block(result, i)->plot;
        if (plot == NULL || !g_str_equal(plot->key, key))
            continue;
        const JtPlotSeries *path = plot->series->pdata[2];
        return jt_plot_series_point(path, path->points->len - 1 - back);
    }
    g_error("No plot %s", key);
}

/* The margins solve x = y/4 + (1 − y)/3 and y = x/3 + (1 − x)/10. */
static void test_geometry(void)
{
    g_autoptr(JtResult) result = support_run_text(OPINIONS, "j");
    assert_near(point_from_end(result, "geometry_above", 0).x, 117.0 / 367, 1e-12);
    assert_near(point_from_end(result, "geometry_above", 0).y, 64.0 / 367, 1e-12);
    assert_near(point_from_end(result, "geometry_side", 0).y, 4.5, 1e-12);
    assert_near(point_from_end(result, "geometry_side", 1).y, 2.0 / 3, 1e-12);
    support_assert_plots_draw(result);
}

/* From the uniform table, f(A | B) / 2 has the margin 7/24, 17/24, which g then multiplies. */
static void test_replay_icr(void)
{
    g_autoptr(JtResult) result = support_run_text(OPINIONS, "j");
    const JtReplayStep *step = jt_replay_step(result->replay, 1);
    g_assert_cmpstr(result->replay->cards->pdata[step->card], ==, "g");
    assert_near(jt_replay_before(result->replay, 1)->cells[0], 1.0 / 8, 1e-15);
    assert_near(step->kept->cells[0], 7.0 / 24, 1e-15);
    assert_near(step->factor->cells[3], 0.9, 1e-15);
    assert_near(step->after->cells[3], 0.9 * 17 / 24, 1e-15);
}

#define COUNTS(analysis)                                                                           \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [1, 2, 3, 4]}], "      \
    "'analyses': [{'name': 'm', 'counts': 'n', " analysis "}]"

/* Independence is reached in two steps: rows of 3 and 7, and columns of 4 and 6. */
static void test_replay_scaling(void)
{
    g_autoptr(JtResult) result = support_run_text(COUNTS("'kind': 'loglinear'"), "m");
    assert_near(jt_replay_step(result->replay, 0)->factor->cells[1], 3.5, 1e-15);
    assert_near(jt_replay_step(result->replay, 1)->factor->cells[0], 0.8, 1e-15);
    assert_near(jt_replay_step(result->replay, 1)->after->cells[3], 4.2, 1e-14);
}

/* From ones, the first subset needs θ + 2θ² = 1 + 2 × 2. */
static void test_replay_subsets(void)
{
    g_autoptr(JtResult) result = support_run_text(
        COUNTS("'kind': 'relational', 'estimand': 'intensities', 'subsets': ["
               "{'name': 's', 'weights': [1, 2, 0, 0]}, {'name': 't', 'weights': [0, 0, 1, 1]}]"),
        "m");
    const double theta = (sqrt(41) - 1) / 4;
    assert_near(jt_replay_step(result->replay, 0)->factor->cells[1], theta * theta, 1e-12);
    assert_near(jt_replay_step(result->replay, 1)->after->cells[2], 3.5, 1e-12);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/teaching/query", test_query);
    g_test_add_func("/teaching/slide", test_slide);
    g_test_add_func("/teaching/sweep", test_sweep);
    g_test_add_func("/teaching/geometry", test_geometry);
    g_test_add_func("/teaching/replay-icr", test_replay_icr);
    g_test_add_func("/teaching/replay-scaling", test_replay_scaling);
    g_test_add_func("/teaching/replay-subsets", test_replay_subsets);
    return g_test_run();
}
