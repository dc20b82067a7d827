/* The error domain, and the translation macros that every message needs. */
#pragma once

#include "config.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#define JT_ERROR (jt_error_quark())

typedef enum {
    JT_ERROR_INVALID,     /* the input is wrong, and the message says where */
    JT_ERROR_LIMIT,       /* the input is past a documented limit */
    JT_ERROR_UNSUPPORTED, /* the input needs a later release */
    JT_ERROR_NUMERIC,     /* a computation broke down */
} JtError;

/* The answer to a question that may be too costly, or too delicate, to settle. */
typedef enum {
    JT_ANSWER_UNKNOWN,
    JT_ANSWER_NO,
    JT_ANSWER_YES,
} JtAnswer;

GQuark jt_error_quark(void);

/* For a loop whose rounds are too short to ask in each. */
static inline gboolean jt_stops_at(gsize round, GCancellable *cancellable)
{
    return round % 4096 == 0 && g_cancellable_is_cancelled(cancellable);
}

/* Sets a JT_ERROR_INVALID and is FALSE, so that a check can end in `return JT_REFUSE(...)`. */
#define JT_REFUSE(error, ...) (g_set_error(error, JT_ERROR, JT_ERROR_INVALID, __VA_ARGS__), FALSE)
