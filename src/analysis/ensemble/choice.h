/* Which method's joint the analysis `ensemble` yields, and whether that one is sound. */
#pragma once

#include "analysis/ensemble/report.h"

/* Sets the report's `chosen` to the method of that name, or for NULL to the best sound one, and
 * says what was passed over or is unsound. The method `reference` is added to the report's
 * `ensemble`, `names` and `labels`, which are passed too, only if it is chosen. */
gboolean jt_choose_method(JtEnsembleReport *report, JtEnsemble *ensemble, GPtrArray *names,
                          GPtrArray *labels, const char *name, GCancellable *cancellable,
                          GError **error);
