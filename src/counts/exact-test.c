#include "counts/exact-test.h"

#include "base/vector.h"
#include "numeric/lattice.h"
#include "numeric/random.h"

#include <gsl/gsl_sf_gamma.h>

enum {
    BATCHES = 25,
    BURN_IN_BATCHES = 3,
    STEPS_BETWEEN_CHECKS = 4096,
    MOST_SCORE_SCALE = 1000,
};

typedef struct {
    guint cell;
    gint32 change;
} Change;

typedef struct {
    guint first; /* among the changes */
    guint n;
    guint64 reach; /* the most times that it is made in one step */
} Move;

/* Over the cells of the facial set, which holds every table with these margins. */
typedef struct {
    guint n_cells;
    double *counts;
    double *fitted;
    double *log_factorials;
    double *terms; /* of G² */
    GArray *changes;
    GArray *moves;
    gsl_rng *rng;
    double statistic;
    guint64 accepted;
} Walk;

static void clear_walk(Walk *walk)
{
    g_free(walk->counts);
    g_free(walk->fitted);
    g_free(walk->log_factorials);
    g_free(walk->terms);
    g_array_unref(walk->changes);
    g_array_unref(walk->moves);
    gsl_rng_free(walk->rng);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Walk, clear_walk)

static JtIntegers *list_statistics(const JtLoglinear *fit, guint n_cells, GError **error)
{
    const JtTable *face = fit->face;
    g_autoptr(JtIntegers) matrix = jt_integers_new(fit->span->rank, n_cells);
    g_autofree double *beta = g_new0(double, fit->span->n);
    g_autofree double *cells = g_new0(double, face->n_cells);
    for (guint j = 0, row = 0; j < fit->span->n; j++) {
        if (!fit->span->is_kept[j])
            continue;
        beta[j] = 1;
        fit->matrix->apply(fit->matrix, beta, cells);
        beta[j] = 0;
        for (gsize i = 0, n = 0; i < face->n_cells; i++) {
            if (face->cells[i] > 0)
                cells[n++] = cells[i];
        }
        const int scale = jt_least_denominator(cells, n_cells, MOST_SCORE_SCALE);
        gint32 *whole = jt_integers_row(matrix, row++);
        for (guint i = 0; i < n_cells; i++)
            whole[i] = (gint32)round(scale * cells[i]);
        if (scale == 0) {
            g_set_error(
                error, JT_ERROR, JT_ERROR_INVALID,
                _("It needs scores that are small whole numbers, or in proportion to such."));
            return NULL;
        }
    }
    return g_steal_pointer(&matrix);
}

/* A step of about two standard deviations keeps the walk quick where counts are large. */
static void add_move(Walk *walk, const gint32 *changes)
{
    Move move = {.first = walk->changes->len};
    double precision = 0;
    for (guint i = 0; i < walk->n_cells; i++) {
        if (changes[i] == 0)
            continue;
        g_array_append_vals(walk->changes, &(Change){i, changes[i]}, 1);
        precision += (double)changes[i] * changes[i] / walk->fitted[i];
        move.n++;
    }
    move.reach = (guint64)fmax(1, 3 / sqrt(precision));
    g_array_append_val(walk->moves, move);
}

static void set_count(Walk *walk, guint cell, double count)
{
    const double term = 2 * jt_kullback_leibler_term(count, walk->fitted[cell]);
    walk->statistic += term - walk->terms[cell];
    walk->terms[cell] = term;
    walk->counts[cell] = count;
    walk->log_factorials[cell] = gsl_sf_lnfact((guint)count);
}

/* A Metropolis step towards the hypergeometric distribution, which is ∝ 1 / Π n!. */
static void step(Walk *walk)
{
    const Move *move =
        &g_array_index(walk->moves, Move, gsl_rng_uniform_int(walk->rng, walk->moves->len));
    const Change *changes = &g_array_index(walk->changes, Change, move->first);
    const guint64 pick = gsl_rng_uniform_int(walk->rng, 2 * move->reach);
    const double times = (double)pick - (double)move->reach + (pick >= move->reach);
    double log_ratio = 0;
    for (guint k = 0; k < move->n; k++) {
        const double count = walk->counts[changes[k].cell] + times * changes[k].change;
        if (count < 0)
            return;
        log_ratio +=
            walk->log_factorials[changes[k].cell] - gsl_sf_lnfact((guint)fmin(count, G_MAXUINT));
    }
    if (log_ratio < 0 && gsl_rng_uniform(walk->rng) >= exp(log_ratio))
        return;
    for (guint k = 0; k < move->n; k++)
        set_count(walk, changes[k].cell, walk->counts[changes[k].cell] + times * changes[k].change);
    walk->accepted++;
}

