/* An entry that commits its text on Enter, on losing the focus, and before the session saves,
 * undoes or selects something else. Escape takes back what was typed. A click selects all, so that
 * typing replaces it.
 *
 * Signals:
 *   committed (const char *text)   the handler edits the document; if the text is not then set
 *                                  again, the entry returns to the old one
 *   entered (const char *text)     Enter was pressed, and the text was not refused */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

#define JT_TYPE_NAME_ENTRY (jt_name_entry_get_type())
G_DECLARE_FINAL_TYPE(JtNameEntry, jt_name_entry, JT, NAME_ENTRY, GtkEntry)

GtkWidget *jt_name_entry_new(JtSession *session, const char *label, const char *classes);

/* Sets what the document says. */
void jt_name_entry_set(JtNameEntry *self, const char *text);
