/* The analysis `synthesis`: from conditionals to a joint. */
#include "analysis/shared/references.h"
#include "analysis/synthesis/report.h"
#include "numeric/random.h"

#include <gsl/gsl_randist.h>

enum {
    MOST_OTHER_STARTS = 8,
    /* In the joint, and in all tables, of an exact model that is also read as ranges. */
    MOST_RANGE_CELLS = 1 << 16,
};

typedef struct {
    const char *start;
    const json_t *other_starts;
    gint64 random_starts;
    gint64 seed;
    const json_t *queries;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_CYCLE_SETTING},
    {"phases", JT_SETTING_PHASES, N_("Phases"), .is_hidden = TRUE},
    {JT_TABLES_SETTING},
    {JT_READING_SETTING},
    {"start", JT_SETTING_TABLE, N_("Start from"), JT_FIELD(Settings, start), .none = N_("Uniform"),
     .is_advanced = TRUE, .heading = N_("Start"),
     .heading_help = N_(
         "It matters only where the tables leave something open: the shares of separate regions, "
         "or a higher interaction. Any table that is given nothing can serve.")},
    {"other_starts", JT_SETTING_TABLES, N_("Other starts"), JT_FIELD(Settings, other_starts),
     .most = MOST_OTHER_STARTS, .is_advanced = TRUE},
    {"random_starts", JT_SETTING_WHOLE, N_("Random starts"), N_("Overlaid in the plots"),
     JT_FIELD(Settings, random_starts), .most = MOST_OTHER_STARTS, .is_advanced = TRUE},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(Settings, seed)},
    {"queries", JT_SETTING_QUERIES, N_("Kept questions"), JT_FIELD(Settings, queries)},
    {0}};

static double find_period(const JtSynthesis *synthesis)
{
    double period = 1;
    for (guint p = 0; p < synthesis->run->phases->len; p++) {
        const JtStationary *stationary = jt_plan_run_phase(synthesis->run, p)->stationary;
        if (stationary != NULL && stationary->period == 0)
            return NAN;
        period = stationary != NULL ? MAX(period, stationary->period) : period;
    }
    return period;
}

static JtIterationFacts collect_facts(const JtSynthesis *synthesis)
{
    const double gap = synthesis->is_compatible == JT_ANSWER_YES ? synthesis->fit.covered_gap
                                                                 : synthesis->fit.largest_gap;
    const gboolean converged = synthesis->source != JT_SOURCE_PLAN || synthesis->run->converged;
    return (JtIterationFacts){.gap = synthesis->joint != NULL ? gap : NAN,
                              .period = find_period(synthesis),
                              .regions = synthesis->regions,
                              .converged = synthesis->joint == NULL ? JT_ANSWER_UNKNOWN
                                           : converged              ? JT_ANSWER_YES
                                                                    : JT_ANSWER_NO};
}

static void add_joint(JtResult *result, const JtNamedModel *named, const JtSynthesis *synthesis)
{
    JtFrame *frame = jt_frame_new_distribution(
        "joint", result->tone == JT_TONE_NEARLY ? _("Where the updates end") : _("Joint"),
        named->document, synthesis->joint, named->model.outline.delta);
    if (synthesis->is_compatible != JT_ANSWER_YES)
        frame->caption =
            g_strdup(_("This is where the updates end up. It departs from at least one table."));
    jt_result_add_frame(result, N_("Joint"), frame);
    jt_named_model_yield(named, result, synthesis->joint);
}

