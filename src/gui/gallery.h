/* The examples as cards, under the questions that they answer. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

/* Each card's picture is drawn from its own result. Those are computed one at a time on a worker
 * thread, and only while the gallery is on screen. */
GtkWidget *jt_gallery_new(void);

JtDocument *jt_gallery_load_example(const char *name, GError **error);
