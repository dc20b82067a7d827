#include "analysis/replay.h"

#include "analysis/typed.h"
#include "base/vector.h"
#include "conditional/icr.h"
#include "counts/relational.h"

enum {
    MOST_ROUNDS = 10,
    MOST_STEPS = 64,
};

/* A total that is nearer to 1 has lost nothing but rounding error. */
static const double LEAST_LOSS = 1e-12;

static void clear_step(JtReplayStep *step)
{
    jt_table_unref(step->kept);
    jt_table_unref(step->divisor);
    jt_table_unref(step->factor);
    jt_table_unref(step->after);
}

static gboolean is_small(gsize n_cells, guint n_cards)
{
    return n_cells <= JT_MOST_REPLAY_CELLS && n_cards > 0 && n_cards <= MOST_STEPS / 2;
}

/* Whole rounds only. */
static guint count_steps(guint n_cards)
{
    guint n = 0;
    for (guint round = 0; round < MOST_ROUNDS && n + n_cards <= MOST_STEPS; round++)
        n += n_cards;
    return n;
}

/* `names` may be NULL. */
static JtReplay *new_replay(JtReplay words, const JtDocument *document, const JtTable *start,
                            const GPtrArray *names)
{
    JtReplay *replay = g_atomic_rc_box_dup(sizeof words, &words);
    replay->document = jt_document_ref(document);
    replay->start = jt_table_ref(start);
    replay->cards = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; names != NULL && i < names->len; i++)
        g_ptr_array_add(replay->cards, g_strdup(names->pdata[i]));
    replay->steps = g_array_new(FALSE, FALSE, sizeof(JtReplayStep));
    g_array_set_clear_func(replay->steps, (GDestroyNotify)clear_step);
    return replay;
}

static guint next_card(const JtReplay *replay)
{
    const guint n = replay->steps->len;
    const guint next = n > 0 ? jt_replay_step(replay, n - 1)->card + 1 : 0;
    return next < replay->cards->len ? next : 0;
}

static void clear_replay(JtReplay *replay)
{
    jt_document_unref(replay->document);
    jt_table_unref(replay->start);
    g_ptr_array_unref(replay->cards);
    g_array_unref(replay->steps);
}

JtReplay *jt_replay_ref(const JtReplay *replay)
{
    return g_atomic_rc_box_acquire((JtReplay *)replay);
}

void jt_replay_unref(JtReplay *replay)
{
    g_atomic_rc_box_release_full(replay, (GDestroyNotify)clear_replay);
}

/* The table's own rows and columns, with more rows for what the neighbours reading adds. */
static JtPivot find_icr_pivot(const JtDocument *document, const JtModel *cycle, guint table,
                              const char *name)
{
    const JtSignature signature = cycle->outline.signatures[table];
    const JtVarSet typed = jt_model_typed_given(cycle, table);
    JtPivot pivot = jt_typed_pivot(document, name, signature.of, typed);
    if (typed == 0)
        pivot = (JtPivot){.columns = jt_axes_join(&pivot.rows, &pivot.columns)};
    const JtAxes ignored = jt_axes_from_set(signature.given & ~typed);
    pivot.rows = jt_axes_join(&pivot.rows, &ignored);
    return pivot;
}

static JtTable *find_total_left(const JtReplayStep *step, JtVarSet delta)
{
    g_autoptr(JtTable) product = jt_table_product(step->kept, step->factor);
    g_autoptr(JtTable) kept = jt_table_margin(step->kept, delta);
    g_autoptr(JtTable) left = jt_table_margin(product, delta);
    return jt_table_largest_difference(kept, left) > LEAST_LOSS ? g_steal_pointer(&left) : NULL;
}

JtReplay *jt_replay_icr(const JtDocument *document, const JtModel *cycle, const GPtrArray *names,
                        const JtTable *start)
{
    if (!is_small(jt_space_size(&start->space, cycle->outline.variables), names->len))
        return NULL;
    JtReplay *replay = new_replay(
        (JtReplay){.kind = JT_REPLAY_ICR, .method = _("ICR"), .type = JT_COLUMN_PROBABILITY},
        document, start, names);
    g_autoptr(JtIcr) icr = jt_icr_new(cycle);
    jt_icr_start(icr, 0, start);
    for (guint i = 0; i < count_steps(names->len); i++) {
        const guint card = next_card(replay);
        const JtTable kept = jt_icr_peek(icr);
        JtReplayStep step = {.card = card,
                             .pivot = find_icr_pivot(document, cycle, card, names->pdata[card]),
                             .kept = jt_table_copy(&kept),
                             .factor = jt_table_ref(cycle->tables[card])};
        step.divisor = find_total_left(&step, cycle->outline.delta);
        step.after = jt_table_copy(jt_icr_step(icr));
        g_array_append_val(replay->steps, step);
    }
    return replay;
}