/* Returns whether the distribution of every step had been kept. */
static gboolean add_steps_of_phase(JtResult *result, const JtNamedModel *named,
                                   const JtSynthesis *synthesis, guint p)
{
    const JtPlan *plan = synthesis->plan;
    const JtPhase *phase = jt_plan_phase(plan, p);
    const GPtrArray *steps = jt_plan_run_phase(synthesis->run, p)->stationary->steps;
    JtVarSet delta = ~(JtVarSet)0;
    for (guint i = 0; i < phase->n_inputs; i++) {
        if (steps->pdata[i] == NULL)
            return FALSE;
        delta &= jt_plan_piece(plan, phase->inputs[i])->signature.given;
    }
    for (guint i = 0; i < phase->n_inputs; i++) {
        g_autofree char *name = jt_named_model_piece(named, plan, phase->inputs[i]);
        const gboolean is_divided = plan->phases->len > 1;
        g_autofree char *key = is_divided ? g_strdup_printf("phase_%u_step_%u", p + 1, i + 1)
                                          : g_strdup_printf("step_%u", i + 1);
        g_autofree char *title = is_divided ? g_strdup_printf(_("Phase %u, after %s"), p + 1, name)
                                            : g_strdup_printf(_("After %s"), name);
        JtFrame *frame =
            jt_frame_new_distribution(key, title, named->document, steps->pdata[i], delta);
        frame->caption = g_strdup(_("In the long run, each step of the cycle always leaves the "
                                    "same distribution. They agree when the tables fit."));
        jt_result_add_frame(result, N_("Steps"), frame);
    }
    return TRUE;
}

static void add_steps(JtResult *result, const JtNamedModel *named, const JtSynthesis *synthesis)
{
    gboolean has_all = TRUE;
    for (guint p = 0; p < synthesis->plan->phases->len; p++) {
        if (jt_plan_phase(synthesis->plan, p)->kind == JT_PHASE_CYCLE)
            has_all &= add_steps_of_phase(result, named, synthesis, p);
    }
    if (!has_all)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The distributions of single steps are left out where they have over %d "
                        "cells in all."),
                      JT_MOST_STEP_CELLS);
}

/* Of the plan's first phase, if that is a cycle. Its inputs are then the model's own tables. */
static void add_replay(JtRun *run, JtResult *result, const JtNamedModel *named, const JtPlan *plan,
                       const char *name)
{
    const JtModel *model = &named->model;
    if (plan->phases->len == 0 || jt_plan_phase(plan, 0)->kind != JT_PHASE_CYCLE ||
        jt_space_size(jt_model_space(model), model->outline.variables) > JT_MOST_REPLAY_CELLS)
        return;
    const JtPhase *phase = jt_plan_phase(plan, 0);
    g_auto(JtModel) cycle = {0};
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    JtVarSet last = 0;
    for (guint i = 0; i < phase->n_inputs; i++) {
        const guint table = phase->inputs[i];
        jt_model_add(&cycle, model->outline.signatures[table], model->tables[table]);
        g_ptr_array_add(names, named->names->pdata[table]);
        last = jt_signature_variables(model->outline.signatures[table]);
    }
    g_autoptr(JtTable) chosen = name != NULL ? jt_run_table(run, name, NULL, NULL) : NULL;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    g_autoptr(JtTable) start =
        jt_start_over(&(JtStart){allowed, chosen}, last, cycle.outline.delta);
    result->replay = jt_replay_icr(named->document, &cycle, names, start);
}

static void clear_start_run(JtStartRun *run)
{
    g_free(run->key);
    g_free(run->name);
    jt_synthesis_free(run->synthesis);
}

static gboolean run_from(GArray *runs, const JtNamedModel *named, const char *key, const char *name,
                         const JtTable *start, JtRun *run)
{
    JtSynthesis *synthesis =
        jt_synthesise(&named->model, &named->agenda, start, jt_run_cancellable(run));
    if (synthesis == NULL)
        return FALSE;
    const JtStartRun outcome = {
        .key = g_strdup(key), .name = g_strdup(name), .synthesis = synthesis};
    g_array_append_val(runs, outcome);
    return TRUE;
}

