#include "conditional/ratio-walk.h"

#include <math.h>

/* For the sake of a graver witness: the rows visited after a first conflict, and the ratios
 * compared over all pairs of tables. */
static const gsize MOST_FURTHER_VISITS = 1 << 20;
static const double MOST_COMPARISONS = 1 << 23;

/* How the rows of one table lie in the walk's cells. */
typedef struct {
    guint table;
    JtSignature signature;
    const JtTable *values;
    gsize row_length;
    guint32 *cell_step;  /* from a row's first cell to each of its cells, in the walk */
    guint32 *value_step; /* and in the table */
    guint8 *is_visited;  /* for each row */
} Rows;

/* The row of a table that holds some cell. */
typedef struct {
    gsize number;
    gsize first_cell;
    const double *values;
} Row;

/* Two cells whose ratio in a row of rows[through] is not that of the forest. */
typedef struct {
    double disagreement; /* in logarithms; 0 for no edge */
    guint through;
    gsize cell;
    gsize other;
} Edge;

typedef struct {
    const JtModel *model;
    const JtSpace *space;
    JtVarSet variables;
    guint n_tables;
    Rows rows[JT_MAX_MODEL_TABLES];
    JtTable *allowed;
    double *log_p;
    guint32 *region_of;
    guint32 *queue;
    gboolean has_zeros;
    Edge worst;
    gsize visits_left; /* once there is such an edge */
    JtWitness *witness;
} Walker;

/* A step of a path: the cell that it came from, through a row of rows[through]. */
typedef struct {
    guint32 from;
    guint8 through;
    guint8 is_reached;
} Link;

static Row row_at(const Walker *walker, const Rows *rows, const JtPoint *cell)
{
    Row row = {0};
    gsize first_value = 0;
    JT_FOR_EACH_MEMBER (v, walker->variables) {
        const gsize levels = walker->space->levels[v];
        const gboolean is_given = jt_set_has(rows->signature.given, v);
        const gsize level = is_given ? cell->level[v] : 0;
        row.first_cell = row.first_cell * levels + level;
        if (is_given)
            row.number = row.number * levels + level;
        if (jt_set_has(rows->values->variables, v))
            first_value = first_value * levels + level;
    }
    row.values = rows->values->cells + first_value;
    return row;
}

static double log_value(const Walker *walker, const Rows *rows, gsize cell)
{
    const JtPoint point = jt_space_point(walker->space, walker->variables, cell);
    return log(jt_table_at(rows->values, &point));
}

/* The shortest path from `from` to `to` along rows that agree with the forest. The forest's own
 * path would do as a witness, but can be as long as the table is wide. */
static Link *find_agreeing_path(const Walker *walker, gsize from, gsize to)
{
    Link *links = g_new0(Link, walker->allowed->n_cells);
    gsize queued = 1;
    walker->queue[0] = (guint32)from;
    links[from].is_reached = TRUE;
    for (gsize head = 0; head < queued && !links[to].is_reached; head++) {
        const guint32 cell = walker->queue[head];
        const JtPoint point = jt_space_point(walker->space, walker->variables, cell);
        for (guint j = 0; j < walker->n_tables; j++) {
            const Rows *rows = &walker->rows[j];
            const Row row = row_at(walker, rows, &point);
            const double offset = walker->log_p[cell] - log(jt_table_at(rows->values, &point));
            for (gsize k = 0; k < rows->row_length; k++) {
                const gsize other = row.first_cell + rows->cell_step[k];
                if (links[other].is_reached ||
                    walker->region_of[other] != walker->region_of[from] ||
                    !(fabs(offset + log(row.values[rows->value_step[k]]) - walker->log_p[other]) <=
                      JT_RATIO_TOLERANCE / 100))
                    continue;
                links[other] = (Link){.from = cell, .through = (guint8)j, .is_reached = TRUE};
                walker->queue[queued++] = (guint32)other;
            }
        }
    }
    return links;
}

/* How far a loop's two ratios are apart, in logarithms. A long loop adds up many disagreements, so
 * it counts for four of its cells. */
