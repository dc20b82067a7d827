/* A document from its bytes to its pictures: read, saved and read again, run, printed and drawn. */
#include "analysis/run.h"
#include "document/read.h"
#include "document/write.h"
#include "export/print.h"
#include "fuzz/analysis/mutator.h"
#include "fuzz/fuzz.h"
#include "plot/draw.h"

#include <stdlib.h>

enum {
    USUAL_PATIENCE_MS = 3000,
    MOST_PRINTED_ROWS = 2000,
};

/* A legal job may take hours. It is cancelled, and the fuzzer's own timeout tells if it goes on. */
typedef struct {
    GCancellable *cancellable;
    GAsyncQueue *finished;
} Watch;

static gpointer cancel_when_late(gpointer data)
{
    const Watch *watch = data;
    const char *asked = g_getenv("JOINTLY_FUZZ_PATIENCE_MS");
    const guint64 patience = asked != NULL ? g_ascii_strtoull(asked, NULL, 10) : USUAL_PATIENCE_MS;
    if (g_async_queue_timeout_pop(watch->finished, patience * 1000) == NULL)
        g_cancellable_cancel(watch->cancellable);
    return NULL;
}

static void check_round_trip(const JtDocument *document)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) saved = jt_document_serialise(document);
    g_autoptr(JtDocument) again = jt_document_parse(saved->str, saved->len, &error);
    g_assert_no_error(error);
    g_autoptr(GString) saved_again = jt_document_serialise(again);
    g_assert_cmpstr(saved_again->str, ==, saved->str);
}

/* A sentence may quote the document, but has no NaN or null pointer of its own. */
static void check_sentence(const char *text, const char *source)
{
    static const char *const signs[] = {" nan", "-nan", "—", "(null)"};
    g_assert_true(g_utf8_validate(text, -1, NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strstr(text, signs[i]) != NULL && strstr(source, signs[i] + (i < 2)) == NULL)
            g_error("“%s” holds “%s”", text, signs[i]);
    }
}

static void check_yield(const JtResult *result)
{
    const gboolean is_counts = jt_kind_of(result->analysis)->yields_counts;
    for (gsize i = 0; i < result->yield->n_cells; i++) {
        const double cell = result->yield->cells[i];
        if (!(cell >= 0 && cell <= (is_counts ? G_MAXDOUBLE : 1 + 1e-9)))
            g_error("Cell %zu of “%s” is %g", i, jt_analysis_name(result->analysis), cell);
    }
}

/* Others may be unknown or infinite, as docs/format.md says of each. */
static void check_values(const JtResult *result)
{
    static const char *const finite[] = {"G2",
                                         "G2_gain",
                                         "total",
                                         "gamma",
                                         "largest_error",
                                         "posterior_positive",
                                         "log10_bayes_factor_positive",
                                         NULL};
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        if (g_strv_contains(finite, value->info->key) && !json_is_number(value->json))
            g_error("%s of “%s” is %s", value->info->key, jt_analysis_name(result->analysis),
                    value->text);
    }
}

static void check_printing(const JtResult *result)
{
    gsize rows = 0;
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtFrame *frame = jt_result_block(result, i)->frame;
        rows += frame != NULL ? jt_frame_count_rows(frame) : 0;
    }
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    jt_print_json(stream, result, rows <= MOST_PRINTED_ROWS);
    g_assert_cmpint(fflush(stream), ==, 0);
    json_error_t problem;
    g_autoptr(json_t) parsed = json_loadb(text, length, JSON_REJECT_DUPLICATES, &problem);
    if (parsed == NULL)
        g_error("The result is not JSON: %s", problem.text);
    jt_print_text(stream, result, rows <= MOST_PRINTED_ROWS);
    g_assert_cmpint(fclose(stream), ==, 0);
    g_assert_true(g_utf8_validate(text, (gssize)length, NULL));
    free(text);
}

/* The surface is tiny, since the faults are in the layout and not in the pixels. */
static void check_drawing(const JtPlot *plot, gsize variety)
{
    static const double widths[] = {640, 320, 1400, 40};
    const double width = widths[variety % G_N_ELEMENTS(widths)];
    const double height = jt_plot_natural_height(plot, width);
    g_assert_true(height > 0 && isfinite(height));
    const JtPlotPoint pointer = {width * (double)(variety % 7) / 7, height / 2};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 2, 2);
    cairo_t *cr = cairo_create(surface);
    jt_plot_draw(plot, cr, width, height, &(JtPlotStyle){.pointer = &pointer});
    if (cairo_status(cr) != CAIRO_STATUS_SUCCESS)
        g_error("The plot “%s”: %s", plot->key, cairo_status_to_string(cairo_status(cr)));
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void check_result(const JtResult *result, const GString *source)
{
    g_assert_cmpstr(result->answer, !=, "Cancelled.");
    check_sentence(result->answer, source->str);
    for (guint i = 0; i < result->messages->len; i++)
        check_sentence(g_array_index(result->messages, JtMessage, i).text, source->str);
    if (result->yield != NULL)
        check_yield(result);
    check_values(result);
    check_printing(result);
    for (guint i = 0; i < result->blocks->len; i++) {
        if (jt_result_block(result, i)->plot != NULL)
            check_drawing(jt_result_block(result, i)->plot, source->len + i);
    }
}

static void check_analyses(const JtDocument *document)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    Watch watch = {cancellable, finished};
    GThread *watcher = g_thread_new("watch", cancel_when_late, &watch);
    g_autoptr(JtRun) run = jt_run_new(document, cancellable);
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)jt_result_unref);
    for (guint i = 0; i < document->analyses->len; i++) {
        g_autoptr(JtResult) result = jt_run_analysis(run, i);
        if (g_cancellable_is_cancelled(cancellable))
            break;
        g_ptr_array_add(results, g_steal_pointer(&result));
    }
    g_async_queue_push(finished, &watch);
    g_thread_join(watcher);

    g_autoptr(GString) source = jt_document_serialise(document);
    for (guint i = 0; i < results->len; i++)
        check_result(results->pdata[i], source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(JtDocument) document = jt_document_parse((const char *)data, size, &error);
    g_assert_true((document == NULL) != (error == NULL));
    if (document == NULL) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return 0;
    }
    check_round_trip(document);
    check_analyses(document);
    return 0;
}
