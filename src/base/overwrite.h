/* Replacing the contents of a file in place, where a new file could not stand in for it. */
#pragma once

#include "base/draft.h"

/* Copies a finished draft into the file `target`, as jt_file_replace() describes. Errors name it as
 * `path`. This needs room on the disk for the draft, and for as much of the old contents. */
gboolean jt_overwrite(const char *target, const char *path, JtDraft *draft, GError **error);

/* Refuses the contents of a file that was left half overwritten, and names its whole copy. */
gboolean jt_overwrite_check_finished(const char *contents, gsize length, GError **error);
