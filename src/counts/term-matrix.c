#include "counts/term-matrix.h"

#include "base/vector.h"

#include <string.h>

typedef struct {
    JtTermColumn public;
    gsize cell; /* the one at its levels, and at the first level of every other variable */
} Column;

typedef struct {
    JtMatrix base;
    JtTable *scratch;
    gsize strides[JT_MAX_VARIABLES];
    JtScores scores;
    GArray *columns;
    GArray *scorings; /* each JtVarSet that some column has as its scored variables */
} TermMatrix;

/* A walk over the effects that a model implies. */
typedef struct {
    const JtTerms *terms;
    const JtSpace *space;
    gsize n_columns;
    JtTerms *effects; /* may be NULL */
} Census;

/* Scores add nothing to an effect that some term has with the variable's levels instead. */
static gboolean is_superseded(const JtTerms *terms, JtTerm effect)
{
    for (guint i = 0; i < terms->len && effect.scored != 0; i++) {
        const JtTerm term = jt_terms_at(terms, i);
        if (jt_term_is_within(effect, term) && (effect.scored & term.factors) != 0)
            return TRUE;
    }
    return FALSE;
}

static void visit(Census *census, JtTerm effect, gsize n_columns, guint from)
{
    if (!is_superseded(census->terms, effect)) {
        census->n_columns += n_columns;
        if (census->effects != NULL)
            g_array_append_val(census->effects, effect);
    }
    JtTerm more = {0};
    for (guint i = 0; i < census->terms->len; i++) {
        const JtTerm term = jt_terms_at(census->terms, i);
        if (jt_set_is_within(effect.factors, term.factors) &&
            jt_set_is_within(effect.scored, term.scored))
            more = (JtTerm){more.factors | term.factors, more.scored | term.scored};
    }
    JT_FOR_EACH_MEMBER (v, jt_term_variables(more) & ~jt_set_below(from)) {
        const gsize contrasts = census->space->levels[v] - 1U;
        if (jt_set_has(more.factors, v) && contrasts > 0)
            visit(census, (JtTerm){effect.factors | jt_set_of(v), effect.scored},
                  n_columns * contrasts, v + 1);
        if (jt_set_has(more.scored, v) && contrasts > 0)
            visit(census, (JtTerm){effect.factors, effect.scored | jt_set_of(v)}, n_columns, v + 1);
    }
}

gsize jt_terms_count_columns(const JtTerms *terms, const JtSpace *space)
{
    JtPerfectSequence sequence;
    Census census = {.terms = terms, .space = space};
    if (!jt_terms_decompose(terms, &sequence)) {
        visit(&census, (JtTerm){0}, 1, 0);
        return census.n_columns;
    }
    gsize n = 1;
    for (guint k = 0; k < sequence.n; k++)
        n += jt_space_size(space, sequence.cliques[k]) -
             jt_space_size(space, sequence.separators[k]);
    return n;
}

static const Column *column_at(const TermMatrix *self, guint column)
{
    return &g_array_index(self->columns, Column, column);
}

typedef enum {
    INTO_FIRST, /* the first level becomes the sum of all */
    FROM_FIRST, /* the first level is added to each other */
} Flow;

/* Each slice is finished before the next is begun, while it is still in the cache. */
JT_VECTORISED static void transform(const TermMatrix *self, double *cells, JtVarSet axes, Flow flow)
{
    const guint v = jt_set_next(axes, 0);
    const gsize stride = self->strides[v];
    const gsize size = stride * self->scratch->space.levels[v];
    const JtVarSet rest = axes & ~jt_set_of(v);
    const gboolean is_small = size <= 2048;
    for (gsize at = 0; !is_small && rest != 0 && at < size; at += stride)
        transform(self, cells + at, rest, flow);
    JT_FOR_EACH_MEMBER (axis, is_small ? axes : jt_set_of(v)) {
        const gsize run = self->strides[axis];
        const gsize block = run * self->scratch->space.levels[axis];
        for (gsize at = run; at < block; at += run) {
            double *to = cells + (flow == INTO_FIRST ? 0 : at);
            const double *from = cells + (flow == INTO_FIRST ? at : 0);
            /* The longer of the two loops goes inside. */
            for (gsize i = 0; run < 4 && i < run; i++) {
                for (gsize first = i; first < size; first += block)
                    to[first] += from[first];
            }
            for (gsize first = 0; run >= 4 && first < size; first += block)
                jt_add_multiple(to + first, 1, from + first, run);
        }
    }
}

