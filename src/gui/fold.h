/* Holds the panes, and folds their sidebar away where the window is narrow for its text. A button
 * then lays it over the editor, until it is used, or Escape or a click beside it puts it away.
 *
 * Signals:
 *   folded   the sidebar has folded away, or come back */
#pragma once

#include <gtk/gtk.h>

#define JT_TYPE_FOLD (jt_fold_get_type())
G_DECLARE_FINAL_TYPE(JtFold, jt_fold, JT, FOLD, GtkWidget)

/* The sidebar is the start child of `panes`. `button` is visible only while that is folded. `width`
 * is the room to expect, so that the first layout need not widen the window. */
JtFold *jt_fold_new(GtkPaned *panes, GtkToggleButton *button, int width);

gboolean jt_fold_is_folded(JtFold *self);

/* Folds it however wide the window is. */
void jt_fold_set_forced(JtFold *self, gboolean is_forced);

/* Puts away a sidebar that lies over the editor. */
void jt_fold_close(JtFold *self);
