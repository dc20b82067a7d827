/* The user's decimal mark. Documents, JSON and the parser know only the point. */
#pragma once

#include <glib.h>

gboolean jt_uses_decimal_comma(void);

/* Turns a number as it is stored into one as the user writes it, or the other way round. Under a
 * decimal comma, points and commas change places, so that "1,234" is a decimal there and "1.234" is
 * the ambiguous one. The two points of a range stay, and so does text that is no number. */
char *jt_swap_decimal_marks(const char *text);

/* The same swap in every locale, and of any text. */
char *jt_swap_points_and_commas(const char *text);

/* jt_number_exact(), with the user's mark. */
char *jt_number_to_edit(double value);
