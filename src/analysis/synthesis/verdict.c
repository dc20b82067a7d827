#include "analysis/synthesis/report.h"

#include "conditional/equations.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 12
};

typedef struct {
    JtResult *result;
    const JtNamedModel *named;
    const JtSynthesis *synthesis;
    const JtFindings *findings;
} Report;

/* In a table that is a sheet. */
static JtCell find_cell(const Report *report, guint j, const JtPoint *point)
{
    const JtSheet *sheet = jt_named_model_sheet(report->named, j);
    const JtAxes axes = jt_sheet_axes(sheet);
    return jt_cells_get(sheet->cells,
                        jt_axes_index(&axes, jt_model_space(&report->named->model), point));
}

static const JtPoint *first_point(const JtWitness *witness)
{
    return &g_array_index(witness->cells, JtPoint, 0);
}

static double read_as_typed(const Report *report, guint j, const JtPoint *point)
{
    const JtSheet *sheet = jt_named_model_sheet(report->named, j);
    return sheet != NULL && sheet->kind == JT_SHEET_PROBABILITIES
               ? jt_cell_weight(find_cell(report, j, point))
               : jt_table_at(report->named->model.tables[j], point);
}

/* A cell as it was typed, and not as its row was rescaled. NULL if it is no short text. */
static char *quote_cell(const Report *report, const JtWitness *witness)
{
    const guint j = jt_set_next(witness->first, 0);
    if ((witness->kind != JT_WITNESS_ZERO && witness->kind != JT_WITNESS_FORCED) ||
        jt_named_model_sheet(report->named, j) == NULL)
        return NULL;
    g_autofree char *text = jt_cell_to_local_text(find_cell(report, j, first_point(witness)));
    return strlen(text) <= LONGEST_QUOTE ? g_steal_pointer(&text) : NULL;
}

/* Beside decimals a 0 may be a small share, and so does not say "cannot occur" as a dash does. */
static gboolean is_rounded_zero(const Report *report, const JtWitness *witness)
{
    gboolean is_rounded = FALSE;
    JT_FOR_EACH_MEMBER (j, witness->second) {
        if (jt_named_model_sheet(report->named, j) != NULL &&
            jt_cell_is_impossible(find_cell(report, j, first_point(witness))))
            return FALSE;
        is_rounded |= jt_named_model_rounding(report->named, j) > 0;
    }
    return is_rounded;
}

static char *describe_witness(const Report *report)
{
    const JtWitness *witness = &report->synthesis->witness;
    const JtDocument *document = report->named->document;
    const guint n = witness->cells->len;
    char *numbers[2];
    jt_witness_format_values(witness, numbers);
    g_autofree char *computed = numbers[0];
    g_autofree char *quoted = quote_cell(report, witness);
    const char *one = quoted != NULL ? quoted : computed;
    g_autofree char *other = numbers[1];
    g_autofree char *first = jt_named_model_list(report->named, witness->first);
    g_autofree char *second = jt_named_model_list(report->named, witness->second);
    g_autofree char *cell = jt_document_describe_point(document, first_point(witness));
    g_autofree char *next = jt_document_describe_point(
        document, &g_array_index(witness->cells, JtPoint, MIN(n - 1, 1)));

    switch (witness->kind) {
    case JT_WITNESS_ODDS_RATIO:
        if (n == 4)
            return g_strdup_printf(_("The odds ratio of four cells is %s in %s and %s in %s."), one,
                                   first, other, second);
        return g_strdup_printf(
            ngettext("The odds ratio round a loop of %u cell is %s in %s and %s in %s.",
                     "The odds ratio round a loop of %u cells is %s in %s and %s in %s.", n),
            n, one, first, other, second);
    case JT_WITNESS_RATIO:
        return g_strdup_printf(_("The odds of (%s) against (%s) are %s in %s and %s by way of %s."),
                               cell, next, one, first, other, second);
    case JT_WITNESS_ZERO:
        return g_strdup_printf(
            is_rounded_zero(report, witness)
                ? _("(%s) has probability %s in %s, but 0 according to %s.")
                : _("(%s) has probability %s in %s, but cannot occur according to %s."),
            cell, one, first, second);
    case JT_WITNESS_FORCED:
        return g_strdup_printf(_("The tables leave only one candidate for the joint, and it gives "
                                 "(%s) the probability %s where %s has %s."),
                               cell, other, first, one);
    case JT_WITNESS_DUAL:
        return g_strdup(_("No joint meets the linear equations of all the tables."));
    case JT_WITNESS_EQUATIONS:
    case JT_WITNESS_NONE:
        break;
    }
    return g_strdup_printf(_("No joint meets the equations of %s and still lets (%s) occur."),
                           second, cell);
}

