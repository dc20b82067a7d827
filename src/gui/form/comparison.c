#include "gui/form/form.h"

#include "analysis/shared/methods.h"

/* A method that minimises a divergence goes when that divergence does. */
static void toggle_divergence(JtForm *form, const char *key, const char *name)
{
    const json_t *analysis = jt_form_get_analysis(form);
    g_autoptr(json_t) all = json_array();
    for (guint d = 0; d < JT_N_DIVERGENCES; d++)
        json_array_append_new(all, json_string(JT_DIVERGENCE_NAMES[d]));
    json_t *changes = json_pack("{s:o}", key,
                                jt_form_toggle_name(json_is_array(json_object_get(analysis, key))
                                                        ? json_object_get(analysis, key)
                                                        : all,
                                                    name));
    const char *method = json_string_value(json_object_get(analysis, "method"));
    if (method != NULL && g_str_has_suffix(method, name))
        json_object_set_new(changes, "method", json_null());
    jt_form_change(form, changes);
}

void jt_form_add_divergences(JtForm *self)
{
    static const char *const formulas[] = {"(h − p)²",     "4 (√h − √p)²", "(h − p)² / h",
                                           "(h − p)² / p", "h log(h / p)", "p log(p / h)"};
    const json_t *chosen = jt_setting_get(jt_form_get_analysis(self), "divergences");
    jt_form_add_heading(self, _("Divergences"),
                        _("An error adds one of these over all cells, where p is a table's value "
                          "and h the joint's. The first one chosen leads the result."));
    for (guint d = 0; d < JT_N_DIVERGENCES; d++) {
        g_autofree char *title = g_strdup_printf("%s: %s", JT_DIVERGENCE_NAMES[d],
                                                 jt_describe_divergence((JtDivergence)d));
        jt_form_add_check(self, "divergences", JT_DIVERGENCE_NAMES[d], title, formulas[d],
                          chosen == NULL ||
                              jt_json_find_string(chosen, JT_DIVERGENCE_NAMES[d]) >= 0,
                          toggle_divergence);
    }
}

void jt_form_add_observed(JtForm *self)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(self));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < document->sheets->len; i++) {
        if (jt_document_sheet(document, i)->kind == JT_SHEET_COUNTS)
            g_ptr_array_add(names, jt_document_sheet(document, i)->name);
    }
    if (names->len > 0 || jt_setting_get(jt_form_get_analysis(self), "observed") != NULL)
        jt_form_add_table_choice(
            self,
            &(JtFormChoice){.key = "observed",
                            .title = _("Observed counts"),
                            .help = _("Each joint is also compared with them")},
            names, _("None"));
}

void jt_form_add_sampling(JtForm *self)
{
    jt_form_add_whole(self, &JT_DRAWS_SETTING, _("Draws"), _("More give less noise"));
    jt_form_add_whole(self, &JT_BURN_IN_SETTING, _("Burn-in"), _("Draws thrown away first"));
}

static void on_weight_changed(GtkSpinButton *spin, JtForm *form)
{
    const json_t *old = json_object_get(jt_form_get_analysis(form), "scan_probabilities");
    json_t *weights = json_is_object(old) ? json_deep_copy(old) : json_object();
    json_object_set_new(weights, g_object_get_data(G_OBJECT(spin), "table"),
                        json_real(round(100 * gtk_spin_button_get_value(spin)) / 100));
    jt_form_change_quietly(form, json_pack("{s:o}", "scan_probabilities", weights));
}

void jt_form_add_scan_weights(JtForm *self, const JtNamedModel *named)
{
    if (!jt_outline_is_saturated(&named->model.outline) || named->names->len < 2)
        return;
    const json_t *weights = json_object_get(jt_form_get_analysis(self), "scan_probabilities");
    jt_form_add_heading(self, _("Random scan"),
                        _("Each table is chosen in proportion to its weight."));
    for (guint j = 0; j < named->names->len; j++) {
        const json_t *weight = json_object_get(weights, named->names->pdata[j]);
        GtkWidget *spin = gtk_spin_button_new_with_range(0.01, 1000, 0.25);
        g_object_set(spin, "digits", 2, "value", weight != NULL ? json_number_value(weight) : 1.0,
                     NULL);
        g_object_set_data_full(G_OBJECT(spin), "table", g_strdup(named->names->pdata[j]), g_free);
        jt_form_add_row(self, named->names->pdata[j], NULL, spin);
        g_signal_connect(spin, "value-changed", G_CALLBACK(on_weight_changed), self);
        g_signal_connect_object(jt_form_get_session(self), "flush",
                                G_CALLBACK(gtk_spin_button_update), spin, G_CONNECT_SWAPPED);
    }
}
