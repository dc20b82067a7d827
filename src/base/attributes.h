/* What a file has besides its contents: its owner, group, mode and extended attributes, which
 * include its access control list. */
#pragma once

#include <glib.h>
#include <sys/types.h>

/* Gives the open file `to`, which is the user's own, the attributes of `from`. Returns whether the
 * two are then alike. If not, `to` has as many as could be given, and no group has rights to it
 * that were meant for another. */
gboolean jt_attributes_copy(int from, int to);

/* Sets the set-ID bits of `mode` again, which a write by anyone but root has cleared. */
void jt_attributes_restore_mode(int file, mode_t mode);
