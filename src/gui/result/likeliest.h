/* The most probable cells of a joint, given what is known. */
#pragma once

#include "document/document.h"
#include "table/table.h"

#include <gtk/gtk.h>

/* `known` is as for jt_query_new(), and must be able to occur. Of equal cells the first comes
 * first. */
GtkWidget *jt_likeliest_new(const JtDocument *document, const JtTable *joint,
                            const GPtrArray *known);
