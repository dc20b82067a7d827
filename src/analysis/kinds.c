#include "analysis/kinds.h"

const JtKind *const JT_KINDS[] = {&JT_SYNTHESIS_KIND,
                                  &JT_ENSEMBLE_KIND,
                                  &JT_GIBBS_KIND,
                                  &JT_STUDY_KIND,
                                  &JT_LOGLINEAR_KIND,
                                  &JT_COMPARE_KIND,
                                  &JT_CONDITIONAL_KIND,
                                  &JT_RELATIONAL_KIND,
                                  &JT_BAYES_KIND,
                                  &JT_RAKE_KIND,
                                  NULL};

const JtKind *jt_kind_of(const json_t *analysis)
{
    for (gsize i = 0; JT_KINDS[i] != NULL; i++) {
        if (g_strcmp0(JT_KINDS[i]->name, jt_analysis_kind_name(analysis)) == 0)
            return JT_KINDS[i];
    }
    return NULL;
}

json_t *jt_kind_new_analysis(const JtKind *kind, const JtDocument *document, const char *counts)
{
    json_t *analysis = json_pack("{s:s, s:s}", "name", _(kind->title), "kind", kind->name);
    if (kind->preset != NULL)
        json_object_update_new(analysis, kind->preset(document, counts));
    return analysis;
}

const char *jt_kind_reference(const json_t *analysis)
{
    static const char replacement[] = "Kuo and Wang. Iterative conditional replacement algorithm "
                                      "for conditionally specified models.";
    static const char ensembles[] = "Chen, Ip and Wang (2011). Gibbs ensembles for nearly "
                                    "compatible and incompatible conditional models.";
    static const char scaling[] = "Endo and Takemura (2006). Iterative proportional scaling via "
                                  "decomposable submodels for contingency tables.";
    static const struct {
        const char *method; /* a kind, or the design of a study */
        const char *reference;
    } references[] = {
        {"synthesis", replacement},
        {"race", replacement},
        {"ensemble", ensembles},
        {"gibbs", ensembles},
        {"random-conditionals", ensembles},
        {"monte-carlo", ensembles},
        {"loglinear", scaling},
        {"scaling", scaling},
        {"relational", "Klimova and Rudas (2013). Analysis of association on non-product spaces."},
        {"bayes", "Consonni and Pistone. Algebraic Bayesian analysis of contingency tables with "
                  "possibly zero-probability cells."}};
    const char *method = jt_kind_of(analysis) == &JT_STUDY_KIND
                             ? json_string_value(json_object_get(analysis, "design"))
                             : jt_analysis_kind_name(analysis);
    for (gsize i = 0; i < G_N_ELEMENTS(references); i++) {
        if (g_strcmp0(references[i].method, method) == 0)
            return references[i].reference;
    }
    return NULL;
}
