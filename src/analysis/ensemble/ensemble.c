/* The analysis `ensemble`: the joint that departs least from tables that conflict. */
#include "analysis/ensemble/changes.h"
#include "analysis/ensemble/choice.h"
#include "analysis/shared/references.h"
#include "analysis/shared/scan-name.h"
#include "base/number.h"

/* An L2 error that could be mistaken for a perfect fit. */
static const double SLIGHT_ERROR = 1e-6;

typedef struct {
    const char *method;
    const char *observed;
    gint64 seed;
    const json_t *divergences;
    const json_t *scan_weights;
} Settings;

static const JtSetting SETTINGS[] = {
    {"method", JT_SETTING_TEXT, N_("Method"), JT_FIELD(Settings, method),
     .follow = jt_follow_scan_name, .none = N_("Recommended")},
    {JT_TABLES_SETTING},
    {JT_OBSERVED_SETTING, JT_FIELD(Settings, observed), .is_advanced = TRUE},
    {JT_READING_SETTING, .is_advanced = TRUE},
    {JT_SEED_SETTING(N_("For the search's random starts")), JT_FIELD(Settings, seed)},
    {JT_DIVERGENCES_SETTING, JT_FIELD(Settings, divergences)},
    {JT_CYCLE_SETTING, .is_hidden = TRUE},
    {JT_SCAN_WEIGHTS_SETTING, JT_FIELD(Settings, scan_weights)},
    {0}};

static const JtValueInfo METHOD = {"method", N_("Method"),
                                   N_("The method whose joint this analysis yields.")};
static const JtValueInfo REDUCTION = {
    "reduction", N_("Reduction (%)"),
    N_("By how much its error is below that of the best single order of updates.")};
static const JtValueInfo MEMBERS = {"members", N_("Orders of updates"),
                                    N_("The orders whose joints the averages and mixes combine.")};
static const JtValueInfo LP_EPSILON = {
    "lp_epsilon", N_("ε of the LP"),
    N_("The least bound on |p(a, b) − f(a | b) p(b)| that any joint can keep.")};

/* Whether the verdict is that a joint fits, and the chosen one does. */
static gboolean chosen_fits(const JtEnsembleReport *report)
{
    const JtMethod *method = jt_ensemble_method(report->ensemble, report->chosen);
    return report->synthesis->is_compatible == JT_ANSWER_YES &&
           method->errors[JT_DIVERGENCE_L2] == 0 &&
           (method->kind == JT_METHOD_OPTIMUM ||
            jt_model_fit_as_read(&report->named->model, method->joint).largest_gap <=
                JT_RATIO_TOLERANCE);
}

static void give_answer(const JtEnsembleReport *report, gboolean fits, const JtChange *change)
{
    const JtMethod *method = jt_ensemble_method(report->ensemble, report->chosen);
    g_autofree char *label =
        jt_label_method(method->kind, method->divergence, report->shown.items[0]);
    jt_result_set_answer(report->result, JT_TONE_NEUTRAL,
                         jt_ensemble_chose_nearest(report) ? _("Best joint found") : label,
                         fits ? g_strdup(_("This joint has all the tables as its conditionals: "
                                           "there is no conflict to settle."))
                              : jt_describe_change(report, change));
}

/* The percentage by which the chosen joint's error is below that of the best scan, or NaN. */
static double find_reduction(const JtEnsembleReport *report, JtDivergence d)
{
    const JtEnsemble *ensemble = report->ensemble;
    guint best = 0;
    guint worst = 0;
    jt_ensemble_rank_scans(ensemble, d, &best, &worst);
    const double baseline =
        ensemble->members->members->len > 0 ? jt_ensemble_method(ensemble, best)->errors[d] : NAN;
    return baseline > 0 && isfinite(baseline)
               ? 100 * (1 - jt_ensemble_method(ensemble, report->chosen)->errors[d] / baseline)
               : NAN;
}

static void mention_error(const JtEnsembleReport *report, JtDivergence d, double reduction)
{
    const char *label = report->labels->pdata[report->chosen];
    g_autofree char *error =
        jt_number_format(jt_ensemble_method(report->ensemble, report->chosen)->errors[d], 3);
    g_autofree char *percent = jt_number_format(fabs(reduction), 3);
    if (isfinite(reduction) && reduction != 0)
        jt_result_say(report->result, JT_MESSAGE_NOTE,
                      reduction > 0 ? _("The %s error of “%s” is %s, which is %s%% less than that "
                                        "of the best single order of updates.")
                                    : _("The %s error of “%s” is %s, which is %s%% more than that "
                                        "of the best single order of updates."),
                      JT_DIVERGENCES[d].name, label, error, percent);
    else
        jt_result_say(report->result, JT_MESSAGE_NOTE, _("The %s error of “%s” is %s."),
                      JT_DIVERGENCES[d].name, label, error);
}

