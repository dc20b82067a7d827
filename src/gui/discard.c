#include "gui/discard.h"

static GMutex lock;
static GCond all_freed;
static guint n_waiting;

static void release(gpointer data, gpointer unref)
{
    ((GDestroyNotify)unref)(data);
    g_mutex_lock(&lock);
    if (--n_waiting == 0)
        g_cond_broadcast(&all_freed);
    g_mutex_unlock(&lock);
}

static void discard(GThreadPool **pool, gpointer data, GDestroyNotify unref)
{
    if (*pool == NULL)
        *pool = g_thread_pool_new(release, (gpointer)unref, 1, FALSE, NULL);
    if (data == NULL)
        return;
    g_mutex_lock(&lock);
    n_waiting++;
    g_mutex_unlock(&lock);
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

void jt_discard_wait(void)
{
    g_mutex_lock(&lock);
    while (n_waiting > 0)
        g_cond_wait(&all_freed, &lock);
    g_mutex_unlock(&lock);
}