/* 1 where there was nothing to scale. */
static JtTable *divide(const JtTable *wanted, const JtTable *present)
{
    JtTable *ratio = jt_table_copy(wanted);
    for (gsize i = 0; i < ratio->n_cells; i++)
        ratio->cells[i] = present->cells[i] > 0 ? wanted->cells[i] / present->cells[i] : 1;
    return ratio;
}

JtReplay *jt_replay_scaling(const JtDocument *document, const char *source, const JtTable *start,
                            const GPtrArray *targets)
{
    if (!is_small(start->n_cells, targets->len))
        return NULL;
    JtReplay *replay = new_replay((JtReplay){.kind = JT_REPLAY_SCALING,
                                             .method = _("Proportional scaling"),
                                             .type = JT_COLUMN_NUMBER},
                                  document, start, NULL);
    for (guint j = 0; j < targets->len; j++) {
        const JtVarSet margin = ((const JtTable *)targets->pdata[j])->variables;
        g_ptr_array_add(replay->cards, margin != 0 ? jt_describe_variables(document, margin)
                                                   : g_strdup(_("Total")));
    }
    for (guint i = 0; i < count_steps(targets->len); i++) {
        const JtTable *target = targets->pdata[next_card(replay)];
        const JtTable *before = jt_replay_before(replay, i);
        JtReplayStep step = {.card = next_card(replay),
                             .pivot = jt_typed_pivot(document, source, start->variables, 0),
                             .kept = jt_table_ref(target),
                             .divisor = jt_table_margin(before, target->variables),
                             .after = jt_table_copy(before)};
        step.factor = divide(target, step.divisor);
        jt_table_scale(step.after, step.factor);
        g_array_append_val(replay->steps, step);
    }
    return replay;
}

/* Reads θ off the positive cell of the greatest weight, which grew by the highest power of it. */
static void find_factors(JtReplayStep *step, const JtTable *before)
{
    const double *weights = step->kept->cells;
    double heaviest = 0;
    double growth = 1;
    for (gsize i = 0; i < before->n_cells; i++) {
        if (before->cells[i] > 0 && weights[i] > heaviest) {
            heaviest = weights[i];
            growth = step->after->cells[i] / before->cells[i];
        }
    }
    step->theta = heaviest > 0 ? pow(growth, 1 / heaviest) : 1;
    step->factor = jt_table_new_filled(&before->space, before->variables, 1);
    for (gsize i = 0; i < before->n_cells && heaviest > 0; i++)
        step->factor->cells[i] = pow(growth, weights[i] / heaviest);
}

JtReplay *jt_replay_subsets(const JtDocument *document, const char *source, const JtTable *start,
                            const JtReplaySubsets *subsets)
{
    if (!is_small(start->n_cells, subsets->weights->len))
        return NULL;
    JtReplay *replay = new_replay((JtReplay){.kind = JT_REPLAY_SUBSETS,
                                             .method = _("G-IPF, at the final γ"),
                                             .type = JT_COLUMN_NUMBER,
                                             .gamma = subsets->gamma},
                                  document, start, subsets->names);
    for (guint i = 0; i < count_steps(subsets->weights->len); i++) {
        const JtTable *weights = subsets->weights->pdata[next_card(replay)];
        const JtTable *before = jt_replay_before(replay, i);
        JtReplayStep step = {
            .card = next_card(replay),
            .pivot = jt_typed_pivot(document, source, start->variables, 0),
            .kept = jt_table_ref(weights),
            .after = jt_table_copy(before),
            .observed = jt_dot(weights->cells, subsets->observed->cells, weights->n_cells)};
        jt_relational_step(weights, subsets->gamma * step.observed, step.after);
        find_factors(&step, before);
        g_array_append_val(replay->steps, step);
    }
    return replay;
}

JtPlot *jt_replay_plot(const JtReplay *replay, guint step)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, "step_changes", _("How much each step changes"),
                               _("The sum of the changes of all cells, over the variables that the "
                                 "tables before and after a step share."));
    plot->x = (JtPlotAxis){.title = g_strdup(_("Step")), .is_whole = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(C_("amount", "Change")), .is_logarithmic = TRUE};
    JtPlotSeries *series = jt_plot_add_series(plot, C_("amount", "Change"));
    for (guint i = 0; i < replay->steps->len; i++) {
        const JtTable *before = jt_replay_before(replay, i);
        const JtTable *after = jt_replay_step(replay, i)->after;
        g_autoptr(JtTable) first = jt_table_margin(before, before->variables & after->variables);
        g_autoptr(JtTable) second = jt_table_margin(after, first->variables);
        jt_plot_series_add(series, i + 1, jt_table_distance(first, second));
    }
    jt_plot_add_mark(plot, g_strdup_printf(_("Step %u"), step + 1), step + 1);
    return plot;
}
