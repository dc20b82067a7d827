/* The analysis `compare`: several models of the same counts in one table. */
#include "analysis/shared/fit-report.h"
#include "analysis/shared/formula.h"
#include "analysis/shared/named-model.h"
#include "base/number.h"

enum {
    MOST_MODELS = 64
};

typedef struct {
    const json_t *models;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_COUNTS_SETTING},
    {"models", JT_SETTING_TABLES, N_("Models"),
     N_("For one more, add a log-linear model with + beside Analyses, or duplicate one."),
     JT_FIELD(Settings, models)},
    {0}};

static const JtValueInfo BEST_AIC = {"best_AIC", N_("Best by AIC"),
                                     N_("The model that is expected to predict new counts best.")};
static const JtValueInfo BEST_BIC = {"best_BIC", N_("Best by BIC"),
                                     N_("The same with a heavier penalty for each parameter.")};

typedef struct {
    const char *name;
    JtResult *result;
    JtTerms *terms; /* NULL for a joint of conditionals */
    JtGoodness goodness;
    double pseudo_G2;
} Entry;

static void clear_entry(Entry *entry)
{
    g_clear_pointer(&entry->result, jt_result_unref);
    g_clear_pointer(&entry->terms, g_array_unref);
}

static Entry *entry_at(const GArray *entries, guint position)
{
    return &g_array_index(entries, Entry, position);
}

