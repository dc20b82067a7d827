#include "base/text.h"
#include "support/support.h"

static void test_shorten(void)
{
    static const struct {
        const char *text;
        gsize most;
        const char *start;
        const char *ends;
    } cases[] = {{"", 1, "", ""},
                 {"Größe", 5, "Größe", "Größe"},
                 {"Größe", 4, "Größ…", "Gr…e"},
                 {"Größe", 1, "G…", "…"},
                 {"日本語の表です", 5, "日本語の表…", "日本…です"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *start = jt_text_shorten(cases[i].text, cases[i].most);
        g_autofree char *ends = jt_text_shorten_middle(cases[i].text, cases[i].most);
        g_assert_cmpstr(start, ==, cases[i].start);
        g_assert_cmpstr(ends, ==, cases[i].ends);
    }
}

static void test_ending(void)
{
    g_autofree char *cut = jt_text_shorten_with("Größe", 3, " etc.");
    g_autofree char *whole = jt_text_shorten_with("Größe", 5, " etc.");
    g_assert_cmpstr(cut, ==, "Grö etc.");
    g_assert_cmpstr(whole, ==, "Größe");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/text/shorten", test_shorten);
    g_test_add_func("/text/ending", test_ending);
    return g_test_run();
}
