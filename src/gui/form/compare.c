#include "gui/form/parts.h"

#include "analysis/shared/formula.h"
#include "analysis/shared/named-counts.h"

/* The formula of a log-linear model, unless a search replaces it. */
static char *describe(const JtDocument *document, const json_t *analysis, JtVarSet variables)
{
    if (jt_kind_of(analysis) != &JT_LOGLINEAR_KIND)
        return g_strdup(_("A joint of conditionals"));
    if (jt_is_searched(analysis))
        return g_strdup(_("Found by stepwise search"));
    g_autoptr(JtTerms) terms =
        jt_read_terms(document, jt_setting_get(analysis, "terms"), variables, NULL);
    return terms != NULL ? jt_formula_format(document, terms) : NULL;
}

static void add_models(JtForm *form, const JtSetting *setting)
{
    const JtVarSet variables = jt_form_get_variables(form);
    JtRun *run = jt_form_get_run(form);
    const JtDocument *document = jt_run_document(run);
    const json_t *own = jt_form_get_analysis(form);
    jt_form_add_title(form, setting);
    for (guint i = 0; i < document->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(document, i);
        const char *name = jt_analysis_name(analysis);
        const JtKind *kind = jt_kind_of(analysis);
        const gboolean is_checked =
            jt_json_find_string(jt_form_get_value(form, setting), name) >= 0;
        JtShape shape;
        const gboolean is_offered =
            jt_run_shape(run, name, &shape, NULL) && shape.signature.of == variables &&
            (kind == &JT_LOGLINEAR_KIND
                 ? json_equal(json_object_get(analysis, "counts"), json_object_get(own, "counts"))
                 : kind->reads_every_table != NULL);
        g_autofree char *help = is_offered ? describe(document, analysis, variables) : NULL;
        if (is_checked || is_offered)
            jt_form_add_check(form, setting->key, name, name, help, is_checked,
                              jt_form_toggle_listed);
    }
}

const JtFormPart JT_COMPARE_PARTS[] = {{"models", add_models}, {0}};
