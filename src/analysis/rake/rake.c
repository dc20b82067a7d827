/* The analysis `rake`: a table scaled to other margins. */
#include "analysis/shared/named-model.h"
#include "base/number.h"
#include "counts/raking.h"

enum {
    MOST_DRAWN_WEIGHTS = 24
};

typedef struct {
    const char *seed;
    const json_t *targets;
} Settings;

static const JtSetting SETTINGS[] = {
    {"seed", JT_SETTING_TABLE, N_("Table to rake"), N_("Its interactions are kept"),
     JT_FIELD(Settings, seed), .gives_cells = TRUE,
     .missing = N_("Choose the starting table: the one to be raked."),
     .heading = N_("Starting table"),
     .heading_help = N_("Its zeros stay, and so do the interactions that no target covers.")},
    {"targets", JT_SETTING_TABLES, N_("Targets"),
     N_("Margins over some of the starting table's variables, all with one total. Add one "
        "with + beside Tables."),
     JT_FIELD(Settings, targets), .offer = JT_OFFER_MARGINS},
    {0}};

static const JtValueInfo TOTAL = {"total", N_("Total"),
                                  N_("Of the fitted table, and of each target.")};
static const JtValueInfo LARGEST_GAP = {
    "largest_gap", N_("Largest gap"),
    N_("The largest difference between a cell of a target and the fitted table's margin.")};

static gboolean read_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                               GError **error)
{
    Settings settings;
    JtShape shape;
    if (!jt_settings_read(SETTINGS, analysis, &settings, error) ||
        !jt_run_shape(run, settings.seed, &shape, error))
        return FALSE;
    *signature = (JtSignature){.of = jt_signature_variables(shape.signature)};
    return TRUE;
}

static gboolean check_overlap(const JtResult *result, const GPtrArray *names,
                              const GPtrArray *targets, guint first, guint second, GError **error)
{
    const JtTable *tables[2] = {targets->pdata[first], targets->pdata[second]};
    const char *one = names->pdata[first];
    const char *other = names->pdata[second];
    /* The totals first, and then the margin that the two share. */
    const JtVarSet overlaps[] = {0, tables[0]->variables & tables[1]->variables};
    for (gsize k = 0; k < G_N_ELEMENTS(overlaps); k++) {
        g_autoptr(JtTable) p = jt_table_margin(tables[0], overlaps[k]);
        g_autoptr(JtTable) q = jt_table_margin(tables[1], overlaps[k]);
        gsize i = 0;
        while (i < p->n_cells &&
               fabs(p->cells[i] - q->cells[i]) <= JT_TOTAL_TOLERANCE * p->cells[i])
            i++;
        if (i == p->n_cells)
            continue;
        const JtPoint point = jt_space_point(&p->space, p->variables, i);
        g_autofree char *place = jt_document_describe_point(result->document, &point);
        g_autofree char *a = jt_number_format(p->cells[i], 13);
        g_autofree char *b = jt_number_format(q->cells[i], 13);
        if (k == 0)
            return JT_REFUSE(error,
                             _("The targets' totals differ: “%s” sums to %s, and “%s” to %s."), one,
                             a, other, b);
        return JT_REFUSE(error, _("The targets disagree on %s: “%s” has %s, and “%s” has %s."),
                         place, one, a, other, b);
    }
    return TRUE;
}

