#include "analysis/shared/method-labels.h"

#include "analysis/shared/scan-name.h"

static const struct {
    const char *label;
    const char *help;
} METHODS[] = {
    [JT_METHOD_SCAN] = {N_("One order of updates"),
                        N_("Where the tables lead when they are applied again and again in this "
                           "order.")},
    [JT_METHOD_RANDOM_SCAN] = {N_("Random order"),
                               N_("Where the tables lead when each next one is drawn at random.")},
    [JT_METHOD_EQUAL] = {N_("Average of all orders"),
                         N_("Each order of updates leads to a joint. They all count the same.")},
    [JT_METHOD_ROTATIONS] = {N_("Average of one cycle"),
                             N_("The average of the joints that the first cycle passes through.")},
    [JT_METHOD_WEIGHTED] = {N_("Weighted average"),
                            N_("Each order of updates leads to a joint. The smaller its error, the "
                               "more it counts.")},
    [JT_METHOD_MIXTURE] = {N_("Best mix of orders"),
                           N_("Each order of updates leads to a joint. A search finds the mix of "
                              "them with the least error.")},
    [JT_METHOD_OPTIMUM] = {N_("Nearest joint"),
                           N_("A search among all joints for the one with the least error.")},
    [JT_METHOD_LP] = {N_("LP on the largest gap"),
                      N_("A linear programme makes the largest gap between the joint and margin × "
                         "table as small as it can be.")},
    [JT_METHOD_LP_CELL] = {N_("LP on all gaps"),
                           N_("A linear programme makes the sum of the gaps between the joint and "
                              "margin × table as small as it can be.")},
    [JT_METHOD_REFERENCE] = {N_("Reference joint"),
                             N_("A joint that cannot lower its error by making rows of the tables "
                                "all but impossible.")},
};

gboolean jt_read_method_name(const char *name, JtMethodKind *kind, JtDivergence *divergence)
{
    *kind = JT_METHOD_SCAN;
    if (g_str_has_prefix(name, JT_SCAN_WORD " "))
        return TRUE;
    for (guint k = JT_METHOD_SCAN + 1; k < G_N_ELEMENTS(METHODS); k++) {
        for (guint d = 0; d < JT_N_DIVERGENCES; d++) {
            g_autofree char *candidate = jt_name_method((JtMethodKind)k, (JtDivergence)d);
            if (!g_str_equal(candidate, name))
                continue;
            *kind = (JtMethodKind)k;
            if (jt_method_has_divergence(*kind))
                *divergence = (JtDivergence)d;
            return TRUE;
        }
    }
    return FALSE;
}

JtDivergence jt_leading_divergence(const JtDivergences *divergences, const char *method)
{
    JtMethodKind kind = JT_METHOD_SCAN;
    JtDivergence leading = divergences->items[0];
    if (method != NULL)
        jt_read_method_name(method, &kind, &leading);
    return leading;
}

JtDivergences jt_lead_divergences(const JtDivergences *listed, JtDivergence leading)
{
    JtDivergences ordered = {1, {leading}};
    JtSet taken = jt_set_of(leading);
    for (guint i = 0; i < listed->n; i++) {
        if (!jt_set_has(taken, listed->items[i]))
            ordered.items[ordered.n++] = listed->items[i];
        taken |= jt_set_of(listed->items[i]);
    }
    return ordered;
}

char *jt_label_method(JtMethodKind kind, JtDivergence divergence, JtDivergence leading)
{
    return jt_method_has_divergence(kind) && divergence != leading
               ? g_strdup_printf("%s (%s)", _(METHODS[kind].label), JT_DIVERGENCES[divergence].name)
               : g_strdup(_(METHODS[kind].label));
}

GPtrArray *jt_label_methods(const JtNamedModel *named, const JtMembers *members,
                            const JtEnsemble *ensemble, JtDivergence leading)
{
    GPtrArray *labels = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < ensemble->methods->len; i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        g_ptr_array_add(
            labels, method->kind == JT_METHOD_SCAN
                        ? jt_label_scan(named, members->plan, jt_members_get(members, i)->phases)
                        : jt_label_method(method->kind, method->divergence, leading));
    }
    return labels;
}

GPtrArray *jt_label_method_names(const JtNamedModel *named, const GPtrArray *names,
                                 JtDivergence leading)
{
    GPtrArray *labels = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(JtPlan) plan = named != NULL ? jt_plan_new(&named->model.outline, NULL) : NULL;
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        JtMethodKind kind = JT_METHOD_SCAN;
        JtDivergence divergence = leading;
        const gboolean is_known = jt_read_method_name(name, &kind, &divergence);
        char *label = NULL;
        if (is_known && kind != JT_METHOD_SCAN)
            label = jt_label_method(kind, divergence, leading);
        else if (is_known && plan != NULL)
            label = jt_label_scan_name(named, plan, name);
        g_ptr_array_add(labels, label != NULL ? label : g_strdup(name));
    }
    return labels;
}

const char *jt_explain_method(JtMethodKind kind)
{
    return _(METHODS[kind].help);
}

char *jt_label_divergence(JtDivergence divergence)
{
    return g_strdup_printf("%s (%s)", jt_describe_divergence(divergence),
                           JT_DIVERGENCES[divergence].name);
}

const char *jt_divergence_formula(JtDivergence divergence)
{
    static const char *const formulas[] = {
        [JT_DIVERGENCE_L2] = "(h − p)²",     [JT_DIVERGENCE_F2] = "4 (√h − √p)²",
        [JT_DIVERGENCE_X2] = "(h − p)² / h", [JT_DIVERGENCE_N2] = "(h − p)² / p",
        [JT_DIVERGENCE_I2] = "h log(h / p)", [JT_DIVERGENCE_G2] = "p log(p / h)"};
    return formulas[divergence];
}
