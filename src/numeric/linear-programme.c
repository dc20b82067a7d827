#include "numeric/linear-programme.h"

#include "base/budget.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>

enum {
    /* Each burst of pivots sets GLPK up anew, and a cancellation waits for its end. */
    FEWEST_PIVOTS_BETWEEN_CHECKS = 10,
    PIVOTS_BETWEEN_CHECKS = 200,
    ENTRIES_BETWEEN_CHECKS = 20000000, /* a pivot may pass over them all */
    /* The simplex usually needs up to three for each row. With ten times that, it has stalled. */
    PIVOTS_FOR_EACH_LINE = 30,
};

/* GLPK's own 10⁻⁷ would take a small probability for zero. */
static const double TOLERANCE = 1e-9;

/* GLPK keeps a coefficient in a linked list, and its simplex keeps copies by row and by column. */
static const double BYTES_FOR_AN_ENTRY = 120;
static const double BYTES_FOR_A_LINE = 400;

/* A row or a column. */
typedef struct {
    double lower;
    double upper;
    double cost;
    double solution;
} Line;

/* For jt_programme_minimise_each(). */
typedef struct {
    const double *costs;
    guint n;
    guint width;
    double *least;
} Objectives;

struct JtProgramme {
    GArray *columns;
    GArray *rows;
    /* The coefficients, counted from 1 as GLPK wants them. */
    GArray *entry_rows;
    GArray *entry_columns;
    GArray *entry_values;
    gboolean is_finite;
    gboolean prefers_dual;
    const Objectives *objectives; /* NULL for its own costs */
};

JtProgramme *jt_programme_new(void)
{
    JtProgramme *programme = g_new0(JtProgramme, 1);
    programme->columns = g_array_new(FALSE, TRUE, sizeof(Line));
    programme->rows = g_array_new(FALSE, TRUE, sizeof(Line));
    programme->entry_rows = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
    programme->entry_columns = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
    programme->entry_values = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)), 1);
    programme->is_finite = TRUE;
    return programme;
}

void jt_programme_free(JtProgramme *programme)
{
    g_array_unref(programme->columns);
    g_array_unref(programme->rows);
    g_array_unref(programme->entry_rows);
    g_array_unref(programme->entry_columns);
    g_array_unref(programme->entry_values);
    g_free(programme);
}

static guint add_line(JtProgramme *programme, GArray *lines, Line line)
{
    programme->is_finite &= !isnan(line.lower) && !isnan(line.upper) && isfinite(line.cost);
    g_array_append_val(lines, line);
    return lines->len - 1;
}

guint jt_programme_add_column(JtProgramme *programme, double lower, double upper, double cost)
{
    return add_line(programme, programme->columns,
                    (Line){.lower = lower, .upper = upper, .cost = cost});
}

guint jt_programme_add_row(JtProgramme *programme, double lower, double upper)
{
    return add_line(programme, programme->rows, (Line){.lower = lower, .upper = upper});
}

void jt_programme_set_cost(JtProgramme *programme, guint column, double cost)
{
    g_return_if_fail(column < programme->columns->len);
    programme->is_finite &= isfinite(cost) != 0;
    g_array_index(programme->columns, Line, column).cost = cost;
}

void jt_programme_set_bounds(JtProgramme *programme, guint column, double lower, double upper)
{
    g_return_if_fail(column < programme->columns->len);
    programme->is_finite &= !isnan(lower) && !isnan(upper);
    g_array_index(programme->columns, Line, column).lower = lower;
    g_array_index(programme->columns, Line, column).upper = upper;
}

void jt_programme_prefer_dual(JtProgramme *programme)
{
    programme->prefers_dual = TRUE;
}

void jt_programme_set(JtProgramme *programme, guint row, guint column, double value)
{
    g_return_if_fail(row < G_MAXINT && column < G_MAXINT);
    if (value == 0)
        return;
    const int i = (int)row + 1;
    const int j = (int)column + 1;
    programme->is_finite &= isfinite(value) != 0;
    g_array_append_val(programme->entry_rows, i);
    g_array_append_val(programme->entry_columns, j);
    g_array_append_val(programme->entry_values, value);
}

static int bound_type(const Line *line)
{
    if (isinf(line->lower))
        return isinf(line->upper) ? GLP_FR : GLP_UP;
    if (isinf(line->upper))
        return GLP_LO;
    return line->lower == line->upper ? GLP_FX : GLP_DB;
}

static glp_prob *load(const JtProgramme *programme)
{
    glp_prob *problem = glp_create_prob();
    if (programme->rows->len > 0)
        glp_add_rows(problem, (int)programme->rows->len);
    glp_add_cols(problem, (int)programme->columns->len);
    for (guint i = 0; i < programme->rows->len; i++) {
        const Line *row = &g_array_index(programme->rows, Line, i);
        glp_set_row_bnds(problem, (int)i + 1, bound_type(row), row->lower, row->upper);
    }
    for (guint j = 0; j < programme->columns->len; j++) {
        const Line *column = &g_array_index(programme->columns, Line, j);
        glp_set_col_bnds(problem, (int)j + 1, bound_type(column), column->lower, column->upper);
        glp_set_obj_coef(problem, (int)j + 1, column->cost);
    }
    glp_load_matrix(problem, (int)programme->entry_values->len - 1,
                    &g_array_index(programme->entry_rows, int, 0),
                    &g_array_index(programme->entry_columns, int, 0),
                    &g_array_index(programme->entry_values, double, 0));
    return problem;
}

