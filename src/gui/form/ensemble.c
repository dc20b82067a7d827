/* The form of Best joint shows one divergence, and the methods under it. */
#include "gui/form/parts.h"

#include "analysis/shared/method-labels.h"
#include "gui/widgets.h"

static const char *get_method(JtForm *form)
{
    return json_string_value(json_object_get(jt_form_get_analysis(form), "method"));
}

/* The leading one first. The others count only if the document lists them. */
static JtDivergences read_divergences(JtForm *form)
{
    const json_t *analysis = jt_form_get_analysis(form);
    const JtSetting *setting = jt_settings_find(jt_settings_of(analysis), "divergences");
    JtDivergences listed = {0};
    if (jt_form_get_value(form, setting) != NULL && jt_setting_check(setting, analysis, NULL))
        jt_read_divergences(jt_form_get_value(form, setting), &listed, NULL);
    return jt_lead_divergences(&listed, jt_leading_divergence(&listed, get_method(form)));
}

static const char *explain(const char *method)
{
    JtMethodKind kind = JT_METHOD_SCAN;
    JtDivergence divergence = JT_DIVERGENCE_L2;
    if (method == NULL)
        return _("The joint with the least error that is found, unless it makes rows of the tables "
                 "all but impossible.");
    return jt_read_method_name(method, &kind, &divergence) ? jt_explain_method(kind) : NULL;
}

static void add_method(JtForm *form, const JtSetting *setting)
{
    const JtDivergences leading = {1, {read_divergences(form).items[0]}};
    g_auto(JtNamedModel) named = {0};
    const gboolean has_model = jt_form_read_model(form, &named);
    g_autoptr(GPtrArray) names = has_model
                                     ? jt_foresee_methods(&named, jt_form_get_run(form), &leading)
                                     : g_ptr_array_new_with_free_func(g_free);
    /* The scans of a divided model, or of a late cycle, are not listed but can be kept. */
    const char *chosen = get_method(form);
    if (chosen != NULL && !g_ptr_array_find_with_equal_func(names, chosen, g_str_equal, NULL))
        g_ptr_array_add(names, g_strdup(chosen));
    g_autoptr(GPtrArray) labels =
        jt_label_method_names(has_model ? &named : NULL, names, leading.items[0]);
    jt_form_add_labelled_choice(form, setting, names, labels, NULL);
    if (explain(chosen) != NULL)
        jt_form_add_widget(form, jt_paragraph_new(explain(chosen), "dim-label caption"));
}

/* The changes that make `leading` lead, with `others` compared as well. A method that goes by a
 * divergence follows. */
static json_t *choose(JtForm *form, JtDivergence leading, JtSet others)
{
    json_t *list = json_pack("[s]", JT_DIVERGENCES[leading].name);
    JT_FOR_EACH_MEMBER (d, others & ~jt_set_of(leading))
        json_array_append_new(list, json_string(JT_DIVERGENCES[d].name));
    json_t *changes = json_pack("{s:o}", "divergences", list);
    JtMethodKind kind = JT_METHOD_SCAN;
    JtDivergence former = leading;
    if (get_method(form) != NULL && jt_read_method_name(get_method(form), &kind, &former) &&
        former != leading) {
        g_autofree char *method = jt_name_method(kind, leading);
        json_object_set_new(changes, "method", json_string(method));
    }
    return changes;
}

static void add_leading(JtForm *form, JtDivergence leading, JtSet others)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(JT_N_DIVERGENCES, g_free, TRUE);
    g_autoptr(json_t) changes = json_array();
    for (guint d = 0; d < JT_N_DIVERGENCES; d++) {
        g_ptr_array_add(labels, jt_label_divergence((JtDivergence)d));
        json_array_append_new(changes, choose(form, (JtDivergence)d, others));
    }
    jt_form_add_options(form, _("Divergence"), (const char *const *)labels->pdata, leading,
                        changes);
    g_autofree char *help = g_strdup_printf(
        _("The error adds %s over all cells, where p is a table's value and h the joint's."),
        jt_divergence_formula(leading));
    jt_form_add_widget(form, jt_paragraph_new(help, "dim-label caption"));
}

static void add_divergences(JtForm *form, const JtSetting *setting)
{
    const JtDivergences shown = read_divergences(form);
    const JtDivergence leading = shown.items[0];
    JtSet others = 0;
    for (guint i = 1; i < shown.n; i++)
        others |= jt_set_of(shown.items[i]);
    add_leading(form, leading, others);
    jt_form_add_heading(form, _("Also compare the methods by"), NULL);
    GtkWidget *box = jt_form_add_chips(form, setting->key);
    JT_FOR_EACH_MEMBER (d, jt_set_below(JT_N_DIVERGENCES) & ~jt_set_of(leading)) {
        g_autofree char *label = jt_label_divergence((JtDivergence)d);
        jt_form_add_chip(form, box, label, jt_set_has(others, d),
                         choose(form, leading, others ^ jt_set_of(d)));
    }
}

const JtFormPart JT_ENSEMBLE_PARTS[] = {
    {"method", add_method}, {"divergences", add_divergences}, {0}};
