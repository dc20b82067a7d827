#include "numeric/lattice.h"

#include "numeric/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    MOST_REMEMBERED = 32
};

static const gsize MOST_ENTRIES = (gsize)1 << 24;

static const struct {
    const char *program;
    const char *output;
} BASES[] = {[JT_BASIS_KERNEL] = {"zbasis", "a.lat"},
             [JT_BASIS_HILBERT] = {"hilbert", "a.hil"},
             [JT_BASIS_MARKOV] = {"markov", "a.mar"}};

static GMutex memory_lock;
static GHashTable *memory; /* of Answer, by a checksum of the question */

/* A limit is remembered too, or every edit would wait for it again. */
typedef struct {
    JtIntegers *basis;
    GError *error;
} Answer;

JtIntegers *jt_integers_new(guint n_rows, guint n_columns)
{
    JtIntegers *integers = g_atomic_rc_box_new(JtIntegers);
    *integers = (JtIntegers){n_rows, n_columns, g_new0(gint32, (gsize)n_rows * n_columns + 1)};
    return integers;
}

static void clear_integers(JtIntegers *integers)
{
    g_free(integers->entries);
}

void jt_integers_unref(JtIntegers *integers)
{
    g_atomic_rc_box_release_full(integers, (GDestroyNotify)clear_integers);
}

static GString *write_matrix(const JtIntegers *matrix)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u %u\n", matrix->n_rows, matrix->n_columns);
    for (gsize i = 0; i < (gsize)matrix->n_rows * matrix->n_columns; i++)
        g_string_append_printf(text, "%d%c", matrix->entries[i],
                               (i + 1) % matrix->n_columns == 0 ? '\n' : ' ');
    return text;
}

static gboolean read_integer(const char **text, gint64 *value)
{
    char *end = NULL;
    *value = g_ascii_strtoll(*text, &end, 10);
    const gboolean is_read = end != *text && *value > G_MININT32 && *value <= G_MAXINT32;
    *text = end;
    return is_read;
}

/* NULL unless the text is a whole matrix of that width. */
static JtIntegers *read_matrix(const char *text, guint n_columns)
{
    gint64 rows = 0;
    gint64 value = 0;
    if (!read_integer(&text, &rows) || !read_integer(&text, &value) || rows < 0 ||
        (rows > 0 && value != n_columns) || (gsize)rows * n_columns > MOST_ENTRIES)
        return NULL;
    g_autoptr(JtIntegers) matrix = jt_integers_new((guint)rows, n_columns);
    for (gsize i = 0; i < (gsize)rows * n_columns; i++) {
        if (!read_integer(&text, &value))
            return NULL;
        matrix->entries[i] = (gint32)value;
    }
    return g_steal_pointer(&matrix);
}

/* Debian puts "4ti2-" before the programs' names. */
static char *find_program(JtBasisKind kind, GError **error)
{
    g_autofree char *prefixed = g_strconcat("4ti2-", BASES[kind].program, NULL);
    char *path = g_find_program_in_path(prefixed);
    if (path == NULL)
        path = g_find_program_in_path(BASES[kind].program);
    if (path == NULL)
        g_set_error(error, JT_ERROR, JT_ERROR_UNSUPPORTED,
                    _("This needs the program 4ti2. On Debian, install the package “4ti2”."));
    return path;
}