JtFrame *jt_witness_frame_new(void)
{
    JtFrame *frame = jt_frame_new("witness", _("Cells that show the conflict"));
    jt_frame_add_column(frame, "table", _("Table"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "cell", _("Cell"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "probability", _("Probability"), JT_COLUMN_PROBABILITY);
    return frame;
}

static void add_witness_cells(const Report *report)
{
    const JtWitness *witness = &report->synthesis->witness;
    JtFrame *frame = jt_witness_frame_new();
    const gboolean marks_cells = report->findings->unrounded == NULL &&
                                 !report->findings->is_witness_rounding &&
                                 witness->kind < JT_WITNESS_EQUATIONS;
    const JtSet tables =
        witness->first | (witness->kind >= JT_WITNESS_EQUATIONS ? 0 : witness->second);
    JT_FOR_EACH_MEMBER (j, tables) {
        const JtTable *table = report->named->model.tables[j];
        for (guint i = 0; i < witness->cells->len; i++) {
            const JtPoint *cell = &g_array_index(witness->cells, JtPoint, i);
            if (marks_cells)
                jt_result_mark(report->result, report->named->names->pdata[j], cell);
            if (!jt_set_is_within(table->variables, cell->variables))
                continue;
            g_autofree char *place = jt_document_describe_point(report->named->document, cell);
            jt_frame_append_text(frame, report->named->names->pdata[j]);
            jt_frame_append_text(frame, place);
            jt_frame_append_number(frame, read_as_typed(report, j, cell));
        }
    }
    jt_result_add_frame(report->result, N_("Details"), frame);
    if (marks_cells)
        jt_report_workings(report->result, report->named, witness);
}

static char *describe_compatible(const Report *report)
{
    const JtSynthesis *synthesis = report->synthesis;
    g_autofree char *given =
        jt_describe_variables(report->named->document, report->named->model.outline.delta);
    if (synthesis->is_unique == JT_ANSWER_UNKNOWN)
        return g_strdup(_("A joint has all the tables as its conditionals. Whether others do too "
                          "could not be settled."));
    if (synthesis->is_unique == JT_ANSWER_NO)
        return g_strdup(
            _("Many joints have all the tables as their conditionals, and this is one of them."));
    if (*given != '\0')
        return g_strdup_printf(
            _("Given %s, exactly one joint has all the tables as its conditionals."), given);
    return g_strdup(_("Exactly one joint has all the tables as its conditionals."));
}

static char *describe_undecided(const Report *report)
{
    const JtSpace *space = jt_model_space(&report->named->model);
    const gsize cells = jt_space_size(space, report->named->model.outline.variables);
    if (cells > JT_EQUATIONS_MOST_CELLS)
        return g_strdup_printf(_("No joint that fits was found, and with %zu cells the equations "
                                 "are too large to prove that there is none."),
                               cells);
    return g_strdup(_("No joint that fits was found, but the equations are too delicate to prove "
                      "that there is none."));
}

static void mention_cycle(const Report *report, const JtPhase *phase,
                          const JtStationary *stationary)
{
    if (!stationary->converged) {
        jt_result_say(report->result, JT_MESSAGE_WARNING,
                      _("The iteration did not converge. The joint rests on its last iterate, and "
                        "may be far from the stationary one."));
    }
    if (stationary->period > 1) {
        jt_result_say(
            report->result, JT_MESSAGE_WARNING,
            ngettext(
                "The iterates never settle: they repeat every %u cycle. The joint is their mean.",
                "The iterates never settle: they repeat every %u cycles. The joint is their mean.",
                stationary->period),
            stationary->period);
    } else if (stationary->period == 0) {
        jt_result_say(
            report->result, JT_MESSAGE_WARNING,
            _("The iterates may repeat with a very long period. The joint is their mean."));
    }
    if (stationary->leaking_step >= 0) {
        g_autofree char *name = jt_named_model_piece(report->named, report->synthesis->plan,
                                                     phase->inputs[stationary->leaking_step]);
        jt_result_say(report->result, JT_MESSAGE_WARNING,
                      _("Probability leaks into rows that “%s” says cannot occur. What remains was "
                        "rescaled after each step."),
                      name);
    }
}

static void mention_scaling(const Report *report, const JtPhase *phase, gboolean converged)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < phase->n_inputs; i++) {
        g_autofree char *name =
            jt_named_model_piece(report->named, report->synthesis->plan, phase->inputs[i]);
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", name);
    }
    const char *start = json_string_value(json_object_get(report->result->analysis, "start"));
    if (!converged)
        jt_result_say(
            report->result, JT_MESSAGE_WARNING,
            _("Proportional scaling found no joint with the margins %s. This is its last iterate."),
            names->str);
    else if (start != NULL)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("The margins %s were joined by proportional scaling, with the higher "
                        "interaction of “%s”."),
                      names->str, start);
    else
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("The margins %s were joined by proportional scaling, which assumes no "
                        "higher interaction. A start table can set one."),
                      names->str);
}