/* GLPK has no callback in the simplex, so it runs in short bursts from the last basis. */
static gboolean pivot(const JtProgramme *programme, glp_prob *problem, int method,
                      GCancellable *cancellable)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method;
    options.tol_bnd = options.tol_dj = TOLERANCE;
    options.it_lim = (int)CLAMP(ENTRIES_BETWEEN_CHECKS / programme->entry_values->len,
                                FEWEST_PIVOTS_BETWEEN_CHECKS, PIVOTS_BETWEEN_CHECKS);
    const guint most = PIVOTS_FOR_EACH_LINE * (programme->rows->len + programme->columns->len);
    for (guint done = 0; done <= most && !g_cancellable_is_cancelled(cancellable);
         done += (guint)options.it_lim) {
        const int status = glp_simplex(problem, &options);
        if (status != GLP_EITLIM)
            return status == 0 && glp_get_status(problem) == GLP_OPT;
    }
    return FALSE;
}

static gboolean pivot_anew(const JtProgramme *programme, glp_prob *problem,
                           GCancellable *cancellable)
{
    glp_std_basis(problem);
    if (pivot(programme, problem, programme->prefers_dual ? GLP_DUALP : GLP_PRIMAL, cancellable))
        return TRUE;
    glp_std_basis(problem);
    return pivot(programme, problem, programme->prefers_dual ? GLP_PRIMAL : GLP_DUALP, cancellable);
}

static void minimise_each(const JtProgramme *programme, glp_prob *problem,
                          GCancellable *cancellable)
{
    const Objectives *objectives = programme->objectives;
    for (guint i = 0; i < objectives->n; i++) {
        for (guint j = 0; j < objectives->width; j++)
            glp_set_obj_coef(problem, (int)j + 1,
                             objectives->costs[(gsize)i * objectives->width + j]);
        if (pivot(programme, problem, GLP_PRIMAL, cancellable) ||
            pivot_anew(programme, problem, cancellable))
            objectives->least[i] = glp_get_obj_val(problem);
    }
}

static gboolean solve(JtProgramme *programme, GCancellable *cancellable)
{
    glp_prob *problem = load(programme);
    if (!pivot_anew(programme, problem, cancellable))
        return FALSE;
    if (programme->objectives != NULL)
        minimise_each(programme, problem, cancellable);
    for (guint i = 0; i < programme->rows->len; i++)
        g_array_index(programme->rows, Line, i).solution = glp_get_row_dual(problem, (int)i + 1);
    for (guint j = 0; j < programme->columns->len; j++)
        g_array_index(programme->columns, Line, j).solution = glp_get_col_prim(problem, (int)j + 1);
    return TRUE;
}

static void escape(void *target)
{
    longjmp(*(jmp_buf *)target, 1);
}

static int swallow_output(void *unused, const char *text)
{
    return 1;
}

static gboolean solve_guarded(JtProgramme *programme, GCancellable *cancellable)
{
    jmp_buf target;
    if (setjmp(target) != 0)
        return FALSE;
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape, &target);
    return solve(programme, cancellable);
}

gboolean jt_programme_solve(JtProgramme *programme, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
    if (!jt_budget_claim(cancellable,
                         BYTES_FOR_AN_ENTRY * programme->entry_values->len +
                             BYTES_FOR_A_LINE * (programme->rows->len + programme->columns->len)))
        return !g_cancellable_set_error_if_cancelled(cancellable, error);
    /* GLPK's manual promises no thread safety. Only a build with thread-local state has it. */
    static GMutex turn;
    const gboolean is_shared = glp_config("TLS") == NULL;
    if (is_shared)
        g_mutex_lock(&turn);
    /* GLPK would take a NaN and report an optimum. */
    const gboolean solved = programme->is_finite && solve_guarded(programme, cancellable);
    /* This frees the problem with the rest of the thread's state, as an error also requires. */
    glp_free_env();
    if (is_shared)
        g_mutex_unlock(&turn);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (!solved)
        g_set_error(error, JT_ERROR, JT_ERROR_NUMERIC,
                    _("The linear programme reached no optimum."));
    return solved;
}

void jt_programme_minimise_each(JtProgramme *programme, const double *costs, guint n, guint width,
                                double *least, GCancellable *cancellable)
{
    g_return_if_fail(width <= programme->columns->len);
    for (guint i = 0; i < n; i++)
        least[i] = NAN;
    const Objectives objectives = {costs, n, width, least};
    programme->objectives = &objectives;
    jt_programme_solve(programme, cancellable, NULL);
    programme->objectives = NULL;
}

double jt_programme_value(const JtProgramme *programme, guint column)
{
    g_return_val_if_fail(column < programme->columns->len, NAN);
    return g_array_index(programme->columns, Line, column).solution;
}

double jt_programme_dual(const JtProgramme *programme, guint row)
{
    g_return_val_if_fail(row < programme->rows->len, NAN);
    return g_array_index(programme->rows, Line, row).solution;
}
