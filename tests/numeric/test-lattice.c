/* What a run of 4ti2 leaves behind. Each test has a folder of its own for PATH and TMPDIR. */
#include "support/support.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>

/* It tells its process number through the test's pipe, and then never ends. */
static const char STAND_IN[] = "#!/bin/sh\necho $$ >\"$TMPDIR/../started\"\nexec sleep 1000\n";

typedef struct {
    char *root;
    char *temporary;
    char *program;
    char *started;
} Fixture;

static void set_up(Fixture *fixture, gconstpointer data)
{
    fixture->root = g_dir_make_tmp("lattice-XXXXXX", NULL);
    /* 4ti2's scripts would split this name. */
    fixture->temporary = g_build_filename(fixture->root, "a b", NULL);
    fixture->program = g_build_filename(fixture->root, "4ti2-zbasis", NULL);
    fixture->started = g_build_filename(fixture->root, "started", NULL);
    g_assert_no_errno(g_mkdir(fixture->temporary, 0700));
    g_assert_no_errno(mkfifo(fixture->started, 0600));
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    char *paths[] = {fixture->temporary, fixture->program, fixture->started, fixture->root};
    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        (void)g_remove(paths[i]);
        g_free(paths[i]);
    }
}

static void lead_group(gpointer unused)
{
    setpgid(0, 0);
}

static GSubprocess *start(const Fixture *fixture)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autofree char *path = g_strconcat(fixture->root, ":", g_getenv("PATH"), NULL);
    g_autofree char *document = support_path("data/examples/20-cancer.jointly");
    g_subprocess_launcher_setenv(launcher, "PATH", path, TRUE);
    g_subprocess_launcher_setenv(launcher, "TMPDIR", fixture->temporary, TRUE);
    g_subprocess_launcher_set_child_setup(launcher, lead_group, NULL, NULL);
    GSubprocess *cli =
        g_subprocess_launcher_spawn(launcher, NULL, g_getenv("JOINTLY_CLI"), "run", document, NULL);
    g_assert_nonnull(cli);
    return cli;
}

static gboolean is_empty(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    return g_dir_read_name(listing) == NULL;
}

/* A process that has ended has no program, even before it is reaped. */
static gboolean is_running(const char *number)
{
    g_autofree char *link = g_build_filename("/proc", number, "exe", NULL);
    return g_file_test(link, G_FILE_TEST_EXISTS);
}

static void test_finished(Fixture *fixture, gconstpointer data)
{
    g_autoptr(GSubprocess) cli = start(fixture);
    g_assert_true(g_subprocess_wait_check(cli, NULL, NULL));
    g_assert_true(is_empty(fixture->temporary));
}

static void test_killed(Fixture *fixture, gconstpointer with_group)
{
    g_assert_true(g_file_set_contents_full(fixture->program, STAND_IN, -1, G_FILE_SET_CONTENTS_NONE,
                                           0700, NULL));
    g_autoptr(GSubprocess) cli = start(fixture);
    g_autofree char *number = NULL;
    g_assert_true(g_file_get_contents(fixture->started, &number, NULL, NULL));
    g_assert_true(is_running(g_strstrip(number)));
    g_assert_false(is_empty(fixture->temporary));

    const pid_t pid = (pid_t)g_ascii_strtoll(g_subprocess_get_identifier(cli), NULL, 10);
    g_assert_cmpint(pid, >, 1);
    g_assert_no_errno(kill(with_group != NULL ? -pid : pid, SIGKILL));
    g_assert_true(g_subprocess_wait(cli, NULL, NULL));
    for (guint tries = 0; tries < 6000 && !is_empty(fixture->temporary); tries++)
        g_usleep(10000);
    g_assert_true(is_empty(fixture->temporary));
    g_assert_false(is_running(number));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add("/lattice/finished", Fixture, NULL, set_up, test_finished, tear_down);
    g_test_add("/lattice/killed", Fixture, NULL, set_up, test_killed, tear_down);
    g_test_add("/lattice/killed-with-group", Fixture, "group", set_up, test_killed, tear_down);
    return g_test_run();
}
