#include "numeric/lattice.h"

#include "base/process.h"
#include "numeric/scratch.h"

enum {
    /* A document asks a few questions for each of its analyses. */
    MOST_REMEMBERED = 32
};

/* Of an answer, which then takes 64 MiB. */
static const gsize MOST_ENTRIES = (gsize)1 << 24;

/* Before the programs' names in PATH: Debian's, openSUSE's, and none as in 4ti2's own release. */
static const char *const PREFIXES[] = {"4ti2-", "4ti2_", ""};

/* Fedora's, which are not in PATH. */
static const char *const FOLDERS[] = {"usr/lib64/4ti2/bin", "usr/lib/4ti2/bin"};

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

char *jt_lattice_find_program(JtBasisKind kind, const char *root)
{
    g_return_val_if_fail(kind < G_N_ELEMENTS(BASES) && g_path_is_absolute(root), NULL);
    char *path = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(PREFIXES) && path == NULL; i++) {
        g_autofree char *name = g_strconcat(PREFIXES[i], BASES[kind].program, NULL);
        path = g_find_program_in_path(name);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(FOLDERS) && path == NULL; i++) {
        g_autofree char *name = g_build_filename(root, FOLDERS[i], BASES[kind].program, NULL);
        path = g_find_program_in_path(name);
    }
    return path;
}

static JtIntegers *read_answer(const char *path, guint n_columns, JtProcessEnd end, GError **error)
{
    g_autofree char *text = NULL;
    const gboolean is_written = end.has_succeeded && g_file_get_contents(path, &text, NULL, NULL);
    JtIntegers *basis = is_written ? read_matrix(text, n_columns) : NULL;
    if (basis != NULL)
        return basis;
    if (end.has_used_its_time)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The model is too large: 4ti2 did not finish within %d seconds."),
                    (int)end.seconds);
    else if (is_written)
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("4ti2's answer is too large, or incomplete."));
    else
        g_set_error(error, JT_ERROR, JT_ERROR_NUMERIC, _("4ti2 failed on this model."));
    return NULL;
}

static JtIntegers *compute(const char *program, const GString *input, JtBasisKind kind,
                           guint n_columns, GCancellable *cancellable, GError **error)
{
    g_autoptr(JtScratch) folder = jt_scratch_new(error);
    if (folder == NULL)
        return NULL;
    g_autofree char *input_path = g_build_filename(folder->path, "a.mat", NULL);
    g_autofree char *output_path = g_build_filename(folder->path, BASES[kind].output, NULL);
    /* 4ti2's scripts split their arguments at spaces, so the folder is entered and never named. As
     * long as one of its processes lives, its output keeps the folder from being removed. */
    const JtProcessRequest request = {.arguments = (const char *const[]){program, "-q", "a", NULL},
                                      .folder = folder->path,
                                      .output = folder->hold,
                                      .limits = {.seconds = JT_LATTICE_SECONDS}};
    JtProcessEnd end;
    if (!g_file_set_contents_full(input_path, input->str, (gssize)input->len,
                                  G_FILE_SET_CONTENTS_NONE, 0600, error) ||
        !jt_process_run(&request, &end, cancellable, error))
        return NULL;
    return read_answer(output_path, n_columns, end, error);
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
    g_return_val_if_fail(matrix->n_rows > 0 && matrix->n_columns > 0, NULL);
    g_return_val_if_fail(kind < G_N_ELEMENTS(BASES), NULL);
    g_autofree char *program = jt_lattice_find_program(kind, "/");
    if (program == NULL) {
        g_set_error(error, JT_ERROR, JT_ERROR_UNSUPPORTED,
                    _("This needs the program 4ti2. On Debian, install the package “4ti2”."));
        return NULL;
    }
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
