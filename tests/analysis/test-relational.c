#include "analysis/relational/relational.h"
#include "document/edit.h"
#include "import/import.h"
#include "support/support.h"

#define CELLS(levels, values, settings)                                                            \
    "'variables': [{'name': 'V', 'levels': " levels "}], "                                         \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['V'], 'values': " values "}], "             \
    "'analyses': [{'name': 'm', 'kind': 'relational', 'counts': 'n', " settings "}]"
#define THREE(values, subsets, more)                                                               \
    CELLS("['a', 'b', 'c']", values, "'subsets': [" subsets "]" more)
#define SUBSET(name, weights) "{'name': '" name "', 'weights': " weights "}"
#define INTENSITIES ", 'estimand': 'intensities'"

static double value(const JtResult *result, const char *key)
{
    return json_number_value(support_value(result, key));
}

/* With θ₂ = (1 − θ₁) / (1 + θ₁) the model has one parameter, whose information is easy to add up.
 */
static void test_malformations(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/19-malformations.jointly");
    g_autoptr(JtResult) result = support_run(document, "Independence");
    g_autofree char *words = support_words(result);
    assert_contains(words, "p(Yes, Yes) = p(No, Yes) · p(Yes, No)");
    assert_contains(words, "no overall effect");
    const double t = 39.6763364366 / 102;
    const double other = -2 / (1 - t * t);
    const double information =
        t / (t * t) + (1 - t) / (1 + t) * (other * other + t * pow(1 / t + other, 2));
    assert_near(support_number(result, "parameters", 0, "theta"), t, 1e-9);
    assert_near(support_number(result, "parameters", 0, "se"), 1 / sqrt(102 * information), 1e-9);
    /* With one degree of freedom, every adjusted residual is ±√X². */
    for (gsize cell = 1; cell < 4; cell++)
        assert_near(fabs(support_number(result, "cells", cell, "adjusted")), sqrt(1.373656543),
                    1e-7);
    support_assert_plots_draw(result);
}

/* From R's glm(). */
static void test_weights(void)
{
    g_autoptr(JtResult) result =
        support_run_text(CELLS("['a', 'b', 'c', 'd', 'e']", "[3, 5, 9, 4, 20]",
                               "'subsets': [" SUBSET("s", "[1, 2, 0, 3, 1]") ", " SUBSET(
                                   "t", "[0, 1, 2, 1, 3]") "]" INTENSITIES),
                         "m");
    const double theta = support_number(result, "parameters", 1, "theta");
    assert_near(log(theta), 0.9562230033, 1e-7);
    assert_near(support_number(result, "parameters", 1, "se") / theta, 0.08532183355, 1e-7);
    assert_near(support_number(result, "cells", 0, "adjusted"), 1.6233273748, 1e-6);
}

/* Hardy and Weinberg's shares, without their factor 2: p = (θ₁², θ₁ θ₂, θ₂²). */
static void test_powers(void)
{
    g_autoptr(JtResult) result = support_run_text(
        THREE("[10, 20, 40]", SUBSET("s", "[2, 1, 0]") ", " SUBSET("t", "[0, 1, 2]"), ""), "m");
    g_autofree char *words = support_words(result);
    assert_contains(words, "p(c) · p(a) = p(b)^2");
    assert_contains(words, "has an overall effect");
    assert_near(value(result, "G2"), 0, 1e-12);
}

