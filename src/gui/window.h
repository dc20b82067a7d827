/* The main window. It shows the start page, or one document. */
#pragma once

#include "gui/files/backup.h"
#include "gui/runner.h"

#include <adwaita.h>

#define JT_TYPE_WINDOW (jt_window_get_type())
G_DECLARE_FINAL_TYPE(JtWindow, jt_window, JT, WINDOW, AdwApplicationWindow)

JtWindow *jt_window_new(GtkApplication *application);

/* Both are NULL on the start page. */
JtSession *jt_window_get_session(JtWindow *self);
JtRunner *jt_window_get_runner(JtWindow *self);

/* Replaces what the window shows, without asking. NULL returns to the start page. */
void jt_window_show_document(JtWindow *self, const JtDocument *document, GFile *file);

/* The same for a session, which goes on with its `backup` unless that is NULL. */
void jt_window_show_session(JtWindow *self, JtSession *session, JtBackup *backup);

/* Goes to the item and the page of the result that the document names under `opens`, if any. */
void jt_window_turn_to_opening(JtWindow *self);

/* Returns this window if a document can be replaced in it without loss, or else shows a new one.
 * Its own file counts as a loss, unless that is `same`. */
JtWindow *jt_window_make_room(JtWindow *self, GFile *same);

/* The title of the document, or else the name of its file. */
char *jt_window_describe_document(JtWindow *self);

/* Editing and exporting (window-actions.c). */
void jt_window_add_edit_actions(JtWindow *self);
void jt_window_update_actions(JtWindow *self);
