#include "gui/form/parts.h"

#include "analysis/shared/methods.h"

static void add_method(JtForm *form, const JtSetting *setting)
{
    const json_t *analysis = jt_form_get_analysis(form);
    const JtSetting *listed = jt_settings_find(jt_settings_of(analysis), "divergences");
    JtDivergences divergences = {0};
    if (jt_setting_check(listed, analysis, NULL))
        jt_read_divergences(jt_form_get_value(form, listed), &divergences, NULL);
    g_auto(JtNamedModel) named = {0};
    g_autoptr(GPtrArray) names =
        jt_form_read_model(form, &named)
            ? jt_foresee_methods(&named, jt_form_get_run(form), &divergences)
            : g_ptr_array_new_with_free_func(g_free);
    /* The scans of a divided model, or of a late cycle, are not listed but can be kept. */
    const char *chosen = json_string_value(jt_form_get_value(form, setting));
    if (chosen != NULL && !g_ptr_array_find_with_equal_func(names, chosen, g_str_equal, NULL))
        g_ptr_array_add(names, g_strdup(chosen));
    jt_form_add_name_choice(form, setting, names, NULL);
}

const JtFormPart JT_ENSEMBLE_PARTS[] = {
    {"method", add_method}, {"divergences", jt_form_add_divergences}, {0}};