static double number_of(const JtResult *result, const char *key)
{
    const json_t *value = jt_result_find_value(result, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static JtResult *run_named(JtRun *run, const char *name)
{
    const int position = jt_document_find_analysis(jt_run_document(run), name);
    return position >= 0 ? jt_run_analysis(run, (guint)position) : NULL;
}

/* G² of counts against a table of probabilities, row by row. */
static double deviance(const JtTable *counts, const JtTable *table, JtVarSet given)
{
    g_autoptr(JtTable) observed = jt_table_margin(counts, table->variables);
    g_autoptr(JtTable) totals = jt_table_margin(counts, given);
    g_autoptr(JtTable) expected = jt_table_product(table, totals);
    return 2 * jt_table_kullback_leibler(observed, expected);
}

/* As Chen, Ip and Wang do, it counts the association parameters of all the conditionals, and takes
 * the mean of their G² for the pseudolikelihood. */
static gboolean judge_joint(JtRun *run, const JtSample *sample, Entry *entry, GError **error)
{
    g_auto(JtNamedModel) named = {0};
    if (!jt_named_model_read(&named, run, entry->result->analysis, error))
        return FALSE;
    entry->goodness = (JtGoodness){.total = jt_table_total(sample->counts),
                                   .G2 = deviance(sample->counts, entry->result->yield, 0)};
    for (guint j = 0; j < named.names->len; j++) {
        g_autoptr(JtResult) source = run_named(run, named.names->pdata[j]);
        g_autoptr(JtTable) table = jt_run_table(run, named.names->pdata[j], NULL, error);
        if (table == NULL)
            return FALSE;
        entry->goodness.parameters +=
            source != NULL ? number_of(source, "association_parameters") : NAN;
        entry->pseudo_G2 += deviance(sample->counts, table,
                                     table->variables & ~named.model.outline.signatures[j].of) /
                            named.names->len;
    }
    return TRUE;
}

static gboolean load_entry(JtRun *run, JtResult *result, JtSample *sample, Entry *entry,
                           GError **error)
{
    g_autoptr(JtTable) table = jt_run_table(run, entry->name, NULL, error);
    if (table == NULL)
        return FALSE;
    entry->result = run_named(run, entry->name);
    const JtKind *kind = entry->result != NULL ? jt_kind_of(entry->result->analysis) : NULL;
    if (kind == NULL || (kind != &JT_LOGLINEAR_KIND && kind->reads_every_table == NULL))
        return JT_REFUSE(error, _("“%s” is neither a log-linear model nor a joint."), entry->name);
    if (table->variables != sample->counts->variables ||
        entry->result->yield_signature.given != 0 ||
        (kind == &JT_LOGLINEAR_KIND &&
         !json_equal(json_object_get(result->analysis, "counts"),
                     json_object_get(entry->result->analysis, "counts"))))
        return JT_REFUSE(error, _("“%s” is not a model of the same counts."), entry->name);
    if (kind != &JT_LOGLINEAR_KIND)
        return judge_joint(run, sample, entry, error);
    if (!json_is_true(jt_result_find_value(entry->result, "converged")))
        return JT_REFUSE(error, _("“%s” did not converge."), entry->name);
    entry->terms = jt_read_terms(result->document, jt_result_find_value(entry->result, "terms"),
                                 table->variables, error);
    entry->goodness =
        jt_goodness_of(sample->counts, table, 0, number_of(entry->result, "parameters"));
    entry->goodness.G2 = number_of(entry->result, "G2");
    entry->goodness.df = number_of(entry->result, "df");
    return entry->terms != NULL && jt_load_scores(result->document, entry->terms, sample, error);
}

static void report_models(JtResult *result, const GArray *entries)
{
    const gboolean are_joints = entry_at(entries, 0)->terms == NULL;
    JtFrame *frame = jt_frame_new("models", _("Models"));
    frame->caption = g_strdup(
        are_joints ? _("k counts the association parameters of a joint's conditionals. The "
                       "pseudolikelihood's G² is the mean of theirs.")
                   : _("k counts the free parameters. A low p rejects a model."));
    jt_frame_add_column(frame, "model", _("Model"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "G2", "G²", JT_COLUMN_STATISTIC);
    if (are_joints) {
        jt_frame_add_column(frame, "pseudo_G2", _("Pseudo G²"), JT_COLUMN_STATISTIC);
    } else {
        jt_frame_add_column(frame, "df", _("df"), JT_COLUMN_WHOLE);
        jt_frame_add_column(frame, "p", "p", JT_COLUMN_P_VALUE);
    }
    jt_frame_add_column(frame, "AIC", "AIC", JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "BIC", "BIC", JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "parameters", "k", JT_COLUMN_WHOLE);
    if (!are_joints)
        jt_frame_add_column(frame, "terms", _("Terms"), JT_COLUMN_TEXT);
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = entry_at(entries, i);
        jt_frame_append_text(frame, entry->name);
        jt_frame_append_number(frame, entry->goodness.G2);
        jt_frame_append_number(frame, are_joints ? entry->pseudo_G2 : entry->goodness.df);
        if (!are_joints)
            jt_frame_append_number(frame, jt_chi_squared_p(entry->goodness.G2, entry->goodness.df));
        jt_frame_append_number(frame, jt_goodness_criterion(&entry->goodness, JT_CRITERION_AIC));
        jt_frame_append_number(frame, jt_goodness_criterion(&entry->goodness, JT_CRITERION_BIC));
        jt_frame_append_number(frame, entry->goodness.parameters);
        g_autofree char *formula =
            are_joints ? NULL : jt_formula_format(result->document, entry->terms);
        if (!are_joints)
            jt_frame_append_text(frame, formula);
    }
    jt_result_add_frame(result, N_("Models"), frame);
}

/* The test's degrees of freedom are what the larger model adds on the cells that the smaller one
 * fits as positive. Without zeros that is the difference of their own. */
static void report_tests(JtRun *run, JtResult *result, const JtSample *sample,
                         const GArray *entries)
{
    JtFrame *frame = jt_frame_new("tests", _("Tests of nested models"));
    frame->caption = g_strdup(_("A low p says that the larger model's extra terms are needed."));
    jt_frame_add_column(frame, "smaller", _("Smaller"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "larger", _("Larger"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "G2", "ΔG²", JT_COLUMN_STATISTIC);
    jt_frame_add_column(frame, "df", _("df"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "p", "p", JT_COLUMN_P_VALUE);
    for (guint i = 0; i < entries->len; i++) {
        const Entry *small = entry_at(entries, i);
        g_autoptr(JtTable) face = jt_table_support(small->result->yield, sample->counts->variables);
        for (guint j = 0; j < entries->len; j++) {
            const Entry *large = entry_at(entries, j);
            if (!jt_terms_are_within(small->terms, large->terms) ||
                jt_terms_are_within(large->terms, small->terms))
                continue;
            const double df =
                jt_loglinear_rank(sample, large->terms, face, jt_run_cancellable(run)) -
                ((double)jt_table_count_positive(face) - small->goodness.df);
            const double change = fmax(small->goodness.G2 - large->goodness.G2, 0);
            jt_frame_append_text(frame, small->name);
            jt_frame_append_text(frame, large->name);
            jt_frame_append_number(frame, change);
            jt_frame_append_number(frame, df);
            jt_frame_append_number(frame, jt_chi_squared_p(change, df));
        }
    }
    jt_result_add_frame(result, N_("Models"), frame);
}

/* NULL if no model has a known value. */
static const Entry *find_best(const GArray *entries, JtCriterion criterion)
{
    const Entry *best = NULL;
    double least = INFINITY;
    for (guint i = 0; i < entries->len; i++) {
        const double value = jt_goodness_criterion(&entry_at(entries, i)->goodness, criterion);
        best = value < least ? entry_at(entries, i) : best;
        least = fmin(least, value);
    }
    return best;
}

static void report_choice(JtResult *result, const GArray *entries)
{
    const Entry *by_aic = find_best(entries, JT_CRITERION_AIC);
    const Entry *by_bic = find_best(entries, JT_CRITERION_BIC);
    if (by_aic == NULL || by_bic == NULL) {
        jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Compared"),
                             g_strdup(_("No model has a finite AIC, so only G² compares them.")));
        return;
    }
    jt_result_add_value(result, &BEST_AIC, json_string(by_aic->name), by_aic->name);
    jt_result_add_value(result, &BEST_BIC, json_string(by_bic->name), by_bic->name);
    jt_result_set_answer(result, JT_TONE_NEUTRAL, _("Compared"),
                         by_aic == by_bic
                             ? g_strdup_printf(_("AIC and BIC both choose “%s”."), by_aic->name)
                             : g_strdup_printf(_("AIC chooses “%s”, and BIC the simpler “%s”."),
                                               by_aic->name, by_bic->name));
    JtPlot *plot = jt_plot_new(JT_PLOT_BARS, "aic", _("AIC of each model"),
                               _("Shorter is better. A difference below 2 says little."));
    plot->x.title = g_strdup("AIC");
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = entry_at(entries, i);
        const double value = jt_goodness_criterion(&entry->goodness, JT_CRITERION_AIC);
        if (isnan(value))
            continue;
        JtPlotSeries *bar = jt_plot_add_series(plot, entry->name);
        bar->stands_out = entry == by_aic;
        jt_plot_series_add(bar, value, 0);
    }
    jt_result_add_plot(result, N_("Models"), plot);
}

static gsize count_most_parameters(const GArray *entries)
{
    double most = 0;
    for (guint i = 0; i < entries->len; i++)
        most = fmax(most, fmin(entry_at(entries, i)->goodness.parameters, JT_MAX_COLUMNS));
    return (gsize)most;
}

static gboolean run_compare(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtSample) sample = {0};
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_load_sample(run, result, &sample, error))
        return FALSE;
    g_autoptr(GPtrArray) names = jt_setting_list_names(settings.models);
    if (names->len == 0 || names->len > MOST_MODELS)
        return JT_REFUSE(error, _("Choose from 1 to %d models of these counts."), MOST_MODELS);
    g_autoptr(GArray) entries = g_array_new(FALSE, TRUE, sizeof(Entry));
    g_array_set_clear_func(entries, (GDestroyNotify)clear_entry);
    g_array_set_size(entries, names->len);
    gboolean is_sparse = FALSE;
    for (guint i = 0; i < names->len; i++) {
        Entry *entry = entry_at(entries, i);
        entry->name = names->pdata[i];
        if (!load_entry(run, result, &sample, entry, error))
            return FALSE;
        if ((entry->terms == NULL) != (entry_at(entries, 0)->terms == NULL))
            return JT_REFUSE(error, _("Log-linear models and joints count their parameters "
                                      "differently. Compare each sort apart."));
        is_sparse |= entry->goodness.df > 0 && jt_goodness_is_sparse(&entry->goodness);
    }
    if (!jt_run_claim(run,
                      4 * (double)sample.counts->n_cells +
                          jt_matrix_count_square_numbers(count_most_parameters(entries)),
                      error))
        return FALSE;
    report_choice(result, entries);
    report_models(result, entries);
    if (entry_at(entries, 0)->terms != NULL)
        report_tests(run, result, &sample, entries);
    if (is_sparse)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Some fitted counts are small, so a model's own p may be far off. Tests "
                        "between close models suffer much less."));
    return !g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error);
}

static json_t *preset(const JtDocument *document, const char *counts)
{
    json_t *settings = jt_counts_preset(document, counts);
    json_t *models = json_array();
    for (guint i = 0; i < document->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(document, i);
        if (jt_kind_of(analysis) == &JT_LOGLINEAR_KIND &&
            json_equal(json_object_get(analysis, "counts"), json_object_get(settings, "counts")))
            json_array_append_new(models, json_string(jt_analysis_name(analysis)));
    }
    json_object_set_new(settings, "models", models);
    return settings;
}

const JtKind JT_COMPARE_KIND = {
    .name = "compare",
    .title = N_("Comparison of models"),
    .command = N_("Comparison of Models"),
    .manual = "loglinear.md#compare-in-a-document",
    .description = N_("Which model explains the counts best for its size?"),
    .settings = SETTINGS,
    .run = run_compare,
    .preset = preset,
};
