#include "document/setting.h"

const JtSetting *jt_settings_find(const JtSetting *table, const char *key)
{
    JT_FOR_EACH_SETTING (setting, table) {
        if (g_str_equal(setting->key, key))
            return setting;
    }
    return NULL;
}

const json_t *jt_setting_get(const json_t *analysis, const char *key)
{
    const json_t *value = json_object_get(analysis, key);
    return json_is_null(value) ? NULL : value;
}

gboolean jt_setting_names_tables(const JtSetting *setting)
{
    return setting->type == JT_SETTING_TABLE || setting->type == JT_SETTING_TABLES ||
           setting->type == JT_SETTING_ORDER || setting->type == JT_SETTING_PHASES ||
           setting->type == JT_SETTING_TABLE_WEIGHTS;
}

gboolean jt_setting_names_variables(const JtSetting *setting)
{
    return setting->type == JT_SETTING_VARIABLES || setting->type == JT_SETTING_TERMS ||
           setting->type == JT_SETTING_MODELS;
}

gboolean jt_setting_lists_cells(const JtSetting *setting)
{
    return setting->type == JT_SETTING_CELLS || setting->type == JT_SETTING_SUBSETS;
}

static void add_name(GPtrArray *names, const json_t *value)
{
    if (json_is_string(value))
        g_ptr_array_add(names, (char *)json_string_value(value));
}

GPtrArray *jt_analysis_list_inputs(const json_t *analysis)
{
    GPtrArray *names = g_ptr_array_new();
    JT_FOR_EACH_SETTING (setting, jt_settings_of(analysis)) {
        const json_t *value =
            jt_setting_names_tables(setting) ? json_object_get(analysis, setting->key) : NULL;
        add_name(names, value);
        for (gsize i = 0; i < json_array_size(value); i++)
            add_name(names, json_array_get(value, i));
    }
    return names;
}

const char *jt_analysis_cells_source(const json_t *analysis)
{
    JT_FOR_EACH_SETTING (setting, jt_settings_of(analysis)) {
        if (setting->gives_cells && json_is_string(json_object_get(analysis, setting->key)))
            return json_string_value(json_object_get(analysis, setting->key));
    }
    return NULL;
}