static void multiply_by_scores(const TermMatrix *self, JtVarSet scored)
{
    JT_FOR_EACH_MEMBER (v, scored)
        jt_table_scale(self->scratch, self->scores.of[v]);
}

/* Leaves in the scratch table the sums of the cells, times the scores of two sets. */
static const double *gather(const TermMatrix *self, const double *cells, JtVarSet first,
                            JtVarSet second)
{
    memcpy(self->scratch->cells, cells, self->base.n_cells * sizeof *cells);
    multiply_by_scores(self, first);
    multiply_by_scores(self, second);
    transform(self, self->scratch->cells, self->scratch->variables, INTO_FIRST);
    return self->scratch->cells;
}

/* The transpose of gather(): adds what the scratch table stands for to the cells. */
static void scatter(const TermMatrix *self, double *cells, JtVarSet first, JtVarSet second)
{
    transform(self, self->scratch->cells, self->scratch->variables, FROM_FIRST);
    multiply_by_scores(self, first);
    multiply_by_scores(self, second);
    jt_add_multiple(cells, 1, self->scratch->cells, self->base.n_cells);
}

static double *clear(const TermMatrix *self, double *cells)
{
    return memset(cells, 0, self->base.n_cells * sizeof *cells);
}

static JtVarSet scoring_at(const TermMatrix *self, guint position)
{
    return g_array_index(self->scorings, JtVarSet, position);
}

static void apply(const JtMatrix *matrix, const double *beta, double *cells)
{
    const TermMatrix *self = (const TermMatrix *)matrix;
    /* The first scoring is the empty one, which needs no scratch table. */
    for (guint s = 0; s < self->scorings->len; s++) {
        double *table = clear(self, s == 0 ? cells : self->scratch->cells);
        for (guint j = 0; j < matrix->n_columns; j++) {
            if (column_at(self, j)->public.effect.scored == scoring_at(self, s))
                table[column_at(self, j)->cell] = beta[j];
        }
        if (s == 0)
            transform(self, cells, self->scratch->variables, FROM_FIRST);
        else
            scatter(self, cells, scoring_at(self, s), 0);
    }
}

static void project(const JtMatrix *matrix, const double *cells, double *columns)
{
    const TermMatrix *self = (const TermMatrix *)matrix;
    for (guint s = 0; s < self->scorings->len; s++) {
        const double *sums = gather(self, cells, scoring_at(self, s), 0);
        for (guint j = 0; j < matrix->n_columns; j++) {
            if (column_at(self, j)->public.effect.scored == scoring_at(self, s))
                columns[j] = sums[column_at(self, j)->cell];
        }
    }
}

/* The cell that stands for the product of two columns, or −1 if their levels exclude each other. */
static gssize join(const TermMatrix *self, const Column *first, const Column *second)
{
    gsize cell = first->cell + second->cell;
    JT_FOR_EACH_MEMBER (v, first->public.effect.factors & second->public.effect.factors) {
        if (first->public.levels.level[v] != second->public.levels.level[v])
            return -1;
        cell -= first->public.levels.level[v] * self->strides[v];
    }
    return (gssize)cell;
}

/* Passes over the entries of the lower triangle that belong to two scorings, adding from the
 * scratch table to `sums`, or else from `square` to the scratch table. */
static void exchange(const TermMatrix *self, JtVarSet first, JtVarSet second, double *sums,
                     const double *square)
{
    const gsize n = self->base.n_columns;
    for (guint i = 0; i < n; i++) {
        const JtVarSet scored = column_at(self, i)->public.effect.scored;
        for (guint j = 0; j <= i && (scored == first || scored == second); j++) {
            const gssize cell =
                column_at(self, j)->public.effect.scored == (scored == first ? second : first)
                    ? join(self, column_at(self, i), column_at(self, j))
                    : -1;
            if (cell >= 0 && sums != NULL)
                sums[i * n + j] += self->scratch->cells[cell];
            else if (cell >= 0 && square != NULL)
                self->scratch->cells[cell] += (i == j ? 1 : 2) * square[i * n + j];
        }
    }
}

static void weigh(const JtMatrix *matrix, const double *weights, double *square,
                  GCancellable *cancellable)
{
    const TermMatrix *self = (const TermMatrix *)matrix;
    for (guint s = 0; s < self->scorings->len; s++) {
        for (guint t = 0; t <= s && !g_cancellable_is_cancelled(cancellable); t++) {
            gather(self, weights, scoring_at(self, s), scoring_at(self, t));
            exchange(self, scoring_at(self, s), scoring_at(self, t), square, NULL);
        }
    }
}

