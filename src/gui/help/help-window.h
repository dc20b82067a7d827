/* The manual, which is built into the program. */
#pragma once

#include <gtk/gtk.h>

/* Opens it at the user guide. */
void jt_help_present(GtkWindow *parent);
