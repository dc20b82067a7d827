/* The arithmetic of one cell of a calculation. */
#include "analysis/calculation.h"

#include "analysis/typed.h"
#include "base/number.h"

enum {
    PROBABILITY_DIGITS = 4,
    COUNT_DIGITS = 5,
    MOST_TERMS = 8, /* of a sum that is written in full */
    FIRST_TERMS = 3,
};

static const double ROUNDING_ERROR = 1e-12;

static int count_digits(const JtCalculation *calculation)
{
    return calculation->replay->type == JT_COLUMN_PROBABILITY ? PROBABILITY_DIGITS : COUNT_DIGITS;
}

char *jt_calculation_format(const JtCalculation *calculation, double value)
{
    return jt_number_format(value, count_digits(calculation));
}

static char *find_fraction(const JtReplay *replay, const char *name, const JtPoint *cell,
                           double value)
{
    g_autofree char *typed = jt_typed_text(replay->document, name, cell, value);
    return typed != NULL && jt_number_is_fraction(typed) ? g_steal_pointer(&typed) : NULL;
}

char *jt_calculation_format_cell(const JtCalculation *calculation, const JtOperand *operand,
                                 const JtPoint *cell)
{
    const double value = jt_table_at(operand->table, cell);
    char *fraction = find_fraction(calculation->replay, operand->name, cell, value);
    return fraction != NULL ? fraction : jt_calculation_format(calculation, value);
}

/* The lines so far, and the one that is being written. */
typedef struct {
    const JtCalculation *calculation;
    const JtReplayStep *step;
    const JtTable *before;
    const JtPoint *cell;
    GArray *lines;
    GString *line;
    gboolean is_rounded;
} Writer;

/* Below a power of ten, a large number keeps all its whole digits. */
static gboolean loses_digits(double value, int digits)
{
    if (value == 0)
        return FALSE;
    const double place = floor(log10(value)) + 1 - digits;
    const double units = value / pow(10, value < 1e16 ? fmin(place, 0) : place);
    return !(fabs(units - round(units)) <= fmin(ROUNDING_ERROR * units, 1e-4));
}

static void write_number(Writer *writer, const char *sign, double value)
{
    g_autofree char *text = jt_calculation_format(writer->calculation, value);
    g_string_append_printf(writer->line, "%s%s", sign, text);
    writer->is_rounded |= loses_digits(value, count_digits(writer->calculation));
}

static void write_outcome(Writer *writer, double value)
{
    writer->is_rounded |= loses_digits(value, count_digits(writer->calculation));
    write_number(writer, writer->is_rounded ? " ≈ " : " = ", value);
}

static void write_exponent(Writer *writer, double exponent)
{
    if (exponent == 2 || exponent == 3)
        g_string_append(writer->line, exponent == 2 ? "²" : "³");
    else if (exponent != 1)
        write_number(writer, "^", exponent);
}

static void end_line(Writer *writer, const char *subject)
{
    const JtWorkedLine line = {subject, g_strdup(writer->line->str)};
    g_array_append_val(writer->lines, line);
    g_string_truncate(writer->line, 0);
    writer->is_rounded = FALSE;
}

static void say(Writer *writer, const char *subject, const char *words)
{
    g_string_append(writer->line, words);
    end_line(writer, subject);
}

/* A term of a sum, which in an equation is multiplied by θ to the power `exponent`. */
typedef struct {
    double value;
    double exponent;
} Term;

static double write_terms(Writer *writer, const GArray *terms, gboolean has_theta)
{
    double sum = 0;
    for (guint i = 0; i < terms->len; i++) {
        const Term term = g_array_index(terms, Term, i);
        sum += term.value;
        if (terms->len > MOST_TERMS && i >= FIRST_TERMS && i + 1 < terms->len) {
            g_string_append(writer->line, i == FIRST_TERMS ? " + …" : "");
            writer->is_rounded |= loses_digits(term.value, count_digits(writer->calculation));
            continue;
        }
        write_number(writer, i > 0 ? " + " : "", term.value);
        if (has_theta) {
            g_string_append(writer->line, " θ");
            write_exponent(writer, term.exponent);
        }
    }
    return sum;
}

static void write_sum(Writer *writer, const char *subject, const GArray *terms)
{
    const double sum = write_terms(writer, terms, FALSE);
    if (terms->len > 1)
        write_outcome(writer, sum);
    end_line(writer, subject);
}

/* In the order in which the step shows the table. */
static JtAxes find_reading_order(const Writer *writer, const JtTable *table)
{
    const JtPivot *pivot = &writer->step->pivot;
    JtAxes axes = jt_axes_join(&pivot->rows, &pivot->columns);
    const JtAxes others = jt_axes_from_set(table->variables & ~jt_axes_set(&axes));
    JT_FOR_EACH_MEMBER (v, jt_axes_set(&axes) & ~table->variables)
        jt_axes_remove(&axes, v);
    return jt_axes_join(&axes, &others);
}

/* Of the cells that share the worked cell's levels of the step's margin. */
static void write_margin(Writer *writer, const char *subject, const JtTable *table)
{
    const JtSpace *space = &table->space;
    const JtVarSet margin = writer->step->kept->variables;
    const JtAxes axes = find_reading_order(writer, table);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (gsize i = 0; i < table->n_cells; i++) {
        const JtPoint point = jt_axes_point(&axes, space, i);
        if (jt_space_index(space, margin, &point) == jt_space_index(space, margin, writer->cell))
            g_array_append_vals(terms, &(Term){jt_table_at(table, &point), 0}, 1);
    }
    write_sum(writer, subject, terms);
}

