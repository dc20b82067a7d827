/* An order of updates, drawn phase by phase, with the buttons that go with it. */
#pragma once

#include "gui/board/ordering.h"

#include <gtk/gtk.h>

typedef enum {
    JT_ORDER_ON_BOARD, /* where cards bear the numbers of their steps */
    JT_ORDER_IN_FORM,
} JtOrderPlace;

/* For an ordering that `has_order`. It keeps no reference to it. */
GtkWidget *jt_order_view_new(const JtOrdering *ordering, JtOrderPlace place);
