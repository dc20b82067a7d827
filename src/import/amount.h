/* Counts as spreadsheets write them. */
#pragma once

#include <glib.h>

typedef enum {
    JT_DECIMAL_AUTO,
    JT_DECIMAL_POINT,
    JT_DECIMAL_COMMA,
} JtDecimal;

/* Reads a number with that decimal mark. The other mark, spaces and apostrophes may group its
 * thousands, in threes. */
gboolean jt_amount_parse(const char *text, JtDecimal decimal, double *value);

/* Whether the text is a number under either mark, or stands for a structural zero. */
gboolean jt_amount_is_plausible(const char *text);

typedef enum {
    JT_NOTATION_PLAIN,
    JT_NOTATION_PERCENTAGE, /* "25%" */
    JT_NOTATION_FRACTION,   /* "1/4" */
} JtNotation;

JtNotation jt_amount_notation(const char *text);

/* Like jt_amount_parse(), for any notation. */
gboolean jt_share_parse(const char *text, JtDecimal decimal, double *value);

/* Whether the text is a percentage, or a fraction of at most 1. */
gboolean jt_share_is_plausible(const char *text);

/* Whether a label or an amount is empty, or is how programs write a missing value. */
gboolean jt_is_missing(const char *text);
