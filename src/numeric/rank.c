#include "numeric/rank.h"

#include <math.h>

/* A pivot between these may be real, or may come of entries that were rounded to seven to nine
 * digits. The elimination's own rounding, some 10⁻¹⁶ a step, stays far below both. */
static const double CLEAR_PIVOT = 1e-6;
static const double NEGLIGIBLE_PIVOT = 1e-9;

/* A column of tiny entries says as much as any other. */
static void equilibrate_columns(double *matrix, gsize rows, gsize columns)
{
    g_autofree double *largest = g_new0(double, columns);
    for (gsize i = 0; i < rows; i++) {
        for (gsize j = 0; j < columns; j++)
            largest[j] = MAX(largest[j], fabs(matrix[i * columns + j]));
    }
    for (gsize i = 0; i < rows; i++) {
        for (gsize j = 0; j < columns; j++)
            matrix[i * columns + j] /= largest[j] > 0 ? largest[j] : 1;
    }
}

static gsize largest_in(const double *row, gsize columns)
{
    gsize best = 0;
    double size = 0;
    for (gsize j = 0; j < columns; j++) {
        if (fabs(row[j]) > size) {
            size = fabs(row[j]);
            best = j;
        }
    }
    return best;
}

JtRank jt_rank_bracket(double *matrix, gsize rows, gsize columns, GCancellable *cancellable)
{
    g_return_val_if_fail(matrix != NULL || rows == 0 || columns == 0,
                         ((JtRank){0, MIN(rows, columns)}));
    equilibrate_columns(matrix, rows, columns);
    g_autofree gsize *peak = g_new0(gsize, rows);
    g_autofree gboolean *is_used = g_new0(gboolean, rows);
    for (gsize i = 0; i < rows; i++)
        peak[i] = largest_in(matrix + i * columns, columns);

    JtRank rank = {0};
    while (rank.at_most < MIN(rows, columns)) {
        if (g_cancellable_is_cancelled(cancellable))
            return (JtRank){.at_least = rank.at_least, .at_most = MIN(rows, columns)};
        gsize chosen = 0;
        double size = 0;
        for (gsize i = 0; i < rows; i++) {
            if (!is_used[i] && fabs(matrix[i * columns + peak[i]]) > size) {
                size = fabs(matrix[i * columns + peak[i]]);
                chosen = i;
            }
        }
        if (size <= NEGLIGIBLE_PIVOT)
            break;
        rank.at_least += size >= CLEAR_PIVOT && rank.at_least == rank.at_most;
        rank.at_most++;
        is_used[chosen] = TRUE;
        const double *pivot_row = matrix + chosen * columns;
        for (gsize i = 0; i < rows; i++) {
            double *row = matrix + i * columns;
            const double factor = row[peak[chosen]] / pivot_row[peak[chosen]];
            if (is_used[i] || factor == 0)
                continue;
            for (gsize j = 0; j < columns; j++)
                row[j] -= factor * pivot_row[j];
            row[peak[chosen]] = 0;
            peak[i] = largest_in(row, columns);
        }
    }
    return rank;
}
