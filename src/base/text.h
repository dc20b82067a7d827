#pragma once

#include <glib.h>

/* "UTF-16LE" or "UTF-16BE", by a byte-order mark or by a first character in ASCII; else NULL. */
const char *jt_text_wide_encoding(const char *bytes, gsize length);
