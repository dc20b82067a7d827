#include "counts/raking.h"

#include "conditional/equations.h"
#include "conditional/scaling.h"

static JtTable *scale_within(const JtTable *seed, const JtTable *cells, const JtModel *margins,
                             GCancellable *cancellable)
{
    g_autoptr(JtTable) support = jt_table_support(cells, cells->variables);
    g_autoptr(JtTable) table = jt_table_product(seed, support);
    jt_table_normalise(table, 0);
    return jt_scale_to_targets(table, margins, 0, cancellable) ? g_steal_pointer(&table) : NULL;
}

JtAnswer jt_rake(const JtTable *seed, const GPtrArray *targets, JtTable **fitted,
                 JtWitness *witness, GCancellable *cancellable)
{
    g_auto(JtModel) margins = {0};
    for (guint j = 0; j < targets->len; j++) {
        const JtTable *target = targets->pdata[j];
        g_autoptr(JtTable) shares = jt_table_conditional(target, target->variables, 0);
        jt_model_add(&margins, (JtSignature){.of = target->variables}, shares);
    }
    margins.outline.variables = seed->variables;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(&margins);
    g_autoptr(JtTable) support = jt_table_support(seed, seed->variables);
    jt_table_scale(allowed, support);
    if (jt_witness_find_stranded(&margins, allowed, witness))
        return JT_ANSWER_NO;

    *fitted = scale_within(seed, allowed, &margins, cancellable);
    if (*fitted == NULL) {
        /* Scaling only creeps towards a cell that the margins force to zero. The equations find
         * such cells, or prove that there is no solution. */
        g_autoptr(JtTable) solution = NULL;
        const JtAnswer exists =
            jt_equations_solve(&margins, allowed, seed, NULL, &solution, witness, cancellable);
        *fitted =
            exists == JT_ANSWER_YES ? scale_within(seed, solution, &margins, cancellable) : NULL;
        if (*fitted == NULL)
            return exists == JT_ANSWER_NO ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
    }
    g_autoptr(JtTable) total = jt_table_margin(targets->pdata[0], 0);
    jt_table_scale(*fitted, total);
    return JT_ANSWER_YES;
}