static void add_values(const JtEnsembleReport *report, gboolean fits)
{
    const JtEnsemble *ensemble = report->ensemble;
    const JtMethod *method = jt_ensemble_method(ensemble, report->chosen);
    const JtDivergence d =
        jt_method_has_divergence(method->kind) ? method->divergence : report->divergences.items[0];
    const double reduction = find_reduction(report, d);
    if (!fits)
        mention_error(report, d, reduction);
    jt_result_add_value(report->result, &METHOD, json_string(report->names->pdata[report->chosen]),
                        report->labels->pdata[report->chosen]);
    jt_result_add_number(report->result, &REDUCTION, reduction);
    jt_result_add_number(report->result, &MEMBERS, ensemble->members->members->len);
    jt_result_add_number(report->result, &LP_EPSILON, ensemble->lp_epsilon);
}

static void mention_omissions(const JtEnsembleReport *report)
{
    JtResult *result = report->result;
    const JtEnsemble *ensemble = report->ensemble;
    const JtMembers *members = ensemble->members;
    if (members->members->len == 0)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("No cycle of these tables leads to a joint, so the orders of updates and "
                        "their averages are left out."));
    else
        jt_mention_sampled_cycles(result, members);
    if (jt_ensemble_find(ensemble, JT_METHOD_RANDOM_SCAN, 0) < 0) {
        jt_result_say(
            result, JT_MESSAGE_NOTE, "%s",
            jt_outline_is_saturated(&report->named->model.outline)
                ? _("The random order is left out: it loses all its probability to rows of zeros.")
                : _("The random order is left out: it needs every table to be full."));
    }
    if (ensemble->lp_error != NULL)
        jt_result_say(result, JT_MESSAGE_NOTE, _("The LP is left out. %s"),
                      ensemble->lp_error->message);
    if (jt_ensemble_find(ensemble, JT_METHOD_OPTIMUM, report->divergences.items[0]) < 0)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("The search for the nearest joint is left out: the joint has more than %d cells."),
            JT_OPTIMUM_MOST_CELLS);
}

static void mention_verdict(const JtEnsembleReport *report, gboolean fits)
{
    JtResult *result = report->result;
    const JtSynthesis *synthesis = report->synthesis;
    const JtModel *model = &report->named->model;
    const JtMethod *chosen = jt_ensemble_method(report->ensemble, report->chosen);
    if (fits && synthesis->is_unique == JT_ANSWER_NO) {
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("Many joints have all the tables as their conditionals, and this is one of them."));
    } else if (fits && synthesis->is_unique == JT_ANSWER_UNKNOWN) {
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("A joint has all the tables as its conditionals. Whether others do too "
                        "could not be settled."));
    } else if (!fits && synthesis->is_compatible == JT_ANSWER_YES) {
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("The tables are compatible, but this joint does not reproduce them exactly."));
    } else if (synthesis->is_compatible == JT_ANSWER_UNKNOWN) {
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Whether the tables conflict could not be settled."));
    } else if (!fits && chosen->errors[JT_DIVERGENCE_L2] < SLIGHT_ERROR) {
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Small as the error is, the tables conflict: no joint fits them exactly."));
    }

    if (fits || report->named->reading != JT_READING_NEIGHBOURS ||
        jt_model_count_table_cells(model) == model->outline.n_tables * chosen->joint->n_cells)
        return;
    g_autofree char *gap =
        jt_number_format(jt_model_fit_as_read(model, chosen->joint).largest_gap, 3);
    jt_result_say(result, JT_MESSAGE_NOTE,
                  _("The errors compare each table as it was typed. Read as full conditionals, the "
                    "tables differ from this joint by up to %s."),
                  gap);
}

static gboolean rests_on_iteration(const JtEnsembleReport *report)
{
    const JtMethod *chosen = jt_ensemble_method(report->ensemble, report->chosen);
    return chosen->kind != JT_METHOD_OPTIMUM && chosen->kind != JT_METHOD_LP &&
           chosen->kind != JT_METHOD_LP_CELL;
}

