#include "counts/face.h"

#include "base/budget.h"
#include "base/vector.h"
#include "numeric/linear-programme.h"

#include <string.h>

static const gsize MOST_ENTRIES = 20000000;
static const double NOISE = 1e-8;
static const double CLEARLY = 1e-6;

/* The coefficients that change no positive cell, and what each does to the empty ones. An empty
 * cell is off the face when some mixture of them lowers it and raises no other. */
typedef struct {
    guint n_free;
    double *vectors; /* n_free × columns */
    GArray *cells;   /* of gsize: the empty cells that are still in doubt */
    GArray *rows;    /* n_free numbers for each of those */
} Freedom;

static void clear_freedom(Freedom *freedom)
{
    g_free(freedom->vectors);
    g_array_unref(freedom->cells);
    g_array_unref(freedom->rows);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Freedom, clear_freedom)

static double *row_of(const Freedom *freedom, guint row)
{
    return &g_array_index(freedom->rows, double, (gsize)row * freedom->n_free);
}

/* A stratum's own constant takes up whatever its positive cells have in common. */
static void apply_relative(const JtMatrix *matrix, const double *counts, const double *beta,
                           double *cells)
{
    matrix->apply(matrix, beta, cells);
    for (gsize first = 0; matrix->stratum > 0 && first < matrix->n_cells;
         first += matrix->stratum) {
        double common = 0;
        for (gsize i = first; i < first + matrix->stratum; i++)
            common = counts[i] > 0 ? cells[i] : common;
        for (gsize i = first; i < first + matrix->stratum; i++)
            cells[i] -= common;
    }
}

static gboolean find_freedom(Freedom *freedom, const JtMatrix *matrix, const double *counts,
                             const double *support, const JtCholesky *span,
                             GCancellable *cancellable)
{
    const gsize n = matrix->n_columns;
    g_autofree double *cells = g_new0(double, matrix->n_cells);
    for (gsize i = 0; i < matrix->n_cells; i++)
        cells[i] = counts[i] > 0;
    g_autoptr(JtCholesky) seen = jt_matrix_span(matrix, cells, span, cancellable);
    if (seen->rank == span->rank || g_cancellable_is_cancelled(cancellable))
        return seen->rank == span->rank;
    freedom->vectors = g_new0(double, (span->rank - seen->rank) * n);
    for (guint j = 0; j < n && !g_cancellable_is_cancelled(cancellable); j++) {
        if (span->is_kept[j] && !seen->is_kept[j])
            jt_cholesky_null_vector(seen, j, freedom->vectors + freedom->n_free++ * n);
    }
    if (g_cancellable_is_cancelled(cancellable))
        return FALSE;
    g_autofree double *slack = jt_cholesky_slack(seen, span);
    apply_relative(matrix, counts, slack, cells);
    for (gsize i = 0; i < matrix->n_cells; i++) {
        if (support[i] > 0 && counts[i] <= 0 && fabs(cells[i]) > 1e-11)
            g_array_append_val(freedom->cells, i);
    }
    if ((gsize)freedom->cells->len * freedom->n_free > MOST_ENTRIES ||
        /* With the programme's own copy, in arrays that grow by doubling. */
        !jt_budget_claim_numbers(cancellable, 6.0 * freedom->cells->len * freedom->n_free))
        return FALSE;
    g_array_set_size(freedom->rows, freedom->cells->len * freedom->n_free);
    for (guint k = 0; k < freedom->n_free && !g_cancellable_is_cancelled(cancellable); k++) {
        apply_relative(matrix, counts, freedom->vectors + k * n, cells);
        for (guint row = 0; row < freedom->cells->len; row++) {
            const double entry = cells[g_array_index(freedom->cells, gsize, row)];
            row_of(freedom, row)[k] = fabs(entry) > NOISE ? entry : 0;
        }
    }
    return !g_cancellable_is_cancelled(cancellable);
}

/* Looks for weights of at least 1 under which the rows cancel, which would put every cell on the
 * face. If there are none, the multipliers are a mixture that lowers some cells. This form has few
 * constraints, however many cells there are. */
