#include "conditional/moments.h"

#include "table/margins.h"

/* A table's cells fall into classes that no constraint tells apart: one for each constrained cell,
 * one for the rest of each constrained row, and class 0 for all others. Those of a row are
 * consecutive. */
typedef struct {
    JtVarSet variables;
    guint first; /* these two are of its constraints */
    guint end;
    guint n_classes;
    guint32 *class_of;
} Group;

typedef struct {
    guint own;
    guint row_first;
    guint row_end;
} Classes;

struct JtConstraintMoments {
    const JtSpace *space;
    const GArray *constraints;
    Classes *classes; /* of each constraint */
    guint n_groups;
    Group groups[JT_MAX_MODEL_TABLES];
    GArray *sets;  /* the variables of the pairs, each set once */
    guint *set_of; /* for each pair */
};

static Group make_group(const JtConstraintMoments *self, const JtRanges *ranges, guint first)
{
    const GArray *constraints = self->constraints;
    const guint j = jt_constraint_at(constraints, first)->table;
    const JtRangeTable *table = &ranges->tables[j];
    Group group = {table->lower->variables, first, first, 1,
                   g_new0(guint32, table->lower->n_cells)};
    g_autofree guint32 *rest_of = g_new0(guint32, table->must_occur->n_cells);
    while (group.end < constraints->len && jt_constraint_at(constraints, group.end)->table == j) {
        const guint start = group.end;
        const guint32 row = jt_constraint_at(constraints, start)->row;
        rest_of[row] = group.n_classes++;
        for (; group.end < constraints->len; group.end++) {
            const JtConstraint *constraint = jt_constraint_at(constraints, group.end);
            if (constraint->table != j || constraint->row != row)
                break;
            if (group.class_of[constraint->cell] == 0)
                group.class_of[constraint->cell] = group.n_classes++;
        }
        for (guint k = start; k < group.end; k++)
            self->classes[k] = (Classes){group.class_of[jt_constraint_at(constraints, k)->cell],
                                         rest_of[row], group.n_classes};
    }
    g_autofree guint32 *row_of = jt_ranges_map_rows(ranges, j);
    for (gsize i = 0; i < table->lower->n_cells; i++)
        group.class_of[i] = group.class_of[i] != 0 ? group.class_of[i] : rest_of[row_of[i]];
    return group;
}

JtConstraintMoments *jt_constraint_moments_new(const JtRanges *ranges, const GArray *constraints)
{
    JtConstraintMoments *self = g_new(JtConstraintMoments, 1);
    *self = (JtConstraintMoments){.space = jt_ranges_space(ranges),
                                  .constraints = constraints,
                                  .classes = g_new0(Classes, constraints->len + 1),
                                  .sets = g_array_new(FALSE, FALSE, sizeof(JtVarSet))};
    for (guint first = 0; first < constraints->len; first = self->groups[self->n_groups++].end)
        self->groups[self->n_groups] = make_group(self, ranges, first);
    self->set_of = g_new(guint, self->n_groups * self->n_groups + 1);
    for (guint s = 0; s < self->n_groups; s++) {
        for (guint t = 0; t <= s; t++) {
            const JtVarSet both = self->groups[s].variables | self->groups[t].variables;
            guint k = 0;
            while (k < self->sets->len && g_array_index(self->sets, JtVarSet, k) != both)
                k++;
            if (k == self->sets->len)
                g_array_append_val(self->sets, both);
            self->set_of[s * self->n_groups + t] = k;
        }
    }
    return self;
}

void jt_constraint_moments_free(JtConstraintMoments *moments)
{
    for (guint s = 0; s < moments->n_groups; s++)
        g_free(moments->groups[s].class_of);
    g_free(moments->classes);
    g_free(moments->set_of);
    g_array_unref(moments->sets);
    g_free(moments);
}

double jt_constraint_moments_count_cells(const JtConstraintMoments *moments)
{
    double cells = 0;
    for (guint k = 0; k < moments->sets->len; k++)
        cells += (double)jt_space_size(moments->space, g_array_index(moments->sets, JtVarSet, k));
    return cells;
}

/* Applies a group's constraints to a number for each of its classes. `masses` may be NULL. */
static void apply(const JtConstraintMoments *self, const Group *group, const double *by_class,
                  gsize stride, double *values, double *masses)
{
    double row = 0;
    for (guint k = group->first; k < group->end; k++) {
        const Classes *classes = &self->classes[k];
        if (k == group->first || classes->row_first != classes[-1].row_first) {
            row = 0;
            for (guint c = classes->row_first; c < classes->row_end; c++)
                row += by_class[c * stride];
        }
        values[k - group->first] =
            by_class[classes->own * stride] - jt_constraint_at(self->constraints, k)->bound * row;
        if (masses != NULL)
            masses[k - group->first] = row;
    }
}

/* The mass of each pair of classes. */
static double *cross(const Group *first, const Group *second, const JtTable *margin)
{
    double *crossed = g_new0(double, (gsize)first->n_classes * second->n_classes);
    g_autofree guint32 *in_first =
        jt_space_map(&margin->space, margin->variables, first->variables);
    g_autofree guint32 *in_second =
        jt_space_map(&margin->space, margin->variables, second->variables);
    for (gsize i = 0; i < margin->n_cells; i++)
        crossed[(gsize)first->class_of[in_first[i]] * second->n_classes +
                second->class_of[in_second[i]]] += margin->cells[i];
    return crossed;
}

void jt_constraint_moments_find(const JtConstraintMoments *moments, const JtTable *joint,
                                double *means, double *masses, double *products)
{
    if (moments->n_groups == 0)
        return;
    const gsize n = moments->constraints->len;
    g_autoptr(GPtrArray) margins =
        jt_table_margins(joint, &g_array_index(moments->sets, JtVarSet, 0), moments->sets->len);
    for (guint s = 0; s < moments->n_groups; s++) {
        const Group *first = &moments->groups[s];
        const gsize height = first->end - first->first;
        for (guint t = 0; t <= s; t++) {
            const Group *second = &moments->groups[t];
            g_autofree double *crossed =
                cross(first, second, margins->pdata[moments->set_of[s * moments->n_groups + t]]);
            g_autofree double *half = g_new0(double, height * second->n_classes);
            for (guint c = 0; c < second->n_classes; c++)
                apply(moments, first, crossed + c, second->n_classes, half + c * height, NULL);
            for (gsize k = 0; k < height; k++)
                apply(moments, second, half + k, height,
                      products + (first->first + k) * n + second->first, NULL);
            if (s == t)
                apply(moments, first, crossed, first->n_classes + 1, means + first->first,
                      masses + first->first);
        }
    }
}