/* A doubt is a warning only if it touches the chosen joint. */
static void mention_doubts(const JtEnsembleReport *report)
{
    JtResult *result = report->result;
    const JtEnsemble *ensemble = report->ensemble;
    const JtMethod *chosen = jt_ensemble_method(ensemble, report->chosen);
    if (!ensemble->converged)
        jt_result_say(result, rests_on_iteration(report) ? JT_MESSAGE_WARNING : JT_MESSAGE_NOTE,
                      _("An iteration did not converge, so some orders of updates give last "
                        "iterates and not stationary joints."));
    if (chosen->kind == JT_METHOD_WEIGHTED && jt_set_has(ensemble->hopeless, chosen->divergence))
        jt_result_say(
            result, JT_MESSAGE_WARNING,
            _("Every order has an infinite error under %s, so there they are weighted equally."),
            JT_DIVERGENCES[chosen->divergence].name);
    if (chosen->kind == JT_METHOD_LP || chosen->kind == JT_METHOD_LP_CELL) {
        g_autoptr(JtTable) allowed = jt_model_allowed_cells(&report->named->model);
        g_autoptr(JtTable) kept = jt_table_product(allowed, chosen->joint);
        if (jt_table_count_positive(kept) < jt_table_count_positive(allowed))
            jt_result_say(result, JT_MESSAGE_WARNING,
                          _("The joint of “%s” is zero in cells that no table rules out."),
                          (const char *)report->labels->pdata[report->chosen]);
    }
    if (chosen->kind == JT_METHOD_OPTIMUM && chosen->errors[chosen->divergence] > 0 &&
        report->synthesis->is_compatible != JT_ANSWER_YES)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("It is the best found from several starts. A better joint cannot be ruled out."));
}

static void describe(const JtEnsembleReport *report)
{
    const gboolean fits = chosen_fits(report);
    const JtChange change = jt_find_largest_change(report);
    give_answer(report, fits, &change);
    add_values(report, fits);
    mention_verdict(report, fits);
    mention_doubts(report);
    mention_omissions(report);
    jt_report_changes(report, &change);
    jt_report_ensemble(report);
}

static gboolean run_ensemble(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtNamedModel) named = {0};
    g_autoptr(JtTable) observed = NULL;
    double probabilities[JT_MAX_MODEL_TABLES];
    JtEnsembleOptions options = {.scan_probabilities = probabilities};
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_named_model_load(&named, run, result, error) ||
        !jt_read_divergences(settings.divergences, &options.divergences, error) ||
        !jt_read_scan_probabilities(run, settings.scan_weights, &named, probabilities, error) ||
        !jt_read_observed(run, result, settings.observed, &named, &observed, error))
        return FALSE;
    const gsize cells = jt_model_count_joint_cells(&named.model);
    if (cells > JT_ENSEMBLE_MOST_CELLS)
        return JT_REFUSE(error,
                         _("The joint has %zu cells, and the limit for comparing methods is %d."),
                         cells, JT_ENSEMBLE_MOST_CELLS);
    GCancellable *cancellable = jt_run_cancellable(run);
    g_autoptr(JtSynthesis) synthesis =
        jt_synthesise(&named.model, &named.agenda, NULL, cancellable);
    if (synthesis == NULL)
        return FALSE;
    options.seed = (guint64)settings.seed;
    options.fitting = synthesis->is_compatible == JT_ANSWER_YES ? synthesis->joint : NULL;
    g_autoptr(JtEnsemble) ensemble = jt_ensemble_new(&named.model, &options, cancellable);
    if (ensemble == NULL)
        return FALSE;

    g_autoptr(GPtrArray) names = jt_name_methods(&named, ensemble->members, ensemble);
    const JtDivergence leading = jt_leading_divergence(&options.divergences, settings.method);
    const JtDivergences listed =
        settings.divergences != NULL ? options.divergences : (JtDivergences){0};
    g_autoptr(GPtrArray) labels = jt_label_methods(&named, ensemble->members, ensemble, leading);
    JtEnsembleReport report = {.result = result,
                               .named = &named,
                               .synthesis = synthesis,
                               .ensemble = ensemble,
                               .names = names,
                               .labels = labels,
                               .divergences = options.divergences,
                               .shown = jt_lead_divergences(&listed, leading),
                               .observed = observed};
    if (!jt_choose_method(&report, ensemble, names, labels, settings.method, cancellable, error))
        return FALSE;
    describe(&report);
    jt_named_model_yield(&named, result, jt_ensemble_method(ensemble, report.chosen)->joint);
    return TRUE;
}

const JtKind JT_ENSEMBLE_KIND = {
    .name = "ensemble",
    .title = N_("Best joint"),
    .command = N_("Best Joint"),
    .manual = "guide.md#when-the-tables-conflict",
    .description = N_("Which joint departs least from tables that conflict?"),
    .reference = JT_CHEN_IP_WANG,
    .settings = SETTINGS,
    .run = run_ensemble,
    .signature = jt_named_model_signature,
    .reads_every_table = jt_named_model_reads_every_table,
};
