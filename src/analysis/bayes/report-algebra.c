/* The design, its binomial equations, and the maximal toric model. */
#include "analysis/bayes/bayes.h"

enum {
    MOST_COLUMNS = 300, /* of the design, and of the generators */
};

static void append_digits(GString *text, guint number, const char *const digits[10])
{
    if (number >= 10)
        append_digits(text, number / 10, digits);
    g_string_append(text, digits[number % 10]);
}

/* "p₃²", with the position counted from 1. */
static void append_symbol(GString *text, const char *letter, guint position, guint power)
{
    static const char *const low[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
    static const char *const high[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    g_string_append(text, letter);
    append_digits(text, position + 1, low);
    if (power > 1)
        append_digits(text, power, high);
}

/* The product over the entries that have the sign. */
static void append_monomial(GString *text, const char *letter, const gint32 *powers, guint n,
                            gsize stride, int sign)
{
    const gsize start = text->len;
    for (guint i = 0; i < n; i++) {
        const gint32 power = sign * powers[i * stride];
        if (power <= 0)
            continue;
        if (text->len > start)
            g_string_append_c(text, ' ');
        append_symbol(text, letter, i, (guint)power);
    }
}

static JtFrame *new_cell_frame(const char *key, const char *title)
{
    JtFrame *frame = jt_frame_new(key, title);
    jt_frame_add_column(frame, "cell", _("Cell"), JT_COLUMN_TEXT);
    return frame;
}

static void append_cell(const JtBayes *bayes, const JtResult *result, JtFrame *frame, guint cell)
{
    g_autofree char *name = jt_bayes_name_cell(bayes, result->document, cell);
    g_autoptr(GString) text = g_string_new(NULL);
    append_symbol(text, "p", cell, 1);
    g_string_append_printf(text, "  %s", name);
    jt_frame_append_text(frame, text->str);
}

static void report_parametrisation(const JtBayes *bayes, JtResult *result)
{
    const JtIntegers *generators = bayes->algebra.generators;
    JtFrame *frame = new_cell_frame("parametrisation", _("Maximal toric model"));
    frame->caption = g_strdup(_("Setting some of the ζ to zero gives each instance."));
    jt_frame_add_column(frame, "monomial", _("Proportional to"), JT_COLUMN_TEXT);
    for (guint i = 0; i < generators->n_columns; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        append_monomial(text, "ζ", generators->entries + i, generators->n_rows,
                        generators->n_columns, 1);
        append_cell(bayes, result, frame, i);
        jt_frame_append_text(frame, text->str);
    }
    jt_result_add_frame(result, N_("Algebra"), frame);
}

static void report_equations(const JtIntegers *kernel, JtResult *result)
{
    JtFrame *frame = jt_frame_new("equations", _("Binomial equations"));
    frame->caption = g_strdup(_("One for each vector of a basis of the design's kernel. With every "
                                "cell positive, they are the model."));
    jt_frame_add_column(frame, "number", _("No."), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "equation", _("Equation"), JT_COLUMN_TEXT);
    for (guint row = 0; row < kernel->n_rows; row++) {
        g_autoptr(GString) text = g_string_new(NULL);
        append_monomial(text, "p", jt_integers_row(kernel, row), kernel->n_columns, 1, 1);
        g_string_append(text, " = ");
        append_monomial(text, "p", jt_integers_row(kernel, row), kernel->n_columns, 1, -1);
        jt_frame_append_number(frame, row + 1);
        jt_frame_append_text(frame, text->str);
    }
    jt_result_add_frame(result, N_("Algebra"), frame);
}

/* The frame has a column for each of the first rows of the matrix. */
static void report_transposed(const JtBayes *bayes, JtResult *result, JtFrame *frame,
                              const JtIntegers *matrix, const char *meaning)
{
    const guint n = frame->columns->len - 1;
    frame->caption = n == matrix->n_rows ? g_strdup(meaning)
                                         : g_strdup_printf(_("%s These are the first %u of %u."),
                                                           meaning, n, matrix->n_rows);
    for (guint i = 0; i < matrix->n_columns; i++) {
        append_cell(bayes, result, frame, i);
        for (guint row = 0; row < n; row++)
            jt_frame_append_number(frame, jt_integers_row(matrix, row)[i]);
    }
    jt_result_add_frame(result, N_("Algebra"), frame);
}

static void report_generators(const JtBayes *bayes, JtResult *result)
{
    JtFrame *frame = new_cell_frame("generators", _("Generators"));
    for (guint g = 0; g < MIN(bayes->algebra.generators->n_rows, MOST_COLUMNS); g++) {
        g_autofree char *key = g_strdup_printf("zeta%u", g + 1);
        g_autoptr(GString) label = g_string_new(NULL);
        append_symbol(label, "ζ", g, 1);
        jt_frame_add_column(frame, key, label->str, JT_COLUMN_WHOLE);
    }
    report_transposed(bayes, result, frame, bayes->algebra.generators,
                      _("The Hilbert basis: the power of each ζ in each cell."));
}

static void report_design(const JtBayes *bayes, JtResult *result)
{
    const JtPartitions *model = bayes->model;
    JtFrame *frame = new_cell_frame("design", C_("matrix", "Design"));
    for (guint t = 0; t < model->n_terms; t++) {
        for (guint i = 0, next = 0; i < model->n_cells && frame->columns->len <= MOST_COLUMNS;
             i++) {
            if (jt_partitions_class(model, t, i) != next)
                continue;
            next++;
            JtPoint point = jt_bayes_point(bayes, i);
            point.variables = model->terms[t];
            g_autofree char *name = point.variables != 0
                                        ? jt_document_describe_point(result->document, &point)
                                        : g_strdup("1");
            jt_frame_add_column(frame, name, name, JT_COLUMN_WHOLE);
        }
    }
    report_transposed(bayes, result, frame, bayes->algebra.design,
                      _("A column for each cell of each term's margin."));
}

void jt_bayes_report_algebra(const JtBayes *bayes, JtResult *result)
{
    if (bayes->algebra.generators != NULL)
        report_parametrisation(bayes, result);
    if (bayes->algebra.kernel != NULL)
        report_equations(bayes->algebra.kernel, result);
    if (bayes->algebra.generators != NULL)
        report_generators(bayes, result);
    if (bayes->algebra.design != NULL)
        report_design(bayes, result);
}
