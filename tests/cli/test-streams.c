/* jointly-cli among pipes, terminals and signals, and with files that it cannot write. */
#define _GNU_SOURCE /* for ptsname() and F_SETPIPE_SZ */
#include "cli/call.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <poll.h>

/* The second analysis would take minutes. */
static const char QUICK_THEN_ENDLESS[] = "{'format': 'jointly', 'version': 1, " PAIR(
    "[0.25, 0.75, 0.5, 0.5]", "[0.3, 0.7, 0.6, 0.4]",
    "{'name': 'Quick', 'kind': 'synthesis'}, "
    "{'name': 'Endless\\u001b', 'kind': 'study', 'design': 'monte-carlo', 'replications': 100000, "
    "'draws': 10000}") "}";

static char *put_document(const char *folder, const char *text)
{
    g_autofree char *json = support_json(text);
    return put_file(folder, "a.jointly", json, 0644);
}

/* The shell passes on the limit of time, and the input is a pipe. */
static Call call_with_input(const char *file, const char *const *arguments)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *pipe = g_build_filename(folder, "pipe", NULL);
    g_assert_no_errno(mkfifo(pipe, 0600));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "/bin/sh", "-c",
                            "cat \"$1\" >\"$0\" & shift; exec \"$@\" <\"$0\"", pipe, file,
                            g_getenv("JOINTLY_CLI"), NULL);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) command = g_strv_builder_end(builder);
    return call_program((const char *const *)command);
}

static void test_standard_input(void)
{
    static const struct {
        const char *file;
        const char *arguments[7];
        const char *output;
    } cases[] = {
        {EXAMPLE, {"run", "-"}, "Incompatible. The odds ratio"},
        {EXAMPLE, {"run", "--json", "--", "-"}, "\"verdict\": \"incompatible\""},
        {EXAMPLE, {"table", "-", "P(Region | Vote)"}, "\nyes,North,0.3333333333333333\n"},
        {BOOK, {"import", "-", "--sheet", "Shares"}, "[0.25, 0.75, 0.4, 0.6]"},
        {BOOK, {"import", "-", "--sheet", "Shares", "--into", EXAMPLE}, "P(Region | Vote)"},
        {EXAMPLE, {"import", BOOK, "--sheet", "Shares", "--into", "-"}, "P(Region | Vote)"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Call) call = call_with_input(cases[i].file, cases[i].arguments);
        g_assert_cmpint(call.status, ==, 0);
        assert_contains(call.out, cases[i].output);
    }
}

static void test_report_of_input(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_document(folder, "{'format': 'jointly', 'version': 1}");
    g_autofree char *report = g_build_filename(folder, "report.html", NULL);
    g_auto(Call) call = call_with_input(document, WORDS("report", "-", report));
    g_assert_cmpint(call.status, ==, 0);
    g_autofree char *html = NULL;
    g_assert_true(g_file_get_contents(report, &html, NULL, NULL));
    assert_contains(html, "<title>Untitled model</title>");
}

static void test_bad_input(void)
{
    g_auto(Call) prose = call_with_input("LICENSE", WORDS("run", "-"));
    g_auto(Call) empty = CALL("table", "-", "n");
    g_auto(Call) twice = CALL("import", "-", "--into", "-");
    g_auto(Call) folder = call_program(WORDS("/bin/sh", "-c", "exec \"$JOINTLY_CLI\" import - <."));
    g_assert_true(prose.status == 2 && empty.status == 2 && twice.status == 2 &&
                  folder.status == 2);
    assert_contains(prose.err, "jointly-cli: Standard input: ");
    assert_contains(empty.err, "jointly-cli: Standard input: ");
    assert_contains(twice.err, "not for both");
    assert_contains(folder.err, "Standard input: It cannot be read: Is a directory.");
}

/* A call that is still running. */
typedef struct {
    GPid process;
    int out;
    int err;
} Running;

static void clear_running(Running *running)
{
    close(running->out);
    close(running->err);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Running, clear_running)

/* A shell ignores Ctrl+C in what it runs in the background, as it may run the tests, and GIO
 * ignores broken pipes. */
static void prepare(gpointer unused)
{
    (void)signal(SIGINT, SIG_DFL);
    (void)signal(SIGPIPE, SIG_DFL);
    limit_time(NULL);
}