static void mention_plan(const Report *report)
{
    const JtPlan *plan = report->synthesis->plan;
    if (plan->phases->len > 1)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      ngettext("The joint was built in %u phase.",
                               "The joint was built in %u phases.", plan->phases->len),
                      plan->phases->len);
    for (guint p = 0; p < plan->phases->len; p++) {
        const JtPhase *phase = jt_plan_phase(plan, p);
        const JtPhaseRun *run = jt_plan_run_phase(report->synthesis->run, p);
        if (phase->kind == JT_PHASE_CYCLE)
            mention_cycle(report, phase, run->stationary);
        else if (phase->kind == JT_PHASE_SCALING)
            mention_scaling(report, phase, run->converged);
    }
    JtSet unused = 0;
    for (guint j = 0; j < report->named->names->len; j++)
        unused |= jt_plan_piece(plan, j)->is_used ? 0 : jt_set_of(j);
    g_autofree char *names = jt_named_model_list(report->named, unused);
    if (unused != 0)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("Not needed to build the joint, but counted in the verdict: %s."), names);
}

static void mention_source(const Report *report)
{
    const JtSynthesis *synthesis = report->synthesis;
    const JtDocument *document = report->named->document;
    if (synthesis->joint == NULL && synthesis->plan->joint < 0) {
        g_autofree char *missing = jt_describe_signature(document, synthesis->plan->missing);
        jt_result_say(report->result, JT_MESSAGE_WARNING,
                      _("No cycle or plan leads from these tables to a joint. A table %s would let "
                        "the plan go on."),
                      missing);
    } else if (synthesis->joint == NULL) {
        jt_result_say(
            report->result, JT_MESSAGE_WARNING,
            _("There is no joint to show: all probability ends in rows that cannot occur."));
    } else if (synthesis->source == JT_SOURCE_PLAN) {
        mention_plan(report);
    } else {
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("No cycle or plan gave a joint that fits, so this one is a solution of the "
                        "tables' linear equations."));
    }

    const JtVarSet unpredicted = jt_plan_unpredicted(&report->named->model.outline);
    g_autofree char *names = jt_describe_variables(document, unpredicted);
    if (unpredicted == 0 || synthesis->joint == NULL)
        return;
    if (synthesis->source == JT_SOURCE_EQUATIONS)
        jt_result_say(
            report->result, JT_MESSAGE_NOTE,
            _("No table predicts %s, so that distribution comes from what the tables imply."),
            names);
    else
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      _("No table predicts %s, so that distribution was taken as uniform."), names);
}

static void mention_regions(const Report *report)
{
    const JtSynthesis *synthesis = report->synthesis;
    g_autoptr(JtTable) slices =
        jt_table_margin(synthesis->joint, report->named->model.outline.delta);
    if (synthesis->source == JT_SOURCE_PLAN &&
        synthesis->regions > (double)jt_table_count_positive(slices)) {
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      ngettext("The support falls into %.0f region that no update connects. The "
                               "start decides each one's share.",
                               "The support falls into %.0f regions that no update connects. The "
                               "start decides each one's share.",
                               (gulong)synthesis->regions),
                      synthesis->regions);
    }
    if (synthesis->is_compatible == JT_ANSWER_YES && !synthesis->fit.reproduces &&
        synthesis->fit.largest_gap > synthesis->fit.covered_gap) {
        jt_result_say(report->result, JT_MESSAGE_WARNING,
                      _("This joint gives probability 0 to rows that the tables define: the start "
                        "leaves them out, or they are too rare to compute."));
    }
}

static void give_answer(const Report *report)
{
    JtResult *result = report->result;
    const JtFindings *findings = report->findings;
    if (findings->is_compatible == JT_ANSWER_YES)
        jt_result_set_answer(result, JT_TONE_GOOD, _("Compatible"), describe_compatible(report));
    else if (findings->is_compatible == JT_ANSWER_UNKNOWN)
        jt_result_set_answer(result, JT_TONE_UNSURE, _("Undecided"), describe_undecided(report));
    else if (findings->is_witness_rounding && findings->is_within_rounding == JT_ANSWER_NO)
        jt_result_set_answer(
            result, JT_TONE_BAD, _("Incompatible"),
            g_strdup(_("No joint fits these tables, even allowing for their rounding.")));
    else
        jt_result_set_answer(result, JT_TONE_BAD, _("Incompatible"), describe_witness(report));
}

void jt_report_verdict(const JtFindings *findings, const JtSynthesis *synthesis)
{
    const Report report = {findings->result, findings->named, synthesis, findings};
    if (findings->unrounded == NULL)
        give_answer(&report);
    if (synthesis->is_compatible == JT_ANSWER_NO)
        add_witness_cells(&report);
    if (synthesis->joint != NULL || findings->unrounded == NULL)
        mention_source(&report);
    if (synthesis->joint != NULL)
        mention_regions(&report);
}
