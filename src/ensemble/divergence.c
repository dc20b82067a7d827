#include "ensemble/divergence.h"

#include "table/sweep.h"

#include <math.h>
#include <string.h>

/* An error this small is what rounding leaves of an exact fit. */
static const double NEGLIGIBLE_ERROR = 1e-20;

typedef struct {
    const JtTable *table;
    JtSweep sweep;
    guint32 *row_of;
    JtTable *is_defined; /* for each row */
    double *h;
    double *slope;
    double *mass;
    double *mean_slope;
} Part;

struct JtMeter {
    guint n_parts;
    Part *parts;
    JtTable *spread;
};

JtMeter *jt_meter_new(const JtModel *model)
{
    const JtSpace *space = jt_model_space(model);
    JtMeter *meter = g_new0(JtMeter, 1);
    meter->n_parts = model->outline.n_tables;
    meter->parts = g_new0(Part, meter->n_parts);
    meter->spread = jt_table_new(space, model->outline.variables);
    for (guint j = 0; j < meter->n_parts; j++) {
        const JtTable *table = model->tables[j];
        const JtVarSet given = jt_model_typed_given(model, j);
        const gsize rows = jt_space_size(space, given);
        meter->parts[j] = (Part){.table = table,
                                 .row_of = jt_space_map(space, table->variables, given),
                                 .is_defined = jt_table_support(table, given),
                                 .h = g_new0(double, table->n_cells),
                                 .slope = g_new0(double, table->n_cells),
                                 .mass = g_new0(double, rows),
                                 .mean_slope = g_new0(double, rows)};
        jt_sweep_init(&meter->parts[j].sweep, space, model->outline.variables, table->variables, 0);
    }
    return meter;
}

void jt_meter_free(JtMeter *meter)
{
    for (const Part *part = meter->parts; part < meter->parts + meter->n_parts; part++) {
        g_free(part->row_of);
        jt_table_unref(part->is_defined);
        g_free(part->h);
        g_free(part->slope);
        g_free(part->mass);
        g_free(part->mean_slope);
    }
    g_free(meter->parts);
    jt_table_unref(meter->spread);
    g_free(meter);
}

static void condition(const Part *part, const double *joint)
{
    jt_sweep_sum(&part->sweep, joint, part->h);
    memset(part->mass, 0, part->is_defined->n_cells * sizeof(double));
    for (gsize i = 0; i < part->table->n_cells; i++)
        part->mass[part->row_of[i]] += part->h[i];
    for (gsize i = 0; i < part->table->n_cells; i++)
        part->h[i] = part->h[i] > 0 ? part->h[i] / part->mass[part->row_of[i]] : 0;
}

static inline double over(double square, double divisor)
{
    if (square == 0)
        return 0;
    return divisor > 0 ? square / divisor : INFINITY;
}

/* The logarithmic terms take a form that is never negative. Its extra p − h cancels over a row in
 * which both sum to 1; in any other row, a term is 0 or infinite. */
static inline double term(JtDivergence divergence, double h, double p, gboolean both_sum_to_one)
{
    switch (divergence) {
    case JT_DIVERGENCE_L2:
        return (h - p) * (h - p);
    case JT_DIVERGENCE_F2:
        return 4 * (sqrt(h) - sqrt(p)) * (sqrt(h) - sqrt(p));
    case JT_DIVERGENCE_X2:
        return over((h - p) * (h - p), h);
    case JT_DIVERGENCE_N2:
        return over((h - p) * (h - p), p);
    case JT_DIVERGENCE_I2:
        return both_sum_to_one ? jt_kullback_leibler_term(h, p) : over(h, 0);
    case JT_DIVERGENCE_G2:
        break;
    }
    return both_sum_to_one ? jt_kullback_leibler_term(p, h) : over(p, 0);
}

/* The derivative in h > 0, up to a constant along the row, which the gradient does not see. */
static inline double slope(JtDivergence divergence, double h, double p)
{
    switch (divergence) {
    case JT_DIVERGENCE_L2:
        return 2 * (h - p);
    case JT_DIVERGENCE_F2:
        return 4 * (1 - sqrt(p / h));
    case JT_DIVERGENCE_X2:
        return 1 - (p / h) * (p / h);
    case JT_DIVERGENCE_N2:
        return 2 * (h - p) / p;
    case JT_DIVERGENCE_I2:
        return log(h / p);
    case JT_DIVERGENCE_G2:
        break;
    }
    return 1 - p / h;
}

static double sum_terms(const Part *part, JtDivergence divergence)
{
    double sum = 0;
    for (gsize i = 0; i < part->table->n_cells; i++) {
        const guint32 row = part->row_of[i];
        sum += term(divergence, part->h[i], part->table->cells[i],
                    part->mass[row] > 0 && part->is_defined->cells[row] > 0);
    }
    return sum;
}

/* With h = p(a, b) / p(b), a cell beneath (a, b) has the derivative (g(a, b) − Σ h g) / p(b). */
static void add_gradient(const JtMeter *meter, const Part *part, JtDivergence divergence,
                         double *gradient)
{
    memset(part->mean_slope, 0, part->is_defined->n_cells * sizeof(double));
    for (gsize i = 0; i < part->table->n_cells; i++) {
        part->slope[i] = part->h[i] > 0 ? slope(divergence, part->h[i], part->table->cells[i]) : 0;
        part->mean_slope[part->row_of[i]] += part->h[i] * part->slope[i];
    }
    for (gsize i = 0; i < part->table->n_cells; i++) {
        const guint32 row = part->row_of[i];
        part->slope[i] =
            part->h[i] > 0 ? (part->slope[i] - part->mean_slope[row]) / part->mass[row] : 0;
    }
    jt_sweep_product(&part->sweep, part->slope, &(double){1}, meter->spread->cells);
    for (gsize i = 0; i < meter->spread->n_cells; i++)
        gradient[i] += meter->spread->cells[i];
}

double jt_meter_error(JtMeter *meter, JtDivergence divergence, const double *joint,
                      double *gradient)
{
    double error = 0;
    if (gradient != NULL)
        memset(gradient, 0, meter->spread->n_cells * sizeof(double));
    for (const Part *part = meter->parts; part < meter->parts + meter->n_parts && isfinite(error);
         part++) {
        condition(part, joint);
        error += sum_terms(part, divergence);
        if (gradient != NULL && isfinite(error))
            add_gradient(meter, part, divergence, gradient);
    }
    return error < NEGLIGIBLE_ERROR ? 0 : error;
}

void jt_meter_all_errors(JtMeter *meter, const double *joint, double errors[JT_N_DIVERGENCES],
                         GCancellable *cancellable)
{
    for (guint j = 0; j < meter->n_parts && !g_cancellable_is_cancelled(cancellable); j++)
        condition(&meter->parts[j], joint);
    for (guint d = 0; d < JT_N_DIVERGENCES; d++) {
        double error = 0;
        for (guint j = 0; j < meter->n_parts; j++)
            error += sum_terms(&meter->parts[j], (JtDivergence)d);
        errors[d] = error < NEGLIGIBLE_ERROR ? 0 : error;
    }
}

double jt_observed_divergence(const JtTable *counts, const JtTable *joint, JtVarSet delta)
{
    g_autoptr(JtTable) observed = jt_table_conditional(counts, joint->variables, 0);
    g_autoptr(JtTable) given = jt_table_margin(observed, delta);
    g_autoptr(JtTable) fitted = jt_table_product(joint, given);
    return jt_table_kullback_leibler(observed, fitted);
}
