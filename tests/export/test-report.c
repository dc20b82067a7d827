#include "export/report.h"
#include "support/support.h"

static const char HOSTILE[] = "'title': '</title><script>', 'notes': '<b>&', "
                              "'variables': [{'name': '<i>|_', 'levels': ['\\\\end{x}%', "
                              "'[a](b)\\n*']}, {'name': 'B', 'levels': ['$x$', '#']}], "
                              "'tables': [{'name': '<img>', 'kind': 'counts', 'of': ['<i>|_', "
                              "'B'], 'values': [3, null, '1/2', 9]}], "
                              "'analyses': [{'name': '<u>', 'kind': 'loglinear', 'counts': "
                              "'<img>'}, {'name': 'later', 'kind': 'study'}]";

static void test_markup(void)
{
    g_autoptr(JtDocument) document = support_document(HOSTILE);
    g_autoptr(JtListing) listing = jt_listing_from_sheet(document, jt_document_sheet(document, 0));
    g_autofree char *latex = jt_listing_to_latex(listing);
    g_autofree char *markdown = jt_listing_to_markdown(listing);
    g_assert_cmpstr(latex, ==,
                    "\\begin{tabular}{lrr}\n\\hline\n"
                    " & B &  \\\\\n"
                    "\\textless{}i\\textgreater{}\\textbar{}\\_ & \\$x\\$ & \\# \\\\\n\\hline\n"
                    "\\textbackslash{}end\\{x\\}\\% & 3 & {*} \\\\\n"
                    "{[}a{]}(b) {*} & 1/2 & 9 \\\\\n\\hline\n\\end{tabular}\n");
    g_assert_cmpstr(markdown, ==,
                    "| \\<i\\>\\|\\_ | B \\$x\\$ | # |\n| --- | ---: | ---: |\n"
                    "| \\\\end{x}% | 3 | \\* |\n| \\[a\\](b) \\* | 1/2 | 9 |\n");
}

static void test_formats(void)
{
    g_autoptr(JtDocument) document = support_document(HOSTILE);
    g_autoptr(JtResult) result = support_run(document, "<u>");
    g_autoptr(GPtrArray) results = g_ptr_array_new();
    g_ptr_array_add(results, result);
    g_ptr_array_add(results, NULL);
    g_autoptr(GArray) pieces = jt_report_compose(document, document->title, results);
    g_autoptr(GBytes) page = jt_report_render_html(pieces, NULL);
    g_autofree char *html = g_strndup(g_bytes_get_data(page, NULL), g_bytes_get_size(page));
    for (const char *const *tag =
             (const char *const[]){"<script", "<b>", "<i>", "<u>", "<img>", "\"http", NULL};
         *tag != NULL; tag++)
        g_assert_null(strstr(html, *tag));
    assert_contains(html, "<h1>&lt;/title&gt;&lt;script&gt;</h1>");
    assert_contains(html, "src=\"data:image/svg+xml;base64,");
    assert_contains(html, "<td>Total</td><td>12.5</td>");
    assert_contains(html, "This analysis was not run.");
    assert_contains(html, "Endo and Takemura");
    g_autoptr(GBytes) pdf = jt_report_render_pdf(pieces, NULL);
    g_assert_true(g_str_has_prefix(g_bytes_get_data(pdf, NULL), "%PDF-"));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/report/markup", test_markup);
    g_test_add_func("/report/formats", test_formats);
    return g_test_run();
}
