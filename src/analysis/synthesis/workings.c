/* The arithmetic behind two odds ratios that disagree, in the cells as they were typed. */
#include "analysis/shared/named-ranges.h"
#include "analysis/synthesis/report.h"
#include "base/number.h"

#include <string.h>

enum {
    LONGEST_FRACTION = 5,
    LONGEST_CELL = 12,
    CELL_DIGITS = 4,
    /* Nobody would multiply out a longer loop by hand. */
    MOST_FACTORS = 12,
};

static char *format_ratio(double value, int digits)
{
    g_autofree char *fraction = jt_number_as_fraction(value);
    return fraction != NULL && strlen(fraction) <= LONGEST_FRACTION
               ? g_steal_pointer(&fraction)
               : jt_number_format(value, digits);
}

static int count_telling_digits(const JtWitness *witness)
{
    const double first = witness->first_value;
    const double second = witness->second_value;
    const double relative = fabs(first - second) / fmax(fabs(first), fabs(second));
    return relative > 0 ? (int)CLAMP(2 - log10(relative), 3, 12) : 3;
}

void jt_witness_format_values(const JtWitness *witness, char *texts[2])
{
    texts[0] = format_ratio(witness->first_value, count_telling_digits(witness));
    texts[1] = format_ratio(witness->second_value, count_telling_digits(witness));
}

static gboolean reads_as(const char *text, double value)
{
    g_autofree char *stored = jt_number_normalise(text, TRUE);
    double read = 0;
    return jt_number_parse(stored, &read) && fabs(read - value) <= 1e-12 * fabs(value);
}

/* Numbers to be multiplied. */
typedef struct {
    GString *text;
    guint n;
    double value;
    gboolean is_rounded; /* one of them is shown with fewer digits than it has */
} Product;

static Product new_product(void)
{
    return (Product){.text = g_string_new(NULL), .value = 1};
}

static void clear_product(Product *product)
{
    g_string_free(product->text, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Product, clear_product)

static void multiply(Product *product, const char *text, double value)
{
    g_string_append_printf(product->text, "%s%s", product->n++ > 0 ? " · " : "", text);
    product->value *= value;
    product->is_rounded |= !reads_as(text, value);
}

static void multiply_cell(Product *product, JtCell cell)
{
    g_autofree char *typed = jt_cell_to_local_text(cell);
    g_autofree char *rounded = jt_number_format(cell.value, CELL_DIGITS);
    multiply(product, strlen(typed) <= LONGEST_CELL ? typed : rounded, cell.value);
}

static char *enclose(const Product *product)
{
    return product->n > 1 || strchr(product->text->str, '/') != NULL ||
                   strstr(product->text->str, "×") != NULL
               ? g_strdup_printf("(%s)", product->text->str)
               : g_strdup(product->text->str);
}

/* The sign keeps to its result when the line wraps. */
static char *equate(const char *left, gboolean is_rounded, const char *right, double value)
{
    return g_strdup_printf("%s %s\u00a0%s", left, is_rounded || !reads_as(right, value) ? "≈" : "=",
                           right);
}

/* One of the two values of a witness. */
typedef struct {
    const JtNamedModel *named;
    const JtWitness *witness;
    gboolean is_second;
} Side;

static int compare_indices(gconstpointer a, gconstpointer b)
{
    return (*(const gsize *)a > *(const gsize *)b) - (*(const gsize *)a < *(const gsize *)b);
}

/* In the order in which the table is read. Both cells of a factor lie in one row, so that rescaling
 * a rounded row cancels out. */
static Product multiply_cells(const Side *side, guint table, gboolean is_above)
{
    const JtSheet *sheet = jt_named_model_sheet(side->named, table);
    const JtTable *values = side->named->model.tables[table];
    const JtAxes axes = sheet != NULL ? jt_sheet_axes(sheet) : jt_axes_from_set(values->variables);
    g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(gsize));
    for (guint i = 0; i < side->witness->factors->len; i++) {
        const JtWitnessFactor *factor = &g_array_index(side->witness->factors, JtWitnessFactor, i);
        if (factor->table != table || factor->is_second != side->is_second)
            continue;
        const gsize index =
            jt_axes_index(&axes, &values->space, is_above ? &factor->above : &factor->below);
        g_array_append_val(indices, index);
    }
    g_array_sort(indices, compare_indices);
    Product product = new_product();
    for (guint i = 0; i < indices->len; i++) {
        const gsize index = g_array_index(indices, gsize, i);
        multiply_cell(&product, sheet != NULL ? jt_cells_get(sheet->cells, index)
                                              : (JtCell){.value = values->cells[index]});
    }
    return product;
}

/* A table's part of the side, which is also multiplied into `parts`. */
static char *work_out_part(const Side *side, guint table, Product *parts)
{
    g_auto(Product) above = multiply_cells(side, table, TRUE);
    g_auto(Product) below = multiply_cells(side, table, FALSE);
    const double value = above.value / below.value;
    g_autofree char *numerator = enclose(&above);
    g_autofree char *denominator = enclose(&below);
    g_autoptr(GString) quotient = g_string_new(NULL);
    g_string_printf(quotient, "%s / %s", numerator, denominator);
    /* A short one stays on one line. */
    if (above.n <= 2)
        g_string_replace(quotient, " ", "\u00a0", 0);
    g_autofree char *ratio = format_ratio(value, count_telling_digits(side->witness));
    multiply(parts, ratio, value);
    return equate(quotient->str, above.is_rounded || below.is_rounded, ratio, value);
}

static void work_out_side(JtResult *result, const Side *side)
{
    const gboolean is_odds_ratio = side->witness->kind == JT_WITNESS_ODDS_RATIO;
    const JtSet tables = side->is_second ? side->witness->second : side->witness->first;
    const char *last = NULL;
    g_auto(Product) parts = new_product();
    JT_FOR_EACH_MEMBER (table, tables) {
        g_autofree char *part = work_out_part(side, table, &parts);
        g_autofree char *text = jt_set_size(tables) > 1 ? g_strdup_printf(_("Its part: %s"), part)
                                : is_odds_ratio         ? g_strdup_printf(_("Odds ratio: %s"), part)
                                                        : g_strdup_printf(_("Odds: %s"), part);
        last = side->named->names->pdata[table];
        jt_result_add_working(result, last, text);
    }
    if (parts.n < 2)
        return;
    g_autofree char *ratio = format_ratio(parts.value, count_telling_digits(side->witness));
    g_autofree char *whole = equate(parts.text->str, parts.is_rounded, ratio, parts.value);
    g_autofree char *text = g_strdup_printf(_("The parts together: %s"), whole);
    jt_result_add_working(result, last, text);
}

void jt_report_workings(JtResult *result, const JtNamedModel *named, const JtWitness *witness)
{
    if (witness->factors == NULL || witness->factors->len > MOST_FACTORS)
        return;
    work_out_side(result, &(Side){named, witness, FALSE});
    work_out_side(result, &(Side){named, witness, TRUE});
}