static void spread(const JtMatrix *matrix, const double *square, double *cells)
{
    const TermMatrix *self = (const TermMatrix *)matrix;
    clear(self, cells);
    for (guint s = 0; s < self->scorings->len; s++) {
        for (guint t = 0; t <= s; t++) {
            clear(self, self->scratch->cells);
            exchange(self, scoring_at(self, s), scoring_at(self, t), NULL, square);
            scatter(self, cells, scoring_at(self, s), scoring_at(self, t));
        }
    }
}

static void free_term_matrix(JtMatrix *matrix)
{
    TermMatrix *self = (TermMatrix *)matrix;
    jt_table_unref(self->scratch);
    jt_scores_clear(&self->scores);
    g_array_unref(self->columns);
    g_array_unref(self->scorings);
    g_free(self);
}

static double standardise(JtTable *scores)
{
    for (gsize level = scores->n_cells; level-- > 0;)
        scores->cells[level] -= scores->cells[0];
    const double range = jt_largest_size(scores->cells, scores->n_cells);
    for (gsize level = 0; level < scores->n_cells && range > 0; level++)
        scores->cells[level] /= range;
    return range > 0 ? 1 / range : 1;
}

static void add_effect(TermMatrix *self, JtTerm effect, const double *units)
{
    JtSpace contrasts = self->scratch->space;
    double unit = 1;
    JT_FOR_EACH_MEMBER (v, effect.factors)
        contrasts.levels[v]--;
    JT_FOR_EACH_MEMBER (v, effect.scored)
        unit *= units[v];
    for (gsize i = 0; i < jt_space_size(&contrasts, effect.factors); i++) {
        Column column = {{effect, jt_space_point(&contrasts, effect.factors, i), unit}, 0};
        JT_FOR_EACH_MEMBER (v, effect.factors)
            column.cell += ++column.public.levels.level[v] * self->strides[v];
        g_array_append_val(self->columns, column);
    }
    guint s = 0;
    while (s < self->scorings->len && scoring_at(self, s) != effect.scored)
        s++;
    if (s == self->scorings->len)
        g_array_append_val(self->scorings, effect.scored);
}

static int compare_orders(gconstpointer first, gconstpointer second)
{
    return (int)jt_set_size(jt_term_variables(*(const JtTerm *)first)) -
           (int)jt_set_size(jt_term_variables(*(const JtTerm *)second));
}

JtMatrix *jt_term_matrix_new(const JtTable *table, const JtTerms *terms, const JtScores *scores)
{
    if (jt_terms_count_columns(terms, &table->space) > JT_MAX_COLUMNS)
        return NULL;
    TermMatrix *self = g_new0(TermMatrix, 1);
    self->scratch = jt_table_new(&table->space, table->variables);
    self->columns = g_array_new(FALSE, FALSE, sizeof(Column));
    self->scorings = g_array_new(FALSE, FALSE, sizeof(JtVarSet));
    double units[JT_MAX_VARIABLES] = {0};
    JT_FOR_EACH_MEMBER (v, table->variables)
        self->strides[v] = jt_space_size(&table->space, table->variables & ~jt_set_below(v + 1));
    JT_FOR_EACH_MEMBER (v, jt_terms_scored(terms)) {
        self->scores.of[v] = jt_table_copy(scores->of[v]);
        units[v] = standardise(self->scores.of[v]);
    }
    g_autoptr(JtTerms) effects = jt_terms_new();
    visit(&(Census){terms, &table->space, 0, effects}, (JtTerm){0}, 1, 0);
    g_array_sort(effects, compare_orders);
    for (guint i = 0; i < effects->len; i++)
        add_effect(self, jt_terms_at(effects, i), units);
    self->base = (JtMatrix){table->n_cells, self->columns->len, 0, apply, project, weigh,
                            spread,         free_term_matrix};
    return &self->base;
}

const JtTermColumn *jt_term_matrix_column(const JtMatrix *matrix, guint column)
{
    return &column_at((const TermMatrix *)matrix, column)->public;
}

double jt_term_matrix_entry(const JtMatrix *matrix, const JtPoint *cell, guint column)
{
    const JtTermColumn *found = jt_term_matrix_column(matrix, column);
    double entry = 1;
    JT_FOR_EACH_MEMBER (v, found->effect.factors)
        entry *= cell->level[v] == found->levels.level[v];
    JT_FOR_EACH_MEMBER (v, found->effect.scored)
        entry *= ((const TermMatrix *)matrix)->scores.of[v]->cells[cell->level[v]];
    return entry;
}
