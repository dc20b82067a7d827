/* Runs a fuzz target once on each file of a folder, without libFuzzer. */
#include "fuzz/fuzz.h"
#include "support/support.h"

static void replay(gconstpointer path)
{
    g_autoptr(GBytes) input = support_read(path);
    /* An exact copy lets AddressSanitizer see a read past the end. */
    g_autofree guint8 *data = g_memdup2(g_bytes_get_data(input, NULL), g_bytes_get_size(input));
    LLVMFuzzerTestOneInput(data, g_bytes_get_size(input));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    LLVMFuzzerInitialize(&argc, &argv);
    g_assert_cmpint(argc, ==, 2);
    g_autofree char *relative = g_build_filename("tests/fuzz/inputs", argv[1], NULL);
    g_autofree char *folder = support_path(relative);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(listing);
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *test = g_strdup_printf("/%s/%s", argv[1], name);
        g_test_add_data_func_full(test, g_build_filename(relative, name, NULL), replay, g_free);
    }
    return g_test_run();
}
