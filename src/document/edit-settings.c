/* How the settings of analyses follow edits of names, variables and levels. A value may be shared
 * with other states of the document, so it is replaced and never changed. */
#include "document/edit-private.h"

void jt_edit_set_setting(JtDocument *draft, guint analysis, const char *key, json_t *value)
{
    g_autoptr(json_t) old = draft->analyses->pdata[analysis];
    json_t *settings = draft->analyses->pdata[analysis] = json_copy(old);
    if (value != NULL)
        json_object_set_new(settings, key, value);
    else
        json_object_del(settings, key);
}

static const json_t *get_value(const JtDocument *draft, guint analysis, const JtSetting *setting)
{
    return json_object_get(jt_document_analysis(draft, analysis), setting->key);
}

static const JtSetting *get_settings(const JtDocument *draft, guint analysis)
{
    return jt_settings_of(jt_document_analysis(draft, analysis));
}

/* Takes ownership of the value. An analysis that an edit does not concern stays shared. */
static void update(JtDocument *draft, guint analysis, const JtSetting *setting, json_t *value)
{
    const json_t *old = get_value(draft, analysis, setting);
    if (old == value || json_equal(old, value))
        json_decref(value);
    else
        jt_edit_set_setting(draft, analysis, setting->key, value);
}

/* A name stands alone or in lists of any depth, and a variable also as {"scores": name}. */
static json_t *name_in(const json_t *value)
{
    return json_is_object(value) ? json_object_get(value, "scores") : (json_t *)value;
}

static void rename_within(json_t *value, const char *old_name, const char *new_name)
{
    if (g_strcmp0(json_string_value(name_in(value)), old_name) == 0)
        json_string_set(name_in(value), new_name);
    for (gsize i = 0; i < json_array_size(value); i++)
        rename_within(json_array_get(value, i), old_name, new_name);
}

static void rename_key(json_t *object, const char *old_name, const char *new_name)
{
    if (json_object_get(object, old_name) == NULL)
        return;
    json_object_set(object, new_name, json_object_get(object, old_name));
    json_object_del(object, old_name);
}

void jt_edit_rename_in_settings(JtDocument *draft, JtSettingTest holds_name, const char *old_name,
                                const char *new_name)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            if (!holds_name(setting))
                continue;
            json_t *value = json_deep_copy(get_value(draft, i, setting));
            (setting->type == JT_SETTING_TABLE_WEIGHTS ? rename_key
                                                       : rename_within)(value, old_name, new_name);
            update(draft, i, setting, value);
        }
    }
}

void jt_edit_follow_in_texts(JtDocument *draft, const JtDocument *before)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            const char *text = json_string_value(get_value(draft, i, setting));
            g_autofree char *followed = setting->follow != NULL && text != NULL
                                            ? setting->follow(text, before, draft, i)
                                            : NULL;
            if (followed != NULL)
                update(draft, i, setting, json_string(followed));
        }
    }
}

/* Takes a name out of lists of any depth. Returns whether `value` itself is to go: it is the name,
 * or a list that this has emptied. */
static gboolean drop_within(json_t *value, const char *name)
{
    if (!json_is_array(value))
        return g_strcmp0(json_string_value(name_in(value)), name) == 0;
    const gsize n = json_array_size(value);
    for (gsize i = n; i-- > 0;) {
        if (drop_within(json_array_get(value, i), name))
            json_array_remove(value, i);
    }
    return n > 0 && json_array_size(value) == 0;
}

/* No tables or no terms are still a model, but no submodels are to be found anew. */
static void drop_name(JtDocument *draft, guint analysis, const JtSetting *setting, const char *name)
{
    json_t *value = json_deep_copy(get_value(draft, analysis, setting));
    if (setting->type == JT_SETTING_TABLE_WEIGHTS)
        json_object_del(value, name);
    else if (drop_within(value, name) &&
             (!json_is_array(value) || setting->type == JT_SETTING_MODELS))
        g_clear_pointer(&value, json_decref);
    update(draft, analysis, setting, value);
}

