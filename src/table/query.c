#include "table/query.h"

JtQuery *jt_query_new(const JtTable *joint, const GPtrArray *known)
{
    g_return_val_if_fail(joint != NULL && known != NULL, NULL);
    g_autoptr(JtTable) admitted = known->len > 0 ? jt_table_copy(joint) : jt_table_ref(joint);
    for (guint i = 0; i < known->len; i++)
        jt_table_scale(admitted, known->pdata[i]);
    JtQuery *query = g_new0(JtQuery, 1);
    const double total = jt_table_total(joint);
    query->probability = total > 0 ? jt_table_total(admitted) / total : 0;
    JT_FOR_EACH_MEMBER (v, joint->variables)
        query->margins[v] = jt_table_conditional(admitted, jt_set_of(v), 0);
    return query;
}

void jt_query_free(JtQuery *query)
{
    for (guint v = 0; v < JT_MAX_VARIABLES; v++)
        jt_table_unref(query->margins[v]);
    g_free(query);
}
