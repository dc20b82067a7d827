/* The named values of a synthesis, and its plan. */
#include "analysis/synthesis/report.h"

static const JtValueInfo VERDICT = {
    "verdict", N_("Verdict"), N_("Whether some joint has all the tables as its conditionals.")};
static const JtValueInfo WITHIN_ROUNDING = {
    "within_rounding", N_("Within rounding"),
    N_("Whether some joint has conditionals that round to every typed cell.")};
static const JtValueInfo UNIQUE = {"unique", N_("Unique"),
                                   N_("Whether one joint alone fits compatible tables.")};
static const JtValueInfo LARGEST_GAP = {
    "largest_gap", N_("Largest gap"),
    N_("The largest difference between a cell of a table and the same conditional of the joint.")};
static const JtValueInfo CYCLE_COUNT = {
    "cycle_count", N_("Permissible cycles"),
    N_("Orders through all the tables that keep Rules A and B, rotations counted once.")};
static const JtValueInfo GIVEN = {"given", N_("Given throughout"),
                                  N_("The variables that every table is given. The joint sums to 1 "
                                     "within each of their combinations.")};
static const JtValueInfo PERIOD = {
    "period", N_("Period"),
    N_("1 if the iterates settle, else the number of cycles after which they repeat.")};
static const JtValueInfo REGIONS = {"support_regions", N_("Regions of the support"),
                                    N_("The parts of the possible cells that no update connects.")};
static const JtValueInfo CONVERGED = {
    "converged", N_("Converged"),
    N_("Whether every iteration behind the joint reached its limit, to a checked accuracy.")};

void jt_report_values(const JtFindings *findings, const JtIterationFacts *facts)
{
    static const char *const verdicts[] = {[JT_ANSWER_UNKNOWN] = "undecided",
                                           [JT_ANSWER_NO] = "incompatible",
                                           [JT_ANSWER_YES] = "compatible"};
    JtResult *result = findings->result;
    const JtOutline *outline = &findings->named->model.outline;
    const char *as_typed =
        findings->is_compatible == JT_ANSWER_NO ? _("Incompatible as typed") : _("Undecided");
    jt_result_add_value(result, &VERDICT, json_string(verdicts[findings->is_compatible]),
                        findings->unrounded != NULL ? as_typed : result->headline);
    jt_result_add_answer(result, &WITHIN_ROUNDING, findings->is_within_rounding);
    if (findings->is_compatible == JT_ANSWER_YES)
        jt_result_add_answer(result, &UNIQUE, findings->is_unique);
    else
        jt_result_add_value(result, &UNIQUE, json_null(), "—");
    jt_result_add_number(result, &LARGEST_GAP, facts->gap);
    jt_result_add_number(result, &CYCLE_COUNT,
                         jt_cycle_count(outline, jt_run_cancellable(findings->run)));
    const JtAxes given = jt_axes_from_set(outline->delta);
    jt_result_add_variables(result, &GIVEN, &given);
    jt_result_add_number(result, &PERIOD, facts->period);
    jt_result_add_number(result, &REGIONS, facts->regions);
    jt_result_add_answer(result, &CONVERGED, facts->converged);
}

void jt_report_plan(JtResult *result, const JtNamedModel *named, const JtPlan *plan)
{
    static const char *const methods[] = {[JT_PHASE_CYCLE] = "cycle",
                                          [JT_PHASE_PRODUCT] = "product",
                                          [JT_PHASE_UNIFORM] = "uniform",
                                          [JT_PHASE_SCALING] = "scaling"};
    JtFrame *frame = jt_frame_new("plan", _("Plan"));
    jt_frame_add_column(frame, "phase", _("Phase"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "method", _("Method"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "inputs", _("Inputs"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "yields", _("Yields"), JT_COLUMN_TEXT);
    for (guint p = 0; plan != NULL && p < plan->phases->len; p++) {
        const JtPhase *phase = jt_plan_phase(plan, p);
        g_autoptr(GString) inputs = g_string_new(NULL);
        g_autoptr(GString) yields = g_string_new(NULL);
        for (guint i = 0; i < phase->n_inputs; i++) {
            g_autofree char *name = jt_named_model_piece(named, plan, phase->inputs[i]);
            g_string_append_printf(inputs, "%s%s", i > 0 ? "; " : "", name);
        }
        for (guint piece = 0; piece < plan->pieces->len; piece++) {
            if (jt_plan_piece(plan, piece)->phase != (int)p || !jt_plan_piece(plan, piece)->is_used)
                continue;
            g_autofree char *name = jt_named_model_piece(named, plan, piece);
            g_string_append_printf(yields, "%s%s", yields->len > 0 ? "; " : "", name);
        }
        jt_frame_append_number(frame, p + 1);
        jt_frame_append_text(frame, methods[phase->kind]);
        jt_frame_append_text(frame, inputs->str);
        jt_frame_append_text(frame, yields->str);
    }
    jt_result_add_frame(result, plan != NULL && plan->phases->len > 1 ? N_("Details") : NULL,
                        frame);
}
