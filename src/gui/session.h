/* The open document, with its history, its file and what is selected in it. Main thread only.
 *
 * Signals:
 *   changed   the document or the selection did
 *   saved     a save has ended, well or badly, so the file and the modified state may be new
 *   flush     editors are to commit what is still being typed */
#pragma once

#include "conditional/plan.h"
#include "document/document.h"

#include <gio/gio.h>

#define JT_TYPE_SESSION (jt_session_get_type())
G_DECLARE_FINAL_TYPE(JtSession, jt_session, JT, SESSION, GObject)

typedef enum {
    JT_ITEM_MODEL, /* the board */
    JT_ITEM_VARIABLES,
    JT_ITEM_SHEET,
    JT_ITEM_ANALYSIS,
} JtItemKind;

typedef struct {
    JtItemKind kind;
    guint position;
} JtItem;

/* `file` is NULL for a new model or an example. */
JtSession *jt_session_new(const JtDocument *document, GFile *file);

/* For work that no file holds yet. `file` holds `saved`, or both are NULL. */
JtSession *jt_session_new_unsaved(const JtDocument *document, GFile *file, const JtDocument *saved);

/* For work from a backup, before a runner is made for it. */
void jt_session_mark_recovered(JtSession *self);
gboolean jt_session_is_recovered(JtSession *self);

const JtDocument *jt_session_get_document(JtSession *self);

/* The session's file or NULL, and the state that was last read from it or saved to it. */
GFile *jt_session_get_file(JtSession *self);
const JtDocument *jt_session_get_saved(JtSession *self);

/* TRUE unless the file holds the present state, and no save under way is of another. */
gboolean jt_session_is_modified(JtSession *self);

/* An edit takes a draft, changes it, and commits it as one undo step. `label` is a static,
 * translated description. `select`, if not NULL, is selected in the same step. */
JtDocument *jt_session_draft(JtSession *self);
void jt_session_commit(JtSession *self, const JtDocument *draft, const char *label,
                       const JtItem *select);

/* An order of updates that is being built on the board is no part of the document, but each change
 * of it is an undo step. A commit ends the building. Giving it up, as selecting a page does, undoes
 * those steps. There is no sketch, and so NULL, between buildings. */
const JtAgenda *jt_session_get_sketch(JtSession *self);
void jt_session_sketch(JtSession *self, const JtAgenda *agenda, const char *label);
void jt_session_give_up_sketch(JtSession *self);

/* Makes one undo step of the last two, as when a drag goes on. */
void jt_session_join_steps(JtSession *self);

/* NULL if there is nothing to undo or redo. */
const char *jt_session_get_undo_label(JtSession *self);
const char *jt_session_get_redo_label(JtSession *self);
void jt_session_undo(JtSession *self);
void jt_session_redo(JtSession *self);

void jt_session_flush(JtSession *self);

typedef enum {
    JT_SAVE_CAREFULLY, /* fails with G_IO_ERROR_WRONG_ETAG if another program changed the file */
    JT_SAVE_REGARDLESS,
} JtSaveMode;

/* Writes the present state on a worker thread, after any saves that were asked for before. Editing
 * may go on meanwhile. Finishing returns the file, or NULL. */
void jt_session_save_async(JtSession *self, GFile *file, JtSaveMode mode,
                           GAsyncReadyCallback callback, gpointer data);
GFile *jt_session_save_finish(JtSession *self, GAsyncResult *result, GError **error);
gboolean jt_session_is_saving(JtSession *self);
guint jt_session_count_ended_saves(JtSession *self);

/* The file that the session will have if the saves under way succeed, or NULL. */
GFile *jt_session_get_destination(JtSession *self);

JtItem jt_session_get_selection(JtSession *self);
void jt_session_select(JtSession *self, JtItem item);

/* Whether there is a board to go to. There is none for counts alone. */
gboolean jt_session_has_board(JtSession *self);

/* The name of the selected table or analysis, or NULL. */
const char *jt_session_get_selected_name(JtSession *self);

/* The analysis whose result is shown, or -1 if there is none. It stays while a table is edited,
 * unless only another one reads that table. On the board it is one of a model, if there is any. */
int jt_session_get_analysis(JtSession *self);
