#include "table/contraction.h"

#include "base/vector.h"

#include <string.h>

enum {
    /* Its sums take five of the 16 vector registers, which leaves room for the operands. */
    WIDEST_STRIP = 10
};

/* The runs that have loops of their own: the usual numbers of levels, and 8 for three binary
 * variables. Longer ones are cut into these. */
static const gsize WIDTHS[] = {WIDEST_STRIP, 8, 5, 4, 3, 2, 1};

/* Whether a block falls into runs of that width, in which each operand rests or advances by 1. */
static gboolean has_runs(JtSweep *sweep, gsize width)
{
    gboolean fits = sweep->inner % width == 0;
    for (guint k = 0; k < 2 && fits; k++) {
        sweep->moves[k] = sweep->offset[k][1] == 1;
        for (gsize i = 0; i < sweep->inner; i++)
            fits &= sweep->offset[k][i] ==
                    sweep->offset[k][i - i % width] + (sweep->moves[k] ? i % width : 0);
    }
    return fits;
}

gboolean jt_contraction_init(JtContraction *contraction, const JtSpace *space, JtVarSet kept,
                             JtVarSet first, JtVarSet second)
{
    g_return_val_if_fail(jt_space_is_tabulable(space, kept), FALSE);
    const JtVarSet summed = (first | second) & ~kept;
    if (jt_space_size(space, summed) > JT_SWEEP_TERMS)
        return FALSE;
    jt_sweep_init(&contraction->kept, space, kept, first, second);
    contraction->n_terms = (guint)jt_space_size(space, summed);
    const gsize *width = WIDTHS;
    while (contraction->kept.is_block && *width > 1 && !has_runs(&contraction->kept, *width))
        width++;
    contraction->width = *width;

    contraction->is_dots = contraction->kept.is_block && contraction->n_terms % 2 == 0 &&
                           contraction->kept.inner % 2 == 0;
    for (guint k = 0; k < 2; k++) {
        g_autofree guint32 *map = jt_space_map(space, summed, k == 0 ? first : second);
        memcpy(contraction->term[k], map, contraction->n_terms * sizeof *map);
        contraction->is_dots &= map[contraction->n_terms - 1] == contraction->n_terms - 1 &&
                                jt_set_is_within(summed, k == 0 ? first : second);
    }
    return TRUE;
}

/* Where the one or two terms that are being added begin, in each operand. */
typedef struct {
    const double *first[2];
    const double *second[2];
    gboolean is_pair;
    gboolean starts; /* the sums hold nothing yet */
} Terms;

G_ALWAYS_INLINE static inline void add_run(Terms terms, gboolean p_moves, gboolean q_moves, gsize n,
                                           double *restrict out)
{
    for (gsize i = 0; i < n; i++) {
        const gsize a = p_moves ? i : 0;
        const gsize b = q_moves ? i : 0;
        double sum = terms.first[0][a] * terms.second[0][b];
        sum = terms.is_pair ? sum + terms.first[1][a] * terms.second[1][b] : sum;
        out[i] = terms.starts ? sum : out[i] + sum;
    }
}

/* Long runs are added to the sums two terms at a time. */
G_ALWAYS_INLINE static inline void contract_runs(const JtContraction *contraction, gboolean p_moves,
                                                 gboolean q_moves, const double *a, const double *b,
                                                 double *kept)
{
    const JtSweep *sweep = &contraction->kept;
    const guint n = contraction->n_terms;
    JtOdometer odometer = {0};
    for (double *out = kept; out < kept + sweep->n_cells; out += sweep->inner) {
        for (guint t = 0; t < n; t += t == 0 && n % 2 == 1 ? 1 : 2) {
            const guint next = MIN(t + 1, n - 1);
            Terms terms = {{a + odometer.at[0] + contraction->term[0][t],
                            a + odometer.at[0] + contraction->term[0][next]},
                           {b + odometer.at[1] + contraction->term[1][t],
                            b + odometer.at[1] + contraction->term[1][next]},
                           TRUE,
                           FALSE};
            if (t > 0) {
                add_run(terms, p_moves, q_moves, sweep->inner, out);
                continue;
            }
            terms.starts = TRUE;
            if (n % 2 == 0) {
                add_run(terms, p_moves, q_moves, sweep->inner, out);
                continue;
            }
            terms.is_pair = FALSE;
            add_run(terms, p_moves, q_moves, sweep->inner, out);
        }
        jt_sweep_advance(sweep, &odometer);
    }
}

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));

G_ALWAYS_INLINE static inline Pair load_pair(const double *run, gboolean moves, gsize k)
{
    return moves ? *(const Pair *)(run + 2 * k) : (Pair){*run, *run};
}

