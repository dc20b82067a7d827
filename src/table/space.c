#include "table/space.h"

#include "base/error.h"
#include "base/number.h"

/* As a double, which no number of variables can overflow. */
static double count_cells(const JtSpace *space, JtVarSet variables)
{
    double cells = 1;
    JT_FOR_EACH_MEMBER (v, variables)
        cells *= space->levels[v];
    return cells;
}

gboolean jt_space_is_tabulable(const JtSpace *space, JtVarSet variables)
{
    const double cells = count_cells(space, variables);
    return cells >= 1 && cells <= (double)JT_MAX_CELLS;
}

gboolean jt_space_check_size(const JtSpace *space, JtVarSet variables, const char *subject,
                             GError **error)
{
    g_return_val_if_fail(subject != NULL, FALSE);
    const double cells = count_cells(space, variables);
    if (cells <= (double)JT_MAX_CELLS)
        return TRUE;
    /* Up to 21 digits are written out, which covers the 2⁶⁴ cells of 64 binary variables. */
    g_autofree char *asked =
        cells < 1e21 ? g_strdup_printf("%.0f", cells) : jt_number_format(cells, 3);
    g_set_error(
        error, JT_ERROR, JT_ERROR_LIMIT,
        /* Translators: the first %s is "The table", "The joint" or "Table “name”". */
        _("%s would have %s cells, and the limit is %zu (2^26). Use fewer variables or levels."),
        subject, asked, JT_MAX_CELLS);
    return FALSE;
}

gsize jt_space_size(const JtSpace *space, JtVarSet variables)
{
    gsize cells = 1;
    JT_FOR_EACH_MEMBER (v, variables)
        cells *= space->levels[v];
    return cells;
}

JtPoint jt_space_point(const JtSpace *space, JtVarSet variables, gsize index)
{
    JtPoint point = {.variables = variables};
    guint32 rest = (guint32)index;
    for (JtVarSet left = variables; left != 0;) {
        const guint v = jt_set_last(left);
        point.level[v] = (guint16)(rest % space->levels[v]);
        rest /= space->levels[v];
        left &= ~jt_set_of(v);
    }
    return point;
}

gsize jt_space_index(const JtSpace *space, JtVarSet variables, const JtPoint *point)
{
    gsize index = 0;
    JT_FOR_EACH_MEMBER (v, variables)
        index = index * space->levels[v] + (jt_set_has(point->variables, v) ? point->level[v] : 0);
    return index;
}

guint32 *jt_space_map(const JtSpace *space, JtVarSet from, JtVarSet to)
{
    g_return_val_if_fail(jt_space_is_tabulable(space, from), NULL);
    guint32 *map = g_new(guint32, jt_space_size(space, from));
    map[0] = 0;
    gsize filled = 1;
    gsize stride = 1;
    for (guint v = JT_MAX_VARIABLES; v-- > 0;) {
        const gsize step = jt_set_has(to, v) ? stride : 0;
        if (jt_set_has(from, v)) {
            for (gsize level = 1; level < space->levels[v]; level++) {
                for (gsize i = 0; i < filled; i++)
                    map[level * filled + i] = map[i] + (guint32)(level * step);
            }
            filled *= space->levels[v];
        }
        if (step != 0)
            stride *= space->levels[v];
    }
    return map;
}
