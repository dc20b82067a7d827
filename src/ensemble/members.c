#include "ensemble/members.h"

#include "conditional/phases.h"
#include "numeric/random.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

static const double MOST_MEMBER_CELLS = 1 << 22;

/* The ways in which one cycle phase of the plan can be run. */
typedef struct {
    guint phase;
    JtOutline outline; /* of its inputs, in the order of the tables */
    guint pieces[JT_MAX_MODEL_TABLES];
    GArray *cycles; /* of JtOrder */
} Choice;

typedef struct {
    const JtModel *model;
    JtStart start;
    JtMembers *out;
    gsl_rng *rng;
    guint most_cycles;
    GCancellable *cancellable;
} Finder;

static JtOrder rotate(const JtOrder *order, guint first)
{
    JtOrder rotated = {.length = order->length};
    for (guint i = 0; i < order->length; i++)
        rotated.tables[i] = order->tables[(first + i) % order->length];
    return rotated;
}

/* The first cycle of the tables in a random order. That is uniform when every step is permitted. */
static gboolean draw_cycle(const JtOutline *outline, gsl_rng *rng, JtOrder *cycle)
{
    guint8 table_at[JT_MAX_MODEL_TABLES];
    for (guint j = 0; j < JT_MAX_MODEL_TABLES; j++)
        table_at[j] = (guint8)j;
    gsl_ran_shuffle(rng, table_at + 1, outline->n_tables - 1, sizeof *table_at);
    JtOutline shuffled = {0};
    for (guint j = 0; j < outline->n_tables; j++)
        jt_outline_add(&shuffled, outline->signatures[table_at[j]]);
    *cycle = (JtOrder){0};
    const gboolean found = jt_cycle_complete(&shuffled, cycle) == JT_ANSWER_YES;
    for (guint i = 0; i < cycle->length; i++)
        cycle->tables[i] = table_at[cycle->tables[i]];
    return found;
}

static gboolean holds(const GArray *array, gconstpointer item, gsize size)
{
    for (guint i = 0; i < array->len; i++) {
        if (memcmp(array->data + i * size, item, size) == 0)
            return TRUE;
    }
    return FALSE;
}

static void list_cycles(const Finder *finder, Choice *choice, const JtOrder *planned)
{
    JtOrder order = {0};
    JtAnswer more = jt_cycle_complete(&choice->outline, &order);
    for (; more == JT_ANSWER_YES && choice->cycles->len < finder->most_cycles;
         more = jt_cycle_advance(&choice->outline, &order))
        g_array_append_val(choice->cycles, order);
    if (more == JT_ANSWER_NO)
        return;
    finder->out->is_sample = TRUE;
    g_array_append_vals(g_array_set_size(choice->cycles, 0), planned, 1);
    for (guint tries = 0;
         tries < 20 * finder->most_cycles && choice->cycles->len < finder->most_cycles &&
         !g_cancellable_is_cancelled(finder->cancellable);
         tries++) {
        if (draw_cycle(&choice->outline, finder->rng, &order) &&
            !holds(choice->cycles, &order, sizeof order))
            g_array_append_val(choice->cycles, order);
    }
}

static Choice make_choice(const Finder *finder, guint number)
{
    const JtPlan *plan = finder->out->plan;
    const JtPhase *phase = jt_plan_phase(plan, number);
    Choice choice = {.phase = number, .cycles = g_array_new(FALSE, FALSE, sizeof(JtOrder))};
    JtOrder planned = {.length = phase->n_inputs};
    for (guint piece = 0; piece < plan->pieces->len; piece++) {
        for (guint i = 0; i < phase->n_inputs; i++) {
            if (phase->inputs[i] != piece)
                continue;
            planned.tables[i] = (guint8)choice.outline.n_tables;
            choice.pieces[choice.outline.n_tables] = piece;
            jt_outline_add(&choice.outline, jt_plan_piece(plan, piece)->signature);
        }
    }
    list_cycles(finder, &choice, &planned);
    return choice;
}

static void clear_choice(Choice *choice)
{
    g_array_unref(choice->cycles);
}

