#include "bayes/integral.h"

#include "base/vector.h"
#include "counts/regression.h"
#include "numeric/random.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>

enum {
    LEAST_PAIRS = 128,
    MOST_PAIRS = 8192, /* in one batch */
    MOST_ROUNDS = 12,
    MOST_REMEMBERED = 8192,
};

/* Fitting the proposal further could at most halve the work. */
static const double GOOD_EFFICIENCY = 0.6;

/* Rougher estimates are cheap, and so many that they would push out the costly ones. */
static const double ROUGHEST_REMEMBERED = 0.03;

static GMutex memory_lock;
static GHashTable *memory; /* of JtLogEstimate, by a checksum of all that it depends on */

struct JtIntegral {
    JtMatrix *matrix;
    JtCholesky *span;
    double *ones;
    guint n_rows;
    guint n_strata;
    guint *stratum_ends;
    guint dimension; /* of what is sampled */
    guint *sampled;  /* those columns */
    guint *row_ends; /* in `entries` */
    guint *entries;  /* positions in `sampled` */
};

/* A draw is centre ± shape · u, measured from the mode, where u has a spherical t distribution. */
typedef struct {
    const JtIntegral *integral;
    const double *a;
    GCancellable *cancellable;
    gsl_rng *random;
    double freedom;
    double *totals; /* of `a` in each stratum */
    double *centre; /* as log μ for each row */
    double *shape;  /* dimension × dimension */
    double log_scale;
    guint n_pairs;
    double *draws;       /* the u of each pair of the last batch */
    double *log_weights; /* two for each */
    double *step;
    double *shift;
} Sampler;

/* Of the mean weights of pairs, in units of exp(unit). */
typedef struct {
    double n;
    double unit;
    double sum;
    double squares;
} Tally;

JtIntegral *jt_integral_new(guint n_rows, guint n_columns, guint per_row, const guint32 *columns,
                            GCancellable *cancellable)
{
    JtIntegral *self = g_new(JtIntegral, 1);
    const guint n_strata = columns[(gsize)(n_rows - 1) * per_row] + 1;
    *self = (JtIntegral){.matrix = jt_sparse_matrix_new(n_columns, 0),
                         .ones = g_new(double, n_rows),
                         .n_rows = n_rows,
                         .n_strata = n_strata,
                         .stratum_ends = g_new(guint, n_strata),
                         .sampled = g_new(guint, n_columns),
                         .row_ends = g_new(guint, n_rows),
                         .entries = g_new(guint, (gsize)n_rows * per_row)};
    for (gsize i = 0; i < n_rows; i++) {
        for (guint k = 0; k < per_row; k++)
            jt_sparse_matrix_add(self->matrix, columns[i * per_row + k], 1);
        jt_sparse_matrix_end_row(self->matrix);
        self->ones[i] = 1;
        self->stratum_ends[columns[i * per_row]] = (guint)i + 1;
    }
    self->span = jt_matrix_span(self->matrix, self->ones, NULL, cancellable);
    g_autofree guint *positions = g_new0(guint, n_columns);
    for (guint j = n_strata; j < n_columns; j++) {
        positions[j] = self->dimension;
        if (self->span->is_kept[j])
            self->sampled[self->dimension++] = j;
    }
    guint n_entries = 0;
    for (gsize i = 0; i < n_rows; i++) {
        for (guint k = 1; k < per_row; k++) {
            if (self->span->is_kept[columns[i * per_row + k]])
                self->entries[n_entries++] = positions[columns[i * per_row + k]];
        }
        self->row_ends[i] = n_entries;
    }
    return self;
}

void jt_integral_free(JtIntegral *integral)
{
    jt_matrix_free(integral->matrix);
    jt_cholesky_free(integral->span);
    g_free(integral->ones);
    g_free(integral->stratum_ends);
    g_free(integral->sampled);
    g_free(integral->row_ends);
    g_free(integral->entries);
    g_free(integral);
}

guint jt_integral_rank(const JtIntegral *integral)
{
    return integral->span->rank;
}

double *jt_integral_leverages(const JtIntegral *integral, GCancellable *cancellable)
{
    g_autofree double *inverse = jt_cholesky_inverse(integral->span, cancellable);
    double *leverages = g_new(double, integral->n_rows);
    integral->matrix->spread(integral->matrix, inverse, leverages);
    return leverages;
}

static void clear_sampler(Sampler *sampler)
{
    gsl_rng_free(sampler->random);
    g_free(sampler->totals);
    g_free(sampler->centre);
    g_free(sampler->shape);
    g_free(sampler->draws);
    g_free(sampler->log_weights);
    g_free(sampler->step);
    g_free(sampler->shift);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sampler, clear_sampler)

