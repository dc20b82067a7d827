#include "analysis/ensemble/changes.h"

#include "analysis/typed.h"
#include "base/number.h"

enum {
    MOST_HEAT_CELLS = 4096
};

/* Changes that differ by less are a tie, as those of a row of two cells always are. */
static const double ROUNDING_ERROR = 1e-12;

/* A smaller change would take too many digits to show. */
static const double LEAST_TOLD_CHANGE = 1e-8;

static const JtTable *chosen_joint(const JtEnsembleReport *report)
{
    return jt_ensemble_method(report->ensemble, report->chosen)->joint;
}

static JtPivot find_pivot(const JtNamedModel *named, guint j)
{
    return jt_typed_pivot(named->document, named->names->pdata[j],
                          named->model.outline.signatures[j].of,
                          jt_model_typed_given(&named->model, j));
}

static JtAxes reading_order(const JtNamedModel *named, guint j)
{
    const JtPivot pivot = find_pivot(named, j);
    return jt_axes_join(&pivot.rows, &pivot.columns);
}

static double size_of(const JtChange *change)
{
    return fabs(change->found - change->typed);
}

JtChange jt_find_largest_change(const JtEnsembleReport *report)
{
    const JtModel *model = &report->named->model;
    JtChange largest = {0};
    for (guint j = 0; j < model->outline.n_tables; j++) {
        const JtTable *table = model->tables[j];
        const JtAxes axes = reading_order(report->named, j);
        g_autoptr(JtTable) found = jt_model_conditional_of(model, j, chosen_joint(report));
        g_autofree guint32 *cells = jt_axes_map(&axes, &table->space);
        for (gsize i = 0; i < table->n_cells; i++) {
            const double typed = table->cells[cells[i]];
            if (fabs(found->cells[cells[i]] - typed) > size_of(&largest) + ROUNDING_ERROR)
                largest = (JtChange){j, jt_axes_point(&axes, &table->space, i), typed,
                                     found->cells[cells[i]], FALSE};
        }
    }
    g_autoptr(JtTable) rows =
        jt_table_margin(chosen_joint(report), jt_model_typed_given(model, largest.table));
    largest.lacks_row = size_of(&largest) > 0 && jt_table_at(rows, &largest.cell) <= 0;
    return largest;
}

/* Only what is impossible reads as 0%, and only what is certain as 100%. */
static char *format_percent(double share, int decimals)
{
    const double unit = pow(10, -decimals);
    const double percent = 100 * share;
    const gboolean is_extreme = share == 0 || share == 1;
    g_autofree char *number = g_strdup_printf(
        "%.*f", is_extreme ? 0 : decimals, is_extreme ? percent : CLAMP(percent, unit, 100 - unit));
    if (!is_extreme && percent <= unit / 2)
        return g_strdup_printf(_("under %s%%"), number);
    if (!is_extreme && percent >= 100 - unit / 2)
        return g_strdup_printf(_("over %s%%"), number);
    return g_strdup_printf(_("%s%%"), number);
}

/* What the user typed is never rounded. */
static char *format_typed(const char *text, double share, int decimals)
{
    if (text == NULL)
        return format_percent(share, decimals);
    if (jt_number_is_fraction(text)) {
        g_autofree char *percent = format_percent(share, decimals);
        return g_strdup_printf("%s (%s)", text, percent);
    }
    g_autofree char *number = jt_number_format(100 * share, 12);
    return g_strdup_printf(_("%s%%"), number);
}

static char *describe_part(const JtDocument *document, JtPoint cell, JtVarSet variables)
{
    cell.variables = variables;
    return jt_document_describe_point(document, &cell);
}

/* "P(Vote = yes | Region = North)" */
static char *describe_probability(const JtNamedModel *named, const JtChange *change)
{
    const JtVarSet given = jt_model_typed_given(&named->model, change->table);
    g_autofree char *event =
        describe_part(named->document, change->cell, change->cell.variables & ~given);
    g_autofree char *condition = describe_part(named->document, change->cell, given);
    return g_strdup_printf("P(%s%s%s)", event, given != 0 ? " | " : "", condition);
}

static char *compare_values(const JtEnsembleReport *report, const JtChange *change)
{
    const JtNamedModel *named = report->named;
    const int decimals = jt_plot_percent_decimals(size_of(change));
    g_autofree char *text = jt_typed_text(named->document, named->names->pdata[change->table],
                                          &change->cell, change->typed);
    g_autofree char *typed = format_typed(text, change->typed, decimals);
    g_autofree char *found = format_percent(change->found, decimals);
    g_autofree char *cell = describe_probability(named, change);
    if (jt_ensemble_chose_nearest(report))
        return g_strdup_printf(text != NULL
                                   ? _("For %s you typed %s; the nearest joint found has %s.")
                                   : _("For %s the table has %s; the nearest joint found has %s."),
                               cell, typed, found);
    return g_strdup_printf(text != NULL ? _("For %s you typed %s; this joint has %s.")
                                        : _("For %s the table has %s; this joint has %s."),
                           cell, typed, found);
}

/* Whether the variables of a cell are not enough to tell which table it is in. */
static gboolean has_twin(const JtModel *model, guint table)
{
    for (guint j = 0; j < model->outline.n_tables; j++) {
        if (j != table && model->tables[j]->variables == model->tables[table]->variables &&
            model->outline.signatures[j].of == model->outline.signatures[table].of)
            return TRUE;
    }
    return FALSE;
}

