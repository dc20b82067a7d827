/* Opening documents, examples and files of counts. A window that holds a file or any work is left
 * as it is, and what is opened gets a window of its own. */
#pragma once

#include "gui/window.h"

void jt_window_add_opening_actions(JtWindow *self);

/* If another window has the file, that one is shown. The window's own file is read again. */
void jt_window_open_file(JtWindow *self, GFile *file);

/* The window that has a file, or NULL. */
JtWindow *jt_window_find(GtkApplication *application, GFile *file);

/* Adds a document to the recent files. */
void jt_remember_file(GFile *file);
