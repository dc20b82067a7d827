#include "ensemble/ensemble.h"

#include "base/budget.h"
#include "conditional/start.h"
#include "ensemble/descent.h"
#include "ensemble/programme.h"
#include "numeric/random.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

enum {
    FEWEST_EVALUATIONS = 60,
    MOST_EVALUATIONS = 3000,
    MOST_MEMBER_STARTS = 4,
    MOST_RANDOM_STARTS = 16,
    MOST_RESTARTS = 10,
};

/* In cells passed over: for one descent, and for a step of all random starts together. */
static const double DESCENT_WORK = 2e7;
static const double MIXTURE_WORK = 1e8;
static const double START_WORK = 2e4;

typedef struct {
    const JtModel *model;
    JtEnsemble *out;
    JtMeter *meter;
    const GPtrArray *scans;
    guint64 seed;
    GCancellable *cancellable;
} Builder;

static JtMethod *method_at(const Builder *builder, guint i)
{
    return &g_array_index(builder->out->methods, JtMethod, i);
}

static void clear_method(JtMethod *method)
{
    jt_table_unref(method->joint);
    g_free(method->weights);
}

static JtMethod of_joint(const Builder *builder, JtMethodKind kind, JtDivergence divergence,
                         const JtTable *joint)
{
    JtMethod method = {.kind = kind, .divergence = divergence, .joint = jt_table_ref(joint)};
    jt_meter_all_errors(builder->meter, joint->cells, method.errors, builder->cancellable);
    return method;
}

static JtMethod of_weights(const Builder *builder, JtMethodKind kind, JtDivergence divergence,
                           const double *weights)
{
    g_autoptr(JtTable) joint =
        jt_table_new(jt_model_space(builder->model), builder->model->outline.variables);
    jt_mix(builder->scans, weights, joint);
    /* Members can differ in which combinations of Δ keep any mass. */
    jt_table_normalise(joint, builder->model->outline.delta);
    JtMethod method = of_joint(builder, kind, divergence, joint);
    method.weights = g_memdup2(weights, builder->scans->len * sizeof *weights);
    return method;
}

static void add(const Builder *builder, JtMethod method)
{
    g_array_append_val(builder->out->methods, method);
}

static void add_rotations(const Builder *builder)
{
    const guint n = builder->scans->len;
    guint count = 0;
    while (count < n && jt_members_get(builder->out->members, count)->is_of_first_cycle)
        count++;
    g_autofree double *weights = g_new0(double, n);
    for (guint m = 0; m < count; m++)
        weights[m] = 1.0 / count;
    if (count > 0 && count < n)
        add(builder, of_weights(builder, JT_METHOD_ROTATIONS, 0, weights));
}

static void add_scans_and_weightings(const Builder *builder, const JtTable *random_scan,
                                     const JtDivergences *divergences)
{
    const guint n = builder->scans->len;
    for (guint m = 0; m < n && !g_cancellable_is_cancelled(builder->cancellable); m++)
        add(builder, of_joint(builder, JT_METHOD_SCAN, 0, builder->scans->pdata[m]));
    if (random_scan != NULL)
        add(builder, of_joint(builder, JT_METHOD_RANDOM_SCAN, 0, random_scan));
    if (n == 0 || g_cancellable_is_cancelled(builder->cancellable))
        return;
    g_autofree double *errors = g_new0(double, n);
    g_autofree double *weights = g_new0(double, n);
    jt_weigh_inversely(errors, n, weights);
    add(builder, of_weights(builder, JT_METHOD_EQUAL, 0, weights));
    if (builder->out->members != NULL)
        add_rotations(builder);
    for (guint i = 0; i < divergences->n && !g_cancellable_is_cancelled(builder->cancellable);
         i++) {
        const JtDivergence d = divergences->items[i];
        for (guint m = 0; m < n; m++)
            errors[m] = method_at(builder, m)->errors[d];
        if (!jt_weigh_inversely(errors, n, weights))
            builder->out->hopeless |= jt_set_of(d);
        add(builder, of_weights(builder, JT_METHOD_WEIGHTED, d, weights));
    }
}