static double at_cell(const Writer *writer, const JtTable *table)
{
    return jt_table_at(table, writer->cell);
}

static void work_out_icr(Writer *writer)
{
    const JtReplay *replay = writer->calculation->replay;
    const JtReplayStep *step = writer->step;
    write_margin(writer, _("Margin kept"), writer->before);
    write_number(writer, "", at_cell(writer, step->kept));
    g_autofree char *fraction = find_fraction(replay, replay->cards->pdata[step->card],
                                              writer->cell, at_cell(writer, step->factor));
    if (fraction != NULL)
        g_string_append_printf(writer->line, " × %s", fraction);
    else
        write_number(writer, " × ", at_cell(writer, step->factor));
    /* Where nothing is left, the product is 0 and stays so. */
    if (step->divisor != NULL && at_cell(writer, step->divisor) > 0)
        write_number(writer, " ÷ ", at_cell(writer, step->divisor));
    write_outcome(writer, at_cell(writer, step->after));
    end_line(writer, _("Result"));
    write_margin(writer, _("Its margin"), step->after);
}

static void write_scaled_cell(Writer *writer)
{
    write_number(writer, "", at_cell(writer, writer->step->factor));
    write_number(writer, " × ", at_cell(writer, writer->before));
    write_outcome(writer, at_cell(writer, writer->step->after));
    end_line(writer, _("Result"));
}

static void write_ratio(Writer *writer, double target, double present)
{
    if (present <= 0) {
        say(writer, _("Factor"), _("1, since there is nothing to scale"));
        return;
    }
    write_number(writer, "", target);
    write_number(writer, " ÷ ", present);
    write_outcome(writer, at_cell(writer, writer->step->factor));
    end_line(writer, _("Factor"));
}

static void work_out_scaling(Writer *writer)
{
    const JtReplayStep *step = writer->step;
    write_margin(writer, _("Margin so far"), writer->before);
    write_ratio(writer, at_cell(writer, step->kept), at_cell(writer, step->divisor));
    write_scaled_cell(writer);
    write_margin(writer, _("Its margin"), step->after);
}

/* The subset's positive cells before the step, each times its weight. */
static GArray *list_subset(const Writer *writer)
{
    const JtAxes axes = find_reading_order(writer, writer->before);
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (gsize i = 0; i < writer->before->n_cells; i++) {
        const JtPoint point = jt_axes_point(&axes, &writer->before->space, i);
        const double weight = jt_table_at(writer->step->kept, &point);
        const Term term = {weight * jt_table_at(writer->before, &point), weight};
        if (term.value > 0)
            g_array_append_val(terms, term);
    }
    return terms;
}

/* Cells of unequal weights grow by powers of one number θ, for which there is no formula. */
static void write_power(Writer *writer, const GArray *terms, double target)
{
    const double weight = at_cell(writer, writer->step->kept);
    write_terms(writer, terms, TRUE);
    write_outcome(writer, target);
    g_string_append(writer->line, "  ⇒  θ");
    write_outcome(writer, writer->step->theta);
    end_line(writer, _("Equation"));
    write_number(writer, "", writer->step->theta);
    write_exponent(writer, weight);
    if (weight != 1)
        write_outcome(writer, at_cell(writer, writer->step->factor));
    end_line(writer, _("Factor"));
}

static void work_out_subset(Writer *writer)
{
    const double weight = at_cell(writer, writer->step->kept);
    const double gamma = writer->calculation->replay->gamma;
    const double target = gamma * writer->step->observed;
    g_autoptr(GArray) terms = list_subset(writer);
    double sum = 0;
    gboolean has_one_weight = TRUE;
    for (guint i = 0; i < terms->len; i++) {
        sum += g_array_index(terms, Term, i).value;
        has_one_weight &= g_array_index(terms, Term, i).exponent == weight;
    }
    if (terms->len > 0)
        write_sum(writer, _("Sum so far"), terms);
    write_number(writer, "", gamma);
    write_number(writer, " × ", writer->step->observed);
    write_outcome(writer, target);
    end_line(writer, _("γ × observed sum"));
    if (weight == 0)
        say(writer, _("Factor"), _("1, since the cell is not in the subset"));
    else if (has_one_weight)
        write_ratio(writer, target, sum);
    else
        write_power(writer, terms, target);
    write_scaled_cell(writer);
}

static void clear_line(JtWorkedLine *line)
{
    g_free(line->arithmetic);
}

GArray *jt_calculation_work_out(const JtCalculation *calculation, const JtPoint *cell)
{
    const JtReplay *replay = calculation->replay;
    g_autoptr(GString) line = g_string_new(NULL);
    Writer writer = {.calculation = calculation,
                     .step = jt_replay_step(replay, calculation->step),
                     .before = jt_replay_before(replay, calculation->step),
                     .cell = cell,
                     .lines = g_array_new(FALSE, FALSE, sizeof(JtWorkedLine)),
                     .line = line};
    g_array_set_clear_func(writer.lines, (GDestroyNotify)clear_line);
    switch (replay->kind) {
    case JT_REPLAY_ICR:
        work_out_icr(&writer);
        break;
    case JT_REPLAY_SCALING:
        work_out_scaling(&writer);
        break;
    case JT_REPLAY_SUBSETS:
        work_out_subset(&writer);
        break;
    }
    return writer.lines;
}
