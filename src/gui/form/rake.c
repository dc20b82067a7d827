#include "gui/form/form.h"

void jt_form_fill_rake(JtForm *form)
{
    JtRun *run = jt_form_get_run(form);
    const char *seed = json_string_value(json_object_get(jt_form_get_analysis(form), "seed"));
    const json_t *targets = json_object_get(jt_form_get_analysis(form), "targets");
    g_autoptr(GPtrArray) names = jt_form_list_tables(form);
    jt_form_add_heading(form, C_("raking", "Seed"),
                        _("Its zeros stay, and so do the interactions that no target covers."));
    jt_form_add_table_choice(form,
                             &(JtFormChoice){.key = "seed",
                                             .title = _("Table to rake"),
                                             .help = _("Its interactions are kept")},
                             names, _("None"));

    jt_form_add_heading(form, _("Targets"),
                        _("Margins over some of the seed's variables, all with one total. Add one "
                          "with + beside Tables."));
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        const gboolean is_checked = jt_json_find_string(targets, name) >= 0;
        JtShape shape = {0};
        jt_run_shape(run, name, &shape, NULL);
        g_autofree char *variables =
            jt_describe_variables(jt_run_document(run), jt_signature_variables(shape.signature));
        if (is_checked || (g_strcmp0(name, seed) != 0 &&
                           (shape.kind == JT_SHEET_COUNTS || shape.signature.given == 0)))
            jt_form_add_check(form, "targets", name, name, variables, is_checked,
                              jt_form_toggle_listed);
    }
}
