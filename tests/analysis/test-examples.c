#include "document/edit.h"
#include "support/support.h"

/* Figures that the notes of the examples of counts quote. They are from R's loglin(), and from the
 * independently computed cases. */
static const struct {
    const char *file;
    const char *analysis;
    const char *key;
    double value;
    const char *quoted;
} FIGURES[] = {{"14-hair-and-eyes.jointly", "Independence", "G2", 166.30, "166.30"},
               {"15-berkeley.jointly", "Given the department", "G2", 21.74, "21.74"},
               {"16-titanic.jointly", "Main effects on survival", "df", 8, "8 degrees"},
               {"17-rochdale.jointly", "All pairs", "G2", 144.56, "144.56"},
               {"17-rochdale.jointly", "All pairs", "df", 219, "219 df"},
               {"17-rochdale.jointly", "All triples", "df", 77, "77 df"},
               {"19-malformations.jointly", "Independence", "X2", 1.37, "1.37"},
               {"19-malformations.jointly", "Independence", "gamma", 1.0387, "1.0387"},
               /* The root of the product of 1 − γ q / 2 over the features' shares q, less 1/2. */
               {"21-five-features.jointly", "Independence", "gamma", 0.4451, "0.4451"}};

/* Figures from the tables of results. They are from the papers, and from the same cases. A row is
 * named by its label, or else by its number. */
static const struct {
    const char *file;
    const char *analysis;
    const char *table;
    const char *label;
    gsize row;
    const char *column;
    double value;
    double within;
    const char *quoted;
} CELLS[] = {
    {"02-divide-and-multiply.jointly", "With the rival", "trace", NULL, 6, "Pi", 0.92, 0.005,
     "0.92"},
    {"06-sticky.jointly", "Joint", "trace", NULL, 4, "M", 3.8e-11, 5e-13, "3.8×10⁻¹¹"},
    {"07-two-islands.jointly", "Joint", "start_distances", NULL, 1, "symmetric_KL", 0.1155, 5e-5,
     "0.1155"},
    {"08-settling-a-conflict.jointly", "Best joint", "errors", "lp", 0, "L2", 0.0910, 5e-5,
     "0.0910"},
    {"08-settling-a-conflict.jointly", "Best joint", "errors", "weighted L2", 0, "L2", 0.0698, 5e-5,
     "0.0698"},
    {"08-settling-a-conflict.jointly", "Best joint", "errors", "optimum L2", 0, "L2", 0.0540, 5e-5,
     "0.0540"},
    /* Table 5, from samples. It shows that the tables were read rightly from Table 4. */
    {"10-three-tables.jointly", "Case i", "errors", "weighted L2", 0, "L2", 0.1148, 5e-4, ""},
    {"13-irinotecan.jointly", "Three models", "models", "Model A", 0, "G2", 6.52, 0.005, "6.52"},
    {"13-irinotecan.jointly", "Three models", "models", "Model B", 0, "G2", 2.41, 0.005, "2.41"},
    {"13-irinotecan.jointly", "Three models", "models", "Model C", 0, "G2", 2.59, 0.005, "2.59"},
    {"13-irinotecan.jointly", "Three models", "models", "Model C", 0, "pseudo_G2", 4.35, 0.005,
     "4.35"},
    {"15-berkeley.jointly", "Overall", "cells", NULL, 0, "probability", 1198.0 / 2691, 1e-12,
     "44.5%"},
    {"15-berkeley.jointly", "Overall", "cells", NULL, 2, "probability", 557.0 / 1835, 1e-12,
     "30.4%"},
};

static void check_cells(const JtDocument *document, const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(CELLS); i++) {
        if (!g_str_equal(CELLS[i].file, name))
            continue;
        g_autoptr(JtResult) result = support_run(document, CELLS[i].analysis);
        const gsize row = CELLS[i].label != NULL
                              ? support_find_row(result, CELLS[i].table, CELLS[i].label)
                              : CELLS[i].row;
        assert_near(support_number(result, CELLS[i].table, row, CELLS[i].column), CELLS[i].value,
                    CELLS[i].within);
        assert_contains(document->notes, CELLS[i].quoted);
    }
}

