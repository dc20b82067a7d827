/* The longest time for which the main loop does not listen, while tables of a million cells are
 * opened, scrolled, edited and saved and their analyses run.
 *
 * A stall is the time from the end of one poll to the start of the next. An argument picks the
 * tables whose titles contain it. */
#include "document/write.h"
#include "gui/driver.h"
#include "gui/grid/pivot-bar.h"
#include "gui/widgets.h"

#include <time.h>

typedef struct {
    const char *title;
    guint n_variables;
    guint n_levels;
    JtSheetKind kind;
} Workload;

typedef struct {
    double elapsed; /* in milliseconds */
    double busy;    /* the main thread's own processor time */
} Times;

static Times woken;
static Times longest;

static double read_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return 1e3 * (double)time.tv_sec + 1e-6 * (double)time.tv_nsec;
}

static Times read_clocks(void)
{
    return (Times){read_clock(CLOCK_MONOTONIC), read_clock(CLOCK_THREAD_CPUTIME_ID)};
}

static int timed_poll(GPollFD *descriptors, guint n, int timeout)
{
    const Times now = read_clocks();
    longest.elapsed = fmax(longest.elapsed, now.elapsed - woken.elapsed);
    longest.busy = fmax(longest.busy, now.busy - woken.busy);
    const int ready = g_poll(descriptors, n, timeout);
    woken = read_clocks();
    return ready;
}

static void report(const char *action)
{
    g_print("  %-40s %6.1f ms, busy for %5.1f ms\n", action, longest.elapsed, longest.busy);
    longest = (Times){0};
    woken = read_clocks();
}

static gboolean is_running(JtWindow *window)
{
    return jt_window_get_runner(window) == NULL ||
           jt_runner_get_outcome(jt_window_get_runner(window), 0).is_pending;
}

static void wait_for_result(JtWindow *window)
{
    wait_until(!is_running(window));
    driver_settle();
}

static JtCells *new_cells(const Workload *workload, gsize n, gsize row_length)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *row = g_new(double, row_length);
    JtCells *cells = jt_cells_new(n, JT_CELL_EMPTY);
    for (gsize first = 0; first < n; first += row_length) {
        double sum = 0;
        for (gsize i = 0; i < row_length; i++)
            sum += row[i] = g_rand_int_range(random, 1, 200);
        const double divisor = workload->kind == JT_SHEET_COUNTS ? 1 : sum;
        for (gsize i = 0; i < row_length; i++)
            jt_cells_set(cells, first + i, (JtCell){.value = row[i] / divisor});
    }
    return cells;
}

static void add_sheet(JtDocument *document, const Workload *workload, const char *name, JtVarSet of,
                      JtVarSet given)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes of_axes = jt_axes_from_set(of);
    const JtAxes given_axes = jt_axes_from_set(given);
    JtCells *cells =
        new_cells(workload, jt_space_size(&space, of | given), jt_space_size(&space, of));
    g_ptr_array_add(document->sheets,
                    jt_sheet_new(name, workload->kind, &of_axes, &given_axes, cells));
}

/* Counts get a cycle of pairs, or independence if there is only one pair. Probabilities are two
 * conditionals, of each half of the variables given the other. */
static JtDocument *new_document(const Workload *workload)
{
    JtDocument *document = jt_document_new();
    g_autoptr(json_t) terms = json_array();
    const guint n = workload->n_variables;
    for (guint v = 0; v < n; v++) {
        const char name[] = {(char)('A' + v), '\0'};
        const char next[] = {(char)('A' + (v + 1) % n), '\0'};
        JtVariable *variable = jt_variable_new(name);
        for (guint level = 0; level < workload->n_levels; level++)
            g_ptr_array_add(variable->levels, g_strdup_printf("%u", level + 1));
        g_ptr_array_add(document->variables, variable);
        json_array_append_new(terms,
                              n > 2 ? json_pack("[s, s]", name, next) : json_pack("[s]", name));
    }
    const JtVarSet all = jt_set_of(n) - 1;
    const JtVarSet half = jt_set_of(n / 2) - 1;
    if (workload->kind == JT_SHEET_COUNTS) {
        add_sheet(document, workload, "Counts", all, 0);
        g_ptr_array_add(document->analyses,
                        json_pack("{s:s, s:s, s:s, s:O}", "name", "Model", "kind", "loglinear",
                                  "counts", "Counts", "terms", terms));
    } else {
        add_sheet(document, workload, "First", all & ~half, half);
        add_sheet(document, workload, "Second", half, all & ~half);
        g_ptr_array_add(document->analyses,
                        json_pack("{s:s, s:s}", "name", "Model", "kind", "synthesis"));
    }
    return document;
}

