#include "table/sweep.h"

#include "base/vector.h"

#include <string.h>

enum {
    /* Four AVX2 vectors. A shorter run costs more to start than to do. */
    SHORTEST_RUN = 16
};

/* An operand may have variables outside `whole`, and no axes merge across one of those. */
static void merge_axes(JtSweep *sweep, const JtSpace *space, JtVarSet whole,
                       const JtVarSet parts[2])
{
    gsize size[2] = {1, 1};
    guint previous = G_MAXUINT;
    sweep->n_outer = 0;
    for (JtVarSet left = whole | parts[0] | parts[1]; left != 0;) {
        const guint v = jt_set_last(left);
        left &= ~jt_set_of(v);
        if (space->levels[v] == 1)
            continue;
        const guint pattern =
            (jt_set_has(parts[0], v) ? 1U : 0U) | (jt_set_has(parts[1], v) ? 2U : 0U);
        if (jt_set_has(whole, v) && pattern != previous) {
            const guint axis = sweep->n_outer++;
            sweep->length[axis] = 1;
            for (guint k = 0; k < 2; k++)
                sweep->stride[k][axis] = jt_set_has(parts[k], v) ? size[k] : 0;
        }
        if (jt_set_has(whole, v))
            sweep->length[sweep->n_outer - 1] *= space->levels[v];
        for (guint k = 0; k < 2; k++)
            size[k] *= jt_set_has(parts[k], v) ? space->levels[v] : 1;
        previous = jt_set_has(whole, v) ? pattern : G_MAXUINT;
    }
    sweep->first_cells = size[0];
}

static void drop_fastest_axis(JtSweep *sweep)
{
    sweep->n_outer--;
    for (guint axis = 0; axis < sweep->n_outer; axis++) {
        sweep->length[axis] = sweep->length[axis + 1];
        for (guint k = 0; k < 2; k++)
            sweep->stride[k][axis] = sweep->stride[k][axis + 1];
    }
}

/* Moves as many of the fastest axes into the block as fit, splitting the last if it divides. */
static void fill_block(JtSweep *sweep)
{
    sweep->inner = 1;
    sweep->offset[0][0] = sweep->offset[1][0] = 0;
    while (sweep->n_outer > 0) {
        gsize taken = MIN(sweep->length[0], JT_SWEEP_BLOCK / sweep->inner);
        while (taken > 1 && sweep->length[0] % taken != 0)
            taken--;
        if (taken < 2)
            return;
        for (guint k = 0; k < 2; k++) {
            for (gsize i = sweep->inner; i < sweep->inner * taken; i++)
                sweep->offset[k][i] =
                    (guint32)(sweep->offset[k][i - sweep->inner] + sweep->stride[k][0]);
            sweep->stride[k][0] *= taken;
        }
        sweep->inner *= taken;
        sweep->length[0] /= taken;
        if (sweep->length[0] == 1)
            drop_fastest_axis(sweep);
    }
}

void jt_sweep_init(JtSweep *sweep, const JtSpace *space, JtVarSet whole, JtVarSet first,
                   JtVarSet second)
{
    g_return_if_fail(jt_space_is_tabulable(space, whole));
    sweep->n_cells = jt_space_size(space, whole);
    merge_axes(sweep, space, whole, (const JtVarSet[]){first, second});
    sweep->is_block = sweep->n_outer == 0 || sweep->length[0] < SHORTEST_RUN ||
                      sweep->stride[0][0] > 1 || sweep->stride[1][0] > 1;
    if (sweep->is_block) {
        fill_block(sweep);
        return;
    }
    sweep->inner = sweep->length[0];
    for (guint k = 0; k < 2; k++)
        sweep->moves[k] = sweep->stride[k][0] != 0;
    drop_fastest_axis(sweep);
}

JT_VECTORISED void jt_sweep_sum(const JtSweep *sweep, const double *whole, double *first)
{
    const gsize n = sweep->inner;
    JtOdometer odometer = {0};
    memset(first, 0, sweep->first_cells * sizeof *first);
    for (const double *in = whole; in < whole + sweep->n_cells; in += n) {
        double *out = first + odometer.at[0];
        if (sweep->is_block) {
            for (gsize i = 0; i < n; i++)
                out[sweep->offset[0][i]] += in[i];
        } else if (sweep->moves[0]) {
            for (gsize i = 0; i < n; i++)
                out[i] += in[i];
        } else {
            *out += jt_sum(in, n);
        }
        jt_sweep_advance(sweep, &odometer);
    }
}

static inline void scale_run(const double *run, double factor, double *out, gsize n)
{
    for (gsize i = 0; i < n; i++)
        out[i] = run[i] * factor;
}

JT_VECTORISED void jt_sweep_product(const JtSweep *sweep, const double *first, const double *second,
                                    double *whole)
{
    const gsize n = sweep->inner;
    JtOdometer odometer = {0};
    for (double *out = whole; out < whole + sweep->n_cells; out += n) {
        const double *a = first + odometer.at[0];
        const double *b = second + odometer.at[1];
        if (sweep->is_block) {
            for (gsize i = 0; i < n; i++)
                out[i] = a[sweep->offset[0][i]] * b[sweep->offset[1][i]];
        } else if (sweep->moves[0] && sweep->moves[1]) {
            for (gsize i = 0; i < n; i++)
                out[i] = a[i] * b[i];
        } else if (sweep->moves[0]) {
            scale_run(a, *b, out, n);
        } else if (sweep->moves[1]) {
            scale_run(b, *a, out, n);
        } else {
            for (gsize i = 0; i < n; i++)
                out[i] = *a * *b;
        }
        jt_sweep_advance(sweep, &odometer);
    }
}

void jt_sweep_add(const JtSweep *sweep, const double *first, double *whole)
{
    JtOdometer odometer = {0};
    for (gsize cell = 0; cell < sweep->n_cells; cell += sweep->inner) {
        const double *from = first + odometer.at[0];
        if (sweep->is_block) {
            for (gsize k = 0; k < sweep->inner; k++)
                whole[cell + k] += from[sweep->offset[0][k]];
        } else {
            for (gsize k = 0; k < sweep->inner; k++)
                whole[cell + k] += from[sweep->moves[0] ? k : 0];
        }
        jt_sweep_advance(sweep, &odometer);
    }
}
