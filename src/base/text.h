#pragma once

#include <glib.h>

/* "UTF-16LE" or "UTF-16BE", by a byte-order mark or by a first character in ASCII; else NULL. */
const char *jt_text_wide_encoding(const char *bytes, gsize length);

/* These three take valid UTF-8 and return a copy, which is whole if the text has no more than
 * `most_characters`. */

/* That many characters from the start, and then an ellipsis. */
char *jt_text_shorten(const char *text, gsize most_characters);

/* The same, with another ending. */
char *jt_text_shorten_with(const char *text, gsize most_characters, const char *ending);

/* The start and the end, for names that may differ in either. The ellipsis between them counts as
 * one of the characters, so the copy passes a limit that the text did not. */
char *jt_text_shorten_middle(const char *text, gsize most_characters);
