#include "base/descriptor.h"

#include <errno.h>
#include <unistd.h>

enum {
    PIECE_BYTES = 1 << 16
};

gboolean jt_descriptor_write(int file, const char *bytes, gsize length, off_t place)
{
    for (gsize done = 0; done < length;) {
        const ssize_t count = pwrite(file, bytes + done, length - done, place + (off_t)done);
        if (count < 0 && errno != EINTR)
            return FALSE;
        done += (gsize)MAX(count, 0);
    }
    return TRUE;
}

gboolean jt_descriptor_copy(int from, int to, off_t start, off_t end)
{
    char piece[PIECE_BYTES];
    while (start < end) {
        const ssize_t count = pread(from, piece, (gsize)MIN(end - start, PIECE_BYTES), start);
        if (count < 0 && errno == EINTR)
            continue;
        /* Another program has cut the file short. */
        if (count == 0)
            errno = EIO;
        if (count <= 0 || !jt_descriptor_write(to, piece, (gsize)count, start))
            return FALSE;
        start += count;
    }
    return TRUE;
}

gboolean jt_descriptor_synchronise(int file)
{
    return fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}
