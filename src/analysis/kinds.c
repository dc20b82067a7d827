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
