#include "conditional/entropy.h"

#include "base/budget.h"
#include "conditional/moments.h"
#include "numeric/cholesky.h"

#include <math.h>

enum {
    /* Equalities take about ten, and inequalities about 25. */
    MOST_STEPS = 100,
    FEWEST_STEPS = 30,
    MOST_HALVINGS = 40,
};

/* Over all steps, in cells of the joint times tables. */
static const double MOST_WORK = 8e8;
static const double MOST_MARGIN_CELLS = 1 << 25;

/* Added to a unit diagonal. Constraints that depend on one another then share their multiplier if
 * they agree, and give a huge step, which refutes them, if they do not. */
static const double DAMPING = 1e-12;

/* A constraint that only just binds is off by about the square root of the barrier. */
static const double LAST_BARRIER = 1e-16;
static const double LAST_VIOLATION = 1e-11;

/* In logarithms of cells. A cell that is being forced to 0 keeps falling by about 1 a step. */
static const double LAST_MOVE = 1e-6;
static const double LARGEST_RISE = 30;

/* A step goes at most this share of the way to a multiplier or a slack of 0. */
static const double TO_BOUNDARY = 0.995;

typedef struct {
    const JtRanges *ranges;
    const JtTable *start;
    GCancellable *cancellable;
    GArray *constraints;
    guint n;
    guint n_inequalities;
    JtConstraintMoments *moments;
    gsize n_slices; /* combinations of Δ */
    guint32 *slice_of;
    JtTable *exponent;
    JtTable *joint;
    JtTable *move;   /* of the exponent, in a whole step */
    double *highest; /* exponent of each slice */
    /* For each constraint. The slack and the multiplier of an inequality have its sign. */
    guint32 *slice;
    double *sign; /* 0 for an equality */
    double *multipliers;
    double *slacks;
    double *means;
    double *masses;
    double *step;
} Solver;

static void clear_solver(Solver *self)
{
    g_clear_pointer(&self->moments, jt_constraint_moments_free);
    g_array_unref(self->constraints);
    jt_table_unref(self->exponent);
    jt_table_unref(self->joint);
    jt_table_unref(self->move);
    g_free(self->slice_of);
    g_free(self->highest);
    g_free(self->slice);
    g_free(self->sign);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solver, clear_solver)

/* Drops the constraints that hold whatever the cells of the start become. */
static void drop_idle(GArray *constraints, const JtRanges *ranges, const JtTable *start)
{
    guint kept = 0;
    for (guint k = 0; k < constraints->len;) {
        const guint j = jt_constraint_at(constraints, k)->table;
        g_autoptr(JtTable) cells = jt_table_support(start, ranges->tables[j].lower->variables);
        g_autoptr(JtTable) rows = jt_table_margin(cells, ranges->outline.signatures[j].given);
        for (; k < constraints->len && jt_constraint_at(constraints, k)->table == j; k++) {
            const JtConstraint constraint = *jt_constraint_at(constraints, k);
            const double own = cells->cells[constraint.cell];
            const double others = rows->cells[constraint.row] - own;
            if (own + others > 0 && !(own == 0 && constraint.relation == JT_AT_MOST) &&
                !(others == 0 && constraint.relation == JT_AT_LEAST))
                g_array_index(constraints, JtConstraint, kept++) = constraint;
        }
    }
    g_array_set_size(constraints, kept);
}

static void set_up(Solver *self)
{
    const JtSpace *space = &self->start->space;
    const JtOutline *outline = &self->ranges->outline;
    const gsize n = self->n;
    self->n_slices = jt_space_size(space, outline->delta);
    self->slice_of = jt_space_map(space, outline->variables, outline->delta);
    self->exponent = jt_table_new(space, outline->variables);
    self->joint = jt_table_new(space, outline->variables);
    self->move = jt_table_new(space, outline->variables);
    self->highest = g_new(double, self->n_slices);
    self->slice = g_new0(guint32, n + 1);
    self->sign = g_new0(double, 6 * n + 1);
    self->multipliers = self->sign + n;
    self->slacks = self->sign + 2 * n;
    self->means = self->sign + 3 * n;
    self->masses = self->sign + 4 * n;
    self->step = self->sign + 5 * n;
    for (guint k = 0; k < n; k++) {
        const JtConstraint *constraint = jt_constraint_at(self->constraints, k);
        const JtPoint row =
            jt_space_point(space, outline->signatures[constraint->table].given, constraint->row);
        self->slice[k] = (guint32)jt_space_index(space, outline->delta, &row);
        self->sign[k] = constraint->relation == JT_EXACTLY    ? 0
                        : constraint->relation == JT_AT_LEAST ? 1
                                                              : -1;
        self->multipliers[k] = self->slacks[k] = self->sign[k] / 10;
        self->n_inequalities += constraint->relation != JT_EXACTLY;
    }
    jt_constraints_combine(self->ranges, self->constraints, self->multipliers, self->exponent);
}

