#include "base/decimal-mark.h"

#include "base/number.h"

#include <langinfo.h>

gboolean jt_uses_decimal_comma(void)
{
    return g_str_equal(nl_langinfo(RADIXCHAR), ",");
}

static gboolean has_words(const char *text)
{
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_isalpha(g_utf8_get_char(at)) && *at != 'e' && *at != 'E')
            return TRUE;
    }
    return FALSE;
}

char *jt_swap_points_and_commas(const char *text)
{
    char *swapped = g_strdup(text);
    for (char *at = swapped; (at = strpbrk(at, ".,")) != NULL; at++) {
        if (at[0] == '.' && at[1] == '.')
            at++;
        else
            *at = *at == '.' ? ',' : '.';
    }
    return swapped;
}

char *jt_swap_decimal_marks(const char *text)
{
    return jt_uses_decimal_comma() && !has_words(text) ? jt_swap_points_and_commas(text)
                                                       : g_strdup(text);
}

char *jt_number_to_edit(double value)
{
    char buffer[JT_NUMBER_SIZE];
    return jt_swap_decimal_marks(jt_number_exact(value, buffer));
}