/* The rotations of a cycle that end in a covering step, or the cycle itself if it has none. */
static void append_scans(const Choice *choice, const JtOrder *cycle, GArray *scans)
{
    const guint before = scans->len;
    for (guint first = 0; first < cycle->length; first++) {
        const JtOrder order = rotate(cycle, first);
        JtPhase scan = {.kind = JT_PHASE_CYCLE, .n_inputs = order.length};
        for (guint i = 0; i < order.length; i++)
            scan.inputs[i] = choice->pieces[order.tables[i]];
        if (jt_outline_is_full(&choice->outline, order.tables[order.length - 1]) ||
            (first + 1 == cycle->length && scans->len == before))
            g_array_append_val(scans, scan);
    }
}

static void add_member(const Finder *finder, const JtTable *joint, GArray *phases,
                       gboolean is_of_first_cycle)
{
    if (joint == NULL || jt_table_total(joint) <= 0)
        return;
    const JtMember member = {jt_table_ref(joint), g_array_ref(phases), is_of_first_cycle};
    g_array_append_val(finder->out->members, member);
}

/* One run of a cycle gives all of its members. */
static void add_rotations(const Finder *finder, const Choice *choice, guint number)
{
    const JtOrder *order = &g_array_index(choice->cycles, JtOrder, number);
    g_auto(JtModel) cycle = {0};
    for (guint i = 0; i < order->length; i++)
        jt_model_add(&cycle, choice->outline.signatures[order->tables[i]],
                     finder->model->tables[choice->pieces[order->tables[i]]]);
    g_autoptr(JtTable) start =
        jt_start_over(&finder->start, cycle.outline.variables, cycle.outline.delta);
    g_autoptr(JtStationary) stationary =
        jt_stationary_find(&cycle, start, jt_set_below(order->length), finder->cancellable);
    finder->out->converged &= stationary->converged;
    g_autoptr(GArray) scans = g_array_new(FALSE, FALSE, sizeof(JtPhase));
    append_scans(choice, order, scans);
    for (guint s = 0; s < scans->len; s++) {
        const JtPhase *scan = &g_array_index(scans, JtPhase, s);
        guint step = 0;
        while (choice->pieces[order->tables[step]] != scan->inputs[scan->n_inputs - 1])
            step++;
        g_autoptr(GArray) phases =
            g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(JtPhase)), scan, 1);
        add_member(finder, stationary->steps->pdata[step], phases, number == 0);
    }
}

/* Runs the plan with each of its cycles replaced by a scan. */
static void add_variant(const Finder *finder, const GArray *choices, GArray *scans)
{
    g_autoptr(GArray) pieces = g_array_copy(finder->out->plan->pieces);
    g_autoptr(GArray) phases = g_array_copy(finder->out->plan->phases);
    const JtPlan variant = {.pieces = pieces, .phases = phases, .joint = finder->out->plan->joint};
    for (guint c = 0; c < choices->len; c++) {
        const guint number = g_array_index(choices, Choice, c).phase;
        const JtPhase *scan = &g_array_index(scans, JtPhase, c);
        g_array_index(phases, JtPhase, number) = *scan;
        for (JtPiece *piece = &g_array_index(pieces, JtPiece, 0);
             piece < &g_array_index(pieces, JtPiece, pieces->len); piece++) {
            for (guint i = 0; i < scan->n_inputs && piece->phase == (int)number; i++) {
                if (jt_signature_variables(jt_plan_piece(&variant, scan->inputs[i])->signature) ==
                    jt_signature_variables(piece->signature))
                    piece->step = i;
            }
        }
    }
    g_autoptr(JtPlanRun) run = jt_plan_run(
        &variant, finder->model, &(JtPlanOptions){.start = finder->start}, finder->cancellable);
    finder->out->n_cycles++;
    finder->out->converged &= run == NULL || run->converged;
    add_member(finder, run != NULL ? run->joint : NULL, scans, FALSE);
}

