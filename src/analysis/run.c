#include "analysis/run.h"

#include "base/budget.h"
#include "document/sheet.h"

struct JtRun {
    JtDocument *document;
    GCancellable *cancellable;
    JtObserver observer;
    gpointer observer_data;
    JtResult **results;
    gboolean *is_named;      /* by another analysis; only those results are kept */
    JtSignature *signatures; /* `of` is empty until one is known */
    GPtrArray *chain;        /* the names of the analyses that wait for one another */
    gboolean is_too_deep;    /* that chain has reached its limit */
    /* Positions from 1 by name, since a document may have any number of either. */
    GHashTable *sheets;
    GHashTable *analyses;
};

/* -1 for an unknown name. */
static int find(GHashTable *positions, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(positions, name)) - 1;
}

static void mark_named(const JtRun *run, const json_t *analysis)
{
    g_autoptr(GPtrArray) inputs = jt_analysis_list_inputs(analysis);
    for (guint i = 0; i < inputs->len; i++) {
        const int position = find(run->analyses, inputs->pdata[i]);
        if (position >= 0)
            run->is_named[position] = TRUE;
    }
}

JtRun *jt_run_new(const JtDocument *document, GCancellable *cancellable)
{
    JtRun *run = g_new0(JtRun, 1);
    run->document = jt_document_ref(document);
    run->cancellable = cancellable;
    run->results = g_new0(JtResult *, document->analyses->len + 1);
    run->signatures = g_new0(JtSignature, document->analyses->len + 1);
    run->chain = g_ptr_array_new();
    run->sheets = g_hash_table_new(g_str_hash, g_str_equal);
    run->analyses = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = document->sheets->len; i-- > 0;)
        g_hash_table_insert(run->sheets, jt_document_sheet(document, i)->name,
                            GUINT_TO_POINTER(i + 1));
    for (guint i = document->analyses->len; i-- > 0;)
        g_hash_table_insert(run->analyses,
                            (char *)jt_analysis_name(jt_document_analysis(document, i)),
                            GUINT_TO_POINTER(i + 1));
    run->is_named = g_new0(gboolean, document->analyses->len + 1);
    for (guint i = 0; i < document->analyses->len; i++)
        mark_named(run, jt_document_analysis(document, i));
    return run;
}

void jt_run_free(JtRun *run)
{
    for (guint i = 0; i < run->document->analyses->len; i++)
        g_clear_pointer(&run->results[i], jt_result_unref);
    jt_document_unref(run->document);
    g_free(run->results);
    g_free(run->is_named);
    g_free(run->signatures);
    g_ptr_array_unref(run->chain);
    g_hash_table_unref(run->sheets);
    g_hash_table_unref(run->analyses);
    g_free(run);
}

const JtDocument *jt_run_document(const JtRun *run)
{
    return run->document;
}

GCancellable *jt_run_cancellable(const JtRun *run)
{
    return run->cancellable;
}

void jt_run_observe(JtRun *run, JtObserver observer, gpointer data)
{
    run->observer = observer;
    run->observer_data = data;
}

gboolean jt_run_is_observed(const JtRun *run)
{
    return run->observer != NULL;
}

void jt_run_report(const JtRun *run, double fraction, const JtResult *so_far)
{
    if (run->observer != NULL)
        run->observer(fraction, so_far, run->observer_data);
}

gboolean jt_run_claim(const JtRun *run, double numbers, GError **error)
{
    return jt_budget_claim_numbers(run->cancellable, numbers) ||
           !g_cancellable_set_error_if_cancelled(run->cancellable, error);
}

gboolean jt_run_check_name(const JtRun *run, const char *name, GError **error)
{
    return find(run->sheets, name) >= 0 || find(run->analyses, name) >= 0 ||
           JT_REFUSE(error, _("The document has no table named “%s”."), name);
}

static gboolean check_chain(JtRun *run, const char *name, GError **error)
{
    guint first = 0;
    if (g_ptr_array_find_with_equal_func(run->chain, name, g_str_equal, &first)) {
        g_autoptr(GString) circle = g_string_new(NULL);
        for (guint i = first; i < run->chain->len; i++) {
            g_string_append_printf(circle, _("“%s”"), (const char *)run->chain->pdata[i]);
            g_string_append(circle, " → ");
        }
        g_string_append_printf(circle, _("“%s”"), name);
        return JT_REFUSE(error, _("These analyses use one another in a circle: %s."), circle->str);
    }
    run->is_too_deep |= run->chain->len >= JT_LONGEST_CHAIN;
    return run->chain->len < JT_LONGEST_CHAIN ||
           JT_REFUSE(error, _("“%s” lies behind a chain of more than %d analyses."), name,
                     JT_LONGEST_CHAIN);
}

static const JtKind *require_kind(const json_t *analysis, GError **error)
{
    const JtKind *kind = jt_kind_of(analysis);
    if (kind == NULL) {
        g_set_error(error, JT_ERROR, JT_ERROR_UNSUPPORTED,
                    _("This release has no analysis of the kind “%s”. “%s” is kept in the document "
                      "unchanged."),
                    jt_analysis_kind_name(analysis), jt_analysis_name(analysis));
    }
    return kind;
}

/* Nothing that was computed before the failure is shown. */
static JtResult *new_failure(const JtRun *run, guint position, const char *headline, char *cause)
{
    JtResult *result = jt_result_new(run->document, jt_document_analysis(run->document, position));
    jt_result_set_answer(result, JT_TONE_FAILED, headline, cause);
    return result;
}