static double gravity_of(const JtWitness *witness)
{
    if (witness->kind == JT_WITNESS_NONE)
        return 0;
    const double apart = fabs(log(witness->first_value) - log(witness->second_value));
    return apart * 4 / MAX(witness->cells->len, 4);
}

/* Takes ownership. Of two that differ only by rounding, the earlier stays. */
static void offer(const Walker *walker, JtWitness witness)
{
    if (walker->witness->kind != JT_WITNESS_NONE &&
        !(gravity_of(&witness) > gravity_of(walker->witness) + JT_RATIO_TOLERANCE / 100)) {
        jt_witness_clear(&witness);
        return;
    }
    jt_witness_clear(walker->witness);
    *walker->witness = witness;
}

/* Edge i of the loop joins cell i to cell i + 1, through a row of rows[through[i]]. */
static void describe_loop(const Walker *walker, const guint32 *cells, const guint8 *through,
                          guint n)
{
    JtSet sides[2] = {0};
    for (guint i = 0; i < n; i++)
        sides[i % 2] |= jt_set_of(walker->rows[through[i]].table);
    const gboolean alternates = n % 2 == 0 && n > 2 && (sides[0] & sides[1]) == 0;

    double log_ratio[2] = {0};
    guint lowest = 0;
    sides[0] = sides[1] = 0;
    for (guint i = 0; i < n; i++) {
        const Rows *rows = &walker->rows[through[i]];
        const guint side = alternates ? i % 2 : MIN(i, 1);
        const double forward =
            log_value(walker, rows, cells[i]) - log_value(walker, rows, cells[(i + 1) % n]);
        log_ratio[side] += side == 0 ? forward : -forward;
        sides[side] |= jt_set_of(rows->table);
        if (cells[i] < cells[lowest] && (alternates || i < 2))
            lowest = i;
    }

    /* As in a textbook: the top-left cell in the numerator, and the earlier table first. */
    const double sign = lowest % 2 == 0 ? 1 : -1;
    const guint first =
        (alternates || n == 2) && jt_set_next(sides[1], 0) < jt_set_next(sides[0], 0) ? 1 : 0;
    const JtWitness witness = {
        .kind = alternates ? JT_WITNESS_ODDS_RATIO : JT_WITNESS_RATIO,
        .first = sides[first],
        .second = sides[1 - first],
        .first_value = exp(sign * log_ratio[first]),
        .second_value = exp(sign * log_ratio[1 - first]),
        .cells = g_array_new(FALSE, FALSE, sizeof(JtPoint)),
        .factors = g_array_new(FALSE, FALSE, sizeof(JtWitnessFactor)),
    };
    for (guint i = 0; i < n; i++) {
        const guint at = lowest % 2 == 0 ? (lowest + i) % n : (lowest + n - i) % n;
        const JtPoint point = jt_space_point(walker->space, walker->variables, cells[at]);
        g_array_append_val(witness.cells, point);

        const guint edge = lowest % 2 == 0 ? at : (at + n - 1) % n;
        const guint side = alternates ? edge % 2 : MIN(edge, 1);
        const guint above = (side == 0) == (sign > 0) ? 0 : 1;
        const JtWitnessFactor factor = {
            .table = walker->rows[through[edge]].table,
            .is_second = side != first,
            .above = jt_space_point(walker->space, walker->variables, cells[(edge + above) % n]),
            .below =
                jt_space_point(walker->space, walker->variables, cells[(edge + 1 - above) % n]),
        };
        g_array_append_val(witness.factors, factor);
    }
    offer(walker, witness);
}

static void report_loop(const Walker *walker, const Edge *edge)
{
    const gsize cell = edge->cell;
    const gsize other = edge->other;
    g_autofree Link *links = find_agreeing_path(walker, cell, other);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_autoptr(GByteArray) through = g_byte_array_new();
    guint32 at = (guint32)cell;
    g_array_append_val(cells, at);
    g_byte_array_append(through, &(guint8){(guint8)edge->through}, 1);
    for (at = (guint32)other; at != cell; at = links[at].from) {
        g_array_append_val(cells, at);
        g_byte_array_append(through, &links[at].through, 1);
    }
    describe_loop(walker, &g_array_index(cells, guint32, 0), through->data, cells->len);
}

