#include "analysis/shared/methods.h"

enum {
    MOST_LISTED_CYCLES = 24
};

static const char SCAN[] = "scan";

const JtWholeSetting JT_DRAWS_SETTING = {"draws", 100000, 1, 1000000000};
const JtWholeSetting JT_BURN_IN_SETTING = {"burn_in", 5000, 0, 1000000000};
const char *const JT_SCAN_NAMES[] = {"fixed", "random", NULL};

const char *jt_describe_divergence(JtDivergence divergence)
{
    static const char *const words[] = {N_("Squared differences"),  N_("Freeman–Tukey"),
                                        N_("Pearson's chi-square"), N_("Neyman's chi-square"),
                                        N_("Information"),          N_("Kullback–Leibler")};
    return _(words[divergence]);
}

gboolean jt_read_divergences(const json_t *analysis, JtDivergences *divergences, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    *divergences = (JtDivergences){0};
    if (!jt_setting_names(analysis, "divergences", names, error))
        return FALSE;
    for (guint d = 0; d < JT_N_DIVERGENCES && jt_setting_get(analysis, "divergences") == NULL; d++)
        divergences->items[divergences->n++] = (JtDivergence)d;
    for (guint i = 0; i < names->len; i++) {
        guint d = 0;
        while (d < JT_N_DIVERGENCES && !g_str_equal(JT_DIVERGENCE_NAMES[d], names->pdata[i]))
            d++;
        if (d == JT_N_DIVERGENCES)
            return JT_REFUSE(error,
                             _("There is no divergence “%s”. They are L2, F2, X2, N2, I2 and G2."),
                             (const char *)names->pdata[i]);
        divergences->items[divergences->n++] = (JtDivergence)d;
    }
    return divergences->n > 0 || JT_REFUSE(error, _("Choose at least one divergence."));
}

gboolean jt_read_scan_probabilities(const JtRun *run, const json_t *analysis,
                                    const JtNamedModel *named,
                                    double probabilities[JT_MAX_MODEL_TABLES], GError **error)
{
    const json_t *weights = jt_setting_get(analysis, "scan_probabilities");
    if (weights != NULL && !json_is_object(weights))
        return JT_REFUSE(
            error,
            _("The setting “scan_probabilities” must give a weight for the name of each table."));
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)weights, key, value) {
        if (!jt_run_check_name(run, key, error))
            return FALSE;
        if (!(json_number_value(value) >= 1e-6 && json_number_value(value) <= 1e6))
            return JT_REFUSE(
                error, _("The scan weight of “%s” must be a number from 0.000001 to 1000000."),
                key);
    }
    double total = 0;
    for (guint j = 0; j < named->names->len; j++) {
        value = json_object_get(weights, named->names->pdata[j]);
        total += probabilities[j] = value != NULL ? json_number_value(value) : 1;
    }
    for (guint j = 0; j < named->names->len; j++)
        probabilities[j] /= total;
    return TRUE;
}

gboolean jt_read_observed(JtRun *run, JtResult *result, const JtNamedModel *named, JtTable **counts,
                          GError **error)
{
    const char *name = NULL;
    JtShape shape;
    if (!jt_setting_name(result->analysis, "observed", &name, error) ||
        (name != NULL && !jt_run_shape(run, name, &shape, error)))
        return FALSE;
    if (name == NULL)
        return TRUE;
    if (shape.kind != JT_SHEET_COUNTS && shape.signature.given != 0)
        return JT_REFUSE(
            error, _("“%s” is a conditional table, and cannot stand for observed counts."), name);
    g_autofree char *absent = jt_describe_variables(
        named->document, named->model.outline.variables & ~jt_signature_variables(shape.signature));
    if (*absent != '\0')
        return JT_REFUSE(error, _("The observed counts “%s” lack the model's variables %s."), name,
                         absent);
    *counts = jt_run_table(run, name, result, error);
    return *counts != NULL && (jt_table_total(*counts) > 0 ||
                               JT_REFUSE(error, _("The observed counts “%s” are all zero."), name));
}

gboolean jt_read_sampling(const json_t *analysis, const JtModel *model, double runs,
                          JtSampling *sampling, GError **error)
{
    if (!jt_setting_whole(analysis, &JT_BURN_IN_SETTING, &sampling->burn_in, error) ||
        !jt_setting_whole(analysis, &JT_DRAWS_SETTING, &sampling->draws, error))
        return FALSE;
    const double updates = (double)(sampling->burn_in + sampling->draws) * runs *
                           model->outline.n_tables *
                           (double)jt_space_size(jt_model_space(model), model->outline.delta);
    if (updates <= JT_MOST_UPDATES)
        return TRUE;
    g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                _("The sampler would make at least %.0f updates, and the limit is %.0f. Ask for "
                  "fewer draws."),
                updates, JT_MOST_UPDATES);
    return FALSE;
}

