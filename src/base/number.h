/* Numbers as people type and read them. */
#pragma once

#include <glib.h>

/* Reads "0.25", "1/4", "25%" or "2.5e-1", with a point or a comma and any surrounding space.
 * Fails on anything else, on a value that is not finite, and on "1,234", where the comma could
 * as well group thousands. */
gboolean jt_number_parse(const char *text, double *value);

/* Returns typed text as a document stores it: trimmed, and with a point if it is a number.
 * With `comma_is_decimal` even "1,000" is a decimal, as it must be in a probability. */
char *jt_number_normalise(const char *text, gboolean comma_is_decimal);

/* Whether a text that is a number is one such as "1/4" or "½". */
gboolean jt_number_is_fraction(const char *text);

/* Half a unit in the last typed place: 0.005 for "0.33", "33%" and "1e-2". Fractions and whole
 * numbers are exact and give 0. */
double jt_number_rounding(const char *text);

#define JT_NUMBER_SIZE G_ASCII_DTOSTR_BUF_SIZE

/* Writes the shortest text that reads back as `value`, with a point in every locale. */
const char *jt_number_exact(double value, char buffer[JT_NUMBER_SIZE]);

/* Returns "2/3" or "4" if `value` is such a fraction up to rounding error, else NULL. */
char *jt_number_as_fraction(double value);

/* Rounds to significant digits for a sentence, in the user's locale: "0.0107", "4.65×10⁻¹¹". */
char *jt_number_format(double value, int digits);

/* Rounds to fixed decimals for a column. A value that would lose all its digits, or that is
 * huge, is written with a power of ten instead. */
char *jt_number_format_fixed(double value, int decimals);

/* Returns "10⁻³" for -3. */
char *jt_number_format_power(int exponent);
