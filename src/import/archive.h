/* The parts of a zip archive, after PKWARE's APPNOTE. Every size and offset is checked. */
#pragma once

#include "base/error.h"

typedef struct JtArchive JtArchive;

/* The bytes must outlive the archive. */
JtArchive *jt_archive_open(GBytes *bytes, GCancellable *cancellable, GError **error);
void jt_archive_free(JtArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtArchive, jt_archive_free)

gboolean jt_archive_has(const JtArchive *archive, const char *path);

/* Refuses parts whose stated sizes pass what is left of the limit for one archive. Any path may be
 * NULL, or absent. */
gboolean jt_archive_check_room(const JtArchive *archive, const char *const *paths, gsize n,
                               GError **error);

typedef gboolean (*JtArchiveSink)(gpointer data, const char *chunk, gsize length, GError **error);

/* Checks a part's size and checksum, and then passes it on in chunks. A damaged part fails without
 * an error, and so may the sink. */
gboolean jt_archive_unpack(JtArchive *archive, const char *path, JtArchiveSink sink, gpointer data,
                           GError **error);
