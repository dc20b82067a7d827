#include "conditional/stationary.h"

#include "conditional/chain.h"
#include "conditional/icr.h"
#include "numeric/anderson.h"
#include "numeric/markov.h"
#include "numeric/random.h"

#include <math.h>
#include <string.h>

enum {
    PLAIN_CYCLES = 150,
    MOST_CYCLES = 20000,
    ACCELERATION_DEPTH = 24,
};

/* Work is counted in cells passed over, and not in seconds, so that results are reproducible. */
static const double QUICK_ELIMINATION = 1.5e7;
static const double SLOW_ELIMINATION = 2e10;
static const double MOST_ITERATION = 1e10;
static const double MOST_STORED_CELLS = 1 << 25;

/* The estimated distance from the limit, Σ |error|, at which an iteration stops. */
static const double TOLERANCE = 1e-12;
static const double ACCELERATED_TOLERANCE = 1e-10;
static const double ROUNDING_NOISE = 2e-15;

/* Tables with a cell below this can hide a barrier that the iteration crosses too slowly for its
 * change to show. */
static const double STIFF_CELL = 0.01;

typedef struct {
    const JtModel *cycle;
    JtIcr *icr;
    guint step;   /* the state is the margin that this step is given: the smallest one */
    guint stride; /* cycles taken at a time, so that a periodic chain has a limit */
    gsize slices; /* combinations of Δ */
    gsize states; /* in each */
    double cost;  /* of one stride */
    const JtChain *chain;
    GCancellable *cancellable;
} Solver;

static double elimination_work(const Solver *solver)
{
    const double n = (double)solver->states;
    if (n * n * (double)solver->slices > MOST_STORED_CELLS)
        return INFINITY;
    return n * solver->cost + n * n * n * (double)solver->slices * (solver->chain->leaks ? 8 : 0.5);
}

/* The combinations of Δ never mix, so one pass gives a row of every slice's matrix. */
static gboolean eliminate(const Solver *solver, JtTable *state)
{
    const gsize n = solver->states;
    const JtVarSet delta = solver->cycle->outline.delta;
    g_autofree guint32 *slice_at = jt_space_map(&state->space, delta, state->variables);
    g_autofree guint32 *state_at =
        jt_space_map(&state->space, state->variables & ~delta, state->variables);
    g_autofree double *matrices = g_new0(double, solver->slices *n *n);
    g_autoptr(JtTable) work = jt_table_new(&state->space, state->variables);

    jt_icr_set_rescaling(solver->icr, FALSE);
    for (gsize i = 0; i < n && !g_cancellable_is_cancelled(solver->cancellable); i++) {
        memset(work->cells, 0, work->n_cells * sizeof(double));
        for (gsize s = 0; s < solver->slices; s++)
            work->cells[slice_at[s] + state_at[i]] = 1;
        jt_icr_advance(solver->icr, solver->step, work, solver->stride);
        for (gsize s = 0; s < solver->slices; s++) {
            for (gsize j = 0; j < n; j++)
                matrices[(s * n + i) * n + j] = work->cells[slice_at[s] + state_at[j]];
        }
    }
    jt_icr_set_rescaling(solver->icr, TRUE);

    g_autofree double *limit = g_new(double, n);
    for (gsize s = 0; s < solver->slices; s++) {
        for (gsize j = 0; j < n; j++)
            limit[j] = state->cells[slice_at[s] + state_at[j]];
        if (!jt_markov_limit(matrices + s * n * n, n, limit, solver->cancellable))
            return FALSE;
        for (gsize j = 0; j < n; j++)
            work->cells[slice_at[s] + state_at[j]] = limit[j];
    }
    memcpy(state->cells, work->cells, state->n_cells * sizeof(double));
    return TRUE;
}

/* Sets `image` to where one stride takes `state`, and returns the mean change of a slice. */
static double take_stride(const Solver *solver, const JtTable *state, JtTable *image)
{
    memcpy(image->cells, state->cells, state->n_cells * sizeof(double));
    jt_icr_advance(solver->icr, solver->step, image, solver->stride);
    return jt_table_distance(state, image) / (double)solver->slices;
}

static guint affordable_strides(const Solver *solver)
{
    return (guint)CLAMP(MOST_ITERATION / solver->cost, 10, MOST_CYCLES);
}

/* Stops when the change, summed over all later cycles at its present rate of decay, is small. */
static gboolean iterate(const Solver *solver, JtTable *state, guint most)
{
    g_autoptr(JtTable) image = jt_table_copy(state);
    double last_change = 0;
    double last_rate = 1;
    for (guint t = 0; t < most && !g_cancellable_is_cancelled(solver->cancellable); t++) {
        const double change = take_stride(solver, state, image);
        memcpy(state->cells, image->cells, state->n_cells * sizeof(double));
        const double rate = last_change > 0 ? change / last_change : 1;
        const double slowest = MAX(rate, last_rate);
        if (change <= ROUNDING_NOISE || (slowest < 1 && change / (1 - slowest) <= TOLERANCE))
            return TRUE;
        last_change = change;
        last_rate = rate;
    }
    return FALSE;
}

