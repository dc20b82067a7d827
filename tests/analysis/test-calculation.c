/* The calculations of Step Through: some as worked by hand, and all as a student would check them,
 * from nothing but the text that is shown. */
#include "analysis/calculation.h"
#include "base/number.h"
#include "support/support.h"

#define JOINT(first, second) PAIR(first, second, "{'name': 's', 'kind': 'synthesis'}")
#define OPINIONS JOINT("['1/4', '3/4', '1/3', '2/3']", "['1/3', '2/3', '1/10', '9/10']")
#define LEAKING JOINT("[0.5, 0.5, 0.5, 0.5]", "[0.5, 0.5, 0, 0]")

/* The counts are typed with B down the side, against the document's order. */
#define COUNTS(values, analysis)                                                                   \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['B', 'A'], 'values': " values "},"          \
    "{'name': 't', 'kind': 'counts', 'of': ['A'], 'values': [20, 30]},"                            \
    "{'name': 'u', 'kind': 'counts', 'of': ['B'], 'values': [25, 25]}], "                          \
    "'analyses': [{'name': 's', " analysis "}]"
#define SUBSETS(estimand, first, second)                                                           \
    "'kind': 'relational', 'counts': 'n', 'estimand': '" estimand "', 'subsets': ["                \
    "{'name': 'p', 'weights': " first "}, {'name': 'q', 'weights': " second "}]"

#define RAKING COUNTS("[1, 3, 4, 2]", "'kind': 'rake', 'seed': 'n', 'targets': ['t', 'u']")
#define INDEPENDENCE COUNTS("[1, 3, 2, 4]", "'kind': 'loglinear', 'counts': 'n'")
#define EMPTY_LEVEL COUNTS("[0, 3, 0, 4]", "'kind': 'loglinear', 'counts': 'n'")
#define WEIGHTED COUNTS("[1, 2, 3, 4]", SUBSETS("intensities", "[1, 2, 0, 0]", "[0, 0, 1, 1]"))

/* Two features of which at least one is present: a model without the overall effect. */
#define FEATURES COUNTS("[null, 1, 1, 1]", SUBSETS("probabilities", "[0, 0, 1, 1]", "[0, 1, 0, 1]"))

static char *work_out(const JtResult *result, guint step)
{
    g_autoptr(JtCalculation) calculation = jt_calculation_new(result->replay, step);
    const JtPoint cell = jt_calculation_pick_cell(calculation);
    g_autoptr(GArray) lines = jt_calculation_work_out(calculation, &cell);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < lines->len; i++)
        g_string_append_printf(text, "%s: %s\n", g_array_index(lines, JtWorkedLine, i).subject,
                               g_array_index(lines, JtWorkedLine, i).arithmetic);
    return g_string_free(text, FALSE);
}

static void test_by_hand(void)
{
    static const struct {
        const char *document;
        guint step;
        const char *lines;
    } cases[] = {
        {OPINIONS, 0,
         "Margin kept: 0.25 + 0.25 = 0.5\nResult: 0.5 × 1/4 = 0.125\n"
         "Its margin: 0.125 + 0.375 = 0.5\n"},
        /* 1/8 + 1/6 = 7/24, and a third of that is 7/72. */
        {OPINIONS, 1,
         "Margin kept: 0.125 + 0.1667 ≈ 0.2917\nResult: 0.2917 × 1/3 ≈ 0.09722\n"
         "Its margin: 0.09722 + 0.1944 ≈ 0.2917\n"},
        {LEAKING, 1,
         "Margin kept: 0.25 + 0.25 = 0.5\nResult: 0.5 × 0.5 ÷ 0.5 = 0.5\n"
         "Its margin: 0.5 + 0.5 = 1\n"},
        {RAKING, 0,
         "Margin so far: 1 + 4 = 5\nFactor: 20 ÷ 5 = 4\nResult: 4 × 1 = 4\n"
         "Its margin: 4 + 16 = 20\n"},
        /* The row x is now 4 and 18. */
        {RAKING, 1,
         "Margin so far: 4 + 18 = 22\nFactor: 25 ÷ 22 ≈ 1.1364\nResult: 1.1364 × 4 ≈ 4.5455\n"
         "Its margin: 4.5455 + 20.455 ≈ 25\n"},
        {INDEPENDENCE, 1,
         "Margin so far: 1.5 + 3.5 = 5\nFactor: 4 ÷ 5 = 0.8\nResult: 0.8 × 1.5 = 1.2\n"
         "Its margin: 1.2 + 2.8 = 4\n"},
        /* θ = (√41 − 1) / 4 */
        {WEIGHTED, 0,
         "Sum so far: 1 + 2 = 3\nγ × observed sum: 1 × 5 = 5\n"
         "Equation: 1 θ + 2 θ² = 5  ⇒  θ ≈ 1.3508\nFactor: 1.3508\nResult: 1.3508 × 1 ≈ 1.3508\n"},
        /* Equal counts give each feature the probability √2 − 1, so γ × 2/3 = 2 − √2. */
        {FEATURES, 0,
         "Sum so far: 1 + 1 = 2\nγ × observed sum: 0.8787 × 0.6667 ≈ 0.5858\n"
         "Factor: 0.5858 ÷ 2 ≈ 0.2929\nResult: 0.2929 × 1 ≈ 0.2929\n"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JtResult) result = support_run_text(cases[i].document, "s");
        g_autofree char *lines = work_out(result, cases[i].step);
        g_assert_cmpstr(lines, ==, cases[i].lines);
    }
}

