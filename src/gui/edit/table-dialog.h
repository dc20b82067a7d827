#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

/* Asks for a new table's variables, and whether to derive its values from a joint. The table
 * joins the model of the current analysis. */
void jt_table_dialog_present(GtkWindow *parent, JtRunner *runner);

/* Asks for other variables for a table of probabilities, whose cells then follow. */
void jt_table_dialog_present_change(GtkWidget *parent, JtSession *session, guint position);
