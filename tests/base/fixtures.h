/* Real folders and processes for tests, waits with a limit, and broken preconditions. */
#pragma once

#include "support/support.h"

#include <glib/gstdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Far more than anything takes, even under a sanitizer on a busy machine. */
#define PATIENCE_SECONDS 120

#define wait_until(condition)                                                                      \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const gint64 give_up = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;     \
        while (!(condition)) {                                                                     \
            if (g_get_monotonic_time() > give_up)                                                  \
                g_error("%s: waited in vain for %s", G_STRLOC, #condition);                        \
            g_usleep(2000);                                                                        \
        }                                                                                          \
    }                                                                                              \
    G_STMT_END

/* The statement must break a function's precondition, and be told so. */
#define assert_refused(statement)                                                                  \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_test_expect_message(G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL, "*assertion*failed*");           \
        statement;                                                                                 \
        g_test_assert_expected_messages();                                                         \
    }                                                                                              \
    G_STMT_END

/* Ends the calling process once patience has run out. As a GSpawnChildSetupFunc it limits any wait
 * for the child, since an alarm outlasts exec(). */
static inline void limit_time(gpointer unused)
{
    alarm(PATIENCE_SECONDS);
}

/* Returns the status when a child has ended or stopped. */
static inline int await_child(pid_t child)
{
    int status = 0;
    wait_until(waitpid(child, &status, WNOHANG | WUNTRACED) == child);
    return status;
}

/* A process that has ended has no program, even before it is reaped. */
static inline gboolean is_running(pid_t process)
{
    g_autofree char *link = g_strdup_printf("/proc/%d/exe", process);
    return g_file_test(link, G_FILE_TEST_EXISTS);
}

static inline int compare_names(gconstpointer first, gconstpointer second)
{
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

/* In order. */
static inline GStrv list_folder(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(listing);
    GPtrArray *names = g_ptr_array_new();
    for (const char *name = NULL; (name = g_dir_read_name(listing)) != NULL;)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

static inline guint count_files(const char *folder)
{
    g_auto(GStrv) names = list_folder(folder);
    return g_strv_length(names);
}

static inline void remove_tree(const char *path)
{
    GStatBuf status;
    g_assert_no_errno(g_lstat(path, &status));
    g_auto(GStrv) names = S_ISDIR(status.st_mode) ? list_folder(path) : NULL;
    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        g_autofree char *inner = g_build_filename(path, names[i], NULL);
        remove_tree(inner);
    }
    g_assert_no_errno(g_remove(path));
}

/* The path of a temporary folder, which g_autoptr() removes with all that it holds. */
typedef char Folder;

static inline Folder *folder_new(void)
{
    Folder *folder = g_dir_make_tmp("test-XXXXXX", NULL);
    g_assert_nonnull(folder);
    return folder;
}

static inline void folder_free(Folder *folder)
{
    remove_tree(folder);
    g_free(folder);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Folder, folder_free)

/* Writes a file with exactly that mode, in any folders that its name needs, and returns its path.
 */
static inline char *put_file(const char *folder, const char *name, const char *text, mode_t mode)
{
    char *path = g_build_filename(folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_assert_no_errno(g_mkdir_with_parents(parent, 0755));
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    g_assert_no_errno(g_chmod(path, mode));
    return path;
}

/* The number that a script has written with `echo $$ >PATH`, or 0 until it has. */
static inline pid_t read_process_number(const char *path)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !g_str_has_suffix(text, "\n"))
        return 0;
    return (pid_t)g_ascii_strtoll(text, NULL, 10);
}