static void open_document(JtWindow *window, const Workload *workload)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), "large.jointly", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    JtDocument *document = new_document(workload);
    g_assert_true(jt_document_save(document, path, NULL));
    jt_document_unref(document);
    woken = read_clocks();
    jt_window_open_file(window, file);
    wait_until(jt_window_get_session(window) != NULL);
    driver_settle();
    report("open");
    wait_for_result(window);
    g_assert_nonnull(jt_runner_get_current(jt_window_get_runner(window), 0));
    report("show the first result");
}

/* Probabilities change so little that their rows still sum to 1, or nothing would run. */
static void edit_table(JtWindow *window, const Workload *workload)
{
    const gboolean is_counts = workload->kind == JT_SHEET_COUNTS;
    driver_click_cell(driver_grid(TRUE), 1, 1);
    driver_type(is_counts ? "17\n250\n3\n" : "0.001\n0.002\n0.0005\n");
    report("edit");
    driver_keys("Next Next Next Right ctrl+End Prior Prior ctrl+Home");
    report("scroll");
    driver_keys("ctrl+z ctrl+z ctrl+shift+z");
    report("undo and redo");
    g_assert_true(jt_session_is_modified(jt_window_get_session(window)));
    driver_keys("ctrl+s");
    wait_until(!jt_session_is_modified(jt_window_get_session(window)));
    report("save");
    wait_for_result(window);
    report("show the new result");
}

static void show_tabs(JtWindow *window)
{
    GtkWidget *details = gtk_widget_get_ancestor(driver_find("Details"), GTK_TYPE_BUTTON);
    for (GtkWidget *tab = details; tab != NULL; tab = gtk_widget_get_prev_sibling(tab)) {
        g_autofree char *action =
            g_strdup_printf("show the tab %s", gtk_button_get_label(GTK_BUTTON(tab)));
        driver_click_widget(tab);
        report(action);
    }
}

static void rearrange_result(const Workload *workload)
{
    driver_click(workload->kind == JT_SHEET_COUNTS ? "Cells" : "Joint");
    GtkWidget *view = gtk_widget_get_parent(gtk_widget_get_parent(driver_find("Keep as a Table")));
    jt_restore_focus(view, "chip-A");
    GtkWidget *chip = gtk_root_get_focus(gtk_widget_get_root(view));
    g_assert_true(gtk_widget_activate_action(chip, "chip.given", NULL));
    driver_settle();
    report("condition the result");
    g_assert_true(gtk_widget_activate_action(chip, "chip.place", "u", JT_PIVOT_SUM_OUT));
    driver_settle();
    report("sum the result");
}

static void edit_every_cell(JtWindow *window)
{
    driver_click_cell(driver_grid(TRUE), 1, 1);
    driver_keys("ctrl+a Delete");
    g_assert_true(jt_session_is_modified(jt_window_get_session(window)));
    report("clear every cell");
    driver_keys("ctrl+z");
    wait_for_result(window);
    report("undo that");
}

static void measure(JtWindow *window, const Workload *workload)
{
    g_print("%s\n", workload->title);
    open_document(window, workload);
    edit_table(window, workload);
    show_tabs(window);
    rearrange_result(workload);
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, 0});
    driver_settle();
    report("select the analysis");
    jt_session_select(session, (JtItem){JT_ITEM_VARIABLES, 0});
    driver_settle();
    report("select the variables");
    jt_session_select(session, (JtItem){JT_ITEM_SHEET, G_MAXUINT});
    driver_settle();
    report("select a table");
    edit_every_cell(window);
    driver_keys("ctrl+w");
    g_assert_null(jt_window_get_session(window));
    report("close");
}

int main(int argc, char **argv)
{
    static const Workload workloads[] = {
        {"2^20 counts, with a cycle of pairs", 20, 2, JT_SHEET_COUNTS},
        {"1000×1000 counts, with independence", 2, 1000, JT_SHEET_COUNTS},
        {"Two tables of 1000×1000 probabilities, with their synthesis", 2, 1000,
         JT_SHEET_PROBABILITIES},
    };
    driver_init(&argc, &argv);
    JtWindow *window = driver_open_window();
    g_main_context_set_poll_func(NULL, timed_poll);
    for (gsize i = 0; i < G_N_ELEMENTS(workloads); i++) {
        if (argc < 2 || strstr(workloads[i].title, argv[1]) != NULL)
            measure(window, &workloads[i]);
    }
    return 0;
}
