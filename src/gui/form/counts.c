#include "gui/form/form.h"

#include "analysis/shared/named-counts.h"

/* Settings that name variables or list cells go when the new counts are laid out differently. */
static void pick_counts(JtForm *form, const char *key, const char *name)
{
    JtRun *run = jt_form_get_run(form);
    const json_t *analysis = jt_form_get_analysis(form);
    json_t *changes = json_pack("{s:s?}", key, name);
    const JtAxes before = jt_counts_axes(run, analysis);
    const JtAxes after = jt_counts_axes(run, changes);
    const JtKind *kind = jt_kind_of(analysis);
    const gboolean are_known = before.n > 0 && after.n > 0;
    const gboolean has_other_variables = are_known && jt_axes_set(&before) != jt_axes_set(&after);
    const gboolean has_other_cells =
        are_known &&
        (before.n != after.n || memcmp(before.variables, after.variables, before.n) != 0);
    g_autoptr(json_t) preset =
        after.n > 0 && kind->preset != NULL ? kind->preset(jt_run_document(run), name) : NULL;
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        const gboolean is_void = (has_other_variables && jt_setting_names_variables(setting)) ||
                                 (has_other_cells && jt_setting_lists_cells(setting));
        json_t *fresh = json_object_get(preset, setting->key);
        if (fresh != NULL && (is_void || jt_form_get_value(form, setting) == NULL ||
                              setting->type == JT_SETTING_TABLES))
            json_object_set(changes, setting->key, fresh);
        else if (is_void)
            json_object_set_new(changes, setting->key, json_null());
    }
    jt_form_change(form, changes);
}

JtVarSet jt_form_get_variables(JtForm *self)
{
    JtVarSet variables = 0;
    jt_read_counts_variables(jt_form_get_run(self), jt_form_get_analysis(self), &variables, NULL);
    return variables;
}

void jt_form_add_counts(JtForm *self, const JtSetting *setting)
{
    JtRun *run = jt_form_get_run(self);
    g_autoptr(GPtrArray) names = jt_form_list_tables(self);
    const char *chosen = json_string_value(jt_form_get_value(self, setting));
    for (guint i = names->len; i-- > 0;) {
        const int position = jt_document_find_analysis(jt_run_document(run), names->pdata[i]);
        JtShape shape = {0};
        jt_run_shape(run, names->pdata[i], &shape, NULL);
        /* A model of another model's fitted counts is seldom what anyone wants. */
        const gboolean is_fitted =
            position >= 0 && jt_settings_find(jt_settings_of(jt_document_analysis(
                                                  jt_run_document(run), (guint)position)),
                                              setting->key) != NULL;
        if (shape.kind != JT_SHEET_COUNTS || (is_fitted && g_strcmp0(chosen, names->pdata[i]) != 0))
            g_ptr_array_remove_index(names, i);
    }
    if (jt_form_get_variables(self) == 0 || names->len > 1)
        jt_form_add_name_choice(self, setting, names, pick_counts);
}

JtTerms *jt_form_read_terms(JtForm *self)
{
    const JtVarSet variables = jt_form_get_variables(self);
    JtTerms *terms =
        jt_read_terms(jt_run_document(jt_form_get_run(self)),
                      jt_setting_get(jt_form_get_analysis(self), "terms"), variables, NULL);
    return terms != NULL ? terms : jt_terms_new_uniform(variables, 1);
}
