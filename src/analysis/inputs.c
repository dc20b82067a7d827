/* What the result of an analysis depends on. */
#include "analysis/run.h"
#include "document/edit.h"

static void queue_inputs(const json_t *analysis, GHashTable *seen, GPtrArray *queue)
{
    g_autoptr(GPtrArray) inputs = jt_analysis_list_inputs(analysis);
    for (guint i = 0; i < inputs->len; i++) {
        if (g_hash_table_add(seen, inputs->pdata[i]))
            g_ptr_array_add(queue, inputs->pdata[i]);
    }
}

gboolean jt_analysis_is_unchanged(const JtDocument *before, const JtDocument *after,
                                  const char *name)
{
    if (!jt_document_has_same_variables(before, after))
        return FALSE;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, (char *)name);
    for (guint head = 0; head < queue->len; head++) {
        const int sheets[2] = {jt_document_find_sheet(before, queue->pdata[head]),
                               jt_document_find_sheet(after, queue->pdata[head])};
        const int analyses[2] = {jt_document_find_analysis(before, queue->pdata[head]),
                                 jt_document_find_analysis(after, queue->pdata[head])};
        if ((sheets[0] < 0) != (sheets[1] < 0) || (analyses[0] < 0) != (analyses[1] < 0))
            return FALSE;
        if (sheets[0] >= 0 && before->sheets->pdata[sheets[0]] != after->sheets->pdata[sheets[1]])
            return FALSE;
        if (analyses[0] < 0)
            continue;
        const json_t *analysis = jt_document_analysis(before, (guint)analyses[0]);
        const JtKind *kind = jt_kind_of(analysis);
        if (!json_equal(analysis, jt_document_analysis(after, (guint)analyses[1])))
            return FALSE;
        if (kind != NULL && kind->reads_every_table != NULL && kind->reads_every_table(analysis) &&
            !jt_document_has_same_sheets(before, after))
            return FALSE;
        queue_inputs(analysis, seen, queue);
    }
    return TRUE;
}

gboolean jt_analysis_reads_sheet(const JtDocument *document, guint analysis, guint sheet)
{
    g_autoptr(JtDocument) touched = jt_document_copy(document);
    jt_edit_open_sheet(touched, sheet);
    return !jt_analysis_is_unchanged(document, touched,
                                     jt_analysis_name(jt_document_analysis(document, analysis)));
}