static void assert_sides(const JtResult *result, guint step, guint down, guint across)
{
    g_autoptr(JtCalculation) calculation = jt_calculation_new(result->replay, step);
    for (guint s = 0; s < JT_N_STAGES; s++) {
        for (guint i = 0; i < calculation->stages[s].n_operands; i++) {
            const JtOperand *operand = &calculation->stages[s].operands[i];
            const JtVarSet variables = operand->table->variables;
            g_assert_cmpuint(jt_axes_set(&operand->pivot.rows), ==, variables & jt_set_of(down));
            g_assert_cmpuint(jt_axes_set(&operand->pivot.columns), ==,
                             variables & jt_set_of(across));
        }
    }
}

/* Every table of a step lies as the user typed the step's conditional, or the counts. */
static void test_orientation(void)
{
    g_autoptr(JtResult) joint = support_run_text(OPINIONS, "s");
    assert_sides(joint, 0, 1, 0);
    assert_sides(joint, 1, 0, 1);
    static const char *const counts[] = {RAKING, INDEPENDENCE, WEIGHTED};
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autoptr(JtResult) result = support_run_text(counts[i], "s");
        assert_sides(result, 0, 1, 0);
        assert_sides(result, 1, 1, 0);
    }
}

/* Four digits are within 5e-4 of a number, relatively, and a line has at most four numbers. */
static const double FOUR_ROUNDINGS = 2.1e-3;

static double read_number(const char *text)
{
    static const char *const marks[][2] = {{"×10", "e"}, {"⁻", "-"}, {"⁰", "0"}, {"¹", "1"},
                                           {"²", "2"},   {"³", "3"}, {"⁴", "4"}, {"⁵", "5"},
                                           {"⁶", "6"},   {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}};
    g_autoptr(GString) plain = g_string_new(text);
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        g_string_replace(plain, marks[i][0], marks[i][1], 0);
    double value = NAN;
    if (!jt_number_parse(plain->str, &value))
        g_error("“%s” is no number", text);
    return value;
}

static double apply(double value, const char *sign, double operand)
{
    if (g_str_equal(sign, "+"))
        return value + operand;
    if (g_str_equal(sign, "×"))
        return value * operand;
    g_assert_cmpstr(sign, ==, "÷");
    return value / operand;
}

/* Returns whether the line is plain arithmetic, and so was checked. */
static gboolean check_line(const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    const guint n = g_strv_length(words);
    if (n < 5 || strstr(line, "…") != NULL || strstr(line, "θ") != NULL ||
        strstr(line, "since") != NULL)
        return FALSE;
    double value = read_number(words[0]);
    for (guint i = 1; i + 2 < n; i += 2)
        value = apply(value, words[i], read_number(words[i + 1]));
    const gboolean is_exact = g_str_equal(words[n - 2], "=");
    if (!(fabs(read_number(words[n - 1]) - value) <= (is_exact ? 1e-11 : FOUR_ROUNDINGS) * value))
        g_error("“%s” is wrong", line);
    return TRUE;
}

static double read_cell(const JtCalculation *calculation, const JtOperand *operand,
                        const JtPoint *cell)
{
    g_autofree char *text = jt_calculation_format_cell(calculation, operand, cell);
    return read_number(text);
}

