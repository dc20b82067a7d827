/* What Best joint says has changed, against closed forms and against the joint that it yields. */
#include "analysis/shared/method-labels.h"
#include "document/edit.h"
#include "support/support.h"

#define BEST(first, second, settings)                                                              \
    PAIR(first, second, "{'name': 's', 'kind': 'ensemble'" settings "}")
#define USUAL(settings) BEST("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', 0.1, 0.9]", settings)

/* The nearest joint to two opinions of one margin is their mean. */
#define OPINIONS(first, second)                                                                    \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}], 'tables': ["                              \
    "{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'values': " first "},"                    \
    "{'name': 'g', 'kind': 'probabilities', 'of': ['A'], 'values': " second "}],"                  \
    "'analyses': [{'name': 's', 'kind': 'ensemble', 'method': 'optimum L2'}]"

static void test_sentences(void)
{
    static const char *const cases[][2] = {
        /* This scan's joint is (39, 78; 25, 225) / 367, and 39 / 64 is 60.9%. */
        {USUAL(", 'method': 'scan f g'"),
         "For P(A = a | B = x) you typed 1/4 (25%); this joint has 61%. No change is larger."},
        {OPINIONS("[0.2, 0.8]", "[0.4, 0.6]"),
         "For P(A = a) you typed 20%; the nearest joint found has 30%. That is in “f”, and no "
         "change is larger."},
        {OPINIONS("[0.254, 0.746]", "[0.546, 0.454]"),
         "typed 25.4%; the nearest joint found has 40%"},
        {OPINIONS("['1/2', '1/2']", "['501/1000', '499/1000']"),
         "typed 1/2 (50.00%); the nearest joint found has 50.05%"},
        {OPINIONS("[0, 1]", "[0.5, 0.5]"), "typed 0%; the nearest joint found has 25%"},
        {OPINIONS("['1/1000', '999/1000']", "[0.599, 0.401]"), "typed 1/1000 (under 1%);"},
        {OPINIONS("['999/1000', '1/1000']", "[0.401, 0.599]"), "typed 999/1000 (over 99%);"},
        /* A row that was rescaled no longer holds what was typed. */
        {OPINIONS("[0.33, 0.66]", "['2/3', '1/3']"),
         "For P(A = a) the table has 33%; the nearest joint found has 50%."},
        /* The scan ends in g's rows, and f has sent everything to A = a. */
        {BEST("[1, 0, 1, 0]", "[0.5, 0.5, 0.3, 0.7]", ", 'method': 'scan f g'"),
         "“g” has a row for A = b, which this joint makes impossible."},
        {BEST("[0.5, 0.5, 0.5, 0.5]", "[0.3, 0.7, 0.3, 0.7]", ""), "there is no conflict"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i][0], "s");
        assert_contains(result->answer, cases[i][1]);
    }
}

static const JtPlot *find_plot(const JtResult *result, const char *key, const char **page)
{
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtBlock *block = jt_result_block(result, i);
        if (block->plot != NULL && g_str_equal(block->plot->key, key)) {
            *page = block->page;
            return block->plot;
        }
    }
    g_error("no plot %s", key);
}

/* Three full conditionals, each typed with what it is given against the document's order. */
static JtDocument *draw_document(GRand *random, int hundredths[3][4])
{
    static const char *const given[] = {"'C', 'B'", "'C', 'A'", "'B', 'A'"};
    g_autoptr(GString) text = g_string_new(
        "'variables': [{'name': 'A', 'levels': ['0', '1']}, {'name': 'B', 'levels': ['0', '1']},"
        "{'name': 'C', 'levels': ['0', '1']}], 'tables': [");
    for (guint v = 0; v < 3; v++) {
        g_string_append_printf(
            text,
            "%s{'name': 'f%u', 'kind': 'probabilities', 'of': ['%c'], 'given': [%s], 'values': [",
            v > 0 ? "," : "", v, 'A' + v, given[v]);
        for (guint row = 0; row < 4; row++) {
            hundredths[v][row] = g_rand_int_range(random, 10, 91);
            g_string_append_printf(text, "%s0.%d,0.%d", row > 0 ? "," : "", hundredths[v][row],
                                   100 - hundredths[v][row]);
        }
        g_string_append(text, "]}");
    }
    g_string_append(text,
                    "], 'analyses': [{'name': 's', 'kind': 'ensemble', 'divergences': ['L2']}]");
    return support_document(text->str);
}

/* The joint's probability of variable v's first level, in a row of its table as that was typed. */
static double find_conditional(const JtTable *joint, guint v, guint row)
{
    static const guint strides[3][3] = {{4, 1, 2}, {2, 1, 4}, {1, 2, 4}};
    const guint cell = row / 2 * strides[v][1] + row % 2 * strides[v][2];
    return joint->cells[cell] / (joint->cells[cell] + joint->cells[cell + strides[v][0]]);
}

