/* The joints of two binary variables fill a solid, and those that one table allows are a segment in
 * it. Two segments cross in almost any one flat view, whether they meet or not, so there are two.
 */
#include "analysis/synthesis/report.h"

#include "conditional/icr.h"

enum {
    STEPS = 24
};

typedef struct {
    JtPlotSeries *above;
    JtPlotSeries *side;
} Views;

static gboolean is_two_by_two(const JtModel *model)
{
    const JtSignature *signatures = model->outline.signatures;
    return model->outline.n_tables == 2 && jt_set_size(model->outline.variables) == 2 &&
           model->tables[0]->n_cells == 4 && model->tables[1]->n_cells == 4 &&
           jt_space_size(jt_model_space(model), signatures[0].of) == 2 &&
           jt_space_size(jt_model_space(model), signatures[1].of) == 2 &&
           signatures[0].of == signatures[1].given && signatures[0].given == signatures[1].of &&
           jt_model_smallest_positive_cell(model) > 1e-50 && !jt_model_has_zeros(model);
}

static Views add_views(JtPlot *above, JtPlot *side, const char *name)
{
    return (Views){jt_plot_add_series(above, name), jt_plot_add_series(side, name)};
}

/* `shape` is the table whose odds ratio the joint has. */
static void add_joint(Views views, const JtTable *joint, const JtTable *shape)
{
    const double *p = joint->cells;
    const double *q = shape->cells;
    jt_plot_series_add(views.above, p[0] + p[1], p[0] + p[2]);
    jt_plot_series_add(views.side, p[0] + p[1], q[0] * q[3] / (q[1] * q[2]));
}

/* At each end of the segment, one level of the given variable has all the mass. */
static void add_segment(Views views, const JtModel *model, guint table)
{
    for (guint level = 0; level < 2; level++) {
        g_autoptr(JtTable) margin =
            jt_table_new_filled(jt_model_space(model), model->outline.signatures[table].given, 0);
        margin->cells[level] = 1;
        g_autoptr(JtTable) joint = jt_table_product(model->tables[table], margin);
        add_joint(views, joint, model->tables[table]);
    }
}

static char *describe_first_level(const JtDocument *document, guint variable)
{
    return g_strdup_printf("P(%s = %s)", jt_document_variable(document, variable)->name,
                           jt_document_level(document, variable, 0));
}

void jt_report_geometry(JtResult *result, const JtNamedModel *named)
{
    const JtModel *model = &named->model;
    if (!is_two_by_two(model))
        return;
    JtPlot *above = jt_plot_new(
        JT_PLOT_LINES, "geometry_above", _("The joints from above"),
        _("Each table allows a line of joints. The iterates pass from one to the other, here from "
          "the uniform table, and their margins always settle where the lines cross."));
    JtPlot *side = jt_plot_new(
        JT_PLOT_LINES, "geometry_side", _("The joints from the side"),
        _("Each line lies at its table's odds ratio. At one height the lines truly meet, in the "
          "joint. At two they pass each other, and the iterates shuttle between them for ever."));
    const JtVarSet variables = model->outline.variables;
    above->x.title = describe_first_level(named->document, jt_set_next(variables, 0));
    above->y.title = describe_first_level(named->document, jt_set_last(variables));
    side->x.title = g_strdup(above->x.title);
    side->y = (JtPlotAxis){.title = g_strdup(_("Odds ratio")), .is_logarithmic = TRUE};
    for (guint table = 0; table < 2; table++)
        add_segment(add_views(above, side, named->names->pdata[table]), model, table);
    const Views path = add_views(above, side, _("Iterates"));
    g_autoptr(JtTable) start = jt_table_new_filled(jt_model_space(model), variables, 0.25);
    g_autoptr(JtIcr) icr = jt_icr_new(model);
    jt_icr_start(icr, 0, start);
    add_joint(path, start, start);
    for (guint step = 0; step < STEPS; step++)
        add_joint(path, jt_icr_step(icr), model->tables[step % 2]);
    jt_result_add_plot(result, N_("Steps"), above);
    jt_result_add_plot(result, N_("Steps"), side);
}
