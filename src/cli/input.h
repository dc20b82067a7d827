/* The files that a command reads. The path "-" stands for standard input. An error names the file.
 */
#pragma once

#include "document/document.h"

gboolean jt_input_is_standard(const char *path);

GBytes *jt_input_read(const char *path, GError **error);
JtDocument *jt_input_load(const char *path, GError **error);

/* The file's name without its folder and extension. Standard input has an empty one. */
char *jt_input_title(const char *path);
