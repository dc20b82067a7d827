/* What is remembered between runs. data/settings describes the keys. */
#pragma once

#include <gtk/gtk.h>

/* NULL if the schema is not installed, in which case the program cannot start. */
GSettings *jt_preferences(void);

void jt_preferences_keep_size(GtkWindow *window);
void jt_preferences_restore_size(GtkWindow *window);

/* `outer` holds the sidebar, and a paned with the editor and the result. */
void jt_preferences_keep_panes(GtkPaned *outer);
void jt_preferences_restore_panes(GtkPaned *outer);
