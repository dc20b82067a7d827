/* Prints the seconds and the G² of the fit alone of a document's first analysis, for compare-peers.
 */
#include "analysis/shared/named-counts.h"
#include "document/read.h"
#include "support/support.h"

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_assert_cmpint(argc, ==, 2);
    g_autoptr(GFile) file = g_file_new_for_path(argv[1]);
    g_autoptr(JtDocument) document = jt_document_load(file, NULL);
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_autoptr(JtResult) result = jt_result_new(document, jt_document_analysis(document, 0));
    g_auto(JtSample) sample = {0};
    g_assert_true(jt_load_sample(run, result, &sample, NULL));
    g_autoptr(JtTerms) terms = jt_read_terms(document, json_object_get(result->analysis, "terms"),
                                             sample.counts->variables, NULL);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(JtLoglinear) fit = jt_loglinear_fit(&sample, terms, &(JtScaling){0}, NULL, NULL);
    const double seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    g_assert_cmpfloat(fit->gap, <=, JT_FIT_TOLERANCE * fit->goodness.total);
    char text[2][G_ASCII_DTOSTR_BUF_SIZE];
    printf("%s %s\n", g_ascii_dtostr(text[0], sizeof text[0], seconds),
           g_ascii_dtostr(text[1], sizeof text[1], fit->goodness.G2));
    return 0;
}
