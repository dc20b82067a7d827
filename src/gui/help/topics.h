/* Where the manual describes each thing that the window can show. */
#pragma once

#include "gui/session.h"

/* A page with an optional heading, such as "guide.md#tables". The analysis, or -1, goes before the
 * item. */
const char *jt_help_find_topic(const JtDocument *document, JtItem item, int analysis);
