/* The longest that each kind of analysis goes on after it is cancelled, at several moments. */
#include "analysis/shared/named-counts.h"
#include "document/edit.h"
#include "support/support.h"

typedef enum {
    DENSE_COUNTS,
    SPARSE_COUNTS,
    RING, /* each variable given its two neighbours, at random */
    RING_WITH_ZEROS,
    FULL_TABLES,
} Data;

typedef struct {
    const char *title;
    Data data;
    guint n_variables;
    guint order; /* of the terms; 0 for none */
    const char *settings;
} Work;

#define COUNTS(kind) "'kind': '" kind "', 'counts': 'n'"
#define LOGIT                                                                                      \
    COUNTS("conditional")                                                                          \
    ", 'of': ['X0'], 'given': ['X1', 'X2', 'X3', 'X4', 'X5', 'X6', 'X7', 'X8', 'X9', "             \
    "'X10', 'X11', 'X12', 'X13', 'X14', 'X15', 'X16', 'X17', 'X18', 'X19']"

static const Work WORKS[] = {
    {"synthesis", RING, 20, 0, "'kind': 'synthesis', 'reading': 'neighbours'"},
    {"synthesis with zeros", RING_WITH_ZEROS, 20, 0,
     "'kind': 'synthesis', 'reading': 'neighbours'"},
    {"synthesis as written", RING, 20, 0, "'kind': 'synthesis'"},
    {"synthesis of full tables", FULL_TABLES, 16, 0, "'kind': 'synthesis'"},
    {"best joint", FULL_TABLES, 9, 0, "'kind': 'ensemble'"},
    {"best joint of a ring", RING, 20, 0, "'kind': 'ensemble', 'reading': 'neighbours'"},
    {"sampler", RING, 20, 0, "'kind': 'gibbs', 'reading': 'neighbours', 'draws': 100000000"},
    {"random tables", RING, 3, 0,
     "'kind': 'study', 'design': 'random-conditionals', 'shape': [8, 8, 8]"},
    {"sampling noise", FULL_TABLES, 4, 0, "'kind': 'study', 'design': 'monte-carlo'"},
    {"race", FULL_TABLES, 8, 0, "'kind': 'study', 'design': 'race', 'draws': 100000000"},
    {"scaling study", RING, 3, 0, "'kind': 'study', 'design': 'scaling', 'replications': 40000"},
    {"all pairs", DENSE_COUNTS, 20, 2, COUNTS("loglinear")},
    {"all triples", SPARSE_COUNTS, 20, 3, COUNTS("loglinear")},
    {"triples on the boundary", SPARSE_COUNTS, 13, 3, COUNTS("loglinear")},
    {"Algorithm 3", DENSE_COUNTS, 20, 2, COUNTS("loglinear") ", 'algorithm': 'submodels-exact'"},
    {"search", DENSE_COUNTS, 12, 1, COUNTS("loglinear") ", 'search': 'aic'"},
    {"exact test", DENSE_COUNTS, 7, 2, COUNTS("loglinear") ", 'exact': true"},
    {"multinomial logit", DENSE_COUNTS, 20, 0, LOGIT ", 'family': 'multinomial'"},
    {"cumulative logit", DENSE_COUNTS, 20, 0, LOGIT ", 'family': 'cumulative'"},
    {"relational", DENSE_COUNTS, 14, 0, COUNTS("relational")},
    {"Bayes factor", SPARSE_COUNTS, 5, 2, COUNTS("bayes")},
};

static void add_tables(JtDocument *document, const Work *work)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const JtSpace space = jt_document_space(document);
    const guint n = work->n_variables;
    const JtVarSet all = jt_set_below(n);
    if (work->data <= SPARSE_COUNTS) {
        g_autoptr(JtTable) counts = jt_table_new_filled(&space, all, work->data == DENSE_COUNTS);
        for (gsize i = 0; i < (work->data == DENSE_COUNTS ? 4 * counts->n_cells : n * n * n / 8);
             i++) {
            const guint32 half = g_rand_int(random);
            counts->cells[(half & g_rand_int(random)) % counts->n_cells]++;
        }
        jt_edit_add_counts(document, all, counts, NULL);
        jt_edit_rename_item(document, jt_document_sheet(document, 0)->name, "n", NULL);
        return;
    }
    for (guint v = 0; v < n; v++) {
        const JtVarSet given = work->data == FULL_TABLES
                                   ? all & ~jt_set_of(v)
                                   : jt_set_of((v + 1) % n) | jt_set_of((v + n - 1) % n);
        g_autoptr(JtTable) joint = support_random_joint(random, &space, given | jt_set_of(v), 0);
        joint->cells[0] *= work->data != RING_WITH_ZEROS;
        jt_edit_add_sheet(document, jt_set_of(v), given, joint, NULL);
    }
}

static JtDocument *make_document(const Work *work)
{
    JtDocument *document = jt_document_new();
    for (guint v = 0; v < work->n_variables; v++) {
        g_autofree char *name = g_strdup_printf("X%u", v);
        jt_edit_add_variable(document, name, (const char *const[]){"0", "1", NULL}, NULL);
    }
    add_tables(document, work);
    g_autofree char *members = g_strconcat("{'name': 'work', ", work->settings, "}", NULL);
    g_autofree char *text = support_json(members);
    g_autoptr(json_t) settings = json_loads(text, 0, NULL);
    g_autoptr(json_t) analysis = jt_kind_new_analysis(jt_kind_of(settings), document, "n");
    json_object_update(analysis, settings);
    g_autoptr(JtTerms) terms = jt_terms_new_uniform(jt_set_below(work->n_variables), work->order);
    if (work->order > 0)
        json_object_set_new(analysis, "terms", jt_terms_to_json(document, terms));
    jt_edit_add_analysis(document, analysis);
    return document;
}

typedef struct {
    JtRun *run;
    gint64 end;
    gint is_done;
} Job;

static gpointer run_job(gpointer data)
{
    Job *job = data;
    g_autoptr(JtResult) result = jt_run_analysis(job->run, 0);
    job->end = g_get_monotonic_time();
    if (jt_result_failed(result) && !g_cancellable_is_cancelled(jt_run_cancellable(job->run)))
        g_error("%s", result->answer);
    g_atomic_int_set(&job->is_done, TRUE);
    return NULL;
}

static void time_work(const Work *work)
{
    g_autoptr(JtDocument) document = make_document(work);
    gint64 worst = 0;
    gint64 worst_after = 0;
    gboolean was_running = TRUE;
    for (gint64 delay = 5; delay < 4000 && was_running; delay = delay * 8 / 5) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(JtRun) run = jt_run_new(document, cancellable);
        Job job = {.run = run};
        GThread *thread = g_thread_new("job", run_job, &job);
        g_usleep((gulong)delay * G_TIME_SPAN_MILLISECOND);
        was_running = !g_atomic_int_get(&job.is_done);
        const gint64 start = g_get_monotonic_time();
        g_cancellable_cancel(cancellable);
        g_thread_join(thread);
        worst_after = job.end - start > worst ? delay : worst_after;
        worst = MAX(worst, job.end - start);
    }
    g_print("%-26s 2^%-2u cells: at worst %4.0f ms, when cancelled after %4d ms\n", work->title,
            work->n_variables, (double)worst / G_TIME_SPAN_MILLISECOND, (int)worst_after);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(WORKS); i++) {
        if (argc < 2 || strstr(WORKS[i].title, argv[1]) != NULL)
            time_work(&WORKS[i]);
    }
    return 0;
}