static gboolean accelerate(const Solver *solver, JtTable *state)
{
    const guint depth =
        (guint)CLAMP(MOST_STORED_CELLS / (double)state->n_cells, 2, ACCELERATION_DEPTH);
    g_autoptr(JtAnderson) anderson = jt_anderson_new(state->n_cells, depth);
    g_autoptr(JtTable) point = jt_table_copy(state);
    g_autoptr(JtTable) image = jt_table_copy(state);
    double best = INFINITY;
    gboolean converged = FALSE;
    guint stale = 0;
    for (guint t = 0;
         t < affordable_strides(solver) && !converged && stale < 20 * ACCELERATION_DEPTH &&
         !g_cancellable_is_cancelled(solver->cancellable);
         t++) {
        const double change = take_stride(solver, point, image);
        stale++;
        if (change < best) {
            best = change;
            stale = 0;
            for (gsize i = 0; i < state->n_cells; i++)
                state->cells[i] = MAX(image->cells[i], 0);
            converged = t > depth && change <= TOLERANCE / 10 &&
                        change * jt_anderson_amplification(anderson) <= TOLERANCE;
        }
        jt_anderson_step(anderson, point->cells, image->cells);
    }
    return MAX(best, ROUNDING_NOISE / 10) * jt_anderson_amplification(anderson) <=
           ACCELERATED_TOLERANCE;
}

static gboolean iterate_to_the_end(const Solver *solver, JtTable *state, JtSolver *used)
{
    /* Rescaling makes the map non-linear, with fixed points that the iteration would leave. */
    if (solver->chain->leaks)
        return iterate(solver, state, affordable_strides(solver));
    if (iterate(solver, state, MIN(PLAIN_CYCLES, affordable_strides(solver))))
        return TRUE;
    *used = JT_SOLVER_ACCELERATION;
    return accelerate(solver, state);
}

/* A state that only seems to rest does not draw a disturbed copy of itself back. */
static gboolean attracts(const Solver *solver, const JtTable *state)
{
    g_autoptr(JtTable) disturbed = jt_table_copy(state);
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    for (gsize i = 0; i < disturbed->n_cells; i++)
        disturbed->cells[i] *= 0.5 + gsl_rng_uniform(rng);
    jt_table_normalise(disturbed, solver->cycle->outline.delta);
    JtSolver used = JT_SOLVER_ITERATION;
    return iterate_to_the_end(solver, disturbed, &used) &&
           jt_table_distance(state, disturbed) <=
               10 * ACCELERATED_TOLERANCE * (double)solver->slices;
}

static gboolean solve(const Solver *solver, JtTable *state, JtSolver *used)
{
    const double work = elimination_work(solver);
    const gboolean is_stiff = jt_model_smallest_positive_cell(solver->cycle) < STIFF_CELL;
    *used = JT_SOLVER_ELIMINATION;
    if (work <= QUICK_ELIMINATION * (is_stiff ? 20 : 1) && eliminate(solver, state))
        return TRUE;

    *used = JT_SOLVER_ITERATION;
    g_autoptr(JtTable) start = jt_table_copy(state);
    gboolean converged = iterate_to_the_end(solver, state, used);
    if (solver->chain->lasting != NULL)
        jt_table_scale(state, solver->chain->lasting);
    jt_table_normalise(state, solver->cycle->outline.delta);
    gboolean is_doubtful = FALSE;
    if (converged && (is_stiff || *used == JT_SOLVER_ACCELERATION)) {
        if (solver->chain->forgets)
            converged = attracts(solver, state);
        else
            is_doubtful = TRUE;
    }
    if ((!converged || is_doubtful) && work <= SLOW_ELIMINATION && eliminate(solver, start)) {
        memcpy(state->cells, start->cells, state->n_cells * sizeof(double));
        *used = JT_SOLVER_ELIMINATION;
        return TRUE;
    }
    return converged;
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
    const guint n = solver->cycle->outline.n_tables;
    const guint period = MAX(stationary->period, 1);
    jt_icr_start(solver->icr, solver->step, state);
    for (guint i = 0; i < period * n && !g_cancellable_is_cancelled(solver->cancellable); i++) {
        const guint j = (solver->step + i) % n;
        const JtTable *iterate = jt_icr_step(solver->icr);
        if (!jt_set_has(kept, j))
            continue;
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
        .cycle = cycle,
        .icr = icr,
        .step = step,
        .stride = MAX(chain.period, 1),
        .slices = jt_space_size(space, cycle->outline.delta),
        .states = jt_space_size(space, state->variables & ~cycle->outline.delta),
        .cost = jt_icr_cycle_cost(cycle) * MAX(chain.period, 1),
        .chain = &chain,
        .cancellable = cancellable,
    };

    /* A whole cycle first drops what the start puts on rows of zeros. */
    jt_icr_start(icr, 0, start);
    for (guint j = 0; j < cycle->outline.n_tables + step; j++)
        jt_icr_step(icr);
    jt_icr_get_state(icr, state);

    JtStationary *stationary = new_stationary(cycle);
    stationary->converged = solve(&solver, state, &stationary->solver);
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
