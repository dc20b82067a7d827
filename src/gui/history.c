#include "gui/history.h"

#include "base/budget.h"
#include "document/footprint.h"
#include "gui/discard.h"

static const double SHARE_OF_MEMORY = 1.0 / 8;
static const double MOST_BYTES = 1 << 30;

/* So little fits anywhere, and spares a measurement after each edit. */
static const gsize FEW_BYTES = 1 << 23;

typedef struct {
    JtState before;
    JtState after;
    const char *label;
    gsize bytes; /* that the state before it holds alone */
} Step;

struct JtHistory {
    GArray *steps;
    guint n_done;
};

static void clear_step(Step *step)
{
    jt_discard_document(step->before.document);
    jt_discard_document(step->after.document);
}

JtHistory *jt_history_new(void)
{
    JtHistory *history = g_new0(JtHistory, 1);
    history->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(history->steps, (GDestroyNotify)clear_step);
    return history;
}

void jt_history_free(JtHistory *history)
{
    g_array_unref(history->steps);
    g_free(history);
}

static Step *step_at(const JtHistory *history, guint position)
{
    return &g_array_index(history->steps, Step, position);
}

static void forget_oldest(JtHistory *history)
{
    gsize bytes = 0;
    for (guint i = 0; i < history->n_done; i++)
        bytes += step_at(history, i)->bytes;
    if (bytes <= FEW_BYTES)
        return;
    const double most = fmin(MOST_BYTES, SHARE_OF_MEMORY * jt_budget_measure().total);
    guint n = 0;
    while (n + 1 < history->n_done && (double)bytes > most)
        bytes -= step_at(history, n++)->bytes;
    g_array_remove_range(history->steps, 0, n);
    history->n_done -= n;
}

void jt_history_add(JtHistory *history, const JtState *before, const JtState *after,
                    const char *label)
{
    const Step step = {*before, *after, label,
                       jt_document_measure_unshared(before->document, after->document)};
    jt_document_ref(before->document);
    jt_document_ref(after->document);
    g_array_set_size(history->steps, history->n_done++);
    g_array_append_val(history->steps, step);
    forget_oldest(history);
}

void jt_history_join(JtHistory *history)
{
    if (history->n_done < 2 || history->n_done < history->steps->len)
        return;
    Step *last = step_at(history, --history->n_done);
    Step *joined = last - 1;
    const JtState between = joined->after;
    joined->after = last->after;
    joined->bytes = jt_document_measure_unshared(joined->before.document, joined->after.document);
    last->after = between;
    g_array_set_size(history->steps, history->n_done);
}

const char *jt_history_undo_label(const JtHistory *history)
{
    return history->n_done > 0 ? step_at(history, history->n_done - 1)->label : NULL;
}

const char *jt_history_redo_label(const JtHistory *history)
{
    return history->n_done < history->steps->len ? step_at(history, history->n_done)->label : NULL;
}

const JtState *jt_history_undo(JtHistory *history)
{
    return history->n_done > 0 ? &step_at(history, --history->n_done)->before : NULL;
}

const JtState *jt_history_redo(JtHistory *history)
{
    return history->n_done < history->steps->len ? &step_at(history, history->n_done++)->after
                                                 : NULL;
}
