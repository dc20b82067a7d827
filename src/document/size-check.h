/* Refusing a huge text before it becomes a tree of JSON, which can take 80 times its size. */
#pragma once

#include <glib.h>

#define JT_MAX_JSON_CONTAINERS ((gsize)1 << 21)
#define JT_MAX_JSON_VALUES ((gsize)1 << 27)

/* Counts a document's variables, levels, objects, lists and values, apart from those in the
 * JtValueLists, and fails with JT_ERROR_LIMIT. It needs no memory, and judges no syntax. */
gboolean jt_check_document_size(const char *text, gsize length, const GArray *lists,
                                GError **error);
