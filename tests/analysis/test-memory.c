/* Under any limit on memory, an analysis either fails with both figures or gives its result. */
#include "base/budget.h"
#include "document/edit.h"
#include "document/footprint.h"
#include "support/support.h"

#include <malloc.h>
#include <sys/resource.h>

#define MIB (1024.0 * 1024.0)

typedef enum {
    RING,            /* of binary variables, each given its two neighbours */
    RING_WITH_ZEROS, /* the same, where three neighbours cannot all have their first level */
    RING_WITH_A_RANGE,
    PAIR_OF_SQUARES,
    BINARY_COUNTS,
    CUBE_OF_COUNTS,
} Data;

typedef struct {
    const char *name;
    Data data;
    const char *settings;
} Case;

static const Case CASES[] = {
    {"synthesis", RING, "'kind': 'synthesis', 'reading': 'neighbours', 'random_starts': 1"},
    {"synthesis-zeros", RING_WITH_ZEROS, "'kind': 'synthesis', 'reading': 'neighbours'"},
    {"synthesis-as-written", RING, "'kind': 'synthesis'"},
    {"synthesis-range", RING_WITH_A_RANGE, "'kind': 'synthesis'"},
    {"synthesis-pair", PAIR_OF_SQUARES, "'kind': 'synthesis'"},
    {"ensemble", PAIR_OF_SQUARES, "'kind': 'ensemble', 'divergences': ['L2']"},
    {"gibbs", PAIR_OF_SQUARES, "'kind': 'gibbs', 'draws': 10"},
    {"random-scan", RING,
     "'kind': 'gibbs', 'reading': 'neighbours', 'scan': 'random', 'draws': 10, 'burn_in': 0"},
    {"study", RING,
     "'kind': 'study', 'design': 'scaling', 'dimensions': [3], 'replications': 3000"},
    {"independence", BINARY_COUNTS, "'kind': 'loglinear', 'counts': 'n'"},
    {"cycle", BINARY_COUNTS,
     "'kind': 'loglinear', 'counts': 'n', 'algorithm': 'submodels', 'terms': [['0', '1'], ['1', "
     "'2'], ['2', '0']]"},
    {"many-parameters", CUBE_OF_COUNTS,
     "'kind': 'loglinear', 'counts': 'n', 'terms': [['0', '1'], ['1', '2'], ['2', '0']]"},
    {"logit", BINARY_COUNTS,
     "'kind': 'conditional', 'counts': 'n', 'family': 'multinomial', 'of': ['0'], 'given': ['1', "
     "'2', '3', '4', '5', '6', '7', '8', '9', '10', '11', '12', '13', '14', '15', '16']"},
    {"rake", BINARY_COUNTS, "'kind': 'rake', 'seed': 'n', 'targets': ['n']"},
};

static JtDocument *new_variables(guint n, guint n_levels)
{
    JtDocument *document = jt_document_new();
    g_auto(GStrv) names = g_new0(char *, MAX(n, n_levels) + 1);
    for (guint i = 0; i < MAX(n, n_levels); i++)
        names[i] = g_strdup_printf("%u", i);
    g_autofree const char **levels = g_new0(const char *, n_levels + 1);
    memcpy(levels, names, n_levels * sizeof *names);
    for (guint v = 0; v < n; v++)
        g_assert_true(jt_edit_add_variable(document, names[v], levels, NULL));
    return document;
}

static JtDocument *new_ring(Data data)
{
    const guint n = 17;
    JtDocument *document = new_variables(n, 2);
    const JtSpace space = jt_document_space(document);
    for (guint v = 0; v < n; v++) {
        const JtVarSet given = jt_set_of((v + 1) % n) | jt_set_of((v + n - 1) % n);
        g_autoptr(JtTable) joint = jt_table_new_filled(&space, given | jt_set_of(v), 1);
        joint->cells[0] = data == RING_WITH_ZEROS ? 0 : 1;
        g_assert_true(jt_edit_add_sheet(document, jt_set_of(v), given, joint, NULL));
    }
    if (data == RING_WITH_A_RANGE)
        support_type_cell(jt_edit_open_sheet(document, 0), 0, "0.4..0.6");
    return document;
}