/* With the strata first, the rest of the information's factor L is that of the curvature after
 * they are integrated. Laplace's shape is then L⁻ᵀ. */
static gboolean start_at_mode(Sampler *sampler)
{
    const JtIntegral *self = sampler->integral;
    const gsize d = self->dimension;
    g_autofree double *beta = g_new0(double, self->matrix->n_columns);
    g_autofree double *fitted = g_new0(double, self->n_rows);
    guint steps = 0;
    /* Any point near the mode will do, so convergence is not required. */
    jt_regress(&(JtRegression){self->matrix, sampler->a, self->ones, self->span}, beta, fitted,
               &steps, sampler->cancellable);
    g_autoptr(JtCholesky) factor =
        jt_matrix_information(self->matrix, fitted, self->span, 1e-14, sampler->cancellable);
    if (factor->rank < self->span->rank)
        return FALSE;
    self->matrix->apply(self->matrix, beta, sampler->centre);
    for (gsize j = d; j-- > 0;) {
        double *row = sampler->shape + j * d;
        const double *column = factor->lower + self->sampled[j];
        const double pivot = column[(gsize)self->sampled[j] * factor->n];
        row[j] = 1 / pivot;
        for (gsize k = j + 1; k < d; k++)
            jt_add_multiple(row, -column[(gsize)self->sampled[k] * factor->n] / pivot,
                            sampler->shape + k * d, d);
        sampler->log_scale -= log(pivot);
    }
    for (guint s = 0, i = 0; s < self->n_strata; i = self->stratum_ends[s++]) {
        sampler->totals[s] = jt_sum(sampler->a + i, self->stratum_ends[s] - i);
        sampler->log_scale += gsl_sf_lngamma(sampler->totals[s]);
    }
    const double half = sampler->freedom / 2;
    sampler->log_scale += gsl_sf_lngamma(half) - gsl_sf_lngamma(half + (double)d / 2) +
                          (double)d / 2 * log(sampler->freedom * G_PI);
    return TRUE;
}

/* Sets `shift` to X · shape · u. */
static void find_shift(const Sampler *sampler, const double *u)
{
    const JtIntegral *self = sampler->integral;
    const gsize d = self->dimension;
    for (gsize j = 0; j < d; j++)
        sampler->step[j] = jt_dot(sampler->shape + j * d, u, d);
    for (guint i = 0, entry = 0; i < self->n_rows; i++) {
        double sum = 0;
        for (; entry < self->row_ends[i]; entry++)
            sum += sampler->step[self->entries[entry]];
        sampler->shift[i] = sum;
    }
}

/* Σ aᵢ log P(row i | its stratum), at centre + sign · shift. */
static double log_integrand(const Sampler *sampler, double sign)
{
    const JtIntegral *self = sampler->integral;
    double value = 0;
    for (guint s = 0, first = 0; s < self->n_strata; first = self->stratum_ends[s++]) {
        double top = -INFINITY;
        for (guint i = first; i < self->stratum_ends[s]; i++)
            top = MAX(top, sampler->centre[i] + sign * sampler->shift[i]);
        double sum = 0;
        for (guint i = first; i < self->stratum_ends[s]; i++) {
            const double below = sampler->centre[i] + sign * sampler->shift[i] - top;
            value += sampler->a[i] * below;
            sum += below < 0 ? exp(below) : 1;
        }
        value -= sampler->totals[s] * log(sum);
    }
    return value;
}

static void add_pair(Tally *tally, const double *log_weights)
{
    const double top = fmax(log_weights[0], log_weights[1]);
    if (tally->n == 0 || top > tally->unit) {
        const double factor = tally->n > 0 ? exp(tally->unit - top) : 0;
        *tally = (Tally){tally->n, top, tally->sum * factor, tally->squares * factor * factor};
    }
    const double mean = (exp(log_weights[0] - tally->unit) + exp(log_weights[1] - tally->unit)) / 2;
    tally->n++;
    tally->sum += mean;
    tally->squares += mean * mean;
}

static double efficiency_of(const Tally *tally)
{
    return tally->sum * tally->sum / (tally->n * tally->squares);
}

/* It is never 0, which stands for a closed form. */
static double variance_of(const Tally *tally)
{
    return MAX(1 / efficiency_of(tally) - 1, DBL_EPSILON) / (tally->n - 1);
}

