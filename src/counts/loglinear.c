#include "counts/loglinear.h"

#include "base/budget.h"
#include "base/vector.h"
#include "counts/face.h"
#include "counts/junction.h"
#include "table/margins.h"

#include <math.h>

/* In passes over one cell. */
static const double MOST_SCALING_WORK = 2e10;
static const double MOST_SCALING_STEPS = 200000;

void jt_sample_clear(JtSample *sample)
{
    g_clear_pointer(&sample->counts, jt_table_unref);
    g_clear_pointer(&sample->possible, jt_table_unref);
    jt_scores_clear(&sample->scores);
}

void jt_sample_keep(JtSample *sample, JtVarSet variables)
{
    g_autoptr(JtTable) counts = sample->counts;
    g_autoptr(JtTable) possible = sample->possible;
    sample->counts = jt_table_margin(counts, variables);
    sample->possible = jt_table_support(possible, variables);
}

void jt_loglinear_free(JtLoglinear *fit)
{
    jt_table_unref(fit->fitted);
    jt_table_unref(fit->face);
    g_clear_pointer(&fit->matrix, jt_matrix_free);
    g_clear_pointer(&fit->nominal, jt_cholesky_free);
    g_clear_pointer(&fit->span, jt_cholesky_free);
    g_clear_pointer(&fit->coefficients, jt_coefficients_free);
    g_free(fit->beta);
    g_free(fit);
}

static gboolean is_full(const JtTable *table)
{
    return jt_table_count_positive(table) == table->n_cells;
}

static void drop_where_empty(JtTable *face, const JtTable *margin, JtVarSet variables)
{
    g_autoptr(JtTable) support = jt_table_support(margin, variables);
    if (!is_full(support))
        jt_table_scale(face, support);
}

/* The product of the cliques' conditionals, given their separators. Returns the rank. */
static double fit_in_closed_form(JtLoglinear *fit, const JtSample *sample,
                                 const JtPerfectSequence *sequence)
{
    const JtTable *counts = sample->counts;
    g_autoptr(GPtrArray) margins = jt_table_margins(counts, sequence->cliques, sequence->n);
    fit->fitted = jt_join_cliques(sequence, margins, counts);
    /* A fitted count can be too small to represent, so the zeros come from the margins. */
    fit->face = jt_table_copy(sample->possible);
    double rank = 1;
    for (guint k = 0; k < sequence->n; k++) {
        drop_where_empty(fit->face, margins->pdata[k], sequence->cliques[k]);
        g_autoptr(JtTable) separator = jt_table_margin(margins->pdata[k], sequence->separators[k]);
        rank += (double)(jt_table_count_positive(margins->pdata[k]) -
                         jt_table_count_positive(separator));
    }
    fit->is_settled = fit->has_converged = TRUE;
    return rank;
}

static gboolean fit_on_tree(JtLoglinear *fit, const JtSample *sample, const JtTerms *terms,
                            GCancellable *cancellable)
{
    fit->fitted = jt_junction_fit(sample->counts, terms, &fit->scaling_steps, cancellable);
    if (fit->fitted == NULL)
        return FALSE;
    fit->face = jt_table_ref(sample->possible);
    fit->finish = JT_FINISH_SCALING;
    return fit->is_settled = fit->has_converged = TRUE;
}

static JtTable *drop_empty_margins(const JtSample *sample, const JtTerms *terms)
{
    JtTable *face = jt_table_copy(sample->possible);
    if (is_full(sample->counts))
        return face;
    g_autoptr(GPtrArray) margins = jt_terms_margins(terms, sample->counts);
    for (guint i = 0; i < terms->len; i++)
        drop_where_empty(face, margins->pdata[i], jt_terms_at(terms, i).factors);
    return face;
}

static void find_spans(JtLoglinear *fit, const JtSample *sample, GCancellable *cancellable)
{
    fit->nominal = jt_matrix_span(fit->matrix, sample->possible->cells, NULL, cancellable);
    fit->span = jt_table_count_positive(fit->face) == jt_table_count_positive(sample->possible)
                    ? jt_cholesky_copy(fit->nominal)
                    : jt_matrix_span(fit->matrix, fit->face->cells, fit->nominal, cancellable);
}

