#include "conditional/stationary.h"

#include "conditional/icr.h"

#include <math.h>

typedef struct {
    JtProcess process;
    JtIcr *icr;
    guint step;   /* the state is the margin that this step is given: the smallest one */
    guint stride; /* cycles taken at a time, so that a periodic chain has a limit */
} Solver;

static void advance(const JtProcess *process, JtTable *state, gboolean rescales)
{
    const Solver *solver = (const Solver *)process;
    jt_icr_set_rescaling(solver->icr, rescales);
    jt_icr_advance(solver->icr, solver->step, state, solver->stride);
    jt_icr_set_rescaling(solver->icr, TRUE);
}

/* The start may have spread the mass evenly over a periodic chain, which then rests. */
static guint find_period(const Solver *solver, const JtTable *state)
{
    g_autoptr(JtTable) moved = jt_table_copy(state);
    for (guint period = 1; period < solver->stride; period++) {
        jt_icr_advance(solver->icr, solver->step, moved, 1);
        if (solver->stride % period == 0 && jt_table_distance(state, moved) < 1e-9)
            return period;
    }
    return solver->stride;
}

static void collect_steps(const Solver *solver, const JtTable *state, JtSet kept,
                          JtStationary *stationary)
{
    const guint n = solver->process.model->outline.n_tables;
    const guint period = MAX(stationary->period, 1);
    jt_icr_start(solver->icr, solver->step, state);
    for (guint i = 0; i < period * n && !g_cancellable_is_cancelled(solver->process.cancellable);
         i++) {
        const guint j = (solver->step + i) % n;
        if (!jt_set_has(kept, j)) {
            jt_icr_pass(solver->icr);
            continue;
        }
        const JtTable *iterate = jt_icr_step(solver->icr);
        if (i < n)
            stationary->steps->pdata[j] = jt_table_new(&iterate->space, iterate->variables);
        JtTable *mean = stationary->steps->pdata[j];
        for (gsize cell = 0; cell < mean->n_cells; cell++)
            mean->cells[cell] += iterate->cells[cell] / period;
    }
}

static JtStationary *new_stationary(const JtModel *cycle)
{
    JtStationary *stationary = g_new0(JtStationary, 1);
    stationary->steps = jt_table_array_new();
    g_ptr_array_set_size(stationary->steps, (int)cycle->outline.n_tables);
    return stationary;
}

static guint smallest_state(const JtModel *cycle)
{
    const JtSignature *signatures = cycle->outline.signatures;
    const JtSpace *space = jt_model_space(cycle);
    guint best = 0;
    for (guint j = 1; j < cycle->outline.n_tables; j++) {
        if (jt_space_size(space, signatures[j].given) <
            jt_space_size(space, signatures[best].given))
            best = j;
    }
    return best;
}

JtStationary *jt_stationary_find(const JtModel *cycle, const JtTable *start, JtSet kept,
                                 GCancellable *cancellable)
{
    const JtSpace *space = jt_model_space(cycle);
    const guint step = smallest_state(cycle);
    g_autoptr(JtIcr) icr = jt_icr_new(cycle);
    g_auto(JtChain) chain = jt_chain_examine(cycle, step, cancellable);
    g_autoptr(JtTable) state = jt_table_new(space, cycle->outline.signatures[step].given);
    const Solver solver = {
        .process = {.model = cycle,
                    .variables = state->variables,
                    .advance = advance,
                    .cost = jt_icr_cycle_cost(cycle) * MAX(chain.period, 1),
                    .chain = &chain,
                    .cancellable = cancellable},
        .icr = icr,
        .step = step,
        .stride = MAX(chain.period, 1),
    };

    /* A whole cycle first drops what the start puts on rows of zeros. */
    jt_icr_start(icr, 0, start);
    for (guint j = 0;
         j < cycle->outline.n_tables + step && !g_cancellable_is_cancelled(cancellable); j++)
        jt_icr_pass(icr);
    jt_icr_get_state(icr, state);

    JtStationary *stationary = new_stationary(cycle);
    stationary->converged = jt_limit_find(&solver.process, state, &stationary->solver);
    stationary->period = chain.period > 0 ? find_period(&solver, state) : 0;
    stationary->regions = chain.is_known ? (double)chain.regions : NAN;
    collect_steps(&solver, state, kept, stationary);
    stationary->leaking_step = chain.leaks ? jt_icr_leaking_step(icr) : -1;

    if (chain.forgets && stationary->converged) {
        /* A start can leave a combination of Δ empty that the tables would fill. */
        g_autoptr(JtTable) filled = jt_table_margin(state, cycle->outline.delta);
        stationary->is_forced = jt_table_count_positive(filled) == chain.regions;
    }
    return stationary;
}

JtStationary *jt_stationary_of_joint(const JtModel *cycle, const JtTable *joint, JtSet kept)
{
    JtStationary *stationary = new_stationary(cycle);
    stationary->solver = JT_SOLVER_KNOWN;
    stationary->converged = TRUE;
    stationary->period = 1;
    stationary->regions = NAN;
    stationary->leaking_step = -1;
    g_autoptr(JtTable) shared =
        jt_table_conditional(joint, cycle->outline.variables, cycle->outline.delta);
    JT_FOR_EACH_MEMBER (j, kept) {
        const JtVarSet variables = jt_signature_variables(cycle->outline.signatures[j]);
        stationary->steps->pdata[j] = variables == shared->variables
                                          ? jt_table_ref(shared)
                                          : jt_table_margin(shared, variables);
    }
    return stationary;
}

void jt_stationary_free(JtStationary *stationary)
{
    if (stationary == NULL)
        return;
    g_ptr_array_unref(stationary->steps);
    g_free(stationary);
}
