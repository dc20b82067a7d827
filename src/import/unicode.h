/* Tidying text. All of it is valid UTF-8. */
#pragma once

#include <glib.h>

/* Takes a text, and returns it in normal form C, in time that is linear in its length. */
char *jt_compose(char *text);

/* Cuts the spaces of any script from both ends, in place. */
char *jt_trim(char *start, char *end);

/* What is left of a name without its case, its width and a final point. */
char *jt_fold_name(const char *name);
