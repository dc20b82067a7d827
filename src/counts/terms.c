#include "counts/terms.h"

#include "table/margins.h"

void jt_scores_clear(JtScores *scores)
{
    for (guint v = 0; v < JT_MAX_VARIABLES; v++)
        g_clear_pointer(&scores->of[v], jt_table_unref);
}

JtTerms *jt_terms_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(JtTerm));
}

JtTerms *jt_terms_copy(const JtTerms *terms)
{
    return g_array_append_vals(jt_terms_new(), terms->data, terms->len);
}

static void add_combinations(JtTerms *terms, JtVarSet chosen, JtVarSet left, guint wanted)
{
    if (wanted == 0) {
        g_array_append_vals(terms, &(JtTerm){.factors = chosen}, 1);
        return;
    }
    for (; jt_set_size(left) >= wanted && terms->len <= JT_MAX_TERMS; left &= left - 1)
        add_combinations(terms, chosen | jt_set_of(jt_set_next(left, 0)), left & (left - 1),
                         wanted - 1);
}

JtTerms *jt_terms_new_uniform(JtVarSet variables, guint order)
{
    g_autoptr(JtTerms) terms = jt_terms_new();
    if (variables != 0 && order > 0)
        add_combinations(terms, 0, variables, MIN(order, jt_set_size(variables)));
    return terms->len <= JT_MAX_TERMS ? g_steal_pointer(&terms) : NULL;
}

gboolean jt_terms_imply(const JtTerms *terms, JtTerm term)
{
    for (guint i = 0; i < terms->len; i++) {
        if (jt_term_is_within(term, jt_terms_at(terms, i)))
            return TRUE;
    }
    return jt_term_variables(term) == 0;
}

gboolean jt_terms_are_within(const JtTerms *part, const JtTerms *whole)
{
    for (guint i = 0; i < part->len; i++) {
        if (!jt_terms_imply(whole, jt_terms_at(part, i)))
            return FALSE;
    }
    return TRUE;
}

JtVarSet jt_terms_variables(const JtTerms *terms)
{
    JtVarSet variables = 0;
    for (guint i = 0; i < terms->len; i++)
        variables |= jt_term_variables(jt_terms_at(terms, i));
    return variables;
}

JtVarSet jt_terms_scored(const JtTerms *terms)
{
    JtVarSet scored = 0;
    for (guint i = 0; i < terms->len; i++)
        scored |= jt_terms_at(terms, i).scored;
    return scored;
}

void jt_terms_add(JtTerms *terms, JtTerm term)
{
    if (jt_terms_imply(terms, term))
        return;
    for (guint i = terms->len; i-- > 0;) {
        if (jt_term_is_within(jt_terms_at(terms, i), term))
            g_array_remove_index(terms, i);
    }
    g_array_append_val(terms, term);
}

void jt_terms_remove(JtTerms *terms, JtTerm term)
{
    g_autoptr(JtTerms) before = jt_terms_copy(terms);
    g_autoptr(JtTerms) kept = jt_terms_new();
    for (guint i = 0; i < before->len; i++) {
        if (!jt_term_is_within(term, jt_terms_at(before, i)))
            g_array_append_val(kept, g_array_index(before, JtTerm, i));
    }
    g_array_set_size(terms, 0);
    for (guint i = 0; i < before->len; i++) {
        const JtTerm old = jt_terms_at(before, i);
        /* Those that stay need not be compared with one another again. */
        if (!jt_term_is_within(term, old)) {
            g_array_append_val(terms, old);
            continue;
        }
        JT_FOR_EACH_MEMBER (v, jt_term_variables(term)) {
            const JtTerm rest = {old.factors & ~jt_set_of(v), old.scored & ~jt_set_of(v)};
            if (!jt_terms_imply(kept, rest))
                jt_terms_add(terms, rest);
        }
    }
}

static gboolean has_all_subsets(const JtTerms *terms, JtVarSet factors)
{
    JT_FOR_EACH_MEMBER (v, factors) {
        if (!jt_terms_imply(terms, (JtTerm){.factors = factors & ~jt_set_of(v)}))
            return FALSE;
    }
    return TRUE;
}

/* An addition lies in no term, and each of its members is the only one that some term lacks. So the
 * set can grow into one only if each member already is, and no term holds it with all the variables
 * that are left. */
static gboolean can_grow(const JtTerms *terms, JtVarSet present, JtVarSet left)
{
    JtVarSet needed = 0;
    for (guint i = 0; i < terms->len; i++) {
        const JtVarSet factors = jt_terms_at(terms, i).factors;
        if (jt_set_is_within(present | left, factors))
            return FALSE;
        needed |= jt_set_size(present & ~factors) == 1 ? present & ~factors : 0;
    }
    return needed == present;
}

static void find_additions(const JtTerms *terms, JtVarSet present, JtVarSet left, JtTerms *found)
{
    JT_FOR_EACH_MEMBER (v, can_grow(terms, present, left) ? left : 0) {
        const JtTerm term = {.factors = present | jt_set_of(v)};
        if (found->len >= JT_MAX_TERMS)
            return;
        if (jt_terms_imply(terms, term))
            find_additions(terms, term.factors, left & ~jt_set_below(v + 1), found);
        else if (has_all_subsets(terms, term.factors))
            g_array_append_val(found, term);
    }
}

