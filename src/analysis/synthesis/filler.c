/* Rows that were filled in for a combination that another table rules out. Programs for networks
 * ask for such rows, but here each says that its combination can occur. */
#include "analysis/synthesis/findings.h"

#include "conditional/synthesis.h"
#include "ranges/fit.h"

/* Over the table's rows: 1 for one that must occur, though the other tables leave it no cell. */
static JtTable *find_stranded(const JtRanges *ranges, guint table)
{
    g_autoptr(JtTable) allowed =
        jt_table_new_filled(jt_ranges_space(ranges), ranges->outline.variables, 1);
    for (guint j = 0; j < ranges->outline.n_tables; j++) {
        const JtTable *upper = ranges->tables[j].upper;
        if (j == table || jt_table_count_positive(upper) == upper->n_cells)
            continue;
        g_autoptr(JtTable) positive = jt_table_support(upper, upper->variables);
        jt_table_scale(allowed, positive);
    }
    const JtTable *must_occur = ranges->tables[table].must_occur;
    JtTable *stranded = jt_table_support(allowed, must_occur->variables);
    for (gsize row = 0; row < stranded->n_cells; row++)
        stranded->cells[row] = must_occur->cells[row] > 0 && stranded->cells[row] == 0;
    return stranded;
}

typedef struct {
    const JtFindings *findings;
    JtRanges *cleared;
    JtRemedy *remedy;
    guint n_rows;
    JtRow first;
} Clearing;

/* Fails for a table that cannot be edited, or that would have nothing left. */
static gboolean clear_rows(Clearing *clearing, guint j)
{
    const JtNamedModel *named = clearing->findings->named;
    const JtRangeTable *table = &clearing->cleared->tables[j];
    const JtSheet *sheet = jt_named_model_sheet(named, j);
    g_autoptr(JtTable) stranded = find_stranded(clearing->findings->typed, j);
    if (jt_table_count_positive(stranded) == 0 || sheet == NULL)
        return jt_table_count_positive(stranded) == 0;
    g_autofree guint32 *row_of = jt_ranges_map_rows(clearing->cleared, j);
    g_autofree guint32 *place =
        jt_named_model_map_cells(named, j, clearing->cleared->outline.signatures[j]);
    for (gsize i = 0; i < table->lower->n_cells; i++) {
        const guint32 row = row_of[place[i]];
        if (stranded->cells[row] == 0)
            continue;
        if (table->must_occur->cells[row] > 0 && clearing->n_rows++ == 0)
            clearing->first = (JtRow){j, row};
        table->lower->cells[place[i]] = table->upper->cells[place[i]] =
            table->must_occur->cells[row] = 0;
        if (!jt_cell_is_impossible(jt_cells_get(sheet->cells, i)))
            jt_remedy_set_cell(clearing->remedy, sheet->name, i, (JtCell){.value = 0});
    }
    return jt_table_count_positive(table->upper) > 0;
}

static gboolean is_compatible(const JtFindings *findings, const JtRanges *ranges)
{
    GCancellable *cancellable = jt_run_cancellable(findings->run);
    if (jt_named_model_is_partial(findings->named)) {
        g_auto(JtRangeFit) fit = jt_ranges_fit(ranges, cancellable);
        return fit.fits == JT_ANSWER_YES;
    }
    g_auto(JtModel) model = {0};
    for (guint j = 0; j < ranges->outline.n_tables; j++)
        jt_model_add(&model, ranges->outline.signatures[j], ranges->tables[j].lower);
    g_autoptr(JtSynthesis) synthesis = jt_synthesise(&model, NULL, NULL, cancellable);
    return synthesis != NULL && synthesis->is_compatible == JT_ANSWER_YES;
}

gboolean jt_report_filler_rows(const JtFindings *findings)
{
    if (findings->typed == NULL)
        return FALSE;
    g_autoptr(JtRanges) cleared = jt_ranges_widen(findings->typed, 0);
    g_autoptr(JtRemedy) remedy = jt_remedy_new(NULL);
    Clearing clearing = {findings, cleared, remedy, 0, {0}};
    for (guint j = 0; j < cleared->outline.n_tables; j++) {
        if (!clear_rows(&clearing, j))
            return FALSE;
    }
    if (clearing.n_rows == 0 || !is_compatible(findings, cleared))
        return FALSE;
    JtResult *result = findings->result;
    const char *table = findings->named->names->pdata[clearing.first.table];
    g_autofree char *row = jt_describe_row(findings, clearing.first);
    jt_result_set_answer(
        result, result->tone, result->headline,
        clearing.n_rows == 1
            ? g_strdup_printf(
                  _("The only fault is that “%s” has numbers in the row %s, which the other tables "
                    "rule out. With zeros there, the tables are compatible."),
                  table, row)
            : g_strdup_printf(
                  ngettext(
                      "The only fault is that %u row has numbers though the other tables rule it "
                      "out, such as %s in “%s”. With zeros there, the tables are compatible.",
                      "The only fault is that %u rows have numbers though the other tables rule "
                      "them out, such as %s in “%s”. With zeros there, the tables are compatible.",
                      clearing.n_rows),
                  clearing.n_rows, row, table));
    remedy->label = clearing.n_rows == 1 ? _("Clear the Row") : _("Clear the Rows");
    result->remedy = g_steal_pointer(&remedy);
    return TRUE;
}
