#include "import/amount.h"

#include "document/cells.h"
#include "import/unicode.h"

#include <string.h>

enum {
    LONGEST_AMOUNT = 64
};

static gboolean groups_thousands(gunichar character, JtDecimal decimal)
{
    return character == (decimal == JT_DECIMAL_POINT ? ',' : '.') || character == '\'' ||
           character == 0x2019 || g_unichar_isspace(character);
}

/* Up to 15 digits, and the power of ten that they are divided by, are exact as doubles. Their
 * quotient is thus rounded once, just as by strtod(), in a fraction of the time. */
static gboolean parse_short(const char *text, char mark, double *value)
{
    double digits = 0;
    double divisor = 1;
    const char *point = NULL;
    const char *at = text;
    for (; at - text < 15 && (g_ascii_isdigit(*at) || (*at == mark && point == NULL)); at++) {
        if (*at == mark) {
            point = at;
            continue;
        }
        digits = digits * 10 + (*at - '0');
        divisor *= point != NULL ? 10 : 1;
    }
    *value = digits / divisor;
    return *at == '\0' && g_ascii_isdigit(*text);
}

gboolean jt_amount_parse(const char *text, JtDecimal decimal, double *value)
{
    if (parse_short(text, decimal == JT_DECIMAL_POINT ? '.' : ',', value))
        return TRUE;
    char plain[LONGEST_AMOUNT];
    gsize length = 0;
    gsize digits = 0; /* since the start, or the last separator */
    gboolean in_whole_part = TRUE;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (groups_thousands(character, decimal)) {
            const gboolean has_leading_zero = length == digits && digits > 0 && plain[0] == '0';
            if (!in_whole_part || digits < 1 || digits > 3 || has_leading_zero ||
                strspn(g_utf8_next_char(at), "0123456789") != 3)
                return FALSE;
            digits = 0;
            continue;
        }
        character = character == ',' ? '.' : character == 0x2212 ? '-' : character;
        if (character > 127 || strchr("0123456789+-.eE", (int)character) == NULL ||
            length + 1 == LONGEST_AMOUNT)
            return FALSE;
        digits += g_ascii_isdigit(character) ? 1 : 0;
        in_whole_part &= strchr(".eE", (int)character) == NULL;
        plain[length++] = (char)character;
    }
    plain[length] = '\0';
    char *end = NULL;
    *value = g_ascii_strtod(plain, &end);
    return length > 0 && *end == '\0' && isfinite(*value);
}

gboolean jt_amount_is_plausible(const char *text)
{
    double value = 0;
    return g_str_equal(text, JT_IMPOSSIBLE_TEXT) ||
           jt_amount_parse(text, JT_DECIMAL_POINT, &value) ||
           jt_amount_parse(text, JT_DECIMAL_COMMA, &value);
}

JtNotation jt_amount_notation(const char *text)
{
    const char *mark = strpbrk(text, "%/");
    return mark == NULL   ? JT_NOTATION_PLAIN
           : *mark == '/' ? JT_NOTATION_FRACTION
                          : JT_NOTATION_PERCENTAGE;
}

gboolean jt_share_parse(const char *text, JtDecimal decimal, double *value)
{
    const char *mark = strpbrk(text, "%/");
    if (mark == NULL)
        return jt_amount_parse(text, decimal, value);
    g_autofree char *head = g_strndup(text, (gsize)(mark - text));
    double divisor = 100;
    if (!jt_amount_parse(jt_trim(head, head + strlen(head)), decimal, value) ||
        (*mark == '%' ? mark[1] != '\0'
                      : !jt_amount_parse(mark + 1 + strspn(mark + 1, " "), decimal, &divisor)))
        return FALSE;
    *value /= divisor;
    return isfinite(*value);
}

gboolean jt_share_is_plausible(const char *text)
{
    const JtNotation notation = jt_amount_notation(text);
    double value = 0;
    const double most = notation == JT_NOTATION_PERCENTAGE ? INFINITY : 1;
    return notation != JT_NOTATION_PLAIN &&
           ((jt_share_parse(text, JT_DECIMAL_POINT, &value) && value <= most) ||
            (jt_share_parse(text, JT_DECIMAL_COMMA, &value) && value <= most));
}

gboolean jt_is_missing(const char *text)
{
    static const char *const spellings[] = {"NA",  "N/A",  "n/a",  "#N/A", "NaN",
                                            "nan", "NULL", "<NA>", ".",    NULL};
    /* This runs for every field, and few begin like any of those. */
    const char first = *text;
    return first == '\0' ||
           ((first == 'N' || first == 'n' || first == '#' || first == '<' || first == '.') &&
            g_strv_contains(spellings, text));
}
