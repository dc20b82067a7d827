#include "ensemble/sampler.h"

#include "conditional/start.h"

enum {
    DRAWS_BETWEEN_CHECKS = 4096
};

/* Some variables, and what a level of each adds to an index. */
typedef struct {
    guint n;
    guint8 variables[JT_MAX_VARIABLES];
    guint32 strides[JT_MAX_VARIABLES];
} Index;

typedef struct {
    const JtTable *table;
    JtVarSet given;
    Index row; /* leads to a row's running sums */
    Index of;
    gsize length;
    double *sums;
    guint16 *outcomes; /* the levels of `of`, for each cell of a row */
} Update;

struct JtSampler {
    guint n_updates;
    Update *updates;
    JtScan scan;
    double scan_sums[JT_MAX_MODEL_TABLES];
    guint counted_after;
    gsl_rng *rng;
    GArray *chains; /* of JtPoint */
    Index cell;
    JtTable *counts;
    JtVarSet delta;
};

static Index make_index(const JtSpace *space, JtVarSet variables, gsize unit)
{
    Index index = {0};
    JT_FOR_EACH_MEMBER (v, variables) {
        index.variables[index.n] = (guint8)v;
        index.strides[index.n++] =
            (guint32)(unit * jt_space_size(space, variables & ~jt_set_below(v + 1)));
    }
    return index;
}

static inline gsize locate(const Index *index, const JtPoint *state)
{
    gsize at = 0;
    for (guint i = 0; i < index->n; i++)
        at += (gsize)index->strides[i] * state->level[index->variables[i]];
    return at;
}

/* Scales running sums to end at exactly 1, so that no draw can land on a trailing zero. */
static void finish_sums(double *sums, gsize n)
{
    for (gsize k = 1; k < n; k++)
        sums[k] += sums[k - 1];
    for (gsize k = 0; k < n && sums[n - 1] > 0; k++)
        sums[k] /= sums[n - 1];
}

/* The first position whose running sum exceeds u. */
static inline gsize pick(const double *sums, gsize n, double u)
{
    gsize low = 0;
    while (n > 1) {
        const gsize half = n / 2;
        low += sums[low + half - 1] <= u ? half : 0;
        n -= half;
    }
    return low;
}

static Update make_update(const JtModel *model, guint j)
{
    const JtTable *table = model->tables[j];
    const JtVarSet of = model->outline.signatures[j].of;
    const JtVarSet given = jt_model_typed_given(model, j);
    const gsize length = jt_space_size(&table->space, of);
    const Update update = {table,
                           given,
                           make_index(&table->space, given, length),
                           make_index(&table->space, of, 1),
                           length,
                           g_new(double, table->n_cells),
                           g_new(guint16, length * jt_set_size(of))};
    g_autofree guint32 *row_cell = jt_space_map(&table->space, given, table->variables);
    g_autofree guint32 *step = jt_space_map(&table->space, of, table->variables);
    for (gsize row = 0; row < table->n_cells / length; row++) {
        for (gsize k = 0; k < length; k++)
            update.sums[row * length + k] = table->cells[row_cell[row] + step[k]];
        finish_sums(update.sums + row * length, length);
    }
    for (gsize k = 0; k < length; k++) {
        const JtPoint outcome = jt_space_point(&table->space, of, k);
        for (guint i = 0; i < update.of.n; i++)
            update.outcomes[k * update.of.n + i] = outcome.level[update.of.variables[i]];
    }
    return update;
}

