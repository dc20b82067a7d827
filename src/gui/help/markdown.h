/* A page of the manual as widgets. */
#pragma once

#include <gtk/gtk.h>

/* Appends the blocks of the page to a box. A link to another page activates the action `help.open`
 * with that page's file name, and pictures are resources in the manual's folder. */
void jt_markdown_fill(GtkWidget *column, GBytes *page);
