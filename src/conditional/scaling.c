#include "conditional/scaling.h"

#include "table/sweep.h"

#include <math.h>

enum {
    FEWEST_SWEEPS = 200,
    PATIENT_SWEEPS = 2000,
    MOST_SWEEPS = 20000,
    SWEEPS_BETWEEN_REVIEWS = 100,
};

static const double MOST_WORK = 5e8;

/* On the largest relative difference between a cell of a target and the table's conditional. */
static const double TOLERANCE = 1e-13;
static const double ACCEPTED = JT_RATIO_TOLERANCE / 10;

typedef struct {
    const JtTable *target;
    gboolean is_margin;
    JtSweep sweep;
    JtTable *factor; /* first the table's margin, then what to scale by */
    guint32 *row_of;
    JtTable *row_mass;
    JtTable *row_log;
} Step;

/* Sets the factor of a step, and returns how far the table was from its target. The closest table
 * with the conditional f gives row b the mass q(b) exp(−KL(f(· | b) ‖ q(· | b))). */
static double find_factor(const Step *step)
{
    const double *f = step->target->cells;
    double *q = step->factor->cells;
    double *mass = step->row_mass->cells;
    double *row_log = step->row_log->cells;
    for (gsize row = 0; row < step->row_mass->n_cells; row++)
        mass[row] = row_log[row] = 0;
    for (gsize i = 0; i < step->factor->n_cells; i++)
        mass[step->row_of[i]] += q[i];

    double worst = 0;
    for (gsize i = 0; i < step->factor->n_cells; i++) {
        const double found = q[i] > 0 ? q[i] / mass[step->row_of[i]] : 0;
        q[i] = found > 1e-290 ? f[i] / found : 0;
        if (f[i] > 0 || found > 0)
            worst = fmax(worst, fabs(found - f[i]) / fmax(found, f[i]));
        if (f[i] > 0 && !step->is_margin)
            row_log[step->row_of[i]] -= q[i] > 0 ? f[i] * log(q[i]) : INFINITY;
    }
    if (!step->is_margin) {
        for (gsize row = 0; row < step->row_log->n_cells; row++)
            row_log[row] = exp(row_log[row]);
        for (gsize i = 0; i < step->factor->n_cells; i++)
            q[i] *= row_log[step->row_of[i]];
    }
    return worst;
}

static double sweep_once(JtTable *table, const Step *steps, guint n_steps)
{
    double worst = 0;
    for (guint j = 0; j < n_steps; j++) {
        jt_sweep_sum(&steps[j].sweep, table->cells, steps[j].factor->cells);
        worst = fmax(worst, find_factor(&steps[j]));
        jt_sweep_product(&steps[j].sweep, steps[j].factor->cells, table->cells, table->cells);
    }
    return worst;
}

gboolean jt_scale_to_targets(JtTable *table, const JtModel *targets, JtVarSet delta,
                             GCancellable *cancellable)
{
    const guint n = targets->outline.n_tables;
    g_autofree Step *steps = g_new0(Step, n);
    for (guint j = 0; j < n; j++) {
        const JtTable *target = targets->tables[j];
        const JtVarSet given = jt_model_typed_given(targets, j);
        steps[j] = (Step){.target = target,
                          .is_margin = given == delta,
                          .factor = jt_table_new(&table->space, target->variables),
                          .row_of = jt_space_map(&table->space, target->variables, given),
                          .row_mass = jt_table_new(&table->space, given),
                          .row_log = jt_table_new(&table->space, given)};
        jt_sweep_init(&steps[j].sweep, &table->space, table->variables, target->variables,
                      table->variables);
    }

    const guint most =
        (guint)CLAMP(MOST_WORK / ((double)table->n_cells * n), FEWEST_SWEEPS, MOST_SWEEPS);
    double worst = INFINITY;
    double reviewed = INFINITY;
    for (guint t = 1; t <= most && worst > TOLERANCE && !g_cancellable_is_cancelled(cancellable);
         t++) {
        worst = sweep_once(table, steps, n);
        if (t % SWEEPS_BETWEEN_REVIEWS != 0)
            continue;
        /* Targets that no table meets send the iterates round a loop, at a constant distance. */
        if (fabs(reviewed - worst) <= 1e-6 * worst || (worst <= ACCEPTED && worst >= reviewed))
            break;
        /* Nor is it worth going on where even the present rate would not arrive in time. */
        const double reviews_left = (double)(most - t) / SWEEPS_BETWEEN_REVIEWS;
        if (t >= PATIENT_SWEEPS && worst * pow(worst / reviewed, reviews_left) > ACCEPTED)
            break;
        reviewed = worst;
        jt_table_normalise(table, delta);
    }
    jt_table_normalise(table, delta);

    for (guint j = 0; j < n; j++) {
        jt_table_unref(steps[j].factor);
        jt_table_unref(steps[j].row_mass);
        jt_table_unref(steps[j].row_log);
        g_free(steps[j].row_of);
    }
    return worst <= ACCEPTED;
}