/* The short runs of a block keep their sums in registers until every term is in. */
G_ALWAYS_INLINE static inline void contract_strips(const JtContraction *contraction, gsize width,
                                                   guint n_terms, gboolean p_moves,
                                                   gboolean q_moves, const double *first,
                                                   const double *second, double *kept)
{
    const JtSweep *sweep = &contraction->kept;
    /* A copy, which no store to the sums can change, need not be read again after each. */
    gsize term[2][JT_SWEEP_TERMS];
    for (guint t = 0; t < n_terms; t++) {
        term[0][t] = t > 0 ? contraction->term[0][t] : 0;
        term[1][t] = t > 0 ? contraction->term[1][t] : 0;
    }
    JtOdometer odometer = {0};
    for (double *out = kept; out < kept + sweep->n_cells; out += sweep->inner) {
        const double *p = first + odometer.at[0];
        const double *q = second + odometer.at[1];
        for (gsize i = 0, n = sweep->inner; i < n; i += width) {
            Pair sums[WIDEST_STRIP / 2] = {0};
            double odd = 0;
            for (guint t = 0; t < n_terms; t++) {
                const double *a = p + sweep->offset[0][i] + term[0][t];
                const double *b = q + sweep->offset[1][i] + term[1][t];
                for (gsize k = 0; k < width / 2; k++)
                    sums[k] += load_pair(a, p_moves, k) * load_pair(b, q_moves, k);
                if (width % 2 == 1)
                    odd += a[p_moves ? width - 1 : 0] * b[q_moves ? width - 1 : 0];
            }
            for (gsize k = 0; k < width / 2; k++)
                *(Pair *)(out + i + 2 * k) = sums[k];
            if (width % 2 == 1)
                out[i + width - 1] = odd;
        }
        jt_sweep_advance(sweep, &odometer);
    }
}

/* Inlined with constant arguments, this becomes a tight loop of its own for each case. Long runs
 * have the width 0. */
G_ALWAYS_INLINE static inline void contract(const JtContraction *contraction, gsize width,
                                            gboolean p_moves, gboolean q_moves, const double *a,
                                            const double *b, double *kept)
{
    if (width == 0)
        contract_runs(contraction, p_moves, q_moves, a, b, kept);
    else if (contraction->n_terms == 2 && width % 2 == 0)
        contract_strips(contraction, width, 2, p_moves, q_moves, a, b, kept);
    else
        contract_strips(contraction, width, contraction->n_terms, p_moves, q_moves, a, b, kept);
}

G_ALWAYS_INLINE static inline void contract_by_motion(const JtContraction *contraction, gsize width,
                                                      const double *a, const double *b,
                                                      double *kept)
{
    const gboolean *moves = contraction->kept.moves;
    if (moves[0] && moves[1])
        contract(contraction, width, TRUE, TRUE, a, b, kept);
    else if (moves[0])
        contract(contraction, width, TRUE, FALSE, a, b, kept);
    else if (moves[1])
        contract(contraction, width, FALSE, TRUE, a, b, kept);
    else
        contract(contraction, width, FALSE, FALSE, a, b, kept);
}

G_ALWAYS_INLINE static inline Pair multiply_pairs(const double *a, const double *b, guint n_terms)
{
    Pair sum = load_pair(a, TRUE, 0) * load_pair(b, TRUE, 0);
    for (guint t = 1; t < n_terms / 2; t++)
        sum += load_pair(a, TRUE, t) * load_pair(b, TRUE, t);
    return sum;
}

/* Where the fastest axis is summed, each sum is a short dot product of an even length. */
G_ALWAYS_INLINE static inline void contract_dots(const JtSweep *sweep, guint n_terms,
                                                 const double *first, const double *second,
                                                 double *restrict kept)
{
    JtOdometer odometer = {0};
    for (double *out = kept; out < kept + sweep->n_cells; out += sweep->inner) {
        const double *a = first + odometer.at[0];
        const double *b = second + odometer.at[1];
        for (gsize i = 0, n = sweep->inner; i < n; i += 2) {
            const Pair x =
                multiply_pairs(a + sweep->offset[0][i], b + sweep->offset[1][i], n_terms);
            const Pair y =
                multiply_pairs(a + sweep->offset[0][i + 1], b + sweep->offset[1][i + 1], n_terms);
            *(Pair *)(out + i) = (Pair){x[0], y[0]} + (Pair){x[1], y[1]};
        }
        jt_sweep_advance(sweep, &odometer);
    }
}

JT_VECTORISED void jt_contract(const JtContraction *contraction, const double *restrict first,
                               const double *restrict second, double *restrict kept)
{
    if (contraction->is_dots && contraction->n_terms == 2)
        contract_dots(&contraction->kept, 2, first, second, kept);
    else if (contraction->is_dots && contraction->n_terms == 4)
        contract_dots(&contraction->kept, 4, first, second, kept);
    else if (contraction->is_dots)
        contract_dots(&contraction->kept, contraction->n_terms, first, second, kept);
    else if (!contraction->kept.is_block)
        contract_by_motion(contraction, 0, first, second, kept);
    else if (contraction->width == 10)
        contract_by_motion(contraction, 10, first, second, kept);
    else if (contraction->width == 8)
        contract_by_motion(contraction, 8, first, second, kept);
    else if (contraction->width == 5)
        contract_by_motion(contraction, 5, first, second, kept);
    else if (contraction->width == 4)
        contract_by_motion(contraction, 4, first, second, kept);
    else if (contraction->width == 3)
        contract_by_motion(contraction, 3, first, second, kept);
    else if (contraction->width == 2)
        contract_by_motion(contraction, 2, first, second, kept);
    else
        contract(contraction, 1, FALSE, FALSE, first, second, kept);
}
