#include "gui/form/parts.h"

#include "analysis/loglinear/loglinear.h"
#include "analysis/shared/formula.h"
#include "gui/widgets.h"

enum {
    MOST_SUBMODEL_CHIPS = 240,
    FEW_VARIABLES = 5, /* the terms of more would push everything else out of reach */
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

static void add_submodels(JtForm *form, const JtSetting *setting)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const json_t *list = jt_form_get_value(form, setting);
    g_autoptr(JtTerms) terms = jt_form_read_terms(form);
    if (jt_terms_scored(terms) != 0 || jt_is_searched(jt_form_get_analysis(form)))
        return;
    g_autoptr(GPtrArray) family = jt_read_family(document, list, terms, NULL);
    const gboolean is_small =
        family != NULL && (family->len + 1) * terms->len <= MOST_SUBMODEL_CHIPS;
    jt_form_add_heading(form, _(setting->title),
                        is_small ? _("Each term must be in at least one. A term that would close a "
                                     "cycle cannot be added.")
                                 : _("These are too many to edit here."));
    jt_form_add_chip(form, jt_form_add_chips(form, setting->key), _(setting->none), list == NULL,
                     json_pack("{s:n}", setting->key));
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

static void add_graph(JtForm *form, const JtSetting *setting)
{
    g_autoptr(JtTerms) terms = jt_form_read_terms(form);
    jt_form_add_graph(form, jt_form_get_variables(form), terms);
}

static void add_term_list(JtForm *form, gboolean is_of_few)
{
    const JtVarSet variables = jt_form_get_variables(form);
    g_autoptr(JtTerms) terms = jt_form_read_terms(form);
    if (is_of_few == (jt_set_size(variables) <= FEW_VARIABLES))
        jt_form_add_term_list(form, variables, terms);
}

static void add_search_and_few_terms(JtForm *form, const JtSetting *setting)
{
    jt_form_add_setting(form, setting);
    add_term_list(form, TRUE);
}

static void add_many_terms(JtForm *form, const JtSetting *unused)
{
    add_term_list(form, FALSE);
}

const JtFormPart JT_LOGLINEAR_PARTS[] = {{"terms", add_graph},
                                         {"search", add_search_and_few_terms},
                                         {"submodels", add_submodels},
                                         {NULL, add_many_terms}};
