#include "ranges/programme.h"

#include <math.h>

/* Each is a column plus 1, or 0 for none yet. */
struct JtRangeColumns {
    guint *of_joint;
    guint *of_cells[JT_MAX_MODEL_TABLES];
    guint *of_rows[JT_MAX_MODEL_TABLES];
};

/* Tables over the same variables share their margin. */
static guint find_twin(const JtRanges *ranges, guint table)
{
    guint twin = 0;
    while (ranges->tables[twin].lower->variables != ranges->tables[table].lower->variables)
        twin++;
    return twin;
}

/* A new column, and a row that makes it the sum of those that are then given −1 there. */
static guint add_sum(JtProgramme *programme, guint *row)
{
    const guint column = jt_programme_add_column(programme, 0, INFINITY, 0);
    *row = jt_programme_add_row(programme, 0, 0);
    jt_programme_set(programme, *row, column, 1);
    return column;
}

guint jt_range_programme_cell(const JtRangeProgramme *self, guint table, guint32 cell)
{
    const JtSpace *space = &self->allowed->space;
    const JtVarSet variables = self->ranges->tables[table].lower->variables;
    const JtVarSet rest = self->allowed->variables & ~variables;
    guint *columns = self->columns->of_cells[find_twin(self->ranges, table)];
    g_assert(columns != NULL);
    guint *column = &columns[cell];
    if (*column == 0 && rest == 0)
        *column = self->columns->of_joint[cell];
    if (*column != 0)
        return *column - 1;
    guint row = 0;
    *column = add_sum(self->programme, &row) + 1;
    const JtPoint point = jt_space_point(space, variables, cell);
    const guint *beneath =
        self->columns->of_joint + jt_space_index(space, self->allowed->variables, &point);
    g_autofree guint32 *step = jt_space_map(space, rest, self->allowed->variables);
    for (gsize k = jt_space_size(space, rest); k-- > 0;) {
        if (beneath[step[k]] != 0)
            jt_programme_set(self->programme, row, beneath[step[k]] - 1, -1);
    }
    return *column - 1;
}

guint jt_range_programme_mass(const JtRangeProgramme *self, JtRow row)
{
    g_assert(self->columns->of_rows[row.table] != NULL);
    guint *column = &self->columns->of_rows[row.table][row.row];
    if (*column != 0)
        return *column - 1;
    const JtSpace *space = &self->allowed->space;
    const JtSignature signature = self->ranges->outline.signatures[row.table];
    const JtVarSet variables = jt_signature_variables(signature);
    const JtPoint point = jt_space_point(space, signature.given, row.row);
    const guint32 first = (guint32)jt_space_index(space, variables, &point);
    g_autofree guint32 *step = jt_space_map(space, signature.of, variables);
    guint sum = 0;
    *column = add_sum(self->programme, &sum) + 1;
    for (gsize k = jt_space_size(space, signature.of); k-- > 0;)
        jt_programme_set(self->programme, sum,
                         jt_range_programme_cell(self, row.table, first + step[k]), -1);
    return *column - 1;
}

static void add_constraints(const JtRangeProgramme *self)
{
    for (guint k = 0; k < self->constraints->len; k++) {
        const JtRelation relation = jt_constraint_at(self->constraints, k)->relation;
        jt_programme_add_row(self->programme, relation == JT_AT_MOST ? -INFINITY : 0,
                             relation == JT_AT_LEAST ? INFINITY : 0);
    }
    for (guint k = 0; k < self->constraints->len; k++) {
        const JtConstraint *constraint = jt_constraint_at(self->constraints, k);
        jt_programme_set(self->programme, k,
                         jt_range_programme_cell(self, constraint->table, constraint->cell), 1);
        jt_programme_set(self->programme, k,
                         jt_range_programme_mass(self, (JtRow){constraint->table, constraint->row}),
                         -constraint->bound);
    }
}

gboolean jt_range_programme_is_affordable(const JtRanges *ranges)
{
    if (jt_space_size(jt_ranges_space(ranges), ranges->outline.variables) > JT_RANGES_MOST_CELLS)
        return FALSE;
    g_autoptr(GArray) constraints = jt_ranges_list_constraints(ranges);
    return constraints->len <= JT_RANGES_MOST_CONSTRAINTS;
}

JtRangeProgramme *jt_range_programme_new(const JtRanges *ranges)
{
    if (!jt_range_programme_is_affordable(ranges))
        return NULL;
    JtRangeProgramme *self = g_new(JtRangeProgramme, 1);
    *self = (JtRangeProgramme){ranges,
                               jt_programme_new(),
                               jt_ranges_allowed_cells(ranges),
                               g_array_new(FALSE, FALSE, sizeof(guint32)),
                               jt_ranges_list_constraints(ranges),
                               g_new0(JtRangeColumns, 1)};
    self->columns->of_joint = g_new0(guint, self->allowed->n_cells);
    for (guint32 cell = 0; cell < self->allowed->n_cells; cell++) {
        if (self->allowed->cells[cell] <= 0)
            continue;
        self->columns->of_joint[cell] =
            jt_programme_add_column(self->programme, 0, INFINITY, 0) + 1;
        g_array_append_val(self->cells, cell);
    }
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        self->columns->of_cells[j] = g_new0(guint, ranges->tables[j].lower->n_cells);
        self->columns->of_rows[j] = g_new0(guint, ranges->tables[j].must_occur->n_cells);
    }
    add_constraints(self);
    return self;
}

void jt_range_programme_free(JtRangeProgramme *self)
{
    for (guint j = 0; j < self->ranges->outline.n_tables; j++) {
        g_free(self->columns->of_cells[j]);
        g_free(self->columns->of_rows[j]);
    }
    g_free(self->columns->of_joint);
    g_free(self->columns);
    jt_programme_free(self->programme);
    jt_table_unref(self->allowed);
    g_array_unref(self->cells);
    g_array_unref(self->constraints);
    g_free(self);
}

GArray *jt_range_programme_list_needed(const JtRangeProgramme *self)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(JtRow));
    for (guint j = 0; j < self->ranges->outline.n_tables; j++) {
        const JtTable *must_occur = self->ranges->tables[j].must_occur;
        for (guint32 row = 0; row < must_occur->n_cells; row++) {
            if (must_occur->cells[row] > 0)
                g_array_append_vals(rows, &(JtRow){j, row}, 1);
        }
    }
    return rows;
}

JtTable *jt_range_programme_joint(const JtRangeProgramme *self)
{
    /* Beside rows with a mass of 1, this is what the simplex leaves of a zero. */
    static const double noise = 1e-12;
    JtTable *joint = jt_table_new(&self->allowed->space, self->allowed->variables);
    for (guint k = 0; k < self->cells->len; k++) {
        const double value = jt_programme_value(self->programme, k);
        joint->cells[g_array_index(self->cells, guint32, k)] = value > noise ? value : 0;
    }
    jt_table_normalise(joint, self->ranges->outline.delta);
    return joint;
}
