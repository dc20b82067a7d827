#include "ensemble/programme.h"

#include "numeric/linear-programme.h"

#include <math.h>

/* What GLPK's tolerance cannot tell from zero. */
static const double NEGLIGIBLE_CELL = 1e-12;

static void add_table(JtProgramme *programme, const JtModel *model, guint j, JtSlack slack,
                      guint n_cells)
{
    const JtTable *table = model->tables[j];
    const JtVarSet given = jt_model_typed_given(model, j);
    const JtVarSet rest = model->outline.variables & ~given;
    g_autofree guint32 *cell_of =
        jt_space_map(&table->space, model->outline.variables, table->variables);
    g_autofree guint32 *first_in_row = jt_space_map(&table->space, given, model->outline.variables);
    g_autofree guint32 *step_in_row = jt_space_map(&table->space, rest, model->outline.variables);
    g_autofree guint32 *row_of = jt_space_map(&table->space, table->variables, given);
    const gsize row_length = jt_space_size(&table->space, rest);
    for (gsize i = 0; i < table->n_cells; i++) {
        const guint epsilon =
            slack == JT_SLACK_SHARED ? n_cells : jt_programme_add_column(programme, 0, INFINITY, 1);
        for (int sign = -1; sign <= 1; sign += 2) {
            const guint row = jt_programme_add_row(programme, -INFINITY, 0);
            jt_programme_set(programme, row, epsilon, -1);
            for (gsize k = 0; k < row_length; k++) {
                const guint32 cell = first_in_row[row_of[i]] + step_in_row[k];
                jt_programme_set(programme, row, cell,
                                 sign * ((cell_of[cell] == i ? 1 : 0) - table->cells[i]));
            }
        }
    }
}

static void add_totals(JtProgramme *programme, const JtModel *model, guint n_cells)
{
    const JtSpace *space = jt_model_space(model);
    g_autoptr(JtTable) occurs = jt_table_new(space, model->outline.delta);
    for (guint j = 0; j < model->outline.n_tables; j++) {
        g_autoptr(JtTable) defined = jt_table_support(model->tables[j], model->outline.delta);
        g_autofree guint32 *place = jt_space_map(space, model->outline.delta, defined->variables);
        for (gsize s = 0; s < occurs->n_cells; s++)
            occurs->cells[s] = fmax(occurs->cells[s], defined->cells[place[s]]);
    }
    for (gsize s = 0; s < occurs->n_cells; s++)
        jt_programme_add_row(programme, occurs->cells[s], occurs->cells[s]);
    g_autofree guint32 *slice_of =
        jt_space_map(space, model->outline.variables, model->outline.delta);
    for (guint cell = 0; cell < n_cells; cell++)
        jt_programme_set(programme, slice_of[cell], cell, 1);
}

/* The ε that a joint really needs, whatever the programme reported. */
static double measure_slack(const JtModel *model, const JtTable *joint, JtSlack slack)
{
    double epsilon = 0;
    for (guint j = 0; j < model->outline.n_tables; j++) {
        g_autoptr(JtTable) margin = jt_table_margin(joint, model->tables[j]->variables);
        g_autoptr(JtTable) rows = jt_table_margin(margin, jt_model_typed_given(model, j));
        g_autoptr(JtTable) implied = jt_table_product(model->tables[j], rows);
        for (gsize i = 0; i < margin->n_cells; i++) {
            const double gap = fabs(margin->cells[i] - implied->cells[i]);
            epsilon = slack == JT_SLACK_SHARED ? fmax(epsilon, gap) : epsilon + gap;
        }
    }
    return epsilon;
}

JtTable *jt_nearest_joint(const JtModel *model, JtSlack slack, double *epsilon,
                          GCancellable *cancellable, GError **error)
{
    const gsize n_cells = jt_model_count_joint_cells(model);
    const gsize table_cells = jt_model_count_table_cells(model);
    if (n_cells > JT_PROGRAMME_MOST_CELLS || table_cells > JT_PROGRAMME_MOST_TABLE_CELLS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The joint has %zu cells and the tables %zu, and the limits are %d and %d."),
                    n_cells, table_cells, JT_PROGRAMME_MOST_CELLS, JT_PROGRAMME_MOST_TABLE_CELLS);
        return NULL;
    }
    g_autoptr(JtProgramme) programme = jt_programme_new();
    for (gsize cell = 0; cell < n_cells; cell++)
        jt_programme_add_column(programme, 0, INFINITY, 0);
    if (slack == JT_SLACK_SHARED)
        jt_programme_add_column(programme, 0, INFINITY, 1);
    add_totals(programme, model, (guint)n_cells);
    for (guint j = 0; j < model->outline.n_tables; j++)
        add_table(programme, model, j, slack, (guint)n_cells);
    if (!jt_programme_solve(programme, cancellable, error))
        return NULL;

    JtTable *joint = jt_table_new(jt_model_space(model), model->outline.variables);
    for (guint cell = 0; cell < n_cells; cell++) {
        const double value = jt_programme_value(programme, cell);
        joint->cells[cell] = value > NEGLIGIBLE_CELL ? value : 0;
    }
    jt_table_normalise(joint, model->outline.delta);
    *epsilon = measure_slack(model, joint, slack);
    return joint;
}
