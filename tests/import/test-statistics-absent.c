/* A build without ReadStat still knows the files, and says what it needs. */
#include "import/summary.h"

static void test_refusal(gconstpointer name)
{
    g_autoptr(GBytes) bytes = read_fixture(name);
    assert_imports(bytes, OPTIONS(0), "Install ReadStat", NULL);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_data_func("/import/statistics/sav", "haven.sav", test_refusal);
    g_test_add_data_func("/import/statistics/dta", "haven.dta", test_refusal);
    return g_test_run();
}