JtTerms *jt_terms_list_additions(const JtTerms *terms, JtVarSet variables)
{
    JtTerms *found = jt_terms_new();
    find_additions(terms, 0, variables, found);
    return found;
}

JtVarSet jt_terms_neighbours(const JtTerms *terms, guint variable)
{
    JtVarSet neighbours = 0;
    for (guint i = 0; i < terms->len; i++) {
        const JtVarSet variables = jt_term_variables(jt_terms_at(terms, i));
        neighbours |= jt_set_has(variables, variable) ? variables : 0;
    }
    return neighbours & ~jt_set_of(variable);
}

/* The search of Bron and Kerbosch, with a pivot. */
static void find_cliques(const JtVarSet *neighbours, JtVarSet clique, JtVarSet candidates,
                         JtVarSet done, JtTerms *cliques)
{
    if ((candidates | done) == 0) {
        g_array_append_vals(cliques, &(JtTerm){.factors = clique}, clique != 0);
        return;
    }
    const JtVarSet branches = candidates & ~neighbours[jt_set_next(candidates | done, 0)];
    JT_FOR_EACH_MEMBER (v, cliques->len <= JT_MAX_TERMS ? branches : 0) {
        find_cliques(neighbours, clique | jt_set_of(v), candidates & neighbours[v],
                     done & neighbours[v], cliques);
        candidates &= ~jt_set_of(v);
        done |= jt_set_of(v);
    }
}

JtTerms *jt_terms_cliques(const JtTerms *terms)
{
    JtVarSet neighbours[JT_MAX_VARIABLES + 1] = {0};
    const JtVarSet variables = jt_terms_variables(terms);
    JT_FOR_EACH_MEMBER (v, variables)
        neighbours[v] = jt_terms_neighbours(terms, v);
    g_autoptr(JtTerms) cliques = jt_terms_new();
    find_cliques(neighbours, 0, variables, 0, cliques);
    return cliques->len <= JT_MAX_TERMS ? g_steal_pointer(&cliques) : NULL;
}

gboolean jt_terms_are_graphical(const JtTerms *terms)
{
    g_autoptr(JtTerms) cliques = jt_terms_cliques(terms);
    return cliques != NULL && jt_terms_are_within(cliques, terms);
}

/* Maximum cardinality search (Tarjan and Yannakakis): if any order is perfect, this one is. */
gboolean jt_terms_decompose(const JtTerms *terms, JtPerfectSequence *sequence)
{
    if (terms->len > JT_MAX_VARIABLES || jt_terms_scored(terms) != 0)
        return FALSE;
    JtPerfectSequence found = {0};
    JtVarSet covered = 0;
    for (JtSet left = jt_set_below(terms->len); left != 0; found.n++) {
        guint next = jt_set_next(left, 0);
        JT_FOR_EACH_MEMBER (i, left) {
            if (jt_set_size(jt_terms_at(terms, i).factors & covered) >
                jt_set_size(jt_terms_at(terms, next).factors & covered))
                next = i;
        }
        const JtVarSet clique = jt_terms_at(terms, next).factors;
        gboolean has_parent = found.n == 0;
        for (guint k = 0; k < found.n; k++)
            has_parent |= jt_set_is_within(clique & covered, found.cliques[k]);
        if (!has_parent)
            return FALSE;
        found.cliques[found.n] = clique;
        found.separators[found.n] = clique & covered;
        covered |= clique;
        left &= ~jt_set_of(next);
    }
    if (sequence != NULL)
        *sequence = found;
    return TRUE;
}

GPtrArray *jt_family_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

static gboolean try_to_add(JtTerms *submodel, JtTerm term)
{
    if (jt_terms_imply(submodel, term))
        return FALSE;
    g_array_append_val(submodel, term);
    if (jt_terms_decompose(submodel, NULL))
        return TRUE;
    g_array_set_size(submodel, submodel->len - 1);
    return FALSE;
}

GPtrArray *jt_terms_span(const JtTerms *terms)
{
    GPtrArray *family = jt_family_new();
    g_autofree gboolean *is_covered = g_new0(gboolean, terms->len + 1);
    for (guint first = 0; first < terms->len; first++) {
        if (is_covered[first])
            continue;
        JtTerms *submodel = jt_terms_new();
        /* New terms get the first chance. A term that closes a cycle may fit once it has a chord.
         */
        for (guint size = G_MAXUINT; size != submodel->len;) {
            size = submodel->len;
            for (guint i = 0; i < 2 * terms->len; i++) {
                const guint t = i % terms->len;
                if ((i >= terms->len || !is_covered[t]) &&
                    try_to_add(submodel, jt_terms_at(terms, t)))
                    is_covered[t] = TRUE;
            }
        }
        g_ptr_array_add(family, submodel);
    }
    return family;
}

GPtrArray *jt_terms_margins(const JtTerms *terms, const JtTable *table)
{
    g_autofree JtVarSet *sets = g_new0(JtVarSet, terms->len + 1);
    for (guint i = 0; i < terms->len; i++)
        sets[i] = jt_term_variables(jt_terms_at(terms, i));
    return jt_table_margins(table, sets, terms->len);
}
