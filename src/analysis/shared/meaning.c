/* What a log-linear model states, in words. */
#include "analysis/shared/formula.h"

enum {
    MOST_STATEMENTS = 8
};

static char *name_term(const JtDocument *document, JtTerm term, gboolean translates)
{
    GString *text = g_string_new(NULL);
    JT_FOR_EACH_MEMBER (v, jt_term_variables(term)) {
        const char *name = jt_document_variable(document, v)->name;
        g_string_append(text, text->len > 0 ? " × " : "");
        if (jt_set_has(term.scored, v))
            g_string_append_printf(text, translates ? _("score of %s") : "score of %s", name);
        else
            g_string_append(text, name);
    }
    return g_string_free(text, FALSE);
}

char *jt_describe_term(const JtDocument *document, JtTerm term)
{
    return name_term(document, term, TRUE);
}

char *jt_name_term(const JtDocument *document, JtTerm term)
{
    return name_term(document, term, FALSE);
}

/* "A, B and C" */
static char *list(const JtDocument *document, JtVarSet variables)
{
    JtAxes axes = jt_axes_from_set(variables);
    const char *last = jt_document_variable(document, axes.variables[--axes.n])->name;
    g_autofree char *others = jt_document_describe_axes(document, &axes);
    return axes.n > 0 ? g_strdup_printf(_("%s and %s"), others, last) : g_strdup(last);
}

static char *state_independence(const char *subject, guint n, const char *others)
{
    return g_strdup_printf(ngettext("%s is independent of %s.", "%s are independent of %s.", n),
                           subject, others);
}

/* The local Markov property, for the variables with the fewest neighbours first, and for each pair
 * only once. */
static void state_independences(const JtDocument *document, const JtTerms *terms,
                                JtVarSet variables, GPtrArray *sentences)
{
    JtVarSet left = variables;
    for (guint degree = 0; left != 0; degree++) {
        JT_FOR_EACH_MEMBER (v, left) {
            const JtVarSet neighbours = jt_terms_neighbours(terms, v);
            if (jt_set_size(neighbours) != degree)
                continue;
            left &= ~jt_set_of(v);
            if ((left & ~neighbours) == 0)
                continue;
            const char *name = jt_document_variable(document, v)->name;
            g_autofree char *others = list(document, variables & ~neighbours & ~jt_set_of(v));
            g_autofree char *given = degree > 0 ? list(document, neighbours) : NULL;
            g_ptr_array_add(sentences,
                            degree > 0 ? g_strdup_printf(_("%s is independent of %s, given %s."),
                                                         name, others, given)
                                       : state_independence(name, 1, others));
        }
    }
}

/* The parts of the graph that no edge joins. */
static guint find_parts(const JtTerms *terms, JtVarSet variables, JtVarSet *parts)
{
    guint n = 0;
    for (JtVarSet left = variables; left != 0; left &= ~parts[n++]) {
        parts[n] = jt_set_of(jt_set_next(left, 0));
        for (JtVarSet before = 0; before != parts[n];) {
            before = parts[n];
            JT_FOR_EACH_MEMBER (v, before)
                parts[n] |= jt_terms_neighbours(terms, v);
        }
    }
    return n;
}

static char *state_separation(const JtDocument *document, const JtVarSet *parts, guint n,
                              JtVarSet variables)
{
    g_autoptr(GString) groups = g_string_new(NULL);
    for (guint i = 0; i < n; i++) {
        const JtAxes axes = jt_axes_from_set(parts[i]);
        g_autofree char *names = jt_document_describe_axes(document, &axes);
        g_string_append_printf(groups, "%s(%s)", i > 0 ? ", " : "", names);
    }
    g_autofree char *all = list(document, variables);
    if (n == jt_set_size(variables))
        return n == 2 ? g_strdup_printf(_("%s are independent."), all)
                      : g_strdup_printf(_("%s are all independent of one another."), all);
    if (n > 2)
        return g_strdup_printf(_("These groups are independent of one another: %s."), groups->str);
    const guint small = jt_set_size(parts[1]) < jt_set_size(parts[0]) ? 1 : 0;
    g_autofree char *first = list(document, parts[small]);
    g_autofree char *second = list(document, parts[1 - small]);
    return state_independence(first, jt_set_size(parts[small]), second);
}

static char *state_scores(const JtDocument *document, JtTerm term)
{
    g_autofree char *scored = list(document, term.scored);
    if (term.factors == 0)
        return jt_set_size(term.scored) == 1
                   ? g_strdup_printf(_("The levels of %s follow a trend in its scores."), scored)
                   : g_strdup_printf(_("The association of %s is linear in the scores of each."),
                                     scored);
    g_autofree char *factors = list(document, term.factors);
    return g_strdup_printf(_("Each level of %s has its own trend in the scores of %s."), factors,
                           scored);
}

char *jt_describe_independences(const JtDocument *document, const JtTerms *terms,
                                JtVarSet variables)
{
    g_autoptr(GPtrArray) sentences = g_ptr_array_new_with_free_func(g_free);
    JtVarSet parts[JT_MAX_VARIABLES];
    const guint n_parts = find_parts(terms, variables, parts);
    if (n_parts > 1)
        g_ptr_array_add(sentences, state_separation(document, parts, n_parts, variables));
    for (guint i = 0; i < n_parts; i++)
        state_independences(document, terms, parts[i], sentences);
    if (sentences->len == 0)
        g_ptr_array_add(sentences, g_strdup(_("No two variables are independent in it.")));
    for (guint i = 0; i < terms->len; i++) {
        if (jt_terms_at(terms, i).scored != 0)
            g_ptr_array_add(sentences, state_scores(document, jt_terms_at(terms, i)));
    }
    if (sentences->len > MOST_STATEMENTS) {
        g_ptr_array_set_size(sentences, MOST_STATEMENTS);
        g_ptr_array_add(sentences, g_strdup(_("The graph shows the rest.")));
    }
    const JtVarSet absent = variables & ~jt_terms_variables(terms);
    g_autofree char *names = absent != 0 ? list(document, absent) : NULL;
    if (absent != 0)
        g_ptr_array_add(sentences,
                        g_strdup_printf(_("All levels of %s are equally likely."), names));
    g_ptr_array_add(sentences, NULL);
    return g_strjoinv(" ", (char **)sentences->pdata);
}

const char *jt_describe_structure(const JtTerms *terms)
{
    if (jt_terms_decompose(terms, NULL))
        return _("The model is decomposable: it is graphical, and each cycle of its graph has a "
                 "shortcut.");
    if (jt_terms_scored(terms) != 0)
        return _("The model is not graphical, since its scores say more than a graph can.");
    if (jt_terms_are_graphical(terms))
        return _("The model is graphical, so its graph says it all. It is not decomposable: a "
                 "cycle of four or more has no shortcut.");
    return _("The model is not graphical: some variables are all joined, yet lack their common "
             "interaction. Their associations stay the same across one another's levels.");
}
