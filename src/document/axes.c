#include "document/axes.h"

JtAxes jt_axes_from_set(JtVarSet variables)
{
    JtAxes axes = {0};
    JT_FOR_EACH_MEMBER (v, variables)
        axes.variables[axes.n++] = (guint8)v;
    return axes;
}

JtVarSet jt_axes_set(const JtAxes *axes)
{
    JtVarSet variables = 0;
    for (guint i = 0; i < axes->n; i++)
        variables |= jt_set_of(axes->variables[i]);
    return variables;
}

JtAxes jt_axes_join(const JtAxes *first, const JtAxes *second)
{
    JtAxes axes = *first;
    for (guint i = 0; i < second->n; i++)
        axes.variables[axes.n++] = second->variables[i];
    return axes;
}

int jt_axes_find(const JtAxes *axes, guint variable)
{
    for (guint i = 0; i < axes->n; i++) {
        if (axes->variables[i] == variable)
            return (int)i;
    }
    return -1;
}

void jt_axes_remove(JtAxes *axes, guint variable)
{
    guint n = 0;
    for (guint i = 0; i < axes->n; i++) {
        if (axes->variables[i] != variable)
            axes->variables[n++] = axes->variables[i];
    }
    axes->n = n;
}

gsize jt_axes_stride(const JtAxes *axes, const JtSpace *space, guint variable)
{
    gsize stride = 1;
    for (guint i = axes->n; i-- > 0; stride *= space->levels[axes->variables[i]]) {
        if (axes->variables[i] == variable)
            return stride;
    }
    return 0;
}

JtPoint jt_axes_point(const JtAxes *axes, const JtSpace *space, gsize index)
{
    JtPoint point = {.variables = jt_axes_set(axes)};
    for (guint i = axes->n; i-- > 0;) {
        const guint v = axes->variables[i];
        point.level[v] = (guint16)(index % space->levels[v]);
        index /= space->levels[v];
    }
    return point;
}

gsize jt_axes_index(const JtAxes *axes, const JtSpace *space, const JtPoint *point)
{
    gsize index = 0;
    for (guint i = 0; i < axes->n; i++)
        index = index * space->levels[axes->variables[i]] + point->level[axes->variables[i]];
    return index;
}

guint32 *jt_axes_map(const JtAxes *axes, const JtSpace *space)
{
    const JtVarSet variables = jt_axes_set(axes);
    guint32 *map = g_new(guint32, jt_space_size(space, variables));
    map[0] = 0;
    gsize filled = 1;
    for (guint i = axes->n; i-- > 0;) {
        const guint v = axes->variables[i];
        const guint32 stride = (guint32)jt_space_size(space, variables & ~jt_set_below(v + 1));
        for (gsize k = filled; k < filled * space->levels[v]; k++)
            map[k] = map[k - filled] + stride;
        filled *= space->levels[v];
    }
    return map;
}