static void limit_child(gpointer parent)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){JT_LATTICE_SECONDS, JT_LATTICE_SECONDS + 1});
    /* It must not outlive the program, which may have ended even before this call. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != *(const pid_t *)parent)
        _exit(1);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

/* 4ti2's scripts split their arguments at spaces, so the folder is entered and never named. */
static gboolean run_in(const JtScratch *folder, const char *program, GCancellable *cancellable,
                       GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_cwd(launcher, folder->path);
    /* So the folder is not removed while 4ti2 can still write into it. */
    g_subprocess_launcher_take_stdout_fd(launcher, fcntl(folder->hold, F_DUPFD_CLOEXEC, 0));
    pid_t parent = getpid();
    g_subprocess_launcher_set_child_setup(launcher, limit_child, &parent, NULL);
    g_autoptr(GSubprocess) process =
        g_subprocess_launcher_spawn(launcher, error, program, "-q", "a", NULL);
    if (process == NULL)
        return FALSE;
    if (!g_subprocess_wait(process, cancellable, error)) {
        g_subprocess_force_exit(process);
        g_subprocess_wait(process, NULL, NULL);
        return FALSE;
    }
    if (g_subprocess_get_if_signaled(process) && g_subprocess_get_term_sig(process) == SIGXCPU)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The model is too large: 4ti2 did not finish within %d seconds."),
                    JT_LATTICE_SECONDS);
    else if (!g_subprocess_get_successful(process))
        g_set_error(error, JT_ERROR, JT_ERROR_NUMERIC, _("4ti2 failed on this model."));
    return g_subprocess_get_successful(process);
}

static JtIntegers *compute(const char *program, const GString *input, JtBasisKind kind,
                           guint n_columns, GCancellable *cancellable, GError **error)
{
    g_autoptr(JtScratch) folder = jt_scratch_new(error);
    if (folder == NULL)
        return NULL;
    g_autofree char *input_path = g_build_filename(folder->path, "a.mat", NULL);
    g_autofree char *output_path = g_build_filename(folder->path, BASES[kind].output, NULL);
    g_autofree char *output = NULL;
    const gboolean has_run = g_file_set_contents_full(input_path, input->str, (gssize)input->len,
                                                      G_FILE_SET_CONTENTS_NONE, 0600, error) &&
                             run_in(folder, program, cancellable, error) &&
                             g_file_get_contents(output_path, &output, NULL, error);
    JtIntegers *basis = has_run ? read_matrix(output, n_columns) : NULL;
    if (has_run && basis == NULL)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("4ti2's answer is too large, or incomplete."));
    return basis;
}

static void free_answer(Answer *answer)
{
    g_clear_pointer(&answer->basis, jt_integers_unref);
    g_clear_error(&answer->error);
    g_free(answer);
}

static Answer copy_answer(const Answer *answer)
{
    return (Answer){answer->basis != NULL ? g_atomic_rc_box_acquire(answer->basis) : NULL,
                    answer->error != NULL ? g_error_copy(answer->error) : NULL};
}

static void remember(const char *key, const Answer *answer)
{
    Answer *copy = g_new(Answer, 1);
    *copy = copy_answer(answer);
    g_mutex_lock(&memory_lock);
    if (memory == NULL)
        memory =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)free_answer);
    if (g_hash_table_size(memory) >= MOST_REMEMBERED)
        g_hash_table_remove_all(memory);
    g_hash_table_insert(memory, g_strdup(key), copy);
    g_mutex_unlock(&memory_lock);
}

static Answer recall(const char *key)
{
    g_mutex_lock(&memory_lock);
    const Answer *known = memory != NULL ? g_hash_table_lookup(memory, key) : NULL;
    const Answer answer = known != NULL ? copy_answer(known) : (Answer){0};
    g_mutex_unlock(&memory_lock);
    return answer;
}

JtIntegers *jt_lattice_basis(const JtIntegers *matrix, JtBasisKind kind, GCancellable *cancellable,
                             GError **error)
{
    g_autofree char *program = find_program(kind, error);
    if (program == NULL)
        return NULL;
    g_autoptr(GString) input = write_matrix(matrix);
    g_autofree char *checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, input->str, -1);
    g_autofree char *key = g_strconcat(BASES[kind].program, checksum, NULL);
    Answer answer = recall(key);
    if (answer.basis == NULL && answer.error == NULL) {
        answer.basis = compute(program, input, kind, matrix->n_columns, cancellable, &answer.error);
        if (answer.basis != NULL || g_error_matches(answer.error, JT_ERROR, JT_ERROR_LIMIT))
            remember(key, &answer);
    }
    if (answer.error != NULL)
        g_propagate_error(error, answer.error);
    return answer.basis;
}
