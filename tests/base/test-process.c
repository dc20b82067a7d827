#include "base/fixtures.h"
#include "base/process.h"

#define SPIN "sh -c 'while :; do :; done'"

static JtProcessEnd run_script(const char *script, const char *folder, guint seconds)
{
    const JtProcessRequest request = {.arguments =
                                          (const char *const[]){"/bin/sh", "-c", script, NULL},
                                      .folder = folder,
                                      .output = -1,
                                      .limits = {.seconds = seconds}};
    JtProcessEnd end;
    limit_time(NULL);
    g_assert_true(jt_process_run(&request, &end, NULL, NULL));
    alarm(0);
    return end;
}

static void test_ends(void)
{
    static const struct {
        const char *script;
        gboolean has_succeeded;
        gboolean has_used_its_time;
    } cases[] = {{"exit 0", TRUE, FALSE},
                 {"exit 3", FALSE, FALSE},
                 {"kill -s KILL $$", FALSE, FALSE},
                 {"exec " SPIN, FALSE, TRUE},
                 /* A script that hides how its command ended, which did not heed SIGXCPU. */
                 {"trap '' XCPU; " SPIN "; exit 1", FALSE, TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const JtProcessEnd end = run_script(cases[i].script, "/", 1);
        g_assert_cmpint(end.has_succeeded, ==, cases[i].has_succeeded);
        g_assert_cmpint(end.has_used_its_time, ==, cases[i].has_used_its_time);
        g_assert_cmpuint(end.seconds, ==, 1);
    }
}

static void test_straggler(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_assert_true(run_script("sleep 300 & echo $! >started", folder, 10).has_succeeded);
    g_autofree char *started = g_build_filename(folder, "started", NULL);
    const pid_t straggler = read_process_number(started);
    g_assert_cmpint(straggler, >, 1);
    wait_until(!is_running(straggler));
}

static void test_absent_program(void)
{
    const JtProcessRequest request = {.arguments = (const char *const[]){"/absent/program", NULL},
                                      .output = -1,
                                      .limits = {.seconds = 1}};
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_process_run(&request, &(JtProcessEnd){0}, NULL, &error));
    g_assert_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT);
    /* The group's leader is gone too. */
    g_assert_cmpint(waitpid(-1, NULL, WNOHANG), ==, -1);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/process/ends", test_ends);
    g_test_add_func("/process/straggler", test_straggler);
    g_test_add_func("/process/absent-program", test_absent_program);
    return g_test_run();
}
