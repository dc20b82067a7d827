#include "analysis/kinds.h"

#define LIST_KIND(name) &(name),
const JtKind *const JT_KINDS[] = {JT_FOR_EACH_KIND(LIST_KIND) NULL};

const JtKind *jt_kind_named(const char *name)
{
    for (gsize i = 0; JT_KINDS[i] != NULL; i++) {
        if (g_strcmp0(JT_KINDS[i]->name, name) == 0)
            return JT_KINDS[i];
    }
    return NULL;
}

const JtKind *jt_kind_of(const json_t *analysis)
{
    return jt_kind_named(jt_analysis_kind_name(analysis));
}

static gpointer collect_naming_settings(gpointer unused)
{
    GArray *all = g_array_sized_new(TRUE, TRUE, sizeof(JtSetting), 1);
    for (gsize i = 0; JT_KINDS[i] != NULL; i++) {
        JT_FOR_EACH_SETTING (setting, JT_KINDS[i]->settings) {
            if ((jt_setting_names_tables(setting) || jt_setting_names_variables(setting)) &&
                jt_settings_find(&g_array_index(all, JtSetting, 0), setting->key) == NULL)
                g_array_append_vals(all, setting, 1);
        }
    }
    return g_array_free(all, FALSE);
}

const JtSetting *jt_settings_of(const json_t *analysis)
{
    static GOnce of_unknown_kinds = G_ONCE_INIT;
    const JtKind *kind = jt_kind_of(analysis);
    return kind != NULL ? kind->settings : g_once(&of_unknown_kinds, collect_naming_settings, NULL);
}

json_t *jt_kind_new_analysis(const JtKind *kind, const JtDocument *document, const char *counts)
{
    json_t *analysis = json_pack("{s:s, s:s}", "name", _(kind->title), "kind", kind->name);
    if (kind->preset != NULL)
        json_object_update_new(analysis, kind->preset(document, counts));
    return analysis;
}

const char *jt_kind_reference(const json_t *analysis)
{
    const JtKind *kind = jt_kind_of(analysis);
    if (kind == NULL)
        return NULL;
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        if (setting->type != JT_SETTING_CHOICE || !jt_setting_check(setting, analysis, NULL))
            continue;
        const JtChoice *choice = &setting->choices[jt_setting_choice(setting, analysis)];
        if (choice->reference != NULL)
            return choice->reference;
    }
    return kind->reference;
}
