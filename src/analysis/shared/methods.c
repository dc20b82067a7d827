#include "analysis/shared/methods.h"

#include "analysis/shared/scan-name.h"
#include "ensemble/programme.h"
#include "numeric/random.h"
#include "ranges/repair.h"

enum {
    MOST_LISTED_CYCLES = 24,
    DRAWS_TO_A_DEAD_END = 10000,
};

const JtChoice JT_DIVERGENCES[] = {
    [JT_DIVERGENCE_L2] = {.name = "L2", .label = N_("Squared differences")},
    [JT_DIVERGENCE_F2] = {.name = "F2", .label = N_("Freeman–Tukey")},
    [JT_DIVERGENCE_X2] = {.name = "X2", .label = N_("Pearson's chi-square")},
    [JT_DIVERGENCE_N2] = {.name = "N2", .label = N_("Neyman's chi-square")},
    [JT_DIVERGENCE_I2] = {.name = "I2", .label = N_("Information")},
    [JT_DIVERGENCE_G2] = {.name = "G2", .label = N_("Kullback–Leibler")},
    {0}};

const char *jt_describe_divergence(JtDivergence divergence)
{
    return _(JT_DIVERGENCES[divergence].label);
}

gboolean jt_read_divergences(const json_t *list, JtDivergences *divergences, GError **error)
{
    *divergences = (JtDivergences){0};
    for (guint d = 0; d < JT_N_DIVERGENCES && list == NULL; d++)
        divergences->items[divergences->n++] = (JtDivergence)d;
    for (gsize i = 0; i < json_array_size(list); i++)
        divergences->items[divergences->n++] = (JtDivergence)jt_choices_find(
            JT_DIVERGENCES, json_string_value(json_array_get(list, i)));
    return divergences->n > 0 || JT_REFUSE(error, _("Choose at least one divergence."));
}

