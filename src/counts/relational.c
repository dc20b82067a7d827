#include "counts/relational.h"

#include "base/budget.h"
#include "base/vector.h"
#include "counts/face.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum {
    MOST_ROUNDS = 400,
    MOST_ROOT_STEPS = 100,
    CURVE_POINTS = 16,
};

static const double SETTLED = 1e-13;
static const double MOST_SCALING_WORK = 2e7;

typedef struct {
    gsize cell;
    double weight;
} Member;

typedef struct {
    GCancellable *cancellable;
    JtRelational *fit;
    gsize n_cells;
    double *units; /* each subset's largest weight, by which its weights are divided here */
    JtMatrix *matrix;
    JtCholesky *nominal;
    JtCholesky *span;
    GPtrArray *members; /* for each subset, a GArray of Member on the face */
    gsize n_members;
    double *observed; /* proportions, or counts for intensities */
    double *sums;     /* A times those */
    double *cells;    /* the present fit */
    double *beta;
} Solver;

static void clear_solver(Solver *solver)
{
    g_free(solver->units);
    jt_matrix_free(solver->matrix);
    jt_cholesky_free(solver->nominal);
    jt_cholesky_free(solver->span);
    g_ptr_array_unref(solver->members);
    g_free(solver->observed);
    g_free(solver->sums);
    g_free(solver->cells);
    g_free(solver->beta);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solver, clear_solver)

void jt_relational_free(JtRelational *fit)
{
    jt_table_unref(fit->fitted);
    jt_table_unref(fit->face);
    g_clear_pointer(&fit->coefficients, jt_coefficients_free);
    g_free(fit->variances);
    g_array_unref(fit->adjustments);
    g_array_unref(fit->gaps);
    g_free(fit);
}

static double weight_of(const Solver *solver, const GPtrArray *subsets, guint subset, gsize cell)
{
    return ((const JtTable *)subsets->pdata[subset])->cells[cell] / solver->units[subset];
}

static void set_up(Solver *solver, const JtSample *sample, const GPtrArray *subsets)
{
    JtRelational *fit = solver->fit;
    solver->units = g_new0(double, subsets->len);
    for (guint j = 0; j < subsets->len; j++) {
        const double largest =
            jt_largest_size(((const JtTable *)subsets->pdata[j])->cells, solver->n_cells);
        solver->units[j] = largest > 0 ? largest : 1;
    }
    solver->matrix = jt_sparse_matrix_new(subsets->len, 0);
    for (gsize i = 0; i < solver->n_cells; i++) {
        for (guint j = 0; j < subsets->len; j++)
            jt_sparse_matrix_add(solver->matrix, j, weight_of(solver, subsets, j, i));
        jt_sparse_matrix_end_row(solver->matrix);
    }
    solver->nominal =
        jt_matrix_span(solver->matrix, sample->possible->cells, NULL, solver->cancellable);
    fit->face = jt_table_copy(sample->possible);
    fit->is_settled = jt_narrow_to_face(solver->matrix, sample->counts->cells, solver->nominal,
                                        fit->face->cells, NULL, solver->cancellable);
    solver->span =
        jt_matrix_span(solver->matrix, fit->face->cells, solver->nominal, solver->cancellable);
    solver->members = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint j = 0; j < subsets->len; j++) {
        GArray *members = g_array_new(FALSE, FALSE, sizeof(Member));
        for (gsize i = 0; i < solver->n_cells; i++) {
            const Member member = {i, fit->face->cells[i] * weight_of(solver, subsets, j, i)};
            g_array_append_vals(members, &member, member.weight > 0);
        }
        solver->n_members += members->len;
        g_ptr_array_add(solver->members, members);
    }
    solver->observed = g_memdup2(sample->counts->cells, solver->n_cells * sizeof(double));
    solver->cells = g_memdup2(fit->face->cells, solver->n_cells * sizeof(double));
    solver->sums = g_new0(double, subsets->len);
    solver->beta = g_new0(double, subsets->len);
}

/* Whether the subsets can add up to 1 on every possible cell. */
static gboolean find_overall_effect(const Solver *solver, const JtTable *possible)
{
    g_autofree double *cells = g_new0(double, solver->n_cells);
    solver->matrix->project(solver->matrix, possible->cells, solver->beta);
    jt_cholesky_solve(solver->nominal, solver->beta);
    solver->matrix->apply(solver->matrix, solver->beta, cells);
    for (gsize i = 0; i < solver->n_cells; i++) {
        if (possible->cells[i] > 0 && fabs(cells[i] - 1) > 1e-8)
            return FALSE;
    }
    return TRUE;
}

/* Multiplies each cell by θ to the power of its weight, so that the subset has its target, and
 * returns the gap before. Newton's method finds log θ; with weights of 0 and 1 its first step is
 * exact, and is the update of the slides. */