static double step_work(const Builder *builder)
{
    return (double)jt_space_size(jt_model_space(builder->model),
                                 builder->model->outline.variables) *
           builder->model->outline.n_tables;
}

/* Replaces the method at `target` if the other is better. */
static void offer(const Builder *builder, guint target, JtMethod candidate)
{
    JtMethod *method = method_at(builder, target);
    if (method->joint == NULL ||
        candidate.errors[method->divergence] < method->errors[method->divergence]) {
        clear_method(method);
        *method = candidate;
    } else {
        clear_method(&candidate);
    }
}

/* Descends from weights or cells, after moving that share of the way to equal ones. */
static void descend_from(const Builder *builder, guint target, const double *from, double blend)
{
    const JtMethod goal = *method_at(builder, target);
    const gboolean is_mixture = goal.kind == JT_METHOD_MIXTURE;
    if (g_cancellable_is_cancelled(builder->cancellable) ||
        (goal.joint != NULL && goal.errors[goal.divergence] == 0))
        return;
    g_auto(JtDescent) descent = {0};
    jt_descent_init(&descent, builder->model, builder->meter, goal.divergence,
                    is_mixture ? builder->scans : NULL);
    const gsize n = descent.objective.n;
    g_autofree double *values = g_new(double, n);
    for (gsize i = 0; i < n; i++)
        values[i] = (1 - blend) * from[i] + blend / (double)n;
    const double affordable = is_mixture
                                  ? MIXTURE_WORK / ((double)n * (double)descent.joint->n_cells)
                                  : DESCENT_WORK / step_work(builder);
    jt_descend(&descent, values, (guint)CLAMP(affordable, FEWEST_EVALUATIONS, MOST_EVALUATIONS),
               builder->cancellable);
    if (g_cancellable_is_cancelled(builder->cancellable))
        return;
    if (is_mixture) {
        offer(builder, target, of_weights(builder, goal.kind, goal.divergence, values));
        return;
    }
    g_autoptr(JtTable) joint = jt_table_copy(descent.joint);
    jt_table_normalise(joint, builder->model->outline.delta);
    offer(builder, target, of_joint(builder, goal.kind, goal.divergence, joint));
}

/* The method with the least error that the target must not lose to, or -1. */
static int find_rival(const Builder *builder, guint target)
{
    const JtMethod *goal = method_at(builder, target);
    int best = -1;
    for (guint i = 0; i < builder->out->methods->len; i++) {
        const JtMethod *method = method_at(builder, i);
        const gboolean competes = goal->kind == JT_METHOD_OPTIMUM || method->weights != NULL ||
                                  method->kind == JT_METHOD_SCAN;
        if (i != target && competes && method->joint != NULL &&
            (best < 0 || method->errors[goal->divergence] <
                             method_at(builder, (guint)best)->errors[goal->divergence]))
            best = (int)i;
    }
    return best;
}

/* Takes over the best rival if it is ahead, and descends from there. Returns whether it was. */
static gboolean overtake(const Builder *builder, guint target)
{
    const JtMethod goal = *method_at(builder, target);
    const int position = find_rival(builder, target);
    if (position < 0 || g_cancellable_is_cancelled(builder->cancellable) ||
        (goal.joint != NULL && !(method_at(builder, (guint)position)->errors[goal.divergence] <
                                 goal.errors[goal.divergence])))
        return FALSE;
    const JtMethod rival = *method_at(builder, (guint)position);
    JtMethod copy = of_joint(builder, goal.kind, goal.divergence, rival.joint);
    const double *from = rival.joint->cells;
    g_autofree double *weights = g_new0(double, builder->scans->len + 1);
    if (goal.kind == JT_METHOD_MIXTURE) {
        for (guint m = 0; m < builder->scans->len; m++)
            weights[m] = rival.weights != NULL ? rival.weights[m] : m == (guint)position;
        from = weights;
        copy.weights = g_memdup2(weights, builder->scans->len * sizeof *weights);
    }
    offer(builder, target, copy);
    descend_from(builder, target, from, 0);
    gboolean has_zeros = FALSE;
    for (gsize i = 0; i < (from == weights ? builder->scans->len : rival.joint->n_cells); i++)
        has_zeros |= from[i] < 1e-9;
    if (has_zeros)
        descend_from(builder, target, from, 0.05);
    return TRUE;
}