static double add_up(const JtCalculation *calculation, const JtOperand *operand, JtVarSet margin,
                     const JtPoint *cell)
{
    const JtTable *table = operand->table;
    double sum = 0;
    for (gsize i = 0; i < table->n_cells; i++) {
        const JtPoint point = jt_space_point(&table->space, table->variables, i);
        if (jt_space_index(&table->space, margin, &point) ==
            jt_space_index(&table->space, margin, cell))
            sum += read_cell(calculation, operand, &point);
    }
    return sum;
}

/* Follows the signs between the tables, for one cell. What is divided by 0 has no value to check.
 */
static void check_stage(const JtCalculation *calculation, const JtStage *stage, const JtPoint *cell)
{
    double value = read_cell(calculation, &stage->operands[0], cell);
    for (guint i = 1; i < stage->n_operands; i++) {
        const JtOperand *operand = &stage->operands[i];
        const double shown = read_cell(calculation, operand, cell);
        if (g_str_equal(operand->sign, "→"))
            value = add_up(calculation, operand - 1, operand->table->variables, cell);
        else if (!g_str_equal(operand->sign, "="))
            value = apply(value, operand->sign, shown);
        if (strstr("=→", operand->sign) != NULL && !isnan(value))
            assert_near(shown, value, FOUR_ROUNDINGS * value);
    }
}

static void check_replay(const JtReplay *replay)
{
    g_assert_nonnull(replay);
    for (guint step = 0; step < replay->steps->len; step++) {
        g_autoptr(JtCalculation) calculation = jt_calculation_new(replay, step);
        const JtTable *after = jt_replay_step(replay, step)->after;
        for (gsize i = 0; i < after->n_cells; i += 1 + after->n_cells / 24) {
            const JtPoint cell = jt_space_point(&after->space, after->variables, i);
            for (guint s = 0; s < JT_N_STAGES; s++)
                check_stage(calculation, &calculation->stages[s], &cell);
            g_autoptr(GArray) lines = jt_calculation_work_out(calculation, &cell);
            guint checked = 0;
            for (guint line = 0; line < lines->len; line++)
                checked += check_line(g_array_index(lines, JtWorkedLine, line).arithmetic) != FALSE;
            g_assert_cmpuint(checked, >, 0);
        }
    }
}

static void test_small_models(void)
{
    static const char *const documents[] = {OPINIONS,    LEAKING,  RAKING,  INDEPENDENCE,
                                            EMPTY_LEVEL, WEIGHTED, FEATURES};
    for (gsize i = 0; i < G_N_ELEMENTS(documents); i++) {
        g_autoptr(JtResult) result = support_run_text(documents[i], "s");
        check_replay(result->replay);
    }
}

static void test_folder(gconstpointer relative)
{
    static const char *const kinds[] = {"synthesis", "loglinear", "rake", "relational", NULL};
    g_autofree char *path = support_path(relative);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    guint replays = 0;
    for (const char *name = g_dir_read_name(folder); name != NULL; name = g_dir_read_name(folder)) {
        if (!g_str_has_suffix(name, ".jointly"))
            continue;
        g_autofree char *file = g_build_filename(relative, name, NULL);
        g_autoptr(JtDocument) document = support_load(file);
        for (guint i = 0; i < document->analyses->len; i++) {
            const json_t *analysis = jt_document_analysis(document, i);
            if (!g_strv_contains(kinds, jt_analysis_kind_name(analysis)))
                continue;
            g_autoptr(JtResult) result = support_run(document, jt_analysis_name(analysis));
            if (result->replay != NULL)
                check_replay(result->replay);
            replays += result->replay != NULL;
        }
    }
    g_assert_cmpuint(replays, >, 0);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/calculation/by-hand", test_by_hand);
    g_test_add_func("/calculation/orientation", test_orientation);
    g_test_add_func("/calculation/small-models", test_small_models);
    g_test_add_data_func("/calculation/examples", "data/examples", test_folder);
    g_test_add_data_func("/calculation/conditionals", "tests/cases/synthesis", test_folder);
    g_test_add_data_func("/calculation/counts", "tests/cases/counts", test_folder);
    g_test_add_data_func("/calculation/zeros", "tests/cases/zeros", test_folder);
    return g_test_run();
}
