#include "gui/discard.h"

static void release(gpointer data, gpointer unref)
{
    ((GDestroyNotify)unref)(data);
}

static void discard(GThreadPool **pool, gpointer data, GDestroyNotify unref)
{
    if (*pool == NULL)
        *pool = g_thread_pool_new(release, (gpointer)unref, 1, FALSE, NULL);
    if (data != NULL)
        g_thread_pool_push(*pool, data, NULL);
}

void jt_discard_document(JtDocument *document)
{
    static GThreadPool *pool;
    discard(&pool, document, (GDestroyNotify)jt_document_unref);
}

void jt_discard_result(JtResult *result)
{
    static GThreadPool *pool;
    discard(&pool, result, (GDestroyNotify)jt_result_unref);
}