/* Local minima are common where the tables conflict strongly. */
static void explore(const Builder *builder, guint target)
{
    const JtOutline *outline = &builder->model->outline;
    const guint n_random = (guint)CLAMP(START_WORK / step_work(builder), 1, MOST_RANDOM_STARTS);
    const guint n_members = MIN(MIN(n_random - 1, MOST_MEMBER_STARTS), builder->scans->len);
    for (guint k = 0; k < n_members; k++) {
        const JtTable *member = builder->scans->pdata[k * builder->scans->len / n_members];
        descend_from(builder, target, member->cells, 0);
    }
    /* Some divergences are infinite off the allowed cells, and others on them alone. */
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(builder->model);
    g_autoptr(JtTable) inside =
        jt_start_over(&(JtStart){.allowed = allowed}, outline->variables, outline->delta);
    const gboolean has_zeros = jt_table_count_positive(inside) < inside->n_cells;
    g_autoptr(gsl_rng) rng =
        jt_random_new(builder->seed, 1 + (guint64)method_at(builder, target)->divergence);
    for (guint k = 0; k < n_random; k++) {
        g_autoptr(JtTable) start = jt_table_copy(inside);
        for (gsize i = 0; i < start->n_cells; i++)
            start->cells[i] = exp(gsl_ran_gaussian_ziggurat(rng, k == 0 ? 0 : 1 + k % 3));
        descend_from(builder, target, start->cells, 0);
        jt_table_scale(start, inside);
        if (has_zeros)
            descend_from(builder, target, start->cells, 0);
    }
}

static void add_minima(const Builder *builder, JtMethodKind kind, const JtDivergences *divergences)
{
    const guint first = builder->out->methods->len;
    for (guint i = 0; i < divergences->n; i++) {
        add(builder, (JtMethod){.kind = kind, .divergence = divergences->items[i]});
        overtake(builder, first + i);
        if (kind == JT_METHOD_OPTIMUM)
            explore(builder, first + i);
    }
    /* The minimum of one divergence can beat that of another at its own game. */
    gboolean changed = TRUE;
    for (guint round = 0;
         round < MOST_RESTARTS && changed && !g_cancellable_is_cancelled(builder->cancellable);
         round++) {
        changed = FALSE;
        for (guint i = 0; i < divergences->n; i++)
            changed |= overtake(builder, first + i);
    }
}

/* What the tolerance of the verdict leaves of an error is not one. */
static void add_fitting(const Builder *builder, const JtTable *joint,
                        const JtDivergences *divergences)
{
    JtMethod method = of_joint(builder, JT_METHOD_OPTIMUM, 0, joint);
    if (jt_model_fit(builder->model, joint).reproduces)
        memset(method.errors, 0, sizeof method.errors);
    for (guint i = 0; i < divergences->n; i++) {
        method.divergence = divergences->items[i];
        jt_table_ref(joint);
        add(builder, method);
    }
    clear_method(&method);
}

static void add_programmes(const Builder *builder)
{
    JtEnsemble *out = builder->out;
    for (guint per_cell = 0; per_cell < 2 && out->lp_error == NULL; per_cell++) {
        double epsilon = NAN;
        g_autoptr(JtTable) joint =
            jt_nearest_joint(builder->model, per_cell ? JT_SLACK_PER_CELL : JT_SLACK_SHARED,
                             &epsilon, builder->cancellable, &out->lp_error);
        if (joint != NULL)
            add(builder, of_joint(builder, per_cell ? JT_METHOD_LP_CELL : JT_METHOD_LP, 0, joint));
        if (!per_cell)
            out->lp_epsilon = epsilon;
    }
}

