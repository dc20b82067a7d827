/* From the bytes of a document to its tree of JSON. */
#pragma once

#include "base/json.h"

/* The tables' values are added to `lists` as JtValueLists, and the tree lacks them. They point
 * into the bytes, or into `converted` if those were not UTF-8. */
json_t *jt_decode_document(const char *bytes, gsize length, char **converted, GArray *lists,
                           GError **error);
