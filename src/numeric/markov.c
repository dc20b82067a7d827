#include "numeric/markov.h"

#include <gsl/gsl_blas.h>
#include <math.h>
#include <string.h>

enum {
    /* A state that moves slowly would seem to be at rest over fewer than about 1,000 steps. */
    FEWEST_SQUARINGS = 10,
    /* After 2⁶⁰ steps, any two rates that doubles can tell apart have parted. */
    MOST_SQUARINGS = 60,
};

/* A row's shortfall below this is rounding error, not a loss of mass. */
static const double LEAST_LEAK = 1e-13;

/* The same for the change of a distribution: some hundreds of roundings. */
static const double LEAST_CHANGE = 1e-13;

typedef struct {
    gsize n;
    double *matrix;
    double *mass;
    double *leak;
    double *exit; /* an eliminated state's rate of leaving; 0 for the last of a closed class */
} Chain;

/* Whether `other` was still in the chain when `k` was eliminated. */
static inline gboolean outlives(const Chain *chain, gsize other, gsize k)
{
    return other > k || (other < k && chain->exit[other] == 0);
}

/* Removes state k, sending whatever would enter it to where it would go next. */
static void eliminate(Chain *chain, gsize k, double *onward)
{
    const gsize n = chain->n;
    double exit = chain->leak[k];
    for (gsize j = 0; j < n; j++) {
        onward[j] = outlives(chain, j, k) ? chain->matrix[k * n + j] : 0;
        exit += onward[j];
    }
    chain->exit[k] = exit;
    if (exit == 0)
        return;
    for (gsize j = 0; j < n; j++) {
        onward[j] /= exit;
        chain->mass[j] += chain->mass[k] * onward[j];
    }
    for (gsize i = k + 1; i < n; i++) {
        double *row = chain->matrix + i * n;
        const double entering = row[k];
        if (entering == 0)
            continue;
        for (gsize j = 0; j < n; j++)
            row[j] += entering * onward[j];
        chain->leak[i] += entering * (chain->leak[k] / exit);
    }
}

/* Restores the eliminated states, and gives each closed class the mass that it absorbed. */
static void substitute_back(const Chain *chain, double *limit)
{
    const gsize n = chain->n;
    g_autofree gsize *class_of = g_new(gsize, n);
    g_autofree double *class_total = g_new0(double, n);
    for (gsize k = n; k-- > 0;) {
        limit[k] = chain->exit[k] == 0;
        class_of[k] = k;
        for (gsize i = k + 1; i < n && chain->exit[k] > 0; i++) {
            const double flow = limit[i] * chain->matrix[i * n + k] / chain->exit[k];
            limit[k] += flow;
            if (flow > 0)
                class_of[k] = class_of[i];
        }
        class_total[class_of[k]] += limit[k];
    }
    for (gsize k = 0; k < n; k++) {
        if (limit[k] > 0)
            limit[k] = limit[k] / class_total[class_of[k]] * chain->mass[class_of[k]];
    }
}

static double rescale(double *values, gsize n)
{
    double total = 0;
    for (gsize i = 0; i < n; i++)
        total += values[i];
    for (gsize i = 0; i < n && total > 0; i++)
        values[i] /= total;
    return total;
}

static void clear_unreachable_rows(double *matrix, gsize n, const double *state)
{
    g_autofree gboolean *reached = g_new0(gboolean, n);
    g_autofree gsize *queue = g_new(gsize, n);
    gsize queued = 0;
    for (gsize i = 0; i < n; i++) {
        reached[i] = state[i] > 0;
        if (reached[i])
            queue[queued++] = i;
    }
    for (gsize head = 0; head < queued; head++) {
        for (gsize j = 0; j < n; j++) {
            if (!reached[j] && matrix[queue[head] * n + j] > 0) {
                reached[j] = TRUE;
                queue[queued++] = j;
            }
        }
    }
    for (gsize i = 0; i < n; i++) {
        if (!reached[i])
            memset(matrix + i * n, 0, n * sizeof *matrix);
    }
}

/* Where all mass leaks away, what remains takes the shape of the part that leaks slowest.
 * Repeated squaring finds it. */
static gboolean fading_limit(double *matrix, gsize n, double *state, GCancellable *cancellable)
{
    g_autofree double *square = g_new0(double, n *n);
    g_autofree double *next = g_new0(double, n);
    gsl_matrix_view power = gsl_matrix_view_array(matrix, n, n);
    gsl_matrix_view squared = gsl_matrix_view_array(square, n, n);
    gsl_vector_view from = gsl_vector_view_array(state, n);
    gsl_vector_view to = gsl_vector_view_array(next, n);
    /* A slower class that the state never reaches would swamp the scale. */
    clear_unreachable_rows(matrix, n, state);
    for (guint k = 0; k < MOST_SQUARINGS && !g_cancellable_is_cancelled(cancellable); k++) {
        gsl_blas_dgemv(CblasTrans, 1, &power.matrix, &from.vector, 0, &to.vector);
        rescale(next, n);
        double change = 0;
        for (gsize i = 0; i < n; i++) {
            change += fabs(next[i] - state[i]);
            state[i] = next[i];
        }
        if (change < LEAST_CHANGE && k >= FEWEST_SQUARINGS)
            return TRUE;
        gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &power.matrix, &power.matrix, 0,
                       &squared.matrix);
        rescale(square, n * n);
        memcpy(matrix, square, n * n * sizeof *matrix);
    }
    return FALSE;
}

gboolean jt_markov_limit(double *matrix, gsize n, double *state, GCancellable *cancellable)
{
    g_return_val_if_fail(n > 0 && matrix != NULL && state != NULL, FALSE);
    g_autofree double *mass = g_memdup2(state, n * sizeof *state);
    g_autofree double *leak = g_new0(double, n);
    g_autofree double *exit = g_new0(double, n);
    g_autofree double *work = g_new0(double, n);
    gboolean leaks = FALSE;
    for (gsize i = 0; i < n; i++) {
        double kept = 0;
        for (gsize j = 0; j < n; j++)
            kept += matrix[i * n + j];
        leak[i] = 1 - kept > LEAST_LEAK ? 1 - kept : 0;
        leaks |= leak[i] > 0;
    }
    g_autofree double *original = leaks ? g_memdup2(matrix, n * n * sizeof *matrix) : NULL;

    Chain chain = {.n = n, .matrix = matrix, .mass = mass, .leak = leak, .exit = exit};
    for (gsize k = 0; k < n; k++) {
        if (g_cancellable_is_cancelled(cancellable))
            return FALSE;
        eliminate(&chain, k, work);
    }
    substitute_back(&chain, work);
    const double absorbed = rescale(work, n);
    if (absorbed == 0 && leaks)
        return fading_limit(original, n, state, cancellable);
    memcpy(state, work, n * sizeof *state);
    return isfinite(absorbed);
}