static void check_claim(const JtResult *result, int hundredths[3][4])
{
    guint table = 0;
    guint row = 0;
    double largest = 0;
    for (guint i = 0; i < 12; i++) {
        const double found = find_conditional(result->yield, i / 4, i % 4);
        const int typed = hundredths[i / 4][i % 4];
        const double change = fabs(100 * found - typed);
        if (change > largest) {
            largest = change;
            table = i / 4;
            row = i % 4;
        }
    }
    g_autofree char *start = g_strdup_printf(
        "For P(%c = 0 | %c = %u, %c = %u) you typed %d%%; ", 'A' + table, table == 0 ? 'B' : 'A',
        row % 2, table == 2 ? 'B' : 'C', row / 2, hundredths[table][row]);
    assert_contains(result->answer, start);
    const double told = g_ascii_strtod(strstr(result->answer, " has ") + strlen(" has "), NULL);
    assert_near(told, 100 * find_conditional(result->yield, table, row), fmin(0.5, largest / 6));

    const char *page = NULL;
    const JtPlot *heat = find_plot(result, "departures", &page);
    for (guint v = 0; v < 3; v++) {
        const JtPlotSeries *panel = heat->series->pdata[v];
        g_assert_true(v == table ? panel->mark == 2 * row : isnan(panel->mark));
        for (guint r = 0; r < 4; r++) {
            assert_near(jt_plot_series_point(panel, 2 * r).x, hundredths[v][r] / 100.0, 1e-15);
            assert_near(jt_plot_series_point(panel, 2 * r).y, find_conditional(result->yield, v, r),
                        1e-14);
        }
    }
    const JtPlotSeries *first = heat->series->pdata[0];
    g_assert_cmpstr(first->rows_title, ==, "C, B");
    g_assert_cmpstr(first->rows->pdata[1], ==, "0, 1");
    g_assert_cmpstr(first->columns_title, ==, "A");
}

static void test_claim_is_true(void)
{
    static const char *const methods[] = {NULL, "equal", "scan f1 f0 f2", "weighted L2"};
    g_autoptr(GRand) random = g_rand_new_with_seed(31);
    for (guint round = 0; round < 60; round++) {
        int hundredths[3][4];
        g_autoptr(JtDocument) document = draw_document(random, hundredths);
        const char *method = methods[round % G_N_ELEMENTS(methods)];
        if (method != NULL)
            jt_edit_set_setting(document, 0, "method", json_string(method));
        g_autoptr(JtResult) result = support_run(document, "s");
        check_claim(result, hundredths);
        g_assert_cmpint(
            strstr(result->answer, "nearest") != NULL, ==,
            g_str_equal(json_string_value(support_value(result, "method")), "optimum L2"));
    }
}

static guint count_charts_in_view(const JtResult *result)
{
    guint count = 0;
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtBlock *block = jt_result_block(result, i);
        count += block->plot != NULL && g_strcmp0(block->page, "Methods") == 0;
    }
    return count;
}

/* Scripts still get all six. */
static void test_one_divergence(void)
{
    g_autoptr(JtResult) usual = support_run_text(USUAL(""), "s");
    const char *page = NULL;
    g_assert_cmpuint(count_charts_in_view(usual), ==, 1);
    g_assert_cmpstr(jt_result_block(usual, 0)->plot->key, ==, "departures");
    const JtPlotSeries *shortest = find_plot(usual, "errors_L2", &page)->series->pdata[0];
    g_assert_cmpstr(page, ==, "Methods");
    g_assert_cmpstr(shortest->name, ==, "Nearest joint");
    g_assert_true(shortest->stands_out);
    find_plot(usual, "errors_G2", &page);
    g_assert_null(page);
    g_autofree char *json = support_print(usual);
    assert_contains(json, "\"optimum G2\"");
    assert_contains(json, "\"lp-cell\"");

    g_autoptr(JtResult) other = support_run_text(USUAL(", 'method': 'mixture G2'"), "s");
    g_assert_cmpuint(count_charts_in_view(other), ==, 1);
    find_plot(other, "errors_G2", &page);
    g_assert_cmpstr(page, ==, "Methods");
    g_assert_cmpstr(other->headline, ==, "Best mix of orders");

    g_autoptr(JtResult) two = support_run_text(USUAL(", 'divergences': ['F2', 'L2']"), "s");
    g_assert_cmpuint(count_charts_in_view(two), ==, 2);
}

/* The form knows a method by its name alone, and must call it what the result calls it. */
static void test_labels(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/04-three-phases.jointly");
    g_autoptr(json_t) best = json_pack("{s:s,s:s}", "name", "Best", "kind", "ensemble");
    g_ptr_array_add(document->analyses, json_incref(best));
    g_autoptr(JtResult) result = support_run(document, "Best");
    const JtColumn *methods = jt_frame_column(jt_result_find_frame(result, "errors"), 0);
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_auto(JtNamedModel) named = {0};
    g_assert_true(jt_named_model_read(&named, run, best, NULL));
    g_autoptr(GPtrArray) labels = jt_label_method_names(&named, methods->fixed, JT_DIVERGENCE_L2);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_assert_cmpuint(labels->len, ==, methods->texts->len);
    for (guint i = 0; i < labels->len; i++) {
        g_assert_cmpstr(labels->pdata[i], ==, methods->texts->pdata[i]);
        g_assert_cmpstr(labels->pdata[i], !=, methods->fixed->pdata[i]);
        g_assert_true(g_hash_table_add(seen, labels->pdata[i]));
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/changes/sentences", test_sentences);
    g_test_add_func("/changes/claim-is-true", test_claim_is_true);
    g_test_add_func("/changes/one-divergence", test_one_divergence);
    g_test_add_func("/changes/labels", test_labels);
    return g_test_run();
}
