/* The document's notes, beneath whichever editor is shown. */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

/* `button` shows and hides the panel, and is itself hidden while there are no notes. The page of
 * the variables has no panel, since the notes are written there. */
GtkWidget *jt_notes_panel_new(JtSession *session, GtkToggleButton *button);
