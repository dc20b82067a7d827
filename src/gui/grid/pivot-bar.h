/* A chip for each variable of a grid, which says where the variable is and has a menu to move it.
 *
 * Signals:
 *   requested (guint variable, JtPivotRequest)   the handler rearranges, and shows the outcome */
#pragma once

#include "document/pivot.h"

#include <gtk/gtk.h>

typedef enum {
    JT_CHIP_PLACED,   /* goes to the rows or to the columns */
    JT_CHIP_SUMMABLE, /* can also be summed out or given */
    JT_CHIP_ORDERED,  /* can also move within its side, and stands in that order in the bar */
} JtChipKind;

typedef enum {
    JT_PIVOT_TO_ROWS,
    JT_PIVOT_TO_COLUMNS,
    JT_PIVOT_SUM_OUT,
    JT_PIVOT_TOGGLE_GIVEN,
    JT_PIVOT_EARLIER,
    JT_PIVOT_LATER,
} JtPivotRequest;

#define JT_TYPE_PIVOT_BAR (jt_pivot_bar_get_type())
G_DECLARE_FINAL_TYPE(JtPivotBar, jt_pivot_bar, JT, PIVOT_BAR, GtkBox)

GtkWidget *jt_pivot_bar_new(void);
void jt_pivot_bar_clear(JtPivotBar *self);

/* Returns the chip's menu, which the caller may add to. */
GMenu *jt_pivot_bar_add(JtPivotBar *self, guint variable, const char *name, JtChipKind kind);

/* A variable on neither side of the pivot is shown as summed out. */
void jt_pivot_bar_show(JtPivotBar *self, const JtPivot *pivot, JtVarSet given);
