#include "gui/form/form.h"

#include "analysis/shared/fit-report.h"

/* Settings that name variables or list cells go when the new counts are laid out differently. */
static void pick_counts(JtForm *form, const char *key, const char *name)
{
    JtRun *run = jt_form_get_run(form);
    const json_t *analysis = jt_form_get_analysis(form);
    json_t *changes = json_pack("{s:s?}", key, name);
    const JtAxes before = jt_counts_axes(run, analysis);
    const JtAxes after = jt_counts_axes(run, changes);
    if (before.n > 0 && after.n > 0 && jt_axes_set(&before) != jt_axes_set(&after)) {
        for (const char *const *setting = JT_VARIABLE_SETTINGS; *setting != NULL; setting++)
            json_object_set_new(changes, *setting, json_null());
    }
    if (before.n > 0 && after.n > 0 &&
        (before.n != after.n || memcmp(before.variables, after.variables, before.n) != 0))
        json_object_update_new(changes,
                               json_pack("{s:n, s:n, s:n}", "subsets", "cell_alpha", "possible"));
    g_autoptr(json_t) preset =
        after.n > 0 ? jt_kind_of(analysis)->preset(jt_run_document(run), name) : NULL;
    const char *setting = NULL;
    json_t *value = NULL;
    json_object_foreach (preset, setting, value) {
        if (json_is_null(json_object_get(changes, setting)) ||
            jt_setting_get(analysis, setting) == NULL || g_str_equal(setting, "models"))
            json_object_set(changes, setting, value);
    }
    jt_form_change(form, changes);
}

JtVarSet jt_form_add_counts(JtForm *self)
{
    JtRun *run = jt_form_get_run(self);
    g_autoptr(GPtrArray) names = jt_form_list_tables(self);
    JtVarSet variables = 0;
    jt_read_counts_variables(run, jt_form_get_analysis(self), &variables, NULL);
    const char *chosen = json_string_value(json_object_get(jt_form_get_analysis(self), "counts"));
    for (guint i = names->len; i-- > 0;) {
        const int position = jt_document_find_analysis(jt_run_document(run), names->pdata[i]);
        JtShape shape = {0};
        jt_run_shape(run, names->pdata[i], &shape, NULL);
        /* A model of another model's fitted counts is seldom what anyone wants. */
        const gboolean is_fitted =
            position >= 0 && jt_kind_of(jt_document_analysis(jt_run_document(run),
                                                             (guint)position)) != &JT_RAKE_KIND;
        if (shape.kind != JT_SHEET_COUNTS || (is_fitted && g_strcmp0(chosen, names->pdata[i]) != 0))
            g_ptr_array_remove_index(names, i);
    }
    if (variables == 0 || names->len > 1)
        jt_form_add_table_choice(
            self, &(JtFormChoice){.key = "counts", .title = _("Counts"), .pick = pick_counts},
            names, _("None"));
    return variables;
}

JtTerms *jt_form_read_terms(JtForm *self, JtVarSet variables)
{
    JtTerms *terms =
        jt_read_terms(jt_run_document(jt_form_get_run(self)),
                      jt_setting_get(jt_form_get_analysis(self), "terms"), variables, NULL);
    return terms != NULL ? terms : jt_terms_new_uniform(variables, 1);
}

static void pick_criterion(JtForm *form, const char *key, const char *name)
{
    const gboolean is_off = g_str_equal(name, JT_CRITERION_NAMES[JT_CRITERION_NONE]);
    jt_form_change(form, json_pack("{s:s?}", key, is_off ? NULL : name));
}

void jt_form_add_search(JtForm *self, const char *help)
{
    jt_form_add_choice(self, &(JtFormChoice){.key = "search",
                                             .title = _("Stepwise search"),
                                             .help = help,
                                             .values = JT_CRITERION_NAMES,
                                             .labels = (const char *const[]){_("Off"), _("By AIC"),
                                                                             _("By BIC"), NULL},
                                             .pick = pick_criterion});
}

void jt_form_add_mosaic(JtForm *self, JtVarSet variables)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(self));
    const json_t *chosen = jt_setting_get(jt_form_get_analysis(self), "mosaic");
    jt_form_add_heading(self, _("Mosaic"),
                        _("Pick up to four variables, in the order of splitting."));
    GtkWidget *box = jt_form_add_chips(self, "mosaic");
    jt_form_add_chip(self, box, _("Automatic"), json_array_size(chosen) == 0,
                     json_pack("{s:n}", "mosaic"));
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(document, v)->name;
        const gboolean is_on = jt_json_find_string(chosen, name) >= 0;
        gtk_widget_set_sensitive(
            jt_form_add_chip(self, box, name, is_on,
                             json_pack("{s:o}", "mosaic", jt_form_toggle_name(chosen, name))),
            is_on || json_array_size(chosen) < JT_MOST_MOSAIC_VARIABLES);
    }
}
