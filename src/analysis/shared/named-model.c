#include "analysis/shared/named-model.h"

#include "analysis/shared/named-order.h"
#include "document/edit.h"

const JtChoice JT_READINGS[] = {
    [JT_READING_AS_WRITTEN] = {.name = "as-written",
                               .label = N_("As written"),
                               .help = N_("A variable that a table leaves out was summed over")},
    [JT_READING_NEIGHBOURS] =
        {.name = "neighbours",
         .label = N_("Neighbours"),
         .help = N_("A variable that a table leaves out has no direct effect on it")},
    {0}};

typedef struct {
    const json_t *tables;
    const json_t *cycle;
    JtReading reading;
} Settings;

static const JtSetting SETTINGS[] = {{JT_TABLES_SETTING, JT_FIELD(Settings, tables)},
                                     {JT_CYCLE_SETTING, JT_FIELD(Settings, cycle)},
                                     {JT_READING_SETTING, JT_FIELD(Settings, reading)},
                                     {0}};

gboolean jt_named_model_reads_every_table(const json_t *analysis)
{
    return jt_setting_get(analysis, "tables") == NULL &&
           json_array_size(jt_setting_get(analysis, "cycle")) == 0;
}

gboolean jt_named_model_starts_from(const json_t *analysis, const char *name)
{
    return g_strcmp0(json_string_value(json_object_get(analysis, "start")), name) == 0 ||
           jt_json_find_string(json_object_get(analysis, "other_starts"), name) >= 0;
}

static void add_default_tables(JtNamedModel *named, const json_t *analysis)
{
    const char *start = json_string_value(json_object_get(analysis, "start"));
    const json_t *list = json_object_get(analysis, "other_starts");
    g_autoptr(GHashTable) others = g_hash_table_new(g_str_hash, g_str_equal);
    for (gsize i = 0; i < json_array_size(list); i++) {
        if (json_is_string(json_array_get(list, i)))
            g_hash_table_add(others, (char *)json_string_value(json_array_get(list, i)));
    }
    for (guint i = 0; i < named->document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(named->document, i);
        if (sheet->kind == JT_SHEET_PROBABILITIES && g_strcmp0(sheet->name, start) != 0 &&
            !g_hash_table_contains(others, sheet->name))
            g_ptr_array_add(named->names, sheet->name);
    }
}

static gboolean read_outline(JtNamedModel *named, JtRun *run, GError **error)
{
    if (named->names->len == 0)
        return JT_REFUSE(
            error, _("The model has no tables of probabilities yet. Add one, or choose some."));
    if (named->names->len > JT_MAX_MODEL_TABLES)
        return JT_REFUSE(error, _("The model has %u tables, and the limit is %d."),
                         named->names->len, JT_MAX_MODEL_TABLES);
    for (guint j = 0; j < named->names->len; j++) {
        const char *name = named->names->pdata[j];
        JtShape shape;
        if (!jt_run_shape(run, name, &shape, error))
            return FALSE;
        if (shape.kind == JT_SHEET_COUNTS)
            return JT_REFUSE(
                error,
                _("“%s” holds counts, and a model needs probabilities. Derive a table from it."),
                name);
        jt_outline_add(&named->model.outline, shape.signature);
    }
    named->is_written_in_full = jt_outline_is_saturated(&named->model.outline);
    jt_outline_apply_reading(&named->model.outline, named->reading);
    return TRUE;
}

gboolean jt_named_model_read(JtNamedModel *named, JtRun *run, const json_t *analysis,
                             GError **error)
{
    *named = (JtNamedModel){.document = jt_run_document(run), .names = g_ptr_array_new()};
    Settings settings;
    /* A form lists the tables even where another setting is wrong. */
    const gboolean is_valid = jt_settings_read(SETTINGS, analysis, &settings, error);
    named->reading = settings.reading;
    if (jt_named_model_reads_every_table(analysis))
        add_default_tables(named, analysis);
    else
        g_ptr_array_extend_and_steal(
            named->names,
            jt_setting_list_names(settings.tables != NULL ? settings.tables : settings.cycle));
    return is_valid && read_outline(named, run, error) &&
           jt_named_order_read(named, analysis, error);
}

gboolean jt_named_model_check(const JtNamedModel *named, GError **error)
{
    const JtSpace space = jt_document_space(named->document);
    return jt_named_order_check(named, error) &&
           jt_space_check_size(&space, named->model.outline.variables, _("The joint"), error);
}

gboolean jt_named_model_load(JtNamedModel *named, JtRun *run, JtResult *result, GError **error)
{
    return jt_named_model_read(named, run, result->analysis, error) &&
           jt_named_model_check(named, error) &&
           jt_named_model_load_tables(named, run, result, error);
}

gboolean jt_named_model_load_tables(JtNamedModel *named, JtRun *run, JtResult *result,
                                    GError **error)
{
    for (guint j = 0; j < named->names->len; j++) {
        const char *name = named->names->pdata[j];
        named->model.tables[j] = jt_run_table(run, name, result, error);
        if (named->model.tables[j] == NULL)
            return FALSE;
        if (jt_table_count_positive(named->model.tables[j]) == 0)
            return JT_REFUSE(error, _("“%s” holds only zeros, so nothing could ever occur."), name);
    }
    return TRUE;
}

