#include "gui/form/form.h"

#include "analysis/shared/methods.h"

static void add_method(JtForm *form, const JtNamedModel *named, gboolean is_readable)
{
    static const JtMethodKind kinds[] = {
        JT_METHOD_OPTIMUM,   JT_METHOD_MIXTURE,     JT_METHOD_WEIGHTED, JT_METHOD_EQUAL,
        JT_METHOD_ROTATIONS, JT_METHOD_RANDOM_SCAN, JT_METHOD_LP,       JT_METHOD_LP_CELL};
    JtDivergences divergences;
    jt_read_divergences(jt_form_get_analysis(form), &divergences, NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "");
    for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (guint i = 0; i < (jt_method_has_divergence(kinds[k]) ? divergences.n : 1); i++) {
            g_autofree char *name = jt_name_method(kinds[k], divergences.items[i]);
            g_strv_builder_add(builder, name);
        }
    }
    if (is_readable)
        jt_list_scan_names(named, builder);
    g_auto(GStrv) values = g_strv_builder_end(builder);
    g_autofree const char **labels =
        g_memdup2(values, (g_strv_length(values) + 1) * sizeof *values);
    labels[0] = _("Recommended");
    jt_form_add_heading(form, _("Method"),
                        _("A scan updates in one order. Weightings and mixtures combine the scans. "
                          "The optimum searches all joints, and lp is a linear programme."));
    jt_form_add_choice(form, &(JtFormChoice){.key = "method",
                                             .title = _("Joint to use"),
                                             .values = (const char *const *)values,
                                             .labels = labels});
}

void jt_form_fill_ensemble(JtForm *form)
{
    g_auto(JtNamedModel) named = {0};
    const gboolean is_readable =
        jt_named_model_read(&named, jt_form_get_run(form), jt_form_get_analysis(form), NULL);
    add_method(form, &named, is_readable);
    jt_form_add_observed(form);
    jt_form_add_whole(form, &JT_SEED_SETTING, _("Seed"), _("For the search's random starts"));
    jt_form_add_divergences(form);
    jt_form_add_model(form, &named);
    if (is_readable)
        jt_form_add_scan_weights(form, &named);
}
