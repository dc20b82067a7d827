/* How 4ti2 is found and stopped, and what a run of it leaves behind. */
#include "base/fixtures.h"
#include "numeric/lattice.h"

#include <signal.h>

/* As in 4ti2's own release, the script stays, and a second process does the work. That one tells
 * its number, and outlasts the test's patience. */
static const char WRAPPER[] = "#!/bin/sh\n"
                              "sh -c 'echo $$ >\"$1\"; exec sleep 300' sh \"${0%/*}/started\"\n"
                              "exit $?\n";

/* The folder comes first in PATH. */
typedef struct {
    Folder *root;
    char *temporary;
    char *started;
    char *usual_path;
} Fixture;

static void set_up(Fixture *fixture, gconstpointer data)
{
    fixture->root = folder_new();
    /* 4ti2's scripts would split this name. */
    fixture->temporary = g_build_filename(fixture->root, "a b", NULL);
    fixture->started = g_build_filename(fixture->root, "started", NULL);
    fixture->usual_path = g_strdup(g_getenv("PATH"));
    g_assert_no_errno(g_mkdir(fixture->temporary, 0700));
    g_autofree char *path = g_strconcat(fixture->root, ":", fixture->usual_path, NULL);
    g_setenv("PATH", path, TRUE);
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    g_setenv("PATH", fixture->usual_path, TRUE);
    folder_free(fixture->root);
    g_free(fixture->temporary);
    g_free(fixture->started);
    g_free(fixture->usual_path);
}

static void install(const Fixture *fixture, const char *script)
{
    g_free(put_file(fixture->root, "4ti2-zbasis", script, 0700));
}

static pid_t await_worker(const Fixture *fixture)
{
    pid_t worker = 0;
    wait_until((worker = read_process_number(fixture->started)) > 0);
    wait_until(is_running(worker));
    return worker;
}

static void lead_group(gpointer unused)
{
    setpgid(0, 0);
    (void)signal(SIGINT, SIG_DFL);
    limit_time(NULL);
}

static GPid start_cli(const Fixture *fixture)
{
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "TMPDIR", fixture->temporary, TRUE);
    const char *arguments[] = {g_getenv("JOINTLY_CLI"), "run", "data/examples/20-cancer.jointly",
                               NULL};
    GPid cli = 0;
    g_assert_true(g_spawn_async(SOURCE_ROOT, (char **)arguments, environment,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, lead_group,
                                NULL, &cli, NULL));
    return cli;
}

static void test_finished(Fixture *fixture, gconstpointer data)
{
    g_assert_cmpint(await_child(start_cli(fixture)), ==, 0);
    g_assert_cmpuint(count_files(fixture->temporary), ==, 0);
}

typedef struct {
    int signal;
    gboolean is_for_group;
} Blow;

static void test_killed(Fixture *fixture, gconstpointer data)
{
    const Blow *blow = data;
    install(fixture, WRAPPER);
    const GPid cli = start_cli(fixture);
    const pid_t worker = await_worker(fixture);
    g_assert_cmpuint(count_files(fixture->temporary), ==, 1);
    g_assert_no_errno(kill(blow->is_for_group ? -cli : cli, blow->signal));
    g_assert_cmpint(WTERMSIG(await_child(cli)), ==, blow->signal);
    wait_until(!is_running(worker) && count_files(fixture->temporary) == 0);
}

/* Answers are remembered, so each question is about another matrix. */
static GError *fail_to_ask(GCancellable *cancellable)
{
    static gint32 asked = 0;
    g_autoptr(JtIntegers) matrix = jt_integers_new(1, 2);
    matrix->entries[0] = ++asked;
    GError *error = NULL;
    limit_time(NULL);
    g_assert_null(jt_lattice_basis(matrix, JT_BASIS_KERNEL, cancellable, &error));
    alarm(0);
    return error;
}

static void test_cancelled(Fixture *fixture, gconstpointer data)
{
    install(fixture, WRAPPER);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *job = g_thread_new("job", (GThreadFunc)fail_to_ask, cancellable);
    const pid_t worker = await_worker(fixture);
    g_cancellable_cancel(cancellable);
    wait_until(!is_running(worker));
    g_autoptr(GError) error = g_thread_join(job);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_failures(Fixture *fixture, gconstpointer data)
{
    static const struct {
        const char *script;
        JtError code;
        const char *words;
    } cases[] = {
        /* Only under the documented limit does the worker get the kernel's signal for it. */
        {"#!/bin/sh\nsh -c '[ $(ulimit -t) = 30 ] && kill -s XCPU $$'\nexit $?\n", JT_ERROR_LIMIT,
         "within 30 seconds"},
        {"#!/bin/sh\nexit 1\n", JT_ERROR_NUMERIC, "4ti2 failed"},
        {"#!/bin/sh\nexit 0\n", JT_ERROR_NUMERIC, "4ti2 failed"},
        {"#!/bin/sh\necho 1 2 0 >a.lat\n", JT_ERROR_LIMIT, "incomplete"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        install(fixture, cases[i].script);
        g_autoptr(GError) error = fail_to_ask(NULL);
        g_assert_error(error, JT_ERROR, (int)cases[i].code);
        assert_contains(error->message, cases[i].words);
    }
}

/* Each place is preferred to those before it. */
static void test_places(Fixture *fixture, gconstpointer data)
{
    static const char *const places[] = {"usr/lib/4ti2/bin/markov", "usr/lib64/4ti2/bin/markov",
                                         "markov", "4ti2_markov", "4ti2-markov"};
    g_setenv("PATH", fixture->root, TRUE);
    g_assert_null(jt_lattice_find_program(JT_BASIS_MARKOV, fixture->root));
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *program = put_file(fixture->root, places[i], "#!/bin/sh\n", 0700);
        g_autofree char *found = jt_lattice_find_program(JT_BASIS_MARKOV, fixture->root);
        g_assert_cmpstr(found, ==, program);
    }
}

static void add_test(const char *path, void (*test)(Fixture *, gconstpointer), gconstpointer data)
{
    g_test_add(path, Fixture, data, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    add_test("/lattice/finished", test_finished, NULL);
    add_test("/lattice/killed", test_killed, &(Blow){SIGKILL, FALSE});
    add_test("/lattice/killed-with-group", test_killed, &(Blow){SIGKILL, TRUE});
    add_test("/lattice/interrupted", test_killed, &(Blow){SIGINT, TRUE});
    add_test("/lattice/failures", test_failures, NULL);
    add_test("/lattice/places", test_places, NULL);
    add_test("/lattice/cancelled", test_cancelled, NULL);
    return g_test_run();
}
