#include "ensemble/descent.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* A cell this far below the others, in logarithms, is as good as zero, and going further would
 * only overflow the gradient. */
static const double DEEPEST_CELL = -200;

static void add_member(const JtTable *member, double weight, JtTable *joint)
{
    for (gsize i = 0; i < joint->n_cells && weight > 0; i++)
        joint->cells[i] += weight * member->cells[i];
}

void jt_mix(const GPtrArray *members, const double *weights, JtTable *joint)
{
    memset(joint->cells, 0, joint->n_cells * sizeof(double));
    for (guint m = 0; m < members->len; m++)
        add_member(members->pdata[m], weights[m], joint);
}

/* The error does not depend on the joint's scale, so neither form needs a constraint. */
static double evaluate_mixture(JtObjective *objective, const double *x, double *gradient)
{
    const JtDescent *descent = (const JtDescent *)objective;
    memset(descent->joint->cells, 0, descent->joint->n_cells * sizeof(double));
    for (guint m = 0; m < objective->n; m++)
        add_member(descent->members->pdata[m], x[m] * x[m], descent->joint);
    const double error = jt_meter_error(descent->meter, descent->divergence, descent->joint->cells,
                                        descent->gradient->cells);
    for (guint m = 0; m < objective->n; m++) {
        const JtTable *member = descent->members->pdata[m];
        gradient[m] =
            2 * x[m] *
            cblas_ddot((int)member->n_cells, member->cells, 1, descent->gradient->cells, 1);
    }
    return error;
}

static double evaluate_joint(JtObjective *objective, const double *x, double *gradient)
{
    const JtDescent *descent = (const JtDescent *)objective;
    double *cells = descent->joint->cells;
    double highest = -INFINITY;
    for (gsize i = 0; i < objective->n; i++)
        highest = MAX(highest, x[i]);
    for (gsize i = 0; i < objective->n; i++)
        cells[i] = x[i] > -G_MAXFLOAT ? exp(MAX(x[i] - highest, DEEPEST_CELL)) : 0;
    const double error = jt_meter_error(descent->meter, descent->divergence, cells, gradient);
    for (gsize i = 0; i < objective->n; i++)
        gradient[i] = cells[i] > 0 ? gradient[i] * cells[i] : 0;
    return error;
}

void jt_descent_init(JtDescent *descent, const JtModel *model, JtMeter *meter,
                     JtDivergence divergence, const GPtrArray *members)
{
    *descent = (JtDescent){.meter = meter,
                           .divergence = divergence,
                           .members = members,
                           .joint = jt_table_new(jt_model_space(model), model->outline.variables)};
    descent->gradient = members != NULL ? jt_table_copy(descent->joint) : NULL;
    descent->objective = members != NULL ? (JtObjective){members->len, evaluate_mixture}
                                         : (JtObjective){descent->joint->n_cells, evaluate_joint};
}

void jt_descent_clear(JtDescent *descent)
{
    jt_table_unref(descent->joint);
    jt_table_unref(descent->gradient);
}

static void normalise(double *values, gsize n)
{
    const double total = cblas_dasum((int)n, values, 1);
    for (gsize i = 0; i < n; i++)
        values[i] /= total;
}

double jt_descend(JtDescent *descent, double *values, guint most_evaluations,
                  GCancellable *cancellable)
{
    const gsize n = descent->objective.n;
    g_autofree double *x = g_new(double, n);
    /* A zero cell gets a finite stand-in, because the minimiser subtracts coordinates. */
    for (gsize i = 0; i < n; i++)
        x[i] = descent->members != NULL ? sqrt(values[i])
               : values[i] > 0          ? log(values[i])
                                        : -G_MAXDOUBLE;
    jt_minimise(&descent->objective, x, most_evaluations, cancellable);
    const double error = descent->objective.evaluate(&descent->objective, x, values);
    for (gsize i = 0; i < n; i++)
        values[i] = descent->members != NULL ? x[i] * x[i] : descent->joint->cells[i];
    normalise(values, n);
    return error;
}

gboolean jt_weigh_inversely(const double *errors, guint n, double *weights)
{
    double least = INFINITY;
    for (guint m = 0; m < n; m++)
        least = MIN(least, errors[m]);
    for (guint m = 0; m < n; m++)
        weights[m] = errors[m] == least ? 1 : least / errors[m];
    normalise(weights, n);
    return isfinite(least);
}