static void find_joint(const Solver *self)
{
    const double *start = self->start->cells;
    const double *exponent = self->exponent->cells;
    for (gsize s = 0; s < self->n_slices; s++)
        self->highest[s] = -INFINITY;
    for (gsize i = 0; i < self->joint->n_cells; i++) {
        if (start[i] > 0 && exponent[i] > self->highest[self->slice_of[i]])
            self->highest[self->slice_of[i]] = exponent[i];
    }
    for (gsize i = 0; i < self->joint->n_cells; i++)
        self->joint->cells[i] =
            start[i] > 0 ? start[i] * exp(exponent[i] - self->highest[self->slice_of[i]]) : 0;
    jt_table_normalise(self->joint, self->ranges->outline.delta);
}

/* The exponent's mean under a joint that fits is at least 0, less what the tolerance of the tables
 * allows. Returns the constraint with the largest multiplier in a slice that fails this, or -1. */
static int find_refuted(const Solver *self)
{
    double size = 0;
    for (guint k = 0; k < self->n; k++)
        size += fabs(self->multipliers[k]);
    int found = -1;
    for (guint k = 0; k < self->n; k++) {
        if (self->highest[self->slice[k]] < -JT_RANGE_TOLERANCE * size &&
            (found < 0 || fabs(self->multipliers[k]) > fabs(self->multipliers[found])))
            found = (int)k;
    }
    return found;
}

/* Of an equality relative to its cell, and of an inequality on the scale of the conditionals. */
static double measure_violation(const Solver *self)
{
    double worst = 0;
    for (guint k = 0; k < self->n; k++) {
        const double excess = self->sign[k] == 0 ? fabs(self->means[k]) /
                                                       jt_constraint_at(self->constraints, k)->bound
                                                 : -self->sign[k] * self->means[k];
        worst = fmax(worst, self->masses[k] > 0 ? excess / self->masses[k] : INFINITY);
    }
    return worst;
}

static double measure_barrier(const Solver *self)
{
    double sum = 0;
    for (guint k = 0; k < self->n; k++)
        sum += self->sign[k] != 0 ? self->multipliers[k] * self->slacks[k] : 0;
    return sum / MAX(self->n_inequalities, 1);
}

static double gradient_at(const Solver *self, guint k, double barrier)
{
    return self->means[k] - (self->sign[k] != 0 ? barrier / self->multipliers[k] : 0);
}

/* Takes ownership of the products. */
static void find_step(const Solver *self, double *products, double barrier)
{
    const gsize n = self->n;
    g_autofree double *scale = g_new(double, n + 1);
    for (gsize k = 0; k < n; k++) {
        products[k * n + k] += self->sign[k] != 0 ? self->slacks[k] / self->multipliers[k] : 0;
        scale[k] = products[k * n + k] > 1e-280 ? 1 / sqrt(products[k * n + k]) : 0;
        for (gsize i = 0; i <= k; i++) {
            const double centre =
                self->slice[i] == self->slice[k] ? self->means[i] * self->means[k] : 0;
            products[k * n + i] = (products[k * n + i] - centre) * scale[k] * scale[i];
        }
        products[k * n + k] += DAMPING;
        self->step[k] = -gradient_at(self, (guint)k, barrier) * scale[k];
    }
    g_autoptr(JtCholesky) factor =
        jt_cholesky_new(products, self->n, NULL, DAMPING / 10, self->cancellable);
    jt_cholesky_solve(factor, self->step);
    for (gsize k = 0; k < n; k++)
        self->step[k] *= scale[k];
    memset(self->move->cells, 0, self->move->n_cells * sizeof(double));
    jt_constraints_combine(self->ranges, self->constraints, self->step, self->move);
}

/* How the exponent moves against its mean in each slice, which is all that changes the joint. */
typedef struct {
    double *means;
    double rise;
    double fall;
} Move;

static Move measure_move(const Solver *self)
{
    Move move = {g_new0(double, self->n_slices), 0, 0};
    for (guint k = 0; k < self->n; k++)
        move.means[self->slice[k]] += self->step[k] * self->means[k];
    for (gsize i = 0; i < self->move->n_cells; i++) {
        const double change =
            self->start->cells[i] > 0 ? self->move->cells[i] - move.means[self->slice_of[i]] : 0;
        move.rise = MAX(move.rise, change);
        move.fall = MAX(move.fall, -change);
    }
    return move;
}

/* The change of Σ log(total of a slice) − barrier · Σ log |multiplier|, without cancellation. */
static double measure_change(const Solver *self, const Move *move, double length, double barrier)
{
    g_autofree double *growth = g_new0(double, self->n_slices);
    for (gsize i = 0; i < self->joint->n_cells; i++) {
        if (self->joint->cells[i] > 0)
            growth[self->slice_of[i]] +=
                self->joint->cells[i] *
                expm1(length * (self->move->cells[i] - move->means[self->slice_of[i]]));
    }
    double change = 0;
    for (gsize s = 0; s < self->n_slices; s++)
        change += length * move->means[s] + log1p(growth[s]);
    for (guint k = 0; k < self->n; k++)
        change -=
            self->sign[k] != 0 ? barrier * log1p(length * self->step[k] / self->multipliers[k]) : 0;
    return change;
}