static void test_awkward_subsets(void)
{
    static const struct {
        const char *members;
        const char *words;
        double fitted[3];
    } cases[] = {
        {THREE("[4, 6, 9]", SUBSET("s", "[1, 1, 0]"), ""), "V = c is in no subset", {NAN}},
        {THREE("[4, 6, 9]", SUBSET("s", "[1, 1, 0]"), INTENSITIES), "intensity 1", {5, 5, 1}},
        {THREE("[4, 6, 9]",
               SUBSET("s", "[1, 1, 0]") "," SUBSET("t", "[0, 0, 1]") "," SUBSET("u", "[1, 1, 1]"),
               ""),
         "“u” follows from earlier subsets",
         {5, 5, 9}},
        {THREE("[4, null, 8]", SUBSET("s", "[0, 1, 0]") "," SUBSET("t", "[1, 1, 1]"), ""),
         "“s” has no possible cell",
         {6, 0, 6}},
        {THREE("[7, 0, 0]", SUBSET("s", "[1, 0, 1]") "," SUBSET("t", "[0, 1, 1]"), ""),
         "“t” has no count",
         {7, 0, 0}},
        {THREE("[0, 0, 6]",
               SUBSET("s", "[1, 0, 1]") "," SUBSET("t", "[1, 1, 1]") "," SUBSET("u", "[0, 1, 1]"),
               ""),
         "No finite estimate",
         {0, 0, 6}},
        {THREE("[4, 6, 9]", SUBSET("s", "[1, -1, 1]"), ""), "weight of V = b", {NAN}},
        {THREE("[4, 6, 9]", SUBSET("s", "[1, 1]"), ""), "2 weights", {NAN}}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i].members, "m");
        g_autofree char *words = support_words(result);
        assert_contains(words, cases[i].words);
        g_assert_cmpint(jt_result_failed(result), ==, isnan(cases[i].fitted[0]) != 0);
        for (gsize cell = 0; cell < 3 && result->yield != NULL; cell++)
            assert_near(result->yield->cells[cell], cases[i].fitted[cell], 1e-8);
    }
}

static JtResult *run_preset(const JtDocument *document, JtSubsetPreset preset)
{
    g_autoptr(JtDocument) draft = jt_document_copy(document);
    const JtSheet *sheet = jt_document_sheet(document, 0);
    const JtSubsetSpace space = {document, sheet, jt_sheet_axes(sheet)};
    g_autoptr(json_t) analysis =
        json_pack("{s:s, s:s, s:s, s:o}", "name", "m", "kind", "relational", "counts", sheet->name,
                  "subsets", jt_subsets_new_preset(&space, preset));
    jt_edit_add_analysis(draft, analysis);
    return support_run(draft, "m");
}

/* From R's glm(). */
static void test_square_presets(void)
{
    static const double expected[][2] = {{446.8403414, 41}, {89.28988141, 28}, {22.9347554, 21}};
    g_autoptr(JtDocument) document = support_import("tests/data/occupational_status.csv");
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_autoptr(JtResult) result = run_preset(document, JT_SUBSETS_QUASI_INDEPENDENCE + i);
        assert_near(value(result, "G2"), expected[i][0], 1e-6);
        g_assert_cmpfloat(value(result, "df"), ==, expected[i][1]);
    }
}

static void test_equals_loglinear(void)
{
    g_autoptr(JtDocument) document = support_load("data/examples/14-hair-and-eyes.jointly");
    g_autoptr(JtResult) relational = run_preset(document, JT_SUBSETS_FEATURES);
    g_autoptr(JtResult) loglinear = support_run(document, "Independence");
    for (const char *const *key = (const char *const[]){"G2", "X2", "df", "AIC", NULL};
         *key != NULL; key++)
        assert_near(value(relational, *key), value(loglinear, *key), 1e-8);
    for (gsize cell = 0; cell < 32; cell++)
        assert_near(support_number(relational, "cells", cell, "adjusted"),
                    support_number(loglinear, "cells", cell, "adjusted"), 1e-7);
}

static void test_import_features(void)
{
    g_autoptr(GString) text = g_string_new("Patient,X1,X2\n");
    for (guint i = 0; i < 102; i++)
        g_string_append_printf(text, "%u,%s\n", i + 1,
                               i < 13   ? "yes,yes"
                               : i < 55 ? "yes,no"
                                        : "no,yes");
    const JtImportOptions options = {.content = JT_CONTENT_FEATURES};
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_autoptr(JtImport) import = jt_import(bytes, "", &options);
    g_autoptr(JtResult) result = run_preset(import->document, JT_SUBSETS_FEATURES);
    assert_near(value(result, "gamma"), 1.038727726, 1e-8);

    g_string_append(text, "103,no,no\n");
    g_autoptr(GBytes) spoilt = g_bytes_new(text->str, text->len);
    g_autoptr(JtImport) refused = jt_import(spoilt, "", &options);
    assert_contains(refused->error->message, "without any feature do occur: 1");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/relational/malformations", test_malformations);
    g_test_add_func("/relational/weights", test_weights);
    g_test_add_func("/relational/powers", test_powers);
    g_test_add_func("/relational/awkward-subsets", test_awkward_subsets);
    g_test_add_func("/relational/square-presets", test_square_presets);
    g_test_add_func("/relational/equals-loglinear", test_equals_loglinear);
    g_test_add_func("/relational/import-features", test_import_features);
    return g_test_run();
}