static JtEnsemble *new_ensemble(void)
{
    JtEnsemble *ensemble = g_new0(JtEnsemble, 1);
    *ensemble = (JtEnsemble){.methods = g_array_new(FALSE, FALSE, sizeof(JtMethod)),
                             .lp_epsilon = NAN,
                             .converged = TRUE};
    g_array_set_clear_func(ensemble->methods, (GDestroyNotify)clear_method);
    return ensemble;
}

JtEnsemble *jt_ensemble_new(const JtModel *model, const JtEnsembleOptions *options,
                            GCancellable *cancellable)
{
    /* Each member and method keeps a joint. The search for an optimum takes about 30 more, and the
     * meter and the iterations 10. */
    const gsize cells = jt_model_count_joint_cells(model);
    const double joints = jt_members_count_most(model) + 5 + 3.0 * options->divergences.n +
                          (cells <= JT_OPTIMUM_MOST_CELLS ? 30 : 0) + 10;
    if (!jt_budget_claim_numbers(cancellable, joints * (double)cells +
                                                  3 * (double)jt_model_count_table_cells(model)))
        return NULL;
    g_autoptr(JtEnsemble) out = new_ensemble();
    out->members = jt_members_find(model, options->seed, cancellable);
    g_autoptr(GPtrArray) scans = g_ptr_array_new();
    for (guint m = 0; m < out->members->members->len; m++)
        g_ptr_array_add(scans, jt_members_get(out->members, m)->joint);
    g_autoptr(JtTable) random_scan =
        jt_outline_is_saturated(&model->outline)
            ? jt_random_scan_joint(model, options->scan_probabilities, &out->converged, cancellable)
            : NULL;
    out->converged &= out->members->converged;

    g_autoptr(JtMeter) meter = jt_meter_new(model);
    const Builder builder = {.model = model,
                             .out = out,
                             .meter = meter,
                             .scans = scans,
                             .seed = options->seed,
                             .cancellable = cancellable};
    add_scans_and_weightings(&builder, random_scan, &options->divergences);
    if (scans->len > 0)
        add_minima(&builder, JT_METHOD_MIXTURE, &options->divergences);
    add_programmes(&builder);
    if (options->fitting != NULL)
        add_fitting(&builder, options->fitting, &options->divergences);
    else if (cells <= JT_OPTIMUM_MOST_CELLS)
        add_minima(&builder, JT_METHOD_OPTIMUM, &options->divergences);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&out);
}

JtEnsemble *jt_ensemble_of_joints(const JtModel *model, const GPtrArray *scans,
                                  const JtTable *random_scan, const JtDivergences *divergences)
{
    g_autoptr(JtMeter) meter = jt_meter_new(model);
    const Builder builder = {.model = model, .out = new_ensemble(), .meter = meter, .scans = scans};
    add_scans_and_weightings(&builder, random_scan, divergences);
    return builder.out;
}

guint jt_ensemble_add_reference(JtEnsemble *ensemble, const JtModel *model, const JtTable *joint)
{
    g_autoptr(JtMeter) meter = jt_meter_new(model);
    const Builder builder = {.model = model, .out = ensemble, .meter = meter};
    add(&builder, of_joint(&builder, JT_METHOD_REFERENCE, 0, joint));
    return ensemble->methods->len - 1;
}

void jt_ensemble_free(JtEnsemble *ensemble)
{
    g_clear_pointer(&ensemble->members, jt_members_free);
    g_array_unref(ensemble->methods);
    g_clear_error(&ensemble->lp_error);
    g_free(ensemble);
}

int jt_ensemble_find(const JtEnsemble *ensemble, JtMethodKind kind, JtDivergence divergence)
{
    for (guint i = 0; i < ensemble->methods->len; i++) {
        const JtMethod *method = jt_ensemble_method(ensemble, i);
        if (method->kind == kind &&
            (!jt_method_has_divergence(kind) || method->divergence == divergence))
            return (int)i;
    }
    return -1;
}