static gboolean draw_batch(const Sampler *sampler, Tally *tally)
{
    const gsize d = sampler->integral->dimension;
    const double freedom = sampler->freedom;
    for (gsize pair = 0; pair < sampler->n_pairs; pair++) {
        if (pair % 16 == 0 && g_cancellable_is_cancelled(sampler->cancellable))
            return FALSE;
        double *u = sampler->draws + pair * d;
        double *log_weights = sampler->log_weights + 2 * pair;
        const double spread = sqrt(freedom / gsl_ran_chisq(sampler->random, freedom));
        for (gsize j = 0; j < d; j++)
            u[j] = gsl_ran_gaussian_ziggurat(sampler->random, spread);
        const double rarity = (freedom + (double)d) / 2 * log(1 + jt_dot(u, u, d) / freedom);
        find_shift(sampler, u);
        log_weights[0] = log_integrand(sampler, 1) + rarity;
        log_weights[1] = log_integrand(sampler, -1) + rarity;
        add_pair(tally, log_weights);
    }
    return TRUE;
}

/* The last batch's weights with a sum of 1, flattened until enough draws share them. Returns the
 * power that they were raised to. */
static double temper(const Sampler *sampler, double top, double *weights, double *effective)
{
    const gsize n = 2 * (gsize)sampler->n_pairs;
    double power = 2;
    do {
        power /= 2;
        for (gsize i = 0; i < n; i++)
            weights[i] = exp(power * (sampler->log_weights[i] - top));
        const double sum = jt_sum(weights, n);
        for (gsize i = 0; i < n; i++)
            weights[i] /= sum;
        *effective = 1 / jt_dot(weights, weights, n);
    } while (*effective < (double)n / 12 && power > 1e-6);
    return power;
}

/* Takes out of a covariance as much of its departure from a sphere as noise would explain. */
static void shrink_to_sphere(double *covariance, gsize d, double effective)
{
    double level = 0;
    for (gsize j = 0; j < d; j++)
        level += covariance[j * d + j] / (double)d;
    const double departure = jt_dot(covariance, covariance, d * d) / (level * level) - (double)d;
    const double noise = 2 * (double)(d * (d + 1)) / effective;
    const double kept = departure > noise ? 1 - noise / departure : 0;
    for (gsize i = 0; i < d * d; i++)
        covariance[i] = kept * covariance[i] + (i % (d + 1) == 0 ? (1 - kept) * level : 0);
}

/* Gives the proposal the mean and covariance of the weighted draws. Returns whether the weights
 * were even enough to be taken as they are. */
static gboolean fit_proposal(Sampler *sampler, const Tally *batch)
{
    const gsize d = sampler->integral->dimension;
    g_autofree double *weights = g_new0(double, 2 * (gsize)sampler->n_pairs);
    g_autofree double *mean = g_new0(double, d);
    double *covariance = g_new0(double, (gsize)d *d);
    double effective = 0;
    const double power = temper(sampler, batch->unit, weights, &effective);
    for (gsize pair = 0; pair < sampler->n_pairs; pair++) {
        if (pair % 16 == 0 && g_cancellable_is_cancelled(sampler->cancellable))
            break;
        const double *u = sampler->draws + pair * d;
        jt_add_multiple(mean, weights[2 * pair] - weights[2 * pair + 1], u, d);
        for (gsize j = 0; j < d; j++)
            jt_add_multiple(covariance + j * d, (weights[2 * pair] + weights[2 * pair + 1]) * u[j],
                            u, d);
    }
    for (gsize j = 0; j < d; j++)
        jt_add_multiple(covariance + j * d, -mean[j], mean, d);
    shrink_to_sphere(covariance, d, effective);
    g_autoptr(JtCholesky) factor =
        jt_cholesky_new(covariance, (guint)d, NULL, 0, sampler->cancellable);
    if (factor->rank < d)
        return FALSE;
    find_shift(sampler, mean);
    jt_add_multiple(sampler->centre, 1, sampler->shift, sampler->integral->n_rows);
    /* A t is wider than its scale. Half of that is left, since too narrow is the worse mistake. */
    const double narrowing = sqrt(1 - 1 / sampler->freedom);
    for (gsize j = 0; j < d; j++) {
        double *row = sampler->shape + j * d;
        memset(sampler->step, 0, d * sizeof(double));
        for (gsize k = 0; k < d; k++)
            jt_add_multiple(sampler->step, narrowing * row[k], factor->lower + k * d, k + 1);
        memcpy(row, sampler->step, d * sizeof(double));
        sampler->log_scale += log(narrowing * factor->lower[j * d + j]);
    }
    return power == 1;
}

