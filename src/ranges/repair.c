#include "ranges/repair.h"

#include "numeric/random.h"
#include "ranges/decision.h"
#include "ranges/programme.h"

#include <math.h>

enum {
    MOST_ROUNDS = 8
};

/* A solve takes about rows × coefficients, and a repair with its conflict takes about 50 solves. */
static const double MOST_SOLVING_WORK = 4e7;

static const double NO_SLACK = 1e-12;

/* The allowance is 4,000 times the precision. A row whose probability vanishes at the least change
 * thus grows by thousands, where any other changes by a small factor. */
static const double STARVED_GROWTH = 100;

gboolean jt_ranges_can_repair(const JtRanges *ranges)
{
    const double cells = (double)jt_space_size(jt_ranges_space(ranges), ranges->outline.variables);
    double rows = 0;
    for (guint j = 0; j < ranges->outline.n_tables; j++)
        rows += 3 * (double)ranges->tables[j].lower->n_cells;
    return cells <= JT_RANGES_MOST_CELLS &&
           rows * (2 * rows + cells * ranges->outline.n_tables) <= MOST_SOLVING_WORK;
}

static void require_rows(const JtRangeProgramme *self, const GArray *needed)
{
    for (guint k = 0; k < needed->len; k++)
        jt_programme_set_bounds(self->programme,
                                jt_range_programme_mass(self, g_array_index(needed, JtRow, k)), 1,
                                INFINITY);
}

/* The least slack that the constraints need while every row has a mass of 1 or more. Unlike the
 * programme of a decision, this one changes smoothly as the least change is passed. */
static JtAnswer fits_within(const JtRanges *ranges, double change, GCancellable *cancellable)
{
    g_autoptr(JtRanges) wide = jt_ranges_widen(ranges, change);
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(wide);
    if (self == NULL)
        return JT_ANSWER_UNKNOWN;
    g_autoptr(GArray) needed = jt_range_programme_list_needed(self);
    require_rows(self, needed);
    const guint slack = jt_programme_add_column(self->programme, 0, INFINITY, 1);
    for (guint k = 0; k < self->constraints->len; k++) {
        const JtRelation relation = jt_constraint_at(self->constraints, k)->relation;
        if (relation != JT_EXACTLY)
            jt_programme_set(self->programme, k, slack, relation == JT_AT_LEAST ? 1 : -1);
    }
    jt_programme_prefer_dual(self->programme);
    if (!jt_programme_solve(self->programme, cancellable, NULL))
        return JT_ANSWER_UNKNOWN;
    if (jt_programme_value(self->programme, slack) > NO_SLACK)
        return JT_ANSWER_NO;
    g_autoptr(JtTable) joint = jt_range_programme_joint(self);
    return jt_ranges_misfit(wide, joint).largest <= JT_RANGE_TOLERANCE ? JT_ANSWER_YES
                                                                       : JT_ANSWER_NO;
}

double jt_ranges_least_change(const JtRanges *ranges, double precision, GCancellable *cancellable)
{
    g_autoptr(JtRanges) widest = jt_ranges_widen(ranges, 1);
    const JtAnswer is_possible = jt_ranges_can_fit(widest, cancellable);
    if (is_possible != JT_ANSWER_YES)
        return is_possible == JT_ANSWER_NO ? INFINITY : NAN;
    double too_little = 0;
    double enough = 1;
    while (enough - too_little > precision) {
        /* Most changes are small, so the first cuts are not in the middle. */
        const double middle = too_little > 0 ? (too_little + enough) / 2 : enough / 8;
        const JtAnswer fits = fits_within(ranges, middle, cancellable);
        if (fits == JT_ANSWER_UNKNOWN)
            return enough - too_little <= 4 * precision && !g_cancellable_is_cancelled(cancellable)
                       ? enough
                       : NAN;
        *(fits == JT_ANSWER_YES ? &enough : &too_little) = middle;
    }
    return enough;
}

/* The joint whose rarest row is likeliest, to within 1%, and that row's share. NULL if none was
 * found. */
static JtTable *find_evenest(const JtRanges *wide, double *rarest, GCancellable *cancellable)
{
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(wide);
    g_autoptr(GArray) needed = jt_range_programme_list_needed(self);
    require_rows(self, needed);
    /* With equal costs so many pivots tie that the simplex stalls. */
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    for (guint k = 0; k < self->cells->len; k++)
        jt_programme_set_cost(self->programme, k, 1 + gsl_rng_uniform(rng) / 100);
    jt_programme_prefer_dual(self->programme);
    *rarest = 0;
    if (!jt_programme_solve(self->programme, cancellable, NULL))
        return NULL;
    double total = 0;
    for (guint k = 0; k < self->cells->len; k++)
        total += jt_programme_value(self->programme, k);
    *rarest = 1 / total;
    return jt_range_programme_joint(self);
}

/* A column that is at least as large as a cell's excess over its own interval, times its row's
 * mass. */
static guint add_excess(const JtRangeProgramme *self, const JtRangeTable *typed, JtRow row,
                        guint32 cell)
{
    const double ends[2] = {typed->lower->cells[cell], typed->upper->cells[cell]};
    const guint excess = jt_programme_add_column(self->programme, 0, INFINITY, 0);
    for (int side = 0; side < 2; side++) {
        if (ends[side] == side)
            continue;
        const double sign = side == 0 ? 1 : -1;
        const guint line = jt_programme_add_row(self->programme, 0, INFINITY);
        jt_programme_set(self->programme, line, excess, 1);
        jt_programme_set(self->programme, line, jt_range_programme_cell(self, row.table, cell),
                         sign);
        jt_programme_set(self->programme, line, jt_range_programme_mass(self, row),
                         -sign * ends[side]);
    }
    return excess;
}

