#include "gui/form/form.h"

#include "analysis/loglinear/loglinear.h"
#include "analysis/shared/formula.h"
#include "gui/widgets.h"

enum {
    MOST_SUBMODEL_CHIPS = 240
};

/* The family with one term switched in one submodel, which may be a new last one. */
static json_t *changes_switching(const JtDocument *document, const GPtrArray *family, guint number,
                                 JtTerm term, gboolean *is_allowed)
{
    json_t *list = json_array();
    for (guint i = 0; i < MAX(family->len, number + 1); i++) {
        g_autoptr(JtTerms) submodel =
            i < family->len ? jt_terms_copy(family->pdata[i]) : jt_terms_new();
        if (i == number) {
            const guint before = submodel->len;
            for (guint t = before; t-- > 0;) {
                if (jt_term_is_within(term, jt_terms_at(submodel, t)))
                    g_array_remove_index(submodel, t);
            }
            if (submodel->len == before)
                jt_terms_add(submodel, term);
            *is_allowed = submodel->len < before || jt_terms_decompose(submodel, NULL);
        }
        if (submodel->len > 0)
            json_array_append_new(list, jt_terms_to_json(document, submodel));
    }
    return json_pack("{s:o}", "submodels", list);
}

static void add_submodels(JtForm *form, const JtTerms *terms)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const json_t *analysis = jt_form_get_analysis(form);
    g_autoptr(GPtrArray) family = jt_read_family(document, analysis, terms, NULL);
    const gboolean is_small =
        family != NULL && (family->len + 1) * terms->len <= MOST_SUBMODEL_CHIPS;
    jt_form_add_heading(form, _("Submodels"),
                        is_small ? _("Each term must be in at least one. A term that would close a "
                                     "cycle cannot be added.")
                                 : _("These are too many to edit here."));
    jt_form_add_chip(form, jt_form_add_chips(form, "submodels"), _("Automatic"),
                     jt_setting_get(analysis, "submodels") == NULL,
                     json_pack("{s:n}", "submodels"));
    for (guint i = 0; is_small && i <= family->len; i++) {
        g_autofree char *title = i < family->len ? g_strdup_printf(_("Submodel %u"), i + 1)
                                                 : g_strdup(_("Start another with"));
        g_autofree char *name = g_strdup_printf("submodel-%u", i + 1);
        jt_form_add_widget(form, jt_label_new(title, "caption-heading dim-label"));
        GtkWidget *box = jt_form_add_chips(form, name);
        for (guint t = 0; t < terms->len; t++) {
            const JtTerm term = jt_terms_at(terms, t);
            g_autofree char *label = jt_describe_term(document, term);
            gboolean is_allowed = FALSE;
            json_t *changes = changes_switching(document, family, i, term, &is_allowed);
            const gboolean is_on = i < family->len && jt_terms_imply(family->pdata[i], term);
            gtk_widget_set_sensitive(jt_form_add_chip(form, box, label, is_on, changes),
                                     is_allowed);
        }
    }
}

static void add_algorithm(JtForm *form, const JtTerms *terms)
{
    static const char *const meanings[] = {
        [JT_ALGORITHM_AUTO] =
            N_("A closed form, Newton's method or scaling, whichever is fastest."),
        [JT_ALGORITHM_IPS] = N_("Ordinary proportional scaling, to one margin at a time."),
        [JT_ALGORITHM_SUBMODELS] = N_("Each step scales by a whole decomposable submodel."),
        [JT_ALGORITHM_DAMPED] = N_("Each step scales by a submodel, to a fixed power α."),
        [JT_ALGORITHM_EXACT] =
            N_("Each step scales by a submodel, to the power that keeps the total.")};
    const json_t *analysis = jt_form_get_analysis(form);
    guint algorithm = 0;
    jt_setting_choice(analysis, "algorithm", JT_ALGORITHM_NAMES, &algorithm, NULL);
    jt_form_add_heading(form, _("Fitting"), _(meanings[algorithm]));
    jt_form_add_choice(form, &(JtFormChoice){.key = "algorithm",
                                             .title = _("Algorithm"),
                                             .values = JT_ALGORITHM_NAMES,
                                             .labels = (const char *const[]){
                                                 _("Automatic"), _("0: margins"), _("1: submodels"),
                                                 _("2: damped"), _("3: exact α"), NULL}});
    const gboolean is_exact = json_is_true(json_object_get(analysis, "exact"));
    jt_form_add_check(form, "exact", "", _("Exact test"),
                      _("A p-value that holds for small counts"), is_exact, jt_form_toggle_flag);
    if (is_exact) {
        jt_form_add_whole(form, &JT_EXACT_DRAWS_SETTING, _("Draws"),
                          _("More give a more precise p-value"));
        jt_form_add_seed(form);
    }
    if (algorithm == JT_ALGORITHM_DAMPED)
        jt_form_add_real(form, &JT_DAMPING_SETTING, _("Power α"),
                         _("Each step's factor is raised to it"), 0.1);
    if (algorithm >= JT_ALGORITHM_SUBMODELS && jt_terms_scored(terms) == 0 &&
        jt_setting_get(analysis, "search") == NULL)
        add_submodels(form, terms);
}

void jt_form_fill_loglinear(JtForm *form)
{
    const JtVarSet variables = jt_form_add_counts(form);
    if (variables == 0)
        return;
    g_autoptr(JtTerms) terms = jt_form_read_terms(form, variables);
    jt_form_add_graph(form, variables, terms);
    jt_form_add_search(form, _("Adds and drops terms for you"));
    /* The terms of many variables would push everything else out of reach. */
    const gboolean has_few_terms = jt_set_size(variables) <= 5;
    if (has_few_terms)
        jt_form_add_term_list(form, variables, terms);
    jt_form_add_mosaic(form, variables);
    add_algorithm(form, terms);
    if (!has_few_terms)
        jt_form_add_term_list(form, variables, terms);
}
