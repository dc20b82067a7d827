/* The analysis `synthesis`: from conditionals to a joint. */
#include "analysis/shared/references.h"
#include "analysis/synthesis/report.h"
#include "numeric/random.h"

#include <gsl/gsl_randist.h>

enum {
    MOST_OTHER_STARTS = 8
};

typedef struct {
    const char *start;
    const json_t *other_starts;
    gint64 random_starts;
    gint64 seed;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_CYCLE_SETTING},
    {JT_TABLES_SETTING},
    {JT_READING_SETTING},
    {"start", JT_SETTING_TABLE, N_("Start from"), JT_FIELD(Settings, start), .none = N_("Uniform"),
     .heading = N_("Start"),
     .heading_help = N_(
         "It matters only where the tables leave something open: the shares of separate regions, "
         "or a higher interaction. Any table that is given nothing can serve.")},
    {"other_starts", JT_SETTING_TABLES, N_("Other starts"), JT_FIELD(Settings, other_starts),
     .most = MOST_OTHER_STARTS},
    {"random_starts", JT_SETTING_WHOLE, N_("Random starts"), N_("Overlaid in the plots"),
     JT_FIELD(Settings, random_starts), .most = MOST_OTHER_STARTS},
    {JT_SEED_SETTING(JT_SEED_HELP), JT_FIELD(Settings, seed)},
    {0}};

static const JtValueInfo VERDICT = {
    "verdict", N_("Verdict"), N_("Whether some joint has all the tables as its conditionals.")};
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

static void add_values(JtResult *result, const JtNamedModel *named, const JtSynthesis *synthesis,
                       GCancellable *cancellable)
{
    static const char *const verdicts[] = {[JT_ANSWER_UNKNOWN] = "undecided",
                                           [JT_ANSWER_NO] = "incompatible",
                                           [JT_ANSWER_YES] = "compatible"};
    const gboolean is_compatible = synthesis->is_compatible == JT_ANSWER_YES;
    jt_result_add_value(result, &VERDICT, json_string(verdicts[synthesis->is_compatible]),
                        result->headline);
    if (is_compatible)
        jt_result_add_answer(result, &UNIQUE, synthesis->is_unique);
    else
        jt_result_add_value(result, &UNIQUE, json_null(), "—");
    const double gap = is_compatible ? synthesis->fit.covered_gap : synthesis->fit.largest_gap;
    jt_result_add_number(result, &LARGEST_GAP, synthesis->joint != NULL ? gap : NAN);
    jt_result_add_number(result, &CYCLE_COUNT, jt_cycle_count(&named->model.outline, cancellable));

    const JtAxes given = jt_axes_from_set(named->model.outline.delta);
    jt_result_add_variables(result, &GIVEN, &given);
    jt_result_add_number(result, &PERIOD, find_period(synthesis));
    jt_result_add_number(result, &REGIONS, synthesis->regions);
    const gboolean converged = synthesis->source != JT_SOURCE_PLAN || synthesis->run->converged;
    jt_result_add_answer(result, &CONVERGED,
                         synthesis->joint == NULL ? JT_ANSWER_UNKNOWN
                         : converged              ? JT_ANSWER_YES
                                                  : JT_ANSWER_NO);
}

static void add_joint(JtResult *result, const JtNamedModel *named, const JtSynthesis *synthesis)
{
    JtFrame *frame = jt_frame_new_distribution("joint", _("Joint"), named->document,
                                               synthesis->joint, named->model.outline.delta);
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

static void add_plan(JtResult *result, const JtNamedModel *named, const JtPlan *plan)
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
    for (guint p = 0; p < plan->phases->len; p++) {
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
    jt_result_add_frame(result, plan->phases->len > 1 ? N_("Details") : NULL, frame);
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
        jt_synthesise(&named->model, &named->cycle, start, jt_run_cancellable(run));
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

static gboolean run_synthesis(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtNamedModel) named = {0};
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(JtStartRun));
    g_array_set_clear_func(runs, (GDestroyNotify)clear_start_run);
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_named_model_load(&named, run, result, error) ||
        !run_starts(runs, &named, &settings, run, result, error))
        return FALSE;

    const JtSynthesis *synthesis = g_array_index(runs, JtStartRun, 0).synthesis;
    if (synthesis->joint != NULL)
        add_joint(result, &named, synthesis);
    jt_report_convergence(result, &g_array_index(runs, JtStartRun, 0), runs->len);
    add_steps(result, &named, synthesis);
    jt_report_geometry(result, &named);
    jt_report_verdict(result, &named, synthesis);
    add_values(result, &named, synthesis, jt_run_cancellable(run));
    add_plan(result, &named, synthesis->plan);
    add_replay(run, result, &named, synthesis->plan, settings.start);
    if (synthesis->is_compatible != JT_ANSWER_YES)
        result->sequel = suggest_best_joint(&named, result->analysis, &settings);
    jt_result_add_plot(result, NULL, jt_named_model_graph(&named, run));
    return TRUE;
}

const JtKind JT_SYNTHESIS_KIND = {
    .name = "synthesis",
    .title = N_("Joint"),
    .description = N_("Do the tables fit one joint, and which?"),
    .reference = JT_KUO_WANG,
    .settings = SETTINGS,
    .run = run_synthesis,
    .signature = jt_named_model_signature,
    .reads_every_table = jt_named_model_reads_every_table,
};
