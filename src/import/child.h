/* Runs a job in a second process of this program, where a library may crash, hang or ask for any
 * amount of memory. The job is given bytes, and answers in short messages. */
#pragma once

#include "base/error.h"

typedef struct JtChild JtChild;

JtChild *jt_child_start(const char *job, GBytes *input, GCancellable *cancellable, GError **error);

/* Ends the process, if it still runs. */
void jt_child_free(JtChild *child);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtChild, jt_child_free)

/* Both are safe to read, whichever was sent. The text may be any bytes, and lives until the next
 * message. */
typedef struct {
    guint8 tag;
    double number;
    const char *text;
} JtChildMessage;

/* Fails without an error when the process has ended. */
gboolean jt_child_receive(JtChild *child, JtChildMessage *message, GError **error);

/* In the second process: the job that it was started for. In any other: NULL. */
const char *jt_child_job(void);

/* Limits the process, calls the job with its input, and exits. */
G_NORETURN void jt_child_serve(void (*job)(guint which, const char *input, gsize length),
                               guint which);

void jt_child_send_number(guint8 tag, double number);

/* NULL is sent as an empty text, and only the first 32,767 bytes of any. */
void jt_child_send_text(guint8 tag, const char *text);
