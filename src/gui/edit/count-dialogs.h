/* The edits that make a table of counts coarser. Each is one undo step. */
#pragma once

#include "gui/session.h"

#include <gtk/gtk.h>

/* Asks which levels to merge, beginning with one variable of a table, whose margin it shows
 * (merge-dialog.c). */
void jt_merge_dialog_present(GtkWidget *parent, JtSession *session, guint sheet, guint variable);

/* Asks which variables to sum a table over, with `ticked` ticked, and whether in place or as a new
 * table (sum-dialog.c). */
void jt_sum_dialog_present(GtkWidget *parent, JtSession *session, guint sheet, JtVarSet ticked);