char *jt_describe_change(const JtEnsembleReport *report, const JtChange *change)
{
    const JtNamedModel *named = report->named;
    const char *table = named->names->pdata[change->table];
    if (size_of(change) < LEAST_TOLD_CHANGE) {
        g_autofree char *bound = jt_number_format(LEAST_TOLD_CHANGE, 1);
        return g_strdup_printf(
            report->synthesis->is_compatible == JT_ANSWER_NO
                ? _("This joint changes no cell by as much as %s, and yet the tables conflict.")
                : _("This joint changes no cell by as much as %s."),
            bound);
    }
    if (change->lacks_row) {
        g_autofree char *row = describe_part(named->document, change->cell,
                                             jt_model_typed_given(&named->model, change->table));
        return g_strdup_printf(_("“%s” has a row for %s, which this joint makes impossible."),
                               table, row);
    }
    g_autofree char *values = compare_values(report, change);
    return has_twin(&named->model, change->table)
               ? g_strdup_printf(_("%s That is in “%s”, and no change is larger."), values, table)
               : g_strdup_printf(_("%s No change is larger."), values);
}

static void list_lines(const JtDocument *document, const JtAxes *side, GPtrArray *labels)
{
    const JtSpace space = jt_document_space(document);
    for (gsize i = 0; i < jt_space_size(&space, jt_axes_set(side)); i++) {
        const JtPoint point = jt_axes_point(side, &space, i);
        GString *label = g_string_new(NULL);
        for (guint a = 0; a < side->n; a++)
            g_string_append_printf(
                label, "%s%s", a > 0 ? ", " : "",
                jt_document_level(document, side->variables[a], point.level[side->variables[a]]));
        g_ptr_array_add(labels, g_string_free(label, FALSE));
    }
}

static void add_panel(const JtNamedModel *named, guint j, const JtTable *found,
                      const JtChange *largest, JtPlot *plot)
{
    const JtTable *table = named->model.tables[j];
    const JtPivot pivot = find_pivot(named, j);
    const JtAxes axes = reading_order(named, j);
    JtPlotSeries *panel = jt_plot_add_series(plot, named->names->pdata[j]);
    panel->rows_title = jt_document_describe_axes(named->document, &pivot.rows);
    panel->columns_title = jt_document_describe_axes(named->document, &pivot.columns);
    panel->is_given_rows = jt_model_typed_given(&named->model, j) != 0;
    list_lines(named->document, &pivot.rows, panel->rows);
    list_lines(named->document, &pivot.columns, panel->columns);
    g_autofree guint32 *cells = jt_axes_map(&axes, &table->space);
    for (gsize i = 0; i < table->n_cells; i++)
        jt_plot_series_add(panel, table->cells[cells[i]], found->cells[cells[i]]);
    if (largest->table == j && size_of(largest) >= LEAST_TOLD_CHANGE)
        panel->mark = (double)jt_axes_index(&axes, &table->space, &largest->cell);
}

/* In the document's order of variables, however the table was typed. */
static void list_cells(const JtNamedModel *named, guint j, const JtTable *found, JtFrame *frame)
{
    const JtTable *table = named->model.tables[j];
    const JtAxes given = jt_axes_from_set(jt_model_typed_given(&named->model, j));
    const JtAxes of = jt_axes_from_set(named->model.outline.signatures[j].of);
    const JtAxes axes = jt_axes_join(&given, &of);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);
    list_lines(named->document, &given, rows);
    list_lines(named->document, &of, columns);
    g_autofree guint32 *cells = jt_axes_map(&axes, &table->space);
    for (gsize i = 0; i < table->n_cells; i++) {
        jt_frame_append_text(frame, named->names->pdata[j]);
        jt_frame_append_text(frame, rows->pdata[i / columns->len]);
        jt_frame_append_text(frame, columns->pdata[i % columns->len]);
        jt_frame_append_number(frame, table->cells[cells[i]]);
        jt_frame_append_number(frame, found->cells[cells[i]]);
    }
}

void jt_report_changes(const JtEnsembleReport *report, const JtChange *largest)
{
    const JtNamedModel *named = report->named;
    g_autoptr(JtPlot) plot = jt_plot_new(
        JT_PLOT_HEAT, "departures", _("What changes in each table"),
        _("Each cell goes from the table's value to the joint's. Where there is no room for both, "
          "it has the difference in percentage points."));
    JtFrame *frame = jt_frame_new("departures", _("Changes in each table"));
    jt_frame_add_column(frame, "table", _("Table"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "given", _("Given"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "of", _("Of"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "typed", _("In the table"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "fitted", _("In the joint"), JT_COLUMN_PROBABILITY);
    for (guint j = 0; j < named->names->len; j++) {
        if (named->model.tables[j]->n_cells > MOST_HEAT_CELLS)
            continue;
        g_autoptr(JtTable) found = jt_model_conditional_of(&named->model, j, chosen_joint(report));
        add_panel(named, j, found, largest, plot);
        list_cells(named, j, found, frame);
    }
    if (plot->series->len < named->names->len)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("The heat map leaves out tables of more than %d cells."), MOST_HEAT_CELLS);
    if (plot->series->len > 0)
        jt_result_add_plot(report->result, N_("Changes"), g_steal_pointer(&plot));
    jt_result_add_frame(report->result, N_("Details"), frame);
}
