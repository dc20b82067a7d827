/* Ranges of probabilities as people type them, and as a document stores them. */
#pragma once

#include <glib.h>

#define JT_UNKNOWN_TEXT "?"

/* Reads "?" as 0 to 1, and any two numbers around "..", even if they are no range of
 * probabilities. */
gboolean jt_range_parse(const char *text, double *lower, double *upper);

/* The stored form of "0,2..0,4", "0.2-0.4", "20–40%", "<0.1" or "≥ 0.9". NULL for anything else. */
char *jt_range_normalise(const char *typed);

/* "0.2..0.4" or "1/3..1/2". From 0 to 1 it is "?", and between equal ends the one number. */
char *jt_range_to_text(double lower, double upper);
