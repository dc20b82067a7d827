/* A bar for a probability, with a line from its lowest to its highest value and those beneath. */
#pragma once

#include "ranges/bounds.h"

#include <gtk/gtk.h>

#define JT_TYPE_BOUNDED_BAR (jt_bounded_bar_get_type())
G_DECLARE_FINAL_TYPE(JtBoundedBar, jt_bounded_bar, JT, BOUNDED_BAR, GtkBox)

/* One that `has_bounds` keeps room for them, so that nothing moves when they arrive. */
GtkWidget *jt_bounded_bar_new(gboolean has_bounds);

/* Takes away the bounds of the last value. */
void jt_bounded_bar_set_value(JtBoundedBar *self, double value);
void jt_bounded_bar_set_bounds(JtBoundedBar *self, JtBounds bounds);

/* "0.1000 to 0.2500", or that they are not known. NULL if they leave only one value. */
char *jt_bounds_describe(JtBounds bounds);
