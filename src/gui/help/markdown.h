/* A page of the manual as widgets. */
#pragma once

#include <gtk/gtk.h>

/* Appends the blocks of the page to a box. A link to another page activates the action `help.open`
 * with its target, such as `format.md#limits`, and a heading's widget is named by its anchor, such
 * as `#limits`. Pictures are resources in the manual's folder. */
void jt_markdown_fill(GtkWidget *column, GBytes *page);