static void find_face(JtLoglinear *fit, const JtSample *sample, const JtTerms *terms,
                      GCancellable *cancellable)
{
    fit->face = drop_empty_margins(sample, terms);
    const gsize candidates = jt_table_count_positive(fit->face);
    fit->is_settled = candidates == jt_table_count_positive(sample->counts);
    if (fit->matrix == NULL)
        return;
    find_spans(fit, sample, cancellable);
    fit->is_settled = jt_narrow_to_face(fit->matrix, sample->counts->cells, fit->span,
                                        fit->face->cells, NULL, cancellable);
    if (jt_table_count_positive(fit->face) < candidates) {
        jt_cholesky_free(fit->span);
        fit->span = jt_matrix_span(fit->matrix, fit->face->cells, fit->nominal, cancellable);
    }
}

static double measure_gap(const JtTable *counts, const JtTable *fitted, const JtTerms *terms)
{
    g_autoptr(JtTable) difference = jt_table_new(&counts->space, counts->variables);
    for (gsize i = 0; i < counts->n_cells; i++)
        difference->cells[i] = fitted->cells[i] - counts->cells[i];
    g_autoptr(GPtrArray) margins = jt_terms_margins(terms, difference);
    double gap = fabs(jt_table_total(difference));
    for (guint i = 0; i < terms->len; i++) {
        g_autoptr(JtTable) margin =
            jt_table_margin(margins->pdata[i], jt_terms_at(terms, i).factors);
        gap = fmax(gap, jt_largest_size(margin->cells, margin->n_cells));
    }
    return gap;
}

static void fit_by_scaling(JtLoglinear *fit, const JtTable *counts, const JtTerms *terms,
                           const JtScaling *scaling, double most_work, GCancellable *cancellable)
{
    g_autoptr(JtScaler) scaler = jt_scaler_new(counts, fit->face, terms, scaling, cancellable);
    const double total = jt_table_total(counts);
    const double most =
        fmin(MOST_SCALING_STEPS, most_work / (jt_scaler_cost(scaler) * (double)counts->n_cells));
    fit->fitted = jt_table_new(&counts->space, counts->variables);
    for (gboolean is_last = FALSE; !is_last && !fit->has_converged;) {
        jt_scaler_step(scaler);
        if (g_cancellable_is_cancelled(cancellable))
            return;
        is_last = ++fit->scaling_steps >= most;
        if (!is_last && !jt_scaler_has_converged(scaler))
            continue;
        for (gsize i = 0; i < counts->n_cells; i++)
            fit->fitted->cells[i] = total * jt_scaler_table(scaler)->cells[i];
        fit->has_converged = measure_gap(counts, fit->fitted, terms) <= JT_FIT_TOLERANCE * total;
    }
    fit->halved_steps = jt_scaler_count_halved(scaler);
    fit->finish = JT_FINISH_SCALING;
}

static JtRegression regression_of(const JtLoglinear *fit, const JtSample *sample)
{
    return (JtRegression){fit->matrix, sample->counts->cells, fit->face->cells, fit->span};
}

static void fit_by_iteration(JtLoglinear *fit, const JtSample *sample, const JtTerms *terms,
                             const JtScaling *scaling, GCancellable *cancellable)
{
    const JtTable *counts = sample->counts;
    const gboolean can_scale =
        !g_cancellable_is_cancelled(cancellable) && terms->len > 0 && jt_terms_scored(terms) == 0;
    /* With many parameters, scaling is tried for as long as Newton's method would take. */
    const double newton_work =
        fit->matrix != NULL ? pow(fit->matrix->n_columns, 3) : MOST_SCALING_WORK;
    if (can_scale && scaling->algorithm != JT_ALGORITHM_AUTO)
        fit_by_scaling(fit, counts, terms, scaling, MOST_SCALING_WORK, cancellable);
    else if (can_scale &&
             (fit->matrix == NULL || newton_work > 200.0 * terms->len * (double)counts->n_cells))
        fit_by_scaling(fit, counts, terms, &(JtScaling){.algorithm = JT_ALGORITHM_IPS}, newton_work,
                       cancellable);
    if (fit->has_converged || fit->matrix == NULL || g_cancellable_is_cancelled(cancellable))
        return;
    if (fit->fitted == NULL)
        fit->fitted = jt_table_new(&counts->space, counts->variables);
    const JtRegression regression = regression_of(fit, sample);
    fit->beta = g_new0(double, fit->matrix->n_columns);
    fit->has_converged =
        jt_regress(&regression, fit->beta, fit->fitted->cells, &fit->newton_steps, cancellable);
    fit->finish = JT_FINISH_NEWTON;
}