static JtResult *compute(JtRun *run, guint position)
{
    const json_t *analysis = jt_document_analysis(run->document, position);
    JtResult *result = jt_result_new(run->document, analysis);
    g_autoptr(GError) error = NULL;
    const JtKind *kind = require_kind(analysis, &error);
    run->is_too_deep &= run->chain->len > 0;
    g_ptr_array_add(run->chain, (char *)jt_analysis_name(analysis));
    if (kind == NULL || !kind->run(run, result, &error)) {
        jt_result_unref(result);
        result = new_failure(run, position, _("No result yet"),
                             g_strdup(error != NULL ? error->message : _("Cancelled.")));
    }
    g_ptr_array_remove_index(run->chain, run->chain->len - 1);
    /* The end of too long a chain may well succeed on its own. */
    if (run->is_named[position] && (!run->is_too_deep || run->chain->len == 0) &&
        !g_cancellable_is_cancelled(run->cancellable))
        run->results[position] = jt_result_ref(result);
    return result;
}

/* An analysis with all those that it names. */
typedef struct {
    JtRun *run;
    guint position;
    JtResult *result;
} Job;

static void work(GCancellable *cancellable, gpointer data)
{
    Job *job = data;
    GCancellable *outer = job->run->cancellable;
    g_clear_pointer(&job->result, jt_result_unref);
    job->run->cancellable = cancellable;
    job->result = compute(job->run, job->position);
    job->run->cancellable = outer;
}

JtResult *jt_run_analysis(JtRun *run, guint position)
{
    if (run->results[position] != NULL)
        return jt_result_ref(run->results[position]);
    if (run->chain->len > 0)
        return compute(run, position);
    Job job = {run, position, NULL};
    const JtShortage shortage = jt_budget_run(work, &job, run->cancellable);
    if (shortage.needed == 0)
        return job.result;
    jt_result_unref(job.result);
    g_autofree char *needed = g_format_size((guint64)shortage.needed);
    g_autofree char *spare = g_format_size((guint64)shortage.spare);
    JtResult *result = new_failure(
        run, position, _("Not enough memory"),
        g_strdup_printf(_("Its next step needs about %s of memory, and only %s is free. Close "
                          "other programs, remove an analysis, or use fewer variables or levels."),
                        needed, spare));
    result->lacks_memory = TRUE;
    return result;
}

static gboolean find_signature(JtRun *run, guint position, GError **error)
{
    const json_t *analysis = jt_document_analysis(run->document, position);
    const char *name = jt_analysis_name(analysis);
    const JtKind *kind = require_kind(analysis, error);
    if (kind == NULL || !check_chain(run, name, error))
        return FALSE;
    if (kind->signature == NULL)
        return JT_REFUSE(error, _("The analysis “%s” yields no table."), name);
    if (run->signatures[position].of != 0)
        return TRUE;
    g_ptr_array_add(run->chain, (char *)name);
    const gboolean found = kind->signature(run, analysis, &run->signatures[position], error);
    g_ptr_array_remove_index(run->chain, run->chain->len - 1);
    return found;
}

gboolean jt_run_shape(JtRun *run, const char *name, JtShape *shape, GError **error)
{
    if (!jt_run_check_name(run, name, error))
        return FALSE;
    const int sheet_position = find(run->sheets, name);
    if (sheet_position >= 0) {
        const JtSheet *sheet = jt_document_sheet(run->document, (guint)sheet_position);
        *shape = (JtShape){sheet->kind, {jt_axes_set(&sheet->of), jt_axes_set(&sheet->given)}};
        return TRUE;
    }
    const int position = find(run->analyses, name);
    if (!find_signature(run, (guint)position, error))
        return FALSE;
    const JtKind *kind = jt_kind_of(jt_document_analysis(run->document, (guint)position));
    *shape = (JtShape){kind->yields_counts ? JT_SHEET_COUNTS : JT_SHEET_PROBABILITIES,
                       run->signatures[position]};
    return TRUE;
}

static JtTable *take_yield(JtRun *run, const char *name, JtResult *user, GError **error)
{
    g_autoptr(JtResult) source = jt_run_analysis(run, (guint)find(run->analyses, name));
    if (source->yield == NULL && run->is_too_deep) {
        g_set_error_literal(error, JT_ERROR, JT_ERROR_LIMIT, source->answer);
        return NULL;
    }
    if (source->yield == NULL) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID, _("“%s” gives no table. %s"), name,
                    source->answer);
        return NULL;
    }
    /* A doubt about a table is a doubt about whatever is built on it. */
    for (guint i = 0; i < source->messages->len && user != NULL; i++) {
        if (g_array_index(source->messages, JtMessage, i).level == JT_MESSAGE_WARNING) {
            jt_result_say(user, JT_MESSAGE_WARNING,
                          _("The table from “%s” came with a warning. See that analysis."), name);
            break;
        }
    }
    return jt_table_ref(source->yield);
}

JtTable *jt_run_table(JtRun *run, const char *name, JtResult *result, GError **error)
{
    JtShape shape;
    if (!jt_run_shape(run, name, &shape, error))
        return NULL;
    const int position = find(run->sheets, name);
    if (position < 0)
        return take_yield(run, name, result, error);
    /* The table, the map of its cells, and the sums of its rows. */
    const gsize n_cells = jt_cells_count(jt_document_sheet(run->document, (guint)position)->cells);
    if (!jt_run_claim(run, 2 * (double)n_cells, error))
        return NULL;
    g_autofree char *note = NULL;
    JtTable *table = jt_sheet_to_table(
        run->document, jt_document_sheet(run->document, (guint)position), &note, error);
    if (note != NULL && result != NULL)
        jt_result_say(result, JT_MESSAGE_NOTE, "%s", note);
    return table;
}