static gboolean run_from_table(GArray *runs, const JtNamedModel *named, const char *name,
                               JtRun *run, JtResult *result, GError **error)
{
    g_autoptr(JtTable) start = jt_run_table(run, name, result, error);
    if (start == NULL)
        return FALSE;
    if ((start->variables & named->model.outline.variables) == 0)
        return JT_REFUSE(error, _("The start “%s” has none of the model's variables."), name);
    g_autoptr(JtTable) slices = jt_table_margin(start, named->model.outline.delta);
    if (jt_table_count_positive(slices) == 0)
        return JT_REFUSE(error, _("The start “%s” holds only zeros."), name);
    if (jt_table_count_positive(slices) < slices->n_cells)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Where the start “%s” leaves a combination of the given variables empty, "
                        "the uniform start stands in."),
                      name);
    if (!run_from(runs, named, name, name, start, run))
        return FALSE;
    const JtSynthesis *synthesis = g_array_index(runs, JtStartRun, runs->len - 1).synthesis;
    if (synthesis->joint == NULL && synthesis->is_compatible == JT_ANSWER_YES)
        return JT_REFUSE(
            error, _("The start “%s” lies wholly on cells that cannot occur. Choose another."),
            name);
    return TRUE;
}

/* Uniform over the distributions on the allowed cells. */
static JtTable *draw_start(const JtModel *model, gint64 seed, gint64 number)
{
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    JtTable *start = jt_start_over(&(JtStart){.allowed = allowed}, model->outline.variables,
                                   model->outline.delta);
    g_autoptr(gsl_rng) rng = jt_random_new((guint64)seed, (guint64)number);
    for (gsize i = 0; i < start->n_cells; i++)
        start->cells[i] *= gsl_ran_exponential(rng, 1);
    return start;
}

static gboolean run_starts(GArray *runs, const JtNamedModel *named, const Settings *settings,
                           JtRun *run, JtResult *result, GError **error)
{
    const char *own = settings->start;
    g_autoptr(GPtrArray) others = jt_setting_list_names(settings->other_starts);
    gboolean ok = own != NULL ? run_from_table(runs, named, own, run, result, error)
                              : run_from(runs, named, "Uniform", _("Uniform"), NULL, run);
    for (guint i = 0; i < others->len && ok; i++)
        ok = g_strcmp0(others->pdata[i], own) == 0 ||
             run_from_table(runs, named, others->pdata[i], run, result, error);
    for (gint64 i = 1; i <= settings->random_starts && ok; i++) {
        g_autofree char *key = g_strdup_printf("Random %d", (int)i);
        /* Translators: the name of a numbered random start. */
        g_autofree char *name = g_strdup_printf(_("Random %d"), (int)i);
        g_autoptr(JtTable) start = draw_start(&named->model, settings->seed, i);
        ok = run_from(runs, named, key, name, start, run);
    }
    return ok;
}

static json_t *suggest_best_joint(const JtNamedModel *named, const json_t *analysis,
                                  const Settings *settings)
{
    json_t *sequel =
        json_pack("{s:s, s:s}", "name", _(JT_ENSEMBLE_KIND.title), "kind", JT_ENSEMBLE_KIND.name);
    /* A start would become a table of the model, if the sequel did not list them. */
    if (!jt_named_model_reads_every_table(analysis) || settings->start != NULL ||
        settings->other_starts != NULL)
        json_object_set_new(sequel, "tables", jt_named_model_names(named));
    if (named->reading != JT_READING_AS_WRITTEN)
        json_object_set_new(sequel, "reading", json_string(JT_READINGS[named->reading].name));
    return sequel;
}

static void read_as_ranges(JtFindings *findings)
{
    const JtNamedModel *named = findings->named;
    const gboolean is_needed =
        findings->is_compatible != JT_ANSWER_YES || findings->is_unique != JT_ANSWER_YES;
    if (is_needed && jt_named_model_suits_ranges(named) &&
        jt_model_count_joint_cells(&named->model) <= MOST_RANGE_CELLS &&
        jt_model_count_table_cells(&named->model) <= MOST_RANGE_CELLS)
        findings->typed =
            jt_named_model_ranges(named, findings->run, JT_CELLS_AS_TYPED, NULL, NULL);
}

