/* The time that jointly-cli takes to import a million cases, which must be under two seconds. */
#include "base/fixtures.h"

#include <glib/gstdio.h>
#include <gsl/gsl_statistics_double.h>

enum {
    CASES = 1000000,
    ROUNDS = 5,
};

static const double MOST_SECONDS = 2;

static void write_cases(const char *path, gboolean is_weighted)
{
    static const char *const levels[][4] = {
        {"male", "female", "male", "female"},         {"North", "South", "East", "West"},
        {"18-29", "30-44", "45-64", "65+"},           {"yes", "no", "undecided", "absent"},
        {"none", "primary", "secondary", "tertiary"}, {"1", "2", "3", "4"}};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new("id,Sex,Region,Age,Vote,Education,Score");
    g_string_append(text, is_weighted ? ",weight\n" : "\n");
    for (guint i = 0; i < CASES; i++) {
        g_string_append_printf(text, "%u", i + 1);
        for (gsize v = 0; v < G_N_ELEMENTS(levels); v++)
            g_string_append_printf(text, ",%s", levels[v][g_rand_int_range(random, 0, 4)]);
        g_string_append(text, !is_weighted ? "\n" : i % 2 == 0 ? ",0.75\n" : ",1.25\n");
    }
    g_assert_true(g_file_set_contents(path, text->str, (gssize)text->len, NULL));
}

static double time_import(const char *path)
{
    const char *argv[] = {g_getenv("JOINTLY_CLI"), "import", path, NULL};
    g_autofree char *notes = NULL;
    const gint64 start = g_get_monotonic_time();
    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, limit_time,
                               NULL, NULL, &notes, NULL, NULL));
    const gint64 end = g_get_monotonic_time();
    assert_contains(notes, "2048 cells and a total of 1000000.");
    return (double)(end - start) / G_TIME_SPAN_SECOND;
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "cases.csv", NULL);
    gboolean is_quick = TRUE;
    for (gboolean is_weighted = FALSE; is_weighted <= TRUE; is_weighted++) {
        write_cases(path, is_weighted);
        double times[ROUNDS];
        for (guint round = 0; round < ROUNDS; round++)
            times[round] = time_import(path);
        const double median = gsl_stats_median(times, 1, ROUNDS);
        g_print("A million cases%-10s median %.2f s, worst %.2f s\n",
                is_weighted ? ", weighted" : "", median, gsl_stats_max(times, 1, ROUNDS));
        is_quick &= median < MOST_SECONDS;
    }
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(g_rmdir(folder));
    return is_quick ? 0 : 1;
}