static void add_variants(const Finder *finder, const GArray *choices)
{
    g_autoptr(GPtrArray) options = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    double combinations = 1;
    for (guint c = 0; c < choices->len; c++) {
        const Choice *choice = &g_array_index(choices, Choice, c);
        GArray *scans = g_array_new(FALSE, FALSE, sizeof(JtPhase));
        for (guint i = 0; i < choice->cycles->len; i++)
            append_scans(choice, &g_array_index(choice->cycles, JtOrder, i), scans);
        g_ptr_array_add(options, scans);
        combinations *= scans->len;
    }
    const gboolean samples = combinations > finder->most_cycles;
    finder->out->is_sample |= samples;
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    const guint wanted = samples ? finder->most_cycles : (guint)combinations;
    for (guint number = 0; number < 20 * wanted && finder->out->n_cycles < wanted &&
                           !g_cancellable_is_cancelled(finder->cancellable);
         number++) {
        g_autoptr(GArray) picked = g_array_new(FALSE, FALSE, sizeof(JtPhase));
        guint rest = number;
        for (guint c = 0; c < choices->len; c++) {
            const GArray *scans = options->pdata[c];
            g_array_append_vals(picked,
                                &g_array_index(scans, JtPhase,
                                               samples
                                                   ? gsl_rng_uniform_int(finder->rng, scans->len)
                                                   : rest % scans->len),
                                1);
            rest /= scans->len;
        }
        if (g_hash_table_add(seen, g_bytes_new(picked->data, picked->len * sizeof(JtPhase))))
            add_variant(finder, choices, picked);
    }
}

static void clear_member(JtMember *member)
{
    jt_table_unref(member->joint);
    g_array_unref(member->phases);
}

guint jt_members_count_affordable_cycles(double joint_cells, guint n_tables)
{
    return (guint)CLAMP(MOST_MEMBER_CELLS / joint_cells / n_tables, 1, JT_MOST_CYCLES);
}

static guint count_affordable_cycles(const JtModel *model)
{
    return jt_members_count_affordable_cycles((double)jt_model_count_joint_cells(model),
                                              model->outline.n_tables);
}

double jt_members_count_most(const JtModel *model)
{
    double cycles = 1;
    for (guint n = 2; n < model->outline.n_tables; n++)
        cycles *= n;
    return fmin(cycles, count_affordable_cycles(model)) * model->outline.n_tables;
}

JtMembers *jt_members_find(const JtModel *model, guint64 seed, GCancellable *cancellable)
{
    JtMembers *out = g_new0(JtMembers, 1);
    *out = (JtMembers){.plan = jt_plan_new(&model->outline, NULL),
                       .members = g_array_new(FALSE, FALSE, sizeof(JtMember)),
                       .converged = TRUE};
    g_array_set_clear_func(out->members, (GDestroyNotify)clear_member);
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(model);
    g_autoptr(gsl_rng) rng = jt_random_new(seed, 0);
    const Finder finder = {.model = model,
                           .start = {.allowed = allowed},
                           .out = out,
                           .rng = rng,
                           .cancellable = cancellable,
                           .most_cycles = count_affordable_cycles(model)};

    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(Choice));
    g_array_set_clear_func(choices, (GDestroyNotify)clear_choice);
    for (guint p = 0; p < out->plan->phases->len; p++) {
        if (jt_plan_phase(out->plan, p)->kind != JT_PHASE_CYCLE)
            continue;
        const Choice choice = make_choice(&finder, p);
        g_array_append_val(choices, choice);
    }
    if (choices->len == 1 && out->plan->phases->len == 1) {
        const Choice *choice = &g_array_index(choices, Choice, 0);
        for (; out->n_cycles < choice->cycles->len && !g_cancellable_is_cancelled(cancellable);
             out->n_cycles++)
            add_rotations(&finder, choice, out->n_cycles);
    } else if (choices->len > 0) {
        add_variants(&finder, choices);
    }
    return out;
}

void jt_members_free(JtMembers *members)
{
    jt_plan_free(members->plan);
    g_array_unref(members->members);
    g_free(members);
}

JtTable *jt_fixed_scan_joint(const JtModel *cycle, gboolean *converged, GCancellable *cancellable)
{
    JtOrder order = {0};
    for (; order.length < cycle->outline.n_tables; order.length++)
        order.tables[order.length] = (guint8)order.length;
    g_autoptr(JtPlan) plan = jt_plan_new(&cycle->outline, &order);
    g_autoptr(JtTable) allowed = jt_model_allowed_cells(cycle);
    g_autoptr(JtPlanRun) run =
        jt_plan_run(plan, cycle, &(JtPlanOptions){.start = {.allowed = allowed}}, cancellable);
    *converged = run != NULL && run->converged;
    return run != NULL ? g_steal_pointer(&run->joint) : NULL;
}
