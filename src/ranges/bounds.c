#include "ranges/bounds.h"

#include "ranges/decision.h"
#include "ranges/programme.h"

#include <math.h>

/* What the simplex leaves of a bound of 0 or 1. */
static const double NOISE = 1e-12;

static double tidy(double probability)
{
    return probability < NOISE ? 0 : probability > 1 - NOISE ? 1 : probability;
}

/* For each of the first columns, whether its cell belongs to an event. NULL stands for all. */
static void mark(const JtRangeProgramme *self, const JtTable *event, double *is_in)
{
    g_autofree guint32 *place =
        event != NULL ? jt_space_map(&event->space, self->allowed->variables, event->variables)
                      : NULL;
    for (guint k = 0; k < self->cells->len; k++)
        is_in[k] = event == NULL || event->cells[place[g_array_index(self->cells, guint32, k)]] > 0;
}

static void bound(const JtRangeProgramme *self, const JtTable *given, const GPtrArray *events,
                  JtBounds *bounds, GCancellable *cancellable)
{
    const gsize n = self->cells->len;
    g_autofree double *is_given = g_new0(double, n + 1);
    mark(self, given, is_given);
    const guint total = jt_programme_add_row(self->programme, 1, 1);
    for (guint k = 0; k < n; k++)
        jt_programme_set(self->programme, total, k, is_given[k]);
    g_autofree double *costs = g_new0(double, 2 * n * events->len + 1);
    for (gsize e = 0; e < events->len; e++) {
        double *lowest = costs + 2 * e * n;
        mark(self, events->pdata[e], lowest);
        for (gsize k = 0; k < n; k++) {
            lowest[k] *= is_given[k];
            lowest[n + k] = -lowest[k];
        }
    }
    g_autofree double *least = g_new0(double, 2 * (gsize)events->len + 1);
    jt_programme_prefer_dual(self->programme);
    jt_programme_minimise_each(self->programme, costs, 2 * events->len, (guint)n, least,
                               cancellable);
    for (gsize e = 0; e < events->len; e++) {
        if (!isnan(least[2 * e] + least[2 * e + 1]))
            bounds[e] = (JtBounds){tidy(least[2 * e]), tidy(fmax(-least[2 * e + 1], least[2 * e]))};
    }
}

void jt_ranges_bound(const JtRanges *ranges, const JtTable *given, const GPtrArray *events,
                     JtBounds *bounds, GCancellable *cancellable)
{
    for (guint e = 0; e < events->len; e++)
        bounds[e] = (JtBounds){NAN, NAN};
    g_autoptr(JtRangeProgramme) self = jt_range_programme_new(ranges);
    if (self != NULL && self->cells->len > 0)
        bound(self, given, events, bounds, cancellable);
}

/* A cell of a table, with its row. */
typedef struct {
    JtRow row;
    gsize cell;
    guint32 *row_of;
} Place;

/* The same model, in which that row says only which of its other cells are 0, and must occur. */
static JtRanges *free_row(const JtRanges *ranges, const Place *place, gboolean is_rest_zero)
{
    JtRanges *freed = jt_ranges_widen(ranges, 0);
    const JtRangeTable *table = &freed->tables[place->row.table];
    for (gsize i = 0; i < table->lower->n_cells; i++) {
        if (place->row_of[i] != place->row.row)
            continue;
        const gboolean is_free = i == place->cell || table->upper->cells[i] > 0 ||
                                 (is_rest_zero && table->is_fixed->cells[i] == 0);
        table->lower->cells[i] = 0;
        table->upper->cells[i] = is_free;
    }
    table->must_occur->cells[place->row.row] = 1;
    return freed;
}

/* Ties the other cells of the row to the largest of them. They are equal if they were all 0. */
static void keep_proportions(const JtRangeProgramme *self, const JtTable *typed, const Place *place)
{
    const JtTable *is_free = self->ranges->tables[place->row.table].upper;
    gsize largest = place->cell;
    for (gsize i = 0; i < typed->n_cells; i++) {
        if (place->row_of[i] == place->row.row && i != place->cell && is_free->cells[i] > 0 &&
            (largest == place->cell || typed->cells[i] > typed->cells[largest]))
            largest = i;
    }
    for (gsize i = 0; i < typed->n_cells; i++) {
        if (place->row_of[i] != place->row.row || i == place->cell || i == largest ||
            is_free->cells[i] <= 0)
            continue;
        const guint tie = jt_programme_add_row(self->programme, 0, 0);
        jt_programme_set(self->programme, tie,
                         jt_range_programme_cell(self, place->row.table, (guint32)i), 1);
        jt_programme_set(self->programme, tie,
                         jt_range_programme_cell(self, place->row.table, (guint32)largest),
                         typed->cells[largest] > 0 ? -typed->cells[i] / typed->cells[largest] : -1);
    }
}

static JtTable *new_indicator(const JtTable *shape, gsize cell)
{
    JtTable *indicator = jt_table_new(&shape->space, shape->variables);
    indicator->cells[cell] = 1;
    return indicator;
}

JtAnswer jt_ranges_bound_cell(const JtRanges *ranges, guint table, gsize cell, JtBounds *bounds,
                              GCancellable *cancellable)
{
    const JtRangeTable *typed = &ranges->tables[table];
    g_autofree guint32 *row_of = jt_ranges_map_rows(ranges, table);
    const Place place = {{table, row_of[cell]}, cell, row_of};
    gboolean is_rest_zero = TRUE;
    for (gsize i = 0; i < typed->upper->n_cells; i++)
        is_rest_zero &= row_of[i] != place.row.row || i == cell || typed->upper->cells[i] <= 0;
    g_autoptr(JtRanges) freed = free_row(ranges, &place, is_rest_zero);
    g_autoptr(JtRangeProgramme) deciding = jt_range_programme_new(freed);
    if (deciding == NULL)
        return JT_ANSWER_UNKNOWN;
    keep_proportions(deciding, typed->lower, &place);
    g_auto(JtDecision) decision = jt_range_programme_decide(deciding, cancellable);
    if (decision.fits != JT_ANSWER_YES)
        return decision.fits;

    g_autoptr(JtRangeProgramme) bounding = jt_range_programme_new(freed);
    keep_proportions(bounding, typed->lower, &place);
    g_autoptr(JtTable) given = new_indicator(typed->must_occur, place.row.row);
    g_autoptr(GPtrArray) events = jt_table_array_new();
    g_ptr_array_add(events, new_indicator(typed->lower, cell));
    *bounds = (JtBounds){NAN, NAN};
    bound(bounding, given, events, bounds, cancellable);
    return isnan(bounds->lowest) ? JT_ANSWER_UNKNOWN : JT_ANSWER_YES;
}
