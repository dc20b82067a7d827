#include "counts/odds.h"

#include <math.h>

static const double SIGNS[4] = {1, -1, -1, 1};

static JtPoint corner(const JtOddsRatio *ratio, JtPoint cell, guint number)
{
    cell.level[ratio->first] = (guint16)(cell.level[ratio->first] + number / 2);
    cell.level[ratio->second] = (guint16)(cell.level[ratio->second] + number % 2);
    return cell;
}

static double find_error(const JtLoglinear *fit, const JtOddsRatio *ratio, const JtPoint *cell)
{
    if (fit->coefficients == NULL || fit->coefficients->covariance == NULL)
        return NAN;
    const gsize n = fit->coefficients->n;
    const JtVarSet pair = jt_set_of(ratio->first) | jt_set_of(ratio->second);
    g_autofree double *contrast = g_new0(double, n);
    for (guint j = 0; j < n; j++) {
        const JtTerm effect = jt_term_matrix_column(fit->matrix, j)->effect;
        for (guint k = 0; k < 4 && jt_set_is_within(pair, jt_term_variables(effect)); k++) {
            const JtPoint point = corner(ratio, *cell, k);
            contrast[j] += SIGNS[k] * jt_term_matrix_entry(fit->matrix, &point, j);
        }
    }
    double variance = 0;
    for (gsize i = 0; i < n; i++) {
        for (gsize j = 0; j < n && contrast[i] != 0; j++)
            variance += contrast[i] * contrast[j] * fit->coefficients->covariance[i * n + j];
    }
    return sqrt(variance);
}

/* The ratio is the same at all levels of the remaining variables, so any without a zero serve. */
static void evaluate(const JtLoglinear *fit, JtOddsRatio *ratio)
{
    const JtTable *fitted = fit->fitted;
    const JtVarSet rest = fitted->variables & ~ratio->levels.variables;
    ratio->log_ratio = ratio->error = NAN;
    for (gsize i = 0; i < jt_space_size(&fitted->space, rest); i++) {
        JtPoint cell = jt_space_point(&fitted->space, rest, i);
        cell.variables = fitted->variables;
        JT_FOR_EACH_MEMBER (v, ratio->levels.variables)
            cell.level[v] = ratio->levels.level[v];
        double sum = 0;
        for (guint k = 0; k < 4 && isfinite(sum); k++) {
            const JtPoint point = corner(ratio, cell, k);
            sum += SIGNS[k] * log(jt_table_at(fitted, &point));
        }
        if (isfinite(sum)) {
            ratio->log_ratio = sum;
            ratio->error = find_error(fit, ratio, &cell);
            return;
        }
    }
}

static void add_pair(const JtLoglinear *fit, const JtTerms *terms, guint first, guint second,
                     GArray *ratios)
{
    const JtVarSet pair = jt_set_of(first) | jt_set_of(second);
    JtVarSet variables = pair;
    for (guint i = 0; i < terms->len; i++) {
        const JtVarSet term = jt_term_variables(jt_terms_at(terms, i));
        variables |= jt_set_is_within(pair, term) ? term : 0;
    }
    JtSpace steps = fit->fitted->space;
    steps.levels[first]--;
    steps.levels[second]--;
    for (gsize i = 0; i < jt_space_size(&steps, variables) && ratios->len < JT_MOST_ODDS_RATIOS;
         i++) {
        JtOddsRatio ratio = {
            .first = first, .second = second, .levels = jt_space_point(&steps, variables, i)};
        evaluate(fit, &ratio);
        g_array_append_val(ratios, ratio);
    }
}

GArray *jt_local_odds_ratios(const JtLoglinear *fit, const JtTerms *terms)
{
    GArray *ratios = g_array_new(FALSE, FALSE, sizeof(JtOddsRatio));
    JT_FOR_EACH_MEMBER (first, fit->fitted->variables) {
        const JtVarSet later = jt_terms_neighbours(terms, first) & ~jt_set_below(first);
        JT_FOR_EACH_MEMBER (second, later)
            add_pair(fit, terms, first, second, ratios);
    }
    return ratios;
}
