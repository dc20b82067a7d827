#include "numeric/minimise.h"

#include "base/vector.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum {
    /* Of steps. Nocedal and Wright find that 3 to 20 do well. */
    MEMORY = 8,
    /* The step is then 10⁻¹² of the one proposed, so the direction is of no use. */
    MOST_HALVINGS = 40,
    /* Without gain, in a row. One alone may be due to a memory that no longer fits. */
    IDLE_STEPS = 3,
};

/* Shares of the value: a gain that is not worth another step, and one that is rounding error. */
static const double LEAST_GAIN = 1e-11;
static const double ROUNDING = 1e-15;

/* The share of the gain that the slope promises, which a step must bring. This is the usual one. */
static const double ARMIJO_SHARE = 1e-4;

/* Coordinates are logarithms or roots of probabilities. With no curvature known yet a cell changes
 * by about a tenth, and never by more than a factor of e⁴ ≈ 55. */
static const double FIRST_MOVE = 0.1;
static const double LONGEST_MOVE = 4;

typedef struct {
    int n;
    guint stored; /* in all; the last MEMORY are kept */
    double *moves;
    double *changes; /* of the gradient */
    double curvature[MEMORY];
} History;

static double *slot(const History *history, double *vectors, guint k)
{
    return vectors + (gsize)(k % MEMORY) * (gsize)history->n;
}

/* The two-loop recursion. No coordinate moves further than LONGEST_MOVE. */
JT_VECTORISED static void find_direction(const History *history, const double *gradient,
                                         double *direction)
{
    const int n = history->n;
    const guint oldest = history->stored > MEMORY ? history->stored - MEMORY : 0;
    double weights[MEMORY] = {0};
    for (int i = 0; i < n; i++)
        direction[i] = -gradient[i];
    for (guint k = history->stored; k-- > oldest;) {
        weights[k % MEMORY] = jt_dot(slot(history, history->moves, k), direction, (gsize)n) /
                              history->curvature[k % MEMORY];
        jt_add_multiple(direction, -weights[k % MEMORY], slot(history, history->changes, k),
                        (gsize)n);
    }
    double scale = FIRST_MOVE / fabs(direction[cblas_idamax(n, direction, 1)]);
    if (history->stored > 0) {
        const double *change = slot(history, history->changes, history->stored - 1);
        scale =
            history->curvature[(history->stored - 1) % MEMORY] / jt_dot(change, change, (gsize)n);
    }
    cblas_dscal(n, scale, direction, 1);
    for (guint k = oldest; k < history->stored; k++) {
        const double back = jt_dot(slot(history, history->changes, k), direction, (gsize)n) /
                            history->curvature[k % MEMORY];
        jt_add_multiple(direction, weights[k % MEMORY] - back, slot(history, history->moves, k),
                        (gsize)n);
    }
    cblas_dscal(n, fmin(LONGEST_MOVE / fabs(direction[cblas_idamax(n, direction, 1)]), 1),
                direction, 1);
}

static void remember(History *history, const double *x, const double *next, const double *gradient,
                     const double *next_gradient)
{
    double *move = slot(history, history->moves, history->stored);
    double *change = slot(history, history->changes, history->stored);
    for (int i = 0; i < history->n; i++) {
        move[i] = next[i] - x[i];
        change[i] = next_gradient[i] - gradient[i];
    }
    const double curvature = jt_dot(move, change, (gsize)history->n);
    history->curvature[history->stored % MEMORY] = curvature;
    /* Where the surface bends the wrong way, what was learnt no longer holds. */
    history->stored = curvature > 0 ? history->stored + 1 : 0;
}

double jt_minimise(JtObjective *objective, double *x, guint most_evaluations,
                   GCancellable *cancellable)
{
    g_return_val_if_fail(objective->n > 0 && objective->n <= G_MAXINT, NAN);
    g_return_val_if_fail(objective->evaluate != NULL && x != NULL, NAN);
    const gsize n = objective->n;
    g_autofree double *memory = g_new0(double, (2 * MEMORY + 4) * n);
    double *gradient = memory;
    double *next_gradient = memory + n;
    double *direction = memory + 2 * n;
    double *next = memory + 3 * n;
    History history = {.n = (int)n, .moves = memory + 4 * n, .changes = memory + (4 + MEMORY) * n};
    double value = objective->evaluate(objective, x, gradient);
    guint evaluations = 1;
    for (guint idle = 0; idle < IDLE_STEPS && isfinite(value) && evaluations < most_evaluations;) {
        find_direction(&history, gradient, direction);
        const double slope = jt_dot(gradient, direction, (gsize)history.n);
        double next_value = INFINITY;
        gboolean is_lower = FALSE;
        for (int halvings = 0;
             halvings < MOST_HALVINGS && !is_lower && ldexp(slope, -halvings) < -ROUNDING * value;
             halvings++) {
            if (g_cancellable_is_cancelled(cancellable))
                return value;
            memcpy(next, x, n * sizeof *x);
            jt_add_multiple(next, ldexp(1, -halvings), direction, (gsize)history.n);
            next_value = objective->evaluate(objective, next, next_gradient);
            evaluations++;
            is_lower = next_value <= value + ARMIJO_SHARE * ldexp(slope, -halvings);
        }
        if (!is_lower) {
            history.stored = 0;
            idle++;
            continue;
        }
        idle = value - next_value <= LEAST_GAIN * value ? idle + 1 : 0;
        remember(&history, x, next, gradient, next_gradient);
        memcpy(x, next, n * sizeof *x);
        memcpy(gradient, next_gradient, n * sizeof *x);
        value = next_value;
    }
    return value;
}
