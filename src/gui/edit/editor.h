/* The middle pane: it edits whatever is selected. */
#pragma once

#include "gui/runner.h"

#include <gtk/gtk.h>

/* Each editor follows the session by itself, and rests while another kind of item is selected. */
GtkWidget *jt_variables_editor_new(JtSession *session);
GtkWidget *jt_table_editor_new(JtRunner *runner);
GtkWidget *jt_analysis_editor_new(JtRunner *runner);

/* The name of the selected table or analysis, to be edited in place, and its menu. */
GtkWidget *jt_item_header_new(JtSession *session, JtItemKind kind);
