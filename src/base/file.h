#pragma once

#include <gio/gio.h>
#include <stdio.h>

#define JT_MAX_FILE_BYTES ((gint64)1 << 30)

/* Refuses a file past JT_MAX_FILE_BYTES, before reading it where its size is known, and one whose
 * last save did not finish. A JT_ERROR does not name the file. */
GBytes *jt_file_read(GFile *file, GError **error);
GBytes *jt_file_read_standard_input(GError **error);

/* The name of a file without its folder, for display. */
char *jt_file_display_name(GFile *file);

/* The name of a file without its folder and extension, for display. */
char *jt_file_title(GFile *file);

/* The position of a path's extension among some that end in NULL, in any case, or else `otherwise`.
 */
guint jt_file_find_extension(const char *path, const char *const *extensions, guint otherwise);

/* What a document goes by: its title, or else the name of its file, which may be NULL. */
char *jt_name_document(const char *title, GFile *file);

/* Writes a file, which keeps its owner, group, mode, extended attributes and hard links. A symbolic
 * link is followed, and a read-only file is refused (replace.c).
 *
 * This is atomic wherever a new file can have all of those: after any failure the old one is whole.
 * Otherwise the file is overwritten, and a failure such as a full disk is undone. Meanwhile the new
 * contents are whole in NAME-rescued-NUMBER.EXTENSION, beside the file or else in the user's state
 * folder. That copy stays only after a kill, or if undoing fails too. */
gboolean jt_file_replace(const char *path, const char *contents, gsize length, GError **error);

/* Writes contents in large pieces, to a stream without a buffer. It may stop early at ferror(). */
typedef void (*JtFileWriter)(FILE *stream, gconstpointer data);

/* jt_file_replace() for contents of any size, which are never in memory as a whole. */
gboolean jt_file_replace_with(const char *path, JtFileWriter writer, gconstpointer data,
                              GError **error);

/* Creates a folder and those above it, unless they exist. The umask applies to `mode`. */
gboolean jt_file_make_folder(const char *path, int mode, GError **error);

/* Sets the error that a path cannot be written, for a value of errno, and is FALSE. */
gboolean jt_file_refuse_to_write(const char *path, int cause, GError **error);

/* Turns a user's name into one harmless part of a file name: letters, digits and hyphens. */
char *jt_file_name_from(const char *name);
