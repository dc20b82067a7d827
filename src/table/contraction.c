#include "table/contraction.h"

#include "base/vector.h"

#include <string.h>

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
    const JtVarSet summed = (first | second) & ~kept;
    if (jt_space_size(space, summed) > JT_SWEEP_TERMS)
        return FALSE;
    jt_sweep_init(&contraction->kept, space, kept, first, second);
    contraction->width = 4;
    while (contraction->kept.is_block && contraction->width > 1 &&
           !has_runs(&contraction->kept, contraction->width))
        contraction->width /= 2;
    contraction->n_terms = (guint)jt_space_size(space, summed);
    contraction->is_dots = contraction->kept.is_block && contraction->n_terms % 2 == 0;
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

G_ALWAYS_INLINE static inline void add_run(Terms terms, gsize p, gboolean p_moves, gsize q,
                                           gboolean q_moves, gsize n, double *restrict out)
{
    for (gsize i = 0; i < n; i++) {
        const gsize a = p_moves ? p + i : p;
        const gsize b = q_moves ? q + i : q;
        double sum = terms.first[0][a] * terms.second[0][b];
        sum = terms.is_pair ? sum + terms.first[1][a] * terms.second[1][b] : sum;
        out[i] = terms.starts ? sum : out[i] + sum;
    }
}

/* A block is taken `width` cells at a time, and a run, whose width is 0, all at once. */
G_ALWAYS_INLINE static inline void add_terms(const JtSweep *sweep, Terms terms, gsize width,
                                             gboolean p_moves, gboolean q_moves,
                                             double *restrict out)
{
    if (width == 0)
        add_run(terms, 0, p_moves, 0, q_moves, sweep->inner, out);
    for (gsize i = 0, n = sweep->inner; width > 0 && i < n; i += width) {
        gsize p = sweep->offset[0][i];
        /* This keeps the compiler from gathering across entries, which is slower than plain loads.
         */
        __asm__("" : "+r"(p));
        add_run(terms, p, p_moves, sweep->offset[1][i], q_moves, width, out + i);
    }
}

/* Inlined with constant arguments, this becomes a tight loop of its own for each case. */
G_ALWAYS_INLINE static inline void contract(const JtContraction *contraction, gsize width,
                                            gboolean p_moves, gboolean q_moves, const double *a,
                                            const double *b, double *kept)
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
                add_terms(sweep, terms, width, p_moves, q_moves, out);
                continue;
            }
            terms.starts = TRUE;
            if (n % 2 == 0) {
                add_terms(sweep, terms, width, p_moves, q_moves, out);
                continue;
            }
            terms.is_pair = FALSE;
            add_terms(sweep, terms, width, p_moves, q_moves, out);
        }
        jt_sweep_advance(sweep, &odometer);
    }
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

/* Where the fastest axis is summed, each sum is a short dot product of an even length. */
G_ALWAYS_INLINE static inline void contract_dots(const JtSweep *sweep, guint n_terms,
                                                 const double *first, const double *second,
                                                 double *restrict kept)
{
    typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
    JtOdometer odometer = {0};
    for (double *out = kept; out < kept + sweep->n_cells; out += sweep->inner) {
        for (gsize i = 0, n = sweep->inner; i < n; i++) {
            const Pair *a = (const Pair *)(first + odometer.at[0] + sweep->offset[0][i]);
            const Pair *b = (const Pair *)(second + odometer.at[1] + sweep->offset[1][i]);
            Pair sum = a[0] * b[0];
            for (guint t = 1; t < n_terms / 2; t++)
                sum += a[t] * b[t];
            out[i] = sum[0] + sum[1];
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
    else if (contraction->width == 4)
        contract_by_motion(contraction, 4, first, second, kept);
    else if (contraction->width == 2)
        contract_by_motion(contraction, 2, first, second, kept);
    else
        contract(contraction, 1, FALSE, FALSE, first, second, kept);
}
