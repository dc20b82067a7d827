#include "gui/form/parts.h"

#include "analysis/shared/methods.h"

static void add_method(JtForm *form, const JtSetting *setting)
{
    static const JtMethodKind kinds[] = {
        JT_METHOD_OPTIMUM,   JT_METHOD_MIXTURE,     JT_METHOD_WEIGHTED, JT_METHOD_EQUAL,
        JT_METHOD_ROTATIONS, JT_METHOD_RANDOM_SCAN, JT_METHOD_LP,       JT_METHOD_LP_CELL};
    const json_t *analysis = jt_form_get_analysis(form);
    const JtSetting *listed = jt_settings_find(jt_settings_of(analysis), "divergences");
    JtDivergences divergences = {0};
    if (jt_setting_check(listed, analysis, NULL))
        jt_read_divergences(jt_form_get_value(form, listed), &divergences, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (guint i = 0; i < (jt_method_has_divergence(kinds[k]) ? divergences.n : 1); i++)
            g_ptr_array_add(names, jt_name_method(kinds[k], divergences.items[i]));
    }
    g_auto(JtNamedModel) named = {0};
    if (jt_form_read_model(form, &named))
        jt_list_scan_names(&named, names);
    /* The scans of a divided model, or of a late cycle, are not listed but can be kept. */
    const char *chosen = json_string_value(jt_form_get_value(form, setting));
    if (chosen != NULL && !g_ptr_array_find_with_equal_func(names, chosen, g_str_equal, NULL))
        g_ptr_array_add(names, g_strdup(chosen));
    jt_form_add_name_choice(form, setting, names, NULL);
}

const JtFormPart JT_ENSEMBLE_PARTS[] = {
    {"method", add_method}, {"divergences", jt_form_add_divergences}, {0}};