/* Each chain starts at a random cell of the default start. */
static void start_chains(JtSampler *sampler, const JtModel *model)
{
    const JtSpace *space = jt_model_space(model);
    const JtVarSet variables = model->outline.variables;
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    g_autoptr(JtTable) start =
        jt_start_over(&(JtStart){.allowed = allowed}, variables, sampler->delta);
    g_autoptr(JtTable) occurs = jt_table_support(model->tables[0], sampler->delta);
    g_autofree guint32 *slice_cell = jt_space_map(space, sampler->delta, variables);
    g_autofree guint32 *step = jt_space_map(space, variables & ~sampler->delta, variables);
    const gsize length = jt_space_size(space, variables & ~sampler->delta);
    g_autofree double *sums = g_new(double, length);
    for (gsize s = 0; s < start->n_cells / length; s++) {
        for (gsize k = 0; k < length; k++)
            sums[k] = start->cells[slice_cell[s] + step[k]];
        finish_sums(sums, length);
        const JtPoint state =
            jt_space_point(space, variables,
                           slice_cell[s] + step[pick(sums, length, gsl_rng_uniform(sampler->rng))]);
        if (jt_table_at(occurs, &state) > 0)
            g_array_append_val(sampler->chains, state);
    }
}

JtSampler *jt_sampler_new(const JtModel *model, JtScan scan, const double *probabilities,
                          gsl_rng *rng)
{
    const JtOutline *outline = &model->outline;
    JtSampler *sampler = g_new(JtSampler, 1);
    *sampler = (JtSampler){.n_updates = outline->n_tables,
                           .updates = g_new(Update, outline->n_tables),
                           .scan = scan,
                           .rng = rng,
                           .chains = g_array_new(FALSE, FALSE, sizeof(JtPoint)),
                           .cell = make_index(jt_model_space(model), outline->variables, 1),
                           .counts = jt_table_new(jt_model_space(model), outline->variables),
                           .delta = outline->delta};
    for (guint j = 0; j < outline->n_tables; j++) {
        sampler->updates[j] = make_update(model, j);
        sampler->scan_sums[j] = probabilities != NULL ? probabilities[j] : 1;
        if (jt_outline_is_full(outline, j))
            sampler->counted_after = j;
    }
    finish_sums(sampler->scan_sums, outline->n_tables);
    start_chains(sampler, model);
    return sampler;
}

void jt_sampler_free(JtSampler *sampler)
{
    for (guint j = 0; j < sampler->n_updates; j++) {
        g_free(sampler->updates[j].sums);
        g_free(sampler->updates[j].outcomes);
    }
    g_free(sampler->updates);
    g_array_unref(sampler->chains);
    jt_table_unref(sampler->counts);
    g_free(sampler);
}

/* Returns the update that met a row of zeros, or NULL. */
static inline const Update *draw(const JtSampler *sampler, JtPoint *state, gboolean counts)
{
    for (guint step = 0; step < sampler->n_updates; step++) {
        const Update *update = &sampler->updates[sampler->scan == JT_SCAN_FIXED
                                                     ? step
                                                     : pick(sampler->scan_sums, sampler->n_updates,
                                                            gsl_rng_uniform(sampler->rng))];
        const double *sums = update->sums + locate(&update->row, state);
        if (sums[update->length - 1] == 0)
            return update;
        const guint16 *outcome =
            update->outcomes +
            pick(sums, update->length, gsl_rng_uniform(sampler->rng)) * update->of.n;
        for (guint i = 0; i < update->of.n; i++)
            state->level[update->of.variables[i]] = outcome[i];
        if (counts && step == sampler->counted_after)
            sampler->counts->cells[locate(&sampler->cell, state)]++;
    }
    return NULL;
}

gboolean jt_sampler_run(JtSampler *sampler, gint64 draws, gboolean counts,
                        GCancellable *cancellable, JtDeadEnd *dead_end)
{
    for (guint chain = 0; chain < sampler->chains->len; chain++) {
        JtPoint *state = &g_array_index(sampler->chains, JtPoint, chain);
        for (gint64 t = 0; t < draws; t++) {
            if (t % DRAWS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled(cancellable))
                return FALSE;
            const Update *stuck = draw(sampler, state, counts);
            if (stuck == NULL)
                continue;
            if (dead_end != NULL) {
                *dead_end = (JtDeadEnd){.table = stuck->table, .row = *state};
                dead_end->row.variables = stuck->given;
            }
            return FALSE;
        }
    }
    return TRUE;
}

JtTable *jt_sampler_estimate(const JtSampler *sampler)
{
    return jt_table_conditional(sampler->counts, sampler->counts->variables, sampler->delta);
}