/* The longest share of a step, up to 1, that keeps a number on its side of 0. */
static double limit_length(double length, double value, double step)
{
    return step / value < 0 ? fmin(length, -TO_BOUNDARY * value / step) : length;
}

/* By Armijo's rule. A step that hardly moves any cell is within the reach of the quadratic model.
 */
static double choose_length(const Solver *self, const Move *move, double barrier)
{
    double length = fmin(1, LARGEST_RISE / move->rise);
    double slope = 0;
    for (guint k = 0; k < self->n; k++) {
        slope += gradient_at(self, k, barrier) * self->step[k];
        length =
            self->sign[k] != 0 ? limit_length(length, self->multipliers[k], self->step[k]) : length;
    }
    for (guint halvings = 0; halvings < MOST_HALVINGS && length * (move->rise + move->fall) > 0.01;
         halvings++) {
        if (measure_change(self, move, length, barrier) <= 0.01 * length * slope)
            break;
        length /= 2;
    }
    return length;
}

/* Returns the share of their own step that the slacks could take. */
static double take_step(const Solver *self, double length, double barrier)
{
    g_autofree double *changes = g_new0(double, self->n + 1);
    double share = 1;
    for (guint k = 0; k < self->n; k++) {
        if (self->sign[k] == 0)
            continue;
        changes[k] =
            (barrier - self->slacks[k] * self->step[k]) / self->multipliers[k] - self->slacks[k];
        share = limit_length(share, self->slacks[k], changes[k]);
    }
    for (guint k = 0; k < self->n; k++) {
        self->slacks[k] += share * changes[k];
        self->multipliers[k] += length * self->step[k];
    }
    for (gsize i = 0; i < self->move->n_cells; i++)
        self->exponent->cells[i] += length * self->move->cells[i];
    return share;
}

static JtAnswer iterate(const Solver *self, JtRow *row)
{
    const double affordable =
        MOST_WORK / (double)self->joint->n_cells / self->ranges->outline.n_tables;
    const guint most = (guint)CLAMP(affordable, FEWEST_STEPS, MOST_STEPS);
    double last_move = self->n > 0 ? INFINITY : 0;
    double last_length = 0;
    for (guint steps = 0; !g_cancellable_is_cancelled(self->cancellable); steps++) {
        find_joint(self);
        const int refuted = find_refuted(self);
        if (refuted >= 0) {
            const JtConstraint *constraint = jt_constraint_at(self->constraints, (guint)refuted);
            *row = (JtRow){constraint->table, constraint->row};
            return JT_ANSWER_NO;
        }
        g_autofree double *products = g_new0(double, (gsize)self->n * self->n + 1);
        jt_constraint_moments_find(self->moments, self->joint, self->means, self->masses, products);
        const gboolean rests = last_move <= LAST_MOVE && measure_barrier(self) <= 10 * LAST_BARRIER;
        if (steps == most || (rests && measure_violation(self) <= LAST_VIOLATION))
            return rests ? JT_ANSWER_YES : JT_ANSWER_UNKNOWN;
        /* The barrier falls fast only while whole steps can be taken. */
        const double barrier =
            fmax(measure_barrier(self) * fmax(pow(1 - last_length, 2), 0.03), LAST_BARRIER);
        find_step(self, g_steal_pointer(&products), barrier);
        const Move move = measure_move(self);
        const double length = choose_length(self, &move, barrier);
        g_free(move.means);
        last_move = move.rise + move.fall;
        if (!isfinite(last_move))
            break;
        last_length = fmin(length, take_step(self, length, barrier));
    }
    return JT_ANSWER_UNKNOWN;
}

JtAnswer jt_entropy_maximise(const JtRanges *ranges, const JtTable *start, JtTable **joint,
                             JtRow *row, GCancellable *cancellable)
{
    if (start->n_cells > JT_ENTROPY_MOST_CELLS)
        return JT_ANSWER_UNKNOWN;
    g_auto(Solver) self = {.ranges = ranges,
                           .start = start,
                           .cancellable = cancellable,
                           .constraints = jt_ranges_list_constraints(ranges)};
    drop_idle(self.constraints, ranges, start);
    self.n = self.constraints->len;
    if (self.n > JT_ENTROPY_MOST_CONSTRAINTS)
        return JT_ANSWER_UNKNOWN;
    self.moments = jt_constraint_moments_new(ranges, self.constraints);
    const double margins = jt_constraint_moments_count_cells(self.moments);
    /* The crossed classes of a pair of tables take up to six times the products. */
    if (margins > MOST_MARGIN_CELLS ||
        !jt_budget_claim_numbers(cancellable,
                                 6 * (double)start->n_cells + margins + 7.0 * self.n * self.n))
        return JT_ANSWER_UNKNOWN;
    set_up(&self);
    const JtAnswer answer = iterate(&self, row);
    if (answer != JT_ANSWER_YES)
        return answer;
    if (jt_ranges_misfit(ranges, self.joint).largest > JT_RANGE_TOLERANCE)
        return JT_ANSWER_UNKNOWN;
    *joint = jt_table_ref(self.joint);
    return JT_ANSWER_YES;
}