/* Table 6 of Chen, Ip and Wang has 63.9 and 36.2, each with a standard error of 0.7. */
static void test_reductions(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/11-random-tables.jointly");
    g_autoptr(JtResult) result = support_run(document, "Random pairs");
    const JtFrame *summary = jt_result_find_frame(result, "summary");
    g_autofree JtDatum *fields = g_new0(JtDatum, jt_frame_count_fields(summary));
    double means[2] = {NAN, NAN};
    for (gsize row = 0; row < jt_frame_count_rows(summary); row++) {
        jt_frame_get_row(summary, row, fields);
        if (g_str_equal(fields[0].text, "weighted L2") && g_str_equal(fields[2].text, "L2"))
            means[g_str_equal(fields[1].text, "scan f2 f1")] = fields[3].number;
    }
    assert_near(means[0], 64, 1);
    assert_near(means[1], 36, 1);
    assert_contains(document->notes, "64% against the order f1, f2, and by about 36%");
}

/* From 200 rounds of plain scaling in another program. */
static void test_poll(void)
{
    static const double weights[] = {2.209985, 2.474303, 1.080111, 1.209294, 0.463419, 0.518845};
    g_autoptr(JtDocument) document = support_load("data/examples/25-poll.jointly");
    g_autoptr(JtResult) result = support_run(document, "Raked poll");
    double before = 0;
    double after = 0;
    for (gsize row = 0; row < 12; row += 2) {
        before += support_number(result, "cells", row, "seed");
        after += support_number(result, "cells", row, "fitted");
    }
    assert_near(before, 450, 0);
    assert_near(after, 518.803567, 1e-6);
    assert_contains(document->notes, "45% say yes");
    assert_contains(document->notes, "51.9% say yes");
    const JtPlot *plot = jt_result_block(result, 1)->plot;
    g_assert_cmpuint(plot->series->len, ==, G_N_ELEMENTS(weights));
    g_assert_cmpstr(((const JtPlotSeries *)plot->series->pdata[1])->name, ==, "young, no degree");
    for (guint i = 0; i < G_N_ELEMENTS(weights); i++)
        assert_near(jt_plot_series_point(plot->series->pdata[i], 0).x, weights[i], 1e-6);
}

static void test_example(gconstpointer name)
{
    g_autofree char *path = g_build_filename("data/examples", name, NULL);
    g_autoptr(JtDocument) document = support_load(path);
    /* A study's further replications only repeat its first few. */
    g_autoptr(JtDocument) brief = jt_document_copy(document);
    for (guint i = 0; i < document->analyses->len; i++) {
        if (jt_kind_of(jt_document_analysis(document, i)) == &JT_STUDY_KIND)
            jt_edit_set_setting(brief, i, "replications", json_integer(4));
    }
    g_autoptr(JtRun) run = jt_run_new(brief, NULL);
    for (guint i = 0; i < document->analyses->len; i++) {
        g_autoptr(JtResult) result = jt_run_analysis(run, i);
        g_assert_cmpstr(jt_result_failed(result) ? result->answer : NULL, ==, NULL);
    }
    assert_contains(document->notes, "\n\nTry ");
    /* Without one, the gallery would leave it out. */
    g_assert_true(json_is_string(json_object_get(document->extra, "question")));
    check_cells(document, name);
    for (gsize i = 0; i < G_N_ELEMENTS(FIGURES); i++) {
        if (!g_str_equal(FIGURES[i].file, name))
            continue;
        g_autoptr(JtResult) result = support_run(document, FIGURES[i].analysis);
        assert_near(json_number_value(support_value(result, FIGURES[i].key)), FIGURES[i].value,
                    0.005);
        assert_contains(document->notes, FIGURES[i].quoted);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_autofree char *folder = support_path("data/examples");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_strconcat("/examples/", name, NULL);
        g_test_add_data_func_full(path, g_strdup(name), test_example, g_free);
    }
    g_test_add_func("/examples/reductions", test_reductions);
    g_test_add_func("/examples/poll", test_poll);
    return g_test_run();
}