/* Where the combinations of some variables lie in the walk's cells, and in two tables. */
typedef struct {
    gsize n;
    guint32 *cell;
    guint32 *value[2];
} Offsets;

static void clear_offsets(Offsets *offsets)
{
    g_free(offsets->cell);
    g_free(offsets->value[0]);
    g_free(offsets->value[1]);
}

/* The search of two tables for their worst short loop. The ratio of their values must not change
 * along outcomes that they share. Along those of the second alone, it must change alike for any
 * two outcomes of the first, which lie across. */
typedef struct {
    const Walker *walker;
    guint8 through[4]; /* the two tables, in turn round the loop */
    Offsets rest;
    Offsets across;
    Offsets along;
    double worst; /* the factor by which the loop's two ratios differ */
    guint32 loop[4];
} Pair;

static Offsets offsets_of(const Pair *pair, JtVarSet variables)
{
    const Walker *walker = pair->walker;
    Offsets offsets = {.n = jt_space_size(walker->space, variables),
                       .cell = jt_space_map(walker->space, variables, walker->variables)};
    for (guint t = 0; t < 2; t++)
        offsets.value[t] = jt_space_map(walker->space, variables,
                                        walker->rows[pair->through[t]].values->variables);
    return offsets;
}

static inline guint32 cell_at(const Pair *pair, gsize rest, gsize across, gsize along)
{
    return pair->rest.cell[rest] + pair->across.cell[across] + pair->along.cell[along];
}

/* Of the first table's value to the second's; NaN off the support. */
static inline double ratio_at(const Pair *pair, gsize rest, gsize across, gsize along)
{
    const Walker *walker = pair->walker;
    if (walker->has_zeros && walker->allowed->cells[cell_at(pair, rest, across, along)] == 0)
        return NAN;
    double values[2];
    for (guint t = 0; t < 2; t++)
        values[t] = walker->rows[pair->through[t]]
                        .values->cells[pair->rest.value[t][rest] + pair->across.value[t][across] +
                                       pair->along.value[t][along]];
    return values[0] / values[1];
}

/* Compares two lines of cells, or looks along one if they are the same. */
static void compare_lines(Pair *pair, gsize rest, gsize one, gsize other)
{
    double least = INFINITY;
    double most = 0;
    gsize low = 0;
    gsize high = 0;
    for (gsize k = 0; k < pair->along.n; k++) {
        const double ratio =
            ratio_at(pair, rest, one, k) / (one != other ? ratio_at(pair, rest, other, k) : 1);
        if (!isnormal(ratio))
            continue;
        low = ratio < least ? k : low;
        high = ratio > most ? k : high;
        least = MIN(least, ratio);
        most = MAX(most, ratio);
    }
    if (!(most > pair->worst * least))
        return;
    pair->worst = most / least;
    pair->loop[0] = cell_at(pair, rest, one, low);
    pair->loop[1] = cell_at(pair, rest, other, one != other ? low : high);
    pair->loop[2] = cell_at(pair, rest, other, high);
    pair->loop[3] = cell_at(pair, rest, one, high);
}

/* Looks for loops of four cells, or of two if nothing lies across. To keep within the comparisons,
 * it holds some other variables at their first levels, and then starts from fewer lines. */
