/* The main window. It shows the start page, or one document. */
#pragma once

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

/* The title of the document, or else the name of its file. */
char *jt_window_describe_document(JtWindow *self);

/* Opening, saving and closing (window-files.c). Each waits for the saves under way, and asks
 * before unsaved work is lost. */
void jt_window_add_file_actions(JtWindow *self);
void jt_window_open_file(JtWindow *self, GFile *file);
void jt_window_replace_document(JtWindow *self, const JtDocument *document, GFile *file);
void jt_window_open_at_analysis(JtWindow *self, const JtDocument *document);
gboolean jt_window_may_close(JtWindow *self);

/* Editing and exporting (window-actions.c). */
void jt_window_add_edit_actions(JtWindow *self);
void jt_window_update_actions(JtWindow *self);