/* The total change is Σ excess / mass. This is its tangent at the last joint, with each mass
 * within a factor of `reach` of what it is there. */
static void add_changes(const JtRangeProgramme *self, const JtRanges *typed, guint j,
                        const JtTable *last, double reach)
{
    const JtRangeTable *table = &typed->tables[j];
    const JtSignature signature = typed->outline.signatures[j];
    g_autoptr(JtTable) masses = jt_table_margin(last, signature.given);
    g_autoptr(JtTable) found = jt_table_conditional(last, signature.of, signature.given);
    g_autofree guint32 *row_of = jt_ranges_map_rows(typed, j);
    g_autofree double *changes = g_new0(double, masses->n_cells);
    for (guint32 i = 0; i < found->n_cells; i++) {
        if (table->must_occur->cells[row_of[i]] <= 0 || table->is_fixed->cells[i] > 0)
            continue;
        jt_programme_set_cost(self->programme, add_excess(self, table, (JtRow){j, row_of[i]}, i),
                              1 / masses->cells[row_of[i]]);
        changes[row_of[i]] += fmax(fmax(table->lower->cells[i] - found->cells[i],
                                        found->cells[i] - table->upper->cells[i]),
                                   0);
    }
    for (guint32 row = 0; row < masses->n_cells; row++) {
        if (table->must_occur->cells[row] <= 0)
            continue;
        const guint mass = jt_range_programme_mass(self, (JtRow){j, row});
        jt_programme_set_bounds(self->programme, mass, masses->cells[row] / reach,
                                masses->cells[row] * reach);
        jt_programme_set_cost(self->programme, mass, -changes[row] / masses->cells[row]);
    }
}

/* Scales a joint so that its rarest row that must occur has the mass 1. */
static JtTable *scale_up(const JtRanges *ranges, const JtTable *joint)
{
    double rarest = 1;
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        g_autoptr(JtTable) masses = jt_table_margin(joint, ranges->outline.signatures[j].given);
        for (gsize row = 0; row < masses->n_cells; row++)
            rarest = ranges->tables[j].must_occur->cells[row] > 0 ? fmin(rarest, masses->cells[row])
                                                                  : rarest;
    }
    g_autoptr(JtTable) factor = jt_table_new_filled(&joint->space, 0, 1 / rarest);
    return jt_table_product(joint, factor);
}

/* Successive linear programming in a trust region (Nocedal and Wright, "Numerical Optimization",
 * chapter 18). Takes ownership of the joint. */
static JtTable *lessen_change(const JtRanges *typed, const JtRanges *wide, JtTable *joint,
                              GCancellable *cancellable)
{
    double reach = 4;
    double total = jt_ranges_misfit(typed, joint).total;
    for (guint round = 0; round < MOST_ROUNDS; round++) {
        g_autoptr(JtRangeProgramme) self = jt_range_programme_new(wide);
        g_autoptr(JtTable) last = scale_up(typed, joint);
        for (guint j = 0; j < typed->outline.n_tables; j++)
            add_changes(self, typed, j, last, reach);
        if (!jt_programme_solve(self->programme, cancellable, NULL))
            break;
        g_autoptr(JtTable) next = jt_range_programme_joint(self);
        const double gain = total - jt_ranges_misfit(typed, next).total;
        const gboolean fits = jt_ranges_misfit(wide, next).largest <= JT_RANGE_TOLERANCE;
        if (fits && gain > -1e-12) {
            jt_table_unref(joint);
            joint = g_steal_pointer(&next);
            total -= gain;
        }
        if (fits && fabs(gain) <= 1e-4 * total)
            break;
        if (!fits || gain < 0)
            reach = sqrt(reach);
    }
    return joint;
}

JtRepair jt_ranges_repair(const JtRanges *ranges, GCancellable *cancellable)
{
    JtRepair repair = {.least_change =
                           jt_ranges_least_change(ranges, JT_CHANGE_PRECISION, cancellable)};
    if (!isfinite(repair.least_change))
        return repair;
    g_autoptr(JtRanges) tight = jt_ranges_widen(ranges, repair.least_change);
    g_autoptr(JtRanges) loose = jt_ranges_widen(ranges, repair.least_change + JT_STARVED_ALLOWANCE);
    double rarest[2] = {0};
    g_autoptr(JtTable) at_least = find_evenest(tight, &rarest[0], cancellable);
    g_autoptr(JtTable) beyond = find_evenest(loose, &rarest[1], cancellable);
    repair.starves = at_least != NULL && rarest[1] > STARVED_GROWTH * rarest[0];
    const JtRanges *wide = repair.starves ? loose : tight;
    const JtTable *joint = repair.starves ? beyond : at_least;
    if (joint != NULL && jt_ranges_misfit(wide, joint).largest <= JT_RANGE_TOLERANCE)
        repair.joint = lessen_change(ranges, wide, jt_table_ref(joint), cancellable);
    if (repair.starves && repair.least_change <= JT_CHANGE_PRECISION)
        repair.least_change = 0;
    return repair;
}

void jt_repair_clear(JtRepair *repair)
{
    g_clear_pointer(&repair->joint, jt_table_unref);
}
