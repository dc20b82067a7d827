#include "conditional/limit.h"

#include "base/budget.h"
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
static const double MOST_ITERATION = 3e10;
static const double MOST_STORED_CELLS = 1 << 25;

/* The estimated distance from the limit, Σ |error|, at which an iteration stops. */
static const double TOLERANCE = 1e-12;
static const double ACCELERATED_TOLERANCE = 1e-10;
static const double ROUNDING_NOISE = 2e-15;

/* Tables with a cell below this can hide a barrier that the iteration crosses too slowly for its
 * change to show. */
static const double STIFF_CELL = 0.01;

/* The combinations of Δ. */
static gsize count_slices(const JtProcess *process)
{
    return jt_space_size(jt_model_space(process->model), process->model->outline.delta);
}

/* The states in each. */
static gsize count_states(const JtProcess *process)
{
    return jt_space_size(jt_model_space(process->model),
                         process->variables & ~process->model->outline.delta);
}

static double elimination_work(const JtProcess *process)
{
    const double n = (double)count_states(process);
    if (n * n * (double)count_slices(process) > MOST_STORED_CELLS)
        return INFINITY;
    return n * process->cost +
           n * n * n * (double)count_slices(process) * (process->chain->leaks ? 8 : 0.5);
}

/* The combinations of Δ never mix, so one pass gives a row of every slice's matrix. */
static gboolean eliminate(const JtProcess *process, JtTable *state)
{
    const gsize n = count_states(process);
    const gsize slices = count_slices(process);
    /* Solving one slice takes up to two more of its matrices. */
    if (!jt_budget_claim_numbers(process->cancellable, (double)((slices + 2) * n * n)))
        return FALSE;
    const JtVarSet delta = process->model->outline.delta;
    g_autofree guint32 *slice_at = jt_space_map(&state->space, delta, state->variables);
    g_autofree guint32 *state_at =
        jt_space_map(&state->space, state->variables & ~delta, state->variables);
    g_autofree double *matrices = g_new0(double, count_slices(process) * n * n);
    g_autoptr(JtTable) work = jt_table_new(&state->space, state->variables);

    for (gsize i = 0; i < n && !g_cancellable_is_cancelled(process->cancellable); i++) {
        memset(work->cells, 0, work->n_cells * sizeof(double));
        for (gsize s = 0; s < slices; s++)
            work->cells[slice_at[s] + state_at[i]] = 1;
        process->advance(process, work, FALSE);
        for (gsize s = 0; s < slices; s++) {
            for (gsize j = 0; j < n; j++)
                matrices[(s * n + i) * n + j] = work->cells[slice_at[s] + state_at[j]];
        }
    }

    g_autofree double *limit = g_new(double, n);
    for (gsize s = 0; s < slices; s++) {
        for (gsize j = 0; j < n; j++)
            limit[j] = state->cells[slice_at[s] + state_at[j]];
        if (!jt_markov_limit(matrices + s * n * n, n, limit, process->cancellable))
            return FALSE;
        for (gsize j = 0; j < n; j++)
            work->cells[slice_at[s] + state_at[j]] = limit[j];
    }
    memcpy(state->cells, work->cells, state->n_cells * sizeof(double));
    return TRUE;
}

/* Sets `image` to where one stride takes `state`, and returns the mean change of a slice. */
static double take_stride(const JtProcess *process, const JtTable *state, JtTable *image)
{
    memcpy(image->cells, state->cells, state->n_cells * sizeof(double));
    process->advance(process, image, TRUE);
    return jt_table_distance(state, image) / (double)count_slices(process);
}

static guint affordable_strides(const JtProcess *process)
{
    return (guint)CLAMP(MOST_ITERATION / process->cost, 10, MOST_CYCLES);
}

/* Stops when the change, summed over all later cycles at its present rate of decay, is small. */
static gboolean iterate(const JtProcess *process, JtTable *state, guint most)
{
    g_autoptr(JtTable) image = jt_table_copy(state);
    double last_change = 0;
    double last_rate = 1;
    for (guint t = 0; t < most && !g_cancellable_is_cancelled(process->cancellable); t++) {
        const double change = take_stride(process, state, image);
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

static gboolean accelerate(const JtProcess *process, JtTable *state)
{
    const guint depth =
        (guint)CLAMP(MOST_STORED_CELLS / (double)state->n_cells, 2, ACCELERATION_DEPTH);
    if (!jt_budget_claim_numbers(process->cancellable, (2.0 * depth + 4) * (double)state->n_cells))
        return FALSE;
    g_autoptr(JtAnderson) anderson = jt_anderson_new(state->n_cells, depth);
    g_autoptr(JtTable) point = jt_table_copy(state);
    g_autoptr(JtTable) image = jt_table_copy(state);
    double best = INFINITY;
    gboolean converged = FALSE;
    guint stale = 0;
    for (guint t = 0;
         t < affordable_strides(process) && !converged && stale < 20 * ACCELERATION_DEPTH &&
         !g_cancellable_is_cancelled(process->cancellable);
         t++) {
        const double change = take_stride(process, point, image);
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

static gboolean iterate_to_the_end(const JtProcess *process, JtTable *state, JtSolver *used)
{
    /* Rescaling makes the map non-linear, with fixed points that the iteration would leave. */
    if (process->chain->leaks)
        return iterate(process, state, affordable_strides(process));
    if (iterate(process, state, MIN(PLAIN_CYCLES, affordable_strides(process))))
        return TRUE;
    *used = JT_SOLVER_ACCELERATION;
    return accelerate(process, state);
}

/* A state that only seems to rest does not draw a disturbed copy of itself back. */
static gboolean attracts(const JtProcess *process, const JtTable *state)
{
    g_autoptr(JtTable) disturbed = jt_table_copy(state);
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    for (gsize i = 0; i < disturbed->n_cells; i++)
        disturbed->cells[i] *= 0.5 + gsl_rng_uniform(rng);
    jt_table_normalise(disturbed, process->model->outline.delta);
    JtSolver used = JT_SOLVER_ITERATION;
    return iterate_to_the_end(process, disturbed, &used) &&
           jt_table_distance(state, disturbed) <=
               10 * ACCELERATED_TOLERANCE * (double)count_slices(process);
}

gboolean jt_limit_find(const JtProcess *process, JtTable *state, JtSolver *used)
{
    const double work = elimination_work(process);
    if (g_cancellable_is_cancelled(process->cancellable))
        return FALSE;
    const gboolean is_stiff = jt_model_smallest_positive_cell(process->model) < STIFF_CELL;
    *used = JT_SOLVER_ELIMINATION;
    if (work <= QUICK_ELIMINATION * (is_stiff ? 20 : 1) && eliminate(process, state))
        return TRUE;

    *used = JT_SOLVER_ITERATION;
    g_autoptr(JtTable) start = jt_table_copy(state);
    gboolean converged = iterate_to_the_end(process, state, used);
    if (process->chain->lasting != NULL)
        jt_table_scale(state, process->chain->lasting);
    jt_table_normalise(state, process->model->outline.delta);
    gboolean is_doubtful = FALSE;
    if (converged && (is_stiff || *used == JT_SOLVER_ACCELERATION)) {
        if (process->chain->forgets)
            converged = attracts(process, state);
        else
            is_doubtful = TRUE;
    }
    if ((!converged || is_doubtful) && work <= SLOW_ELIMINATION && eliminate(process, start)) {
        memcpy(state->cells, start->cells, state->n_cells * sizeof(double));
        *used = JT_SOLVER_ELIMINATION;
        return TRUE;
    }
    return converged;
}
