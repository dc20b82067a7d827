#include "ranges/decision.h"

#include <math.h>

/* What is left of a multiplier of 0, and of a sum of 0 against the sizes of its terms. */
static const double NOISE = 1e-11;

void jt_decision_clear(JtDecision *decision)
{
    g_clear_pointer(&decision->joint, jt_table_unref);
    g_clear_pointer(&decision->blamed, g_array_unref);
}

/* Each on the side that its relation allows. */
static double *read_multipliers(const JtRangeProgramme *self, double *size)
{
    double *multipliers = g_new0(double, self->constraints->len + 1);
    for (guint k = 0; k < self->constraints->len; k++) {
        const JtRelation relation = jt_constraint_at(self->constraints, k)->relation;
        const double dual = jt_programme_dual(self->programme, k);
        if ((dual > NOISE && relation != JT_AT_MOST) || (dual < -NOISE && relation != JT_AT_LEAST))
            multipliers[k] = dual;
        *size += fabs(multipliers[k]);
    }
    return multipliers;
}

/* Farkas's lemma: if a sum of the constraints has no positive coefficient, every joint that keeps
 * them is 0 where it has a negative one. The optimum makes that −1 in a row that cannot occur. */
static gboolean proves_starved(const JtRangeProgramme *self, const double *multipliers, double size,
                               JtRow row)
{
    const JtTable *allowed = self->allowed;
    g_autoptr(JtTable) sum = jt_table_new(&allowed->space, allowed->variables);
    jt_constraints_combine(self->ranges, self->constraints, multipliers, sum);
    g_autofree guint32 *row_of = jt_space_map(&allowed->space, allowed->variables,
                                              self->ranges->outline.signatures[row.table].given);
    for (gsize i = 0; i < sum->n_cells; i++) {
        if (allowed->cells[i] > 0 && sum->cells[i] > (row_of[i] == row.row ? -0.5 : NOISE * size))
            return FALSE;
    }
    return NOISE * size < 0.01;
}

static GArray *list_blamed(const JtRangeProgramme *self, const double *multipliers, JtRow starved)
{
    const JtRanges *ranges = self->ranges;
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(JtRow));
    guint k = 0;
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        const JtRangeTable *table = &ranges->tables[j];
        g_autofree gboolean *is_blamed = g_new0(gboolean, table->must_occur->n_cells);
        g_autofree guint32 *row_of = jt_ranges_map_rows(ranges, j);
        for (gsize i = 0; i < table->upper->n_cells; i++)
            is_blamed[row_of[i]] |= table->upper->cells[i] <= 0;
        for (; k < self->constraints->len && jt_constraint_at(self->constraints, k)->table == j;
             k++)
            is_blamed[jt_constraint_at(self->constraints, k)->row] |= multipliers[k] != 0;
        for (guint32 row = 0; row < table->must_occur->n_cells; row++) {
            if (is_blamed[row] || (j == starved.table && row == starved.row))
                g_array_append_vals(rows, &(JtRow){j, row}, 1);
        }
    }
    return rows;
}

/* The least total by which rows fall short of a mass of 1. In a cone, each does so by 0 or by 1. */
JtDecision jt_range_programme_decide(const JtRangeProgramme *self, GCancellable *cancellable)
{
    const JtRanges *ranges = self->ranges;
    g_autoptr(GArray) needed = jt_range_programme_list_needed(self);
    if (needed->len == 0) {
        JtTable *joint = jt_table_copy(self->allowed);
        jt_table_normalise(joint, ranges->outline.delta);
        return self->cells->len > 0
                   ? (JtDecision){JT_ANSWER_YES, TRUE, joint, NULL}
                   : (JtDecision){JT_ANSWER_NO, TRUE, joint, jt_ranges_list_rows(ranges)};
    }
    g_autofree guint *shortfalls = g_new(guint, needed->len);
    for (guint k = 0; k < needed->len; k++) {
        const guint row = jt_programme_add_row(self->programme, 1, INFINITY);
        shortfalls[k] = jt_programme_add_column(self->programme, 0, INFINITY, 1);
        jt_programme_set(self->programme, row, shortfalls[k], 1);
        jt_programme_set(self->programme, row,
                         jt_range_programme_mass(self, g_array_index(needed, JtRow, k)), 1);
    }
    jt_programme_prefer_dual(self->programme);
    if (!jt_programme_solve(self->programme, cancellable, NULL))
        return (JtDecision){0};
    for (guint k = 0; k < needed->len; k++) {
        if (jt_programme_value(self->programme, shortfalls[k]) < 0.5)
            continue;
        const JtRow starved = g_array_index(needed, JtRow, k);
        double size = 0;
        g_autofree double *multipliers = read_multipliers(self, &size);
        return (JtDecision){JT_ANSWER_NO, proves_starved(self, multipliers, size, starved), NULL,
                            list_blamed(self, multipliers, starved)};
    }
    JtTable *joint = jt_range_programme_joint(self);
    return (JtDecision){JT_ANSWER_YES,
                        jt_ranges_misfit(ranges, joint).largest <= JT_RANGE_TOLERANCE, joint, NULL};
}

JtDecision jt_ranges_decide(const JtRanges *ranges, GCancellable *cancellable)
{
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(ranges);
    return self != NULL ? jt_range_programme_decide(self, cancellable) : (JtDecision){0};
}

JtAnswer jt_ranges_can_fit(const JtRanges *ranges, GCancellable *cancellable)
{
    g_auto(JtDecision) decision = jt_ranges_decide(ranges, cancellable);
    return decision.is_checked ? decision.fits : JT_ANSWER_UNKNOWN;
}
