#include "conditional/ranges.h"

#include <math.h>

JtRanges *jt_ranges_new(void)
{
    return g_atomic_rc_box_new0(JtRanges);
}

JtRanges *jt_ranges_ref(const JtRanges *ranges)
{
    return g_atomic_rc_box_acquire((JtRanges *)ranges);
}

static void clear_ranges(JtRanges *ranges)
{
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        jt_table_unref(ranges->tables[j].lower);
        jt_table_unref(ranges->tables[j].upper);
        jt_table_unref(ranges->tables[j].is_fixed);
        jt_table_unref(ranges->tables[j].must_occur);
    }
}

void jt_ranges_unref(JtRanges *ranges)
{
    g_atomic_rc_box_release_full(ranges, (GDestroyNotify)clear_ranges);
}

const JtSpace *jt_ranges_space(const JtRanges *ranges)
{
    return &ranges->tables[0].lower->space;
}

guint32 *jt_ranges_map_rows(const JtRanges *ranges, guint table)
{
    const JtSignature signature = ranges->outline.signatures[table];
    return jt_space_map(jt_ranges_space(ranges), jt_signature_variables(signature),
                        signature.given);
}

static gboolean says_something(const JtRangeTable *table, gsize cell)
{
    return table->lower->cells[cell] > 0 || table->upper->cells[cell] < 1;
}

void jt_ranges_add(JtRanges *ranges, JtSignature signature, const JtTable *lower,
                   const JtTable *upper, const JtTable *is_impossible)
{
    const guint j = ranges->outline.n_tables;
    JtRangeTable *table = &ranges->tables[j];
    jt_outline_add(&ranges->outline, signature);
    *table = (JtRangeTable){jt_table_ref(lower), jt_table_ref(upper),
                            jt_table_new(&lower->space, lower->variables),
                            jt_table_new(&lower->space, signature.given)};
    g_autofree guint32 *row_of = jt_ranges_map_rows(ranges, j);
    g_autoptr(JtTable) room = jt_table_margin(upper, signature.given);
    for (gsize i = 0; i < lower->n_cells; i++) {
        const gboolean is_empty = room->cells[row_of[i]] <= 0;
        table->is_fixed->cells[i] =
            is_empty || (is_impossible != NULL && is_impossible->cells[i] > 0);
        if (!is_empty && says_something(table, i))
            table->must_occur->cells[row_of[i]] = 1;
    }
}

JtRanges *jt_ranges_of_model(const JtModel *model)
{
    JtRanges *ranges = jt_ranges_new();
    for (guint j = 0; j < model->outline.n_tables; j++)
        jt_ranges_add(
            ranges, (JtSignature){model->outline.signatures[j].of, jt_model_typed_given(model, j)},
            model->tables[j], model->tables[j], NULL);
    /* Margins to rake to may leave out variables of the joint. */
    ranges->outline.variables = model->outline.variables;
    return ranges;
}

static JtRanges *copy_ranges(const JtRanges *ranges)
{
    JtRanges *copy = jt_ranges_new();
    copy->outline = ranges->outline;
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        const JtRangeTable *table = &ranges->tables[j];
        copy->tables[j] =
            (JtRangeTable){jt_table_copy(table->lower), jt_table_copy(table->upper),
                           jt_table_copy(table->is_fixed), jt_table_copy(table->must_occur)};
    }
    return copy;
}

JtRanges *jt_ranges_widen(const JtRanges *ranges, double change)
{
    JtRanges *wide = copy_ranges(ranges);
    for (guint j = 0; j < wide->outline.n_tables; j++) {
        const JtRangeTable *table = &wide->tables[j];
        for (gsize i = 0; i < table->lower->n_cells; i++) {
            if (table->is_fixed->cells[i] > 0)
                continue;
            table->lower->cells[i] = fmax(table->lower->cells[i] - change, 0);
            table->upper->cells[i] = fmin(table->upper->cells[i] + change, 1);
        }
    }
    return wide;
}

