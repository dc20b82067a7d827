#include "gui/form/form.h"

#include "analysis/study/study.h"
#include "gui/form/cycle-builder.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

static void pick_design(JtForm *form, const char *key, const char *design)
{
    json_t *changes = json_pack("{s:s}", key, design);
    if (g_str_equal(design, JT_DESIGN_NAMES[JT_DESIGN_RANDOM_CONDITIONALS]) &&
        jt_setting_get(jt_form_get_analysis(form), "shape") == NULL)
        json_object_update_new(changes, JT_STUDY_KIND.preset(NULL, NULL));
    jt_form_change(form, changes);
}

static void on_shape_typed(GtkWidget *entry, const char *text, JtForm *form)
{
    g_auto(GStrv) parts = g_regex_split_simple("[\\s,;xX×*]+", text, 0, 0);
    g_autoptr(json_t) shape = json_array();
    for (guint i = 0; parts[i] != NULL; i++) {
        guint64 levels = 0;
        if (!g_ascii_string_to_unsigned(parts[i], 10, 2, JT_MAX_LEVELS, &levels, NULL)) {
            jt_toast(entry, _("Type each variable's number of levels, such as 3 × 4"), FALSE);
            return;
        }
        json_array_append_new(shape, json_integer((json_int_t)levels));
    }
    jt_name_entry_set(JT_NAME_ENTRY(entry), text);
    jt_form_change_quietly(form, json_pack("{s:O}", "shape", shape));
}

static void add_shape(JtForm *form)
{
    const json_t *shape = json_object_get(jt_form_get_analysis(form), "shape");
    g_autoptr(GString) text = g_string_new(NULL);
    for (gsize v = 0; v < json_array_size(shape); v++)
        g_string_append_printf(text, "%s%g", v > 0 ? " × " : "",
                               json_number_value(json_array_get(shape, v)));
    GtkWidget *entry = jt_name_entry_new(jt_form_get_session(form), _("Shape"), NULL);
    gtk_widget_remove_css_class(entry, "name");
    g_object_set(entry, "hexpand", FALSE, "max-width-chars", 12, NULL);
    jt_name_entry_set(JT_NAME_ENTRY(entry), text->str);
    jt_set_focus_name(entry, "shape");
    g_signal_connect(entry, "committed", G_CALLBACK(on_shape_typed), form);
    jt_form_add_row(form, _("Shape"), _("Levels of each variable"), entry);
}

static void add_replications(JtForm *form)
{
    jt_form_add_whole(form, &JT_REPLICATIONS_SETTING, _("Replications"),
                      _("How often the experiment is repeated"));
}

static void add_scaling(JtForm *form)
{
    JtSet chosen = 0;
    jt_read_dimensions(jt_form_get_analysis(form), &chosen, NULL);
    add_replications(form);
    jt_form_add_seed(form);
    jt_form_add_heading(form, _("Variables in the cycle"),
                        _("The algorithms are compared at each of these sizes."));
    GtkWidget *box = jt_form_add_chips(form, "dimension");
    for (guint dimension = JT_LEAST_DIMENSION; dimension <= JT_MOST_DIMENSION; dimension++) {
        json_t *list = json_array();
        JT_FOR_EACH_MEMBER (member, chosen ^ jt_set_of(dimension))
            json_array_append_new(list, json_integer(member));
        g_autofree char *label = g_strdup_printf("%u", dimension);
        jt_form_add_chip(form, box, label, jt_set_has(chosen, dimension),
                         json_pack("{s:o}", "dimensions", list));
    }
}

void jt_form_fill_study(JtForm *form)
{
    static const char *const meanings[] = {
        [JT_DESIGN_RANDOM_CONDITIONALS] = N_("Draws random tables that conflict, and compares how "
                                             "much each method cuts the error of a single scan."),
        [JT_DESIGN_MONTE_CARLO] = N_("Samples your own model again and again, to show the noise of "
                                     "each method beside its exact value."),
        [JT_DESIGN_RACE] = N_("Races replacement (icr), the power method and the sampler to the "
                              "exact joint of your model."),
        [JT_DESIGN_SCALING] = N_("Fits a cycle of binary variables to random counts, and compares "
                                 "scaling by margins (ips) with scaling by submodels.")};
    const json_t *analysis = jt_form_get_analysis(form);
    guint design = 0;
    jt_setting_choice(analysis, "design", JT_DESIGN_NAMES, &design, NULL);
    jt_form_add_heading(form, _("Experiment"), _(meanings[design]));
    jt_form_add_choice(
        form,
        &(JtFormChoice){.key = "design",
                        .title = _("Design"),
                        .values = JT_DESIGN_NAMES,
                        .labels = (const char *const[]){_("Random tables"), _("Sampling noise"),
                                                        _("Race"), _("Scaling steps"), NULL},
                        .pick = pick_design});
    if (design == JT_DESIGN_SCALING) {
        add_scaling(form);
        return;
    }
    if (design == JT_DESIGN_RANDOM_CONDITIONALS)
        add_shape(form);
    else
        jt_form_add_sampling(form);
    if (design != JT_DESIGN_RACE)
        add_replications(form);
    jt_form_add_seed(form);
    if (design == JT_DESIGN_RANDOM_CONDITIONALS)
        jt_form_add_check(form, "drop_lp_zeros", "", _("Leave out LP joints with zeros"),
                          _("As Chen, Ip and Wang did"),
                          json_is_true(json_object_get(analysis, "drop_lp_zeros")),
                          jt_form_toggle_flag);
    if (design == JT_DESIGN_MONTE_CARLO)
        jt_form_add_observed(form);
    if (design != JT_DESIGN_RACE)
        jt_form_add_divergences(form);
    if (design == JT_DESIGN_RANDOM_CONDITIONALS)
        return;
    g_auto(JtNamedModel) named = {0};
    if (jt_named_model_read(&named, jt_form_get_run(form), analysis, NULL) &&
        design == JT_DESIGN_RACE)
        jt_form_add_order(form, &named);
    jt_form_add_model(form, &named);
}