static void search_pair(const Walker *walker, guint j, guint k, JtVarSet across, JtVarSet along)
{
    const JtSpace *space = walker->space;
    const double comparisons = 2 * MOST_COMPARISONS / (walker->n_tables * (walker->n_tables - 1));
    const JtVarSet matter =
        walker->has_zeros ? walker->variables
                          : walker->rows[j].values->variables | walker->rows[k].values->variables;
    const double slice = (double)jt_space_size(space, across | along);
    const double lines = (double)jt_space_size(space, across);
    JtVarSet rest = matter & ~across & ~along;
    while (rest != 0 && (double)jt_space_size(space, rest) * slice * lines / 4 > comparisons)
        rest &= rest - 1;

    Pair pair = {.walker = walker,
                 .through = {(guint8)j, (guint8)k, (guint8)j, (guint8)k},
                 .worst = 1 + JT_RATIO_TOLERANCE};
    pair.rest = offsets_of(&pair, rest);
    pair.across = offsets_of(&pair, across);
    pair.along = offsets_of(&pair, along);
    const gsize starts = (gsize)CLAMP(2 * comparisons / slice, 1, lines);
    for (gsize r = 0; r < pair.rest.n; r++) {
        if (across == 0)
            compare_lines(&pair, r, 0, 0);
        for (gsize one = 0; one < starts; one++) {
            for (gsize other = one + 1; other < pair.across.n; other++)
                compare_lines(&pair, r, one, other);
        }
    }
    if (pair.loop[0] != pair.loop[1])
        describe_loop(walker, pair.loop, pair.through, across != 0 ? 4 : 2);
    clear_offsets(&pair.rest);
    clear_offsets(&pair.across);
    clear_offsets(&pair.along);
}

static void report_short_loops(const Walker *walker, GCancellable *cancellable)
{
    for (guint j = 0; j < walker->n_tables; j++) {
        for (guint k = j + 1; k < walker->n_tables && !g_cancellable_is_cancelled(cancellable);
             k++) {
            const JtVarSet first = walker->rows[j].signature.of;
            const JtVarSet second = walker->rows[k].signature.of;
            if ((first & second) != 0)
                search_pair(walker, j, k, 0, first & second);
            if (jt_set_is_within(first, second) || jt_set_is_within(second, first))
                continue;
            if (walker->rows[j].row_length <= walker->rows[k].row_length)
                search_pair(walker, j, k, first & ~second, second & ~first);
            else
                search_pair(walker, k, j, second & ~first, first & ~second);
        }
    }
}

static void report_zero(const Walker *walker, const Rows *rows, gsize cell)
{
    const JtPoint point = jt_space_point(walker->space, walker->variables, cell);
    guint opponent = 0;
    while (jt_table_at(walker->rows[opponent].values, &point) > 0)
        opponent++;
    jt_witness_set(walker->witness, JT_WITNESS_ZERO, rows->table,
                   jt_set_of(walker->rows[opponent].table), &point);
    walker->witness->first_value = jt_table_at(rows->values, &point);
}

/* Gives a value to each new cell of a row, and checks the others. Returns whether to go on. */
static gboolean walk_row(Walker *walker, guint j, guint32 cell, const JtPoint *point, gsize *queued)
{
    if (walker->worst.disagreement > 0 && walker->visits_left-- == 0)
        return FALSE;
    const Rows *rows = &walker->rows[j];
    const Row row = row_at(walker, rows, point);
    if (rows->is_visited[row.number])
        return TRUE;
    rows->is_visited[row.number] = TRUE;
    const double offset = walker->log_p[cell] - log(jt_table_at(rows->values, point));
    for (gsize k = 0; k < rows->row_length; k++) {
        const gsize other = row.first_cell + rows->cell_step[k];
        const double value = row.values[rows->value_step[k]];
        if (value <= 0 || other == cell)
            continue;
        if (walker->allowed->cells[other] == 0) {
            report_zero(walker, rows, other);
            return FALSE;
        }
        if (walker->region_of[other] == 0) {
            walker->region_of[other] = walker->region_of[cell];
            walker->log_p[other] = offset + log(value);
            walker->queue[(*queued)++] = (guint32)other;
            continue;
        }
        const double disagreement = fabs(offset + log(value) - walker->log_p[other]);
        if (disagreement > walker->worst.disagreement + JT_RATIO_TOLERANCE)
            walker->worst = (Edge){disagreement, j, cell, other};
    }
    return TRUE;
}

