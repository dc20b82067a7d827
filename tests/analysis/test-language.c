/* What a script reads of a result is the same in every language. A catalogue needs an installed
 * locale, so this program stands in for the C library's gettext. */
#include "export/print.h"
#include "support/support.h"

#include <locale.h>
#include <stdlib.h>

#undef gettext
#undef dgettext
#undef dcgettext
#undef ngettext
#undef dcngettext

static gboolean translates;

char *dcgettext(const char *domainname, const char *msgid, int category)
{
    if (!translates)
        return (char *)msgid;
    const char *context_end = strchr(msgid, '\004');
    g_autofree char *translation =
        g_strconcat("§", context_end != NULL ? context_end + 1 : msgid, NULL);
    return (char *)g_intern_string(translation);
}

char *dgettext(const char *domainname, const char *msgid)
{
    return dcgettext(domainname, msgid, LC_MESSAGES);
}

char *gettext(const char *msgid)
{
    return dcgettext(NULL, msgid, LC_MESSAGES);
}

char *dcngettext(const char *domainname, const char *msgid1, const char *msgid2, unsigned long n,
                 int category)
{
    return dcgettext(domainname, n == 1 ? msgid1 : msgid2, category);
}

char *ngettext(const char *msgid1, const char *msgid2, unsigned long n)
{
    return dcngettext(NULL, msgid1, msgid2, n, LC_MESSAGES);
}

/* Between them, these have every sort of text that a result's tables can hold. */
static const char DOCUMENT[] =
    "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, {'name': 'B', 'levels': ['x', 'y']}],"
    "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [5, 3, 4, 9, 0, 0]},"
    "{'name': 'm', 'kind': 'counts', 'of': ['A', 'B'], 'values': [5, 3, 4, 9, 0, 2]}],"
    "'analyses': ["
    "{'name': 'f', 'kind': 'conditional', 'counts': 'm', 'of': ['A'], 'given': ['B'], 'family': "
    "'cumulative'},"
    "{'name': 'g', 'kind': 'conditional', 'counts': 'm', 'of': ['B'], 'given': ['A'], 'family': "
    "'multinomial'},"
    "{'name': 's', 'kind': 'synthesis', 'tables': ['f', 'g'], 'random_starts': 1},"
    "{'name': 'e', 'kind': 'ensemble', 'tables': ['f', 'g'], 'divergences': ['L2']},"
    "{'name': 'd', 'kind': 'gibbs', 'tables': ['f', 'g'], 'draws': 100},"
    "{'name': 'l', 'kind': 'loglinear', 'counts': 'n'},"
    "{'name': 'o', 'kind': 'loglinear', 'counts': 'n', 'terms': [['A'], ['B', {'scores': 'A'}]]},"
    "{'name': 'p', 'kind': 'loglinear', 'counts': 'm', 'search': 'bic', 'terms': [['A'], ['B', "
    "{'scores': 'A'}]]},"
    "{'name': 'c', 'kind': 'compare', 'counts': 'n', 'models': ['l', 'o']},"
    "{'name': 'r', 'kind': 'relational', 'counts': 'n', 'subsets': [{'name': 'u', 'weights': [1, "
    "1, 1, 1, 1, 1]},"
    "{'name': 'v', 'weights': [1, 1, 1, 1, 1, 1]}, {'name': 'w', 'weights': [0, 1, 3.14159, 0, 0, "
    "0]}]},"
    "{'name': 'b', 'kind': 'bayes', 'counts': 'm'},"
    "{'name': 'k', 'kind': 'rake', 'seed': 'm', 'targets': ['m']},"
    "{'name': 't', 'kind': 'study', 'design': 'scaling', 'dimensions': [3], 'replications': 1}]";

/* The JSON of a result without its messages, which are prose. */
static json_t *print(const JtResult *result)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    jt_print_json(stream, result, TRUE);
    g_assert_cmpint(fclose(stream), ==, 0);
    json_t *json = json_loadb(text, length, 0, NULL);
    free(text);
    g_assert_cmpint(json_object_del(json, "messages"), ==, 0);
    return json;
}

/* Where German is installed, the numbers for reading get a decimal comma as well. */
static JtResult *run_translated(const JtDocument *document, const char *name)
{
    translates = TRUE;
    (void)setlocale(LC_NUMERIC, "de_DE.UTF-8");
    JtResult *result = support_run(document, name);
    (void)setlocale(LC_NUMERIC, "C");
    translates = FALSE;
    return result;
}

static void test_json_is_fixed(void)
{
    g_autoptr(JtDocument) document = support_document(DOCUMENT);
    for (guint i = 0; i < document->analyses->len; i++) {
        const char *name = jt_analysis_name(jt_document_analysis(document, i));
        g_autoptr(JtResult) english = support_run(document, name);
        g_autoptr(JtResult) translated = run_translated(document, name);
        g_assert_false(jt_result_failed(english));
        assert_contains(translated->answer, "§");
        g_autoptr(json_t) expected = print(english);
        g_autoptr(json_t) found = print(translated);
        if (!json_equal(found, expected))
            g_error("“%s” became %s", name, json_dumps(found, 0));
        for (guint b = 0; b < english->blocks->len; b++) {
            if (jt_result_block(english, b)->plot != NULL)
                g_assert_cmpstr(jt_result_block(translated, b)->plot->key, ==,
                                jt_result_block(english, b)->plot->key);
        }
    }
}

static void test_readers_get_the_translation(void)
{
    g_autoptr(JtDocument) document = support_document(DOCUMENT);
    g_autoptr(JtResult) result = run_translated(document, "l");
    const JtFrame *frame = jt_result_find_frame(result, "parameters");
    JtDatum fields[6];
    g_assert_cmpuint(jt_frame_count_fields(frame), ==, G_N_ELEMENTS(fields));
    jt_frame_get_row(frame, 2, fields);
    g_assert_cmpstr(fields[0].shown, ==, "A = c");
    g_assert_cmpstr(fields[5].text, ==, "cannot be estimated");
    g_assert_cmpstr(fields[5].shown, ==, "§cannot be estimated");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/language/json-is-fixed", test_json_is_fixed);
    g_test_add_func("/language/readers-get-the-translation", test_readers_get_the_translation);
    return g_test_run();
}
