#include "counts/matrix.h"

#include <string.h>

typedef struct {
    guint column;
    double value;
} Entry;

typedef struct {
    JtMatrix base;
    GArray *entries;
    GArray *starts; /* of each row among the entries, and their end */
} Sparse;

static const Entry *row_start(const JtMatrix *matrix, gsize cell)
{
    const Sparse *self = (const Sparse *)matrix;
    return &g_array_index(self->entries, Entry, g_array_index(self->starts, guint, cell));
}

static void apply(const JtMatrix *matrix, const double *beta, double *cells)
{
    for (gsize i = 0; i < matrix->n_cells; i++) {
        cells[i] = 0;
        for (const Entry *entry = row_start(matrix, i); entry < row_start(matrix, i + 1); entry++)
            cells[i] += entry->value * beta[entry->column];
    }
}

static void project(const JtMatrix *matrix, const double *cells, double *columns)
{
    memset(columns, 0, matrix->n_columns * sizeof *columns);
    for (gsize i = 0; i < matrix->n_cells; i++) {
        for (const Entry *entry = row_start(matrix, i); entry < row_start(matrix, i + 1); entry++)
            columns[entry->column] += entry->value * cells[i];
    }
}

static void add_outer_product(const JtMatrix *matrix, gsize first, gsize second, double weight,
                              double *square)
{
    const Entry *const begin = row_start(matrix, second);
    const Entry *const end = row_start(matrix, second + 1);
    for (const Entry *a = row_start(matrix, first); weight != 0 && a < row_start(matrix, first + 1);
         a++) {
        double *row = square + (gsize)a->column * matrix->n_columns;
        for (const Entry *b = begin; b < end; b++)
            row[b->column] += weight * a->value * b->value;
    }
}

/* Eliminating a stratum's constant leaves the covariance of its rows. */
static void weigh(const JtMatrix *matrix, const double *weights, double *square,
                  GCancellable *cancellable)
{
    for (gsize i = 0; i < matrix->n_cells && !jt_stops_at(i, cancellable); i++) {
        if (matrix->stratum == 0) {
            add_outer_product(matrix, i, i, weights[i], square);
            continue;
        }
        const gsize first = i - i % matrix->stratum;
        double others = 0;
        for (gsize k = first; k < first + matrix->stratum; k++)
            others += k != i ? weights[k] : 0;
        const double share = weights[i] > 0 ? weights[i] / (weights[i] + others) : 0;
        for (gsize k = first; k < first + matrix->stratum; k++)
            add_outer_product(matrix, i, k, share * (k == i ? others : -weights[k]), square);
    }
}

static void spread(const JtMatrix *matrix, const double *square, double *cells)
{
    for (gsize i = 0; i < matrix->n_cells; i++) {
        const Entry *const end = row_start(matrix, i + 1);
        cells[i] = 0;
        for (const Entry *a = row_start(matrix, i); a < end; a++) {
            for (const Entry *b = row_start(matrix, i); b < end; b++)
                cells[i] +=
                    a->value * b->value * square[(gsize)a->column * matrix->n_columns + b->column];
        }
    }
}

static void free_sparse(JtMatrix *matrix)
{
    Sparse *self = (Sparse *)matrix;
    g_array_unref(self->entries);
    g_array_unref(self->starts);
    g_free(self);
}

JtMatrix *jt_sparse_matrix_new(guint n_columns, gsize stratum)
{
    Sparse *self = g_new(Sparse, 1);
    self->base = (JtMatrix){0, n_columns, stratum, apply, project, weigh, spread, free_sparse};
    self->entries = g_array_sized_new(FALSE, FALSE, sizeof(Entry), 16);
    self->starts = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint)), 1);
    return &self->base;
}

void jt_sparse_matrix_add(JtMatrix *matrix, guint column, double value)
{
    if (value != 0)
        g_array_append_vals(((Sparse *)matrix)->entries, &(Entry){column, value}, 1);
}

void jt_sparse_matrix_end_row(JtMatrix *matrix)
{
    Sparse *self = (Sparse *)matrix;
    g_array_append_val(self->starts, self->entries->len);
    matrix->n_cells++;
}