static gboolean find_mixture(const Freedom *freedom, double *mixture, GCancellable *cancellable)
{
    g_autoptr(JtProgramme) programme = jt_programme_new();
    for (guint k = 0; k < freedom->n_free; k++) {
        jt_programme_add_row(programme, 0, 0);
        for (int sign = -1; sign <= 1; sign += 2)
            jt_programme_set(programme, k, jt_programme_add_column(programme, 0, INFINITY, 1),
                             sign);
    }
    for (guint row = 0; row < freedom->cells->len; row++) {
        const guint column = jt_programme_add_column(programme, 1, INFINITY, 0);
        for (guint k = 0; k < freedom->n_free; k++)
            jt_programme_set(programme, k, column, row_of(freedom, row)[k]);
    }
    if (!jt_programme_solve(programme, cancellable, NULL))
        return FALSE;
    for (guint k = 0; k < freedom->n_free; k++)
        mixture[k] = jt_programme_dual(programme, k);
    for (guint row = 0; row < freedom->cells->len; row++) {
        if (jt_dot(row_of(freedom, row), mixture, freedom->n_free) > CLEARLY / 10)
            return FALSE;
    }
    return TRUE;
}

/* Returns how many cells the mixture lowers, and takes them out of the support and the doubt. */
static guint drop_lowered(Freedom *freedom, const double *mixture, double *support)
{
    guint kept = 0;
    const guint before = freedom->cells->len;
    for (guint row = 0; row < before; row++) {
        const gsize cell = g_array_index(freedom->cells, gsize, row);
        if (jt_dot(row_of(freedom, row), mixture, freedom->n_free) < -CLEARLY) {
            support[cell] = 0;
            continue;
        }
        memmove(row_of(freedom, kept), row_of(freedom, row), freedom->n_free * sizeof(double));
        g_array_index(freedom->cells, gsize, kept++) = cell;
    }
    g_array_set_size(freedom->cells, kept);
    return before - kept;
}

/* A later mixture may raise the cells that an earlier one dropped, so it gets a smaller share. */
static void extend_direction(const Freedom *freedom, const JtMatrix *matrix, const double *counts,
                             const double *mixture, double *direction)
{
    const gsize n = matrix->n_columns;
    g_autofree double *step = g_new0(double, n);
    g_autofree double *before = g_new0(double, matrix->n_cells);
    g_autofree double *change = g_new0(double, matrix->n_cells);
    for (guint k = 0; k < freedom->n_free; k++)
        jt_add_multiple(step, mixture[k], freedom->vectors + k * n, n);
    apply_relative(matrix, counts, direction, before);
    apply_relative(matrix, counts, step, change);
    double share = 1;
    for (gsize i = 0; i < matrix->n_cells; i++) {
        if (before[i] < -NOISE && change[i] > NOISE)
            share = fmin(share, -before[i] / change[i] / 2);
    }
    jt_add_multiple(direction, share, step, n);
}

gboolean jt_narrow_to_face(const JtMatrix *matrix, const double *counts, const JtCholesky *span,
                           double *support, double *direction, GCancellable *cancellable)
{
    if (direction != NULL)
        memset(direction, 0, matrix->n_columns * sizeof *direction);
    gboolean has_empty_cells = FALSE;
    for (gsize i = 0; i < matrix->n_cells; i++)
        has_empty_cells |= support[i] > 0 && counts[i] <= 0;
    if (!has_empty_cells || g_cancellable_is_cancelled(cancellable))
        return !has_empty_cells;
    g_auto(Freedom) freedom = {.cells = g_array_new(FALSE, FALSE, sizeof(gsize)),
                               .rows = g_array_new(FALSE, FALSE, sizeof(double))};
    if (!find_freedom(&freedom, matrix, counts, support, span, cancellable))
        return FALSE;
    g_autofree double *mixture = g_new0(double, freedom.n_free + 1);
    while (freedom.cells->len > 0) {
        if (!find_mixture(&freedom, mixture, cancellable))
            return FALSE;
        if (drop_lowered(&freedom, mixture, support) == 0)
            break;
        if (direction != NULL)
            extend_direction(&freedom, matrix, counts, mixture, direction);
    }
    return TRUE;
}
