#define _GNU_SOURCE /* for memfd_create() */
#include "import/child.h"

#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define JOB_VARIABLE "JOINTLY_CHILD_JOB"

enum {
    /* A message is its tag, its length in two bytes, and a double or a text with its zero. */
    HEADER_BYTES = 3,
    LONGEST_TEXT = 32767,
    BUFFER_BYTES = 1 << 17,

    SPARE_BYTES = 1 << 30,
    SPARE_SECONDS = 30,
    BYTES_A_SECOND = 1 << 20,
};

struct JtChild {
    GSubprocess *process;
    GCancellable *cancellable;
    gsize start; /* of what has been read but not yet received */
    gsize end;
    guint8 buffer[BUFFER_BYTES];
};

/* In a program whose standard input is closed the file would take its place, and GLib would then
 * close it instead of passing it on. */
static int create_file(void)
{
    const int first = memfd_create("input", MFD_CLOEXEC);
    if (first < 0 || first > STDERR_FILENO)
        return first;
    const int file = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(first);
    return file;
}

/* Unlike a pipe, a file needs no one to keep writing, and raises no signal if its reader dies. */
static int store_input(GBytes *input, GError **error)
{
    const int file = create_file();
    gsize left = 0;
    const char *data = g_bytes_get_data(input, &left);
    while (file >= 0 && left > 0) {
        const ssize_t written = write(file, data, left);
        if (written < 0)
            break;
        data += written;
        left -= (gsize)written;
    }
    if (file >= 0 && left == 0)
        return file;
    const int cause = errno;
    g_set_error_literal(error, G_IO_ERROR, (int)g_io_error_from_errno(cause), g_strerror(cause));
    if (file >= 0)
        close(file);
    return -1;
}

/* A mere fork would inherit the locks that other threads hold, so the program is started anew. */
JtChild *jt_child_start(const char *job, GBytes *input, GCancellable *cancellable, GError **error)
{
    const int file = store_input(input, error);
    if (file < 0)
        return NULL;
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_take_stdin_fd(launcher, file);
    g_subprocess_launcher_setenv(launcher, JOB_VARIABLE, job, TRUE);
    GSubprocess *process = g_subprocess_launcher_spawn(launcher, error, "/proc/self/exe", NULL);
    if (process == NULL)
        return NULL;
    JtChild *child = g_new0(JtChild, 1);
    child->process = process;
    child->cancellable = cancellable;
    return child;
}

void jt_child_free(JtChild *child)
{
    g_subprocess_force_exit(child->process);
    g_subprocess_wait(child->process, NULL, NULL);
    g_object_unref(child->process);
    g_free(child);
}

static gboolean await_bytes(JtChild *child, gsize wanted, GError **error)
{
    while (child->end - child->start < wanted) {
        child->end -= child->start;
        memmove(child->buffer, child->buffer + child->start, child->end);
        child->start = 0;
        const gssize n = g_input_stream_read(g_subprocess_get_stdout_pipe(child->process),
                                             child->buffer + child->end, BUFFER_BYTES - child->end,
                                             child->cancellable, error);
        if (n <= 0)
            return FALSE;
        child->end += (gsize)n;
    }
    return TRUE;
}

gboolean jt_child_receive(JtChild *child, JtChildMessage *message, GError **error)
{
    guint16 length = 0;
    if (!await_bytes(child, HEADER_BYTES, error))
        return FALSE;
    memcpy(&length, child->buffer + child->start + 1, sizeof length);
    if (!await_bytes(child, HEADER_BYTES + (gsize)length, error))
        return FALSE;
    const char *body = (const char *)child->buffer + child->start + HEADER_BYTES;
    *message = (JtChildMessage){.tag = child->buffer[child->start],
                                .number = NAN,
                                .text = length > 0 && body[length - 1] == '\0' ? body : ""};
    if (length == sizeof message->number)
        memcpy(&message->number, body, length);
    child->start += HEADER_BYTES + (gsize)length;
    return TRUE;
}

const char *jt_child_job(void)
{
    return g_getenv(JOB_VARIABLE);
}

/* Memory is counted from what is mapped already, which under a sanitizer is terabytes. */
static void limit_process(gsize input_length)
{
    JtProcessLimits limits = {.seconds = (guint)(SPARE_SECONDS + input_length / BYTES_A_SECOND)};
    g_autofree char *pages = NULL;
    if (g_file_get_contents("/proc/self/statm", &pages, NULL, NULL))
        limits.bytes = g_ascii_strtoull(pages, NULL, 10) * (guint64)getpagesize() + SPARE_BYTES +
                       2 * input_length;
    jt_process_limit(limits);
}

void jt_child_serve(void (*job)(guint which, const char *input, gsize length), guint which)
{
    static char buffer[BUFFER_BYTES];
    (void)setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    GMappedFile *input = g_mapped_file_new_from_fd(STDIN_FILENO, FALSE, NULL);
    if (input == NULL)
        _exit(EXIT_FAILURE);
    limit_process(g_mapped_file_get_length(input));
    job(which, g_mapped_file_get_contents(input), g_mapped_file_get_length(input));
    _exit(fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void send_header(guint8 tag, guint16 length)
{
    (void)fputc_unlocked(tag, stdout);
    (void)fwrite_unlocked(&length, sizeof length, 1, stdout);
}

void jt_child_send_number(guint8 tag, double number)
{
    send_header(tag, sizeof number);
    (void)fwrite_unlocked(&number, sizeof number, 1, stdout);
}

void jt_child_send_text(guint8 tag, const char *text)
{
    const gsize length = text != NULL ? strnlen(text, LONGEST_TEXT) : 0;
    send_header(tag, (guint16)(length + 1));
    if (length > 0)
        (void)fwrite_unlocked(text, 1, length, stdout);
    (void)fputc_unlocked('\0', stdout);
}
