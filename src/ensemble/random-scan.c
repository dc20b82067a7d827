#include "ensemble/members.h"

#include "conditional/icr.h"
#include "conditional/limit.h"
#include "conditional/start.h"
#include "table/sweep.h"

#include <string.h>

typedef struct {
    JtProcess process;
    const double *probabilities;
    JtSweep *sweeps;
    double *margin;
    double *updated;
    double *mean;
} Scan;

/* One update, averaged over which table makes it. */
static void advance(const JtProcess *process, JtTable *state, gboolean rescales)
{
    const Scan *scan = (const Scan *)process;
    const guint n = process->model->outline.n_tables;
    memset(scan->mean, 0, state->n_cells * sizeof(double));
    for (guint j = 0; j < n; j++) {
        const double probability = scan->probabilities != NULL ? scan->probabilities[j] : 1.0 / n;
        jt_sweep_sum(&scan->sweeps[j], state->cells, scan->margin);
        jt_sweep_product(&scan->sweeps[j], scan->margin, process->model->tables[j]->cells,
                         scan->updated);
        for (gsize i = 0; i < state->n_cells; i++)
            scan->mean[i] += probability * scan->updated[i];
    }
    memcpy(state->cells, scan->mean, state->n_cells * sizeof(double));
    if (rescales && process->chain->leaks)
        jt_table_normalise(state, process->model->outline.delta);
}

JtTable *jt_random_scan_joint(const JtModel *model, const double *probabilities,
                              gboolean *converged, GCancellable *cancellable)
{
    const JtOutline *outline = &model->outline;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    g_autoptr(JtTable) joint =
        jt_start_over(&(JtStart){.allowed = allowed}, outline->variables, outline->delta);
    g_autofree JtSweep *sweeps = g_new(JtSweep, outline->n_tables);
    g_autofree double *buffers = g_new(double, 3 * joint->n_cells);
    /* Repeating an update changes nothing, so a random scan is never periodic. */
    JtChain chain = {.period = 1, .forgets = !jt_model_has_zeros(model)};
    for (guint j = 0; j < outline->n_tables; j++) {
        jt_sweep_init(&sweeps[j], &joint->space, outline->variables, outline->signatures[j].given,
                      model->tables[j]->variables);
        chain.leaks |= jt_model_has_zero_rows(model, j);
    }
    const Scan scan = {
        .process = {.model = model,
                    .variables = outline->variables,
                    .advance = advance,
                    .cost = 2 * jt_icr_cycle_cost(model),
                    .chain = &chain,
                    .cancellable = cancellable},
        .probabilities = probabilities,
        .sweeps = sweeps,
        .margin = buffers,
        .updated = buffers + joint->n_cells,
        .mean = buffers + 2 * joint->n_cells,
    };
    *converged = jt_limit_find(&scan.process, joint, &(JtSolver){JT_SOLVER_ITERATION});
    return jt_table_total(joint) > 0 ? g_steal_pointer(&joint) : NULL;
}
