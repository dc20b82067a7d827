#include "analysis/shared/formula.h"

enum {
    MOST_DEPTH = 32,
    LONGEST_QUOTE = 24,
};

/* In comparisons of two terms. It allows any power of 14 variables, in about half a second. */
static const guint64 MOST_WORK = 800000000;

static const char OPERATORS[] = "+-*:^()[]{},~`";

typedef struct {
    const JtDocument *document;
    JtVarSet variables;
    const char *at;
    guint depth;
    guint64 work;
    GError **error;
} Parser;

static const char *name_of(const Parser *parser, guint variable)
{
    return jt_document_variable(parser->document, variable)->name;
}

static gboolean accept(Parser *parser, const char *token)
{
    while (g_unichar_isspace(g_utf8_get_char(parser->at)))
        parser->at = g_utf8_next_char(parser->at);
    if (!g_str_has_prefix(parser->at, token))
        return FALSE;
    parser->at += strlen(token);
    return TRUE;
}

/* The start of what has not been read. */
static char *quote_rest(const Parser *parser)
{
    return g_utf8_substring(parser->at, 0,
                            MIN(g_utf8_strlen(parser->at, -1), (glong)LONGEST_QUOTE));
}

static gboolean miss_sign(const Parser *parser, const char *sign)
{
    g_autofree char *rest = quote_rest(parser);
    return *rest == '\0'
               ? JT_REFUSE(parser->error, _("The formula ends where “%s” should follow."), sign)
               : JT_REFUSE(parser->error, _("The formula has “%s” where “%s” should follow."), rest,
                           sign);
}

static gboolean miss_variable(const Parser *parser)
{
    g_autofree char *rest = quote_rest(parser);
    return *rest == '\0'
               ? JT_REFUSE(parser->error, _("The formula ends where a variable should follow."))
               : JT_REFUSE(parser->error, _("The formula has “%s” where a variable should follow."),
                           rest);
}

static gboolean miss_power(const Parser *parser)
{
    g_autofree char *rest = quote_rest(parser);
    return *rest == '\0'
               ? JT_REFUSE(parser->error,
                           _("The formula ends where a whole number from 1 should follow."))
               : JT_REFUSE(parser->error,
                           _("The formula has “%s” where a whole number from 1 should follow."),
                           rest);
}

static gboolean expect(Parser *parser, const char *token)
{
    return accept(parser, token) || miss_sign(parser, token);
}

static gboolean spend(Parser *parser, guint64 work)
{
    parser->work += work;
    return parser->work <= MOST_WORK ||
           JT_REFUSE(
               parser->error,
               _("The formula takes too many steps to expand. Use a lower power, or fewer terms."));
}

static gboolean check_size(const Parser *parser, const JtTerms *terms)
{
    return terms->len <= JT_MAX_TERMS ||
           JT_REFUSE(parser->error, _("The formula has too many terms. The limit is %d."),
                     JT_MAX_TERMS);
}

static gboolean add_term(Parser *parser, JtTerms *terms, JtTerm term)
{
    jt_terms_add(terms, term);
    return check_size(parser, terms) && spend(parser, terms->len);
}

/* Each term that holds it falls into one piece for each of its variables. */
static gboolean remove_term(Parser *parser, JtTerms *terms, JtTerm term)
{
    guint64 pieces = 0;
    for (guint i = 0; i < terms->len; i++)
        pieces += jt_term_is_within(term, jt_terms_at(terms, i))
                      ? jt_set_size(jt_term_variables(term))
                      : 0;
    if (!spend(parser, 6 * (pieces + 4) * (terms->len + pieces)))
        return FALSE;
    jt_terms_remove(terms, term);
    return check_size(parser, terms);
}

static gboolean ends_word(const char *at)
{
    return *at == '\0' || strchr(OPERATORS, *at) != NULL || g_str_has_prefix(at, "×") ||
           g_unichar_isspace(g_utf8_get_char(at));
}

/* The variable whose name starts so, in any case, or −1 unless there is exactly one. */
static int find_by_start(const Parser *parser, const char *start, gssize length)
{
    g_autofree char *folded = g_utf8_casefold(start, length);
    JtVarSet starting = 0;
    JtVarSet equal = 0;
    JT_FOR_EACH_MEMBER (v, parser->variables) {
        g_autofree char *name = g_utf8_casefold(name_of(parser, v), -1);
        starting |= g_str_has_prefix(name, folded) ? jt_set_of(v) : 0;
        equal |= g_str_equal(name, folded) ? jt_set_of(v) : 0;
    }
    const JtVarSet found = equal != 0 ? equal : starting;
    return jt_set_size(found) == 1 ? (int)jt_set_next(found, 0) : -1;
}

