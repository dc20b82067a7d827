/* What the window shows without a document: a new model, recent files and the examples. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

GtkWidget *jt_start_page_new(void);

/* Two variables, a uniform table of each given the other, and their synthesis. */
JtDocument *jt_start_new_model(void);
