/* The manual, which is built into the program. */
#pragma once

#include <gtk/gtk.h>

/* Opens it at a topic: a page with an optional heading, such as "guide.md#tables". */
void jt_help_present(GtkWindow *parent, const char *topic);

/* Lets F1 do that in a dialog. The topic is a static text. */
void jt_help_offer(GtkWindow *dialog, const char *topic);
