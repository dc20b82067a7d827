#include "ensemble/soundness.h"

#include "ranges/fit.h"
#include "ranges/repair.h"

#include <math.h>

static const double STARVED_RATIO = 0.01;
static const double MOST_STARVED_SHARE = 0.001;

JtReference jt_reference_find(const JtEnsemble *ensemble)
{
    int method = jt_ensemble_find(ensemble, JT_METHOD_RANDOM_SCAN, 0);
    if (method < 0)
        method = jt_ensemble_find(ensemble, JT_METHOD_EQUAL, 0);
    if (method < 0)
        return (JtReference){.method = -1};
    return (JtReference){.joint = jt_table_ref(jt_ensemble_method(ensemble, (guint)method)->joint),
                         .method = method};
}

/* Where a row all but vanishes at the least change, the last halvings can stay undecided. A change
 * that is known to a tenth of the allowance serves as well. */
static double find_least_change(const JtRanges *ranges, GCancellable *cancellable)
{
    const double change = jt_ranges_least_change(ranges, JT_CHANGE_PRECISION, cancellable);
    return isnan(change) ? jt_ranges_least_change(ranges, JT_REFERENCE_ALLOWANCE / 10, cancellable)
                         : change;
}

JtReference jt_reference_of_ranges(const JtRanges *ranges, GCancellable *cancellable)
{
    JtReference reference = {.method = -1};
    if (!jt_ranges_can_repair(ranges))
        return reference;
    reference.change = find_least_change(ranges, cancellable) + JT_REFERENCE_ALLOWANCE;
    if (!isfinite(reference.change))
        return reference;
    g_autoptr(JtRanges) wide = jt_ranges_widen(ranges, reference.change);
    g_auto(JtRangeFit) fit = jt_ranges_fit(wide, cancellable);
    if (fit.fits == JT_ANSWER_YES && fit.has_most_entropy)
        reference.joint = g_steal_pointer(&fit.joint);
    return reference;
}

void jt_reference_clear(JtReference *reference)
{
    g_clear_pointer(&reference->joint, jt_table_unref);
}

JtStarvation jt_starvation_measure(const JtModel *model, const JtTable *reference,
                                   const JtTable *joint)
{
    /* Each combination of Δ holds a total of 1. */
    const double total = jt_table_total(reference);
    JtStarvation worst = {0};
    for (guint j = 0; j < model->outline.n_tables; j++) {
        const JtVarSet given = jt_model_typed_given(model, j);
        g_autoptr(JtTable) due = jt_table_margin(reference, given);
        g_autoptr(JtTable) found = jt_table_margin(joint, given);
        g_autoptr(JtTable) is_defined = jt_table_support(model->tables[j], given);
        double share = 0;
        for (gsize row = 0; row < due->n_cells; row++) {
            if (is_defined->cells[row] > 0 && found->cells[row] < STARVED_RATIO * due->cells[row])
                share += due->cells[row] / total;
        }
        if (share > worst.share)
            worst = (JtStarvation){share > MOST_STARVED_SHARE, j, share};
    }
    return worst;
}

int jt_ensemble_find_sound(const JtEnsemble *ensemble, const JtModel *model,
                           const JtReference *reference, JtDivergence divergence,
                           GCancellable *cancellable)
{
    g_autoptr(JtMeter) meter = jt_meter_new(model);
    double least = jt_meter_error(meter, divergence, reference->joint->cells, NULL);
    int best = reference->method;
    for (guint i = 0; i < ensemble->methods->len && !g_cancellable_is_cancelled(cancellable); i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        if (method->errors[divergence] < least &&
            !jt_starvation_measure(model, reference->joint, method->joint).is_unsound) {
            least = method->errors[divergence];
            best = (int)i;
        }
    }
    return best;
}
