/* A model with unknown cells or ranges. It has no cycle to run, and its joint is that of greatest
 * entropy. */
#include "analysis/synthesis/report.h"

#include "conditional/entropy.h"
#include "ranges/fit.h"

static const char *describe_fit(const JtFindings *findings, const JtRangeFit *fit)
{
    if (findings->is_unique == JT_ANSWER_YES)
        return _("Exactly one joint fits all that the tables say.");
    if (!fit->has_most_entropy)
        return _("This joint fits all that the tables say. Others may too, and the one that "
                 "assumes least could not be found.");
    return findings->is_unique == JT_ANSWER_NO
               ? _("Many joints fit all that the tables say. This one assumes least: it has the "
                   "greatest entropy.")
               : _("This joint fits all that the tables say, and assumes least: it has the "
                   "greatest entropy.");
}

static void give_answer(const JtFindings *findings, const JtRangeFit *fit)
{
    JtResult *result = findings->result;
    if (fit->fits == JT_ANSWER_YES)
        jt_result_set_answer(result, JT_TONE_GOOD, _("Compatible"),
                             g_strdup(describe_fit(findings, fit)));
    else if (fit->fits == JT_ANSWER_NO)
        jt_result_set_answer(result, JT_TONE_BAD, _("Incompatible"),
                             g_strdup(_("No joint fits all that the tables say.")));
    else
        jt_result_set_answer(result, JT_TONE_UNSURE, _("Undecided"),
                             g_strdup(_("No joint that fits was found, but the model is too large "
                                        "or too delicate to prove that there is none.")));
}

static gboolean load(JtFindings *findings, GError **error)
{
    const JtNamedModel *named = findings->named;
    const JtSpace space = jt_document_space(named->document);
    if (!jt_named_model_suits_ranges(named))
        return JT_REFUSE(error, _("Unknown cells and ranges need the reading “As written”, unless "
                                  "every table has all the variables."));
    const gsize cells = jt_space_size(&space, named->model.outline.variables);
    if (cells > JT_ENTROPY_MOST_CELLS)
        return JT_REFUSE(
            error, _("The joint has %zu cells, and the limit with unknown cells or ranges is %d."),
            cells, JT_ENTROPY_MOST_CELLS);
    findings->typed =
        jt_named_model_ranges(named, findings->run, JT_CELLS_AS_TYPED, findings->result, error);
    return findings->typed != NULL && jt_run_claim(findings->run, 4 * (double)cells, error);
}

gboolean jt_judge_partial(JtFindings *findings, GError **error)
{
    if (!load(findings, error))
        return FALSE;
    JtResult *result = findings->result;
    GCancellable *cancellable = jt_run_cancellable(findings->run);
    g_auto(JtRangeFit) fit = jt_ranges_fit(findings->typed, cancellable);
    findings->is_compatible = fit.fits;
    if (fit.joint != NULL) {
        findings->joint = jt_table_ref(fit.joint);
        findings->is_unique = jt_ranges_pin_down(findings->typed, fit.joint, cancellable);
    }
    jt_examine_rounding(findings, NULL);
    if (!jt_report_rounding(findings))
        give_answer(findings, &fit);
    if (fit.joint != NULL)
        jt_result_add_frame(result, N_("Joint"),
                            jt_frame_new_distribution("joint", _("Joint"), result->document,
                                                      fit.joint, findings->typed->outline.delta));
    if (fit.joint != NULL || findings->unrounded != NULL)
        jt_named_model_yield(findings->named, result,
                             fit.joint != NULL ? fit.joint : findings->unrounded);
    jt_report_values(
        findings,
        &(JtIterationFacts){
            .gap = fit.joint != NULL ? jt_ranges_misfit(findings->typed, fit.joint).largest : NAN,
            .period = NAN,
            .regions = NAN,
            .converged = fit.joint == NULL      ? JT_ANSWER_UNKNOWN
                         : fit.has_most_entropy ? JT_ANSWER_YES
                                                : JT_ANSWER_NO});
    jt_report_no_trace(result);
    jt_report_plan(result, findings->named, NULL);
    if (fit.fits == JT_ANSWER_NO)
        jt_result_add_frame(result, NULL, jt_witness_frame_new());
    return TRUE;
}
