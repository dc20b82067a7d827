/* Numbers as they are typed into cells, and amounts as files hold them. */
#include "fuzz/fuzz.h"

#include "base/number.h"
#include "document/cells.h"
#include "import/amount.h"

static void check_written(double value)
{
    char buffer[JT_NUMBER_SIZE];
    double back = NAN;
    g_assert_true(jt_number_parse(jt_number_exact(value, buffer), &back));
    g_assert_cmpfloat(back, ==, value);
    g_autofree char *fraction = jt_number_as_fraction(value);
    if (fraction != NULL) {
        g_assert_true(jt_number_parse(fraction, &back));
        g_assert_cmpfloat(fabs(back - value), <=, 1e-14 * value);
    }
    g_autofree char *rounded = jt_number_format(value, 3);
    g_autofree char *fixed = jt_number_format_fixed(value, 3);
    g_assert_true(g_utf8_validate(rounded, -1, NULL) && g_utf8_validate(fixed, -1, NULL));
}

static void check_typed(const char *text)
{
    double value = NAN;
    const gboolean is_number = jt_number_parse(text, &value);
    for (gboolean comma_is_decimal = FALSE; comma_is_decimal <= TRUE; comma_is_decimal++) {
        g_autofree char *stored = jt_number_normalise(text, comma_is_decimal);
        g_autofree char *again = jt_number_normalise(stored, comma_is_decimal);
        g_assert_true(g_utf8_validate(stored, -1, NULL));
        g_assert_cmpstr(again, ==, stored);
        double back = NAN;
        g_assert_true(!is_number || (jt_number_parse(stored, &back) && back == value));
    }
    if (!is_number)
        return;
    g_assert_true(isfinite(value));
    g_assert_true(isfinite(jt_number_rounding(text)));
    g_assert_cmpfloat(jt_number_rounding(text), >=, 0);
    check_written(value);
    g_autofree char *edited = jt_cell_to_text(jt_cell_from_text(text));
    g_assert_cmpfloat(jt_cell_from_text(edited).value, ==, value);
}

/* The two decimal marks mirror each other, and the C library says what the digits mean. */
static void check_amount(const char *text)
{
    g_autoptr(GString) mirrored = g_string_new(NULL);
    g_autoptr(GString) bare = g_string_new(NULL);
    for (const char *at = text; *at != '\0'; at++) {
        g_string_append_c(mirrored, (char)(*at == ',' ? '.' : *at == '.' ? ',' : *at));
        if (g_str_has_prefix(at, "−"))
            g_string_append_c(bare, '-');
        else if (strchr("0123456789+-.eE", *at) != NULL)
            g_string_append_c(bare, *at);
    }
    double value = NAN;
    double mirror = NAN;
    const gboolean is_share = jt_share_parse(text, JT_DECIMAL_POINT, &value);
    g_assert_cmpint(jt_share_parse(mirrored->str, JT_DECIMAL_COMMA, &mirror), ==, is_share);
    g_assert_true(!is_share || (isfinite(value) && mirror == value));
    g_assert_cmpint(jt_share_is_plausible(mirrored->str), ==, jt_share_is_plausible(text));
    if (!jt_amount_parse(text, JT_DECIMAL_POINT, &value))
        return;
    g_assert_cmpfloat(value, ==, g_ascii_strtod(bare->str, NULL));
    g_assert_true(jt_amount_is_plausible(text));
    g_assert_false(jt_is_missing(text));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size > 0 ? (const char *)data : "", size);
    /* Jansson, GTK and the importer's readers pass on nothing else. */
    if (!g_utf8_validate(text, -1, NULL))
        return 0;
    check_typed(text);
    check_amount(text);
    return 0;
}