gboolean jt_read_scan_probabilities(const JtRun *run, const json_t *weights,
                                    const JtNamedModel *named,
                                    double probabilities[JT_MAX_MODEL_TABLES], GError **error)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)weights, key, value) {
        if (!jt_run_check_name(run, key, error))
            return FALSE;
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

gboolean jt_read_observed(JtRun *run, JtResult *result, const char *name, const JtNamedModel *named,
                          JtTable **counts, GError **error)
{
    JtShape shape;
    if (name == NULL)
        return TRUE;
    if (!jt_run_shape(run, name, &shape, error))
        return FALSE;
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

gboolean jt_check_sampling(const JtSampling *sampling, const JtModel *model, double runs,
                           GError **error)
{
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

double jt_count_sampling_numbers(const JtModel *model)
{
    return 8 * (double)jt_model_count_joint_cells(model) +
           3 * (double)jt_model_count_table_cells(model);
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
                                  "order cannot sample them."));
    gboolean covers = FALSE;
    for (guint j = 0; j < outline->n_tables; j++)
        covers |= jt_outline_is_full(outline, j);
    if (!covers)
        return JT_REFUSE(error, _("No table covers every variable, so the sampler never holds a "
                                  "whole draw. The neighbours reading would let it."));
    jt_cycle_arrange(&named->model, &order, cycle);
    return TRUE;
}

gboolean jt_take_draws(const JtNamedModel *named, JtSampler *sampler, gint64 draws, gboolean counts,
                       GCancellable *cancellable, GError **error)
{
    JtDeadEnd dead_end = {0};
    if (jt_sampler_run(sampler, draws, counts, cancellable, &dead_end))
        return TRUE;
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    guint j = 0;
    while (named->model.tables[j] != dead_end.table)
        j++;
    g_autofree char *row = jt_document_describe_point(named->document, &dead_end.row);
    return JT_REFUSE(error,
                     _("The sampler reached (%s), for which “%s” has a row of zeros. It cannot go "
                       "on from there."),
                     row, (const char *)named->names->pdata[j]);
}

gboolean jt_refuse_lost_scan(const JtNamedModel *named, const JtModel *model, JtScan scan,
                             GCancellable *cancellable, GError **error)
{
    g_autoptr(gsl_rng) rng = jt_random_new(1, 0);
    g_autoptr(JtSampler) sampler = jt_sampler_new(model, scan, NULL, rng);
    return jt_take_draws(named, sampler, DRAWS_TO_A_DEAD_END, FALSE, cancellable, error) &&
           JT_REFUSE(error,
                     _("Every chain ends in a row of zeros, so there is nothing to sample."));
}

char *jt_name_method(JtMethodKind kind, JtDivergence divergence)
{
    static const char *const names[] = {
        [JT_METHOD_SCAN] = JT_SCAN_WORD,   [JT_METHOD_RANDOM_SCAN] = "random-scan",
        [JT_METHOD_EQUAL] = "equal",       [JT_METHOD_ROTATIONS] = "rotations",
        [JT_METHOD_WEIGHTED] = "weighted", [JT_METHOD_MIXTURE] = "mixture",
        [JT_METHOD_OPTIMUM] = "optimum",   [JT_METHOD_LP] = "lp",
        [JT_METHOD_LP_CELL] = "lp-cell",   [JT_METHOD_REFERENCE] = "reference"};
    return jt_method_has_divergence(kind)
               ? g_strconcat(names[kind], " ", JT_DIVERGENCES[divergence].name, NULL)
               : g_strdup(names[kind]);
}

static void list_scan_names(const JtNamedModel *named, guint most_cycles, GPtrArray *names)
{
    const JtOutline *outline = &named->model.outline;
    JtOrder order = {0};
    JtAnswer more = jt_cycle_complete(outline, &order);
    for (guint listed = 0; more == JT_ANSWER_YES && listed < most_cycles; listed++) {
        for (guint first = 0; first < order.length; first++) {
            g_autoptr(GString) name = g_string_new(JT_SCAN_WORD);
            for (guint i = 0; i < order.length; i++)
                g_string_append_printf(
                    name, " %s",
                    (const char *)named->names->pdata[order.tables[(first + i) % order.length]]);
            if (jt_outline_is_full(outline,
                                   order.tables[(first + order.length - 1) % order.length]))
                g_ptr_array_add(names, g_strdup(name->str));
        }
        more = jt_cycle_advance(outline, &order);
    }
}

/* The cycles through all the tables, counted no further than one past `most`. */
static guint count_cycles(const JtOutline *outline, guint most)
{
    JtOrder order = {0};
    guint count = 0;
    JtAnswer more = jt_cycle_complete(outline, &order);
    for (; more == JT_ANSWER_YES && count <= most; more = jt_cycle_advance(outline, &order))
        count++;
    return count;
}

static gboolean has_cycle_phase(const JtPlan *plan)
{
    for (guint p = 0; p < plan->phases->len; p++) {
        if (jt_plan_phase(plan, p)->kind == JT_PHASE_CYCLE)
            return TRUE;
    }
    return FALSE;
}

static double count_typed_cells(const JtNamedModel *named, JtRun *run, const JtSpace *space)
{
    double cells = 0;
    for (guint j = 0; j < named->names->len; j++) {
        JtShape shape = {0};
        jt_run_shape(run, named->names->pdata[j], &shape, NULL);
        cells += (double)jt_space_size(space, jt_signature_variables(shape.signature));
    }
    return cells;
}

/* Whether tables of these shapes can be widened for a reference. They must be small. */
static gboolean can_widen(const JtNamedModel *named, JtRun *run, const JtSpace *space)
{
    g_autoptr(JtRanges) ranges = jt_ranges_new();
    for (guint j = 0; j < named->names->len; j++) {
        JtShape shape = {0};
        jt_run_shape(run, named->names->pdata[j], &shape, NULL);
        g_autoptr(JtTable) blank = jt_table_new(space, jt_signature_variables(shape.signature));
        jt_ranges_add(ranges, shape.signature, blank, blank, NULL);
    }
    return jt_ranges_can_repair(ranges);
}

GPtrArray *jt_foresee_methods(const JtNamedModel *named, JtRun *run,
                              const JtDivergences *divergences)
{
    const JtOutline *outline = &named->model.outline;
    const JtSpace space = jt_document_space(named->document);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    if (!jt_space_is_tabulable(&space, outline->variables))
        return names;
    const gsize cells = jt_space_size(&space, outline->variables);
    g_autoptr(JtPlan) plan = jt_plan_new(outline, NULL);
    const gboolean has_members = has_cycle_phase(plan);
    const guint affordable = jt_members_count_affordable_cycles((double)cells, outline->n_tables);
    const guint cycles =
        has_members && plan->phases->len == 1 ? count_cycles(outline, affordable) : 0;
    const gboolean has_small_tables =
        count_typed_cells(named, run, &space) <= JT_PROGRAMME_MOST_TABLE_CELLS;
    const gboolean has_programmes = has_small_tables && cells <= JT_PROGRAMME_MOST_CELLS;
    /* Any other reference has a name of its own. */
    const gboolean has_last_reference = !has_members && !jt_outline_is_saturated(outline) &&
                                        has_small_tables && can_widen(named, run, &space);
    const struct {
        JtMethodKind kind;
        gboolean applies;
    } kinds[] = {
        {JT_METHOD_OPTIMUM, cells <= JT_OPTIMUM_MOST_CELLS},
        {JT_METHOD_MIXTURE, has_members},
        {JT_METHOD_WEIGHTED, has_members},
        {JT_METHOD_EQUAL, has_members},
        {JT_METHOD_ROTATIONS, MIN(cycles, affordable) > 1},
        {JT_METHOD_RANDOM_SCAN, jt_outline_is_saturated(outline)},
        {JT_METHOD_LP, has_programmes},
        {JT_METHOD_LP_CELL, has_programmes},
        {JT_METHOD_REFERENCE, has_last_reference},
    };
    for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
        const guint n = jt_method_has_divergence(kinds[k].kind) ? divergences->n : 1;
        for (guint i = 0; i < n && kinds[k].applies; i++)
            g_ptr_array_add(names, jt_name_method(kinds[k].kind, divergences->items[i]));
    }
    /* Of a sample of the cycles, only the first is sure to be run. */
    list_scan_names(named, cycles > affordable ? 1 : MIN(cycles, MOST_LISTED_CYCLES), names);
    return names;
}

GPtrArray *jt_name_methods(const JtNamedModel *named, const JtMembers *members,
                           const JtEnsemble *ensemble)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < ensemble->methods->len; i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        g_ptr_array_add(names,
                        method->kind == JT_METHOD_SCAN
                            ? jt_name_scan(named, members->plan, jt_members_get(members, i)->phases)
                            : jt_name_method(method->kind, method->divergence));
    }
    return names;
}

void jt_mention_sampled_cycles(JtResult *result, const JtMembers *members)
{
    if (members->is_sample)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            _("There are too many cycles to run them all. The orders of updates come from "
              "a random sample of %u cycles."),
            members->n_cycles);
}

void jt_frame_add_error_columns(JtFrame *frame, gboolean has_observed)
{
    for (guint d = 0; d < JT_N_DIVERGENCES; d++)
        jt_frame_add_column(frame, JT_DIVERGENCES[d].name, JT_DIVERGENCES[d].name,
                            JT_COLUMN_NUMBER);
    if (has_observed)
        jt_frame_add_column(frame, "observed_G2", _("Observed G2"), JT_COLUMN_NUMBER);
}
