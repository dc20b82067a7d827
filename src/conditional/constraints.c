#include "conditional/constraints.h"

#include "table/sweep.h"

/* What rounding leaves of the sum of a row. */
static const double SUM_ERROR = 1e-12;

/* The sums of the ends of a row's cells. One that is left out counts as 0 or 1. */
typedef struct {
    double lower;
    double upper;
} Ends;

static void add_cell(GArray *constraints, JtConstraint place, Ends cell, Ends *row)
{
    if (cell.upper <= 0)
        return;
    const gboolean needs_lower =
        cell.lower > 0 && cell.lower > 1 - (row->upper - cell.upper) + SUM_ERROR;
    const gboolean needs_upper =
        cell.upper < 1 && cell.upper < 1 - (row->lower - cell.lower) - SUM_ERROR;
    if (cell.lower == cell.upper && (needs_lower || needs_upper)) {
        place.relation = JT_EXACTLY;
        place.bound = cell.lower;
        g_array_append_val(constraints, place);
        return;
    }
    const JtConstraint lower = {place.table, place.cell, place.row, JT_AT_LEAST, cell.lower};
    const JtConstraint upper = {place.table, place.cell, place.row, JT_AT_MOST, cell.upper};
    if (needs_lower)
        g_array_append_val(constraints, lower);
    else
        row->lower -= cell.lower;
    if (needs_upper)
        g_array_append_val(constraints, upper);
    else
        row->upper += 1 - cell.upper;
}

/* The largest cell goes first, and so is the one left out: 1 − bound would cancel there. */
static void add_table(GArray *constraints, const JtRanges *ranges, guint j)
{
    const JtSpace *space = jt_ranges_space(ranges);
    const JtSignature signature = ranges->outline.signatures[j];
    const JtRangeTable *table = &ranges->tables[j];
    g_autofree guint32 *first = jt_space_map(space, signature.given, table->lower->variables);
    g_autofree guint32 *step = jt_space_map(space, signature.of, table->lower->variables);
    const gsize length = jt_space_size(space, signature.of);
    for (guint32 row = 0; row < table->must_occur->n_cells; row++) {
        const double *lower = table->lower->cells + first[row];
        const double *upper = table->upper->cells + first[row];
        Ends sums = {0};
        gsize largest = 0;
        for (gsize k = 0; k < length; k++) {
            sums.lower += lower[step[k]];
            sums.upper += upper[step[k]];
            largest = upper[step[k]] > upper[step[largest]] ? k : largest;
        }
        for (gsize i = 0; i < length; i++) {
            const guint32 at = step[(largest + i) % length];
            add_cell(constraints, (JtConstraint){.table = j, .cell = first[row] + at, .row = row},
                     (Ends){lower[at], upper[at]}, &sums);
        }
    }
}

GArray *jt_ranges_list_constraints(const JtRanges *ranges)
{
    GArray *constraints = g_array_new(FALSE, FALSE, sizeof(JtConstraint));
    for (guint j = 0; j < ranges->outline.n_tables; j++)
        add_table(constraints, ranges, j);
    return constraints;
}

void jt_constraints_combine(const JtRanges *ranges, const GArray *constraints,
                            const double *multipliers, JtTable *sum)
{
    for (guint k = 0; k < constraints->len;) {
        const guint j = jt_constraint_at(constraints, k)->table;
        const JtRangeTable *table = &ranges->tables[j];
        g_autofree double *of_cells = g_new0(double, table->lower->n_cells);
        g_autofree double *of_rows = g_new0(double, table->must_occur->n_cells);
        for (; k < constraints->len && jt_constraint_at(constraints, k)->table == j; k++) {
            const JtConstraint *constraint = jt_constraint_at(constraints, k);
            of_cells[constraint->cell] += multipliers[k];
            of_rows[constraint->row] -= multipliers[k] * constraint->bound;
        }
        JtSweep sweep;
        jt_sweep_init(&sweep, &sum->space, table->lower->variables, table->must_occur->variables,
                      0);
        jt_sweep_add(&sweep, of_rows, of_cells);
        jt_sweep_init(&sweep, &sum->space, sum->variables, table->lower->variables, 0);
        jt_sweep_add(&sweep, of_cells, sum->cells);
    }
}