/* YES means that the walk can go on. */
static JtAnswer walk_region(Walker *walker, gsize root, guint32 region, GCancellable *cancellable)
{
    gsize queued = 1;
    walker->queue[0] = (guint32)root;
    walker->region_of[root] = region;
    double highest = 0;
    for (gsize head = 0; head < queued; head++) {
        if (g_cancellable_is_cancelled(cancellable))
            return JT_ANSWER_UNKNOWN;
        const guint32 cell = walker->queue[head];
        const JtPoint point = jt_space_point(walker->space, walker->variables, cell);
        highest = MAX(highest, walker->log_p[cell]);
        for (guint j = 0; j < walker->n_tables; j++) {
            if (!walk_row(walker, j, cell, &point, &queued))
                return JT_ANSWER_NO;
        }
    }
    if (walker->worst.disagreement > 0)
        return JT_ANSWER_YES;
    /* The region is finished, so its logarithms can give way to its probabilities. */
    double total = 0;
    for (gsize i = 0; i < queued; i++)
        total += walker->log_p[walker->queue[i]] = exp(walker->log_p[walker->queue[i]] - highest);
    for (gsize i = 0; i < queued; i++)
        walker->log_p[walker->queue[i]] /= total;
    return JT_ANSWER_YES;
}

static void prepare_rows(Walker *walker, JtSet group)
{
    g_auto(JtModel) members = {0};
    JT_FOR_EACH_MEMBER (j, group) {
        const JtSignature signature = walker->model->outline.signatures[j];
        const JtTable *values = walker->model->tables[j];
        jt_model_add(&members, signature, values);
        walker->variables = jt_signature_variables(signature);
        walker->rows[walker->n_tables++] = (Rows){
            .table = j,
            .signature = signature,
            .values = values,
            .row_length = jt_space_size(walker->space, signature.of),
            .cell_step = jt_space_map(walker->space, signature.of, walker->variables),
            .value_step = jt_space_map(walker->space, signature.of, values->variables),
            .is_visited = g_new0(guint8, jt_space_size(walker->space, signature.given)),
        };
    }
    walker->allowed = jt_model_allowed_cells(&members);
    walker->has_zeros = jt_model_has_zeros(&members);
    walker->visits_left = walker->has_zeros ? MOST_FURTHER_VISITS : 0;
}

JtAnswer jt_walk_ratios(const JtModel *model, JtSet group, JtWalk *walk, JtWitness *witness,
                        GCancellable *cancellable)
{
    Walker walker = {.model = model, .space = jt_model_space(model), .witness = witness};
    prepare_rows(&walker, group);
    const gsize n_cells = walker.allowed->n_cells;
    *walk = (JtWalk){.shape = jt_table_new(walker.space, walker.variables),
                     .region_of = g_new0(guint32, n_cells)};
    walker.log_p = walk->shape->cells;
    walker.region_of = walk->region_of;
    walker.queue = g_new(guint32, n_cells);

    JtAnswer answer = JT_ANSWER_YES;
    for (gsize cell = 0; cell < n_cells && answer == JT_ANSWER_YES; cell++) {
        if (walker.allowed->cells[cell] > 0 && walker.region_of[cell] == 0)
            answer = walk_region(&walker, cell, (guint32)++walk->regions, cancellable);
    }
    if (answer != JT_ANSWER_UNKNOWN && walker.worst.disagreement > 0) {
        answer = JT_ANSWER_NO;
        report_loop(&walker, &walker.worst);
        report_short_loops(&walker, cancellable);
    }
    if (answer != JT_ANSWER_YES)
        jt_walk_clear(walk);

    for (guint j = 0; j < walker.n_tables; j++) {
        g_free(walker.rows[j].cell_step);
        g_free(walker.rows[j].value_step);
        g_free(walker.rows[j].is_visited);
    }
    jt_table_unref(walker.allowed);
    g_free(walker.queue);
    return answer;
}

void jt_walk_clear(JtWalk *walk)
{
    jt_table_unref(walk->shape);
    g_free(walk->region_of);
    *walk = (JtWalk){0};
}

JtTable *jt_walk_joint(const JtWalk *walk, const JtTable *shares, JtVarSet delta)
{
    g_autofree double *mass = g_new0(double, walk->regions + 1);
    JtTable *joint = jt_table_copy(walk->shape);
    for (gsize i = 0; i < joint->n_cells; i++)
        mass[walk->region_of[i]] += shares->cells[i];
    for (gsize i = 0; i < joint->n_cells; i++)
        joint->cells[i] *= mass[walk->region_of[i]];
    jt_table_normalise(joint, delta);
    return joint;
}
