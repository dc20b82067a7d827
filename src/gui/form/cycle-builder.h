/* Choosing the order of updates. */
#pragma once

#include "gui/form/form.h"

/* Adds the builder, the plan of a divided model, and the permissible cycles (order.c). */
void jt_form_add_order(JtForm *form, const JtNamedModel *named);

/* Stores an order in the settings. An empty one returns to automatic (order.c). */
void jt_form_set_order(JtForm *form, const JtOrder *order);

/* The tables as cards, which the user clicks or drags into an order. A finished order is stored.
 * `current` is the cycle in use, and may be empty. */
GtkWidget *jt_cycle_builder_new(JtForm *form, const JtOrder *current);
