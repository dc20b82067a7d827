#include "counts/search.h"

#include <math.h>

static const double MOST_CELLS_FITTED = 2e8;

static void take_step(JtTerms *terms, const JtSearchStep *step)
{
    (step->is_added ? jt_terms_add : jt_terms_remove)(terms, step->term);
}

static GArray *list_moves(const JtSearch *search, const JtTerms *terms)
{
    GArray *moves = g_array_new(FALSE, FALSE, sizeof(JtSearchStep));
    g_autoptr(JtTerms) additions = jt_terms_list_additions(terms, search->variables);
    for (guint i = 0; i < terms->len; i++) {
        const JtSearchStep move = {.term = jt_terms_at(terms, i)};
        if (jt_set_size(jt_term_variables(move.term)) >= search->lowest_order)
            g_array_append_val(moves, move);
    }
    for (guint i = 0; i < additions->len; i++) {
        const JtSearchStep move = {.term = jt_terms_at(additions, i), .is_added = TRUE};
        if (jt_set_size(move.term.factors) <= search->highest_order)
            g_array_append_val(moves, move);
    }
    return moves;
}

gboolean jt_search_run(const JtSearch *search, JtTerms *terms, GArray *steps,
                       GCancellable *cancellable)
{
    JtSearchStep best = {0};
    if (!search->judge(search, terms, &best.goodness) || isnan(best.goodness.parameters))
        return FALSE;
    double fits_left = fmin(JT_MOST_SEARCH_FITS, MOST_CELLS_FITTED / (double)search->n_cells);
    for (gboolean has_moved = TRUE; has_moved;) {
        g_array_append_val(steps, best);
        g_autoptr(GArray) moves = list_moves(search, terms);
        fits_left -= moves->len;
        if (fits_left < 0)
            return FALSE;
        has_moved = FALSE;
        for (guint i = 0; i < moves->len; i++) {
            JtSearchStep *move = &g_array_index(moves, JtSearchStep, i);
            g_autoptr(JtTerms) candidate = jt_terms_copy(terms);
            take_step(candidate, move);
            if (g_cancellable_is_cancelled(cancellable))
                return FALSE;
            /* A tie goes to the earlier move, whatever rounding says. */
            const double bar = jt_goodness_criterion(&best.goodness, search->criterion);
            if (candidate->len <= JT_MAX_TERMS &&
                search->judge(search, candidate, &move->goodness) &&
                jt_goodness_criterion(&move->goodness, search->criterion) <
                    bar - 1e-7 - 1e-12 * fmin(fabs(bar), 1e300)) {
                best = *move;
                has_moved = TRUE;
            }
        }
        if (has_moved)
            take_step(terms, &best);
    }
    return TRUE;
}

typedef struct {
    JtSearch base;
    const JtSample *sample;
    GCancellable *cancellable;
} LoglinearSearch;

static gboolean judge_loglinear(const JtSearch *search, const JtTerms *terms, JtGoodness *goodness)
{
    const LoglinearSearch *self = (const LoglinearSearch *)search;
    g_autoptr(JtLoglinear) fit =
        jt_loglinear_fit(self->sample, terms, &(JtScaling){0}, self->cancellable, NULL);
    if (fit == NULL || !fit->has_converged)
        return FALSE;
    *goodness = fit->goodness;
    return TRUE;
}

gboolean jt_search_loglinear(const JtSample *sample, JtCriterion criterion, JtTerms *terms,
                             GArray *steps, GCancellable *cancellable)
{
    const LoglinearSearch search = {{criterion, sample->counts->variables, sample->counts->n_cells,
                                     2, JT_MAX_VARIABLES, judge_loglinear},
                                    sample,
                                    cancellable};
    return jt_search_run(&search.base, terms, steps, cancellable);
}
