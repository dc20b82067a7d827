/* Whether tables that conflict do so only because their numbers are rounded. */
#include "analysis/synthesis/findings.h"

#include "ranges/decision.h"
#include "ranges/fit.h"

void jt_findings_clear(JtFindings *findings)
{
    g_clear_pointer(&findings->joint, jt_table_unref);
    g_clear_pointer(&findings->typed, jt_ranges_unref);
    g_clear_pointer(&findings->rounded, jt_ranges_unref);
    g_clear_pointer(&findings->unrounded, jt_table_unref);
}

static gboolean has_rounded_table(const JtNamedModel *named)
{
    for (guint j = 0; j < named->names->len; j++) {
        if (jt_named_model_rounding(named, j) > 0)
            return TRUE;
    }
    return FALSE;
}

/* The few rows through a witness's cells are far quicker to refute than the whole model. */
static JtAnswer can_witness_fit(const JtFindings *findings, const JtWitness *witness)
{
    const JtRanges *rounded = findings->rounded;
    g_autoptr(GArray) all = jt_ranges_list_rows(rounded);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(JtRow));
    for (guint k = 0; k < all->len; k++) {
        const JtRow row = g_array_index(all, JtRow, k);
        const JtPoint place = jt_space_point(jt_ranges_space(rounded),
                                             rounded->outline.signatures[row.table].given, row.row);
        gboolean is_crossed = FALSE;
        for (guint i = 0; i < witness->cells->len && !is_crossed &&
                          jt_set_has(witness->first | witness->second, row.table);
             i++) {
            const JtPoint *cell = &g_array_index(witness->cells, JtPoint, i);
            is_crossed = TRUE;
            JT_FOR_EACH_MEMBER (v, cell->variables & place.variables)
                is_crossed &= cell->level[v] == place.level[v];
        }
        if (is_crossed)
            g_array_append_val(rows, row);
    }
    g_autoptr(JtRanges) kept = jt_ranges_keep_rows(rounded, rows);
    return jt_ranges_can_fit(kept, jt_run_cancellable(findings->run));
}

void jt_examine_rounding(JtFindings *findings, const JtWitness *witness)
{
    findings->is_within_rounding = findings->is_compatible;
    if (findings->is_compatible == JT_ANSWER_YES || !has_rounded_table(findings->named))
        return;
    findings->is_within_rounding = JT_ANSWER_UNKNOWN;
    if (findings->typed != NULL)
        findings->rounded =
            jt_named_model_ranges(findings->named, findings->run, JT_CELLS_AS_ROUNDED, NULL, NULL);
    if (findings->rounded == NULL)
        return;
    const JtAnswer witness_fits = witness != NULL && findings->is_compatible == JT_ANSWER_NO &&
                                          witness->kind <= JT_WITNESS_RATIO
                                      ? can_witness_fit(findings, witness)
                                      : JT_ANSWER_UNKNOWN;
    findings->is_witness_rounding = witness_fits == JT_ANSWER_YES;
    if (witness_fits == JT_ANSWER_NO) {
        findings->is_within_rounding = JT_ANSWER_NO;
        return;
    }
    const JtRangeFit fit =
        jt_ranges_unround(findings->rounded, findings->typed, jt_run_cancellable(findings->run));
    findings->is_within_rounding = fit.fits;
    findings->unrounded = fit.joint;
}

gboolean jt_report_rounding(const JtFindings *findings)
{
    JtResult *result = findings->result;
    if (findings->is_compatible == JT_ANSWER_NO &&
        findings->is_within_rounding == JT_ANSWER_UNKNOWN)
        jt_result_say(result, JT_MESSAGE_NOTE, "%s",
                      jt_named_model_suits_ranges(findings->named)
                          ? _("Whether rounding explains the conflict is not known: the model is "
                              "too large or too delicate to tell.")
                          : _("Whether rounding explains the conflict is not worked out under the "
                              "reading “Neighbours”."));
    if (findings->unrounded == NULL)
        return FALSE;
    jt_result_set_answer(
        result, JT_TONE_NEARLY, _("Compatible within rounding"),
        g_strdup(findings->is_compatible == JT_ANSWER_NO
                     ? _("Taken exactly, the numbers do not quite agree. But this joint has "
                         "conditionals that round to every one of them.")
                     : _("This joint has conditionals that round to every typed number. Whether "
                         "one fits them exactly could not be settled.")));
    JtFrame *frame = jt_frame_new_distribution("unrounded", _("Joint that rounds to the tables"),
                                               result->document, findings->unrounded,
                                               findings->typed->outline.delta);
    frame->caption = g_strdup(_("Other joints may round to the same numbers."));
    jt_result_add_frame(result, N_("Joint"), frame);
    return TRUE;
}
