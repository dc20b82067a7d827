/* The tables of a repair, typed beside repaired, and the edit that makes them so. */
#include "analysis/synthesis/findings.h"

#include "base/number.h"

/* A cell has moved if it differs by this share. Less is far within what a verdict tolerates. */
static const double LEAST_MOVE = 1e-10;

/* A stretched range ends at a whole number of these. */
static const double RANGE_UNITS = 1e7;

typedef struct {
    const JtFindings *findings;
    JtFrame *all;
    JtFrame *changes;
    JtRemedy *remedy;
    gboolean is_editable; /* no table of an analysis has moved */
} Report;

/* One table of it. */
typedef struct {
    const char *name;
    const JtSheet *sheet; /* may be NULL */
    const JtRangeTable *typed;
    JtTable *found;
    guint32 *place;
} Table;

static gboolean has_moved(const Table *table, gsize cell)
{
    const double found = table->found->cells[cell];
    return found < table->typed->lower->cells[cell] * (1 - LEAST_MOVE) ||
           found > table->typed->upper->cells[cell] * (1 + LEAST_MOVE);
}

static char *stretch(const Table *table, gsize cell)
{
    const double found = table->found->cells[cell];
    return jt_range_to_text(
        fmin(table->typed->lower->cells[cell], floor(found * RANGE_UNITS) / RANGE_UNITS),
        fmax(table->typed->upper->cells[cell], ceil(found * RANGE_UNITS) / RANGE_UNITS));
}

static char *describe_cell(const Report *report, const Table *table, gsize cell)
{
    const JtTable *shape = table->found;
    JtPoint point = jt_space_point(&shape->space, shape->variables, cell);
    const JtVarSet given = table->typed->must_occur->variables;
    point.variables = shape->variables & ~given;
    g_autofree char *of = jt_document_describe_point(report->findings->named->document, &point);
    point.variables = given;
    g_autofree char *row = jt_document_describe_point(report->findings->named->document, &point);
    return g_strconcat(of, given != 0 ? " | " : NULL, row, NULL);
}

static void add_change(const Report *report, const Table *table, const char *place, JtCell typed,
                       double repaired)
{
    g_autofree char *fixed = jt_cell_to_text(typed);
    g_autofree char *shown =
        typed.text != NULL ? jt_cell_to_local_text(typed) : jt_number_format(typed.value, 4);
    jt_frame_append_text(report->changes, place);
    jt_frame_append_translated(report->changes, fixed, shown);
    jt_frame_append_number(report->changes, repaired);
    jt_frame_append_text(report->changes, table->name);
}

/* A row that has moved is written anew, since its other numbers may have been rescaled. */
static void add_cell(Report *report, const Table *table, gsize index, gboolean has_row_moved)
{
    const gsize cell = table->place[index];
    const double lower = table->typed->lower->cells[cell];
    const double upper = table->typed->upper->cells[cell];
    const double found = table->found->cells[cell];
    const JtCell typed =
        table->sheet != NULL ? jt_cells_get(table->sheet->cells, index) : (JtCell){.value = lower};
    const gboolean is_range = jt_cell_is_range(typed);
    g_autofree char *place = describe_cell(report, table, cell);
    jt_frame_append_text(report->all, table->name);
    jt_frame_append_text(report->all, place);
    jt_frame_append_number(report->all, !is_range                ? jt_cell_weight(typed)
                                        : lower > 0 || upper < 1 ? CLAMP(found, lower, upper)
                                                                 : NAN);
    jt_frame_append_number(report->all, found);
    if (!has_row_moved || jt_cell_is_impossible(typed))
        return;
    report->is_editable &= table->sheet != NULL;
    if (has_moved(table, cell))
        add_change(report, table, place, typed, found);
    if (is_range && has_moved(table, cell)) {
        g_autofree char *text = stretch(table, cell);
        jt_remedy_set_cell(report->remedy, table->name, index, jt_cell_from_text(text));
    } else if (!is_range && (has_moved(table, cell) || typed.value != lower)) {
        jt_remedy_set_cell(report->remedy, table->name, index, (JtCell){.value = found});
    }
}

static void add_table(Report *report, guint j, const JtTable *joint)
{
    const JtNamedModel *named = report->findings->named;
    const JtSignature signature = report->findings->typed->outline.signatures[j];
    g_autoptr(JtTable) found = jt_table_conditional(joint, signature.of, signature.given);
    g_autofree guint32 *place = jt_named_model_map_cells(named, j, signature);
    const Table table = {named->names->pdata[j], jt_named_model_sheet(named, j),
                         &report->findings->typed->tables[j], found, place};
    const gsize length = jt_space_size(&found->space, signature.of);
    for (gsize first = 0; first < found->n_cells; first += length) {
        gboolean has_row_moved = FALSE;
        for (gsize i = first; i < first + length; i++)
            has_row_moved |= has_moved(&table, place[i]);
        for (gsize i = first; i < first + length; i++)
            add_cell(report, &table, i, has_row_moved);
    }
}

void jt_report_repair(const JtFindings *findings, const JtTable *joint, const char *page,
                      gboolean offers_remedy)
{
    JtResult *result = findings->result;
    g_autoptr(JtRemedy) remedy = jt_remedy_new(_("Apply Repair"));
    Report report = {findings, jt_frame_new("repair", _("Repaired tables")),
                     jt_frame_new("changes", _("The least repair")), remedy, TRUE};
    jt_frame_add_column(report.all, "table", _("Table"), JT_COLUMN_TEXT);
    jt_frame_add_column(report.all, "cell", _("Cell"), JT_COLUMN_TEXT);
    jt_frame_add_column(report.all, "typed", _("Typed"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(report.all, "repaired", _("Repaired"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(report.changes, "cell", _("Cell"), JT_COLUMN_TEXT);
    jt_frame_add_column(report.changes, "typed", _("Typed"), JT_COLUMN_TEXT);
    jt_frame_add_column(report.changes, "repaired", _("Repaired"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(report.changes, "table", _("Table"), JT_COLUMN_TEXT);
    for (guint j = 0; j < findings->named->names->len; j++)
        add_table(&report, j, joint);
    report.changes->caption = g_strdup(
        report.is_editable
            ? _("The largest move is as small as it can be, and the other cells move little or not "
                "at all. A range is stretched to take in its repaired value.")
            : _("The largest move is as small as it can be. This repair cannot be applied, since "
                "it moves a table that an analysis computes."));
    jt_result_add_frame(result, offers_remedy ? page : NULL, report.changes);
    jt_result_add_frame(result, NULL, report.all);
    if (offers_remedy && report.is_editable && remedy->changes->len > 0) {
        result->remedy = g_steal_pointer(&remedy);
        result->remedy_page = page;
    }
}