static void open_terminal(int ends[2])
{
    ends[0] = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_assert_true(ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0);
    ends[1] = open(ptsname(ends[0]), O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_assert_cmpint(ends[1], >=, 0);
}

/* The output's pipe holds one page, so a longer result is stuck until the test reads it. */
static Running start(const char *const *arguments, gboolean has_terminal)
{
    int out[2];
    int err[2];
    g_assert_true(g_unix_open_pipe(out, FD_CLOEXEC, NULL));
    g_assert_no_errno(fcntl(out[0], F_SETPIPE_SZ, 1));
    if (has_terminal)
        open_terminal(err);
    else
        g_assert_true(g_unix_open_pipe(err, FD_CLOEXEC, NULL));
    g_auto(GStrv) command = make_command(arguments);
    Running running = {.out = out[0], .err = err[0]};
    g_assert_true(g_spawn_async_with_fds(SOURCE_ROOT, command, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
                                         prepare, NULL, &running.process, -1, out[1], err[1],
                                         NULL));
    close(out[1]);
    close(err[1]);
    return running;
}

/* Appends what arrives until `words` have, or to the end if they are NULL. */
static void read_until(int stream, GString *text, const char *words)
{
    while (words == NULL || strstr(text->str, words) == NULL) {
        g_assert_cmpint(poll(&(struct pollfd){stream, POLLIN, 0}, 1, 1000 * PATIENCE_SECONDS), ==,
                        1);
        char chunk[256];
        const gssize count = read(stream, chunk, sizeof chunk);
        if (count <= 0) {
            g_assert_cmpstr(words, ==, NULL);
            return;
        }
        g_string_append_len(text, chunk, count);
    }
}

static void interrupt(const Running *running, GString *out, GString *err)
{
    g_assert_no_errno(kill(running->process, SIGINT));
    read_until(running->out, out, NULL);
    read_until(running->err, err, NULL);
    const int status = await_child(running->process);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
}

static void test_interrupted(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_document(folder, QUICK_THEN_ENDLESS);
    g_autofree char *whole = g_build_filename(folder, "whole", NULL);
    g_autofree char *part = g_build_filename(folder, "part", NULL);
    g_auto(Call) alone = CALL("run", document, "--analysis", "Quick", "--out", whole);
    assert_contains(alone.out, "Incompatible.");

    g_auto(Running) running = start(WORDS("run", document, "--out", part), FALSE);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) err = g_string_new(NULL);
    read_until(running.out, out, alone.out);
    interrupt(&running, out, err);
    g_assert_cmpstr(out->str, ==, alone.out);
    g_assert_cmpstr(err->str, ==, "");
    g_auto(GStrv) expected = list_folder(whole);
    g_auto(GStrv) found = list_folder(part);
    g_assert_true(g_strv_contains((const char *const *)found, "Quick-joint.csv"));
    g_assert_cmpstrv(found, expected);
}

/* The first result, of 4,096 cells, is longer than any pipe of one page. */
static char *put_long_document(const char *folder)
{
    g_autoptr(GString) text = g_string_new("{'format': 'jointly', 'version': 1, 'variables': [");
    for (guint v = 0; v < 4; v++)
        g_string_append_printf(
            text, "%s{'name': '%c', 'levels': ['0', '1', '2', '3', '4', '5', '6', '7']}",
            v > 0 ? ", " : "", 'A' + v);
    g_string_append(
        text,
        "], 'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B', 'C', 'D'], 'values': [1");
    for (guint i = 1; i < 4096; i++)
        g_string_append(text, ", 1");
    g_string_append(text,
                    "]}], 'analyses': [{'name': 'First', 'kind': 'loglinear', 'counts': 'n'}, "
                    "{'name': 'Second', 'kind': 'loglinear', 'counts': 'n'}]}");
    return put_document(folder, text->str);
}

static void assert_lists_one(const GString *out, const char *table, gsize n_rows)
{
    g_autoptr(json_t) json = json_loads(out->str, 0, NULL);
    const json_t *results = json_object_get(json, "analyses");
    g_assert_cmpuint(json_array_size(results), ==, 1);
    const json_t *tables = json_object_get(json_array_get(results, 0), "tables");
    g_assert_cmpuint(json_array_size(json_object_get(json_object_get(tables, table), "rows")), ==,
                     n_rows);
}

