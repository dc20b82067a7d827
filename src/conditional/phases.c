#include "conditional/phases.h"

#include "conditional/icr.h"
#include "conditional/scaling.h"
#include "conditional/trace.h"

typedef struct {
    const JtPlan *plan;
    const JtPlanOptions *options;
    GPtrArray *tables; /* of each piece */
    JtPlanRun *run;
    GCancellable *cancellable;
} Runner;

static JtPhaseRun run_cycle(const Runner *runner, const JtModel *cycle, JtSet yielded)
{
    const JtPlanOptions *options = runner->options;
    g_autoptr(JtTable) start =
        jt_start_over(&options->start, cycle->outline.variables, cycle->outline.delta);
    const gboolean keeps_all =
        options->keeps_steps && jt_icr_cycle_cost(cycle) <= JT_MOST_STEP_CELLS;
    const JtSet kept = keeps_all ? jt_set_below(cycle->outline.n_tables) : yielded;
    JtPhaseRun phase = {
        .stationary = options->known_joint != NULL
                          ? jt_stationary_of_joint(cycle, options->known_joint, kept)
                          : jt_stationary_find(cycle, start, kept, runner->cancellable),
    };
    if (options->traces && !g_cancellable_is_cancelled(runner->cancellable))
        phase.trace = jt_trace_cycle(cycle, start, runner->cancellable);
    phase.converged = phase.stationary->converged;
    runner->run->is_forced &= phase.stationary->is_forced;
    runner->run->is_exact &= phase.stationary->solver == JT_SOLVER_ELIMINATION;
    return phase;
}

static JtTable *multiply(const JtModel *inputs)
{
    g_autoptr(JtTable) margin =
        jt_table_margin(inputs->tables[0], inputs->outline.signatures[1].given);
    JtTable *product = jt_table_product(margin, inputs->tables[1]);
    jt_table_normalise(product, inputs->outline.signatures[0].given);
    return product;
}

/* A table under the neighbours reading lacks the variables that it ignores. */
static JtTable *spread(const JtTable *table, JtSignature signature)
{
    g_autoptr(JtTable) ones = jt_table_new_filled(
        &table->space, jt_signature_variables(signature) & ~table->variables, 1);
    return jt_table_product(table, ones);
}

/* The one piece that a phase other than a cycle yields. */
static JtTable *run_other(const Runner *runner, JtPhaseKind kind, const JtModel *inputs,
                          JtSignature signature, gboolean *converged)
{
    const JtVarSet variables = jt_signature_variables(signature);
    if (kind == JT_PHASE_PRODUCT)
        return multiply(inputs);
    runner->run->is_forced = FALSE;
    if (kind == JT_PHASE_UNIFORM)
        return jt_start_over(&(JtStart){.allowed = runner->options->start.allowed}, variables,
                             signature.given);
    JtTable *table = jt_start_over(&runner->options->start, variables, signature.given);
    *converged = jt_scale_to_targets(table, inputs, signature.given, runner->cancellable);
    return table;
}

static void run_phase(const Runner *runner, guint number)
{
    const JtPlan *plan = runner->plan;
    const JtPhase *phase = jt_plan_phase(plan, number);
    g_auto(JtModel) inputs = {0};
    for (guint i = 0; i < phase->n_inputs; i++)
        jt_model_add(&inputs, jt_plan_piece(plan, phase->inputs[i])->signature,
                     runner->tables->pdata[phase->inputs[i]]);
    JtSet yielded = 0;
    for (guint p = 0; p < plan->pieces->len; p++) {
        if (jt_plan_piece(plan, p)->phase == (int)number)
            yielded |= jt_set_of(jt_plan_piece(plan, p)->step);
    }

    JtPhaseRun run = phase->kind == JT_PHASE_CYCLE ? run_cycle(runner, &inputs, yielded)
                                                   : (JtPhaseRun){.converged = TRUE};
    for (guint p = 0; p < plan->pieces->len && !g_cancellable_is_cancelled(runner->cancellable);
         p++) {
        const JtPiece *piece = jt_plan_piece(plan, p);
        if (piece->phase != (int)number)
            continue;
        runner->tables->pdata[p] =
            phase->kind == JT_PHASE_CYCLE
                ? jt_table_ref(run.stationary->steps->pdata[piece->step])
                : run_other(runner, phase->kind, &inputs, piece->signature, &run.converged);
    }
    runner->run->converged &= run.converged;
    g_array_append_val(runner->run->phases, run);
}

static void clear_phase_run(JtPhaseRun *phase)
{
    jt_stationary_free(phase->stationary);
    g_clear_pointer(&phase->trace, g_array_unref);
}

JtPlanRun *jt_plan_run(const JtPlan *plan, const JtModel *model, const JtPlanOptions *options,
                       GCancellable *cancellable)
{
    g_autoptr(JtPlanRun) run = g_new0(JtPlanRun, 1);
    run->phases = g_array_new(FALSE, FALSE, sizeof(JtPhaseRun));
    g_array_set_clear_func(run->phases, (GDestroyNotify)clear_phase_run);
    run->converged = run->is_forced = run->is_exact = TRUE;

    g_autoptr(GPtrArray) tables = jt_table_array_new();
    g_ptr_array_set_size(tables, (int)plan->pieces->len);
    for (guint j = 0; j < model->outline.n_tables; j++)
        tables->pdata[j] = jt_table_ref(model->tables[j]);
    const Runner runner = {
        .plan = plan, .options = options, .tables = tables, .run = run, .cancellable = cancellable};
    for (guint phase = 0; phase < plan->phases->len && !g_cancellable_is_cancelled(cancellable);
         phase++)
        run_phase(&runner, phase);
    if (g_cancellable_is_cancelled(cancellable))
        return NULL;

    if (plan->joint >= 0 && jt_table_total(tables->pdata[plan->joint]) > 0) {
        const JtPiece *joint = jt_plan_piece(plan, (guint)plan->joint);
        run->joint = joint->phase < 0 ? spread(tables->pdata[plan->joint], joint->signature)
                                      : jt_table_ref(tables->pdata[plan->joint]);
    }
    run->is_forced &= run->joint != NULL;
    return g_steal_pointer(&run);
}

void jt_plan_run_free(JtPlanRun *run)
{
    g_array_unref(run->phases);
    jt_table_unref(run->joint);
    g_free(run);
}
