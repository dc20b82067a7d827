#include "base/number.h"
#include "support/support.h"

static void test_parse(void)
{
    static const struct {
        const char *text;
        double value;
    } good[] = {{"0.25", 0.25},     {"0,25", 0.25},    {"1/4", 0.25},    {" 1 / 4 ", 0.25},
                {"25%", 0.25},      {"12,5 %", 0.125}, {"2.5e-1", 0.25}, {".5", 0.5},
                {"½", 0.5},         {"0,125", 0.125},  {"−2", -2},       {"\u00a03\u00a0", 3},
                {"5000000000", 5e9}};
    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        double value = NAN;
        g_assert_true(jt_number_parse(good[i].text, &value));
        assert_near(value, good[i].value, 0);
    }
    static const char *const bad[] = {"",    " ",    "abc", "nan",   "inf",   "0x10",
                                      "1/0", "1/-2", "1/",  "1e999", "1,234", "1.2.3",
                                      "1 2", "1½",   "5%%", "1/2/3"};
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(jt_number_parse(bad[i], &(double){0}));
}

static void assert_text(char *found, const char *expected)
{
    g_assert_cmpstr(found, ==, expected);
    g_free(found);
}

static void test_normalise(void)
{
    assert_text(jt_number_normalise(" 0,30 ", FALSE), "0.30");
    assert_text(jt_number_normalise("1,000", TRUE), "1.000");
    assert_text(jt_number_normalise("1,000", FALSE), "1,000");
    assert_text(jt_number_normalise("a, b", TRUE), "a, b");
}

static void test_rounding(void)
{
    assert_near(jt_number_rounding("0.33"), 0.005, 1e-18);
    assert_near(jt_number_rounding("33%"), 0.005, 1e-18);
    assert_near(jt_number_rounding("3.3e-2"), 0.0005, 1e-18);
    assert_near(jt_number_rounding("1/3"), 0, 0);
    assert_near(jt_number_rounding("1"), 0, 0);
}

static void test_format(void)
{
    char buffer[JT_NUMBER_SIZE];
    g_assert_cmpstr(jt_number_exact(0.1, buffer), ==, "0.1");
    g_assert_cmpstr(jt_number_exact(0.1 + 0.2, buffer), ==, "0.30000000000000004");
    assert_text(jt_number_as_fraction(2.0 / 3), "2/3");
    assert_text(jt_number_as_fraction(4.5), "9/2");
    assert_text(jt_number_as_fraction(0), "0");
    assert_text(jt_number_as_fraction(G_PI), NULL);
    assert_text(jt_number_format(4.6512e-11, 3), "4.65×10⁻¹¹");
    assert_text(jt_number_format(-0.0, 3), "0");
    assert_text(jt_number_format_fixed(-0.0, 2), "0.00");
    assert_text(jt_number_format(362880, 3), "362880");
    assert_text(jt_number_format_fixed(0.10627, 4), "0.1063");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/number/parse", test_parse);
    g_test_add_func("/number/normalise", test_normalise);
    g_test_add_func("/number/rounding", test_rounding);
    g_test_add_func("/number/format", test_format);
    return g_test_run();
}