/* "HE" or "12". Empty unless each character stands for a variable of its own. */
static JtVarSet read_initials(const Parser *parser, const char *word)
{
    const JtAxes axes = jt_axes_from_set(parser->variables);
    JtVarSet found = 0;
    for (const char *at = word; *at != '\0'; at = g_utf8_next_char(at)) {
        int v = find_by_start(parser, at, g_utf8_next_char(at) - at);
        if (v < 0 && *at >= '1' && *at <= '9' && (guint)(*at - '1') < axes.n)
            v = axes.variables[*at - '1'];
        if (v < 0 || jt_set_has(found, (guint)v))
            return 0;
        found |= jt_set_of((guint)v);
    }
    return found;
}

/* Within backticks, two stand for one. */
static gboolean read_quoted(Parser *parser, JtVarSet *found)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (; *parser->at != '\0' && (parser->at[0] != '`' || parser->at[1] == '`'); parser->at++) {
        g_string_append_c(name, *parser->at);
        parser->at += *parser->at == '`';
    }
    if (!expect(parser, "`"))
        return FALSE;
    const int v = jt_document_find_variable(parser->document, name->str);
    if (v < 0 || !jt_set_has(parser->variables, (guint)v))
        return JT_REFUSE(parser->error, _("“%s” is not a variable of the counts."), name->str);
    *found = jt_set_of((guint)v);
    return TRUE;
}

static gboolean read_names(Parser *parser, gboolean takes_initials, JtVarSet *found)
{
    if (accept(parser, "`"))
        return read_quoted(parser, found);
    /* The longest whole name comes first, so that it may hold spaces and signs. */
    gsize length = 0;
    JT_FOR_EACH_MEMBER (v, parser->variables) {
        const gsize size = strlen(name_of(parser, v));
        if (size > length && g_str_has_prefix(parser->at, name_of(parser, v)) &&
            ends_word(parser->at + size)) {
            length = size;
            *found = jt_set_of(v);
        }
    }
    const char *start = parser->at;
    parser->at += length;
    if (length > 0)
        return TRUE;
    while (!ends_word(parser->at))
        parser->at = g_utf8_next_char(parser->at);
    if (parser->at == start)
        return miss_variable(parser);
    g_autofree char *word = g_strndup(start, (gsize)(parser->at - start));
    const int v = find_by_start(parser, word, -1);
    const gboolean is_whole =
        v >= 0 && g_utf8_strlen(word, -1) == g_utf8_strlen(name_of(parser, (guint)v), -1);
    *found = takes_initials && !is_whole ? read_initials(parser, word) : 0;
    if (*found == 0 && v >= 0)
        *found = jt_set_of((guint)v);
    return *found != 0 ||
           JT_REFUSE(parser->error, _("“%s” is not a variable of the counts, or could be several."),
                     word);
}

static JtTerm join(JtTerm first, JtTerm second)
{
    const JtVarSet factors = first.factors | second.factors;
    return (JtTerm){factors, (first.scored | second.scored) & ~factors};
}

static gboolean read_variables(Parser *parser, gboolean takes_initials, JtTerm *term)
{
    JtTerm found = {0};
    if (accept(parser, "scores(")) {
        if (!read_names(parser, FALSE, &found.scored) || !expect(parser, ")"))
            return FALSE;
    } else if (!read_names(parser, takes_initials, &found.factors)) {
        return FALSE;
    }
    *term = join(*term, found);
    return TRUE;
}

static gboolean read_brackets(Parser *parser, JtTerms *terms)
{
    do {
        JtTerm term = {0};
        while (!accept(parser, "]")) {
            if (*parser->at == '\0')
                return expect(parser, "]");
            if (!accept(parser, ",") && !accept(parser, "*") && !accept(parser, ":") &&
                !read_variables(parser, TRUE, &term))
                return FALSE;
        }
        if (!add_term(parser, terms, term))
            return FALSE;
        accept(parser, ",");
    } while (accept(parser, "["));
    return TRUE;
}

