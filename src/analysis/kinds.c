#include "analysis/kinds.h"

const JtKind *const JT_KINDS[] = {
    &JT_SYNTHESIS_KIND, &JT_ENSEMBLE_KIND,    &JT_GIBBS_KIND, &JT_STUDY_KIND, &JT_LOGLINEAR_KIND,
    &JT_COMPARE_KIND,   &JT_CONDITIONAL_KIND, &JT_BAYES_KIND, &JT_RAKE_KIND,  NULL};

const JtKind *jt_kind_of(const json_t *analysis)
{
    for (gsize i = 0; JT_KINDS[i] != NULL; i++) {
        if (g_strcmp0(JT_KINDS[i]->name, jt_analysis_kind_name(analysis)) == 0)
            return JT_KINDS[i];
    }
    return NULL;
}
