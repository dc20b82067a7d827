/* The analysis `loglinear`, and the parts of its result that have files of their own. */
#pragma once

#include "analysis/shared/fit-report.h"

/* By JtAlgorithm. Ends in NULL. */
extern const char *const JT_ALGORITHM_NAMES[];
extern const JtRealSetting JT_DAMPING_SETTING;

/* The setting `submodels` as it stands, or else the automatic family (scaling.c). */
GPtrArray *jt_read_family(const JtDocument *document, const json_t *analysis, const JtTerms *terms,
                          GError **error);

/* Refuses a family that does not span the model with decomposable submodels. */
gboolean jt_check_family(const JtDocument *document, const GPtrArray *family, const JtTerms *terms,
                         GError **error);

/* The submodels, the race of the four algorithms, and one step against α. */
void jt_report_scaling(JtResult *result, const JtSample *sample, const JtTerms *terms,
                       const JtScaling *scaling, const JtLoglinear *fit, GCancellable *cancellable);

/* The parameters and the local odds ratios (effects.c). */
void jt_report_effects(JtResult *result, const JtTerms *terms, const JtLoglinear *fit);

/* The value `terms`, and what the model states. */
void jt_report_terms(JtResult *result, const JtTerms *terms, const JtSample *sample);

extern const JtWholeSetting JT_EXACT_DRAWS_SETTING;

/* The settings `exact`, `draws` and `seed` (exact.c). */
typedef struct {
    gboolean is_asked;
    gint64 draws;
    gint64 seed;
} JtExactSettings;

gboolean jt_read_exact_settings(const json_t *analysis, JtExactSettings *settings, GError **error);

/* The answer, by the exact test if that is asked for and can be run. */
void jt_report_tests(JtRun *run, JtResult *result, const JtSample *sample, const JtLoglinear *fit,
                     const JtExactSettings *settings);