gint64 jt_next_checkpoint(gint64 drawn, gint64 draws)
{
    const double quarter = drawn > 0 ? round(4 * log10((double)drawn)) + 1 : 4;
    return MIN((gint64)round(pow(10, quarter / 4)), draws);
}

gboolean jt_find_sampled_cycle(const JtNamedModel *named, JtModel *cycle, GError **error)
{
    const JtOutline *outline = &named->model.outline;
    JtOrder order = named->cycle;
    if (order.length > 0 && order.length < outline->n_tables)
        return JT_REFUSE(error, _("A sampler needs a cycle through all of the model's tables."));
    if (order.length == 0 && jt_cycle_complete(outline, &order) != JT_ANSWER_YES)
        return JT_REFUSE(error, _("No permissible cycle passes through all the tables, so a fixed "
                                  "scan cannot sample them."));
    gboolean covers = FALSE;
    for (guint j = 0; j < outline->n_tables; j++)
        covers |= jt_outline_is_full(outline, j);
    if (!covers)
        return JT_REFUSE(error, _("No table covers every variable, so the sampler never holds a "
                                  "whole draw. The neighbours reading would let it."));
    jt_cycle_arrange(&named->model, &order, cycle);
    return TRUE;
}

char *jt_name_method(JtMethodKind kind, JtDivergence divergence)
{
    static const char *const names[] = {
        [JT_METHOD_SCAN] = SCAN,           [JT_METHOD_RANDOM_SCAN] = "random-scan",
        [JT_METHOD_EQUAL] = "equal",       [JT_METHOD_ROTATIONS] = "rotations",
        [JT_METHOD_WEIGHTED] = "weighted", [JT_METHOD_MIXTURE] = "mixture",
        [JT_METHOD_OPTIMUM] = "optimum",   [JT_METHOD_LP] = "lp",
        [JT_METHOD_LP_CELL] = "lp-cell"};
    return jt_method_has_divergence(kind)
               ? g_strconcat(names[kind], " ", JT_DIVERGENCE_NAMES[divergence], NULL)
               : g_strdup(names[kind]);
}

void jt_list_scan_names(const JtNamedModel *named, GStrvBuilder *names)
{
    const JtOutline *outline = &named->model.outline;
    JtOrder order = {0};
    JtAnswer more = jt_cycle_complete(outline, &order);
    for (guint listed = 0; more == JT_ANSWER_YES && listed < MOST_LISTED_CYCLES; listed++) {
        for (guint first = 0; first < order.length; first++) {
            g_autoptr(GString) name = g_string_new(SCAN);
            for (guint i = 0; i < order.length; i++)
                g_string_append_printf(
                    name, " %s",
                    (const char *)named->names->pdata[order.tables[(first + i) % order.length]]);
            if (jt_outline_is_full(outline,
                                   order.tables[(first + order.length - 1) % order.length]))
                g_strv_builder_add(names, name->str);
        }
        more = jt_cycle_advance(outline, &order);
    }
}

static char *name_scan(const JtNamedModel *named, const JtPlan *plan, const JtMember *member)
{
    GString *text = g_string_new(SCAN);
    for (guint p = 0; p < member->phases->len; p++) {
        const JtPhase *phase = &g_array_index(member->phases, JtPhase, p);
        g_string_append(text, p > 0 ? " /" : "");
        for (guint i = 0; i < phase->n_inputs; i++) {
            g_autofree char *name = jt_named_model_piece(named, plan, phase->inputs[i]);
            g_string_append_printf(text, " %s", name);
        }
    }
    return g_string_free(text, FALSE);
}

GPtrArray *jt_name_methods(const JtNamedModel *named, const JtMembers *members,
                           const JtEnsemble *ensemble)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < ensemble->methods->len; i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        g_ptr_array_add(names, method->kind == JT_METHOD_SCAN
                                   ? name_scan(named, members->plan, jt_members_get(members, i))
                                   : jt_name_method(method->kind, method->divergence));
    }
    return names;
}

void jt_mention_sampled_cycles(JtResult *result, const JtMembers *members)
{
    if (members->is_sample)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("There are too many cycles to run them all. The members come from a seeded "
                        "sample of %u."),
                      members->n_cycles);
}

void jt_frame_add_error_columns(JtFrame *frame, gboolean has_observed)
{
    for (guint d = 0; d < JT_N_DIVERGENCES; d++)
        jt_frame_add_column(frame, JT_DIVERGENCE_NAMES[d], JT_DIVERGENCE_NAMES[d],
                            JT_COLUMN_NUMBER);
    if (has_observed)
        jt_frame_add_column(frame, "observed_G2", _("Observed G2"), JT_COLUMN_NUMBER);
}