/* An order with a gap is no longer permissible, but its tables still say what the model is. */
static void dissolve_order(JtDocument *draft, guint analysis, const JtSetting *setting)
{
    if (jt_setting_get(jt_document_analysis(draft, analysis), setting->ordered) == NULL)
        jt_edit_set_setting(draft, analysis, setting->ordered,
                            json_deep_copy(get_value(draft, analysis, setting)));
    jt_edit_set_setting(draft, analysis, setting->key, NULL);
}

static gboolean has_in_phases(const json_t *phases, const char *name)
{
    for (gsize i = 0; i < json_array_size(phases); i++) {
        if (jt_json_find_string(json_array_get(phases, i), name) >= 0)
            return TRUE;
    }
    return FALSE;
}

void jt_edit_drop_item_from_settings(JtDocument *draft, const char *name)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            if (setting->type == JT_SETTING_ORDER &&
                jt_json_find_string(get_value(draft, i, setting), name) >= 0)
                dissolve_order(draft, i, setting);
            if (setting->type == JT_SETTING_PHASES &&
                has_in_phases(get_value(draft, i, setting), name))
                jt_edit_set_setting(draft, i, setting->key, NULL);
        }
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            if (jt_setting_names_tables(setting))
                drop_name(draft, i, setting, name);
        }
    }
}

/* Counts may come by way of other analyses, as when a model is fitted to a raked table. */
static gboolean gets_cells_from(const JtDocument *document, guint analysis, const char *table)
{
    int reader = (int)analysis;
    for (guint steps = 0; reader >= 0 && steps < document->analyses->len; steps++) {
        const char *source =
            jt_analysis_cells_source(jt_document_analysis(document, (guint)reader));
        if (g_strcmp0(source, table) == 0)
            return TRUE;
        reader = jt_document_find_analysis(document, source);
    }
    return FALSE;
}

void jt_edit_drop_from_settings(JtDocument *draft, const char *variable, const char *table)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        if (table != NULL && !gets_cells_from(draft, i, table))
            continue;
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            if (jt_setting_names_variables(setting))
                drop_name(draft, i, setting, variable);
        }
    }
}

/* A list of another length says nothing about these cells, and is left for its analysis to name. */
static json_t *regroup_list(json_t *old, const JtSetting *setting, const JtSheet *sheet,
                            const JtRegrouping *regrouping)
{
    if (json_array_size(old) != jt_cells_count(sheet->cells))
        return json_incref(old);
    g_autoptr(json_t) fill = jt_json_number(setting->fallback);
    const gsize stride = jt_regrouping_stride(regrouping, sheet);
    const gsize n = jt_regrouping_count(regrouping, sheet);
    json_t *list = json_array();
    for (gsize i = 0; i < n; i++) {
        const JtParts parts = jt_regrouping_parts(regrouping, stride, i);
        json_t *largest = fill;
        for (guint k = 0; k < parts.levels->len; k++) {
            json_t *part = json_array_get(old, jt_part(&parts, k));
            if (k == 0 || json_is_null(largest) ||
                (json_is_number(part) && json_number_value(part) > json_number_value(largest)))
                largest = part;
        }
        json_array_append(list, largest);
    }
    return list;
}

static json_t *regroup_subsets(json_t *old, const JtSetting *setting, const JtSheet *sheet,
                               const JtRegrouping *regrouping)
{
    json_t *subsets = json_copy(old);
    for (gsize k = 0; k < json_array_size(old); k++) {
        json_t *weights = json_object_get(json_array_get(old, k), "weights");
        if (weights == NULL)
            continue;
        json_t *subset = json_copy(json_array_get(old, k));
        json_object_set_new(subset, "weights", regroup_list(weights, setting, sheet, regrouping));
        json_array_set_new(subsets, k, subset);
    }
    return subsets;
}

void jt_edit_regroup_settings(JtDocument *draft, const JtSheet *sheet,
                              const JtRegrouping *regrouping)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        if (g_strcmp0(jt_analysis_cells_source(jt_document_analysis(draft, i)), sheet->name) != 0)
            continue;
        JT_FOR_EACH_SETTING (setting, get_settings(draft, i)) {
            if (jt_setting_lists_cells(setting))
                update(draft, i, setting,
                       (setting->type == JT_SETTING_CELLS ? regroup_list : regroup_subsets)(
                           (json_t *)get_value(draft, i, setting), setting, sheet, regrouping));
        }
    }
}