JtLoglinear *jt_loglinear_fit(const JtSample *sample, const JtTerms *terms,
                              const JtScaling *scaling, GCancellable *cancellable, GError **error)
{
    g_autoptr(JtLoglinear) fit = g_new0(JtLoglinear, 1);
    const JtTable *counts = sample->counts;
    const gsize columns = jt_terms_count_columns(terms, &counts->space);
    if (columns > JT_MAX_COLUMNS && jt_terms_scored(terms) != 0) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The model has %zu parameters, and the limit with scores is %d."), columns,
                    JT_MAX_COLUMNS);
        return NULL;
    }
    /* Measured with the inference and the report: eight copies of the table, and the margins. */
    double numbers = 8 * (double)counts->n_cells + jt_matrix_count_square_numbers(columns);
    for (guint i = 0; i < terms->len; i++)
        numbers +=
            2 * (double)jt_space_size(&counts->space, jt_term_variables(jt_terms_at(terms, i)));
    if (!jt_budget_claim_numbers(cancellable, numbers)) {
        g_cancellable_set_error_if_cancelled(cancellable, error);
        return NULL;
    }
    const gboolean is_plain = jt_terms_scored(terms) == 0 && is_full(sample->possible);
    double nominal = is_plain ? (double)columns : NAN;
    double rank = NAN;
    JtPerfectSequence sequence;
    /* Neither the closed form nor its rank holds with structural zeros. */
    if (is_plain && jt_terms_decompose(terms, &sequence)) {
        rank = fit_in_closed_form(fit, sample, &sequence);
        if (scaling->algorithm != JT_ALGORITHM_AUTO && terms->len > 0) {
            g_clear_pointer(&fit->fitted, jt_table_unref);
            fit->has_converged = FALSE;
            fit_by_scaling(fit, counts, terms, scaling, MOST_SCALING_WORK, cancellable);
        }
    } else if (is_plain && scaling->algorithm == JT_ALGORITHM_AUTO &&
               fit_on_tree(fit, sample, terms, cancellable)) {
        rank = nominal;
    } else {
        fit->matrix = jt_term_matrix_new(counts, terms, &sample->scores);
        find_face(fit, sample, terms, cancellable);
        fit_by_iteration(fit, sample, terms, scaling, cancellable);
        rank = fit->matrix != NULL ? fit->span->rank : is_full(fit->face) ? nominal : NAN;
        nominal = fit->matrix != NULL ? fit->nominal->rank : nominal;
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error) || fit->fitted == NULL)
        return NULL;
    const gsize n_face = jt_table_count_positive(fit->face);
    fit->gap = measure_gap(counts, fit->fitted, terms);
    fit->goodness = jt_goodness_of(counts, fit->fitted, rank, nominal - 1);
    /* A fitted count can be too small to represent, and its cell still counts. */
    fit->goodness.df = fit->is_settled ? (double)n_face - rank : NAN;
    return g_steal_pointer(&fit);
}

void jt_loglinear_infer(JtLoglinear *fit, const JtSample *sample, const JtTerms *terms,
                        GCancellable *cancellable)
{
    if (fit->matrix == NULL)
        fit->matrix = jt_term_matrix_new(sample->counts, terms, &sample->scores);
    if (fit->matrix == NULL || !fit->is_settled || !fit->has_converged)
        return;
    if (fit->span == NULL)
        find_spans(fit, sample, cancellable);
    const JtRegression regression = regression_of(fit, sample);
    if (fit->beta == NULL) {
        fit->beta = g_new0(double, fit->matrix->n_columns);
        jt_regression_recover(&regression, fit->fitted->cells, fit->beta);
    }
    fit->coefficients =
        jt_regression_infer(&regression, fit->nominal, fit->beta, fit->fitted->cells, cancellable);
}

double jt_loglinear_rank(const JtSample *sample, const JtTerms *terms, const JtTable *support,
                         GCancellable *cancellable)
{
    if (is_full(support) && jt_terms_scored(terms) == 0)
        return (double)jt_terms_count_columns(terms, &support->space);
    if (jt_terms_imply(terms, (JtTerm){.factors = support->variables}))
        return (double)jt_table_count_positive(support);
    g_autoptr(JtMatrix) matrix = jt_term_matrix_new(support, terms, &sample->scores);
    if (matrix == NULL)
        return NAN;
    g_autoptr(JtCholesky) span = jt_matrix_span(matrix, support->cells, NULL, cancellable);
    return span->rank;
}