static gboolean load_targets(JtRun *run, JtResult *result, JtVarSet variables,
                             const GPtrArray *names, GPtrArray *targets, GError **error)
{
    if (names->len == 0 || names->len > JT_MAX_MODEL_TABLES)
        return JT_REFUSE(
            error,
            _("Choose from 1 to %d targets: tables over some of the starting table's variables."),
            JT_MAX_MODEL_TABLES);
    for (guint j = 0; j < names->len; j++) {
        const char *name = names->pdata[j];
        JtShape shape;
        if (!jt_run_shape(run, name, &shape, error))
            return FALSE;
        if (shape.kind != JT_SHEET_COUNTS && shape.signature.given != 0)
            return JT_REFUSE(
                error, _("“%s” is a conditional table, and a target must be a margin."), name);
        g_autofree char *foreign = jt_describe_variables(
            result->document, jt_signature_variables(shape.signature) & ~variables);
        if (*foreign != '\0')
            return JT_REFUSE(error,
                             _("The target “%s” is over %s, which the starting table lacks."), name,
                             foreign);
        g_ptr_array_add(targets, jt_run_table(run, name, result, error));
        if (targets->pdata[j] == NULL)
            return FALSE;
        if (jt_table_total(targets->pdata[j]) <= 0)
            return JT_REFUSE(error, _("The target “%s” holds only zeros."), name);
        for (guint earlier = 0; earlier < j; earlier++) {
            if (!check_overlap(result, names, targets, earlier, j, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean explain(const JtResult *result, const char *name, const JtTable *seed,
                        const GPtrArray *names, JtAnswer answer, const JtWitness *witness,
                        GError **error)
{
    if (answer == JT_ANSWER_UNKNOWN)
        return JT_REFUSE(
            error, _("Raking “%s” did not converge. The targets may be out of its reach."), name);
    if (jt_table_count_positive(seed) == seed->n_cells)
        return JT_REFUSE(error,
                         _("“%s” cannot be raked: the targets agree in pairs, but no table has "
                           "them all as its margins."),
                         name);
    if (witness->kind != JT_WITNESS_ZERO)
        return JT_REFUSE(error,
                         _("No table with the zeros of the starting table “%s” has these targets "
                           "as its margins."),
                         name);
    g_autofree char *place =
        jt_document_describe_point(result->document, &g_array_index(witness->cells, JtPoint, 0));
    return JT_REFUSE(error,
                     _("“%s” asks for counts at %s, where the starting table “%s” or another "
                       "target has only zeros."),
                     (const char *)names->pdata[jt_set_next(witness->first, 0)], place, name);
}

/* Raking multiplies all cells of a group alike, where a group is a cell of the targets' variables.
 */
static void plot_weights(JtResult *result, const JtTable *seed, const GPtrArray *targets,
                         const JtTable *fitted)
{
    JtVarSet variables = 0;
    for (guint j = 0; j < targets->len; j++)
        variables |= ((const JtTable *)targets->pdata[j])->variables;
    if (jt_space_size(&seed->space, variables) > MOST_DRAWN_WEIGHTS)
        return;
    g_autoptr(JtTable) before = jt_table_conditional(seed, variables, 0);
    g_autoptr(JtTable) after = jt_table_conditional(fitted, variables, 0);
    JtPlot *plot = jt_plot_new(JT_PLOT_BARS, "weights", _("The weight of each group"),
                               _("Its share after raking, divided by its share before. A group "
                                 "with a weight above 1 was too rare."));
    plot->x.title = g_strdup(_("Weight"));
    for (gsize i = 0; i < before->n_cells; i++) {
        if (before->cells[i] <= 0)
            continue;
        const JtPoint point = jt_space_point(&seed->space, variables, i);
        g_autofree char *name = jt_document_describe_levels(result->document, &point);
        jt_plot_series_add(jt_plot_add_series(plot, name), after->cells[i] / before->cells[i], 0);
    }
    jt_result_add_plot(result, N_("Table"), plot);
}

static void describe(JtResult *result, const JtTable *seed, const GPtrArray *targets,
                     const JtTable *fitted)
{
    double gap = 0;
    for (guint j = 0; j < targets->len; j++) {
        g_autoptr(JtTable) margin =
            jt_table_margin(fitted, ((const JtTable *)targets->pdata[j])->variables);
        gap = fmax(gap, jt_table_largest_difference(margin, targets->pdata[j]));
    }
    jt_result_set_answer(result, JT_TONE_GOOD, _("Raked"),
                         g_strdup(_("The fitted table meets every target, and keeps the starting "
                                    "table's other interactions.")));
    const gsize emptied = jt_table_count_positive(seed) - jt_table_count_positive(fitted);
    if (emptied > 0)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("Cells of the starting table that the targets force to zero: %zu."),
                      emptied);
    jt_result_add_number(result, &TOTAL, jt_table_total(targets->pdata[0]));
    jt_result_add_number(result, &LARGEST_GAP, gap);
    JtFrame *frame =
        jt_frame_new_cells("cells", _("Fitted table"), result->document, fitted->variables, 0);
    jt_frame_add_table(frame, "fitted", _("Fitted"), JT_COLUMN_NUMBER, fitted);
    jt_frame_add_table(frame, "seed", _("Starting table"), JT_COLUMN_NUMBER, seed);
    jt_result_add_frame(result, N_("Table"), frame);
    plot_weights(result, seed, targets, fitted);
    result->replay = jt_replay_scaling(result->document,
                                       json_string_value(json_object_get(result->analysis, "seed")),
                                       seed, targets);
    result->yield = jt_table_ref(fitted);
}

static gboolean run_rake(JtRun *run, JtResult *result, GError **error)
{
    Settings settings;
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !read_signature(run, result->analysis, &result->yield_signature, error))
        return FALSE;
    g_autoptr(GPtrArray) names = jt_setting_list_names(settings.targets);
    g_autoptr(GPtrArray) targets = jt_table_array_new();
    if (!load_targets(run, result, result->yield_signature.of, names, targets, error))
        return FALSE;
    g_autoptr(JtTable) seed = jt_run_table(run, settings.seed, result, error);
    /* Scaling takes four copies of the seed, and as many again if it must find the zeros. */
    if (seed == NULL || !jt_run_claim(run, 8 * (double)seed->n_cells, error))
        return FALSE;
    g_autoptr(JtTable) fitted = NULL;
    g_auto(JtWitness) witness = {0};
    const JtAnswer answer = jt_rake(seed, targets, &fitted, &witness, jt_run_cancellable(run));
    if (answer != JT_ANSWER_YES)
        return explain(result, settings.seed, seed, names, answer, &witness, error);
    describe(result, seed, targets, fitted);
    return TRUE;
}

const JtKind JT_RAKE_KIND = {
    .name = "rake",
    .title = N_("Raking"),
    .command = N_("Raking"),
    .manual = "guide.md#raking",
    .description = N_("What does a table become when it must have other margins?"),
    .settings = SETTINGS,
    .run = run_rake,
    .signature = read_signature,
    .yields_counts = TRUE,
};
