#include "conditional/equations.h"

#include "base/budget.h"
#include "conditional/entropy.h"
#include "conditional/scaling.h"
#include "numeric/linear-programme.h"
#include "numeric/rank.h"

#include <math.h>

enum {
    MOST_ENTRIES = 2000000
};

static const double MOST_RANK_WORK = 2e10;

typedef struct {
    guint32 equation;
    guint32 unknown;
    double value;
} Entry;

/* A x = 0, where cell `cell_of[k]` of the joint is its weight times unknown k. */
typedef struct {
    GArray *entries;
    GArray *cell_of;  /* of guint32 */
    GArray *table_of; /* of guint8, for each equation */
} System;

static void clear_system(System *system)
{
    g_clear_pointer(&system->entries, g_array_unref);
    g_clear_pointer(&system->cell_of, g_array_unref);
    g_clear_pointer(&system->table_of, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, clear_system)

/* For each row of a table, its largest cell. */
static guint32 *find_references(const JtTable *table, const guint32 *row_of, gsize n_rows)
{
    guint32 *reference = g_new0(guint32, n_rows);
    g_autofree double *largest = g_new0(double, n_rows);
    for (guint32 i = 0; i < table->n_cells; i++) {
        if (table->cells[i] > largest[row_of[i]]) {
            largest[row_of[i]] = table->cells[i];
            reference[row_of[i]] = i;
        }
    }
    return reference;
}

/* Each cell is set against its row's largest, p(a, b) / f(a | b) = p(r, b) / f(r | b), because
 * the form with 1 − f would cancel where f is near 1. */
static void add_table(System *system, const JtModel *model, guint j, const JtTable *weights)
{
    const JtTable *table = model->tables[j];
    const JtSpace *space = &table->space;
    const JtVarSet given = jt_model_typed_given(model, j);
    const JtVarSet rest = weights->variables & ~table->variables;
    g_autofree guint32 *row_of = jt_space_map(space, table->variables, given);
    g_autofree guint32 *reference = find_references(table, row_of, jt_space_size(space, given));
    g_autofree guint32 *first_beneath = jt_space_map(space, table->variables, weights->variables);
    g_autofree guint32 *step_beneath = jt_space_map(space, rest, weights->variables);
    g_autofree guint32 *unknown_of = g_new0(guint32, weights->n_cells);
    for (guint32 k = 0; k < system->cell_of->len; k++)
        unknown_of[g_array_index(system->cell_of, guint32, k)] = k;

    for (guint32 i = 0; i < table->n_cells && system->entries->len <= MOST_ENTRIES; i++) {
        const guint32 pair[2] = {i, reference[row_of[i]]};
        if (table->cells[i] <= 0 || pair[0] == pair[1])
            continue;
        const guint first_entry = system->entries->len;
        double largest = 0;
        for (guint side = 0; side < 2; side++) {
            for (gsize r = jt_space_size(space, rest); r-- > 0;) {
                const gsize cell = first_beneath[pair[side]] + step_beneath[r];
                const double size = weights->cells[cell] * table->cells[pair[1 - side]];
                const Entry entry = {system->table_of->len, unknown_of[cell],
                                     side == 0 ? size : -size};
                if (weights->cells[cell] > 0)
                    g_array_append_val(system->entries, entry);
                largest = fmax(largest, size);
            }
        }
        for (guint e = first_entry; e < system->entries->len; e++)
            g_array_index(system->entries, Entry, e).value /= largest;
        g_array_append_val(system->table_of, (guint8){(guint8)j});
    }
}

/* The unknowns are the cells of positive weight. Fails if the system is too large. */
static gboolean build_system(System *system, const JtModel *model, const JtTable *weights)
{
    *system = (System){.entries = g_array_new(FALSE, FALSE, sizeof(Entry)),
                       .cell_of = g_array_new(FALSE, FALSE, sizeof(guint32)),
                       .table_of = g_array_new(FALSE, FALSE, sizeof(guint8))};
    if (jt_table_count_positive(weights) > JT_EQUATIONS_MOST_CELLS)
        return FALSE;
    for (guint32 cell = 0; cell < weights->n_cells; cell++) {
        if (weights->cells[cell] > 0)
            g_array_append_val(system->cell_of, cell);
    }
    for (guint j = 0; j < model->outline.n_tables; j++)
        add_table(system, model, j, weights);
    return system->cell_of->len > 0 && system->entries->len <= MOST_ENTRIES;
}

/* Solutions form a cone. With each unknown written as t + s, for 0 ≤ t ≤ 1 and s ≥ 0, the largest
 * Σ t has t = 1 on every cell that any solution makes positive. */
static JtProgramme *make_programme(const System *system)
{
    JtProgramme *programme = jt_programme_new();
    for (guint k = 0; k < system->cell_of->len; k++) {
        jt_programme_add_column(programme, 0, 1, -1);
        jt_programme_add_column(programme, 0, INFINITY, 0);
    }
    for (guint i = 0; i < system->table_of->len; i++)
        jt_programme_add_row(programme, 0, 0);
    for (guint e = 0; e < system->entries->len; e++) {
        const Entry *entry = &g_array_index(system->entries, Entry, e);
        jt_programme_set(programme, entry->equation, 2 * entry->unknown, entry->value);
        jt_programme_set(programme, entry->equation, 2 * entry->unknown + 1, entry->value);
    }
    return programme;
}

/* Farkas's lemma: if a sum of the equations has no negative coefficient, every solution is zero
 * where it has a positive one. Returns the cells that escape, or NULL if the sum is not such. */
static JtTable *check_multipliers(const System *system, const JtProgramme *programme,
                                  const JtTable *weights, JtSet *used)
{
    const guint n = system->cell_of->len;
    g_autofree double *sum = g_new0(double, n);
    g_autofree double *size = g_new0(double, n);
    for (guint e = 0; e < system->entries->len; e++) {
        const Entry *entry = &g_array_index(system->entries, Entry, e);
        const double multiplier = -jt_programme_dual(programme, entry->equation);
        /* The optimum makes a positive coefficient at least 1, so this much is rounding error. */
        if (fabs(multiplier) < 1e-11)
            continue;
        sum[entry->unknown] += multiplier * entry->value;
        size[entry->unknown] += fabs(multiplier * entry->value);
        *used |= jt_set_of(g_array_index(system->table_of, guint8, entry->equation));
    }
    g_autoptr(JtTable) escaping = jt_table_new(&weights->space, weights->variables);
    for (guint k = 0; k < n; k++) {
        if (sum[k] < -1e-11 * size[k])
            return NULL;
        escaping->cells[g_array_index(system->cell_of, guint32, k)] =
            !(sum[k] > JT_RATIO_TOLERANCE * size[k] && sum[k] > 0.5);
    }
    return g_steal_pointer(&escaping);
}

static gboolean refute(const JtModel *model, const System *system, const JtProgramme *programme,
                       const JtTable *weights, JtWitness *witness)
{
    JtSet used = 0;
    g_autoptr(JtTable) escaping = check_multipliers(system, programme, weights, &used);
    for (guint j = 0; j < model->outline.n_tables && escaping != NULL; j++) {
        const JtTable *table = model->tables[j];
        g_autoptr(JtTable) beneath = jt_table_margin(escaping, table->variables);
        for (gsize i = 0; i < table->n_cells; i++) {
            if (table->cells[i] > 0 && beneath->cells[i] == 0) {
                const JtPoint cell = jt_space_point(&table->space, table->variables, i);
                jt_witness_set(witness, JT_WITNESS_EQUATIONS, j, used, &cell);
                return TRUE;
            }
        }
    }
    return FALSE;
}

/* The solution on a support that is closest to the start, if scaling reaches it. Unlike a vertex
 * of the programme, it does not depend on the order of the variables or levels. */
static JtTable *closest_solution(const JtModel *model, const JtTable *support, const JtTable *start,
                                 GCancellable *cancellable)
{
    g_autoptr(JtTable) uniform = jt_table_support(support, support->variables);
    g_autoptr(JtTable) joint = jt_table_product(uniform, start);
    const gsize cells = jt_table_count_positive(uniform);
    if (jt_table_count_positive(joint) < cells) {
        jt_table_unref(joint);
        joint = g_steal_pointer(&uniform);
    }
    if (!jt_scale_to_targets(joint, model, model->outline.delta, cancellable) ||
        jt_table_count_positive(joint) < cells || !jt_model_fit(model, joint).reproduces)
        return NULL;
    return g_steal_pointer(&joint);
}

static JtTable *read_solution(const System *system, const JtProgramme *programme,
                              const JtTable *weights)
{
    JtTable *solution = jt_table_new(&weights->space, weights->variables);
    for (guint k = 0; k < system->cell_of->len; k++) {
        const guint32 cell = g_array_index(system->cell_of, guint32, k);
        const double t = jt_programme_value(programme, 2 * k);
        if (t > 0.5)
            solution->cells[cell] =
                weights->cells[cell] * (t + fmax(jt_programme_value(programme, 2 * k + 1), 0));
    }
    return solution;
}

static JtAnswer solve_weighted(const JtModel *model, const JtTable *weights, const JtTable *start,
                               JtTable **solution, JtWitness *witness, GCancellable *cancellable)
{
    g_auto(System) system = {0};
    /* The programme has two coefficients for each entry, in arrays that grow by doubling. */
    if (!build_system(&system, model, weights) ||
        !jt_budget_claim(cancellable, 4.0 * sizeof(Entry) * system.entries->len))
        return JT_ANSWER_UNKNOWN;
    g_autoptr(JtProgramme) programme = make_programme(&system);
    if (!jt_programme_solve(programme, cancellable, NULL))
        return JT_ANSWER_UNKNOWN;

    g_autoptr(JtTable) vertex = read_solution(&system, programme, weights);
    jt_table_normalise(vertex, model->outline.delta);
    const gboolean reproduces = jt_model_fit(model, vertex).reproduces;
    if (!reproduces && refute(model, &system, programme, weights, witness))
        return JT_ANSWER_NO;
    *solution = closest_solution(model, vertex, start, cancellable);
    if (*solution == NULL && reproduces)
        *solution = g_steal_pointer(&vertex);
    return *solution != NULL ? JT_ANSWER_YES : JT_ANSWER_UNKNOWN;
}

/* No cell of a joint can exceed any of its conditionals. */
static JtTable *bound_cells(const JtModel *model, const JtTable *allowed)
{
    JtTable *bound = jt_table_copy(allowed);
    for (guint j = 0; j < model->outline.n_tables; j++) {
        g_autoptr(JtTable) spread = jt_table_product(allowed, model->tables[j]);
        for (gsize i = 0; i < bound->n_cells; i++)
            bound->cells[i] = MIN(bound->cells[i], spread->cells[i]);
    }
    return bound;
}

/* Newton's method on the dual, which needs every allowed cell to be positive in some solution. */
static JtAnswer solve_dual(const JtModel *model, const JtTable *allowed, const JtTable *start,
                           JtTable **solution, JtWitness *witness, GCancellable *cancellable)
{
    if (allowed->n_cells > JT_ENTROPY_MOST_CELLS ||
        jt_model_count_table_cells(model) > JT_ENTROPY_MOST_CELLS)
        return JT_ANSWER_UNKNOWN;
    g_autoptr(JtRanges) ranges = jt_ranges_of_model(model);
    g_autoptr(JtTable) weighted = jt_table_product(allowed, start);
    g_autoptr(JtTable) joint = NULL;
    JtRow row = {0};
    const JtAnswer answer = jt_entropy_maximise(
        ranges,
        jt_table_count_positive(weighted) == jt_table_count_positive(allowed) ? weighted : allowed,
        &joint, &row, cancellable);
    if (answer == JT_ANSWER_NO) {
        const JtPoint cell =
            jt_space_point(&allowed->space, jt_model_typed_given(model, row.table), row.row);
        jt_witness_set(witness, JT_WITNESS_DUAL, row.table, jt_set_below(model->outline.n_tables),
                       &cell);
        return answer;
    }
    if (answer == JT_ANSWER_UNKNOWN || !jt_model_fit(model, joint).reproduces)
        return JT_ANSWER_UNKNOWN;
    *solution = g_steal_pointer(&joint);
    return JT_ANSWER_YES;
}

JtAnswer jt_equations_solve(const JtModel *model, const JtTable *allowed, const JtTable *start,
                            const JtTable *hint, JtTable **solution, JtWitness *witness,
                            GCancellable *cancellable)
{
    /* Cells that span many orders of magnitude defeat a programme unless it is scaled to them.
     * Every answer is checked, so several guesses at the scale can safely be tried. */
    g_autoptr(GPtrArray) scales = jt_table_array_new();
    const gsize n_allowed = jt_table_count_positive(allowed);
    if (n_allowed <= JT_EQUATIONS_MOST_CELLS) {
        g_ptr_array_add(scales, bound_cells(model, allowed));
        g_ptr_array_add(scales, jt_table_ref(allowed));
        g_autoptr(JtTable) hinted = hint != NULL ? jt_table_product(allowed, hint) : NULL;
        if (hinted != NULL && jt_table_count_positive(hinted) == n_allowed)
            g_ptr_array_add(scales, g_steal_pointer(&hinted));
    }
    for (guint i = 0; i < scales->len; i++) {
        const JtAnswer answer =
            solve_weighted(model, scales->pdata[i], start, solution, witness, cancellable);
        if (answer != JT_ANSWER_UNKNOWN)
            return answer;
    }
    const JtAnswer answer = solve_dual(model, allowed, start, solution, witness, cancellable);
    if (answer != JT_ANSWER_UNKNOWN)
        return answer;
    /* Scaling has no limit on size, though it can only ever say yes. */
    *solution = closest_solution(model, allowed, start, cancellable);
    return *solution != NULL ? JT_ANSWER_YES : JT_ANSWER_UNKNOWN;
}

/* Each defined row says as much as it has positive cells, less one. */
static gsize count_equations(const JtModel *model)
{
    gsize count = 0;
    for (guint j = 0; j < model->outline.n_tables; j++) {
        g_autoptr(JtTable) rows = jt_table_margin(model->tables[j], jt_model_typed_given(model, j));
        count += jt_table_count_positive(model->tables[j]) - jt_table_count_positive(rows);
    }
    return count;
}

JtAnswer jt_equations_pin_down(const JtModel *model, const JtTable *solution,
                               GCancellable *cancellable)
{
    g_autoptr(JtTable) slices = jt_table_margin(solution, model->outline.delta);
    const gsize n = jt_table_count_positive(solution);
    const gsize m = count_equations(model);
    const gsize needed = n - jt_table_count_positive(slices);
    if (needed == 0 || m < needed)
        return needed == 0 ? JT_ANSWER_YES : JT_ANSWER_NO;

    g_auto(System) system = {0};
    if ((double)n * (double)n * (double)m > MOST_RANK_WORK ||
        !build_system(&system, model, solution) ||
        !jt_budget_claim_numbers(cancellable, (double)(m * n)))
        return JT_ANSWER_UNKNOWN;
    /* Weighting by the solution evens out the sizes of the cells. */
    g_autofree double *matrix = g_new0(double, m *n);
    for (guint e = 0; e < system.entries->len; e++) {
        const Entry *entry = &g_array_index(system.entries, Entry, e);
        matrix[entry->equation * n + entry->unknown] = entry->value;
    }
    const JtRank rank = jt_rank_bracket(matrix, m, n, cancellable);
    if (rank.at_least >= needed)
        return JT_ANSWER_YES;
    return rank.at_most < needed ? JT_ANSWER_NO : JT_ANSWER_UNKNOWN;
}
