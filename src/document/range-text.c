#include "document/range-text.h"

#include "base/number.h"

#include <string.h>

enum {
    LONGEST_RANGE = 200,
    LONGEST_SHORT_DECIMAL = 8,
};

gboolean jt_range_parse(const char *text, double *lower, double *upper)
{
    const char *start = text + strspn(text, " ");
    if (*start == *JT_UNKNOWN_TEXT && start[1 + strspn(start + 1, " ")] == '\0') {
        *lower = 0;
        *upper = 1;
        return TRUE;
    }
    const char *dots = strstr(text, "..");
    if (dots == NULL)
        return FALSE;
    g_autofree char *first = g_strndup(text, (gsize)(dots - text));
    return jt_number_parse(first, lower) && jt_number_parse(dots + 2, upper);
}

/* NULL unless both are numbers. */
static char *join(const char *typed_lower, const char *typed_upper)
{
    g_autofree char *first = jt_number_normalise(typed_lower, TRUE);
    g_autofree char *second = jt_number_normalise(typed_upper, TRUE);
    double lower = 0;
    double upper = 0;
    if (!jt_number_parse(first, &lower) || !jt_number_parse(second, &upper))
        return NULL;
    /* The point of "0." would run into the two that follow. */
    if (g_str_has_suffix(first, "."))
        first[strlen(first) - 1] = '\0';
    /* In "20-40%" the sign is that of both, but not in "0.2-40%" if that is in order. */
    const gboolean shares_sign = g_str_has_suffix(second, "%") && strchr(first, '%') == NULL &&
                                 !jt_number_is_fraction(first) && (lower > upper || lower >= 1);
    return g_strconcat(first, shares_sign ? "%" : "", "..", second, NULL);
}

char *jt_range_normalise(const char *typed)
{
    static const char *const below[] = {"<=", "<", "≤"};
    static const char *const above[] = {">=", ">", "≥"};
    static const char *const between[] = {"..", "…", "-", "–", "—", "−"};
    double number = 0;
    if (strlen(typed) > LONGEST_RANGE || jt_number_parse(typed, &number))
        return NULL;
    typed += strspn(typed, " ");
    for (gsize i = 0; i < G_N_ELEMENTS(below); i++) {
        if (g_str_has_prefix(typed, below[i]))
            return join("0", typed + strlen(below[i]));
        if (g_str_has_prefix(typed, above[i]))
            return join(typed + strlen(above[i]), "1");
    }
    for (gsize i = 0; i < G_N_ELEMENTS(between); i++) {
        for (const char *at = typed; (at = strstr(at, between[i])) != NULL; at++) {
            g_autofree char *first = g_strndup(typed, (gsize)(at - typed));
            char *range = join(first, at + strlen(between[i]));
            if (range != NULL)
                return range;
        }
    }
    return NULL;
}

static char *write_end(double value)
{
    char buffer[JT_NUMBER_SIZE];
    /* 0.1 + 0.2 is to be 0.3. */
    if (strlen(g_ascii_formatd(buffer, sizeof buffer, "%.15g", value)) <= LONGEST_SHORT_DECIMAL)
        return g_strdup(buffer);
    char *fraction = jt_number_as_fraction(value);
    return fraction != NULL ? fraction : g_strdup(jt_number_exact(value, buffer));
}

char *jt_range_to_text(double lower, double upper)
{
    g_autofree char *first = write_end(lower);
    g_autofree char *second = write_end(upper);
    if (g_str_equal(first, second))
        return g_steal_pointer(&first);
    if (g_str_equal(first, "0") && g_str_equal(second, "1"))
        return g_strdup(JT_UNKNOWN_TEXT);
    return g_strconcat(first, "..", second, NULL);
}
