#include "gui/form/parts.h"

#include "analysis/conditional/conditional.h"
#include "gui/widgets.h"

static JtConditionalSettings read_settings(JtForm *form)
{
    JtConditionalSettings settings;
    jt_settings_read(JT_CONDITIONAL_KIND.settings, jt_form_get_analysis(form), &settings, NULL);
    return settings;
}

/* As far as it can be read. */
static JtSignature read_signature(JtForm *form)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const JtConditionalSettings settings = read_settings(form);
    JtAxes of;
    JtAxes given;
    jt_read_axes(document, settings.of, jt_form_get_variables(form), &of, NULL);
    jt_read_axes(document, settings.given, jt_form_get_variables(form), &given, NULL);
    return (JtSignature){jt_axes_set(&of), jt_axes_set(&given)};
}

/* A new outcome changes places with the old one. */
static void add_outcomes(JtForm *form, const JtSetting *setting)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const JtVarSet variables = jt_form_get_variables(form);
    const JtSignature signature = read_signature(form);
    jt_form_add_title(form, setting);
    GtkWidget *box = jt_form_add_chips(form, "outcome");
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(document, v)->name;
        const JtAxes given = jt_axes_from_set((signature.given | signature.of) & ~jt_set_of(v));
        jt_form_add_chip(form, box, name, jt_set_has(signature.of, v),
                         json_pack("{s:[s], s:o, s:n}", setting->key, name, "given",
                                   jt_axes_to_json(document, &given), "mosaic"));
    }
}

static void add_predictors(JtForm *form, const JtSetting *setting)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const JtVarSet variables = jt_form_get_variables(form);
    const JtSignature signature = read_signature(form);
    jt_form_add_title(form, setting);
    GtkWidget *box = jt_form_add_chips(form, "given");
    JT_FOR_EACH_MEMBER (v, variables & (signature.given | ~signature.of)) {
        const char *name = jt_document_variable(document, v)->name;
        jt_form_add_chip(form, box, name, jt_set_has(signature.given, v),
                         json_pack("{s:o, s:n}", setting->key,
                                   jt_form_toggle_name(jt_form_get_value(form, setting), name),
                                   "mosaic"));
    }
}

static void add_search(JtForm *form, const JtSetting *setting)
{
    JtSetting worded = *setting;
    if (read_settings(form).family != JT_FAMILY_LOGLINEAR)
        worded.help = N_("Drops needless predictors");
    jt_form_add_choice(form, &worded, NULL);
}

static void add_terms(JtForm *form, const JtSetting *setting)
{
    const JtVarSet variables = jt_form_get_variables(form);
    const JtSignature signature = read_signature(form);
    g_autoptr(JtTerms) terms =
        jt_read_conditional_terms(jt_run_document(jt_form_get_run(form)),
                                  jt_form_get_value(form, setting), variables, signature, NULL);
    if (terms == NULL)
        terms = jt_terms_new_uniform(variables, 1);
    const JtVarSet shown = jt_signature_variables(signature) | jt_terms_variables(terms);
    jt_form_add_graph(form, shown, terms);
    jt_form_add_term_list(form, shown, terms);
}

static void add_bundle(JtForm *form, const JtSetting *unused)
{
    jt_form_add_heading(form, _("All at once"),
                        _("One logit for each variable, given all the others, with their joint."));
    GtkWidget *button = jt_button_new(_("Fit Every Variable"), "win.add-bundle",
                                      g_variant_new_string(JT_CONDITIONAL_KIND.name));
    gtk_widget_set_halign(button, GTK_ALIGN_START);
    jt_form_add_widget(form, button);
}

const JtFormPart JT_CONDITIONAL_PARTS[] = {{"of", add_outcomes},
                                           {"given", add_predictors},
                                           {"search", add_search},
                                           {"terms", add_terms},
                                           {NULL, add_bundle}};
