#include "gui/form/form.h"

#include "analysis/shared/method-labels.h"

static void toggle_divergence(JtForm *form, const char *key, const char *name)
{
    const json_t *analysis = jt_form_get_analysis(form);
    g_autoptr(json_t) all = json_array();
    for (guint d = 0; d < JT_N_DIVERGENCES; d++)
        json_array_append_new(all, json_string(JT_DIVERGENCES[d].name));
    const json_t *listed = json_object_get(analysis, key);
    jt_form_change(
        form,
        json_pack("{s:o}", key, jt_form_toggle_name(json_is_array(listed) ? listed : all, name)));
}

void jt_form_add_divergences(JtForm *self, const JtSetting *setting)
{
    const json_t *chosen = jt_form_get_value(self, setting);
    jt_form_add_title(self, setting);
    for (guint d = 0; d < JT_N_DIVERGENCES; d++) {
        g_autofree char *title = jt_label_divergence((JtDivergence)d);
        jt_form_add_check(self, setting->key, JT_DIVERGENCES[d].name, title,
                          jt_divergence_formula((JtDivergence)d),
                          chosen == NULL ||
                              jt_json_find_string(chosen, JT_DIVERGENCES[d].name) >= 0,
                          toggle_divergence);
    }
}

void jt_form_add_scan_weights(JtForm *self, const JtSetting *setting)
{
    g_auto(JtNamedModel) named = {0};
    if (!jt_form_read_model(self, &named))
        return;
    const gboolean matters = jt_outline_is_saturated(&named.model.outline) && named.names->len > 1;
    if (!matters && jt_setting_check(setting, jt_form_get_analysis(self), NULL))
        return;
    jt_form_add_title(self, setting);
    for (guint j = 0; j < named.names->len; j++)
        jt_form_add_weight(self, setting, named.names->pdata[j]);
}
