#define _GNU_SOURCE /* for fopencookie() */
#include "base/draft.h"

#include "base/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* It does not grow with the name of what is saved, which may be as long as a name can be. */
#define PREFIX ".jointly-saving-"
static const char TEMPLATE[] = PREFIX "XXXXXX";

enum {
    /* An attempt is lost only to another save that tidies the folder within microseconds. */
    MOST_ATTEMPTS = 100
};

/* The kernel drops a lock when its process ends, however it ends. Where the file system has no
 * locks, nothing is removed. */
static void remove_if_abandoned(const char *path)
{
    const int file = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return;
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && flock(file, LOCK_SH | LOCK_NB) == 0)
        (void)g_unlink(path);
    close(file);
}

static void remove_abandoned(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        if (!g_str_has_prefix(name, PREFIX) || strlen(name) != strlen(TEMPLATE))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        remove_if_abandoned(path);
    }
}

/* Between its creation and its lock, another save may have taken the file for abandoned. */
static gboolean claim(int file, const char *path)
{
    if (flock(file, LOCK_EX | LOCK_NB) != 0)
        return errno != EWOULDBLOCK;
    return g_access(path, F_OK) == 0;
}

JtDraft *jt_draft_new(const char *folder, int mode)
{
    remove_abandoned(folder);
    for (guint attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        g_autofree char *path = g_build_filename(folder, TEMPLATE, NULL);
        const int file = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, mode);
        if (file < 0)
            return NULL;
        if (claim(file, path)) {
            JtDraft *draft = g_new(JtDraft, 1);
            *draft = (JtDraft){file, g_strdup(folder), g_steal_pointer(&path)};
            return draft;
        }
        close(file);
    }
    errno = EBUSY;
    return NULL;
}

void jt_draft_free(JtDraft *draft)
{
    if (draft->path != NULL)
        (void)g_unlink(draft->path);
    close(draft->file);
    g_free(draft->folder);
    g_free(draft->path);
    g_free(draft);
}

typedef struct {
    int file;
    off_t length;
    int cause; /* of the first failure, which an ordinary stream would not remember */
} Sink;

static ssize_t write_to_sink(void *data, const char *bytes, size_t length)
{
    Sink *sink = data;
    if (sink->cause == 0 && !jt_descriptor_write(sink->file, bytes, length, sink->length))
        sink->cause = errno;
    sink->length += (off_t)length;
    return sink->cause == 0 ? (ssize_t)length : 0;
}

gboolean jt_draft_fill(JtDraft *draft, JtFileWriter writer, gconstpointer data)
{
    Sink sink = {.file = draft->file};
    FILE *stream = fopencookie(&sink, "w", (cookie_io_functions_t){.write = write_to_sink});
    if (stream == NULL)
        return FALSE;
    (void)setvbuf(stream, NULL, _IONBF, 0);
    writer(stream, data);
    (void)fclose(stream);
    errno = sink.cause;
    return sink.cause == 0 && jt_descriptor_synchronise(draft->file);
}

gboolean jt_draft_rename(JtDraft *draft, const char *path)
{
    if (g_rename(draft->path, path) != 0)
        return FALSE;
    g_clear_pointer(&draft->path, g_free);
    /* So that the new name outlasts a power cut. Not every file system can do this. */
    const int folder = open(draft->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return TRUE;
}