static double scale_subset(const GArray *members, double target, double *cells)
{
    double first_gap = 0;
    for (guint steps = 0; steps < 50 && target > 0; steps++) {
        double sum = 0;
        double slope = 0;
        for (guint k = 0; k < members->len; k++) {
            const Member *member = &g_array_index(members, Member, k);
            sum += member->weight * cells[member->cell];
            slope += member->weight * member->weight * cells[member->cell];
        }
        const double gap = fabs(sum / target - 1);
        first_gap = steps == 0 ? gap : first_gap;
        if (gap <= SETTLED / 10)
            break;
        const double change = CLAMP(log(target / sum) * sum / slope, -30, 30);
        const double factor = exp(change);
        for (guint k = 0; k < members->len; k++) {
            const Member *member = &g_array_index(members, Member, k);
            cells[member->cell] *= member->weight == 1 ? factor : exp(change * member->weight);
        }
        if (slope == sum && fabs(change) < 30)
            break;
    }
    return first_gap;
}

void jt_relational_step(const JtTable *weights, double target, JtTable *cells)
{
    const double unit = fmax(jt_largest_size(weights->cells, weights->n_cells), G_MINDOUBLE);
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
    for (gsize i = 0; i < cells->n_cells; i++) {
        if (weights->cells[i] > 0 && cells->cells[i] > 0)
            g_array_append_vals(members, &(Member){i, weights->cells[i] / unit}, 1);
    }
    scale_subset(members, target / unit, cells->cells);
}

/* G-IPF from the present cells. `gaps` may be NULL. */
static gboolean scale(const Solver *solver, double gamma, GArray *gaps)
{
    const double most = fmin(MOST_ROUNDS, MOST_SCALING_WORK / (double)(solver->n_members + 1));
    for (guint round = 0; round < most && !g_cancellable_is_cancelled(solver->cancellable);
         round++) {
        double gap = 0;
        for (guint j = 0; j < solver->members->len; j++) {
            const double own =
                scale_subset(solver->members->pdata[j], gamma * solver->sums[j], solver->cells);
            gap = own <= gap ? gap : own;
        }
        if (gaps != NULL)
            g_array_append_val(gaps, gap);
        if (gap <= SETTLED || isnan(gap))
            return gap <= SETTLED;
    }
    return FALSE;
}

/* Once scaling has proved slow, Newton's method solves the same equations. */
static gboolean solve(Solver *solver, double gamma)
{
    JtRelational *fit = solver->fit;
    fit->needed_newton = fit->needed_newton || !scale(solver, gamma, NULL);
    if (!fit->needed_newton)
        return TRUE;
    g_autofree double *targets = g_new0(double, solver->n_cells);
    jt_add_multiple(targets, gamma, solver->observed, solver->n_cells);
    guint steps = 0;
    return jt_regress(&(JtRegression){solver->matrix, targets, fit->face->cells, solver->span},
                      solver->beta, solver->cells, &steps, solver->cancellable);
}

static double log_total(double log_gamma, void *data)
{
    Solver *solver = data;
    if (g_cancellable_is_cancelled(solver->cancellable))
        return NAN;
    solve(solver, exp(log_gamma));
    return log(jt_sum(solver->cells, solver->n_cells));
}

/* The total rises with γ from 0 to infinity, so there is one root. */
static double find_gamma(Solver *solver)
{
    const double at_one = log_total(0, solver);
    if (!(fabs(at_one) > 10 * SETTLED))
        return 1;
    double far = -at_one;
    for (guint i = 0; i < 60 && log_total(far, solver) * at_one > 0; i++)
        far *= 2;
    gsl_function function = {log_total, solver};
    gsl_root_fsolver *brent = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int status = gsl_root_fsolver_set(brent, &function, fmin(0, far), fmax(0, far));
    double root = far;
    for (guint i = 0; i < MOST_ROOT_STEPS && status == GSL_SUCCESS; i++) {
        status = gsl_root_fsolver_iterate(brent);
        root = gsl_root_fsolver_root(brent);
        if (gsl_root_fsolver_x_upper(brent) - gsl_root_fsolver_x_lower(brent) < SETTLED)
            break;
    }
    gsl_root_fsolver_free(brent);
    return exp(root);
}

static void trace(Solver *solver, JtEstimand estimand)
{
    JtRelational *fit = solver->fit;
    const double reach = fmax(0.25, 1.4 * fabs(log(fit->gamma)));
    const double work = (double)solver->n_members + pow(solver->members->len, 3) / 50;
    const int points = work < 2e4 ? CURVE_POINTS : 2;
    for (int i = 0; i <= points && estimand == JT_ESTIMAND_PROBABILITIES; i++) {
        const double log_gamma = log(fit->gamma) + reach * (2 * i - points) / points;
        g_array_append_vals(fit->adjustments,
                            &(JtAdjustment){exp(log_gamma), exp(log_total(log_gamma, solver))}, 1);
    }
    memcpy(solver->cells, fit->face->cells, solver->n_cells * sizeof(double));
    scale(solver, fit->gamma, fit->gaps);
}

