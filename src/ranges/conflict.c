#include "ranges/conflict.h"

#include "ranges/decision.h"

typedef struct {
    const JtRanges *ranges;
    GArray *rows; /* that conflict */
    GCancellable *cancellable;
} Filter;

/* If the candidates conflict, they or fewer become the filter's rows. Takes ownership of them. */
static JtAnswer try_rows(Filter *filter, GArray *candidates)
{
    g_autoptr(GArray) rows = candidates;
    g_autoptr(JtRanges) kept = jt_ranges_keep_rows(filter->ranges, rows);
    g_auto(JtDecision) decision = jt_ranges_decide(kept, filter->cancellable);
    if (!decision.is_checked || decision.fits == JT_ANSWER_YES)
        return decision.is_checked ? JT_ANSWER_YES : JT_ANSWER_UNKNOWN;
    g_clear_pointer(&filter->rows, g_array_unref);
    filter->rows = g_steal_pointer(&decision.blamed);
    return JT_ANSWER_NO;
}

/* Without one row, or with G_MAXUINT32 for it without a whole table. */
static GArray *list_without(const GArray *rows, JtRow left_out)
{
    GArray *others = g_array_new(FALSE, FALSE, sizeof(JtRow));
    for (guint k = 0; k < rows->len; k++) {
        const JtRow row = g_array_index(rows, JtRow, k);
        if (row.table != left_out.table || (row.row != left_out.row && left_out.row != G_MAXUINT32))
            g_array_append_val(others, row);
    }
    return others;
}

/* Returns whether it could be told if the part is needed. */
static gboolean try_without(Filter *filter, JtRow part)
{
    g_autoptr(GArray) others = list_without(filter->rows, part);
    return others->len == filter->rows->len ||
           try_rows(filter, g_steal_pointer(&others)) != JT_ANSWER_UNKNOWN;
}

/* What a set needs, each of its subsets that conflict needs too, so one pass is enough. */
static GArray *reduce(const JtRanges *ranges, GArray *candidates, GCancellable *cancellable)
{
    Filter filter = {ranges, NULL, cancellable};
    if (try_rows(&filter, candidates) != JT_ANSWER_NO)
        return NULL;
    for (guint j = ranges->outline.n_tables; j-- > 0;)
        try_without(&filter, (JtRow){j, G_MAXUINT32});
    g_autoptr(GArray) suspects = g_array_copy(filter.rows);
    gboolean is_irreducible = TRUE;
    for (guint k = suspects->len; k-- > 0 && is_irreducible;)
        is_irreducible = try_without(&filter, g_array_index(suspects, JtRow, k));
    if (!is_irreducible)
        g_clear_pointer(&filter.rows, g_array_unref);
    return filter.rows;
}

GArray *jt_ranges_find_conflict(const JtRanges *ranges, double change, GCancellable *cancellable)
{
    g_autoptr(JtRanges) wide = jt_ranges_widen(ranges, change);
    GArray *worst = change > 0 ? reduce(wide, jt_ranges_list_rows(wide), cancellable) : NULL;
    GArray *rows = worst != NULL ? reduce(ranges, worst, cancellable) : NULL;
    return rows != NULL ? rows : reduce(ranges, jt_ranges_list_rows(ranges), cancellable);
}