static void test_interrupted_while_printing(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_long_document(folder);
    g_auto(Running) running = start(WORDS("run", document, "--json"), FALSE);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) err = g_string_new(NULL);
    read_until(running.out, out, "First");
    interrupt(&running, out, err);
    assert_lists_one(out, "cells", 4096);
}

static void test_interrupted_again(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_long_document(folder);
    g_auto(Running) running = start(WORDS("run", document), FALSE);
    g_autoptr(GString) out = g_string_new(NULL);
    read_until(running.out, out, "First");
    int status = 0;
    wait_until(kill(running.process, SIGINT) == 0 &&
               waitpid(running.process, &status, WNOHANG) > 0);
    g_assert_cmpint(WTERMSIG(status), ==, SIGINT);
}

static void test_reader_leaves(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_long_document(folder);
    g_autofree char *cells = g_build_filename(folder, "First-cells.csv", NULL);
    const Running running = start(WORDS("run", document, "--out", folder), FALSE);
    g_autoptr(GString) out = g_string_new(NULL);
    read_until(running.out, out, "First");
    close(running.out);
    g_assert_cmpint(WTERMSIG(await_child(running.process)), ==, SIGPIPE);
    close(running.err);
    g_assert_true(g_file_test(cells, G_FILE_TEST_IS_REGULAR));
}

static void test_progress(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_document(folder, QUICK_THEN_ENDLESS);
    g_auto(Running) running = start(WORDS("run", document, "--json", "--summary"), TRUE);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) err = g_string_new(NULL);
    /* The control character of the name has become a space. */
    read_until(running.err, err, "Running 2 of 2: Endless  (0%)");
    assert_contains(err->str, "Running 1 of 2: Quick");
    interrupt(&running, out, err);
    g_assert_true(g_str_has_suffix(err->str, "\r\033[K"));
    assert_lists_one(out, "joint", 0);
}

static void test_failing_files(void)
{
    static const char *const blocked[] = {"One-joint.csv", "One-plan.csv", "One-trace.csv",
                                          "One-M.svg", "One-graph.svg"};
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *document = put_document(
        folder,
        "{'format': 'jointly', 'version': 1, " PAIR(
            "[0.25, 0.75, 0.5, 0.5]", "[0.3, 0.7, 0.6, 0.4]",
            "{'name': 'One', 'kind': 'synthesis'}, {'name': 'Two', 'kind': 'synthesis'}") "}");
    g_autofree char *out = g_build_filename(folder, "out", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(blocked); i++) {
        g_autofree char *path = g_build_filename(out, blocked[i], NULL);
        g_assert_no_errno(g_mkdir_with_parents(path, 0700));
    }
    g_auto(Call) call = CALL("run", document, "--out", out);
    g_assert_cmpint(call.status, ==, 2);
    assert_contains(call.out, "== Two ==");
    assert_contains(call.err, "”: it is not an ordinary file.");
    assert_contains(call.err, "2 more files could not be written.");
    /* The two analyses are alike, so each has the same files. */
    g_auto(GStrv) names = list_folder(out);
    const guint half = g_strv_length(names) / 2;
    g_assert_cmpuint(half, >, G_N_ELEMENTS(blocked));
    for (guint i = 0; i < half; i++)
        g_assert_cmpstr(names[i] + strlen("One"), ==, names[half + i] + strlen("Two"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_setenv("JOINTLY_THREADS", "1", TRUE);
    g_setenv("TERM", "xterm", TRUE);
    g_test_add_func("/cli/standard-input", test_standard_input);
    g_test_add_func("/cli/report-of-input", test_report_of_input);
    g_test_add_func("/cli/bad-input", test_bad_input);
    g_test_add_func("/cli/interrupted", test_interrupted);
    g_test_add_func("/cli/interrupted-while-printing", test_interrupted_while_printing);
    g_test_add_func("/cli/interrupted-again", test_interrupted_again);
    g_test_add_func("/cli/reader-leaves", test_reader_leaves);
    g_test_add_func("/cli/progress", test_progress);
    g_test_add_func("/cli/failing-files", test_failing_files);
    return g_test_run();
}