static gboolean multiply(Parser *parser, JtTerms *terms, const JtTerms *by)
{
    g_autoptr(JtTerms) before = jt_terms_copy(terms);
    if (before->len == 0)
        g_array_append_vals(terms, by->data, by->len);
    for (guint i = 0; i < before->len; i++) {
        for (guint j = 0; j < by->len; j++) {
            if (!add_term(parser, terms, join(jt_terms_at(before, i), jt_terms_at(by, j))))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean read_sum(Parser *parser, JtTerms *terms);

static gboolean accept_word(Parser *parser, const char *word)
{
    const char *start = parser->at;
    if (accept(parser, word) && ends_word(parser->at))
        return TRUE;
    parser->at = start;
    return FALSE;
}

static gboolean read_atom(Parser *parser, JtTerms *terms)
{
    if (accept(parser, "["))
        return read_brackets(parser, terms);
    if (accept(parser, "(")) {
        if (++parser->depth > MOST_DEPTH)
            return JT_REFUSE(parser->error, _("The formula's brackets are more than %d deep."),
                             MOST_DEPTH);
        const gboolean is_read = read_sum(parser, terms) && expect(parser, ")");
        parser->depth--;
        return is_read;
    }
    if (accept_word(parser, "1"))
        return TRUE;
    if (accept_word(parser, ".")) {
        JT_FOR_EACH_MEMBER (v, parser->variables)
            jt_terms_add(terms, (JtTerm){.factors = jt_set_of(v)});
        return TRUE;
    }
    JtTerm term = {0};
    if (!read_variables(parser, FALSE, &term))
        return FALSE;
    jt_terms_add(terms, term);
    return TRUE;
}

static gboolean read_power(Parser *parser, JtTerms *terms)
{
    if (!read_atom(parser, terms))
        return FALSE;
    if (!accept(parser, "^"))
        return TRUE;
    accept(parser, "");
    char *end = NULL;
    const guint64 power = g_ascii_isdigit(*parser->at) ? g_ascii_strtoull(parser->at, &end, 10) : 0;
    if (power == 0)
        return miss_power(parser);
    parser->at = end;
    g_autoptr(JtTerms) base = jt_terms_copy(terms);
    for (guint64 i = 1; i < MIN(power, jt_set_size(parser->variables)); i++) {
        if (!multiply(parser, terms, base))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_product(Parser *parser, JtTerms *terms)
{
    do {
        g_autoptr(JtTerms) factor = jt_terms_new();
        if (!read_power(parser, factor) || !multiply(parser, terms, factor))
            return FALSE;
    } while (accept(parser, "*") || accept(parser, ":") || accept(parser, "×"));
    return TRUE;
}

static gboolean read_sum(Parser *parser, JtTerms *terms)
{
    for (gboolean subtracts = FALSE;;) {
        g_autoptr(JtTerms) product = jt_terms_new();
        if (!read_product(parser, product))
            return FALSE;
        for (guint i = 0; i < product->len; i++) {
            if (!(subtracts ? remove_term : add_term)(parser, terms, jt_terms_at(product, i)))
                return FALSE;
        }
        subtracts = accept(parser, "-");
        if (!subtracts && !accept(parser, "+"))
            return TRUE;
    }
}

JtTerms *jt_formula_parse(const JtDocument *document, JtVarSet variables, const char *text,
                          GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    Parser parser = {.document = document, .variables = variables, .at = valid, .error = error};
    /* R puts the name of the counts in front. */
    const char *tilde = strpbrk(valid, OPERATORS);
    if (tilde != NULL && *tilde == '~')
        parser.at = tilde + 1;
    g_autoptr(JtTerms) terms = jt_terms_new();
    if (!read_sum(&parser, terms) || (*parser.at != '\0' && !miss_sign(&parser, "+")))
        return NULL;
    return g_steal_pointer(&terms);
}

/* Beside a variable “A*B”, the reader would take that for the term of A and B. */
static gboolean begins_another(const JtDocument *document, const char *name)
{
    for (guint v = 0; v < document->variables->len; v++) {
        const char *other = jt_document_variable(document, v)->name;
        if (!g_str_has_prefix(other, name))
            continue;
        const char *rest = other + strlen(name);
        if (*rest == '*' || *rest == ')' || g_str_equal(rest, " ") || g_str_has_prefix(rest, " +"))
            return TRUE;
    }
    return FALSE;
}

static void append_name(GString *text, const JtDocument *document, guint variable)
{
    const char *name = jt_document_variable(document, variable)->name;
    gboolean is_plain = g_unichar_isalpha(g_utf8_get_char(name)) && !begins_another(document, name);
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at))
        is_plain &= !ends_word(at);
    g_autoptr(GString) escaped = g_string_new(name);
    g_string_replace(escaped, "`", "``", 0);
    g_string_append_printf(text, is_plain ? "%s" : "`%s`", escaped->str);
}

char *jt_formula_format(const JtDocument *document, const JtTerms *terms)
{
    GString *text = g_string_new(terms->len == 0 ? "1" : "");
    for (guint i = 0; i < terms->len; i++) {
        const JtTerm term = jt_terms_at(terms, i);
        const char *separator = i > 0 ? " + " : "";
        JT_FOR_EACH_MEMBER (v, jt_term_variables(term)) {
            g_string_append(text, separator);
            g_string_append(text, jt_set_has(term.scored, v) ? "scores(" : "");
            append_name(text, document, v);
            g_string_append(text, jt_set_has(term.scored, v) ? ")" : "");
            separator = "*";
        }
    }
    return g_string_free(text, FALSE);
}