static JtDocument *new_data(Data data)
{
    if (data == RING || data == RING_WITH_ZEROS || data == RING_WITH_A_RANGE)
        return new_ring(data);
    JtDocument *document = data == BINARY_COUNTS    ? new_variables(17, 2)
                           : data == CUBE_OF_COUNTS ? new_variables(3, 14)
                                                    : new_variables(2, 400);
    const JtSpace space = jt_document_space(document);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(JtTable) table = jt_table_new(&space, jt_set_below(document->variables->len));
    for (gsize i = 0; i < table->n_cells; i++)
        table->cells[i] = g_rand_int_range(random, 1, 30);
    if (data == PAIR_OF_SQUARES) {
        g_assert_true(jt_edit_add_sheet(document, 1, 2, table, NULL));
        g_assert_true(jt_edit_add_sheet(document, 2, 1, NULL, NULL));
    } else {
        g_assert_true(jt_edit_add_counts(document, table->variables, table, NULL));
        g_assert_true(
            jt_edit_rename_item(document, jt_document_sheet(document, 0)->name, "n", NULL));
    }
    return document;
}

static void limit_spare(double bytes)
{
    struct rlimit limit;
    g_assert_cmpint(getrlimit(RLIMIT_AS, &limit), ==, 0);
    g_autofree char *pages = NULL;
    g_assert_true(g_file_get_contents("/proc/self/statm", &pages, NULL, NULL));
    limit.rlim_cur = (rlim_t)(g_ascii_strtod(pages, NULL) * (double)sysconf(_SC_PAGESIZE) + bytes);
    g_assert_cmpint(setrlimit(RLIMIT_AS, &limit), ==, 0);
}

/* The limit rises in small steps, so the first run that is let through has the least to spare. */
static void test_rising_limit(gconstpointer data)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    g_test_skip("A sanitizer cannot run under a limit on addresses");
    return;
#endif
    const Case *test = data;
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 120 * G_TIME_SPAN_SECOND, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        return;
    }
    /* As the program does under a limit; and freed tables go back to the system at once. */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 1 << 16);
    g_autoptr(JtDocument) document = new_data(test->data);
    g_autofree char *members = g_strdup_printf("{'name': 'a', %s}", test->settings);
    g_autofree char *text = support_json(members);
    g_autoptr(json_t) analysis = json_loads(text, 0, NULL);
    jt_edit_add_analysis(document, analysis);
    for (guint step = 0; step < 100; step++) {
        limit_spare(4 * MIB * pow(1.05, step));
        g_autoptr(JtResult) result = support_run(document, "a");
        if (!result->lacks_memory) {
            g_assert_cmpstr(jt_result_failed(result) ? result->answer : NULL, ==, NULL);
            g_assert_cmpuint(step, >, 0);
            return;
        }
    }
    g_error("It never ran, even with 500 MiB");
}

static JtMemory measure_two_gigabytes(void)
{
    return (JtMemory){2e9, 2e9};
}

/* 8.25 copies of 2^26 doubles, and 128 MiB to spare, are 4.56 GB. */
static void test_both_figures(void)
{
    jt_budget_set_gauge(measure_two_gigabytes);
    g_autoptr(JtDocument) document = support_load("tests/data/four-large-joints.jointly");
    g_autoptr(json_t) user = json_pack("{s:s, s:s, s:s, s:[s]}", "name", "user", "kind", "rake",
                                       "seed", "Joint0", "targets", "Joint1");
    jt_edit_add_analysis(document, user);
    for (const char *const *name = (const char *const[]){"Joint0", "user", NULL}; *name != NULL;
         name++) {
        g_autoptr(JtResult) result = support_run(document, *name);
        g_autofree char *needed = g_format_size(4560000000);
        g_autofree char *spare = g_format_size(2000000000);
        g_assert_true(jt_result_failed(result) && result->lacks_memory);
        assert_contains(result->answer, needed);
        assert_contains(result->answer, spare);
    }
    jt_budget_set_gauge(jt_memory_measure);
}

/* A cell is 16 bytes, and a page 1,024 cells. */
static void test_footprint(void)
{
    g_autoptr(JtDocument) before = new_data(BINARY_COUNTS);
    g_autoptr(JtDocument) after = jt_document_copy(before);
    assert_near((double)jt_document_measure_unshared(before, after), 0, 1024);
    support_type_cell(jt_edit_open_sheet(after, 0), 5000, "77");
    assert_near((double)jt_document_measure_unshared(before, after), 16 * 1024, 4096);
    jt_edit_remove_item(after, "n");
    assert_near((double)jt_document_measure_unshared(before, after), 16 << 17, 4096);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/memory/both-figures", test_both_figures);
    g_test_add_func("/memory/footprint", test_footprint);
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *path = g_strconcat("/memory/rising-limit/", CASES[i].name, NULL);
        g_test_add_data_func(path, &CASES[i], test_rising_limit);
    }
    return g_test_run();
}