static void run(Walk *walk, gint64 draws, JtExactTest *test, GCancellable *cancellable)
{
    /* Tables that tie with the observed one count, whatever rounding makes of them. */
    const double bar = walk->statistic - 1e-7 * (1 + walk->statistic);
    const gint64 length = MAX(draws / BATCHES, 1);
    const gint64 spacing = length * BATCHES / JT_EXACT_KEPT + 1;
    double sum = 0;
    double squares = 0;
    for (int batch = -BURN_IN_BATCHES; batch < BATCHES; batch++) {
        gint64 hits = 0;
        for (gint64 i = 0; i < length; i++) {
            if (i % STEPS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled(cancellable))
                return;
            step(walk);
            hits += walk->statistic >= bar;
            if (batch >= 0 && (batch * length + i) % spacing == 0)
                test->kept[test->n_kept++] = walk->statistic;
        }
        const double share = batch >= 0 ? (double)hits / (double)length : 0;
        sum += share;
        squares += share * share;
    }
    /* The observed table counts as a draw, so neither p nor its error is ever 0. */
    const double n = (double)(length * BATCHES);
    test->p = (sum / BATCHES * n + 1) / (n + 1);
    test->error =
        fmax(sqrt(fmax(squares - sum * sum / BATCHES, 0) / (BATCHES * (BATCHES - 1))), 1 / n);
}

static gboolean check_counts(const JtTable *counts, gsize n_cells, GError **error)
{
    if (n_cells > JT_MOST_EXACT_CELLS)
        return JT_REFUSE(error, _("It takes at most %d cells with a positive fitted count."),
                         JT_MOST_EXACT_CELLS);
    for (gsize i = 0; i < counts->n_cells; i++) {
        if (counts->cells[i] != floor(counts->cells[i]))
            return JT_REFUSE(error, _("It needs whole counts."));
    }
    return jt_table_total(counts) <= 1e9 || JT_REFUSE(error, _("It takes a total of at most 10⁹."));
}

gboolean jt_exact_test(const JtTable *counts, const JtLoglinear *fit, gint64 draws, guint64 seed,
                       JtExactTest *test, GCancellable *cancellable, GError **error)
{
    const gsize n = jt_table_count_positive(fit->face);
    if (!check_counts(counts, n, error))
        return FALSE;
    g_autoptr(JtIntegers) statistics = list_statistics(fit, (guint)n, error);
    g_autoptr(JtIntegers) basis =
        statistics != NULL ? jt_lattice_basis(statistics, JT_BASIS_MARKOV, cancellable, error)
                           : NULL;
    if (basis == NULL)
        return FALSE;
    g_auto(Walk) walk = {.counts = g_new0(double, n),
                         .fitted = g_new0(double, n),
                         .log_factorials = g_new0(double, n),
                         .terms = g_new0(double, n),
                         .changes = g_array_new(FALSE, FALSE, sizeof(Change)),
                         .moves = g_array_new(FALSE, FALSE, sizeof(Move)),
                         .rng = jt_random_new(seed, 0)};
    for (gsize i = 0; i < counts->n_cells; i++) {
        if (fit->face->cells[i] <= 0)
            continue;
        walk.fitted[walk.n_cells] = fit->fitted->cells[i];
        set_count(&walk, walk.n_cells++, counts->cells[i]);
    }
    for (guint row = 0; row < basis->n_rows; row++)
        add_move(&walk, jt_integers_row(basis, row));
    *test = (JtExactTest){.p = 1, .n_moves = basis->n_rows, .has_mixed = TRUE};
    if (basis->n_rows > 0) {
        run(&walk, draws, test, cancellable);
        /* Each batch should have had time to forget the one before, in every free direction. */
        test->has_mixed = (double)walk.accepted >= 10 * BATCHES * fit->goodness.df;
    }
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
