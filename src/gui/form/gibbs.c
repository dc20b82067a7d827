#include "gui/form/form.h"

#include "analysis/shared/methods.h"
#include "ensemble/sampler.h"
#include "gui/form/cycle-builder.h"

void jt_form_fill_gibbs(JtForm *form)
{
    guint scan = 0;
    jt_setting_choice(jt_form_get_analysis(form), "scan", JT_SCAN_NAMES, &scan, NULL);
    jt_form_add_heading(form, _("Sampler"),
                        _("It draws from one table after another, in a fixed order or at random, "
                          "and counts where it lands."));
    jt_form_add_choice(form, &(JtFormChoice){.key = "scan",
                                             .title = _("Order"),
                                             .values = JT_SCAN_NAMES,
                                             .labels = (const char *const[]){
                                                 _("Fixed scan"), _("Random scan"), NULL}});
    jt_form_add_sampling(form);
    jt_form_add_seed(form);

    g_auto(JtNamedModel) named = {0};
    if (jt_named_model_read(&named, jt_form_get_run(form), jt_form_get_analysis(form), NULL))
        (scan == JT_SCAN_FIXED ? jt_form_add_order : jt_form_add_scan_weights)(form, &named);
    jt_form_add_model(form, &named);
}
