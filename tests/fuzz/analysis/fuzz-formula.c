/* The formula parser. Each line before the last names a variable, and the last is the formula. */
#include "analysis/shared/formula.h"
#include "fuzz/fuzz.h"

static const char *const USUAL_NAMES[] = {"Hair", "Eye", "Sex", "A", "B", "age group", NULL};

static void add_variable(JtDocument *document, const char *name)
{
    if (*name == '\0' || jt_document_find_variable(document, name) >= 0 ||
        document->variables->len == JT_MAX_VARIABLES)
        return;
    JtVariable *variable = jt_variable_new(name);
    g_ptr_array_add(variable->levels, g_strdup("a"));
    g_ptr_array_add(variable->levels, g_strdup("b"));
    g_ptr_array_add(document->variables, variable);
}

static void check_model(const JtDocument *document, JtVarSet variables, const JtTerms *terms)
{
    g_assert_cmpuint(terms->len, <=, JT_MAX_TERMS);
    g_assert_true(jt_set_is_within(jt_terms_variables(terms), variables));

    g_autoptr(GError) error = NULL;
    g_autofree char *text = jt_formula_format(document, terms);
    g_autoptr(JtTerms) again = jt_formula_parse(document, variables, text, &error);
    g_assert_no_error(error);
    g_autofree char *text_again = jt_formula_format(document, again);
    g_assert_cmpstr(text_again, ==, text);
    g_assert_true(jt_terms_are_within(again, terms) && jt_terms_are_within(terms, again));

    g_autofree char *meaning = jt_describe_independences(document, terms, variables);
    g_assert_true(g_utf8_validate(meaning, -1, NULL));
    g_assert_nonnull(jt_describe_structure(terms));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size > 0 ? (const char *)data : "", size);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const guint n = g_strv_length(lines);
    g_autoptr(JtDocument) document = jt_document_new();
    for (guint i = 0; i + 1 < n; i++) {
        g_autofree char *name = g_utf8_make_valid(lines[i], -1);
        add_variable(document, name);
    }
    const gboolean has_names = document->variables->len > 0;
    for (guint i = 0; !has_names && USUAL_NAMES[i] != NULL; i++)
        add_variable(document, USUAL_NAMES[i]);
    JtVarSet variables = 0;
    for (guint v = 0; v < document->variables->len; v++)
        variables |= jt_set_of(v);
    add_variable(document, "Elsewhere");

    g_autoptr(GError) error = NULL;
    g_autoptr(JtTerms) terms =
        jt_formula_parse(document, variables, n > 0 ? lines[n - 1] : "", &error);
    g_assert_true((terms == NULL) != (error == NULL));
    if (terms != NULL)
        check_model(document, variables, terms);
    else
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
    return 0;
}
