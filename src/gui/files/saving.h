/* Saving a window's document, and asking before its unsaved work is lost. */
#pragma once

#include "gui/window.h"

void jt_window_add_saving_actions(JtWindow *self);

/* Replaces the window's document by one that was just read from its own file. */
void jt_window_revert(JtWindow *self, const JtDocument *document, GFile *file);

/* Opens a file once the saves under way have ended. */
void jt_window_open_when_saved(JtWindow *self, GFile *file);

/* If not, the window closes by itself once its work is saved or discarded. */
gboolean jt_window_may_close(JtWindow *self);
