#include "analysis/relational/relational.h"

#include "analysis/relational/report.h"
#include "analysis/shared/fit-report.h"
#include "analysis/shared/references.h"

static const double MOST_WEIGHTS = 1 << 26;

static const JtChoice ESTIMANDS[] = {
    [JT_ESTIMAND_PROBABILITIES] = {.name = "probabilities", .label = N_("Probabilities")},
    [JT_ESTIMAND_INTENSITIES] = {.name = "intensities", .label = N_("Intensities")},
    {0}};

typedef struct {
    const json_t *subsets;
    JtEstimand estimand;
    const json_t *mosaic;
} Settings;

static const JtSetting SETTINGS[] = {
    {JT_COUNTS_SETTING},
    {"subsets", JT_SETTING_SUBSETS, N_("Subsets"), JT_FIELD(Settings, subsets)},
    {"estimand", JT_SETTING_CHOICE, N_("Model of"), JT_FIELD(Settings, estimand),
     .choices = ESTIMANDS, .heading = N_("Fitting"),
     .heading_help = N_("Without an overall effect, the two give different fits.")},
    {JT_MOSAIC_SETTING, JT_FIELD(Settings, mosaic)},
    {0}};

static gboolean read_weights(const JtResult *result, const JtSample *sample, const guint32 *map,
                             const json_t *subset, JtTable *weights, GError **error)
{
    const char *name = json_string_value(json_object_get(subset, "name"));
    const json_t *list = json_object_get(subset, "weights");
    if (name == NULL)
        return JT_REFUSE(error, _("Each subset needs a name and weights."));
    if (json_array_size(list) != weights->n_cells)
        return JT_REFUSE(
            error,
            ngettext("The subset “%s” has %zu weight, and the cells of the counts call for %zu.",
                     "The subset “%s” has %zu weights, and the cells of the counts call for %zu.",
                     json_array_size(list)),
            name, json_array_size(list), weights->n_cells);
    for (gsize i = 0; i < weights->n_cells; i++) {
        if (sample->possible->cells[map[i]] <= 0)
            continue;
        const double weight = weights->cells[map[i]] = json_number_value(json_array_get(list, i));
        if (json_is_number(json_array_get(list, i)) &&
            (weight == 0 || (weight >= 1.0 / JT_MOST_WEIGHT && weight <= JT_MOST_WEIGHT)))
            continue;
        const JtPoint point = jt_space_point(&weights->space, weights->variables, map[i]);
        g_autofree char *place = jt_document_describe_point(result->document, &point);
        return JT_REFUSE(error,
                         _("In the subset “%s”, the weight of %s must be 0, or from 1/%d to %d."),
                         name, place, JT_MOST_WEIGHT, JT_MOST_WEIGHT);
    }
    return TRUE;
}

static gboolean read_subsets(JtRun *run, JtResult *result, const JtSample *sample,
                             const json_t *list, GPtrArray *subsets, GError **error)
{
    const JtTable *counts = sample->counts;
    if (json_array_size(list) == 0)
        return JT_REFUSE(error, _("The model has no subsets yet. Choose a preset, or add one."));
    if (json_array_size(list) > JT_MAX_COLUMNS ||
        (double)json_array_size(list) * (double)counts->n_cells > MOST_WEIGHTS)
        return JT_REFUSE(error,
                         _("The model has %zu subsets of %zu cells. The limits are %d subsets, and "
                           "2^26 weights in all."),
                         json_array_size(list), counts->n_cells, JT_MAX_COLUMNS);
    if (!jt_run_claim(run, (double)((json_array_size(list) + 1) * counts->n_cells), error))
        return FALSE;
    const JtAxes axes = jt_counts_axes(run, result->analysis);
    g_autofree guint32 *map = jt_axes_map(&axes, &counts->space);
    for (guint j = 0; j < json_array_size(list); j++) {
        g_ptr_array_add(subsets, jt_table_new(&counts->space, counts->variables));
        if (!read_weights(result, sample, map, json_array_get(list, j), subsets->pdata[j], error))
            return FALSE;
    }
    return TRUE;
}

/* With no parameter at all, a cell's value is the empty product, 1. */
static gboolean check_cover(JtResult *result, const JtSample *sample, const GPtrArray *subsets,
                            JtEstimand estimand, GError **error)
{
    const JtTable *possible = sample->possible;
    for (gsize i = 0; i < possible->n_cells; i++) {
        gboolean is_covered = possible->cells[i] <= 0;
        for (guint j = 0; j < subsets->len && !is_covered; j++)
            is_covered = ((const JtTable *)subsets->pdata[j])->cells[i] > 0;
        if (is_covered)
            continue;
        const JtPoint point = jt_space_point(&possible->space, possible->variables, i);
        g_autofree char *place = jt_document_describe_point(result->document, &point);
        if (estimand == JT_ESTIMAND_PROBABILITIES)
            return JT_REFUSE(error,
                             _("The cell %s is in no subset, which would make its probability 1. "
                               "Put it in a subset, or mark it as impossible in the counts."),
                             place);
        jt_result_say(
            result, JT_MESSAGE_WARNING,
            _("A cell in no subset has the intensity 1, whatever its count. The first is %s."),
            place);
        break;
    }
    return TRUE;
}

static gboolean run_relational(JtRun *run, JtResult *result, GError **error)
{
    g_auto(JtSample) sample = {0};
    g_autoptr(GPtrArray) subsets = jt_table_array_new();
    Settings settings;
    JtAxes mosaic = {0};
    if (!jt_settings_read(SETTINGS, result->analysis, &settings, error) ||
        !jt_load_sample(run, result, &sample, error) ||
        !jt_read_axes(result->document, settings.mosaic, sample.counts->variables, &mosaic,
                      error) ||
        !read_subsets(run, result, &sample, settings.subsets, subsets, error) ||
        !check_cover(result, &sample, subsets, settings.estimand, error))
        return FALSE;
    g_autoptr(JtRelational) fit =
        jt_relational_fit(&sample, subsets, settings.estimand, jt_run_cancellable(run));
    if (fit == NULL)
        return FALSE;
    if (!fit->has_converged)
        return JT_REFUSE(error,
                         _("The fit did not converge. The weights may span too wide a range."));
    if (!jt_check_goodness(&fit->goodness, error))
        return FALSE;
    jt_report_relational(run, result,
                         &(JtRelationalReport){&sample, subsets, settings.estimand, mosaic, fit});
    result->yield = jt_table_ref(fit->fitted);
    result->yield_signature = (JtSignature){.of = fit->fitted->variables};
    return !g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error);
}

static json_t *preset(const JtDocument *document, const char *counts)
{
    json_t *settings = jt_counts_preset(document, counts);
    JtSubsetSpace space = {document, jt_counts_sheet(document, settings), {0}};
    if (space.sheet == NULL)
        return settings;
    space.axes = jt_sheet_axes(space.sheet);
    json_object_set_new(settings, "subsets",
                        jt_subsets_fit_preset(&space, JT_SUBSETS_FEATURES)
                            ? jt_subsets_new_preset(&space, JT_SUBSETS_FEATURES)
                            : json_array());
    return settings;
}

const JtKind JT_RELATIONAL_KIND = {
    .name = "relational",
    .title = N_("Relational model"),
    .command = N_("Relational Model"),
    .manual = "relational.md",
    .description = N_("Do effects of chosen subsets of cells explain the counts?"),
    .reference = JT_KLIMOVA_RUDAS,
    .settings = SETTINGS,
    .run = run_relational,
    .signature = jt_counts_signature,
    .yields_counts = TRUE,
    .preset = preset,
};