static gboolean judge_exact(JtFindings *findings, JtNamedModel *named, const Settings *settings,
                            GError **error)
{
    JtRun *run = findings->run;
    JtResult *result = findings->result;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(JtStartRun));
    g_array_set_clear_func(runs, (GDestroyNotify)clear_start_run);
    if (!jt_named_model_load_tables(named, run, result, error) ||
        !run_starts(runs, named, settings, run, result, error))
        return FALSE;
    const JtSynthesis *synthesis = g_array_index(runs, JtStartRun, 0).synthesis;
    findings->is_compatible = synthesis->is_compatible;
    findings->is_unique = synthesis->is_unique;
    findings->is_witness_whole = synthesis->witness.kind < JT_WITNESS_FORCED;
    findings->joint = synthesis->joint != NULL ? jt_table_ref(synthesis->joint) : NULL;
    read_as_ranges(findings);
    jt_examine_rounding(findings, &synthesis->witness);
    const gboolean is_rounding = jt_report_rounding(findings);

    if (synthesis->joint != NULL)
        add_joint(result, named, synthesis);
    else if (is_rounding)
        jt_named_model_yield(named, result, findings->unrounded);
    jt_report_convergence(result, &g_array_index(runs, JtStartRun, 0), runs->len);
    add_steps(result, named, synthesis);
    jt_report_geometry(result, named);
    jt_report_verdict(findings, synthesis);
    const JtIterationFacts facts = collect_facts(synthesis);
    jt_report_values(findings, &facts);
    jt_report_plan(result, named, synthesis->plan);
    add_replay(run, result, named, synthesis->plan, settings->start);
    if (synthesis->is_compatible != JT_ANSWER_YES && !is_rounding)
        result->sequel = suggest_best_joint(named, result->analysis, settings);
    return TRUE;
}

/* The verdict does not wait for the many linear programmes of a repair or of bounds. */
static void show_verdict(const JtFindings *findings, const Settings *settings)
{
    if (!jt_run_is_observed(findings->run) || findings->typed == NULL ||
        (findings->is_compatible != JT_ANSWER_NO && settings->queries == NULL))
        return;
    g_autoptr(JtResult) so_far = jt_result_copy(findings->result);
    so_far->is_answered = TRUE;
    jt_run_report(findings->run, 0.5, so_far);
}

static gboolean run_synthesis(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtNamedModel) named = {0};
    g_auto(JtFindings) findings = {.run = run, .result = result, .named = &named};
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_named_model_read(&named, run, result->analysis, error) ||
        !jt_named_model_check(&named, error) ||
        !jt_check_questions(&named, settings.queries, error))
        return FALSE;
    const gboolean is_partial = jt_named_model_is_partial(&named);
    if (!(is_partial ? jt_judge_partial(&findings, error)
                     : judge_exact(&findings, &named, &settings, error)))
        return FALSE;
    if (is_partial &&
        (settings.start != NULL || settings.other_starts != NULL || settings.random_starts > 0))
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("With unknown cells or ranges nothing is iterated, so the starts play no part."));
    jt_result_add_plot(result, NULL, jt_named_model_graph(&named, run));
    jt_report_margins(&findings);
    show_verdict(&findings, &settings);
    jt_report_answers(&findings, settings.queries);
    jt_report_conflict(&findings);
    return !g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error);
}

const JtKind JT_SYNTHESIS_KIND = {
    .name = "synthesis",
    .title = N_("Joint"),
    .command = N_("Joint"),
    .manual = "guide.md#the-analysis-joint",
    .description = N_("Do the tables fit one joint, and which?"),
    .reference = JT_KUO_WANG,
    .settings = SETTINGS,
    .run = run_synthesis,
    .signature = jt_named_model_signature,
    .reads_every_table = jt_named_model_reads_every_table,
};
