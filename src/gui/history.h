/* The steps that can be undone and redone, within a limit of memory. */
#pragma once

#include "gui/session.h"

typedef struct {
    JtDocument *document;
    JtItem selection;
    guint analysis;
    gboolean is_sketching;
    JtAgenda sketch; /* the order of updates that is being built */
} JtState;

typedef struct JtHistory JtHistory;

JtHistory *jt_history_new(void);
void jt_history_free(JtHistory *history);

/* Forgets what could be redone, and the oldest steps once they hold more than an eighth of the
 * memory that the process can have, or 1 GiB. The new one is always kept. It takes references to
 * the documents, and `label` is static. */
void jt_history_add(JtHistory *history, const JtState *before, const JtState *after,
                    const char *label);

/* Makes one step of the last two. */
void jt_history_join(JtHistory *history);

/* All four give NULL if there is no such step. Undoing returns to where the edit was made, and
 * redoing to where it led. */
const char *jt_history_undo_label(const JtHistory *history);
const char *jt_history_redo_label(const JtHistory *history);
const JtState *jt_history_undo(JtHistory *history);
const JtState *jt_history_redo(JtHistory *history);
