#include "gui/form/form.h"

#include "analysis/conditional/conditional.h"
#include "gui/widgets.h"

/* A new outcome changes places with the old one. */
static void add_outcomes(JtForm *form, JtVarSet variables, JtSignature signature)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    jt_form_add_heading(form, C_("variables", "Outcome"),
                        _("The table gives the probabilities of these."));
    GtkWidget *box = jt_form_add_chips(form, "outcome");
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(document, v)->name;
        const JtAxes given = jt_axes_from_set((signature.given | signature.of) & ~jt_set_of(v));
        jt_form_add_chip(form, box, name, jt_set_has(signature.of, v),
                         json_pack("{s:[s], s:o, s:n}", "of", name, "given",
                                   jt_axes_to_json(document, &given), "mosaic"));
    }
}

static void add_predictors(JtForm *form, JtVarSet variables, JtSignature signature)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const json_t *analysis = jt_form_get_analysis(form);
    jt_form_add_heading(form, _("Given"), _("Any other variable is summed over."));
    GtkWidget *box = jt_form_add_chips(form, "given");
    JT_FOR_EACH_MEMBER (v, variables & (signature.given | ~signature.of)) {
        const char *name = jt_document_variable(document, v)->name;
        jt_form_add_chip(form, box, name, jt_set_has(signature.given, v),
                         json_pack("{s:o, s:n}", "given",
                                   jt_form_toggle_name(json_object_get(analysis, "given"), name),
                                   "mosaic"));
    }
}

void jt_form_fill_conditional(JtForm *form)
{
    static const char *const meanings[] = {
        [JT_FAMILY_EMPIRICAL] = N_("Each row is the shares that were counted in it."),
        [JT_FAMILY_MULTINOMIAL] = N_("Each given variable shifts the log odds of each outcome."),
        [JT_FAMILY_CUMULATIVE] =
            N_("For an outcome with ordered levels: each given variable shifts "
               "it up or down as a whole (proportional odds)."),
        [JT_FAMILY_LOGLINEAR] = N_("The conditional of any log-linear model of the counts.")};
    const JtVarSet variables = jt_form_add_counts(form);
    if (variables == 0)
        return;
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const json_t *analysis = jt_form_get_analysis(form);
    JtAxes of;
    JtAxes given;
    guint family = 0;
    jt_read_axes(document, analysis, "of", variables, &of, NULL);
    jt_read_axes(document, analysis, "given", variables, &given, NULL);
    jt_setting_choice(analysis, "family", JT_FAMILY_NAMES, &family, NULL);
    const JtSignature signature = {jt_axes_set(&of), jt_axes_set(&given)};
    add_outcomes(form, variables, signature);
    add_predictors(form, variables, signature);
    jt_form_add_heading(form, _("Estimate"), _(meanings[family]));
    jt_form_add_choice(form, &(JtFormChoice){.key = "family",
                                             .title = _("Family"),
                                             .values = JT_FAMILY_NAMES,
                                             .labels = (const char *const[]){
                                                 _("Observed shares"), _("Multinomial logit"),
                                                 _("Cumulative logit"), _("Log-linear"), NULL}});
    if (family == JT_FAMILY_EMPIRICAL)
        jt_form_add_real(form, &JT_SMOOTHING_SETTING, _("Smoothing"), _("Added to each count"),
                         0.5);
    jt_form_add_search(form, family == JT_FAMILY_LOGLINEAR ? _("Adds and drops terms for you")
                                                           : _("Drops needless predictors"));
    if (family == JT_FAMILY_LOGLINEAR) {
        g_autoptr(JtTerms) terms =
            jt_read_conditional_terms(document, analysis, variables, signature, NULL);
        if (terms == NULL)
            terms = jt_terms_new_uniform(variables, 1);
        const JtVarSet shown = jt_signature_variables(signature) | jt_terms_variables(terms);
        jt_form_add_graph(form, shown, terms);
        jt_form_add_term_list(form, shown, terms);
    }
    jt_form_add_mosaic(form, jt_signature_variables(signature));
    jt_form_add_heading(form, _("All at once"),
                        _("One logit for each variable, given all the others, with their joint."));
    GtkWidget *button = jt_button_new(_("Fit Every Variable"), "win.add-network", NULL);
    gtk_widget_set_halign(button, GTK_ALIGN_START);
    jt_form_add_widget(form, button);
}
