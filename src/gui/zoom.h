/* The size of all text and plots, in every window. */
#pragma once

#include <gtk/gtk.h>

/* 1 is the desktop's own size. */
double jt_zoom_get(void);

/* The same together with the desktop's own scaling of text. */
double jt_zoom_get_text_scale(void);

/* Enlarges the text to suit a whole screen of that size, unless it is larger already. The size that
 * it had comes back when each such call has had its jt_zoom_end_presenting(). */
void jt_zoom_begin_presenting(int width, int height);
void jt_zoom_end_presenting(void);

/* Adds `zoom-in`, `zoom-out` and `zoom-reset`. */
void jt_zoom_add_actions(GActionMap *application);
