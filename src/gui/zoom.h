/* The size of all text and plots, in every window. */
#pragma once

#include <gtk/gtk.h>

/* 1 is the desktop's own size. */
double jt_zoom_get(void);

/* Adds `zoom-in`, `zoom-out` and `zoom-reset`. */
void jt_zoom_add_actions(GActionMap *application);