JtRanges *jt_ranges_narrow(const JtRanges *rounded, const JtRanges *typed, double share)
{
    JtRanges *narrow = copy_ranges(rounded);
    for (guint j = 0; j < narrow->outline.n_tables; j++) {
        double *lower = narrow->tables[j].lower->cells;
        double *upper = narrow->tables[j].upper->cells;
        for (gsize i = 0; i < narrow->tables[j].lower->n_cells; i++) {
            if (typed->tables[j].lower->cells[i] < typed->tables[j].upper->cells[i])
                continue;
            const double cut = (1 - share) * (upper[i] - lower[i]) / 2;
            lower[i] += lower[i] > 0 ? cut : 0;
            upper[i] -= upper[i] < 1 ? cut : 0;
        }
    }
    return narrow;
}

JtRanges *jt_ranges_keep_rows(const JtRanges *ranges, const GArray *rows)
{
    JtRanges *kept = copy_ranges(ranges);
    for (guint j = 0; j < kept->outline.n_tables; j++) {
        const JtRangeTable *table = &kept->tables[j];
        g_autofree gboolean *is_kept = g_new0(gboolean, table->must_occur->n_cells);
        for (guint k = 0; k < rows->len; k++) {
            if (g_array_index(rows, JtRow, k).table == j)
                is_kept[g_array_index(rows, JtRow, k).row] = TRUE;
        }
        g_autofree guint32 *row_of = jt_ranges_map_rows(kept, j);
        for (gsize i = 0; i < table->lower->n_cells; i++) {
            if (is_kept[row_of[i]])
                continue;
            table->lower->cells[i] = table->is_fixed->cells[i] =
                table->must_occur->cells[row_of[i]] = 0;
            table->upper->cells[i] = 1;
        }
    }
    return kept;
}

GArray *jt_ranges_list_rows(const JtRanges *ranges)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(JtRow));
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        const JtRangeTable *table = &ranges->tables[j];
        g_autoptr(JtTable) fixed = jt_table_margin(table->is_fixed, table->must_occur->variables);
        for (guint32 row = 0; row < fixed->n_cells; row++) {
            if (table->must_occur->cells[row] > 0 || fixed->cells[row] > 0)
                g_array_append_vals(rows, &(JtRow){j, row}, 1);
        }
    }
    return rows;
}

JtTable *jt_ranges_allowed_cells(const JtRanges *ranges)
{
    JtModel uppers = {.outline = ranges->outline};
    for (guint j = 0; j < ranges->outline.n_tables; j++)
        uppers.tables[j] = ranges->tables[j].upper;
    return jt_model_allowed_cells(&uppers);
}

JtMisfit jt_ranges_misfit(const JtRanges *ranges, const JtTable *joint)
{
    JtMisfit misfit = {isfinite(jt_table_total(joint)) ? 0 : INFINITY, 0, 0};
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        const JtRangeTable *table = &ranges->tables[j];
        g_autoptr(JtTable) margin = jt_table_margin(joint, table->lower->variables);
        g_autoptr(JtTable) mass = jt_table_margin(margin, table->must_occur->variables);
        g_autofree guint32 *row_of = jt_ranges_map_rows(ranges, j);
        for (gsize i = 0; i < margin->n_cells; i++) {
            const double row = mass->cells[row_of[i]];
            const double found = row > 0 ? margin->cells[i] / row : 0;
            const double gap =
                row > 0
                    ? fmax(fmax(table->lower->cells[i] - found, found - table->upper->cells[i]), 0)
                : table->must_occur->cells[row_of[i]] > 0 ? INFINITY
                                                          : 0;
            misfit.largest = fmax(misfit.largest, gap);
            misfit.total += gap;
            if (gap > 0)
                misfit.largest_share =
                    fmax(misfit.largest_share,
                         gap / CLAMP(found, table->lower->cells[i], table->upper->cells[i]));
        }
    }
    return misfit;
}