static JtLogEstimate sample(Sampler *sampler, double goal, double batches)
{
    Tally tally = {0};
    if (!draw_batch(sampler, &tally))
        return JT_NO_ESTIMATE;
    guint drawn = 1;
    for (guint settled = 0; drawn < MOST_ROUNDS && settled < 3; drawn++) {
        const double efficiency = efficiency_of(&tally);
        /* A poor proposal understates its own error, so that alone is no reason to stop. */
        if (efficiency > GOOD_EFFICIENCY || (efficiency > 0.3 && variance_of(&tally) <= goal))
            break;
        settled += fit_proposal(sampler, &tally) ? 1 : 0;
        tally = (Tally){0};
        if (!draw_batch(sampler, &tally))
            return JT_NO_ESTIMATE;
    }
    for (; variance_of(&tally) > goal && drawn < batches; drawn++) {
        if (!draw_batch(sampler, &tally))
            return JT_NO_ESTIMATE;
    }
    return (JtLogEstimate){sampler->log_scale + tally.unit + log(tally.sum / tally.n),
                           variance_of(&tally)};
}

static JtLogEstimate estimate(const JtIntegral *integral, const double *a, const JtEffort *effort)
{
    const gsize d = integral->dimension;
    const double pair_work =
        (double)(d * (d + 30)) + integral->row_ends[integral->n_rows - 1] + 40.0 * integral->n_rows;
    /* A covariance takes draws in proportion to its entries, and a finer goal repays more. */
    const double wanted = fmax(16 * (double)(d * d), 4 / effort->error);
    const double affordable = effort->work / (2 * MOST_ROUNDS * pair_work);
    const guint n_pairs = (guint)CLAMP(fmin(wanted, affordable), LEAST_PAIRS, MOST_PAIRS);
    g_auto(Sampler) sampler = {.integral = integral,
                               .a = a,
                               .cancellable = effort->cancellable,
                               .random = jt_random_new(effort->seed, effort->stream),
                               .freedom = 5 + (double)d / 3,
                               .totals = g_new0(double, integral->n_strata),
                               .centre = g_new0(double, integral->n_rows),
                               .shape = g_new0(double, (gsize)d *d),
                               .n_pairs = n_pairs,
                               .draws = g_new0(double, (gsize)n_pairs *d),
                               .log_weights = g_new0(double, 2 * (gsize)n_pairs),
                               .step = g_new0(double, d),
                               .shift = g_new0(double, integral->n_rows)};
    if (!start_at_mode(&sampler))
        return JT_NO_ESTIMATE;
    return sample(&sampler, effort->error * effort->error, effort->work / (n_pairs * pair_work));
}

static void describe(GChecksum *checksum, gconstpointer data, gsize size)
{
    g_checksum_update(checksum, data, (gssize)size);
}

static char *name_question(const JtIntegral *integral, const double *a, const JtEffort *effort)
{
    const guint sizes[] = {integral->n_rows, integral->n_strata};
    const double limits[] = {effort->error, effort->work};
    const guint64 random[] = {effort->seed, effort->stream};
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    describe(checksum, sizes, sizeof sizes);
    describe(checksum, limits, sizeof limits);
    describe(checksum, random, sizeof random);
    describe(checksum, integral->stratum_ends, integral->n_strata * sizeof(guint));
    describe(checksum, integral->row_ends, integral->n_rows * sizeof(guint));
    describe(checksum, integral->entries, integral->row_ends[integral->n_rows - 1] * sizeof(guint));
    describe(checksum, a, integral->n_rows * sizeof(double));
    return g_strdup(g_checksum_get_string(checksum));
}

JtLogEstimate jt_integral_estimate(const JtIntegral *integral, const double *a,
                                   const JtEffort *effort)
{
    if (effort->error > ROUGHEST_REMEMBERED)
        return estimate(integral, a, effort);
    g_autofree char *key = name_question(integral, a, effort);
    g_mutex_lock(&memory_lock);
    const JtLogEstimate *known = memory != NULL ? g_hash_table_lookup(memory, key) : NULL;
    JtLogEstimate value = known != NULL ? *known : JT_NO_ESTIMATE;
    g_mutex_unlock(&memory_lock);
    if (!isnan(value.log))
        return value;
    value = estimate(integral, a, effort);
    if (g_cancellable_is_cancelled(effort->cancellable))
        return JT_NO_ESTIMATE;
    g_mutex_lock(&memory_lock);
    if (memory == NULL)
        memory = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (g_hash_table_size(memory) >= MOST_REMEMBERED)
        g_hash_table_remove_all(memory);
    g_hash_table_insert(memory, g_steal_pointer(&key), g_memdup2(&value, sizeof value));
    g_mutex_unlock(&memory_lock);
    return value;
}

void jt_integral_forget(void)
{
    g_mutex_lock(&memory_lock);
    g_clear_pointer(&memory, g_hash_table_unref);
    g_mutex_unlock(&memory_lock);
}
