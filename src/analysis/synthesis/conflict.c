/* How large a conflict is, and which rows are to blame. */
#include "analysis/synthesis/findings.h"

#include "base/number.h"
#include "ranges/conflict.h"
#include "ranges/repair.h"

static const JtValueInfo LEAST_CHANGE = {
    "least_change", N_("Least change"),
    N_("The tables become compatible if each cell may move this far.")};

/* Rows that still conflict at this share of the least change are behind most of it. */
static const double SHARE_OF_CHANGE = 0.9;

char *jt_describe_row(const JtFindings *findings, JtRow row)
{
    const JtVarSet given = findings->typed->outline.signatures[row.table].given;
    const JtPoint point = jt_space_point(jt_ranges_space(findings->typed), given, row.row);
    return given != 0 ? jt_document_describe_point(findings->named->document, &point) : NULL;
}

/* The document's tables come before those of its analyses. */
static gint64 find_position(const JtFindings *findings, JtRow row)
{
    const JtDocument *document = findings->named->document;
    const char *name = findings->named->names->pdata[row.table];
    const JtSheet *sheet = jt_named_model_sheet(findings->named, row.table);
    if (sheet == NULL)
        return (((gint64)document->sheets->len + jt_document_find_analysis(document, name)) << 32) +
               row.row;
    const JtSpace *space = jt_ranges_space(findings->typed);
    const JtPoint point = jt_space_point(space, jt_axes_set(&sheet->given), row.row);
    return ((gint64)jt_document_find_sheet(document, name) << 32) +
           (gint64)jt_axes_index(&sheet->given, space, &point);
}

static int compare_rows(gconstpointer first, gconstpointer second, gpointer findings)
{
    const gint64 difference = find_position(findings, *(const JtRow *)first) -
                              find_position(findings, *(const JtRow *)second);
    return (difference > 0) - (difference < 0);
}

static void add_conflict(const JtFindings *findings, GArray *rows, const char *page)
{
    JtResult *result = findings->result;
    const gboolean marks_rows =
        (result->marks->len == 0 || !findings->is_witness_whole) && findings->unrounded == NULL;
    g_array_sort_with_data(rows, compare_rows, (gpointer)findings);
    JtFrame *frame = jt_frame_new("conflict", _("Rows that conflict"));
    frame->caption = g_strdup(
        _("No joint fits all of these rows. Leave out any one, and the rest of them fit."));
    jt_frame_add_column(frame, "table", _("Table"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "row", _("Row"), JT_COLUMN_TEXT);
    for (guint k = 0; k < rows->len; k++) {
        const JtRow row = g_array_index(rows, JtRow, k);
        const char *table = findings->named->names->pdata[row.table];
        g_autofree char *place = jt_describe_row(findings, row);
        jt_frame_append_text(frame, table);
        jt_frame_append_translated(frame, place != NULL ? place : "",
                                   place != NULL ? place : _("its only row"));
        const JtPoint point =
            jt_space_point(jt_ranges_space(findings->typed),
                           findings->typed->outline.signatures[row.table].given, row.row);
        if (marks_rows)
            jt_result_mark(result, table, &point);
    }
    jt_result_add_frame(result, page, frame);
}

/* To two digits, and never less than it is. */
static char *format_at_most(double change)
{
    const double unit = pow(10, floor(log10(change)) - 1);
    return jt_number_format(ceil(change / unit) * unit, 2);
}

static char *describe_size(const JtRepair *repair)
{
    if (isinf(repair->least_change))
        return g_strdup(
            _("No change would settle it while the impossible cells and the rows of zeros stay."));
    g_autofree char *change =
        format_at_most(repair->least_change + (repair->starves ? JT_STARVED_ALLOWANCE : 0));
    return g_strdup_printf(_("Moving each cell by at most %s would settle it."), change);
}

static void report_size(const JtFindings *findings, const JtRepair *repair)
{
    JtResult *result = findings->result;
    g_autofree char *size = describe_size(repair);
    jt_result_set_answer(result, result->tone, result->headline,
                         g_strconcat(result->answer, " ", size, NULL));
    if (repair->starves)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The least change would make a row all but impossible, so the repair goes "
                        "%g further."),
                      JT_STARVED_ALLOWANCE);
}

static void mention_omission(const JtFindings *findings)
{
    jt_result_say(findings->result, JT_MESSAGE_NOTE, "%s",
                  jt_named_model_suits_ranges(findings->named)
                      ? _("The model is too large to find its repair and the rows to blame.")
                      : _("A repair and the rows to blame are not worked out under the reading "
                          "“Neighbours”."));
}

void jt_report_conflict(const JtFindings *findings)
{
    JtResult *result = findings->result;
    GCancellable *cancellable = jt_run_cancellable(findings->run);
    const gboolean is_rounding = findings->unrounded != NULL;
    const gboolean is_filler =
        findings->is_compatible == JT_ANSWER_NO && !is_rounding && jt_report_filler_rows(findings);
    if (findings->is_compatible != JT_ANSWER_NO || findings->typed == NULL ||
        !jt_ranges_can_repair(findings->typed)) {
        jt_result_add_number(result, &LEAST_CHANGE,
                             findings->is_compatible == JT_ANSWER_YES ? 0 : NAN);
        if (findings->is_compatible == JT_ANSWER_NO && !is_rounding && !is_filler)
            mention_omission(findings);
        return;
    }
    g_auto(JtRepair) repair = jt_ranges_repair(findings->typed, cancellable);
    jt_result_add_number(result, &LEAST_CHANGE,
                         isfinite(repair.least_change) ? repair.least_change : NAN);
    /* Where rounding or a filled-in row explains it all, the rest is only for the curious. */
    const gboolean matters = !is_rounding && !is_filler;
    const char *page = matters ? N_("Repair") : N_("Details");
    if (matters && !isnan(repair.least_change))
        report_size(findings, &repair);
    g_autoptr(GArray) rows = jt_ranges_find_conflict(
        findings->typed,
        isnan(repair.least_change) ? 0 : SHARE_OF_CHANGE * fmin(repair.least_change, 1),
        cancellable);
    if (rows != NULL)
        add_conflict(findings, rows, page);
    if (repair.joint != NULL)
        jt_report_repair(findings, repair.joint, page, matters);
    if (matters && (rows == NULL || (repair.joint == NULL && !isinf(repair.least_change))))
        jt_result_say(result, JT_MESSAGE_NOTE, "%s",
                      rows == NULL ? _("The conflict is too delicate to find the rows to blame.")
                                   : _("The conflict is too delicate to find its repair."));
}