/* Probabilities sum to 1, which takes the direction A p out of the covariance. */
static void fix_total(const Solver *solver, double total)
{
    const gsize n = solver->matrix->n_columns;
    double *covariance = solver->fit->coefficients->covariance;
    g_autofree double *normal = g_new0(double, n);
    g_autofree double *image = g_new0(double, n);
    solver->matrix->project(solver->matrix, solver->cells, normal);
    for (gsize i = 0; i < n; i++)
        image[i] = jt_dot(covariance + i * n, normal, n);
    const double size = jt_dot(normal, image, n);
    for (gsize i = 0; i < n; i++) {
        const double diagonal = covariance[i * n + i];
        for (gsize j = 0; j < n; j++)
            covariance[i * n + j] = (covariance[i * n + j] - image[i] * image[j] / size) / total;
        if (covariance[i * n + i] * total < 1e-12 * diagonal)
            covariance[i * n + i] = 0;
    }
}

static void infer(const Solver *solver, JtEstimand estimand, double total)
{
    JtRelational *fit = solver->fit;
    const gsize n = solver->matrix->n_columns;
    const JtRegression regression = {solver->matrix, solver->observed, fit->face->cells,
                                     solver->span};
    jt_regression_recover(&regression, solver->cells, solver->beta);
    fit->coefficients = jt_regression_infer(&regression, solver->nominal, solver->beta,
                                            solver->cells, solver->cancellable);
    for (gsize j = 0; j < n; j++)
        fit->coefficients->estimates[j] /= solver->units[j];
    double *covariance = fit->coefficients->covariance;
    if (covariance == NULL)
        return;
    if (estimand == JT_ESTIMAND_PROBABILITIES)
        fix_total(solver, total);
    fit->variances = g_new0(double, solver->n_cells);
    solver->matrix->spread(solver->matrix, covariance, fit->variances);
    /* A fixed total takes its own share of each count's variance. */
    for (gsize i = 0; i < solver->n_cells && estimand == JT_ESTIMAND_PROBABILITIES; i++)
        fit->variances[i] += 1 / total;
    for (gsize i = 0; i < n * n; i++)
        covariance[i] /= solver->units[i / n] * solver->units[i % n];
}

JtRelational *jt_relational_fit(const JtSample *sample, const GPtrArray *subsets,
                                JtEstimand estimand, GCancellable *cancellable)
{
    const JtTable *counts = sample->counts;
    /* An entry of the sparse matrix is two numbers, in an array that grows by doubling. */
    double numbers = 18 * (double)counts->n_cells + jt_matrix_count_square_numbers(subsets->len);
    for (guint j = 0; j < subsets->len; j++)
        numbers += 4 * (double)jt_table_count_positive(subsets->pdata[j]);
    if (!jt_budget_claim_numbers(cancellable, numbers))
        return NULL;
    g_autoptr(JtRelational) fit = g_new0(JtRelational, 1);
    fit->adjustments = g_array_new(FALSE, FALSE, sizeof(JtAdjustment));
    fit->gaps = g_array_new(FALSE, FALSE, sizeof(double));
    g_auto(Solver) solver = {.cancellable = cancellable, .fit = fit, .n_cells = counts->n_cells};
    set_up(&solver, sample, subsets);
    fit->has_overall_effect = find_overall_effect(&solver, sample->possible);
    const gboolean sums_to_one = estimand == JT_ESTIMAND_PROBABILITIES;
    const double unit = sums_to_one ? jt_table_total(counts) : 1;
    for (gsize i = 0; i < counts->n_cells; i++)
        solver.observed[i] /= unit;
    solver.matrix->project(solver.matrix, solver.observed, solver.sums);

    fit->gamma = sums_to_one && !fit->has_overall_effect ? find_gamma(&solver) : 1;
    fit->has_converged =
        solve(&solver, fit->gamma) &&
        (!sums_to_one || fabs(jt_sum(solver.cells, counts->n_cells) - 1) <= JT_FIT_TOLERANCE);
    fit->fitted = jt_table_new(&counts->space, counts->variables);
    jt_add_multiple(fit->fitted->cells, unit, solver.cells, counts->n_cells);
    fit->goodness =
        jt_goodness_of(counts, fit->fitted, solver.span->rank,
                       solver.nominal->rank - (sums_to_one || fit->has_overall_effect ? 1.0 : 0.0));
    fit->goodness.df =
        fit->is_settled ? (double)(jt_table_count_positive(fit->face) - solver.span->rank) : NAN;
    if (fit->has_converged && fit->is_settled)
        infer(&solver, estimand, unit);
    const gboolean needed_newton = fit->needed_newton;
    trace(&solver, estimand);
    fit->needed_newton = needed_newton;
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&fit);
}
