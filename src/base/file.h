#pragma once

#include <glib.h>

/* Replaces a file atomically: after any failure the old one is whole. A symbolic link is
 * followed, permissions are kept, and a read-only file is refused. */
gboolean jt_file_replace(const char *path, const char *contents, gsize length, GError **error);

/* Turns a user's name into one harmless part of a file name: letters, digits and hyphens. */
char *jt_file_name_from(const char *name);
