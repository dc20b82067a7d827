/* The analysis `loglinear`, and the parts of its result that have files of their own. */
#pragma once

#include "analysis/shared/fit-report.h"

/* The value of the setting `submodels` as it stands, or else the automatic family (scaling.c). */
GPtrArray *jt_read_family(const JtDocument *document, const json_t *list, const JtTerms *terms,
                          GError **error);

/* Refuses a family that does not span the model with decomposable submodels. */
gboolean jt_check_family(const JtDocument *document, const GPtrArray *family, const JtTerms *terms,
                         GError **error);

/* The submodels, the race of the four algorithms, and one step against α. */
void jt_report_scaling(JtResult *result, const JtSample *sample, const JtTerms *terms,
                       const JtScaling *scaling, const JtLoglinear *fit, GCancellable *cancellable);

/* The settings `exact`, `draws` and `seed` (exact.c). */
typedef struct {
    gboolean is_asked;
    gint64 draws;
    gint64 seed;
} JtExactSettings;

/* The answer, by the exact test if that is asked for and can be run. */
void jt_report_tests(JtRun *run, JtResult *result, const JtSample *sample, const JtLoglinear *fit,
                     const JtExactSettings *settings);
