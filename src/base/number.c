#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 400,
    LARGEST_DENOMINATOR = 10000,
};

static char *trim(const char *text)
{
    while (*text != '\0' && g_unichar_isspace(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    const char *end = text + strlen(text);
    while (end > text && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    return g_strndup(text, (gsize)(end - text));
}

/* Copies `text` as ASCII, mapping the signs that word processors substitute. */
static gboolean to_ascii(const char *text, char ascii[LONGEST_NUMBER])
{
    gsize length = 0;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isspace(character))
            character = ' ';
        else if (character == 0x2212)
            character = '-';
        else if (character == 0x2044)
            character = '/';
        if (character > 127 || length + 1 == LONGEST_NUMBER)
            return FALSE;
        ascii[length++] = (char)character;
    }
    ascii[length] = '\0';
    return TRUE;
}

static gboolean could_group_thousands(const char *text)
{
    const char *digits = text + strspn(text, " +-");
    const gsize before = strspn(digits, "0123456789");
    if (before < 1 || before > 3 || digits[0] == '0' || digits[before] != ',')
        return FALSE;
    return strspn(digits + before + 1, "0123456789") == 3 && strpbrk(text, "%eE") == NULL;
}

/* Reads one decimal and the spaces around it. g_ascii_strtod alone would also take "nan",
 * "inf" and hexadecimal. */
static gboolean read_decimal(const char **cursor, double *value)
{
    const char *start = *cursor + strspn(*cursor, " ");
    char *end = NULL;
    *value = g_ascii_strtod(start, &end);
    if (end == start || strspn(start, "0123456789+-.eE") < (gsize)(end - start))
        return FALSE;
    *cursor = end + strspn(end, " ");
    return TRUE;
}

gboolean jt_number_parse(const char *text, double *value)
{
    /* Only a lone "½" is expanded: "1½" would become eleven halves. */
    g_autofree char *expanded = NULL;
    if ((guchar)text[0] > 127 && *g_utf8_next_char(text) == '\0')
        expanded = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);

    char ascii[LONGEST_NUMBER];
    if (!to_ascii(expanded != NULL ? expanded : text, ascii) || could_group_thousands(ascii))
        return FALSE;
    g_strdelimit(ascii, ",", '.');

    const char *cursor = ascii;
    double number = 0;
    double divisor = 1;
    if (!read_decimal(&cursor, &number))
        return FALSE;
    if (*cursor == '/') {
        cursor++;
        if (!read_decimal(&cursor, &divisor) || !(divisor > 0) || isinf(divisor))
            return FALSE;
    } else if (*cursor == '%') {
        divisor = 100;
        cursor += 1 + strspn(cursor + 1, " ");
    }
    if (*cursor != '\0' || !isfinite(number / divisor))
        return FALSE;
    *value = number == 0 ? 0 : number / divisor;
    return TRUE;
}

char *jt_number_normalise(const char *text, gboolean comma_is_decimal)
{
    g_autofree char *trimmed = trim(text);
    g_autofree char *pointed = g_strdelimit(g_strdup(trimmed), ",", '.');
    double value = 0;
    if (jt_number_parse(comma_is_decimal ? pointed : trimmed, &value))
        return g_steal_pointer(&pointed);
    return g_steal_pointer(&trimmed);
}

gboolean jt_number_is_fraction(const char *text)
{
    return strchr(text, '/') != NULL || strstr(text, "⁄") != NULL ||
           g_unichar_type(g_utf8_get_char(text)) == G_UNICODE_OTHER_NUMBER;
}

double jt_number_rounding(const char *text)
{
    const char *point = strpbrk(text, ".,");
    const gboolean percent = strchr(text, '%') != NULL;
    if (jt_number_is_fraction(text))
        return 0;
    double places = point != NULL ? (double)strspn(point + 1, "0123456789") : 0;
    const char *exponent = strpbrk(text, "eE");
    if (exponent != NULL)
        places -= g_ascii_strtod(exponent + 1, NULL);
    if (point == NULL && !percent && !(places > 0))
        return 0;
    /* A zero is finite with any exponent, as in "0.0e999". */
    return 0.5 * pow(10, fmin(-(places + (percent ? 2 : 0)), DBL_MAX_10_EXP));
}

const char *jt_number_exact(double value, char buffer[JT_NUMBER_SIZE])
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    /* Counts come by the million, and their digits need no search. */
    if (value >= 1 && value < 1e15 && value == floor(value)) {
        g_snprintf(buffer, JT_NUMBER_SIZE, "%" G_GINT64_FORMAT, (gint64)value);
        return buffer;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(buffer, JT_NUMBER_SIZE, formats[i], value);
        if (g_ascii_strtod(buffer, NULL) == value)
            break;
    }
    return buffer;
}

char *jt_number_as_fraction(double value)
{
    if (!(value >= 0 && value < 1e9))
        return NULL;
    /* The convergents of the continued fraction are the only candidates. */
    double numerator[2] = {1, floor(value)};
    double denominator[2] = {0, 1};
    double rest = value - floor(value);
    while (denominator[1] <= LARGEST_DENOMINATOR) {
        if (fabs(numerator[1] / denominator[1] - value) <= 1e-14 * value) {
            return denominator[1] == 1 ? g_strdup_printf("%.0f", numerator[1])
                                       : g_strdup_printf("%.0f/%.0f", numerator[1], denominator[1]);
        }
        const double term = floor(1 / rest);
        rest = 1 / rest - term;
        const double next_numerator = term * numerator[1] + numerator[0];
        const double next_denominator = term * denominator[1] + denominator[0];
        numerator[0] = numerator[1];
        numerator[1] = next_numerator;
        denominator[0] = denominator[1];
        denominator[1] = next_denominator;
    }
    return NULL;
}

char *jt_number_format_power(int exponent)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    g_autofree char *digits = g_strdup_printf("%d", exponent);
    GString *text = g_string_new("10");
    for (const char *digit = digits; *digit != '\0'; digit++)
        g_string_append(text, *digit == '-' ? "⁻" : raised[*digit - '0']);
    return g_string_free(text, FALSE);
}

static char *format_scientific(double value, int digits)
{
    g_autofree char *text = g_strdup_printf("%.*e", digits - 1, value);
    char *exponent = strchr(text, 'e');
    *exponent = '\0';
    g_autofree char *power = jt_number_format_power((int)g_ascii_strtoll(exponent + 1, NULL, 10));
    return g_strconcat(text, "×", power, NULL);
}

static char *format_not_finite(double value)
{
    if (isnan(value))
        return g_strdup("—");
    return g_strdup(value > 0 ? "∞" : "−∞");
}

char *jt_number_format(double value, int digits)
{
    if (!isfinite(value))
        return format_not_finite(value);
    const double size = fabs(value);
    if (size >= 1e16 || (size > 0 && size < 1e-4))
        return format_scientific(value, digits);
    if (size >= pow(10, digits) - 0.5)
        return g_strdup_printf("%.0f", value);
    return g_strdup_printf("%.*g", digits, value + 0.0);
}

char *jt_number_format_fixed(double value, int decimals)
{
    if (!isfinite(value))
        return format_not_finite(value);
    const double size = fabs(value);
    if (size >= 1e16 || (size > 0 && size < pow(10, -decimals)))
        return format_scientific(value, 3);
    return g_strdup_printf("%.*f", decimals, value + 0.0);
}
