#include "gui/form/form.h"

#include "analysis/comparison.h"

enum {
    MOST_LISTED_CYCLES = 24
};

/* The scans of a model that has one cycle through all its tables. */
static void list_scans(const JtNamedModel *named, GStrvBuilder *names)
{
    const JtOutline *outline = &named->model.outline;
    JtOrder order = {0};
    JtAnswer more = jt_cycle_complete(outline, &order);
    for (guint listed = 0; more == JT_ANSWER_YES && listed < MOST_LISTED_CYCLES; listed++) {
        for (guint first = 0; first < order.length; first++) {
            g_autoptr(GString) name = g_string_new("scan");
            for (guint i = 0; i < order.length; i++)
                g_string_append_printf(
                    name, " %s",
                    (const char *)named->names->pdata[order.tables[(first + i) % order.length]]);
            if (jt_outline_is_full(outline,
                                   order.tables[(first + order.length - 1) % order.length]))
                g_strv_builder_add(names, name->str);
        }
        more = jt_cycle_advance(outline, &order);
    }
}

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
        list_scans(named, builder);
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