void jt_named_model_clear(JtNamedModel *named)
{
    g_clear_pointer(&named->names, g_ptr_array_unref);
    jt_model_clear(&named->model);
}

static JtSignature joint_signature(const JtOutline *outline)
{
    return (JtSignature){.of = outline->variables & ~outline->delta, .given = outline->delta};
}

gboolean jt_named_model_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                                  GError **error)
{
    g_auto(JtNamedModel) named = {0};
    if (!jt_named_model_read(&named, run, analysis, error))
        return FALSE;
    *signature = joint_signature(&named.model.outline);
    return TRUE;
}

void jt_named_model_pin_all(JtDocument *draft)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(draft, i);
        const JtKind *kind = jt_kind_of(analysis);
        if (kind == NULL || kind->reads_every_table == NULL || !kind->reads_every_table(analysis))
            continue;
        g_auto(JtNamedModel) named = {.document = draft, .names = g_ptr_array_new()};
        add_default_tables(&named, analysis);
        jt_edit_set_setting(draft, i, "tables", jt_named_model_names(&named));
    }
}

void jt_named_model_join(JtDocument *draft, int analysis)
{
    if (analysis < 0)
        return;
    const json_t *settings = jt_document_analysis(draft, (guint)analysis);
    const json_t *list = json_object_get(
        settings, json_is_array(json_object_get(settings, "tables")) ? "tables" : "cycle");
    if (!json_is_array(list) || jt_named_model_reads_every_table(settings))
        return;
    json_t *tables = json_deep_copy(list);
    json_array_append_new(tables,
                          json_string(jt_document_sheet(draft, draft->sheets->len - 1)->name));
    jt_edit_set_setting(draft, (guint)analysis, "tables", tables);
    jt_edit_set_setting(draft, (guint)analysis, "cycle", NULL);
    jt_edit_set_setting(draft, (guint)analysis, "phases", NULL);
}

void jt_named_model_yield(const JtNamedModel *named, JtResult *result, const JtTable *joint)
{
    result->yield = jt_table_ref(joint);
    result->yield_signature = joint_signature(&named->model.outline);
}

json_t *jt_named_model_names(const JtNamedModel *named)
{
    json_t *list = json_array();
    for (guint j = 0; j < named->names->len; j++)
        json_array_append_new(list, json_string(named->names->pdata[j]));
    return list;
}

char *jt_named_model_list(const JtNamedModel *named, JtSet tables)
{
    g_autoptr(GString) others = g_string_new(NULL);
    g_autofree char *last = NULL;
    JT_FOR_EACH_MEMBER (j, tables) {
        if (last != NULL)
            g_string_append_printf(others, "%s%s", others->len > 0 ? ", " : "", last);
        g_free(last);
        /* Translators: a name in quotation marks. */
        last = g_strdup_printf(_("“%s”"), (const char *)named->names->pdata[j]);
    }
    /* Translators: the end of a list, as in "A, B and C". */
    return others->len > 0 ? g_strdup_printf(_("%s and %s"), others->str, last)
                           : g_strdup(last != NULL ? last : "");
}

char *jt_describe_signature(const JtDocument *document, JtSignature signature)
{
    const JtAxes of = jt_axes_from_set(signature.of);
    const JtAxes given = jt_axes_from_set(signature.given);
    return jt_document_describe_conditional(document, &of, &given);
}

char *jt_named_model_piece(const JtNamedModel *named, const JtPlan *plan, guint piece)
{
    if (piece < named->names->len)
        return g_strdup(named->names->pdata[piece]);
    return jt_describe_signature(named->document, jt_plan_piece(plan, piece)->signature);
}

JtPlot *jt_named_model_graph(const JtNamedModel *named, JtRun *run)
{
    const JtVarSet variables = named->model.outline.variables;
    JtVarSet predictors[JT_MAX_VARIABLES] = {0};
    for (guint j = 0; j < named->names->len; j++) {
        /* The outline has lost what was typed, if the reading is that of neighbours. */
        JtShape shape = {0};
        jt_run_shape(run, named->names->pdata[j], &shape, NULL);
        JT_FOR_EACH_MEMBER (v, shape.signature.of)
            predictors[v] |= shape.signature.given;
    }
    JtPlot *plot = jt_plot_new(
        JT_PLOT_GRAPH, "graph", _("Which variable predicts which"),
        _("An arrow leads from each variable that a table is given to each that it is of."));
    JtPlotSeries *arrows = jt_plot_add_series(plot, "");
    JT_FOR_EACH_MEMBER (v, variables) {
        JT_FOR_EACH_MEMBER (from, predictors[v])
            jt_plot_series_add(arrows, jt_set_size(variables & jt_set_below(from)),
                               plot->labels->len);
        g_ptr_array_add(plot->labels, g_strdup(jt_document_variable(named->document, v)->name));
    }
    return plot;
}

const char *jt_describe_phase(JtPhaseKind kind)
{
    static const char *const words[] = {
        [JT_PHASE_CYCLE] = N_("Cycle through"),
        [JT_PHASE_PRODUCT] = N_("Multiply"),
        [JT_PHASE_UNIFORM] = N_("Take as uniform"),
        [JT_PHASE_SCALING] = N_("Join by scaling"),
    };
    return _(words[kind]);
}
