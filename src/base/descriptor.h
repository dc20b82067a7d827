/* Whole writes to open files. Failures are told by errno. */
#pragma once

#include <glib.h>
#include <sys/types.h>

gboolean jt_descriptor_write(int file, const char *bytes, gsize length, off_t place);

/* Copies the bytes from `start` to before `end` to the same place, a small piece at a time. */
gboolean jt_descriptor_copy(int from, int to, off_t start, off_t end);

/* Waits until what was written is on the disk. A file server may report a full disk only here. */
gboolean jt_descriptor_synchronise(int file);
